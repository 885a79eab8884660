import { designError } from "@lateen/netlist";

/** Refuses a parameter with which a component cannot work. The loader finds the user's line. */
export function requireThat(holds: boolean, message: string): asserts holds {
  if (!holds) throw designError({ code: "bad-parameter", message });
}

export function requireCount(value: number, what: string, least: number = 1): void {
  const holds = Number.isSafeInteger(value) && value >= least;
  requireThat(holds, `${what} must be a whole number of ${least} or more, not ${value}`);
}

export function isPowerOfTwo(value: number): boolean {
  return value >= 1 && Number.isInteger(Math.log2(value));
}
