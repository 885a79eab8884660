import { normalizeText } from "@lateen/text";

/** The sources and how to read them. */
export interface Sources {
  /** The files to read, in order. */
  readonly sources: readonly string[];
  /** Those of `sources` that give a module only if no other does, and never the top. */
  readonly fallbacks?: readonly string[] | undefined;
  /** The text of the sources, and of what they may include or load with `$readmemh`. */
  readonly files: Readonly<Record<string, string>>;
  /** Macros, each with its text. An empty text stands for 1. */
  readonly defines?: Readonly<Record<string, string>> | undefined;
  readonly includeDirs?: readonly string[] | undefined;
  /**
   * Read as a synthesis tool does: `YOSYS` is defined, `SYNTHESIS` too unless `FORMAL` is, and text
   * between `translate_off` and `translate_on` is left out.
   */
  readonly synthesis?: boolean | undefined;
}

export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

export function resolvePath(folder: string, name: string): string {
  const whole = name.startsWith("/") || folder === "" ? name : `${folder}/${name}`;
  const parts: string[] = [];
  for (const part of whole.split("/")) {
    if (part === ".." && (parts.at(-1) ?? "..") !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return (whole.startsWith("/") ? "/" : "") + parts.join("/");
}

/** Finds the files that the sources name. */
export class FileFinder {
  private readonly files: Sources["files"];
  private readonly folders: readonly string[];

  constructor({ files, sources, includeDirs = [] }: Sources) {
    this.files = files;
    this.folders = ["", ...includeDirs, ...new Set(sources.map(folderOf))];
  }

  /** As it was given, which is quick to compare. */
  raw(path: string): string | undefined {
    return Object.hasOwn(this.files, path) ? this.files[path] : undefined;
  }

  read(path: string): string {
    return normalizeText(this.raw(path) ?? "");
  }

  /** The file that `name` means in the file `from`. */
  find(name: string, from: string): string | undefined {
    const wanted = name.replace(/\\+/g, "/");
    for (const folder of [folderOf(from), ...this.folders]) {
      const path = resolvePath(folder, wanted);
      if (this.raw(path) !== undefined) return path;
    }
    // A folder that was given whole says nothing of its include folders.
    const tail = `/${resolvePath("", wanted)}`;
    const [only, ...others] = Object.keys(this.files).filter((path) => path.endsWith(tail));
    return others.every((path) => this.raw(path) === this.raw(only ?? "")) ? only : undefined;
  }
}
