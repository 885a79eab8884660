import { readFileSync } from "node:fs";
import {
  drawableNetlist,
  illustrativeLiberty,
  illustrativeLibrary,
  moduleUsage,
  readLiberty,
  writeGateVerilog,
} from "@lateen/gates";
import { component, elaborate } from "@lateen/hdl-core";
import { findNet, validateNetlist } from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";
import { Timer, reportTiming } from "@lateen/timing";
import { beforeAll, describe, expect, test } from "vitest";
import { Random } from "../../../testing/random";
import { requireTool, scratchFolder } from "../../../testing/tools";
import { portsOf, runIcarus, type Step } from "../../../testing/verilog/compare";
import {
  designOnGates,
  deviceFits,
  gatesAsDesign,
  runYosysOrThrow,
  synthesise,
  type Synthesis,
} from "../src";
import { likeIcarus, load } from "./support";

const TILLER = readFileSync(new URL("../../../testing/timing/tiller.v", import.meta.url), "utf8");
const library = illustrativeLibrary();
const goal = { periodNs: 2.4 };

describe("a small core", async () => {
  const { netlist } = await load(TILLER, { top: "tiller" });
  let gates: Synthesis["gates"];
  beforeAll(
    async () =>
      ({ gates } = await synthesise(netlist, { target: "liberty", library, goal })) && undefined,
  );

  const run = (simulator: Simulator) => {
    simulator.set("rst_n", 1);
    simulator.step(60);
    return simulator.get("result");
  };

  test("meets its clock, and its slowest path is traced to the multiplier's line", () => {
    const { worstSetupSlackNs, paths, warnings } = reportTiming(new Timer(gates, library, goal), 1);
    expect(warnings).toEqual([]);
    expect(worstSetupSlackNs).toBeGreaterThanOrEqual(0);
    expect(paths[0]!.endpoint).toMatch(/^acc_reg\[\d\]\/D$/);
    const lines = paths[0]!.steps
      .filter((step) => !step.srcIsNear)
      .map(({ src }) => TILLER.split("\n")[src!.line - 1]!);
    expect(lines.filter((line) => line.includes("a * b")).length).toBeGreaterThan(3);
    expect(moduleUsage(gates, library).map(({ path, module }) => [path, module])).toEqual([
      ["", "tiller"],
      ["alu", "tiller_alu"],
    ]);
    expect(validateNetlist(drawableNetlist(gates, library))).toEqual([]);
  });

  test("runs its program on gates, and a wrong gate is caught", () => {
    expect(run(new Simulator(designOnGates(netlist, gates, library)))).toBe(55n);
    expect(findNet(gatesAsDesign(gates, library), "acc[3]")).toBeDefined();
    const spoilt = gates.gates.map((gate) => ({
      ...gate,
      type: gate.type.replace(/^XOR/, "XNOR"),
    }));
    expect(() =>
      run(new Simulator(designOnGates(netlist, { ...gates, gates: spoilt }, library))),
    ).toThrow(/the gates give \w+ = /);
  });

  test("runs in Icarus from the written netlist, with Yosys's reading of the library", async (context) => {
    requireTool(context, "iverilog");
    const { output: cells } = await runYosysOrThrow({
      files: { "cells.lib": illustrativeLiberty() },
      script: ["read_liberty cells.lib", "write_verilog -noattr"],
      quiet: true,
    });
    const ticks = Array.from({ length: 60 }, () => [{ clk: 1n }, { clk: 0n }]).flat();
    const steps: Step[] = [{ rst_n: 1n }, { rst_n: 0n }, { rst_n: 1n }, ...ticks];
    // Gates cannot recover from x, so the two slots, which have no reset, start at 0.
    const files = {
      "cells.v": cells.replace(/reg (\w+);/g, "reg $1 = 0;"),
      "gates.v": writeGateVerilog(gates, "test"),
    };
    const { trace } = runIcarus(scratchFolder(), {
      files,
      sources: Object.keys(files),
      netlist,
      steps,
    });
    expect(trace.at(-1)).toEqual(["00110111", "1"]);
  });

  test.for([
    ["ice40", "iCE40 LP384"],
    ["ecp5", "ECP5 25F"],
  ] as const)("fits the smallest %s", async ([target, device]) => {
    const { gates: cells, json } = await synthesise(netlist, { target, flatten: true });
    const [smallest] = deviceFits(target, cells);
    expect(smallest).toMatchObject({ device, fits: true });
    expect(smallest!.resources[0]!.used).toBeGreaterThan(50);
    expect(smallest!.resources[1]!.used).toBeGreaterThanOrEqual(28);
    expect(Object.keys(JSON.parse(json!).modules.tiller.cells).length).toBeGreaterThanOrEqual(
      cells.gates.length,
    );
  });
});

const STORAGE = `module top (input clk, rst, gate, input [3:0] d, output reg [3:0] a, b, c, l, output [1:0] tied, output [3:0] same);
  initial begin a = 5; b = 9; c = 0; l = 0; end
  always @(posedge clk or posedge rst) if (rst) a <= 4'b1010; else if (d[0]) a <= a + d;
  always @(negedge clk or posedge rst) if (rst) b <= 4'b0110; else b <= b ^ a;
  always @(negedge clk) c <= d[1] ? 0 : c - b;
  always @* if (gate) l = c;
  // Constants that only ABC sees through.
  assign tied = {d[0] ^ d[1] | ~d[0] | d[1], (d[0] ^ d[1]) & d[0] & d[1]}, same = d;
endmodule`;

test("every kind of storage behaves as Icarus has its source behave", async (context) => {
  const { netlist } = await load(STORAGE);
  const { gates, warnings } = await synthesise(netlist, { target: "liberty", library });
  expect(warnings).toEqual([]);
  expect(gates.gates.map(({ type }) => type)).toEqual(
    expect.arrayContaining(["TIELO", "TIEHI", "LATCH_X1"]),
  );
  const random = new Random(1);
  const pulses = Array.from({ length: 80 }, (): Step[] => {
    const pin = random.pick(["clk", "clk", "clk", "clk", "gate", "rst"]);
    return [{ d: random.bits(4) }, { [pin]: 1n }, { [pin]: 0n }];
  });
  const mapped = gatesAsDesign(gates, library);
  expect(portsOf(mapped, "output").map(({ name }) => name)).toEqual([
    "a",
    "b",
    "c",
    "l",
    "tied",
    "same",
  ]);
  // Icarus sees a falling edge as the clock first takes its value.
  const start: Step[] = [{ rst: 1n, d: 2n }, { clk: 1n }, { clk: 0n }, { rst: 0n }];
  likeIcarus(context, { "top.v": STORAGE }, netlist, [...start, ...pulses.flat()], {
    from: start.length,
  })(mapped);
});

test("a library that lacks a kind of storage says so, at the line that needs it", async () => {
  const { netlist } = await load(STORAGE);
  const poor = readLiberty(
    illustrativeLiberty().replace("cell (LATCH_X1) {", "$& dont_use : true;"),
    "poor.lib",
  );
  await expect(synthesise(netlist, { target: "liberty", library: poor })).rejects.toThrow(
    /top\.v:6:\d+: .*no latch/,
  );
});

test("a large memory stays a macro that simulates", async () => {
  const Store = component("store", (m) => {
    const [address, data, write] = [m.input(10), m.input(16), m.input(1)];
    const out = m.output(16);
    const rows = m.memory(16, 1024, { init: [7], name: "rows" });
    m.if(write, () => rows.write(address, data));
    m.comb(out, rows.readSync(address));
    return { address, data, write, out };
  });
  const elaboration = elaborate(Store());
  const { gates, warnings } = await synthesise(elaboration.netlist, { target: "liberty", library });
  expect(warnings.map(({ code }) => code)).toEqual(["memory-macro", "power-up-value"]);
  expect(gates.gates.length).toBeLessThan(100);
  const netlist = designOnGates(elaboration.netlist, gates, library);
  await new Simulator(elaboration, { netlist }).run(async (t, dut) => {
    await t.tick();
    expect(t.get(dut.out)).toBe(7n);
    t.set(dut.address, 900);
    t.set(dut.data, 0xbeef);
    t.set(dut.write, 1);
    await t.tick(2);
    expect(t.get(dut.out)).toBe(0xbeefn);
  });
});

test("an inout is three ports of the gates, and still a pad under a bench", async () => {
  const { netlist } = await load(
    "module top (inout [1:0] pad, input drive, output [1:0] seen); assign pad = drive ? 2'b01 : 2'bz, seen = ~pad; endmodule",
  );
  const { gates } = await synthesise(netlist, { target: "liberty", library });
  expect(gates.ports.map(({ name }) => name).sort()).toEqual([
    "drive",
    "pad",
    "pad$data",
    "pad$enable",
    "seen",
  ]);
  const simulator = new Simulator(designOnGates(netlist, gates, library));
  simulator.set("pad", 2);
  expect(simulator.get("seen")).toBe(1n);
  simulator.set("drive", 1);
  expect(simulator.get("seen")).toBe(2n);
});
