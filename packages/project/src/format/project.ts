import type { SourceLocation } from "@lateen/netlist";
import * as v from "valibot";
import type { Files } from "./content";
import { FormatError } from "./error";
import { LIMITS, formatBytes } from "./limits";
import { checkPath, foldersAbove } from "./paths";
import {
  NO_VERILOG_OPTIONS,
  SETTINGS_SCHEMA,
  dictionary,
  isRecord,
  type ProjectSettings,
} from "./settings";
import { contentSchema, storeContent } from "./stored-content";

/** The version that every stored form of a project carries: manifest, link and database. */
export const FORMAT = 2;

/** A project as plain data. */
export interface Project extends ProjectSettings {
  readonly files: Files;
}

export function createProject(parts: Partial<Project> = {}): Project {
  const blank = { name: "Untitled", files: {}, folders: [], top: {}, views: {} };
  return { ...blank, verilog: NO_VERILOG_OPTIONS, ...parts };
}

const storedProject = v.object({
  ...SETTINGS_SCHEMA,
  unknown: v.optional(dictionary(v.unknown())),
  files: v.optional(dictionary(contentSchema), {}),
});

/** The JSON value in which a project is stored. `parseProject` reads it back. */
export function storeProject(project: Project): object {
  const files = Object.entries(project.files).map(([path, file]) => [path, storeContent(file)]);
  return { format: FORMAT, ...project, files: Object.fromEntries(files) };
}

/** Refuses anything stored by a later release. `what` starts the message: "This link". */
export function checkFormat(format: unknown, what: string, src?: SourceLocation): void {
  if (typeof format !== "number" || !Number.isInteger(format) || format < 1) {
    throw new FormatError(
      "damaged",
      `${what} has no format number, such as "format": ${FORMAT}.`,
      src,
    );
  }
  if (format > FORMAT) {
    throw new FormatError(
      "newer-format",
      `${what} was made by a newer version of Lateen (format ${format}; this one reads up to ` +
        `${FORMAT}). Update Lateen and open it again.`,
      src,
    );
  }
}

interface Origin {
  /** Starts a message: "This link". */
  readonly what?: string;
  /** The project's name if it has none. */
  readonly name?: string;
  /** Where a field stands in the file that was read. */
  readonly locate?: (path: (string | number)[]) => SourceLocation;
}

/** Validates a project that comes in, of any format up to the current one. Throws `FormatError`. */
export function parseProject(stored: unknown, what?: string): Project {
  const project = parseStored(stored, { what });
  checkContents(project);
  return project;
}

/** The same for a project where it lives. That opens whatever its size. */
export function parseStored(stored: unknown, origin: Origin = {}): Project {
  const { what = "This project", name = "Untitled", locate } = origin;
  checkFormat(isRecord(stored) ? stored.format : undefined, what, locate?.(["format"]));
  const result = v.safeParse(storedProject, stored);
  if (!result.success) {
    const [issue] = result.issues;
    const path = (issue.path ?? []).map(({ key }) => key as string | number);
    const message = `${what} is not valid at "${path.join(".")}". ${issue.message}.`;
    throw new FormatError("damaged", message, locate?.(path));
  }
  const project = { ...result.output, name: result.output.name?.trim() || name };
  checkTree(project);
  return project;
}

/** Throws `FormatError` unless the paths make a tree and the sizes are within the limits. */
export function checkContents({ files, folders }: Pick<Project, "files" | "folders">): void {
  const budget = new SizeBudget();
  for (const [path, file] of Object.entries(files)) budget.add(path, file.length);
  if (folders.length > LIMITS.files) {
    throw new FormatError("too-large", `A project can hold at most ${LIMITS.files} folders.`);
  }
  checkTree({ files, folders });
}

export function checkTree({ files, folders }: Pick<Project, "files" | "folders">): void {
  const paths = Object.keys(files);
  for (const path of [...paths, ...folders]) {
    const problem = checkPath(path);
    if (problem) throw new FormatError("bad-path", `"${path.slice(0, 80)}": ${problem}`);
  }
  const clash = allFolders({ files, folders }).find((folder) => Object.hasOwn(files, folder));
  if (clash) throw new FormatError("bad-path", `"${clash}" is both a file and a folder.`);
}

/** Every folder of a project, whether listed or implied by a file in it. */
export function allFolders({ files, folders }: Pick<Project, "files" | "folders">): string[] {
  return [...new Set([...folders, ...[...Object.keys(files), ...folders].flatMap(foldersAbove)])];
}

/** Counts files against the limits, so that too much is refused before any of it is read. */
export class SizeBudget {
  private count = 0;
  private bytes = 0;

  add(path: string, bytes: number): void {
    const refuse = (message: string): never => {
      throw new FormatError("too-large", message);
    };
    if (bytes > LIMITS.fileBytes) {
      refuse(`${path} is ${formatBytes(bytes)}; a file can be ${formatBytes(LIMITS.fileBytes)}.`);
    }
    if (++this.count > LIMITS.files) refuse(`A project can hold at most ${LIMITS.files} files.`);
    if ((this.bytes += bytes) > LIMITS.projectBytes) {
      refuse(`A project can hold at most ${formatBytes(LIMITS.projectBytes)} of files.`);
    }
  }
}
