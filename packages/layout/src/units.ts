/** Every length in a layout is a whole number of database units. This converts to and from them. */

export type Snap = "down" | "nearest" | "up";

export interface Units {
  /** Database units in a micrometre. */
  readonly perMicron: number;
  /** Every vertex lies on a multiple of this many database units. */
  readonly grid: number;
  /** Half the smallest feature, in database units. */
  readonly lambda: number;
}

export type LengthUnit = "micron" | "lambda" | "grid";

const ROUNDINGS = { down: Math.floor, nearest: Math.round, up: Math.ceil };
/** 0.07 × 1000 is a little over 70 in binary, and must not snap up to 75. */
const NOISE = 1e-7;

/** `value` as `origin` plus a whole number of `step`s. */
export function snap(value: number, step: number, how: Snap = "nearest", origin = 0): number {
  const steps = (value - origin) / step;
  const nearest = Math.round(steps);
  return origin + step * (Math.abs(steps - nearest) < NOISE ? nearest : ROUNDINGS[how](steps));
}

function sizeOf(units: Units, unit: LengthUnit): number {
  return unit === "micron" ? units.perMicron : units[unit];
}

/** A length in database units, on the manufacturing grid. */
export function toDatabase(units: Units, length: number, unit: LengthUnit, how?: Snap): number {
  return snap(length * sizeOf(units, unit), units.grid, how);
}

export function fromDatabase(units: Units, length: number, unit: LengthUnit): number {
  return length / sizeOf(units, unit);
}

export function fromMicrons(units: Units, microns: number, how?: Snap): number {
  return toDatabase(units, microns, "micron", how);
}

export function toMicrons(units: Units, length: number): number {
  return fromDatabase(units, length, "micron");
}
