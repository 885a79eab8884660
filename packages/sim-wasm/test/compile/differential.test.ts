import { expect, test } from "vitest";
import { randomDesign } from "../../../../testing/generator/netlist";
import { compileDesign } from "../../src/compile/compile";
import { OPTIMISATIONS, type Optimisation } from "../../src/compile/optimisations";
import { firstDifference, type Trial } from "./harness";
import { controller, falseCycles, gateLevel, resting } from "./shapes";

const anything = (seed: number) => randomDesign(seed, { races: seed % 2 === 0, cycles: 6 });

test.each([
  ["any", anything, 80],
  ["control", controller, 50],
  ["gate-level", gateLevel, 30],
  ["resting", resting, 12],
  ["cyclic", falseCycles, 40],
] as const)("every net of random %s designs agrees with the reference", (_, make, count) => {
  for (let seed = 0; seed < count; seed++) expect(firstDifference(make(seed))).toBeUndefined();
});

/** Designs on which each optimisation has something to do. */
const EXERCISES: Record<Optimisation, (seed: number) => Trial> = {
  "split-cycles": falseCycles,
  "narrow-widths": anything,
  "fuse-slices": anything,
  "repack-bits": gateLevel,
  "fold-constants": anything,
  "share-subexpressions": controller,
  "skip-idle": resting,
  "specialise-edges": anything,
  "recover-muxes": gateLevel,
  "prune-arms": controller,
  "recover-cases": controller,
  "lookup-tables": controller,
  "push-inversions": gateLevel,
  "order-writes": anything,
  "lazy-arms": controller,
  "merge-branches": controller,
  "share-loads": anything,
  "split-functions": (seed) => (seed % 4 === 0 ? gateLevel(seed, 120) : anything(seed)),
  "pin-values": gateLevel,
};

test.each(OPTIMISATIONS)("%s changes the code and not the results", (name) => {
  const trials = [100, 101, 102, 103].map((seed) => EXERCISES[name](seed));
  const code = ({ netlist }: Trial, without: Optimisation[]) =>
    Buffer.from(compileDesign(netlist, { base: 0, without }).wasm);
  const affected = trials.filter((trial) => !code(trial, []).equals(code(trial, [name])));
  expect(affected.length).toBeGreaterThan(0);
  for (const trial of affected.slice(0, 2)) {
    expect(firstDifference(trial)).toBeUndefined();
    expect(firstDifference(trial, [name])).toBeUndefined();
  }
});

test("designs agree with no optimisation at all", () => {
  for (const make of [anything, controller, gateLevel, falseCycles]) {
    for (const seed of [1, 2]) expect(firstDifference(make(seed), OPTIMISATIONS)).toBeUndefined();
  }
});

test("inversions that were not folded away are pushed rightly", () => {
  expect(firstDifference(gateLevel(247), ["fold-constants"])).toBeUndefined();
});
