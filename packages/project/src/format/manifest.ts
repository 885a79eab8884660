import type { SourceLocation } from "@lateen/netlist";
import { applyEdits, findNodeAtLocation, modify, parseTree, type ParseError } from "jsonc-parser";
import { textOf, type FileContent, type Files } from "./content";
import { FormatError } from "./error";
import { MANIFEST, isManifest } from "./paths";
import { FORMAT, checkContents, createProject, parseStored, type Project } from "./project";
import { SETTINGS_SCHEMA, isRecord, type ProjectSettings } from "./settings";

type Fields = Record<string, unknown>;
type FieldPath = (string | number)[];

const isKnown = ([key]: [string, unknown]): boolean => Object.hasOwn(SETTINGS_SCHEMA, key);

function withoutEmpty(entries: [string, unknown][]): Fields {
  const isEmpty = (value: unknown): boolean => /^(\{\}|\[\])$/.test(JSON.stringify(value) ?? "{}");
  return Object.fromEntries(entries.filter(([, value]) => !isEmpty(value)));
}

/** The settings as `lateen.json` has them, leaving out whatever has its default. */
function fieldsOf(settings: ProjectSettings): Fields {
  const verilog = withoutEmpty(Object.entries(settings.verilog));
  const known = withoutEmpty(Object.entries({ ...settings, verilog }).filter(isKnown));
  return { format: FORMAT, ...known, ...settings.unknown };
}

export function writeManifest(settings: ProjectSettings): string {
  return `${JSON.stringify(fieldsOf(settings), null, 2)}\n`;
}

/** The text of a `lateen.json` that gives `before`, changed only where `after` differs. */
export function editManifest(
  text: string,
  before: ProjectSettings,
  after: ProjectSettings,
): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length };
  let edited = text;
  const update = (path: FieldPath, old: unknown, value: unknown): void => {
    if (JSON.stringify(old) === JSON.stringify(value)) return;
    if (isRecord(old) && isRecord(value)) {
      for (const key of Object.keys({ ...old, ...value }))
        update([...path, key], old[key], value[key]);
    } else edited = applyEdits(edited, modify(edited, path, value, { formattingOptions }));
  };
  update([], fieldsOf(before), fieldsOf(after));
  return edited;
}

/** The settings in the `lateen.json` at `file`. Throws `FormatError`, with the line. */
export function readManifest(file: string, content: FileContent, name: string): ProjectSettings {
  const text = textOf(content) ?? "";
  const placeOf = (offset: number): SourceLocation => {
    const lines = text.slice(0, offset).split("\n");
    return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
  };
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    // Not every engine says where.
    const errors: ParseError[] = [];
    parseTree(text, errors, { disallowComments: true });
    const message = `This is not valid JSON: ${(error as SyntaxError).message}`;
    throw new FormatError("damaged", message, placeOf(errors[0]?.offset ?? 0));
  }

  const locate = (path: FieldPath): SourceLocation => {
    const tree = parseTree(text);
    const node = tree && findNodeAtLocation(tree, path);
    return node || path.length === 0 ? placeOf(node?.offset ?? 0) : locate(path.slice(0, -1));
  };
  const { format, ...fields } = isRecord(parsed) ? parsed : ({} as Fields);
  const unknown = Object.entries(fields).filter((field) => !isKnown(field));
  const stored = {
    ...Object.fromEntries(Object.entries(fields).filter(isKnown)),
    ...(unknown.length > 0 && { unknown: Object.fromEntries(unknown) }),
    format,
  };
  const { files: _none, ...settings } = parseStored(stored, { what: MANIFEST, name, locate });
  return settings;
}

/** Which of a folder's entries holds its settings. The case of the name does not matter. */
export function findManifest(names: readonly string[]): string | undefined {
  return names.includes(MANIFEST) ? MANIFEST : names.find(isManifest);
}

/**
 * The project that a folder's files make, by path from that folder. `lateen.json` gives the
 * settings if it is among them. Throws `FormatError`.
 */
export function projectFromFiles(filesAndManifest: Files, name: string): Project {
  const path = findManifest(Object.keys(filesAndManifest)) ?? MANIFEST;
  const { [path]: manifest, ...files } = filesAndManifest;
  const settings = manifest === undefined ? { name } : readManifest(path, manifest, name);
  const project = createProject({ ...settings, files });
  checkContents(project);
  return project;
}
