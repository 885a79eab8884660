import {
  applyChange,
  diffProjects,
  isEmptyChange,
  type Project,
  type ProjectChange,
} from "@lateen/project";

export interface Exchanged {
  /** What is stored now, unless that is just the base with the change applied. */
  readonly project?: Project | undefined;
}

/** Where a project is kept: the browser's database, or a folder on disk. */
export interface Home {
  /** Merges a change, which may be empty, into what is stored. */
  exchange(base: Project, change: ProjectChange): Promise<Exchanged>;
}

export interface SyncListener {
  /** Someone else's edits have been merged in, and the page should show this. */
  merged(project: Project): void;
  /** An exchange has ended, with its error if it failed. */
  settled(error: unknown): void;
}

/** Well inside the second of work that a crash may cost. */
const SAVE_DELAY_MS = 250;
const RETRY_DELAY_MS = 2000;

/** Keeps one project in step with its home, one exchange at a time, for as long as it takes. */
export class Syncer {
  /** The project as the page has it. */
  latest: Project;
  /** What the home last confirmed. */
  private base: Project;
  private sending: Project | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private waiting: Promise<boolean> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly home: Home;
  private readonly listener: SyncListener;

  constructor(home: Home, project: Project, listener: SyncListener) {
    this.home = home;
    this.listener = listener;
    this.base = this.latest = project;
  }

  /** The changes that are not known to be stored, in order. */
  get unsaved(): ProjectChange[] {
    const middle = this.sending ?? this.base;
    const changes = [diffProjects(this.base, middle), diffProjects(middle, this.latest)];
    return changes.filter((change) => !isEmptyChange(change));
  }

  edit(project: Project): void {
    if (project === this.latest) return;
    this.latest = project;
    // Not restarted by each keystroke, or steady typing would never be saved.
    this.schedule(SAVE_DELAY_MS);
  }

  /** Saves now, and takes in what others have saved. Resolves to whether it worked. */
  sync(): Promise<boolean> {
    this.queue = this.waiting ??= this.queue.then(() => {
      this.waiting = undefined;
      return this.exchange();
    });
    return this.waiting;
  }

  private schedule(delay: number): void {
    this.timer ??= setTimeout(() => void this.sync(), delay);
  }

  private async exchange(): Promise<boolean> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const sent = (this.sending = this.latest);
    let stored: Project | undefined;
    try {
      stored = (await this.home.exchange(this.base, diffProjects(this.base, sent))).project;
    } catch (error) {
      this.sending = undefined;
      this.schedule(RETRY_DELAY_MS);
      this.listener.settled(error);
      return false;
    }

    this.sending = undefined;
    // Each tab keeps its own cursor, open files and so on.
    this.base = stored ? { ...stored, views: sent.views } : sent;
    if (!isEmptyChange(diffProjects(sent, this.base))) {
      this.latest = applyChange(this.base, diffProjects(sent, this.latest)).project;
      this.listener.merged(this.latest);
    }
    this.listener.settled(undefined);
    return true;
  }
}
