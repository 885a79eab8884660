import { designError } from "@lateen/netlist";
import type { Chip } from "../static/graph";
import type { Timer } from "../static/timer";
import { sensitivitiesOf } from "./sensitivities";

/** Standard deviations of a cell's delay and of a real wire's capacitance, as shares: 0.05 is 5%. */
export interface Variation {
  /** One draw for all the cells of a chip, and another for all its wires. */
  readonly global: number;
  /** One draw for each cell and wire. */
  readonly local: number;
}

export const USUAL_VARIATION: Variation = { global: 0.05, local: 0.03 };
export const MOST_VARIATION = 0.3;
export const MOST_SEED = 2 ** 32 - 1;
/** However unlucky the draw, a cell keeps this much of its delay. */
const LEAST_FACTOR = 0.05;
const GOLDEN_STEP = 0x9e3779b9;

/** MurmurHash3's finaliser, which maps 32 bits to 32 bits one to one. */
function scramble(word: number): number {
  const a = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return (b ^ (b >>> 16)) >>> 0;
}

/** The seed of one sample of a run. No two samples of a run share one. */
export function sampleSeed(runSeed: number, sample: number): number {
  return scramble(scramble(runSeed) + Math.imul(sample + 1, GOLDEN_STEP));
}

/** Gives `chip` the variation that follows from `seed` alone, and times it. */
export function varyChip(
  timer: Timer,
  variation: Variation,
  seed: number,
  chip = timer.newChip(),
): Chip {
  if (
    ![variation.global, variation.local].every((share) => share >= 0 && share <= MOST_VARIATION)
  ) {
    throw designError({
      code: "variation",
      message: `variation must be from 0 to ${100 * MOST_VARIATION}%`,
    });
  }
  // Keyed by the seed, so that the streams of two seeds are not shifts of one another.
  let counter = 0;
  const uniform = (): number =>
    (scramble(scramble((counter = (counter + GOLDEN_STEP) | 0)) ^ seed) + 0.5) / 2 ** 32;
  const normal = (): number =>
    Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const common = 1 + variation.global * normal();
  const { factors } = chip;
  for (let gate = 0; gate < factors.length; gate++) {
    factors[gate] = Math.max(LEAST_FACTOR, common + variation.local * normal());
  }
  const wires = timer.wiring?.wires ?? [];
  const metal = wires.length > 0 ? 1 + variation.global * normal() : 1;
  for (let wire = 0; wire < wires.length; wire++) {
    if (wires[wire])
      chip.wireFactors[wire] = Math.max(LEAST_FACTOR, metal + variation.local * normal());
  }
  sensitivitiesOf(timer).apply(chip);
  timer.time(chip);
  return chip;
}
