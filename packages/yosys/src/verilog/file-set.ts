import { normalizeText } from "@lateen/text";
import type { Token } from "./lexer";
import type { HdlSources } from "./request";

/**
 * The path under which Yosys sees a file. It puts paths into identifiers, which cannot hold spaces;
 * its file system has no `..`; and it keeps `/share` for itself.
 */
export function yosysPath(path: string): string {
  const escape = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return path
    .replace(/[^\w./-]/gu, (c) => (c < "\x80" ? escape(c) : encodeURIComponent(c)))
    .replace(/^\/|^s(?=hare\/)|(?<=^|\/)\.(?=\.\/)/g, escape);
}

/** Undoes `yosysPath`, also for paths inside a longer text. */
export function userPaths(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escaped) => {
    try {
      return decodeURIComponent(escaped);
    } catch {
      return escaped;
    }
  });
}

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

function resolvePath(folder: string, name: string): string {
  const whole = name.startsWith("/") || folder === "" ? name : `${folder}/${name}`;
  const parts: string[] = [];
  for (const part of whole.split("/")) {
    if (part === ".." && (parts.at(-1) ?? "..") !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return (whole.startsWith("/") ? "/" : "") + parts.join("/");
}

interface Surrounding {
  readonly first: Token;
  readonly last: Token;
  readonly before: string;
  readonly after: string;
}

/** The files of one job, and the changes that make them fit for Yosys. Lines never move. */
export class FileSet {
  private readonly texts: Map<string, string>;
  private readonly folders: readonly string[];
  private readonly edits = new Map<string, Map<number, { end: number; text: string }>>();
  private readonly surroundings: Surrounding[] = [];
  private readonly removed = new Set<string>();
  private readonly used = new Set<string>();

  constructor({ files, sources, options }: HdlSources) {
    this.texts = new Map(Object.entries(files));
    this.folders = ["", ...(options?.includeDirs ?? []), ...new Set(sources.map(folderOf))];
  }

  add(path: string, text: string): void {
    this.texts.set(path, text);
    this.edits.delete(path);
  }

  /** The text of a file, which from now on is among those that Yosys gets. */
  read(path: string): string | undefined {
    const text = this.texts.get(path);
    if (text === undefined || this.used.has(path)) return text;
    this.used.add(path);
    this.texts.set(path, normalizeText(text));
    return this.texts.get(path);
  }

  /** The file that `name` means in the file `from`. */
  find(name: string, from: string): string | undefined {
    return [folderOf(from), ...this.folders]
      .map((folder) => resolvePath(folder, name.replaceAll("\\\\", "/")))
      .find((path) => this.texts.has(path));
  }

  /** If a string names a file, makes sure that Yosys will find that file, and gives its path. */
  link(string: Token): string | undefined {
    const name = string.text.slice(1, -1);
    const path = this.find(name, string.src.file);
    if (path === undefined) return undefined;
    this.read(path);
    const beside = folderOf(yosysPath(string.src.file)) + name;
    const found = yosysPath(path) === (this.texts.has(name) ? name : beside);
    if (!found) this.replace(string, string, `"${yosysPath(path)}"`);
    return path;
  }

  /** Puts `text` in place of the tokens from `first` to `last`, padded so that columns stay. */
  replace(first: Token, last: Token, text: string): void {
    const { file } = first.src;
    if (last.src.file !== file) return;
    const edits = this.edits.get(file) ?? new Map<number, { end: number; text: string }>();
    edits.set(first.offset, { end: last.offset + last.text.length, text });
    this.edits.set(file, edits);
  }

  /** Drops a token, and whatever else was to be done to it. */
  remove(token: Token): void {
    this.removed.add(`${token.offset} ${token.src.file}`);
    this.replace(token, token, "");
  }

  /** Puts text before `first` and after `last`, whatever else is done to them. */
  surround(first: Token, last: Token, before: string, after: string): void {
    if (last.src.file !== first.src.file) return;
    this.surroundings.push({ first, last, before, after });
  }

  /** Every file that has been read, edited and under its `yosysPath`. */
  forYosys(): Record<string, string> {
    return Object.fromEntries([...this.used].map((path) => [yosysPath(path), this.edited(path)]));
  }

  /** Ordered so that they nest. A file that is included twice asks for each of them twice. */
  private insertions(path: string): [number, { end: number; text: string }][] {
    const wanted = this.surroundings
      .filter(
        ({ first }) => first.src.file === path && !this.removed.has(`${first.offset} ${path}`),
      )
      .map(({ first, last, ...texts }) => ({
        start: first.offset,
        end: last.offset + last.text.length,
        ...texts,
      }));
    const outerFirst = [
      ...new Map(wanted.map((each) => [JSON.stringify(each), each])).values(),
    ].sort((a, b) => a.start - b.start || b.end - a.end);
    return [
      ...outerFirst.toReversed().map(({ end, after }) => [end, after] as const),
      ...outerFirst.map(({ start, before }) => [start, before] as const),
    ].map(([offset, text]) => [offset, { end: offset, text }]);
  }

  private edited(path: string): string {
    const original = this.texts.get(path) ?? "";
    const pieces: string[] = [];
    let position = 0;
    const edits = [...this.insertions(path), ...(this.edits.get(path) ?? [])];
    for (const [start, { end, text }] of edits.sort(([a], [b]) => a - b)) {
      if (start < position) continue;
      const blank = original.slice(start, end).replace(/[^\n]/g, " ");
      const padding = blank.replace(new RegExp(`^ {0,${text.length}}`), "");
      pieces.push(original.slice(position, start), text, padding);
      position = end;
    }
    return `${pieces.join("")}${original.slice(position)}\n`;
  }
}
