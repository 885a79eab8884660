import { extensionOf } from "@lateen/text";
import { contentOf, type FileContent } from "../format/content";
import { LIMITS, formatBytes } from "../format/limits";
import { projectFromFiles } from "../format/manifest";
import { checkPath, cleanPath, isClutter, isManifest } from "../format/paths";
import { SizeBudget, type Project } from "../format/project";

/** A file in a zip, in a drop or on disk, not yet read. */
export interface IncomingFile {
  readonly path: string;
  readonly size: number;
  read(): Promise<Uint8Array>;
}

/** A file that was left out. The user is always told. */
export interface SkippedFile {
  readonly path: string;
  readonly reason: string;
  /** How many, if `path` is a pattern. */
  readonly count?: number;
}

export interface ImportedProject {
  readonly project: Project;
  readonly skipped: readonly SkippedFile[];
}

/** Why a file cannot be part of a project, as far as its name and size tell. */
export function reasonToSkip(path: string, size: number): string | undefined {
  if (["vcd", "fst"].includes(extensionOf(path))) return "it is a trace, not a source";
  if (/\.lib(\.gz)?$/i.test(path)) return "it is a cell library, which is dropped on its own";
  if (size > LIMITS.fileBytes) return `it is larger than ${formatBytes(LIMITS.fileBytes)}`;
  const problem = isManifest(path) ? undefined : checkPath(path);
  return problem && problem.charAt(0).toLowerCase() + problem.slice(1, -1);
}

/** Reads the files that a project can hold. Too much is refused before anything is read. */
export async function readIncoming(
  incoming: readonly IncomingFile[],
): Promise<{ files: Record<string, FileContent>; skipped: SkippedFile[] }> {
  const wanted = new Map<string, IncomingFile>();
  const skipped: SkippedFile[] = [];
  const budget = new SizeBudget();
  for (const file of incoming) {
    const path = cleanPath(file.path);
    if (isClutter(path)) continue;
    const reason = wanted.has(path) ? "another file has its name" : reasonToSkip(path, file.size);
    if (reason) {
      skipped.push({ path, reason });
    } else {
      if (!isManifest(path)) budget.add(path, file.size);
      wanted.set(path, file);
    }
  }

  const files: Record<string, FileContent> = {};
  for (const [path, file] of wanted) files[path] = contentOf(await file.read());
  return { files, skipped };
}

/** A whole project from files. One folder around all of them is dropped, and names the project. */
export async function projectFromIncoming(
  incoming: readonly IncomingFile[],
  fallbackName: string,
): Promise<ImportedProject> {
  const files = incoming
    .map((file) => ({ ...file, path: cleanPath(file.path) }))
    .filter((file) => !isClutter(file.path));
  const outer = files[0]?.path.split("/")[0] ?? "";
  const wrapped = !checkPath(outer) && files.every((file) => file.path.startsWith(`${outer}/`));
  const start = wrapped ? outer.length + 1 : 0;
  const read = await readIncoming(files.map((file) => ({ ...file, path: file.path.slice(start) })));
  const project = projectFromFiles(read.files, wrapped ? outer : fallbackName);
  return { project, skipped: read.skipped };
}
