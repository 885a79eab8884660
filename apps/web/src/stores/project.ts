import {
  bytesOf,
  contentAt,
  contentOf,
  createProject,
  sameContent,
  textOf,
  withText,
  type FileContent,
  type Project,
} from "@lateen/project";
import * as v from "valibot";
import { create } from "zustand";

interface ProjectState {
  /** Names the open project in storage. It changes only when another project is opened. */
  readonly id: string;
  readonly project: Project;
  /** The files as the last merge with another tab or the disk left them. */
  readonly mergedFiles?: Project["files"];
}

/** `id` is empty until the first project has been opened. */
export const useProject = create<ProjectState>(() => ({ id: "", project: createProject() }));

export function newProjectId(): string {
  return [...crypto.getRandomValues(new Uint32Array(3))].map((word) => word.toString(36)).join("");
}

/** Puts another project in the page. Without an id it is a new one, and replaces nothing. */
export function openProject(project: Project, id: string = newProjectId()): void {
  useProject.setState({ id, project });
}

/** Shows the open project with what other editors have done to it. */
export function showMerged(project: Project): void {
  useProject.setState({ project, mergedFiles: project.files });
}

export function updateProject(change: (project: Project) => Project): void {
  useProject.setState(({ project }) => ({ project: change(project) }));
}

/** Whether two states of a project give the same results. */
export function sameSources(a: Project, b: Project): boolean {
  return a.files === b.files && a.top === b.top && a.verilog === b.verilog;
}

/** A file of the open project, as the project holds it. */
export function readContent(path: string): FileContent | undefined {
  return contentAt(useProject.getState().project.files, path);
}

export function hasFile(path: string): boolean {
  return readContent(path) !== undefined;
}

/** The text of a file of the open project, unless it is not text. */
export function readFile(path: string): string | undefined {
  return textOf(readContent(path));
}

export function readBytes(path: string): Uint8Array | undefined {
  const content = readContent(path);
  return content === undefined ? undefined : bytesOf(content);
}

/** Creates or replaces a file. The editor and the results follow. */
export function writeContent(path: string, content: FileContent): void {
  if (sameContent(readContent(path) ?? null, content)) return;
  updateProject((project) => ({ ...project, files: { ...project.files, [path]: content } }));
}

/** A file that exists keeps its encoding and line ends. Throws if they cannot hold the text. */
export function writeFile(path: string, text: string): void {
  writeContent(path, withText(path, readContent(path) ?? "", text));
}

export function writeBytes(path: string, bytes: Uint8Array): void {
  writeContent(path, contentOf(bytes));
}

export interface ViewState<T> {
  /** A React hook. */
  use(): T;
  get(): T;
  set(value: T): void;
}

/**
 * A feature's part of the project, saved and shared with it as the JSON `project.views[name]`.
 * It may come from a stranger: what `schema` refuses reads as `initial`. The schema holds a
 * `version`; when that changes, make it a union that transforms the older forms.
 */
export function viewState<T extends { readonly version: number }>(
  name: string,
  schema: v.GenericSchema<unknown, T>,
  initial: T,
): ViewState<T> {
  let last: { stored: unknown; value: T } = { stored: undefined, value: initial };
  const read = ({ project }: ProjectState): T => {
    const stored = project.views[name];
    if (stored !== last.stored) {
      const parsed = v.safeParse(schema, stored);
      last = { stored, value: parsed.success ? parsed.output : initial };
    }
    return last.value;
  };
  return {
    use: function useViewState() {
      return useProject(read);
    },
    get: () => read(useProject.getState()),
    set(value) {
      last = { stored: value, value };
      updateProject((project) => ({ ...project, views: { ...project.views, [name]: value } }));
    },
  };
}
