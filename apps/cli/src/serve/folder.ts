import { randomUUID } from "node:crypto";
import { realpathSync } from "node:fs";
import {
  FORMAT,
  allFolders,
  applyChange,
  diffProjects,
  followMoves,
  isEmptyChange,
  parseStored,
  storeProject,
  type Conflict,
  type FolderReply,
  type Move,
  type ProjectChange,
} from "@lateen/project";
import { ChangedMeanwhile } from "./disk-transaction";
import { FolderScanner, type FolderState } from "./folder-scan";
import { FolderWriter } from "./folder-write";

const ATTEMPTS = 3;

interface Request {
  readonly revision?: string | undefined;
  readonly change?: ProjectChange | undefined;
}

/** A folder on disk that pages edit while other programs do too. */
export class ServedFolder {
  readonly root: string;
  private readonly scanner: FolderScanner;
  private readonly writer: FolderWriter;
  private state: FolderState;
  /** A revision is this, a dot and a count, so that one from an earlier server never matches. */
  private readonly run = randomUUID();
  private count = 0;
  /** Each with the count that it led to. An edit made before a move follows the file. */
  private readonly moves: { count: number; move: Move }[] = [];

  /** Throws if the folder cannot be a project, so that the user hears of it at once. */
  constructor(path: string) {
    this.root = realpathSync(path);
    this.scanner = new FolderScanner(this.root);
    this.writer = new FolderWriter(this.root);
    this.state = this.scanner.scan();
  }

  /** Synchronous, so that no other request comes between reading the folder and writing it. */
  exchange(request: Request): FolderReply {
    for (let attempt = 1; ; attempt++) {
      try {
        return this.attempt(request);
      } catch (error) {
        // Another program can come between, and its edit is then merged like any other.
        if (!(error instanceof ChangedMeanwhile) || attempt === ATTEMPTS) throw error;
        this.scanner.distrust();
      }
    }
  }

  private attempt({ revision, change }: Request): FolderReply {
    // What a page is editing stays in view, though Git has come to ignore it.
    for (const { path, from } of change?.files ?? []) if (from !== null) this.scanner.show(path);
    this.refresh();
    const pageWasCurrent = revision === this.revision;
    const { conflicts = [], asAsked = true } = change
      ? this.apply(followMoves(change, this.movesSince(revision)))
      : {};
    return {
      location: this.root,
      revision: this.revision,
      project: pageWasCurrent && asAsked ? undefined : storeProject(this.state.project),
      moves: this.movesSince(revision),
      conflicts,
      skipped: this.state.skipped,
    };
  }

  private get revision(): string {
    return `${this.run}.${this.count}`;
  }

  private movesSince(revision: string | undefined): Move[] {
    const [run, seen] = String(revision).split(".");
    if (run !== this.run) return [];
    return this.moves.filter(({ count }) => count > Number(seen)).map(({ move }) => move);
  }

  private apply(change: ProjectChange): { conflicts: Conflict[]; asAsked: boolean } {
    const before = this.state.project;
    const { project, conflicts } = applyChange(before, change);
    const wanted = parseStored({ ...project, format: FORMAT });
    this.writer.write(this.state, wanted, change.move);
    const had = new Set([...Object.keys(before.files), ...allFolders(before)]);
    for (const path of [...Object.keys(wanted.files), ...wanted.folders]) {
      if (!had.has(path)) this.scanner.show(path);
    }
    this.refresh(change.move ? [change.move] : []);
    const asAsked =
      !change.move &&
      conflicts.length === 0 &&
      isEmptyChange(diffProjects(wanted, this.state.project));
    return { conflicts, asAsked };
  }

  /** Takes in the disk. Unless it is told the moves, it finds those that other programs made. */
  private refresh(moves?: readonly Move[]): void {
    const state = this.scanner.scan();
    if (!isEmptyChange(diffProjects(this.state.project, state.project))) this.count++;
    for (const move of moves ?? state.moves) this.moves.push({ count: this.count, move });
    this.state = state;
  }
}
