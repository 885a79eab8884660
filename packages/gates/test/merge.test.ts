import fc from "fast-check";
import { expect, test } from "vitest";
import { lookUp, mergeLibraries, readLiberty } from "../src";
import { plainNumbers } from "../src/liberty/numbers";

const library = (name: string, settings: string, slews: string) =>
  readLiberty(
    `library (${name}) { ${settings}
    lu_table_template (by_slew) { variable_1 : input_net_transition; index_1 ("0, 1"); }
    cell (${name}_buffer) { pin (A) { direction : input; } pin (Y) { direction : output; function : "A";
      timing () { related_pin : "A"; cell_rise (by_slew) { values ("1, 2"); } rise_transition (by_slew) { values ("${slews}"); } } } } }`,
    `${name}.lib`,
  );

test("a second library's slews are measured as the first measures them", () => {
  const wide = library(
    "wide",
    "slew_lower_threshold_pct_rise : 10; slew_upper_threshold_pct_rise : 90;",
    "0.8, 0.8",
  );
  const merged = mergeLibraries([library("narrow", "", "1, 1"), wide]);
  expect([...merged.cells.keys()]).toEqual(["narrow_buffer", "wide_buffer"]);
  // An edge that takes 1 from 10 to 90% takes 0.75 from 20 to 80%.
  const [arc] = merged.cells.get("wide_buffer")!.arcs;
  expect([lookUp(arc!.delay, 0.75, 0), lookUp(arc!.slew!, 0, 0)]).toEqual([
    expect.closeTo(2),
    expect.closeTo(0.6),
  ]);
});

test("libraries that measure delays at different levels are refused", () => {
  const low = library("low", "output_threshold_pct_rise : 40;", "1, 1");
  expect(() => mergeLibraries([library("usual", "", "1, 1"), low])).toThrow(
    "cannot be used together",
  );
});

test("the quick reader of numbers agrees with the language's, or declines", () => {
  const text = fc.string({ unit: fc.constantFrom(..."0123456789012345.-, e"), maxLength: 24 });
  const property = fc.property(text, (written) => {
    const numbers = plainNumbers([written]);
    if (numbers) expect(numbers).toEqual(written.match(/[^, ]+/g)!.map(Number));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
  expect(plainNumbers(["0.0230506000, -1", ".5"])).toEqual([0.0230506, -1, 0.5]);
});
