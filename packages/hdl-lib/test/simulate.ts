import { elaborate, type Design } from "@lateen/hdl-core";
import { validateNetlist } from "@lateen/netlist";
import { Simulator, type BenchFunction, type SimulatorOptions } from "@lateen/sim-wasm";
import { expect } from "vitest";

export const PERIOD = 10_000_000n;

/** Runs a bench on a design, which must elaborate with no warning. */
export async function simulate<P>(
  design: Design<P>,
  bench: BenchFunction<P>,
  options?: SimulatorOptions,
) {
  const elaboration = elaborate(design);
  expect(elaboration.warnings).toEqual([]);
  expect(validateNetlist(elaboration.netlist)).toEqual([]);
  await new Simulator(elaboration, { maxCycles: 200_000, ...options }).run(bench);
}

export const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);
