import { mergeTexts } from "@lateen/text";
import { sameContent, textOf, withText, type FileContent, type Files } from "../format/content";
import { FormatError } from "../format/error";
import { allFolders, type Project } from "../format/project";
import type { FileChange, ProjectChange } from "./change";
import { movePath } from "./move";

/** Two editors changed the same part of `path`. It has the later edit, and `copy` the earlier. */
export interface Conflict {
  readonly path: string;
  readonly copy: string;
}

/** The ending keeps the copy from being run as a test or read as a second Verilog module. */
const COPY_ENDING = ".conflict";

/**
 * Applies a change to a project that may have moved on. Nothing is ever dropped: an edit beats a
 * deletion, edits of one file are merged, and where they overlap both are kept. Of two settings,
 * the later wins. Throws `FormatError` only for a move that cannot be made.
 */
export function applyChange(
  start: Project,
  change: ProjectChange,
): { project: Project; conflicts: Conflict[] } {
  const current = change.move ? movePath(start, change.move.from, change.move.to) : start;
  const files = new Map(Object.entries(current.files));
  const displaced: { path: string; content: FileContent }[] = [];
  for (const { path, from, to } of change.files) {
    const stored = files.get(path) ?? null;
    if (to === null) {
      if (sameContent(stored, from)) files.delete(path);
    } else if (stored === null || sameContent(stored, from)) files.set(path, to);
    else if (!sameContent(stored, to)) {
      const merged = mergeFile(stored, { path, from, to }, files.has(path + COPY_ENDING));
      files.set(path, merged?.content ?? to);
      if (!merged || merged.conflict) displaced.push({ path, content: stored });
    }
  }

  // One editor's file may stand where the other has made a folder.
  const merged = withoutNulls({ ...current, ...change.settings }) as unknown as Project;
  const folders = new Set(allFolders({ ...merged, files: Object.fromEntries(files) }));
  for (const [path, content] of files) {
    if (folders.has(path) && files.delete(path)) displaced.push({ path, content });
  }

  const conflicts = displaced.map(({ path, content }) => {
    let copy = path + COPY_ENDING;
    for (let n = 2; folders.has(copy) || !sameContent(files.get(copy) ?? content, content); n++) {
      copy = path + COPY_ENDING + n;
    }
    files.set(copy, content);
    return { path, copy };
  });
  const views = withoutNulls({ ...current.views, ...change.settings.views });
  return { project: { ...merged, files: Object.fromEntries(files), views }, conflicts };
}

function withoutNulls(object: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== null));
}

/**
 * Nothing unless all three are text. Once the file has a conflict to settle, two people typing on
 * at that place must not make another with every key, so only the very same characters clash.
 */
function mergeFile(
  stored: FileContent,
  { path, from, to }: FileChange,
  inConflict: boolean,
): { content: FileContent; conflict: boolean } | undefined {
  const [base, earlier, later] = [textOf(from), textOf(stored), textOf(to)];
  if (base === undefined || earlier === undefined || later === undefined) return undefined;
  const { text, conflict } = mergeTexts(base, earlier, later, inConflict ? "character" : "word");
  try {
    return { content: withText(path, stored, text), conflict };
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

/** The conflicts that nobody has settled yet. They are plain files, so every editor sees them. */
export function conflictsOf(files: Files): Conflict[] {
  return Object.keys(files)
    .map((copy) => ({ path: copy.replace(/\.conflict\d*$/, ""), copy }))
    .filter(({ path, copy }) => path !== copy && Object.hasOwn(files, path));
}
