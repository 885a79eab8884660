// The event regions of IEEE 1800, section 4. The active and nonblocking regions of everything that
// never waits are compiled, as `settle`. This adds time and the threads.
import type { Place } from "@lateen/verilog";
import { Register, type Memory } from "./memory";
import { Queue, Threads, type Thread } from "./threads";
import { Timeline, UPDATE_WORDS, type Timer } from "./timeline";

/** Thrown by `$finish`, to leave the process that called it. */
export const FINISH: object = {};

/** What one round of the regions, or one line of output, costs. A turn of a loop costs 1. */
export const ROUND_FUEL = 256;

/** In place of a table, it says that an update's address is the number of a function of the host's. */
export const HOST_UPDATE = -1;

type Action = () => void;

/** The threads that wait for one set of events. A word in memory says whether there are any. */
export class Site extends Queue {
  constructor(readonly address: number) {
    super();
  }
}

export class Scheduler {
  /** In steps of the design's precision. */
  now = 0;
  finished = false;
  readonly threads = new Threads();
  readonly timeline = new Timeline();
  /** At the start of every time step, and at the end of every one. */
  readonly before: Action[] = [];
  readonly after: Action[] = [];
  /** Once, in this time step: when all has settled, and at its very end. */
  readonly reactive: Action[] = [];
  readonly postponed: Action[] = [];
  readonly sites: Site[] = [];
  /** Set when the design has been compiled. */
  settle: Action = () => {};
  sweepLogic: Action = () => {};
  enqueue: Memory["update"] = () => {};
  firedSites = 0;
  fuel = 0;
  limitsLoops = true;
  onEndless: (place: Place) => void = () => {};
  private readonly hostUpdates = new Map<number, Action>();
  private nextHostUpdate = 0;

  constructor(private readonly memory: Memory) {}

  /** The word at a site's address is 0, or while threads wait there, its number plus 1. */
  waitAt(number: number): void {
    const site = this.sites[number] as Site;
    this.wakeFired();
    this.memory.words[site.address] = number + 1;
    site.push(this.threads.current as Thread);
  }

  wake(number: number): void {
    this.threads.ready.take(this.sites[number] as Site);
    this.memory.words[Register.hostBusy] = 1;
  }

  sleep(ticks: number): void {
    const queue = ticks === 0 ? this.threads.inactive : this.timeline.at(this.now + ticks).threads;
    queue.push(this.threads.current as Thread);
  }

  setTimer(ticks: number, timer: Timer): void {
    this.timeline.at(this.now + ticks).addTimer(timer);
  }

  updateAfter(
    ticks: number,
    address: number,
    mask: number,
    a: number,
    b: number,
    table: number,
  ): void {
    if (ticks === 0) this.enqueue(address, mask, a, b, table);
    else this.timeline.at(this.now + ticks).addUpdate(address, mask, a, b, table);
  }

  /** Has `action` run among the nonblocking assignments. */
  actAfter(ticks: number, action: Action): void {
    this.nextHostUpdate = (this.nextHostUpdate + 1) | 0;
    this.hostUpdates.set(this.nextHostUpdate, action);
    this.updateAfter(ticks, this.nextHostUpdate, 0, 0, 0, HOST_UPDATE);
  }

  runHostUpdate(number: number): void {
    const action = this.hostUpdates.get(number);
    this.hostUpdates.delete(number);
    action?.();
  }

  /** As in Icarus, the other processes still complete the time step. */
  finish(): never {
    this.finished = true;
    throw FINISH;
  }

  private wakeFired(): void {
    const { words } = this.memory;
    const count = words[Register.fired] as number;
    for (let index = 0; index < count; index++) {
      this.threads.ready.take(this.sites[(words[this.firedSites + index] as number) - 1] as Site);
    }
    words[Register.fired] = 0;
  }

  refuel(): void {
    this.memory.words[Register.fuel] = this.fuel;
  }

  /** Goes to the next time at which something is to happen, and runs that time step. */
  advance(): void {
    const { timeline, before } = this;
    const slot = timeline.takeNext();
    const { time, timers, updates } = slot;
    this.now = time;
    for (let index = 0; index < before.length; index++) (before[index] as Action)();
    this.threads.ready.take(slot.threads);
    for (let index = 0; index < slot.timerCount; index++) {
      const timer = timers[index] as Timer;
      if (timer.due === time) timer.expire();
    }
    for (let at = 0; at < slot.updateWords; at += UPDATE_WORDS) {
      const word = (offset: number): number => updates[at + offset] as number;
      this.enqueue(word(0), word(1), word(2), word(3), word(4));
    }
    timeline.recycle(slot);
    this.step();
  }

  /** Lets the logic settle, and nothing else happen. */
  settleLogic(): void {
    this.threads.runReady();
    this.sweepLogic();
  }

  runFinals(): void {
    this.refuel();
    this.threads.runReady();
  }

  /** Runs what is due now. */
  step(): void {
    const { after, postponed } = this;
    this.refuel();
    while (!this.completes());
    if (postponed.length > 0) for (const action of postponed.splice(0)) action();
    for (let index = 0; index < after.length; index++) (after[index] as Action)();
  }

  private completes(): boolean {
    try {
      this.runRegions();
      return true;
    } catch (thrown) {
      if (thrown !== FINISH) throw thrown;
      this.threads.recover();
      this.memory.words.fill(1, Register.logic, Register.triggered + 1);
      return false;
    }
  }

  private runRegions(): void {
    const { threads, reactive } = this;
    const { ready, inactive } = threads;
    const { words } = this.memory;
    for (;;) {
      if (!ready.empty) threads.runReady();
      words[Register.hostBusy] = ready.empty && inactive.empty ? 0 : 1;
      this.settle();
      if (words[Register.fired] !== 0) this.wakeFired();
      if (ready.empty && words[Register.logic] === 0 && words[Register.triggered] === 0) {
        if (!inactive.empty) ready.take(inactive);
        else if (words[Register.update] !== 0) continue;
        else if (reactive.length === 0) return;
        else while (reactive.length > 0) reactive.shift()?.();
      }
      if (((words[Register.fuel] as number) -= ROUND_FUEL) < 0) this.onEndless(threads.lastPlace);
    }
  }
}
