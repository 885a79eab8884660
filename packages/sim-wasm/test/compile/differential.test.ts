import { expect, test } from "vitest";
import { randomDesign } from "../../../../testing/generator/netlist";
import { OPTIMISATIONS } from "../../src/compile/optimisations";
import { firstDifference } from "./harness";

const design = (seed: number) => randomDesign(seed, { races: seed % 2 === 0, cycles: 6 });

test("every net of random designs agrees with the reference", () => {
  for (let seed = 0; seed < 120; seed++) expect(firstDifference(design(seed))).toBeUndefined();
});

test.each(OPTIMISATIONS)("they agree without %s too", (name) => {
  const first = 1000 + 10 * OPTIMISATIONS.indexOf(name);
  for (let seed = first; seed < first + 6; seed++) {
    expect(firstDifference(design(seed), [name])).toBeUndefined();
  }
});
