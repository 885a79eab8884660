// Where one file names another: imports in scripts, and includes and memory images in Verilog.
import { applyEdits, extensionOf, type TextEdit } from "@lateen/text";
import { textOf, withText, type FileContent, type Files } from "../format/content";
import { folderOf, joinPath, relativePath } from "../format/paths";
import type { Project } from "../format/project";
import { SCRIPT_EXTENSIONS, importCandidates } from "./imports";

interface Language {
  /** Its groups are the quote and the name. A match without them is passed over. */
  readonly pattern: RegExp;
  /** The folders from which a name is looked for, in order. */
  folders(path: string, includeDirs: readonly string[]): string[];
  candidates(base: string): string[];
  /** Ways to write a relative path, the one most like the old name first. */
  spellings(relative: string, oldName: string): string[];
}

const GAP = String.raw`(?:\s|/\*(?:[^*]|\*(?!/))*\*/)*`;
const SPECIFIER = /(["'`])(\.\.?(?:\/(?:(?!\1)[^\n?])*)?)/.source;
/** Passed over, since a string that merely quotes an import is the user's data. */
const OTHER_STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/.source;

const SCRIPT: Language = {
  pattern: RegExp(
    String.raw`\b(?:from|import)${GAP}(?:\(${GAP})?${SPECIFIER}(?:\?raw)?\1|${OTHER_STRING}`,
    "dg",
  ),
  folders: (path) => [folderOf(path)],
  candidates: importCandidates,
  spellings(relative, oldName) {
    const whole = relative.startsWith("../") ? relative : `./${relative}`;
    if (/\.m?js$/.test(oldName)) return [whole.replace(/\.(m?)ts$/, ".$1js"), whole];
    if (/\.m?ts$/i.test(oldName)) return [whole];
    const bare = whole.replace(/\.m?[jt]s$/i, "");
    return [oldName.endsWith("/index") ? bare : bare.replace(/\/index$/, ""), bare, whole];
  },
};

const VERILOG: Language = {
  pattern: /(?:`include|\$readmem[hb]\s*\()\s*(")([^"\n]+)(?=")/dg,
  folders: (path, includeDirs) => [folderOf(path), "", ...includeDirs],
  candidates: (base) => [base],
  spellings: (relative) => [relative],
};

function languageOf(path: string): Language | undefined {
  const extension = extensionOf(path);
  if (SCRIPT_EXTENSIONS.includes(extension)) return SCRIPT;
  return ["v", "sv", "vh", "svh"].includes(extension) ? VERILOG : undefined;
}

function namesIn(
  text: string,
  { pattern }: Language,
): { name: string; quote: string; end: number }[] {
  return [...text.matchAll(pattern)].flatMap(({ 1: quote = "", 2: name, indices }) =>
    name === undefined ? [] : [{ name, quote, end: indices?.[2]?.[1] ?? 0 }],
  );
}

/** Every path that a file's imports, includes and memory images may mean. */
export function referencedPaths(path: string, content: FileContent): string[] {
  const language = languageOf(path);
  if (!language) return [];
  return namesIn(textOf(content) ?? "", language).flatMap(({ name }) =>
    language.folders(path, []).flatMap((folder) => language.candidates(joinPath(folder, name))),
  );
}

/** The file that a name in `path` means, and from which of the language's folders. */
function resolve(
  { files, verilog }: Project,
  path: string,
  name: string,
  language: Language,
): { target: string; folderIndex: number } | undefined {
  for (const [folderIndex, folder] of language.folders(path, verilog.includeDirs).entries()) {
    const candidates = language.candidates(joinPath(folder, name));
    const target = candidates.find((candidate) => Object.hasOwn(files, candidate));
    if (target !== undefined) return { target, folderIndex };
  }
  return undefined;
}

/** The files of `after`, in which each name means the same file as it did before the move. */
export function updateReferences(
  before: Project,
  after: Project,
  moved: (path: string) => string,
): Files {
  function newName(path: string, name: string, language: Language): string {
    const old = resolve(before, path, name, language);
    if (!old) return name;
    const target = moved(old.target);
    const folders = language.folders(moved(path), after.verilog.includeDirs);
    const spellings = [folders[old.folderIndex], folders[0]].flatMap((folder = "") =>
      language.spellings(relativePath(folder, target), name),
    );
    const meansTarget = (each: string): boolean =>
      resolve(after, moved(path), each, language)?.target === target;
    return [name, ...spellings].find(meansTarget) ?? name;
  }

  const files = { ...after.files };
  for (const [path, content] of Object.entries(before.files)) {
    const language = languageOf(path);
    const text = language && textOf(content);
    if (!language || text === undefined) continue;
    const edits = namesIn(text, language).flatMap(({ name, quote, end }): TextEdit[] => {
      const wanted = newName(path, name, language);
      const insert = wanted.replaceAll(quote, `\\${quote}`);
      return wanted === name ? [] : [{ from: end - name.length, to: end, insert }];
    });
    if (edits.length > 0) files[moved(path)] = withText(path, content, applyEdits(text, edits));
  }
  return files;
}
