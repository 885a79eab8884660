import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";

export function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(path);
  } catch {
    return undefined;
  }
}

/** Another program has written a file since it was read. */
export class ChangedMeanwhile extends Error {}

function holds(path: string, bytes: Uint8Array): boolean {
  return statOf(path)?.isFile() === true && fs.readFileSync(path).equals(bytes);
}

function expectBytes(path: string, bytes: Uint8Array): void {
  if (!holds(path, bytes)) throw new ChangedMeanwhile(`${path} keeps changing while it is saved.`);
}

const sameOwner = (a: fs.Stats, b: fs.Stats): boolean => a.uid === b.uid && a.gid === b.gid;

/** Changes to a folder, each of which knows how to take itself back. Paths are absolute. */
export class DiskTransaction {
  private readonly root: string;
  private readonly undo: (() => void)[] = [];
  /** Drafts, and old contents that are kept until all has gone well. */
  private readonly scratch: string[] = [];

  private constructor(root: string) {
    this.root = root;
  }

  /** Does all of `work`, or none of it. */
  static run(root: string, work: (disk: DiskTransaction) => void): void {
    const disk = new DiskTransaction(root);
    try {
      work(disk);
    } catch (error) {
      disk.takeBack(error);
      disk.tidy();
      throw error;
    }
    disk.tidy();
  }

  makeFolder(path: string): void {
    if (statOf(path)?.isDirectory()) return;
    this.makeFolder(dirname(path));
    fs.mkdirSync(path);
    this.undo.push(() => fs.rmdirSync(path));
  }

  /** A folder stays if it holds files that the page never saw. */
  removeFolderIfEmpty(path: string): void {
    const stats = statOf(path);
    if (!stats?.isDirectory() || fs.readdirSync(path).length > 0) return;
    fs.rmdirSync(path);
    this.undo.push(() => {
      fs.mkdirSync(path);
      fs.chmodSync(path, stats.mode);
    });
  }

  move(from: string, to: string): void {
    this.makeFolder(dirname(to));
    fs.renameSync(from, to);
    this.undo.push(() => fs.renameSync(to, from));
  }

  remove(path: string, old: Uint8Array): void {
    expectBytes(path, old);
    this.move(path, this.scratchPath(path));
  }

  create(path: string, bytes: Uint8Array, mode: number | undefined): void {
    this.move(this.draft(path, bytes, mode), path);
  }

  /** Keeps the file's mode and owner, and its other names if it has hard links. */
  replace(path: string, old: Uint8Array, bytes: Uint8Array): void {
    // An edit under another of its names may have done it already.
    if (holds(path, bytes)) return;
    expectBytes(path, old);
    const stats = fs.statSync(path);
    fs.accessSync(path, fs.constants.W_OK);
    const kept = this.draft(path, old, stats.mode);
    const inPlace = stats.nlink > 1 || !sameOwner(stats, fs.statSync(kept));
    const draft = inPlace ? undefined : this.draft(path, bytes, stats.mode);
    // Again at the last moment, since the drafts took time.
    expectBytes(path, old);
    if (draft === undefined) {
      this.undo.push(() => fs.writeFileSync(path, old));
      fs.writeFileSync(path, bytes);
    } else {
      // In one step, so that no other program reads half a file.
      fs.renameSync(draft, path);
      this.undo.push(() => fs.renameSync(kept, path));
    }
  }

  private draft(of: string, bytes: Uint8Array, mode: number | undefined): string {
    const path = this.scratchPath(of);
    fs.writeFileSync(path, bytes, { flag: "wx", mode });
    if (mode !== undefined) fs.chmodSync(path, mode);
    return path;
  }

  /** Named after its file, so that what a killed server leaves can be told apart. */
  private scratchPath(of: string): string {
    const path = join(this.root, `.lateen-${randomUUID()}-${basename(of).slice(-50)}`);
    this.scratch.push(path);
    return path;
  }

  private takeBack(cause: unknown): void {
    try {
      for (const step of this.undo.toReversed()) step();
    } catch (error) {
      const reasons = [cause, error].map((each) => (each as Error).message).join("; ");
      const message = `Saving failed, and so did taking it back (${reasons}).`;
      throw new Error(`${message} The old contents are in ${join(this.root, ".lateen-*")}.`, {
        cause: error,
      });
    }
  }

  private tidy(): void {
    for (const path of this.scratch) {
      try {
        fs.rmSync(path, { force: true });
      } catch {
        // A stray dot file does no harm, and the change itself is settled.
      }
    }
  }
}
