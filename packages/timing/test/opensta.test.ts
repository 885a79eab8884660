import { illustrativeLiberty } from "@lateen/gates";
import { expect, test } from "vitest";
import { RANDOM_GATE_CONSTRAINTS, RIVAL_CONSTRAINTS } from "../../../testing/timing/constraints";
import type { PeerCase } from "../../../testing/timing/opensta";
import { Timers } from "../../../testing/timing/random-cases";
import { randomGates } from "../../../testing/timing/random-gates";
import { smallProcessLiberties } from "../../../testing/timing/small-process";
import { requireTool, scratchFolder } from "../../../testing/tools";

const LIBRARIES = {
  illustrative: () => [illustrativeLiberty()],
  "ASAP7's style": smallProcessLiberties,
};

const CASES: Record<string, (timers: Timers) => PeerCase[]> = {
  "ports and exceptions": ({ library }) =>
    [...Object.values(RANDOM_GATE_CONSTRAINTS), RIVAL_CONSTRAINTS].map((sdc, seed) => {
      return { top: "top", verilog: randomGates(library, seed, 450), sdc };
    }),
  "random constraints": (timers) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((seed) => timers.withConstraints(seed)),
  "extracted wires": (timers) => [0, 1].map((seed) => timers.withWires(seed)),
  latches: (timers) => [0, 1, 2].map((seed) => timers.withLatches(seed)),
};

test.for([
  ["ports and exceptions", "illustrative", 0.001],
  ["random constraints", "illustrative", 0.001],
  ["random constraints", "ASAP7's style", 0.001],
  ["extracted wires", "illustrative", 0.005],
  ["extracted wires", "ASAP7's style", 0.005],
  ["latches", "illustrative", 0.005],
] as const)("every slack is OpenSTA's: %s, %s", ([cases, library, tolerance], context) => {
  const timers = new Timers(requireTool(context, "sta"), scratchFolder(), LIBRARIES[library]());
  for (const subject of CASES[cases]!(timers)) {
    const { checks, faults } = timers.compare(subject, tolerance);
    expect(checks).toBeGreaterThan(20);
    expect(faults).toEqual([]);
  }
});
