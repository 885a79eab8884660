import { findPart, inspectVcd, readVcd, waveEntries } from "@lateen/waveform";
import { expect, test } from "vitest";
import { simulate } from "./harness";

const NS = 1_000_000n;

const COUNTER = `module counter(input clk, rst, output reg [1:0] count);
  always @(posedge clk) if (rst) count <= 0; else count <= count + 1;
endmodule
module t; reg clk = 0, rst = 0; wire [1:0] count; real half; reg [7:0] big [1:200]; counter dut(clk, rst, count);
  initial repeat (12) #5 clk = !clk;
  initial begin $dumpfile("w.vcd"); $dumpvars; #20 rst = 1; big[200] = 3; #10 rst = 0; half = 0.5; end
endmodule`;

async function changes(text: string, path: string, options = {}) {
  const { run } = await simulate(text, { record: true, ...options });
  const probes = [findPart(run.tree, path)!.probe];
  const { waves } = run.read({ probes, from: 0n, to: run.time, bucket: 1n });
  return waveEntries(waves[0]).map(([time, value]) => [time / NS, value]);
}

test("records vectors, reals and the rows of a large memory", async () => {
  expect(await changes(COUNTER, "t.dut.count")).toEqual([
    [0n, { logic: "xx" }],
    [25n, 0n],
    [35n, 1n],
    [45n, 2n],
    [55n, 3n],
  ]);
  expect(await changes(COUNTER, "t.half")).toEqual([
    [0n, 0],
    [30n, 0.5],
  ]);
  expect(await changes(COUNTER, "t.big[200]")).toEqual([
    [0n, { logic: "xxxxxxxx" }],
    [20n, 3n],
  ]);
});

test("a recording forgets its oldest part, and keeps the rest right", async () => {
  const text = "module t; integer n = 0; reg still = 1; initial repeat (5000) #1 n++; endmodule";
  const kept = await changes(text, "t.n", { record: 16_000 });
  expect(kept.length).toBeLessThan(1100);
  expect(kept.every(([time, value]) => time === value) && kept.at(-1)).toEqual([5000n, 5000n]);
  expect((await changes(text, "t.still", { record: 16_000 })).map(([, value]) => value)).toEqual([
    1n,
  ]);
});

test("$dumpvars writes a file that reads back", async () => {
  const { disk } = await simulate(COUNTER);
  const trace = await readVcd("w.vcd", [disk.written[0].bytes]);
  const { values } = await inspectVcd(
    trace,
    ["24", "45"].map((time) => ({ path: "t.dut.count", time })),
  );
  expect(values).toEqual(["xx", "10"]);
});

async function trail(text: string, path: string, time: number) {
  const { run } = await simulate(text, { record: true });
  const steps = run.whyUnknown(findPart(run.tree, path)!.probe, BigInt(time) * NS);
  return steps.map((step) => `${step.path} ${step.reason} ${step.src.line}`);
}

test("an x in a counter begins at its register", async () => {
  expect(await trail(COUNTER, "t.count", 17)).toEqual(["t.count unassigned 1"]);
  expect(await trail(COUNTER, "t.count", 40)).toEqual([]);
});

test.for([
  ["an open port", "wire y; open u(.y(y));", ["t.y driven 1", "t.u.a undriven 1"]],
  [
    "the arm that is chosen",
    "reg p, q; reg s = 1;\nwire y = s ? q : p;",
    ["t.y driven 3", "t.q unassigned 2"],
  ],
  [
    "the bit that matters",
    "reg p, q; wire [1:0] v = {p, q};\nwire y = !v[1];",
    ["t.y driven 3", "t.v driven 2", "t.p unassigned 2"],
  ],
  [
    "a pipeline",
    "reg c = 0, d, e, y; initial repeat (8) #1 c = !c;\nalways @(posedge c) begin e <= d;\ny <= e; end",
    ["t.y assigned 4", "t.e assigned 3", "t.d unassigned 2"],
  ],
  [
    "an unknown reset",
    "reg c = 0, r, y; initial repeat (8) #1 c = !c;\nalways @(posedge c) if (r) y <= 0;",
    ["t.y condition 3", "t.r unassigned 2"],
  ],
  [
    "an index out of range",
    "reg [3:0] v = 0; reg [2:0] k = 6; reg y;\nalways_comb y = v[k];",
    ["t.y range 3"],
  ],
  ["an x in the source", "reg y = 0;\ninitial #2 y = 1'bx;", ["t.y written 3"]],
  ["two drivers", "wire y; assign y = 0;\nassign y = 1;", ["t.y conflict 3"]],
  [
    "a row never written",
    "reg m [4]; initial m[0] = 1; reg [1:0] k = 2;\nwire y = m[k];",
    ["t.y driven 3", "t.m[2] unassigned 2"],
  ],
  [
    "a delayed gate",
    "reg p = 0; wire y; initial #1\np = 1'bx;\nnot #2 (y, p);",
    ["t.y driven 4", "t.p written 3"],
  ],
] as const)("follows an x through %s", async ([, items, expected]) => {
  const text = `module open(input a, output y); assign y = !a; endmodule\nmodule t; ${items} endmodule`;
  expect(await trail(text, "t.y", 6)).toEqual(expected);
});

test("the check after reset ignores initial values, and fails only for an output", async () => {
  const design = (output: string) => `module d(input clk, rst_n, output o);
    reg state = 0;
    reg data = 0;
    always @(posedge clk) begin state <= rst_n && !state; data <= !data; end
    assign o = ${output}; endmodule`;
  const good = await simulate(design("state"), { checkReset: true });
  expect([good.faults, good.run.failed]).toEqual([["unknown-after-reset 3"], false]);
  const bad = await simulate(design("data"), { checkReset: true });
  expect([bad.faults[0], bad.run.failed]).toEqual(["output-unknown-after-reset 1", true]);
});
