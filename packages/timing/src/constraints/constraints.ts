import type { LibraryCell, Transition } from "@lateen/gates";
import type { Bound, Pin } from "../static/circuit";

/** An ideal clock. Pairs are by `Transition`, except `latency` and `uncertainty`, by `Bound`. */
export interface Clock {
  readonly name: string;
  readonly period: number;
  /** When it first rises and falls. */
  readonly edges: readonly [number, number];
  /** None for a virtual clock. */
  readonly sources: readonly Pin[];
  readonly slew: [number, number];
  readonly sourceLatency: [number, number];
  readonly networkLatency: [number, number];
  /** Early for hold, late for setup. */
  readonly uncertainty: [number, number];
}

export function makeClock(
  name: string,
  period: number,
  sources: readonly Pin[],
  edges: readonly [number, number] = [0, period / 2],
): Clock {
  const none = (): [number, number] => [0, 0];
  const latencies = { sourceLatency: none(), networkLatency: none() };
  return { name, period, edges, sources, slew: none(), uncertainty: none(), ...latencies };
}

/** Stands in at a port that has no delay, where only `set_max_delay` and `set_min_delay` time paths. */
export const NO_CLOCK: Clock = makeClock("no clock", 1, []);

export function latencyOf(clock: Clock, bound: Bound): number {
  return clock.sourceLatency[bound] + clock.networkLatency[bound];
}

/** A value for each bound and transition, at `2 * bound + transition`, where one was set. */
export type Corners = (number | undefined)[];

export function corner(
  values: Corners | undefined,
  bound: Bound,
  transition: Transition,
): number | undefined {
  return values?.[2 * bound + transition];
}

export interface PortDelay {
  readonly clock: Clock;
  readonly edge: Transition;
  readonly delays: Corners;
}

/** Where an exception's paths start or end. */
export interface PathEnds {
  readonly pins: ReadonlySet<Pin>;
  readonly clocks: ReadonlySet<Clock>;
}

export interface PathException {
  /** `false` paths are not checked; a `delay` or `cycles` replaces the usual allowance. */
  readonly kind: "false" | "delay" | "cycles";
  readonly value: number;
  /** Late for setup and recovery, early for hold and removal. */
  readonly bound: Bound;
  /** Whose cycles are counted. */
  readonly counts: "launch" | "capture";
  readonly from: PathEnds | undefined;
  /** A path must pass one pin of each set, in order. */
  readonly through: readonly ReadonlySet<Pin>[];
  readonly to: PathEnds | undefined;
}

export interface ClockPairUncertainty {
  readonly from: Clock;
  readonly to: Clock;
  readonly bound: Bound;
  readonly value: number;
}

/** What SDC can say, in nanoseconds and picofarads, about the pins of one circuit. */
export class Constraints {
  clocks: Clock[] = [];
  /** The clocks were found from a period alone, so only registers start paths. */
  clocksAreImplied = false;
  /** Input delays on pins that drive, output delays on the others. */
  readonly portDelays = new Map<Pin, PortDelay[]>();
  readonly inputSlews = new Map<Pin, Corners>();
  readonly drivingCells = new Map<
    Pin,
    { cell: LibraryCell; pin: string | undefined; slews: [number, number] }
  >();
  readonly loads = new Map<Pin, Corners>();
  /** By wire. */
  readonly constants = new Map<number, boolean>();
  readonly exceptions: PathException[] = [];
  readonly uncertainties: ClockPairUncertainty[] = [];
  /** Factors on every delay, by `Bound`. */
  readonly derates: [number, number] = [1, 1];
  wireLoad: string | undefined;
}
