import {
  applyChange,
  diffProjects,
  followMoves,
  isEmptyChange,
  type Move,
  type Project,
  type ProjectChange,
} from "@lateen/project";

export interface Exchanged {
  /** What is stored now, unless that is just the base with the change applied. */
  readonly project?: Project | undefined;
  /** The moves made since the base, by anyone. */
  readonly moves?: readonly Move[] | undefined;
}

/** Where a project is kept: the browser's database, or a folder on disk. */
export interface Home {
  /** Merges a change, which may be empty, into what is stored. If it throws, nothing changed. */
  exchange(base: Project, change: ProjectChange): Promise<Exchanged>;
}

/** The one failure after which a change may have been stored all the same. */
export class NoAnswer extends Error {}

export interface SyncListener {
  /** Someone else's edits, or a move, have been merged in, and the page should show this. */
  merged(project: Project, moves: readonly Move[]): void;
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
  /** On its way, or sent with no answer. */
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
      return this.save();
    });
    return this.waiting;
  }

  /**
   * Has the home make a move, so that it is one there too, and shows it only if that worked.
   * Resolves to false, having moved nothing, if the edits before it cannot be saved.
   */
  move(move: Move): Promise<boolean> {
    const moving = this.queue.then(async () => {
      if (!(await this.save())) return false;
      const { base } = this;
      this.takeIn(base, await this.home.exchange(base, { move, files: [], settings: {} }));
      return true;
    });
    this.queue = moving.catch(() => undefined);
    return moving;
  }

  private schedule(delay: number): void {
    this.timer ??= setTimeout(() => void this.sync(), delay);
  }

  private async save(): Promise<boolean> {
    clearTimeout(this.timer);
    this.timer = undefined;
    // The very same edit merges with itself. Joined with later typing, it would be there twice.
    const repeating = this.sending !== undefined;
    const sent = (this.sending ??= this.latest);
    let exchanged: Exchanged;
    try {
      exchanged = await this.home.exchange(this.base, diffProjects(this.base, sent));
    } catch (error) {
      if (!(error instanceof NoAnswer)) this.sending = undefined;
      this.schedule(RETRY_DELAY_MS);
      this.listener.settled(error);
      return false;
    }
    this.sending = undefined;
    this.takeIn(sent, exchanged);
    if (repeating) return this.save();
    this.listener.settled(undefined);
    return true;
  }

  private takeIn(sent: Project, { project = sent, moves = [] }: Exchanged): void {
    // Each tab keeps its own cursor, open files and so on.
    const news = diffProjects(sent, { ...project, views: sent.views });
    // Whatever did not change stays the same object, so that no result goes stale for it.
    this.base = isEmptyChange(news) ? sent : applyChange(sent, news).project;
    if (this.base === sent) return;
    const typedSince = followMoves(diffProjects(sent, this.latest), moves);
    this.latest = applyChange(this.base, typedSince).project;
    this.listener.merged(this.latest, moves);
  }
}
