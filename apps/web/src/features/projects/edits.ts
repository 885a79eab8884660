import { applyChange, diffProjects, type Project } from "@lateen/project";
import { updateProject, useProject } from "../../stores/project";
import { toast, toastError } from "../../ui";

/** Changes the project, or says why not. Returns whether it did. */
export function edit(change: (project: Project) => Project): boolean {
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
