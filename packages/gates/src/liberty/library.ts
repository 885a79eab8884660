import type { Logic } from "./logic";
import type { Table } from "./table";

/** Which way a signal moves. It indexes every pair of values that differ by direction. */
export type Transition = 0 | 1;
export const RISE = 0;
export const FALL = 1;
export const TRANSITIONS: readonly Transition[] = [RISE, FALL];

export function opposite(transition: Transition): Transition {
  return transition === RISE ? FALL : RISE;
}

/** A cell library as plain data, in nanoseconds, picofarads and kilohms whatever its file used. */
export interface Library {
  readonly name: string;
  /** Its figures are invented and describe no real process. */
  readonly illustrative: boolean;
  /** The file's own units, which are also those of constraints. */
  readonly timeUnit: number;
  readonly capacitanceUnit: number;
  readonly resistanceUnit: number;
  readonly thresholds: readonly [Thresholds, Thresholds];
  readonly cells: ReadonlyMap<string, LibraryCell>;
  readonly wireLoads: ReadonlyMap<string, WireLoad>;
  readonly defaultWireLoad: string | undefined;
  readonly wireTree: "balanced" | "best" | "worst";
  /** Of several files made one: the cells that a later file defines again, in vain. */
  readonly repeatedCells?: ReadonlySet<string> | undefined;
}

/** The shares of a full swing at which delay and slew are measured. */
export interface Thresholds {
  readonly delay: number;
  readonly slewStart: number;
  readonly slewEnd: number;
  /** A table's slew times this is the time from `slewStart` to `slewEnd`. */
  readonly slewDerate: number;
}

/** Guesses a wire's length from its fan-out. Capacitance and resistance are per unit of length. */
export interface WireLoad {
  readonly capacitance: number;
  readonly resistance: number;
  /** Length per fan-out beyond `lengths`. */
  readonly slope: number;
  readonly lengths: readonly (readonly [fanout: number, length: number])[];
}

export interface LibraryCell {
  readonly name: string;
  readonly area: number;
  /** Synthesis may choose it: it is not `dont_use`, a pad or a power-management cell. */
  readonly usable: boolean;
  /** The bits of a bus are pins of their own, such as `A[3]`. */
  readonly pins: ReadonlyMap<string, LibraryPin>;
  /** Each bus's pins, the least significant first. */
  readonly buses: ReadonlyMap<string, readonly string[]>;
  readonly storage: Storage | undefined;
  readonly isScan: boolean;
  readonly arcs: readonly Arc[];
  readonly checks: readonly Check[];
  readonly pulses: readonly PulseCheck[];
}

export interface LibraryPin {
  readonly name: string;
  readonly direction: "input" | "output" | "inout";
  readonly capacitance: readonly [number, number];
  /** The least when it rises and falls, then the most. It depends on the cell's other pins. */
  readonly capacitanceRange: readonly [number, number, number, number];
  /** The limits within which the cell was characterised. */
  readonly maxSlew: number | undefined;
  readonly maxLoad: number | undefined;
  readonly logic: Logic | undefined;
  /** When the output floats. */
  readonly floats: Logic | undefined;
}

export interface Storage {
  readonly kind: "flipFlop" | "latch";
  /** What pin functions call the stored bit and its inverse. */
  readonly state: string;
  readonly inverse: string;
  /** A flip-flop takes `data` as this rises, and a latch while it is high. */
  readonly clock: Logic | undefined;
  readonly data: Logic | undefined;
  readonly clear: Logic | undefined;
  readonly preset: Logic | undefined;
  /** The stored bit while `clear` and `preset` are both active. */
  readonly presetWins: boolean;
}

/** One transition of an input that causes one transition of an output. */
export interface Arc {
  /** `enable` turns a three-state output on or off, `launch` is from a clock pin, and `latch` passes an open latch. */
  readonly role: "logic" | "enable" | "launch" | "latch";
  readonly from: string;
  readonly to: string;
  readonly fromTransition: Transition;
  readonly toTransition: Transition;
  readonly delay: Table;
  readonly slew: Table | undefined;
  readonly when: Logic | undefined;
}

/** The gating checks keep the enable of a gated clock still during each pulse. */
export type CheckKind = "setup" | "hold" | "recovery" | "removal" | "gating-setup" | "gating-hold";

/** The least time for which a clock must stay high or low at a pin, or its least period. */
export interface PulseCheck {
  readonly pin: string;
  readonly kind: "high" | "low" | "period";
  /** Rows are the slew of the edge that starts it, and columns that of the edge that ends it. */
  readonly least: Table;
  readonly when: Logic | undefined;
}

export interface Check {
  readonly kind: CheckKind;
  readonly clock: string;
  readonly data: string;
  readonly clockTransition: Transition;
  readonly dataTransition: Transition;
  readonly margin: Table;
  readonly when: Logic | undefined;
}
