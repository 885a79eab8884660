import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";

export function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(path);
  } catch {
    return undefined;
  }
}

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

  remove(path: string): void {
    this.move(path, this.scratchPath());
  }

  create(path: string, bytes: Uint8Array, mode: number | undefined): void {
    this.move(this.draft(bytes, mode), path);
  }

  /** Keeps the file's mode, and its other names if it has hard links. */
  replace(path: string, bytes: Uint8Array): void {
    const { mode, nlink } = fs.statSync(path);
    fs.accessSync(path, fs.constants.W_OK);
    const old = fs.readFileSync(path);
    const kept = this.draft(old, mode);
    if (nlink > 1) {
      this.undo.push(() => fs.writeFileSync(path, old));
      fs.writeFileSync(path, bytes);
    } else {
      // In one step, so that no other program reads half a file.
      fs.renameSync(this.draft(bytes, mode), path);
      this.undo.push(() => fs.renameSync(kept, path));
    }
  }

  private draft(bytes: Uint8Array, mode: number | undefined): string {
    const path = this.scratchPath();
    fs.writeFileSync(path, bytes, { flag: "wx", mode });
    if (mode !== undefined) fs.chmodSync(path, mode);
    return path;
  }

  private scratchPath(): string {
    const path = join(this.root, `.lateen-${randomUUID()}`);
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
