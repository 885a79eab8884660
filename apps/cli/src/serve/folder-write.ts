import { join } from "node:path";
import {
  FormatError,
  MANIFEST,
  allFolders,
  bytesOf,
  diffProjects,
  editManifest,
  foldersAbove,
  isHidden,
  reasonToSkip,
  relocate,
  textOf,
  withText,
  writeManifest,
  type Move,
  type Project,
} from "@lateen/project";
import { DiskTransaction, statOf } from "./disk-transaction";
import type { FolderState } from "./folder-scan";

const OCCUPIED = "something that the page does not show already has that name";

const CAUSES: Record<string, string> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
};

function refusal(path: string, reason: string): FormatError {
  return new FormatError("bad-path", `${path} cannot be saved in this folder: ${reason}.`);
}

/** Gives a failure of the disk the path as the page knows it. */
function about(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code === undefined ? error : refusal(path, CAUSES[code] ?? `the system says ${code}`);
  }
}

export class FolderWriter {
  private readonly root: string;
  /** The modes of deleted files, for an Undo. */
  private readonly modes = new Map<string, number | undefined>();

  constructor(root: string) {
    this.root = root;
  }

  /** Makes the folder hold `after`, starting with the move. A failure changes nothing. */
  write(state: FolderState, after: Project, move: Move | undefined): void {
    DiskTransaction.run(this.root, (disk) => {
      if (move) about(move.to, () => this.move(disk, move));
      this.writeFiles(disk, move ? relocate(state.project, move) : state.project, after);
      about(MANIFEST, () => this.writeSettings(disk, state, after));
    });
  }

  private move(disk: DiskTransaction, { from, to }: Move): void {
    this.checkTarget(to);
    const [source, occupant] = [statOf(this.at(from)), statOf(this.at(to))];
    // Where case is ignored, a file that is being renamed already answers to its new name.
    const isItself = from.toLowerCase() === to.toLowerCase() && occupant?.ino === source?.ino;
    if (occupant && !isItself) throw refusal(to, OCCUPIED);
    disk.move(this.at(from), this.at(to));
  }

  private writeFiles(disk: DiskTransaction, before: Project, after: Project): void {
    const { files } = diffProjects(before, after);
    const [oldFolders, newFolders] = [new Set(allFolders(before)), new Set(allFolders(after))];
    for (const { path, from, to } of files) {
      if (from === null || to !== null) continue;
      this.modes.set(path, statOf(this.at(path))?.mode);
      about(path, () => disk.remove(this.at(path), bytesOf(from)));
    }
    for (const folder of [...oldFolders].sort().reverse()) {
      if (!newFolders.has(folder)) about(folder, () => disk.removeFolderIfEmpty(this.at(folder)));
    }
    for (const { path, from, to } of files) {
      if (to === null) continue;
      this.checkTarget(path);
      if (from !== null) about(path, () => disk.replace(this.at(path), bytesOf(from), bytesOf(to)));
      else about(path, () => this.create(disk, path, bytesOf(to)));
    }
    for (const folder of newFolders) {
      if (oldFolders.has(folder)) continue;
      this.checkTarget(folder);
      about(folder, () => disk.makeFolder(this.at(folder)));
    }
  }

  private writeSettings(
    disk: DiskTransaction,
    { project, manifest }: FolderState,
    wanted: Project,
  ): void {
    // The disk itself records the folders.
    const [before, after] = [
      { ...project, folders: [] },
      { ...wanted, folders: [] },
    ];
    if (writeManifest(before) === writeManifest(after)) return;
    if (!manifest) return this.create(disk, MANIFEST, bytesOf(writeManifest(after)));
    const text = editManifest(textOf(manifest.content) ?? "", before, after);
    const edited = withText(manifest.path, manifest.content, text);
    disk.replace(this.at(manifest.path), bytesOf(manifest.content), bytesOf(edited));
  }

  private create(disk: DiskTransaction, path: string, bytes: Uint8Array): void {
    if (statOf(this.at(path))) throw refusal(path, OCCUPIED);
    disk.create(this.at(path), bytes, this.modes.get(path));
  }

  private checkTarget(path: string): void {
    const reason = isHidden(path)
      ? "dot files and node_modules are left alone"
      : reasonToSkip(path, 0);
    if (reason) throw refusal(path, reason);
    for (const part of [...foldersAbove(path), path]) {
      const stats = statOf(this.at(part));
      if (stats?.isSymbolicLink()) throw refusal(path, `${part} is a symbolic link`);
      if (stats && part !== path && !stats.isDirectory()) {
        throw refusal(path, `${part} is a file, not a folder`);
      }
    }
  }

  private at(path: string): string {
    return join(this.root, path);
  }
}
