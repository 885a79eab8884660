import type { LibraryCell, Transition } from "@lateen/gates";
import type { SourceLocation } from "@lateen/netlist";
import type { Bound, Pin } from "../static/circuit";
import type { DesignObject } from "./objects";

/** A value for each bound and transition, at `2 * bound + transition`, where one was set. */
export type Corners<T = number> = readonly (T | undefined)[];

export function corner<T>(
  values: Corners<T> | undefined,
  bound: Bound,
  transition: Transition,
): T | undefined {
  return values?.[2 * bound + transition];
}

/** How a generated clock follows from its master. */
export interface Derivation {
  readonly master: Clock;
  /** By the generated clock's `Transition`: the master's edges that can cause it. */
  readonly causes: readonly [readonly Transition[], readonly Transition[]];
  /** It passes only logic, and no register. */
  readonly isCombinational: boolean;
}

export interface Clock {
  readonly name: string;
  period: number;
  /** When it first rises and falls. */
  edges: readonly [number, number];
  /** None for a virtual clock. */
  sources: readonly Pin[];
  derivation: Derivation | undefined;
  /** It is timed through its tree. Otherwise it is ideal, and has `slew` and `networkLatency`. */
  isPropagated: boolean;
  slew: Corners;
  sourceLatency: Corners;
  networkLatency: Corners;
  /** Early for hold, late for setup. */
  readonly uncertainty: [number, number];
}

export function makeClock(name: string, period: number, sources: readonly Pin[]): Clock {
  return {
    name,
    period,
    edges: [0, period / 2],
    sources,
    derivation: undefined,
    isPropagated: false,
    slew: [],
    sourceLatency: [],
    networkLatency: [],
    uncertainty: [0, 0],
  };
}

/** Stands in where there is no clock, so that only `set_max_delay` and `set_min_delay` time paths. */
export const NO_CLOCK: Clock = makeClock("no clock", 1, []);

export interface PortDelay {
  readonly clock: Clock;
  readonly edge: Transition;
  readonly delays: Corners;
  /** The delays already hold this latency of the clock. */
  readonly includes: { readonly source: boolean; readonly network: boolean };
}

/** What drives an input from outside: a cell, or else a resistance. */
export interface Drive {
  readonly cell?: LibraryCell;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  /** At the cell's input, by `Transition`. */
  readonly slews?: readonly [number, number];
  readonly resistance?: number;
}

/** A path must meet one of these objects, moving this way if one is given. */
export interface PathPoint {
  readonly objects: ReadonlySet<DesignObject>;
  readonly transition: Transition | undefined;
}

/** The command that made one exception or several. */
export interface ExceptionSource {
  readonly command: string;
  place(): SourceLocation;
  /** It has met a path, or there is another reason not to report that it has not. */
  isAccountedFor: boolean;
}

export interface PathException {
  /** `false` paths are not checked; a `delay` or `cycles` replaces the usual allowance. */
  readonly kind: "false" | "delay" | "cycles";
  readonly value: number;
  /** Late for setup and recovery, early for hold and removal. */
  readonly bounds: readonly Bound[];
  /** Whose cycles are counted. */
  readonly counts: "launch" | "capture";
  readonly from: PathPoint | undefined;
  readonly through: readonly PathPoint[];
  readonly to: PathPoint | undefined;
  /** How the endpoint must move, if that matters. */
  readonly endTransition: Transition | undefined;
  readonly source: ExceptionSource;
}

export interface ClockPairUncertainty {
  readonly from: Clock;
  readonly fromEdge: Transition | undefined;
  readonly to: Clock;
  readonly toEdge: Transition | undefined;
  readonly bound: Bound;
  readonly value: number;
}

/** Factors by `Bound`. */
export type Derates = Readonly<Record<"cell" | "wire" | "check", [number, number]>>;

const underated = (): Derates => ({ cell: [1, 1], wire: [1, 1], check: [1, 1] });

/** Values set on pins, on clocks, or with no key on the whole design. The narrowest counts. */
export class Scoped<T> extends Map<Pin | Clock | undefined, T> {
  narrowest(...keys: readonly (Pin | Clock)[]): T | undefined {
    return this.get(keys.find((key) => this.has(key)));
  }
}

/** What SDC can say, in nanoseconds and picofarads, about the pins of one circuit. */
export class Constraints {
  clocks: Clock[] = [];
  /** The clocks were found from a period alone, so only registers start paths. */
  clocksAreImplied = false;
  /** Of each, no two groups exchange paths. A group alone stands against all other clocks. */
  readonly clockGroups: (readonly ReadonlySet<Clock>[])[] = [];
  /** Input delays on pins that drive, output delays on the others. */
  readonly portDelays = new Map<Pin, PortDelay[]>();
  readonly inputSlews = new Map<Pin, Corners>();
  readonly drives = new Map<Pin, Corners<Drive>>();
  /** Outside a port: of pins, and of wire. */
  readonly loads = new Map<Pin, Corners>();
  readonly wireLoads = new Map<Pin, Corners>();
  /** By wire: a capacitance that replaces the wire's own. */
  readonly netLoads = new Map<number, Corners>();
  readonly constants = new Map<Pin, boolean>();
  readonly disabledPins = new Set<Pin>();
  /** By gate. With neither pin named, all its delays but none of its checks. */
  readonly disabledArcs = new Map<number, { from: string | undefined; to: string | undefined }[]>();
  exceptions: PathException[] = [];
  readonly uncertainties: ClockPairUncertainty[] = [];
  readonly derates = { clock: underated(), data: underated() } as const;
  /** By `Bound`. */
  readonly gatingMargins = [new Scoped<number>(), new Scoped<number>()] as const;
  readonly leastPulses = { high: new Scoped<number>(), low: new Scoped<number>() } as const;
  readonly mostBorrowed = new Scoped<number>();
  readonly limits = {
    slew: new Scoped<number>(),
    load: new Scoped<number>(),
    fanout: new Scoped<number>(),
  } as const;
  wireLoad: string | undefined;

  /** Whether paths between two clocks are left untimed. A clock is never parted from itself. */
  areParted(a: Clock, b: Clock): boolean {
    if (a === b || a === NO_CLOCK || b === NO_CLOCK) return false;
    return this.clockGroups.some((groups) =>
      groups.some((one) =>
        groups.length === 1
          ? one.has(a) !== one.has(b)
          : one.has(a) && groups.some((other) => other !== one && other.has(b)),
      ),
    );
  }
}
