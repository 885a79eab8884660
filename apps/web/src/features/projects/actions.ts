import { projectToZip, starterProject, type Project } from "@lateen/project";
import { newProjectId, openProject, updateProject, useProject } from "../../stores/project";
import { download, toast, toastError } from "../../ui";
import { openFromHome, syncNow } from "./saving";
import * as library from "./storage/library";

const isOpen = (id: string): boolean => useProject.getState().id === id;

/** Runs something for a button, and reports its failure. */
export function attempt(failure: string, work: () => Promise<unknown>): () => void {
  return () => void work().catch((error: unknown) => toastError(failure, error));
}

export function newProject(): void {
  openProject(starterProject("Untitled"));
}

export async function openStored(id: string): Promise<void> {
  const { project, home } = await library.readProject(id);
  openFromHome(id, project, home);
  // A full store must not keep a project from opening.
  await library.markProject(id, { openedAt: Date.now() }).catch(() => undefined);
}

async function openAnother(): Promise<void> {
  const record = (await library.listProjects()).find(({ deletedAt }) => !deletedAt);
  if (record) await openStored(record.id);
  else newProject();
}

export async function projectById(id: string): Promise<Project> {
  return isOpen(id) ? useProject.getState().project : (await library.readProject(id)).project;
}

export async function renameProject(id: string, name: string): Promise<void> {
  if (isOpen(id)) updateProject((project) => ({ ...project, name }));
  else await library.renameProject(id, name);
}

export function copyOf(project: Project): Project {
  return { ...project, name: `${project.name} copy` };
}

export async function duplicateProject(id: string): Promise<void> {
  await library.addProject(newProjectId(), copyOf(await projectById(id)));
}

export async function deleteProject(id: string): Promise<void> {
  const wasOpen = isOpen(id);
  const { name } = await projectById(id);
  await syncNow();
  await library.markProject(id, { deletedAt: Date.now() });
  if (wasOpen) await openAnother();
  const run = attempt("Could not restore the project", async () => {
    await library.markProject(id, { deletedAt: undefined });
    if (wasOpen) await openStored(id);
  });
  toast(`Deleted “${name}”`, { action: { label: "Undo", run } });
}

export async function keepVersion(label: string): Promise<void> {
  await syncNow();
  await library.keepVersion(useProject.getState().id, label);
}

export async function restoreVersion(version: Project): Promise<void> {
  await keepVersion("Before restoring a version");
  updateProject(({ name, views }) => ({ ...version, name, views }));
  toast("Restored. What it replaced is now the newest version.", { tone: "success" });
}

export function downloadZip(project: Project): void {
  projectToZip(project).then(
    (zip) => download(`${project.name}.zip`, zip, "application/zip"),
    (error: unknown) => toastError("Could not make the zip", error),
  );
}
