// The processes that wait: who is ready, who waits for whom, and `disable`.
import type { Place } from "@lateen/verilog";
import type { Guard } from "../code/code";

/** A ring with itself as the head, so that moving and removing take no time and no allocation. */
export class Queue {
  next: Queue = this;
  previous: Queue = this;

  get empty(): boolean {
    return this.next === this;
  }

  push(thread: Thread): void {
    thread.previous = this.previous;
    thread.next = this;
    this.previous.next = thread;
    this.previous = thread;
  }

  /** Moves all of `other` to the end of this. */
  take(other: Queue): void {
    if (other.empty) return;
    other.next.previous = this.previous;
    other.previous.next = this;
    this.previous.next = other.next;
    this.previous = other.previous;
    other.next = other.previous = other;
  }

  unlink(): void {
    this.previous.next = this.next;
    this.next.previous = this.previous;
    this.next = this.previous = this;
  }
}

/** A block or task of one instance that can be disabled. It is thrown to unwind a thread. */
export class Disablable {
  /** The threads that are inside it, each with a serial number taken as it entered. */
  readonly inside = new Map<Thread, number>();
  /** Those forked inside it by a thread that has left it. */
  readonly outlasting = new Set<Thread>();
}

/** Thrown to end the running thread. */
export const ENDED: object = {};

export class Thread extends Queue {
  readonly children = new Set<Thread>();
  /** How many more of `awaited` must end before it goes on. */
  remaining = 0;
  awaited: readonly Thread[] = [];
  unwindTo: Disablable | undefined = undefined;
  done = false;

  constructor(
    readonly steps: Generator<void, void, void>,
    readonly place: Place,
    readonly serial: number,
    readonly parent: Thread | undefined,
  ) {
    super();
  }
}

export class Threads {
  /** These run once the logic has settled. */
  readonly ready = new Queue();
  /** Those that wait for `#0`. */
  readonly inactive = new Queue();
  current: Thread | undefined = undefined;
  /** Where the last thread to run begins. */
  lastPlace: Place = 0;
  private readonly batch = new Queue();
  private serial = 0;

  start(steps: Thread["steps"], place: Place): void {
    this.ready.push(new Thread(steps, place, this.serial++, undefined));
  }

  /** Runs a thread with no parent up to its first wait, at once. */
  startNow(steps: Thread["steps"], place: Place): void {
    const outer = this.current;
    this.resume(new Thread(steps, place, this.serial++, undefined));
    this.current = outer;
  }

  /** The branches start when the running thread next waits, which it must do if `needed` > 0. */
  fork(branches: readonly Thread["steps"][], needed: number, place: Place): void {
    const parent = this.current;
    const children = branches.map((steps) => new Thread(steps, place, this.serial++, parent));
    for (const child of children) {
      parent?.children.add(child);
      (parent ? this.batch : this.ready).push(child);
    }
    if (parent) this.await(parent, children, needed);
  }

  /** Whether the running thread must wait for its children. */
  waitForChildren(): boolean {
    const thread = this.current as Thread;
    const children = [...thread.children].filter((child) => !child.done);
    this.await(thread, children, children.length);
    return children.length > 0;
  }

  private await(thread: Thread, children: readonly Thread[], needed: number): void {
    thread.awaited = children;
    thread.remaining = needed;
  }

  runReady(): void {
    const { batch } = this;
    batch.take(this.ready);
    while (!batch.empty) {
      const thread = batch.next as Thread;
      thread.unlink();
      this.resume(thread);
    }
    this.current = undefined;
  }

  /** After a thread has thrown, the rest of its batch is still to run. */
  recover(): void {
    this.ready.take(this.batch);
    this.current = undefined;
  }

  private resume(thread: Thread): void {
    const { steps, unwindTo } = thread;
    this.current = thread;
    this.lastPlace = thread.place;
    thread.unwindTo = undefined;
    try {
      if ((unwindTo ? steps.throw(unwindTo) : steps.next()).done) this.end(thread);
    } catch (thrown) {
      if (thrown !== ENDED) throw thrown;
    }
  }

  private end(thread: Thread): void {
    const { parent } = thread;
    if (thread.done) return;
    thread.done = true;
    thread.unlink();
    // One with live children stays in the tree, where `disable fork` finds them.
    for (
      let gone: Thread | undefined = thread;
      gone?.done && gone.children.size === 0;
      gone = gone.parent
    ) {
      gone.parent?.children.delete(gone);
    }
    if (parent && !parent.done && parent.remaining > 0 && parent.awaited.includes(thread)) {
      if (--parent.remaining === 0) this.batch.push(parent);
    }
  }

  /** Ends the descendants of `thread` that it forked from `serial` on. */
  endChildren(thread: Thread, serial = 0): void {
    for (const child of thread.children) {
      if (child.serial >= serial) this.kill(child);
    }
  }

  private kill(thread: Thread): void {
    thread.remaining = 0;
    this.endChildren(thread);
    this.end(thread);
  }

  enter(block: Disablable): void {
    block.inside.set(this.current as Thread, this.serial++);
  }

  guardFor(block: Disablable): Guard {
    return {
      recover(thrown: unknown) {
        if (thrown !== block) throw thrown;
      },
      exit: () => {
        const thread = this.current as Thread;
        const entered = block.inside.get(thread) ?? Infinity;
        block.inside.delete(thread);
        for (const child of block.outlasting) if (child.done) block.outlasting.delete(child);
        for (const child of thread.children)
          if (child.serial > entered) block.outlasting.add(child);
      },
    };
  }

  disable(block: Disablable): void {
    const { current } = this;
    const unwinds = current !== undefined && block.inside.has(current);
    for (const thread of block.outlasting) this.kill(thread);
    for (const [thread, serial] of block.inside) {
      if (thread.done) {
        block.inside.delete(thread);
        continue;
      }
      thread.remaining = 0;
      this.endChildren(thread, serial);
      if (thread === current) continue;
      thread.unlink();
      if (!thread.unwindTo || this.enteredFirst(block, thread.unwindTo, thread))
        thread.unwindTo = block;
      (current ? this.batch : this.ready).push(thread);
    }
    if (current?.done) throw ENDED;
    if (unwinds) throw block;
  }

  private enteredFirst(block: Disablable, other: Disablable, thread: Thread): boolean {
    return (block.inside.get(thread) ?? 0) <= (other.inside.get(thread) ?? Infinity);
  }
}
