import { component, designToVerilog } from "@lateen/hdl-core";
import { expect, test } from "vitest";
import * as lib from "../src";
import { simulate } from "./simulate";

const Adder = component("adder", (m, options = {}) => {
  const [x, valid, clear, wait] = [m.input(8), m.input(1), m.input(1), m.input(1)];
  const [y, done, ready] = [m.output(9), m.output(1), m.output(1)];
  const first = lib.pipeline(m, { x }, { valid, reset: clear, ...options });
  const last = first.stage(({ x }) => ({ y: x.add(1) }), { init: { y: 77 } }).stage(() => {});
  last.stallWhile(wait);
  m.comb(y, last.values.y);
  m.comb(done, last.valid);
  m.comb(ready, first.ready);
  return { x, valid, clear, wait, y, done, ready };
});

test.each([
  [false, 77],
  [true, 6],
])("a pipeline's own reset empties it in a stall, with resetLess %s", (resetLess, left) =>
  simulate(Adder({ resetLess }), async (t, dut) => {
    t.setAll([
      [dut.x, 5],
      [dut.valid, 1],
    ]);
    await t.tick(2);
    t.expect(dut.done, 1);
    t.set(dut.clear, 1);
    t.expect(dut.ready, 0);
    t.set(dut.wait, 1);
    await t.tick();
    t.expect(dut.y, left);
    t.setAll([
      [dut.clear, 0],
      [dut.wait, 0],
      [dut.valid, 0],
    ]);
    for (let cycle = 0; cycle < 3; cycle++) expect(await t.sample(dut.done)).toBe(0n);
  }),
);

test.each(["no", "yes", "forward", "backward"])(
  "register_balancing %s reaches the Verilog",
  (balancing) => {
    for (const design of [Adder({ balancing }), lib.PipelineRegisters(8, 2, { balancing })]) {
      expect(designToVerilog(design).match(/register_balancing = "\w+"/g)).toEqual(
        Array(2).fill(`register_balancing = "${balancing}"`),
      );
    }
    expect(() => lib.PipelineRegisters(8, 2, { balancing: "both" })).toThrow('not "both"');
  },
);

test("a hook after processing sees the result and the handshake, and may replace it", () => {
  const runningTotal = lib.stage({
    input: 4,
    output: 8,
    setup: (m) => m.signal(8),
    process: (x) => x.mul(x),
    postprocess(square, total, m, { accepted }) {
      m.if(accepted, () => m.sync(total, total.add(square)));
      return total.add(square);
    },
  });
  return simulate(lib.Unbuffered(runningTotal), async (t, dut) => {
    lib.streamSource(t, dut.input, { stall: 0.5 }).push([1, 2, 3]);
    expect(await lib.streamSink(t, dut.output, { stall: 0.5 }).take(3)).toEqual([1n, 5n, 14n]);
  });
});
