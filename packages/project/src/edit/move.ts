import { FormatError } from "../format/error";
import { isWithin } from "../format/paths";
import { allFolders, checkTree, type Project } from "../format/project";
import { movedSettings } from "../format/settings";
import { updateReferences } from "./references";
import { checkNewPath, keepingParent } from "./tree";

/** A file, or a folder with all that is in it, gets another path. */
export interface Move {
  readonly from: string;
  readonly to: string;
}

export function movedPath(path: string, { from, to }: Move): string {
  return isWithin(path, from) ? to + path.slice(from.length) : path;
}

/** The project with its paths changed, and nothing else. */
export function relocate(project: Project, move: Move): Project {
  const files = Object.entries(project.files).map(([path, file]) => [movedPath(path, move), file]);
  return {
    ...project,
    files: Object.fromEntries(files),
    folders: keepingParent(project, move.from).map((path) => movedPath(path, move)),
  };
}

/** Renames or moves. Settings, imports and includes follow. Throws `FormatError`. */
export function movePath(project: Project, from: string, to: string): Project {
  const exists = Object.hasOwn(project.files, from) || allFolders(project).includes(from);
  const problem = exists ? checkNewPath(project, to, from) : `${from} is no longer there.`;
  if (problem) throw new FormatError("bad-path", problem);
  const moved = (path: string): string => movedPath(path, { from, to });
  const after = { ...relocate(project, { from, to }), ...movedSettings(project, moved) };
  checkTree(after);
  return { ...after, files: updateReferences(project, after, moved) };
}
