import {
  applyChange,
  baseName,
  checkNewPath,
  copyPath,
  diffProjects,
  freePath,
  isHidden,
  isWithin,
  movePath,
  reasonToSkip,
  removePath,
  withFiles,
  withFolder,
  type Project,
} from "@lateen/project";
import { openFile, renameTabs } from "../../stores/editor";
import { readFile, updateProject, useProject } from "../../stores/project";
import { download, toast, toastError } from "../../ui";
import { folderIsOpen } from "../projects/served-folder";

/** Changes the project, or says why not. Returns whether it did. */
function edit(change: (project: Project) => Project): boolean {
  try {
    updateProject(change);
    return true;
  } catch (error) {
    toastError("Nothing was changed", error);
    return false;
  }
}

/** Like `edit`, with a toast whose Undo takes back this change and leaves later ones. */
export function editWithUndo(message: string, change: (project: Project) => Project): boolean {
  const before = useProject.getState();
  if (!edit(change)) return false;
  const { files, settings } = diffProjects(useProject.getState().project, before.project);
  const undo = { files, settings: { ...settings, views: {} } };
  const stopWatching = useProject.subscribe(({ id }) => {
    if (id === before.id) return;
    stopWatching();
    dismiss();
  });
  const run = (): void => updateProject((project) => applyChange(project, undo).project);
  const dismiss = toast(message, { action: { label: "Undo", run } });
  return true;
}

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
