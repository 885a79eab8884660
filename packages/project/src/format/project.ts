import * as v from "valibot";
import { FormatError } from "./error";
import { LIMITS, formatBytes } from "./limits";
import { checkPath, foldersAbove } from "./paths";

/** The version that every stored form of a project carries: manifest, link and database. */
export const FORMAT = 1;

/** A project as plain data. */
export interface Project extends ProjectSettings {
  /** Text by path. Paths are relative, with `/`; lines end in `\n`. */
  readonly files: Readonly<Record<string, string>>;
}

/** All of a project but its files: what `lateen.json` holds. */
export interface ProjectSettings {
  readonly name: string;
  /** A heading and a sentence or two, for the gallery of examples. */
  readonly title?: string | undefined;
  readonly description?: string | undefined;
  /** Folders that exist though no file need be in them. */
  readonly folders: readonly string[];
  readonly top: TopChoice;
  readonly verilog: VerilogOptions;
  /** JSON by feature name. Each feature validates its own; unknown ones are kept as they are. */
  readonly views: Readonly<Record<string, unknown>>;
}

/** Which design is the top. Whatever is left out is worked out from the files. */
export interface TopChoice {
  readonly file?: string | undefined;
  /** An export of a TypeScript file, or a Verilog module. */
  readonly name?: string | undefined;
}

export interface VerilogOptions {
  /** Macro bodies by name; `""` for one that is merely defined. */
  readonly defines: Readonly<Record<string, string>>;
  /** Parameters of the top module, as Verilog literals. */
  readonly parameters: Readonly<Record<string, string>>;
  readonly includeDirs: readonly string[];
}

export const NO_VERILOG_OPTIONS: VerilogOptions = { defines: {}, parameters: {}, includeDirs: [] };

export function createProject(parts: Partial<Project> = {}): Project {
  const blank = { name: "Untitled", files: {}, folders: [], top: {}, views: {} };
  return { ...blank, verilog: NO_VERILOG_OPTIONS, ...parts };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Like `v.record`, which would silently drop a file or macro named `constructor`. */
function dictionary<Input, Output>(
  item: v.GenericSchema<Input, Output>,
): v.GenericSchema<Record<string, unknown>, Record<string, Output>> {
  return v.pipe(
    v.custom<Record<string, unknown>>(isRecord, "Expected an object"),
    v.transform((record) => new Map(Object.entries(record))),
    v.map(v.string(), item),
    v.transform((map) => Object.fromEntries(map)),
  );
}

const optionalText = v.optional(v.string());
const textList = v.optional(v.array(v.string()), []);
// People who write a manifest by hand put `"WIDTH": 8`.
const literal = v.pipe(v.union([v.string(), v.pipe(v.number(), v.safeInteger())]), v.toString());
const literals = v.optional(dictionary(literal), {});

const storedProject = v.object({
  name: optionalText,
  title: optionalText,
  description: optionalText,
  files: v.optional(dictionary(v.string()), {}),
  folders: textList,
  top: v.optional(v.object({ file: optionalText, name: optionalText }), {}),
  verilog: v.optional(
    v.object({ defines: literals, parameters: literals, includeDirs: textList }),
    {},
  ),
  views: v.optional(dictionary(v.unknown()), {}),
});

/** The JSON value in which a project is stored. `parseProject` reads it back. */
export function storeProject(project: Project): Project & { readonly format: number } {
  return { format: FORMAT, ...project };
}

/** Refuses anything stored by a later release. `what` starts the message: "This link". */
export function checkFormat(format: unknown, what: string): void {
  if (typeof format !== "number" || !Number.isInteger(format) || format < 1) {
    throw new FormatError("damaged", `${what} has no format number, such as "format": ${FORMAT}.`);
  }
  if (format > FORMAT) {
    throw new FormatError(
      "newer-format",
      `${what} was made by a newer version of Lateen (format ${format}; this one reads up to ` +
        `${FORMAT}). Update Lateen and open it again.`,
    );
  }
}

/** Validates a stored project of any format up to the current one. Throws `FormatError`. */
export function parseProject(stored: unknown, what = "This project", name = "Untitled"): Project {
  checkFormat(isRecord(stored) ? stored.format : undefined, what);
  const result = v.safeParse(storedProject, stored);
  if (!result.success) {
    const [issue] = result.issues;
    const place = v.getDotPath(issue);
    throw new FormatError("damaged", `${what} is not valid at "${place}". ${issue.message}.`);
  }
  const project = { ...result.output, name: result.output.name?.trim() || name };
  checkContents(project);
  return project;
}

/** Throws `FormatError` unless the paths make a tree and the sizes are within the limits. */
export function checkContents({ files, folders }: Pick<Project, "files" | "folders">): void {
  const paths = Object.keys(files);
  const budget = new SizeBudget();
  for (const [path, text] of Object.entries(files)) budget.add(path, text.length);
  if (folders.length > LIMITS.files) {
    throw new FormatError("too-large", `A project can hold at most ${LIMITS.files} folders.`);
  }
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
