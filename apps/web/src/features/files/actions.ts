import {
  baseName,
  checkNewPath,
  copyPath,
  freePath,
  isHidden,
  isWithin,
  movePath,
  reasonToSkip,
  removePath,
  withFiles,
  withFolder,
} from "@lateen/project";
import { openFile, renameTabs } from "../../stores/editor";
import { readFile, useProject } from "../../stores/project";
import { download } from "../../ui";
import { edit, editWithUndo } from "../projects/edits";
import { folderIsOpen } from "../projects/served-folder";

/** Why a file or folder cannot be given this path, if it cannot. */
export function pathProblem(path: string, movedFrom?: string): string | undefined {
  const problem = checkNewPath(useProject.getState().project, path, movedFrom);
  if (problem || !folderIsOpen()) return problem;
  const unsaved = isHidden(path) || reasonToSkip(path, 0) !== undefined;
  return unsaved
    ? "On disk, Lateen leaves dot files, node_modules, traces and cell libraries alone."
    : undefined;
}

export function createFile(path: string): void {
  if (edit((project) => withFiles(project, { [path]: "" }))) openFile(path);
}

export function createFolder(path: string): void {
  edit((project) => withFolder(project, path));
}

export function move(from: string, to: string): void {
  if (!edit((project) => movePath(project, from, to))) return;
  renameTabs((path) => (isWithin(path, from) ? to + path.slice(from.length) : path));
}

export function duplicate(path: string): void {
  edit((project) => copyPath(project, path, freePath(project, path)));
}

export function remove(path: string): void {
  editWithUndo(`Deleted ${path}`, (project) => removePath(project, path));
}

export function setTop(file: string): void {
  edit((project) => ({ ...project, top: { file } }));
}

export function downloadFile(path: string): void {
  download(baseName(path), readFile(path) ?? "");
}
