import { FormatError } from "./error";
import { MANIFEST } from "./paths";
import { FORMAT, parseProject, type Project } from "./project";
import { SETTINGS_SCHEMA, type ProjectSettings } from "./settings";

/** The text of `lateen.json`, leaving out whatever has its default. */
export function writeManifest(settings: ProjectSettings): string {
  const known = Object.entries(settings).filter(([key]) => Object.hasOwn(SETTINGS_SCHEMA, key));
  const verilog = withoutEmpty(settings.verilog);
  const manifest = { format: FORMAT, ...Object.fromEntries(known), verilog };
  return `${JSON.stringify(withoutEmpty(manifest), null, 2)}\n`;
}

function withoutEmpty(object: object): object {
  const isEmpty = (value: unknown): boolean => /^(\{\}|\[\])$/.test(JSON.stringify(value));
  return Object.fromEntries(Object.entries(object).filter(([, value]) => !isEmpty(value)));
}

/**
 * The project that a folder's files make, by path from that folder. `lateen.json` gives the
 * settings if it is among them. Throws `FormatError`.
 */
export function projectFromFiles(
  filesAndManifest: Readonly<Record<string, string>>,
  fallbackName: string,
): Project {
  const { [MANIFEST]: manifest, ...files } = filesAndManifest;
  if (manifest === undefined) {
    return parseProject({ format: FORMAT, files }, fallbackName, fallbackName);
  }
  return parseProject({ ...parseManifest(manifest), files }, MANIFEST, fallbackName);
}

function parseManifest(text: string): object {
  try {
    return Object(JSON.parse(text));
  } catch (error) {
    const { message } = error as SyntaxError;
    // Where the engine gives no position, its message quotes the text around the fault.
    const position = /position (\d+)/.exec(message)?.[1];
    if (!position) throw new FormatError("damaged", `${MANIFEST} is not valid JSON: ${message}`);
    const lines = text.slice(0, Number(position)).split("\n");
    const src = { file: MANIFEST, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
    throw new FormatError("damaged", `This is not valid JSON: ${message}`, src);
  }
}
