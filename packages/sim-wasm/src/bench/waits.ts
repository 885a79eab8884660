// What a bench can wait for. A wait names the time and the changes that could end it, so that the
// kernel runs on undisturbed until one of those comes.
import { EQUAL, GREATER, LESS } from "../../assembly/layout";
import type { Machine, Term } from "../kernel/machine";
import type { Place } from "../kernel/place";
import type { Engine } from "../live/engine";

const NO_TERMS: readonly Term[] = [];

/** When a wait that may never end gives up, and how to say so. */
export interface Patience {
  limit: bigint | undefined;
  /** The bench asked for this limit itself. */
  readonly explicit: boolean;
  /** Such as `done to be true`. */
  readonly awaited: string;
  /** Such as `100 cycles`. */
  readonly length: string;
}

export abstract class Wait {
  /** Poll it again at this time at the latest, */
  deadline: bigint | undefined = undefined;
  /** when one of these holds, */
  terms: readonly Term[] = NO_TERMS;
  /** and, if so, at every clock edge and after every turn of a bench. */
  always = false;
  patience: Patience | undefined = undefined;
  result: unknown = undefined;
  /** Done on the bench's behalf just before it resumes. */
  finish: (() => void) | undefined = undefined;

  /** Says whether it is over. It is called at the start, and after anything may have changed. */
  abstract poll(now: bigint): boolean;
}

export class TimeWait extends Wait {
  constructor(time: bigint) {
    super();
    this.deadline = time;
  }

  poll(now: bigint): boolean {
    return now >= (this.deadline ?? 0n);
  }
}

/** Ends once nothing else is left to run in this instant. */
export class SettleWait extends Wait {
  poll(): boolean {
    return false;
  }
}

/** Something that holds or does not. */
export interface Test {
  /** Adds to `terms` the changes that could give another answer. */
  holds(terms: Term[]): boolean;
  /** It is the bench's own code, so anything could change it. */
  readonly opaque: boolean;
}

/** Terms that hold once any of the places is no longer as it is now. */
export function changesOf(machine: Machine, places: readonly Place[]): Term[] {
  return places.map((place) => ({ place, accept: LESS | GREATER, bits: machine.read(place) }));
}

export function becomes(place: Place, bits: bigint): Term {
  return { place, accept: EQUAL, bits };
}

export class ConditionWait extends Wait {
  private readonly test: Test;

  constructor(test: Test) {
    super();
    this.test = test;
    this.always = test.opaque;
  }

  poll(): boolean {
    const terms: Term[] = [];
    this.terms = terms;
    return this.test.holds(terms);
  }
}

/** Gives the values of some signals, and adds the places that it read to `used`. */
export type Sampler = (used?: Place[]) => unknown;

export interface EdgeCount {
  readonly rising: boolean;
  readonly count: number;
  readonly when: Test | undefined;
  readonly sample: Sampler | undefined;
}

/** Edges of a running clock. Their times are known, so it can look one femtosecond before each. */
export class ClockWait extends Wait {
  private readonly engine: Engine;
  private readonly clock: number;
  private readonly edges: EdgeCount;
  private remaining: number;
  /** The coming edge, once it is known to count. */
  private counted: bigint | undefined;

  constructor(engine: Engine, clock: number, edges: EdgeCount) {
    super();
    this.engine = engine;
    this.clock = clock;
    this.edges = edges;
    this.remaining = edges.count;
  }

  poll(now: bigint): boolean {
    const { rising, when, sample } = this.edges;
    if (this.counted !== undefined && now >= this.counted && --this.remaining === 0) return true;
    this.counted = undefined;
    const edge = this.engine.edgeTime(this.clock, rising, 1);
    const eve = edge - 1n;
    const terms: Term[] = [];
    if (when && (now === eve || !when.opaque) && !when.holds(terms)) {
      this.terms = terms;
      this.deadline = when.opaque ? edge : undefined;
      return false;
    }
    this.terms = NO_TERMS;
    this.deadline = now === eve ? edge : eve;
    if (now === eve) {
      this.counted = edge;
      this.result = sample?.();
    }
    return false;
  }
}

/** Edges of any other signal. They come unannounced, so it keeps what it saw before each change. */
export class SignalEdgeWait extends Wait {
  private readonly machine: Machine;
  private readonly level: (used: Place[]) => boolean;
  private readonly edges: EdgeCount;
  private remaining: number;
  private before: { level: boolean; counts: boolean; values: unknown } | undefined;

  constructor(machine: Machine, level: (used: Place[]) => boolean, edges: EdgeCount) {
    super();
    this.machine = machine;
    this.level = level;
    this.edges = edges;
    this.remaining = edges.count;
    this.always = edges.when?.opaque ?? false;
  }

  poll(): boolean {
    const { rising, when, sample } = this.edges;
    const { before } = this;
    const used: Place[] = [];
    const level = this.level(used);
    if (before?.counts && level !== before.level && level === rising && --this.remaining === 0) {
      this.result = before.values;
      return true;
    }
    const terms: Term[] = [];
    this.before = { level, counts: when?.holds(terms) ?? true, values: sample?.(used) };
    this.terms = [...terms, ...changesOf(this.machine, used)];
    return false;
  }
}

/** Any change of some signals. It gives their new values. */
export class ChangeWait extends Wait {
  private readonly machine: Machine;
  private readonly bits: (used: Place[]) => bigint[];
  private readonly sample: Sampler;
  private readonly initial: bigint[];

  constructor(machine: Machine, bits: (used: Place[]) => bigint[], sample: Sampler) {
    super();
    this.machine = machine;
    this.bits = bits;
    this.sample = sample;
    this.initial = bits([]);
    // Another bench may change more before this one's turn comes.
    this.finish = () => (this.result = this.sample());
  }

  poll(): boolean {
    const used: Place[] = [];
    if (this.bits(used).some((bits, index) => bits !== this.initial[index])) return true;
    this.terms = changesOf(this.machine, used);
    return false;
  }
}
