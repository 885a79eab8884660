// Verdicts against independent judges. `npm run conformance:formal` does the same at length.
import { expect, test } from "vitest";
import { falseClaims, smtbmcFailure } from "../../../testing/formal/compare";
import { exploreMachine, randomMachine } from "../../../testing/formal/machines";
import { requireTool, scratchFolder } from "../../../testing/tools";
import { prove } from "../src";

test("verdicts agree with a visit to every state", async () => {
  const states = new Set<string>();
  const methods = [{ depth: 3 }, { depth: 3, engine: "pdr" }, { depth: 6, mode: "bmc" }] as const;
  for (let seed = 0; seed < 6; seed++) {
    const netlist = randomMachine(seed, { twoClocks: seed >= 4 });
    const result = await prove(netlist, { ...methods[seed % 3], withCovers: true });
    expect(falseClaims(result, exploreMachine(netlist)), `seed ${seed}`).toEqual([]);
    for (const { state } of result.properties) states.add(state);
  }
  expect([...states]).toEqual(
    expect.arrayContaining(["proved", "bounded", "failed", "unknown", "covered", "uncovered"]),
  );
});

test("the first failure is where yosys-smtbmc and z3 find it", async (context) => {
  requireTool(context, "z3");
  const yosys = requireTool(context, "yosys");
  const firsts = [];
  for (let seed = 10; seed < 13; seed++) {
    const netlist = randomMachine(seed);
    const { properties } = await prove(netlist, { mode: "bmc", depth: 6 });
    const [ours] = properties
      .flatMap(({ state, steps }) => (state === "failed" ? steps : []))
      .sort();
    expect(ours, `seed ${seed}`).toBe(smtbmcFailure(netlist, 6, yosys, scratchFolder()));
    firsts.push(ours);
  }
  expect(new Set(firsts).size).toBeGreaterThan(1);
});
