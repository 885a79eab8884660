// The event regions of IEEE 1800, section 4. The active and nonblocking regions of everything that
// never waits are compiled, as `settle`. This adds time and the threads.
import type { Place } from "@lateen/verilog";
import { Register, type Memory } from "./memory";
import { Queue, Threads, type Thread } from "./threads";
import { Timeline, UPDATE_WORDS, type Slot, type Timer } from "./timeline";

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
  /** The addresses of the lists that compiled code adds to. */
  firedSites = 0;
  delayed = 0;
  queue = { address: 0, words: 0 };
  onOverflow: Action = () => {};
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
    if (ticks === 0) return this.enqueue(address, mask, a, b, table);
    this.collectDelayed();
    this.timeline.at(this.now + ticks).addUpdate(address, mask, a, b, table);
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
    const { time, timers } = slot;
    this.now = time;
    for (let index = 0; index < before.length; index++) (before[index] as Action)();
    this.threads.ready.take(slot.threads);
    for (let index = 0; index < slot.timerCount; index++) {
      const timer = timers[index] as Timer;
      if (timer.due === time) timer.expire();
    }
    if (slot.updateWords > 0) this.enqueueAll(slot);
    timeline.recycle(slot);
    this.step();
  }

  /** The queue is empty when a time step begins. */
  private enqueueAll({ updates, updateWords }: Slot): void {
    const { words } = this.memory;
    const { address, words: capacity } = this.queue;
    if (updateWords > capacity) this.onOverflow();
    for (let at = 0; at < updateWords; at++) words[address + at] = updates[at] as number;
    words[Register.queued] = updateWords;
    words[Register.update] = 1;
  }

  /** Moves the delayed assignments that compiled code has listed to their times. */
  collectDelayed(): void {
    const { words } = this.memory;
    const end = this.delayed + (words[Register.delayed] as number);
    let slot: Slot | undefined;
    for (let at = this.delayed; at < end; at += UPDATE_WORDS + 1) {
      const time = this.now + (words[at + UPDATE_WORDS] as number);
      if (slot?.time !== time) slot = this.timeline.at(time);
      slot.addUpdate(
        words[at] as number,
        words[at + 1] as number,
        words[at + 2] as number,
        words[at + 3] as number,
        words[at + 4] as number,
      );
    }
    words[Register.delayed] = 0;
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
    if (this.memory.words[Register.delayed] !== 0) this.collectDelayed();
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
