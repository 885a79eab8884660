import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { netName, topPorts } from "@lateen/netlist";
import { importHdl } from "@lateen/yosys";
import { expect, test } from "vitest";
import { Random } from "../../../testing/random";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { Simulator } from "../src";
import { vcdChanges } from "./traces";

const FIXTURE = fileURLToPath(new URL("fixtures/clocks.v", import.meta.url));
const END = 4001;
const design = importHdl({
  sources: ["clocks.v"],
  files: { "clocks.v": readFileSync(FIXTURE, "utf8") },
});

/** Clock edges fall on even femtoseconds and inputs change on odd ones, so Verilog has no race. */
function stimulus(seed: number) {
  const random = new Random(seed);
  const times = [...new Set(random.several(150, 150, () => 2 * random.int(0, END >> 1) + 1))].sort(
    (a, b) => a - b,
  );
  return times.map((time) => {
    const name = random.pick(["d", "d", "d", "en", "en", "rst_n"]);
    return {
      time,
      name,
      value: name === "d" ? random.int(0, 255) : Number(random.chance(name === "en" ? 0.6 : 0.8)),
    };
  });
}

async function simulate(a: number, b: number, phase: number) {
  const clocks = { a_clk: BigInt(a), b_clk: { period: BigInt(b), phase: BigInt(phase) } };
  const sim = new Simulator((await design).netlist, { clocks });
  let live = "";
  sim.startVcd((bytes) => (live += new TextDecoder().decode(bytes)));
  await sim.run(async (t, dut) => {
    for (const { time, name, value } of stimulus(a + b)) {
      await t.delay(BigInt(time) - t.time);
      t.set(dut[name], value);
    }
    await t.delay(BigInt(END) - t.time);
  });
  sim.stopVcd();
  return { sim, live };
}

test.for([
  [20, 20, 0],
  [20, 60, 0],
  [28, 12, 6],
  [8, 400, 2],
])(
  "clocks of %i and %i fs, shifted by %i, give the waves that Icarus gives",
  async ([a, b, phase], context) => {
    const folder = scratchFolder();
    const { sim } = await simulate(a, b, phase);
    const changes = stimulus(a + b).map(
      ({ time, name, value }) => `initial #${time} ${name} = ${value};`,
    );
    const bench = `\`timescale 1fs/1fs
    module tb;
      reg a_clk = 0, b_clk = 0, rst_n, en = 0; reg [7:0] d = 0;
      clocks dut(.a_clk(a_clk), .b_clk(b_clk), .rst_n(rst_n), .en(en), .d(d));
      always #${a / 2} a_clk = !a_clk;
      initial #${phase} forever #${b / 2} b_clk = !b_clk;
      initial begin $dumpfile("out.vcd"); $dumpvars(1, dut); #0 rst_n = ${sim.history.valuesAt([sim.resets[0].net], 0n)[0]}; #${END} #1 $finish; end
      ${changes.join("\n")}
    endmodule`;
    writeFileSync(join(folder, "tb.v"), bench);
    runTool(requireTool(context, "iverilog"), ["-o", "tb", "tb.v", FIXTURE], folder);
    runTool(requireTool(context, "vvp"), ["tb"], folder);

    const theirs = await vcdChanges(readFileSync(join(folder, "out.vcd"), "utf8"));
    const ours = await vcdChanges(sim.history.vcd());
    for (const name of [
      ...topPorts(sim.netlist).map(({ net }) => netName(sim.netlist, net)),
      "gated_clk",
      "half",
    ]) {
      const expected = theirs.get(`tb.dut.${name}`)!.filter(([time]) => time <= END);
      expect(expected.length, name).toBeGreaterThan(2);
      expect(ours.get(`clocks.${name}`), name).toEqual(expected);
    }
  },
);

test("a VCD file is the same written live or afterwards, and survives GTKWave's converters", async (context) => {
  const folder = scratchFolder();
  const { sim, live } = await simulate(28, 12, 6);
  expect(sim.history.vcd()).toBe(live);
  writeFileSync(join(folder, "in.vcd"), live);
  runTool(requireTool(context, "vcd2fst"), ["in.vcd", "out.fst"], folder);
  const converted = await vcdChanges(runTool(requireTool(context, "fst2vcd"), ["out.fst"], folder));
  expect(converted.size).toBeGreaterThan(15);
  expect(converted).toEqual(await vcdChanges(live));
});
