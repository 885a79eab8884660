import { DesignError, problemCatalogue, type SourceLocation } from "@lateen/netlist";
import { extensionOf } from "@lateen/text";
import { isScript, type FileSource } from "./files";

const MARK = "?with=";
const TYPES = ["bytes", "text", "json"];
/** Under these names, only plain ASCII is text: the decoder would turn any bytes into letters. */
const IMAGE_EXTENSIONS = ["bin", "rom", "img", "raw", "elf"];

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

export function markSpecifier(specifier: string, type: string | undefined): string {
  return type === undefined ? specifier : specifier + MARK + type;
}

export function splitSpecifier(marked: string): { specifier: string; type: string | undefined } {
  const [specifier = "", type] = marked.split(MARK);
  return { specifier, type };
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
