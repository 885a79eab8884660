import {
  SCRIPT_EXTENSIONS,
  bytesOf,
  contentAt,
  textOf,
  type FileContent,
  type Files,
} from "@lateen/project";
import { decodeText, extensionOf } from "@lateen/text";

/** Where a workspace finds its files: a project in memory, or the disk. */
export interface FileSource {
  /** The files that were named. `read` may know more, as the disk does. */
  readonly paths: readonly string[];
  /** The decoded text at a path, or nothing if there is no such file or it is not text. */
  read(path: string): string | undefined;
  /** The bytes at a path, which must not be changed, or nothing if there is no such file. */
  readBytes(path: string): Uint8Array | undefined;
}

/** A source of files whose contents `find` gives. */
export function fileSource(
  paths: readonly string[],
  find: (path: string) => FileContent | undefined,
): FileSource {
  return {
    paths,
    read(path) {
      const content = find(path);
      if (content === undefined) return undefined;
      // A source with stray bytes goes to its parser, which says where they are.
      return textOf(content) ?? (isSourceName(path) ? decodeText(bytesOf(content)) : undefined);
    },
    readBytes(path) {
      const content = find(path);
      return content === undefined ? undefined : bytesOf(content);
    },
  };
}

export function projectFiles(files: Files): FileSource {
  return fileSource(Object.keys(files).sort(), (path) => contentAt(files, path));
}

const HDL_EXTENSIONS = ["v", "sv", "il", "rtlil", "blif", "bblif"];

function isSourceName(path: string): boolean {
  return isScript(path) || [...HDL_EXTENSIONS, "vh", "svh"].includes(extensionOf(path));
}

/** TypeScript or JavaScript that can be run. */
export function isScript(path: string): boolean {
  return SCRIPT_EXTENSIONS.includes(extensionOf(path)) && !/\.d\.m?ts$/i.test(path);
}

/** A script named like `counter.test.ts`. */
export function isTestFile(path: string): boolean {
  return isScript(path) && /\.(test|spec)\.\w+$/i.test(path);
}

/** A script whose default export is a netlist pass, judged by its text. */
export function isPassFile(path: string, files: FileSource): boolean {
  return isScript(path) && /\bexport\s+default\s+pass\s*[(<]/.test(files.read(path) ?? "");
}

/** Whether Yosys reads this file as a design: Verilog, RTLIL, or JSON that lists modules. */
export function isHdlSource(path: string, files: FileSource): boolean {
  const extension = extensionOf(path);
  if (extension === "json") return /"modules"\s*:\s*\{/.test(files.read(path) ?? "");
  return HDL_EXTENSIONS.includes(extension);
}
