import * as v from "valibot";
import { contentAt, sameContent, type FileContent } from "../format/content";
import { createProject, type Project } from "../format/project";
import { SETTINGS_SCHEMA, movedSettings, type ProjectSettings } from "../format/settings";
import { contentSchema, storeContent } from "../format/stored-content";
import { movedPath, type Move } from "./move";

/** What one editor did to a project, in a form that can be applied after another editor's work. */
export interface ProjectChange {
  /** Comes before the rest. */
  readonly move?: Move | undefined;
  readonly files: readonly FileChange[];
  /** The settings that changed, `null` if to nothing; `views` holds only the changed ones. */
  readonly settings: { readonly [Key in keyof ProjectSettings]?: ProjectSettings[Key] | null };
}

/** `null` stands for no file. */
export interface FileChange {
  readonly path: string;
  readonly from: FileContent | null;
  readonly to: FileContent | null;
}

const SETTINGS = [...Object.keys(SETTINGS_SCHEMA), "unknown"].filter(
  (key) => key !== "views",
) as (keyof ProjectSettings)[];

const content = v.nullable(contentSchema);
const changeSchema = v.object({
  move: v.optional(v.object({ from: v.string(), to: v.string() })),
  files: v.array(v.object({ path: v.string(), from: content, to: content })),
  settings: v.record(v.string(), v.unknown()),
});

/** A change as JSON. `parseChange` reads it back. */
export function storeChange(change: ProjectChange): object {
  const store = (file: FileContent | null): unknown => (file === null ? null : storeContent(file));
  const files = change.files.map(({ path, from, to }) => ({
    path,
    from: store(from),
    to: store(to),
  }));
  return { ...change, files };
}

/** Checks the outline only. `parseProject` checks the project that results. */
export function parseChange(stored: unknown): ProjectChange | undefined {
  const result = v.safeParse(changeSchema, stored);
  return result.success ? result.output : undefined;
}

const differs = (a: unknown, b: unknown): boolean =>
  a !== b && JSON.stringify(a) !== JSON.stringify(b);

export function diffProjects(before: Project, after: Project): ProjectChange {
  const paths = new Set([...Object.keys(before.files), ...Object.keys(after.files)]);
  const files = [...paths]
    .map((path) => ({
      path,
      from: contentAt(before.files, path) ?? null,
      to: contentAt(after.files, path) ?? null,
    }))
    .filter(({ from, to }) => !sameContent(from, to));

  const settings: [string, unknown][] = SETTINGS.filter((key) =>
    differs(before[key], after[key]),
  ).map((key) => [key, after[key] ?? null]);
  const views = Object.keys({ ...before.views, ...after.views })
    .filter((feature) => differs(before.views[feature], after.views[feature]))
    .map((feature) => [feature, after.views[feature] ?? null]);
  if (views.length > 0) settings.push(["views", Object.fromEntries(views)]);
  return { files, settings: Object.fromEntries(settings) };
}

export function isEmptyChange({ move, files, settings }: ProjectChange): boolean {
  return !move && files.length === 0 && Object.keys(settings).length === 0;
}

/** The same change, for a project in which another editor has since made these moves. */
export function followMoves(change: ProjectChange, moves: readonly Move[]): ProjectChange {
  return moves.reduce(followMove, change);
}

function followMove(change: ProjectChange, move: Move): ProjectChange {
  const moved = (path: string): string => movedPath(path, move);
  // A new file that merely has the old name is another file.
  const files = change.files.map((file) =>
    file.from === null && file.path === move.from ? file : { ...file, path: moved(file.path) },
  );
  const given = Object.entries(change.settings).filter(([, value]) => value !== null);
  const whole = createProject(Object.fromEntries(given));
  const followed = Object.entries({
    ...movedSettings(whole, moved),
    folders: whole.folders.map(moved),
  }).filter(([key]) => given.some(([other]) => other === key));
  return {
    move: change.move && { ...change.move, from: moved(change.move.from) },
    files,
    settings: { ...change.settings, ...Object.fromEntries(followed) },
  };
}
