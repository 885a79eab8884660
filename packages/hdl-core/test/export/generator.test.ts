import { validateNetlist } from "@lateen/netlist";
import { expect, test } from "vitest";
import { randomDesign } from "../../../../testing/generator/netlist";
import { Reference } from "../../../../testing/reference";

test.for([false, true])("random designs are sound, varied and settle (races: %s)", (races) => {
  const kinds = new Set<string>();
  for (let seed = 0; seed < 100; seed++) {
    const { netlist, steps } = randomDesign(seed, { races });
    expect(validateNetlist(netlist)).toEqual([]);
    for (const cell of netlist.cells) kinds.add(cell.kind);
    const reference = new Reference(netlist);
    for (const step of steps) reference.apply(step);
  }
  // Every kind but checks, prints, free values and black boxes, which have tests of their own.
  expect(kinds.size).toBe(34);
});

test("a seed always gives the same design", () => {
  expect(randomDesign(7)).toEqual(randomDesign(7));
  expect(randomDesign(7).netlist).not.toEqual(randomDesign(8).netlist);
});
