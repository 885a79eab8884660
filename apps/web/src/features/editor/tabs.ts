import type { Project } from "@lateen/project";
import { findTopFile, projectFiles } from "@lateen/session";
import { isLibraryPath } from "../../library";
import { activateTab, closeTabs, editorTabs, useEditor } from "../../stores/editor";
import { hasFile, useProject } from "../../stores/project";
import { useSelection } from "../../stores/selection";

/** The file to show in a project that has no tabs yet. */
function firstFile({ files, top }: Project): string | undefined {
  const source = projectFiles(files);
  const topFile = findTopFile(source, top);
  return source.paths.find((path) => path === topFile) ?? source.paths[0];
}

function exists(path: string): boolean {
  return hasFile(path) || isLibraryPath(path);
}

function mendTabs(opened: boolean): void {
  closeTabs((path) => !exists(path));
  const { open, active } = editorTabs.get();
  if (active !== undefined && open.includes(active)) return;
  const path = open[0] ?? (opened ? firstFile(useProject.getState().project) : undefined);
  if (path !== undefined) activateTab(path);
  else if (active !== undefined) editorTabs.set({ version: 1, open });
}

/** Keeps the tabs to files that exist, and makes the caret follow what other panels select. */
export function manageTabs(): void {
  useProject.subscribe(({ id, project }, before) => {
    const opened = id !== before.id || Object.keys(before.project.files).length === 0;
    if (id !== before.id) useEditor.setState({ reveal: undefined, marks: {} });
    // A moment later, so that a rename can move its tabs first.
    if (id !== before.id || project.files !== before.project.files) {
      queueMicrotask(() => mendTabs(opened));
    }
  });
  useSelection.subscribe(({ source, origin }, before) => {
    if (!source || source === before.source || !exists(source.file)) return;
    const { caret } = useEditor.getState();
    if (origin === "editor" || (caret?.file === source.file && caret.line === source.line)) return;
    activateTab(source.file);
    useEditor.setState({ reveal: { place: source, focus: false } });
  });
}
