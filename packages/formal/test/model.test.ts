// The solver's model, run on given inputs, against the reference evaluator.
import { NetlistBuilder, at, topPorts, type Netlist } from "@lateen/netlist";
import { withProofClock } from "@lateen/sim-wasm";
import { expect, test } from "vitest";
import { randomDesign, type GeneratorOptions } from "../../../testing/generator/netlist";
import { Reference } from "../../../testing/reference";
import { chooseClocking } from "../src/model/clocking";
import { coneOf } from "../src/model/cone";
import { buildModel } from "../src/model/model";
import { Problem } from "../src/solve/problem";

/** Adds an input for each output, and an assertion that the two are equal. */
function withExpectations(netlist: Netlist, outputs: readonly number[]) {
  const builder = new NetlistBuilder(netlist);
  const bit = { scope: 0, width: 1, signed: false };
  const enable = builder.constant(bit, 1n);
  const expected = outputs.map((a) => {
    const b = builder.port("input", { ...at(netlist.nets, a), name: `expected${a}` });
    const condition = builder.drive(bit, { kind: "eq", a, b });
    builder.cell({ kind: "check", flavor: "assert", scope: 0, condition, enable, message: [] });
    return b;
  });
  return { checked: withProofClock(builder.finish()), expected };
}

function compare(seed: number, options: GeneratorOptions) {
  const { netlist, steps, outputs } = randomDesign(seed, options);
  const { checked, expected } = withExpectations(netlist, outputs);
  const cone = coneOf(
    checked,
    checked.cells.filter((cell) => cell.kind === "check"),
  );
  const clocking = chooseClocking(cone, true);
  const model = buildModel(cone, clocking, { anyStart: false, rounds: 6 });
  const wrong = model.aig.any([...model.sampled.values()].map(({ hit }) => hit));
  const problem = new Problem(model.aig, [wrong, model.unsettled]);

  const reference = new Reference(netlist);
  const values = new Map(topPorts(netlist).map(({ net }) => [net, reference.get(net)]));
  const frameOf = () => {
    const frame = new Uint8Array(problem.inputCount);
    for (const { word, net } of model.choices) {
      word.forEach((input, bit) => {
        const place = problem.placeOf(input);
        if (place !== undefined) frame[place] = Number((values.get(net) >> BigInt(bit)) & 1n);
      });
    }
    return frame;
  };
  const frames = [[], ...steps].map((changes) => {
    reference.apply(changes.filter(({ net }) => clocking.clocks.includes(net)));
    reference.apply(changes.filter(({ net }) => !clocking.clocks.includes(net)));
    for (const { net, value } of changes) values.set(net, value);
    outputs.forEach((net, index) => values.set(expected[index], reference.get(net)));
    return frameOf();
  });
  // One more step with a wrong expectation shows that a difference would be seen.
  values.set(expected[0], values.get(expected[0]) ^ 1n);
  expect(problem.firstTrue([...frames, frameOf()]), `seed ${seed}`).toEqual([
    frames.length,
    undefined,
  ]);
}

test("every operator computes what the reference does", () => {
  for (let seed = 0; seed < 30; seed++) compare(seed, { combinational: true, size: 6, cycles: 4 });
});

test("registers, latches, memories and derived clocks follow the reference, races included", () => {
  for (let seed = 0; seed < 30; seed++)
    compare(seed, { size: 4, cycles: 5, races: seed % 2 === 0 });
});
