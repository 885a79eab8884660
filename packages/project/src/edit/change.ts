import * as v from "valibot";
import { allFolders, type Project } from "../format/project";
import { SETTINGS_SCHEMA, type ProjectSettings } from "../format/settings";
import { textFiles, textOf } from "../format/content";

/** What one editor did to a project, in a form that can be applied after another editor's work. */
export interface ProjectChange {
  /** `null` stands for no file. */
  readonly files: readonly FileChange[];
  /** The settings that changed, with their new values; `views` holds only the changed ones. */
  readonly settings: Partial<ProjectSettings>;
}

export interface FileChange {
  readonly path: string;
  readonly from: string | null;
  readonly to: string | null;
}

/** Both editors changed `path`. The earlier text stays there, and the later one is in `copy`. */
export interface Conflict {
  readonly path: string;
  readonly copy: string;
}

const SETTINGS = (Object.keys(SETTINGS_SCHEMA) as (keyof ProjectSettings)[]).filter(
  (key) => key !== "views",
);

const text = v.nullable(v.string());
const changeSchema = v.object({
  files: v.array(v.object({ path: v.string(), from: text, to: text })),
  settings: v.record(v.string(), v.unknown()),
});

/** Checks the outline only. `parseProject` checks the project that results. */
export function isProjectChange(value: unknown): value is ProjectChange {
  return v.is(changeSchema, value);
}

const differs = (a: unknown, b: unknown): boolean =>
  a !== b && JSON.stringify(a) !== JSON.stringify(b);

function textAt(files: Project["files"], path: string): string | null {
  return Object.hasOwn(files, path) ? (textOf(files[path]) ?? null) : null;
}

export function diffProjects(before: Project, after: Project): ProjectChange {
  const paths = new Set([...Object.keys(before.files), ...Object.keys(after.files)]);
  const files = [...paths]
    .map((path) => ({ path, from: textAt(before.files, path), to: textAt(after.files, path) }))
    .filter(({ from, to }) => from !== to);

  const settings: [string, unknown][] = SETTINGS.filter((key) =>
    differs(before[key], after[key]),
  ).map(
    // An empty title survives JSON, where an absent one would read as no change.
    (key) => [key, after[key] ?? ""],
  );
  const views = Object.keys({ ...before.views, ...after.views })
    .filter((feature) => differs(before.views[feature], after.views[feature]))
    .map((feature) => [feature, after.views[feature] ?? null]);
  if (views.length > 0) settings.push(["views", Object.fromEntries(views)]);
  return { files, settings: Object.fromEntries(settings) };
}

export function isEmptyChange(change: ProjectChange): boolean {
  return change.files.length === 0 && Object.keys(change.settings).length === 0;
}

/**
 * Applies a change to a project that may have moved on. No text is ever dropped: an edit beats a
 * deletion, and of two edits to one file both are kept. Of two settings, the later wins.
 */
export function applyChange(
  current: Project,
  change: ProjectChange,
): { project: Project; conflicts: Conflict[] } {
  const files = new Map(Object.entries(textFiles(current.files)));
  const contested: { path: string; text: string }[] = [];
  for (const { path, from, to } of change.files) {
    const stored = files.get(path) ?? null;
    if (to === null) {
      if (stored === from) files.delete(path);
    } else if (stored === from || stored === null) files.set(path, to);
    else if (stored !== to) contested.push({ path, text: to });
  }

  // One editor's file may stand where the other has made a folder.
  const merged = { ...current, ...change.settings };
  const folders = new Set(allFolders({ ...merged, files: Object.fromEntries(files) }));
  for (const [path, text] of files) {
    if (folders.has(path) && files.delete(path)) contested.push({ path, text });
  }

  const conflicts = contested.map(({ path, text }) => {
    // The ending keeps the copy from being run as a test or read as a second Verilog module.
    let copy = `${path}.conflict`;
    for (let n = 2; folders.has(copy) || (files.get(copy) ?? text) !== text; n++) {
      copy = `${path}.conflict${n}`;
    }
    files.set(copy, text);
    return { path, copy };
  });
  const views = Object.entries({ ...current.views, ...change.settings.views }).filter(
    ([, view]) => view !== null,
  );
  const project = { ...merged, files: Object.fromEntries(files), views: Object.fromEntries(views) };
  return { project, conflicts };
}

/** The conflicts that nobody has settled yet. They are plain files, so every editor sees them. */
export function conflictsOf(files: Project["files"]): Conflict[] {
  return Object.keys(files)
    .map((copy) => ({ path: copy.replace(/\.conflict\d*$/, ""), copy }))
    .filter(({ path, copy }) => path !== copy && Object.hasOwn(files, path));
}
