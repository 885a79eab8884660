import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import {
  LIMITS,
  allFolders,
  contentOf,
  createProject,
  findManifest,
  foldersAbove,
  isManifest,
  readManifest,
  referencedPaths,
  sameContent,
  type FileContent,
  type ImportedProject,
  type Move,
} from "@lateen/project";
import { attempt, listProjectFolder, withinLimits, type ListedFile } from "./folder-list";

interface ReadFile {
  /** Stays the same when the file is moved. */
  readonly identity: string;
  /** Changes whenever the file does. */
  readonly stamp: string;
  readonly content: FileContent;
  readonly references: readonly string[];
}

export interface FolderState extends ImportedProject {
  readonly manifest: { readonly path: string; readonly content: FileContent } | undefined;
  /** The files that have moved since the scan before. */
  readonly moves: readonly Move[];
}

/** Reads a folder as a project, again and again, opening only the files that changed. */
export class FolderScanner {
  private readonly root: string;
  private known = new Map<string, ReadFile>();
  private readonly wanted = new Set<string>();

  constructor(root: string) {
    this.root = root;
  }

  /** Shows a path from now on, even if Git ignores it or the folder is past the limits. */
  show(path: string): void {
    for (const part of [...foldersAbove(path), path]) this.wanted.add(part);
  }

  /** Has the next scan open every file: two writes in one tick of the clock leave the same times. */
  distrust(): void {
    for (const [path, file] of this.known) this.known.set(path, { ...file, stamp: "" });
  }

  scan(): FolderState {
    const listing = listProjectFolder(this.root, this.wanted);
    const stays = (path: string): boolean =>
      this.known.has(path) || this.wanted.has(path) || isManifest(path);
    const admitted = withinLimits(listing.files, stays);
    const skipped = [...listing.skipped, ...admitted.skipped];
    const seen = new Map<string, ReadFile>();
    for (const file of admitted.files) {
      attempt(file.path, skipped, () => void seen.set(file.path, this.read(file)));
    }

    // A design needs the firmware that it imports, though that is built and so ignored.
    const absent = new Set([
      ...listing.ignored,
      ...listing.files.map(({ path }) => path).filter((path) => !seen.has(path)),
    ]);
    const needed = [...seen.values()]
      .flatMap(({ references }) => (absent.size > 0 ? references : []))
      .filter((path) => !this.wanted.has(path))
      .filter((path) => [...foldersAbove(path), path].some((part) => absent.has(part)));
    for (const path of needed) this.show(path);
    if (needed.length > 0) return this.scan();

    const { manifest, project } = this.projectOf(seen);
    const occupied = listing.files.map(({ path }) => [path, ""]);
    const implied = new Set(allFolders({ files: Object.fromEntries(occupied), folders: [] }));
    const folders = listing.folders.filter((folder) => !implied.has(folder)).slice(0, LIMITS.files);
    const moves = movesBetween(this.known, seen);
    this.known = seen;
    return { project: { ...project, folders }, manifest, skipped, moves };
  }

  private projectOf(
    seen: ReadonlyMap<string, ReadFile>,
  ): Pick<FolderState, "manifest" | "project"> {
    const name = basename(this.root);
    const path = findManifest([...seen.keys()]) ?? "";
    const content = seen.get(path)?.content;
    const settings = content === undefined ? { name } : readManifest(path, content, name);
    const files = [...seen].flatMap(([each, file]) =>
      isManifest(each) ? [] : [[each, file.content]],
    );
    return {
      manifest: content === undefined ? undefined : { path, content },
      project: createProject({ ...settings, files: Object.fromEntries(files) }),
    };
  }

  private read({ path, stats }: ListedFile): ReadFile {
    const identity = `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.birthtimeNs}`;
    const stamp = `${identity} ${stats.ctimeNs}`;
    const known = this.known.get(path);
    if (known?.stamp === stamp) return known;
    const content = contentOf(readFileSync(join(this.root, path)));
    return { identity, stamp, content, references: referencedPaths(path, content) };
  }
}

function movesBetween(
  before: ReadonlyMap<string, ReadFile>,
  after: ReadonlyMap<string, ReadFile>,
): Move[] {
  const arrived = [...after].filter(([path]) => !before.has(path));
  const pathByIdentity = new Map(arrived.map(([path, { identity }]) => [identity, path]));
  return [...before].flatMap(([from, { identity, content }]) => {
    const to = after.has(from) ? undefined : pathByIdentity.get(identity);
    // An editor that is saving moves the old file to a name such as `top.v~` for a moment.
    if (to === undefined || to.startsWith(from)) return [];
    return sameContent(content, after.get(to)?.content ?? null) ? [{ from, to }] : [];
  });
}
