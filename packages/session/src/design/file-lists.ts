// The lists by which people say which Verilog files make a design: `-f` files and Tiny Tapeout's `info.yaml`.
import { DesignError, problemCatalogue } from "@lateen/netlist";
import { baseName, folderOf, joinPath } from "@lateen/project";
import { extensionOf } from "@lateen/text";
import type { FileSource } from "../loader/files";

export interface FileList {
  /** In order. */
  readonly sources: readonly string[];
  /** Files and folders that give a module only if no source does. */
  readonly libraries: readonly string[];
  readonly includeDirs: readonly string[];
  readonly defines: Readonly<Record<string, string>>;
  readonly top?: string | undefined;
}

const problem = problemCatalogue({
  "missing-listed-file": ({ name }: { name: string }) => ({
    message: `${name} was not found`,
    fix: name.includes("$") ? "Set that variable, or write the path out." : undefined,
  }),
});

export function isFileList(path: string): boolean {
  return ["f", "flist", "vc"].includes(extensionOf(path));
}

/** Other tools' options that take a word, which is therefore no file. */
const TAKES_WORD =
  /^--?(o|l|timescale|Mdir|work|x-assign|x-initial|threads|CFLAGS|LDFLAGS|default-language)$/;

class ListReader implements FileList {
  readonly sources: string[] = [];
  readonly libraries: string[] = [];
  readonly includeDirs: string[] = [];
  readonly defines: Record<string, string> = {};
  top: string | undefined;
  private readonly seen = new Set<string>();

  constructor(
    private readonly files: FileSource,
    private readonly variables: Readonly<Record<string, string | undefined>>,
  ) {}

  read(list: string): void {
    if (this.seen.has(list)) return;
    this.seen.add(list);
    const text = (this.files.read(list) ?? "").replace(/\/\*[^]*?\*\//g, (comment) =>
      comment.replace(/[^\n]/g, ""),
    );
    const words = text.split("\n").flatMap((line, index) =>
      (line.replace(/(^|\s)(\/\/|#).*/, "").match(/"[^"]*"|\S+/g) ?? []).map((word) => ({
        word: this.expanded(word),
        line: index + 1,
      })),
    );
    for (let entry = words.shift(); entry; entry = words.shift()) {
      const { word, line } = entry;
      const next = (): string => words.shift()?.word ?? "";
      const [, plus, items = ""] = /^\+(incdir|define)\+(.*)/.exec(word) ?? [];
      if (plus === "incdir" || word.startsWith("-I"))
        this.addIncludes(list, plus ? items.split("+") : [word.slice(2) || next()]);
      else if (plus || word.startsWith("-D"))
        this.addDefines(plus ? items.split("+") : [word.slice(2) || next()]);
      else if (/^-[fFc]$/.test(word)) this.read(this.file(list, next(), line));
      else if (word === "-v") this.libraries.push(this.file(list, next(), line));
      else if (word === "-y") this.libraries.push(...this.places(list, next()));
      else if (/^--?(top(-module)?|s)$/.test(word)) this.top = next();
      else if (TAKES_WORD.test(word)) next();
      else if (!/^[-+]/.test(word) && !/\.(c|cc|cpp|vlt)$/.test(word))
        this.sources.push(this.file(list, word, line));
    }
  }

  private expanded(word: string): string {
    return word
      .replace(/^"(.*)"$/, "$1")
      .replace(/\$[{(]?(\w+)[})]?/g, (whole, name: string) => this.variables[name] ?? whole);
  }

  /** Tools differ on where a path starts, so it may be beside the list or in the working folder. */
  private places(list: string, name: string): string[] {
    return [...new Set([joinPath(folderOf(list), name), joinPath("", name)])];
  }

  private file(list: string, name: string, line: number): string {
    // A variable that is not set usually stands for a folder near the list.
    const tail = name.replace(/^.*\$[{(]?\w+[})]?\/?/, "");
    const near = [
      folderOf(list),
      joinPath(folderOf(list), "rtl"),
      joinPath(folderOf(list), "src"),
      joinPath(folderOf(list), ".."),
    ];
    const guesses = tail === name ? [] : near.map((folder) => joinPath(folder, tail));
    const found = [...this.places(list, name), ...guesses].find(
      (path) => this.files.readBytes(path) !== undefined,
    );
    if (found === undefined)
      throw new DesignError([
        problem("missing-listed-file", { name }, { src: { file: list, line, column: 1 } }),
      ]);
    return found;
  }

  private addIncludes(list: string, folders: readonly string[]): void {
    this.includeDirs.push(
      ...folders.filter(Boolean).flatMap((folder) => this.places(list, folder)),
    );
  }

  private addDefines(assignments: readonly string[]): void {
    for (const [name = "", ...value] of assignments.filter(Boolean).map((one) => one.split("=")))
      this.defines[name] = value.join("=");
  }
}

/** `variables` fill in `$NAME`, `${NAME}` and `$(NAME)`. */
export function readFileList(
  files: FileSource,
  path: string,
  variables: Readonly<Record<string, string | undefined>> = {},
): FileList {
  if (files.read(path) === undefined)
    throw new DesignError([problem("missing-listed-file", { name: path })]);
  const reader = new ListReader(files, variables);
  reader.read(path);
  return reader;
}

/** The top and the sources that the outermost `info.yaml` names, if it names any that exist. */
export function tinyTapeoutList(files: FileSource): Pick<FileList, "sources" | "top"> | undefined {
  const [path, other] = files.paths
    .filter((one) => baseName(one) === "info.yaml")
    .sort((a, b) => a.split("/").length - b.split("/").length);
  if (path === undefined || other?.split("/").length === path.split("/").length) return undefined;
  const text = (files.read(path) ?? "").replace(/(^|\s)#.*/gm, "");
  const listed = /^[ \t]*source_files:\s*(\[[^\]]*\]|(?:-.*\s*)*)/m.exec(text)?.[1] ?? "";
  const names = [...listed.matchAll(/"([^"]+)"|'([^']+)'|([\w.][^\s,\]]*)/g)].map(
    ([, a, b, c]) => a ?? b ?? c ?? "",
  );
  const sources = names.flatMap(
    (name) =>
      ["src", ""]
        .map((folder) => joinPath(joinPath(folderOf(path), folder), name))
        .find((one) => files.paths.includes(one)) ?? [],
  );
  const top = /^[ \t]*top_module:\s*["']?([\w$]+)/m.exec(text)?.[1];
  const definesTop = sources.some((one) => top !== undefined && files.read(one)?.includes(top));
  return definesTop ? { sources, top } : undefined;
}
