import { randomUUID } from "node:crypto";
import { realpathSync } from "node:fs";
import {
  applyChange,
  diffProjects,
  isEmptyChange,
  parseProject,
  storeProject,
  type Conflict,
  type FolderReply,
  type FolderRequest,
  type ImportedProject,
} from "@lateen/project";
import { FolderScanner } from "./folder-scan";
import { writeDifference } from "./folder-write";

/** A folder on disk that pages edit while other programs do too. */
export class ServedFolder {
  readonly root: string;
  private readonly scanner: FolderScanner;
  private state: ImportedProject;
  private revision = randomUUID();

  /** Throws if the folder cannot be a project, so that the user hears of it at once. */
  constructor(path: string) {
    this.root = realpathSync(path);
    this.scanner = new FolderScanner(this.root);
    this.state = this.scanner.scan();
  }

  /** Synchronous, so that no other request comes between reading the folder and writing it. */
  exchange({ revision, change }: FolderRequest): FolderReply {
    this.refresh();
    let pageIsCurrent = revision === this.revision;
    let conflicts: Conflict[] = [];
    if (change) {
      const applied = applyChange(this.state.project, change);
      const wanted = parseProject(storeProject(applied.project));
      writeDifference(this.root, this.state.project, wanted);
      this.refresh();
      conflicts = applied.conflicts;
      pageIsCurrent &&= isEmptyChange(diffProjects(wanted, this.state.project));
    }
    return {
      location: this.root,
      revision: this.revision,
      project: pageIsCurrent ? undefined : storeProject(this.state.project),
      conflicts,
      skipped: this.state.skipped,
    };
  }

  private refresh(): void {
    const state = this.scanner.scan();
    if (!isEmptyChange(diffProjects(this.state.project, state.project)))
      this.revision = randomUUID();
    this.state = state;
  }
}
