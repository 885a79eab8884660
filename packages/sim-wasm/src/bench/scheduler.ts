import type { Diagnostic, SourceLocation } from "@lateen/netlist";
import { BATCH_DONE } from "../../assembly/layout";
import { misuse, placed } from "../errors";
import type { Engine } from "../live/engine";
import { Slicer } from "../slicer";
import type { RunOptions } from "../types";
import { planAdvance } from "./plan";
import { locate, type Process, type Turn } from "./process";
import * as stalls from "./stalls";
import { SettleWait, type Wait } from "./waits";

// JavaScript cannot ask whether a coroutine has come to rest, and waiting for the next task would
// take as long as many cycles. So the scheduler yields until the process has been still for some
// microtasks: few for a plain sequence of waits, and many where several may be on their way.
const STILL_WHEN_PLAIN = 1;
const STILL_WHEN_CONCURRENT = 48;
/** A process counts as plain only after it has behaved so for this many turns. */
const TRIAL_TURNS = 256;
/** How long a process may await something outside the simulation. */
const OUTSIDE_SECONDS = 10;
const STEPS_PER_CLOCK_CHECK = 64;
const NEXT_MICROTASK = Promise.resolve();

export interface Limits {
  readonly maxCycles: number;
  readonly timeoutSeconds: number;
}

/** A run goes on until every bench has ended, until the next instant is over, or until a time. */
export type Goal = "benches" | "instant" | bigint;

/** Runs benches, one at a time, and moves time on when all of them wait. */
export class Scheduler {
  /** How many benches have not ended. Background processes do not count. */
  benches = 0;
  private readonly engine: Engine;
  private readonly limits: Limits;
  private readonly processes = new Set<Process>();
  private added = 0;
  private current: Process | undefined;
  private waiting: Turn[] = [];
  private ready: Turn[] = [];
  private turnsThisInstant = 0;
  /** Counts all that processes do that the scheduler can see. */
  private activity = 0;
  private onActivity: (() => void) | undefined;
  private failed: { readonly error: unknown } | undefined;
  private running = false;
  /** From a plain process's wait until the next turn begins. Whatever waits then was left behind. */
  private betweenTurns = false;
  private readonly beginTurn = (): void => void (this.betweenTurns = false);

  constructor(engine: Engine, limits: Limits) {
    this.engine = engine;
    this.limits = limits;
  }

  /** Whether any process has yet to end. */
  get busy(): boolean {
    return this.processes.size > 0;
  }

  /** Whether the running process has made a wait and gone on without awaiting it. */
  get skippedAwait(): boolean {
    return (this.current?.fresh ?? 0) > 0;
  }

  add(start: () => unknown, background: boolean, src: SourceLocation | undefined): void {
    const counts = { pending: 1, fresh: 0, turns: 0, concurrent: false, done: false };
    const process = { order: this.added++, background, start, src, ...counts };
    this.processes.add(process);
    if (!background) this.benches++;
    this.ready.push({ process, wait: undefined, resolve: () => {}, expired: false });
  }

  /** Abandons every process. */
  clear(): void {
    if (this.running)
      throw misuse("already-running", "the simulation cannot be reset while it runs");
    for (const process of this.processes) this.end(process);
  }

  /** Says whether the run waits for the running process. */
  setBackground(background: boolean): void {
    const process = this.current;
    if (!process || process.done) {
      throw misuse("not-in-a-bench", "only a running process can become active or background");
    }
    this.benches += Number(process.background) - Number(background);
    // Only a bench's turns are limited, so those taken in the background do not count.
    if (process.background) process.turns = Math.min(process.turns, TRIAL_TURNS);
    process.background = background;
  }

  /** Suspends the running process. */
  suspend(wait: Wait): Promise<unknown> {
    const process = this.current;
    if (!process || process.done) {
      throw misuse(
        "not-in-a-bench",
        "only a running bench can wait",
        "await every wait before the bench ends",
      );
    }
    if (this.betweenTurns) {
      const error = misuse(
        "late-start",
        "this coroutine awaited something else before its first wait, so it may have missed a clock edge",
        "start it with t.background, or make a wait of the bench its first await",
      );
      this.fail(error);
      throw error;
    }
    if (process.background && wait.patience?.explicit === false) wait.patience.limit = undefined;
    const over = wait.poll(this.engine.now);
    if (++process.pending > 1) process.concurrent = true;
    process.fresh++;
    this.noteActivity();
    const promise = new Promise(keepResolve);
    const turn = { process, wait, resolve: latestResolve, expired: false };
    (over ? this.ready : this.waiting).push(turn);
    return promise;
  }

  /** Fails the run, even if the bench catches the error or leaves its promise unawaited. */
  fail(error: unknown): void {
    if (this.running) this.failed ??= { error };
    this.noteActivity();
  }

  /** Finds the waits that are over. */
  poll(): void {
    const { waiting, engine } = this;
    for (let index = 0; index < waiting.length; index++) {
      const turn = waiting[index];
      if (!turn?.wait?.poll(engine.now)) continue;
      this.ready.push(turn);
      removeAt(waiting, index--);
    }
  }

  async run(goal: Goal, options: RunOptions): Promise<void> {
    if (this.running)
      throw misuse("already-running", "the simulation is running already", "await the earlier run");
    const slicer = new Slicer(options);
    this.running = true;
    try {
      await this.loop(goal, slicer);
      this.engine.confirmSound();
    } finally {
      this.running = false;
      this.current = this.failed = undefined;
      this.engine.machine.setBreakpoints([]);
    }
  }

  /** Runs until a wait is over, when there are no processes to give turns to. */
  waitAlone(wait: Wait): void {
    const { engine } = this;
    try {
      while (!wait.poll(engine.now)) {
        const { patience } = wait;
        if (patience?.limit !== undefined && patience.limit <= engine.now) {
          throw engine.failure(stalls.timedOut(engine, patience));
        }
        const limit = planAdvance(engine, [{ wait }], undefined);
        if (limit === undefined) throw engine.failure(stalls.deadlocked(engine, patience));
        engine.advance(limit);
      }
    } finally {
      engine.machine.setBreakpoints([]);
      wait.finish?.();
    }
  }

  private async loop(goal: Goal, slicer: Slicer): Promise<void> {
    const { engine, limits } = this;
    const began = engine.now;
    for (let steps = 0; ; steps++) {
      if (this.failed) throw this.failed.error;
      if (steps >= STEPS_PER_CLOCK_CHECK) {
        steps = 0;
        if (slicer.due()) await slicer.pause();
        if (goal === "benches" && slicer.seconds > limits.timeoutSeconds) {
          throw await this.stall(stalls.outOfRealTime(engine, limits.timeoutSeconds));
        }
      }

      const turn = this.nextTurn();
      if (turn) {
        const { process } = turn;
        const turns = process.background ? this.turnsThisInstant / 2 : process.turns;
        if (turns > limits.maxCycles) {
          this.ready.push(turn);
          throw await this.stall(stalls.endless(engine, limits.maxCycles), turn);
        }
        const patience = turn.expired ? turn.wait?.patience : undefined;
        this.resume(turn, patience && (await this.stall(stalls.timedOut(engine, patience), turn)));
        const onTrial = process.turns <= TRIAL_TURNS;
        for (let still = 0, seen = this.activity; !process.done && !this.failed; still++) {
          await NEXT_MICROTASK;
          if (seen !== this.activity) still = 0;
          seen = this.activity;
          const enough = onTrial || process.concurrent ? STILL_WHEN_CONCURRENT : STILL_WHEN_PLAIN;
          this.betweenTurns = process.pending > 0 && enough === STILL_WHEN_PLAIN;
          if (process.pending > 0 && still >= enough) break;
          if (still >= STILL_WHEN_CONCURRENT && !process.done) await this.awaitOutside(process);
        }
        if (this.waiting.some(isAlwaysPolled)) this.poll();
        continue;
      }

      if (
        goal === "benches"
          ? this.benches === 0
          : engine.now >= (goal === "instant" ? began + 1n : goal)
      )
        return;
      const bound = goal === "benches" ? undefined : goal === "instant" ? engine.nextEdge() : goal;
      const limit = planAdvance(engine, this.waiting, bound);
      if (limit === undefined) {
        if (this.benches === 0) return;
        throw await this.stall(stalls.deadlocked(engine, this.benchTurn()?.wait?.patience));
      }
      try {
        if (engine.advance(limit) === BATCH_DONE) steps = STEPS_PER_CLOCK_CHECK;
      } catch (error) {
        const bench = this.benchTurn();
        throw placed(error, bench && (await locate(bench)));
      } finally {
        this.turnsThisInstant = 0;
        this.poll();
      }
    }
  }

  /** The earliest added of the processes that are ready, or else one that only this instant's end holds up. */
  private nextTurn(): Turn | undefined {
    const { ready, waiting } = this;
    if (ready.length === 1) return ready.pop();
    if (ready.length > 1) {
      const order = Math.min(...ready.map(({ process }) => process.order));
      return removeAt(
        ready,
        ready.findIndex(({ process }) => process.order === order),
      );
    }
    for (let index = 0; index < waiting.length; index++) {
      if (waiting[index]?.wait instanceof SettleWait) return removeAt(waiting, index);
    }
    for (let index = 0; index < waiting.length; index++) {
      const turn = waiting[index];
      const limit = turn?.wait?.patience?.limit;
      if (!turn || limit === undefined || limit > this.engine.now) continue;
      turn.expired = true;
      return removeAt(waiting, index);
    }
    return undefined;
  }

  private resume({ process, wait, resolve }: Turn, error: unknown): void {
    this.current = process;
    this.turnsThisInstant++;
    process.turns++;
    process.pending--;
    process.fresh = 0;
    if (!wait) this.betweenTurns = false;
    else if (this.betweenTurns) void NEXT_MICROTASK.then(this.beginTurn);
    if (!wait) this.start(process);
    else if (error) resolve(Promise.reject(error));
    else {
      wait.finish?.();
      resolve(wait.result);
    }
  }

  /** It does not await the process, so that `locate` finds no line but the user's. */
  private start(process: Process): void {
    const finished = (): void => {
      if (process.fresh > 0)
        this.fail(placed(this.engine.failure(stalls.endedEarly(this.engine)), process.src));
      this.end(process);
    };
    const threw = (error: unknown): void => {
      this.fail(error);
      this.end(process);
    };
    try {
      Promise.resolve(process.start()).then(finished, threw);
    } catch (error) {
      threw(error);
    }
  }

  private end(process: Process): void {
    if (!this.processes.delete(process)) return;
    process.done = true;
    if (!process.background) this.benches--;
    this.waiting = this.waiting.filter((turn) => turn.process !== process);
    this.ready = this.ready.filter((turn) => turn.process !== process);
    this.noteActivity();
  }

  private noteActivity(): void {
    this.activity++;
    this.onActivity?.();
  }

  /** Time stands still while a bench reads a file or the like, so that runs stay repeatable. */
  private async awaitOutside(process: Process): Promise<void> {
    const seconds = Math.min(OUTSIDE_SECONDS, this.limits.timeoutSeconds);
    const timer = setTimeout(() => {
      this.fail(
        placed(this.engine.failure(stalls.awaitsOutside(this.engine, seconds)), process.src),
      );
    }, 1000 * seconds);
    await new Promise<void>((resolve) => (this.onActivity = resolve));
    this.onActivity = undefined;
    clearTimeout(timer);
  }

  private benchTurn(): Turn | undefined {
    return [...this.ready, ...this.waiting].find(({ process }) => !process.background);
  }

  /** An error at the line where a bench waits. */
  private async stall(
    problem: Omit<Diagnostic, "severity">,
    turn = this.benchTurn(),
  ): Promise<unknown> {
    return placed(this.engine.failure(problem), turn && (await locate(turn)));
  }
}

function isAlwaysPolled({ wait }: Turn): boolean {
  return wait?.always ?? false;
}

let latestResolve: Turn["resolve"] = () => {};

/** One executor for every wait's promise, since a closure for each would slow a bench down. */
function keepResolve(resolve: Turn["resolve"]): void {
  latestResolve = resolve;
}

/** `splice` would make an array at every cycle. */
function removeAt<T>(items: T[], index: number): T | undefined {
  const item = items[index];
  for (let from = index + 1; from < items.length; from++) items[from - 1] = items[from] as T;
  items.pop();
  return item;
}
