// Sucrase drops `with { type: "bytes" }`, so the type moves into the specifier before it runs.
import { DesignError, problemCatalogue, type SourceLocation } from "@lateen/netlist";
import { applyEdits, extensionOf, type TextEdit } from "@lateen/text";
import { isScript, type FileSource } from "./files";

const MARK = "?with=";
const TYPES = ["bytes", "text", "json"];
/** Under these names, only plain ASCII is text: the decoder would turn any bytes into letters. */
const IMAGE_EXTENSIONS = ["bin", "rom", "img", "raw", "elf"];
const TYPED_IMPORT =
  /\bfrom\s*(["'])(\.{0,2}\/[^"'\n]*)(\1\s*with\s*\{\s*["']?type["']?\s*:\s*["'](\w+)["'][\s,]*\})/g;

const problem = problemCatalogue({
  "not-text": ({ path, specifier }: { path: string; specifier: string }) => ({
    message: `${path} is not text. Import it with { type: "bytes" }.`,
    fix: `For a Uint8Array: import data from "${specifier}" with { type: "bytes" };`,
  }),
  "unknown-import-type": ({ type }: { type: string }) => ({
    message: `"${type}" is no type of import.`,
    fix: 'Use "bytes", "text" or "json".',
  }),
});

export interface TypedImport {
  readonly marked: string;
  readonly edit: TextEdit;
}

export function markSpecifier(specifier: string, type: string | undefined): string {
  return type === undefined ? specifier : specifier + MARK + type;
}

export function splitSpecifier(marked: string): { specifier: string; type: string | undefined } {
  const [specifier = "", type] = marked.split(MARK);
  return { specifier, type: type?.replace(/\.\d+$/, "") };
}

/** What looks like an import with a type. Each mark is numbered, to tell which are real. */
export function typedImports(source: string): TypedImport[] {
  return [...source.matchAll(TYPED_IMPORT)].map((match, number) => {
    const [, quote = "", specifier = "", attributes = "", type] = match;
    const mark = `${MARK}${type}.${number}`;
    const to = match.index + match[0].length;
    // No line moves, and no column either.
    const blank = attributes.replace(/[^\n]/g, " ").replace(RegExp(`^ {0,${mark.length + 1}}`), "");
    const edit = { from: to - attributes.length, to, insert: mark + quote + blank };
    return { marked: specifier + mark, edit };
  });
}

export function markImports(source: string, imports: readonly TypedImport[]): string {
  return applyEdits(
    source,
    imports.map(({ edit }) => edit),
  );
}

interface FileImport {
  readonly specifier: string;
  readonly type: string | undefined;
  readonly path: string;
  readonly src: SourceLocation | undefined;
}

/** Refuses an import that would alter the file's bytes by taking them for text. */
export function checkImportType(
  { specifier, type, path, src }: FileImport,
  files: FileSource,
): void {
  if (type !== undefined && !TYPES.includes(type)) {
    throw new DesignError([problem("unknown-import-type", { type }, { src })]);
  }
  if (type === "bytes" || isScript(path) || isText(path, files)) return;
  throw new DesignError([problem("not-text", { path, specifier }, { src })]);
}

function isText(path: string, files: FileSource): boolean {
  const text = files.read(path);
  if (text === undefined || !IMAGE_EXTENSIONS.includes(extensionOf(path)))
    return text !== undefined;
  const bytes = files.readBytes(path) ?? new Uint8Array(0);
  const loneReturn = bytes.some(
    (byte, at) => byte === 13 && bytes[at + 1] !== 10 && bytes[at + 1] !== 0,
  );
  return !loneReturn && !/[^\t\n -~]/.test(text);
}
