import {
  baseName,
  checkNewPath,
  copyPath,
  freePath,
  isHidden,
  reasonToSkip,
  removePath,
  withFiles,
  withFolder,
  withTop,
} from "@lateen/project";
import { openFile } from "../../stores/editor";
import { readBytes, useProject } from "../../stores/project";
import { download, toastError } from "../../ui";
import { edit, editWithUndo } from "../projects/edits";
import { moveInProject } from "../projects/saving";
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

/** Renames or moves, or says why not. Resolves to whether it did. */
export async function move(from: string, to: string): Promise<boolean> {
  try {
    await moveInProject({ from, to }, folderIsOpen());
    return true;
  } catch (error) {
    toastError(`${from} was not moved`, error);
    return false;
  }
}

export function duplicate(path: string): void {
  edit((project) => copyPath(project, path, freePath(project, path)));
}

export function remove(path: string): void {
  editWithUndo(`Deleted ${path}`, (project) => removePath(project, path));
}

export function setTop(file: string): void {
  edit((project) => withTop(project, { file }));
}

export function downloadFile(path: string): void {
  download(baseName(path), readBytes(path) ?? "");
}
