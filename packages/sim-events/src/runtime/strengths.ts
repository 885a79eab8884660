// A level is one bit's value with its strength. It is a range on the scale from a supplied 0 (-7)
// through high impedance (0) to a supplied 1 (7), so that it can be as vague as an x is.
import type { DriveStrength, GateKind, Strength } from "@lateen/verilog";

export type Level = number;

/** One bit as `aval + 2 * bval`. */
export const State = { zero: 0, one: 1, z: 2, x: 3 } as const;

export const STRENGTHS: Readonly<Record<Strength, number>> = {
  supply: 7,
  strong: 6,
  pull: 5,
  weak: 3,
  highz: 0,
};
export const STRONG: DriveStrength = { zero: "strong", one: "strong" };

export const level = (low: number, high = low): Level => (low + 7) | ((high + 7) << 4);
const lowOf = (value: Level): number => (value & 15) - 7;
const highOf = (value: Level): number => (value >> 4) - 7;

export const FLOATING: Level = level(0);
export const UNKNOWN_LEVEL: Level = level(-6, 6);

export function stateOf(value: Level): number {
  if (value === FLOATING) return State.z;
  return lowOf(value) > 0 ? State.one : highOf(value) < 0 ? State.zero : State.x;
}

/** The level for each state, from a driver of this strength. */
export function levelsOf({ zero, one }: DriveStrength): Level[] {
  const [low, high] = [-STRENGTHS[zero], STRENGTHS[one]];
  return [level(low), level(high), FLOATING, level(low, high)];
}

export const STRONG_LEVELS: readonly Level[] = levelsOf(STRONG);

/** Which value wins between a 0 and a 1 of one strength: -1 on a `wand`, 1 on a `wor`, else none. */
export type Bias = -1 | 0 | 1;

export function combine(a: Level, b: Level, bias: Bias): Level {
  if (a === FLOATING || a === b) return b;
  if (b === FLOATING) return a;
  let [low, high] = [7, -7];
  for (let ends = 0; ends < 4; ends++) {
    const p = ends & 1 ? highOf(a) : lowOf(a);
    const q = ends & 2 ? highOf(b) : lowOf(b);
    const tied = p === -q;
    const winner = Math.abs(p) > Math.abs(q) ? p : q;
    low = Math.min(low, tied ? (bias || -1) * Math.abs(p) : winner);
    high = Math.max(high, tied ? (bias || 1) * Math.abs(p) : winner);
  }
  return level(low, high);
}

const THROUGH_SWITCH = [0, 1, 2, 3, 4, 5, 6, 6];
const THROUGH_RESISTOR = [0, 1, 1, 2, 2, 3, 5, 5];

function weakened(value: Level, strengths: readonly number[]): Level {
  const weaken = (end: number): number => Math.sign(end) * (strengths[Math.abs(end)] as number);
  return level(weaken(lowOf(value)), weaken(highOf(value)));
}

/** What a `trireg` keeps of a level: a medium charge. */
export const charge = (value: Level): Level => weakened(value, [0, 2, 2, 2, 2, 2, 2, 2]);

/** `value` if the control is `on`, nothing if it is off, and either if it is unknown. */
function enabled(value: Level, control: number, on: number): Level {
  if (control === on) return value;
  if (control <= State.one) return FLOATING;
  return level(Math.min(lowOf(value), 0), Math.max(highOf(value), 0));
}

/** The output of a three-state gate or a switch. `other` is the p control of a `cmos`. */
export type SwitchFunction = (data: Level, control: number, other: number) => Level;

export function switchFunction(kind: GateKind, strength = STRONG): SwitchFunction {
  const on = /if0|pmos/.test(kind) ? State.zero : State.one;
  if (/^(buf|not)/.test(kind)) {
    const [zero, one, , unknown] = levelsOf(strength);
    const driven = kind.startsWith("not") ? [one, zero] : [zero, one];
    return (data, control) => enabled((driven[stateOf(data)] ?? unknown) as Level, control, on);
  }
  const strengths = kind.startsWith("r") ? THROUGH_RESISTOR : THROUGH_SWITCH;
  if (!kind.endsWith("cmos"))
    return (data, control) => enabled(weakened(data, strengths), control, on);
  return (data, control, other) => {
    const passed = weakened(data, strengths);
    return combine(enabled(passed, control, State.one), enabled(passed, other, State.zero), 0);
  };
}

const NAMES = ["Hi", "Sm", "Me", "We", "La", "Pu", "St", "Su"];

/** As `%v` shows it. */
export function formatLevel(value: Level): string {
  const [low, high] = [lowOf(value), highOf(value)];
  if (value === FLOATING) return "HiZ";
  if (low === 0) return `${NAMES[high]}H`;
  if (high === 0) return `${NAMES[-low]}L`;
  const letter = low > 0 ? "1" : high < 0 ? "0" : "X";
  const [first, second] = low > 0 ? [high, low] : [-low, Math.abs(high)];
  return first === second ? `${NAMES[first]}${letter}` : `${first}${second}${letter}`;
}
