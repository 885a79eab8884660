import { extensionOf } from "@lateen/text";

/** Where a workspace finds its files: a project in memory, or the disk. */
export interface FileSource {
  /** The files that were named. `read` may know more, as the disk does. */
  readonly paths: readonly string[];
  /** The decoded text at a path, or nothing if there is no such file. */
  read(path: string): string | undefined;
}

export function projectFiles(files: Readonly<Record<string, string>>): FileSource {
  return {
    paths: Object.keys(files).sort(),
    read: (path) => (Object.hasOwn(files, path) ? files[path] : undefined),
  };
}

export const SCRIPT_EXTENSIONS = ["ts", "mts", "js", "mjs"];

/** TypeScript or JavaScript that can be run. */
export function isScript(path: string): boolean {
  return SCRIPT_EXTENSIONS.includes(extensionOf(path)) && !/\.d\.m?ts$/i.test(path);
}

/** A script named like `counter.test.ts`. */
export function isTestFile(path: string): boolean {
  return isScript(path) && /\.(test|spec)\.\w+$/i.test(path);
}

/** Whether Yosys reads this file as a design: Verilog, RTLIL, or JSON that lists modules. */
export function isHdlSource(path: string, files: FileSource): boolean {
  const extension = extensionOf(path);
  if (extension === "json") return /"modules"\s*:\s*\{/.test(files.read(path) ?? "");
  return ["v", "sv", "il", "rtlil", "blif"].includes(extension);
}
