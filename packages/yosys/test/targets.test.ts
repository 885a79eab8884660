import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Simulator } from "@lateen/sim-wasm";
import { describe, expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { convertNetlist, deviceFits, runYosysOrThrow, synthesise, toCxxrtl } from "../src";
import { load } from "./support";

describe("CXXRTL", () => {
  const OUTPUTS = ["count", "gated", "halved", "quartered", "inverted", "stored"];
  const CLOCKS = `module copy (input clk, input [3:0] d, output reg [3:0] q = 0); always @(posedge clk) q <= d; endmodule
  module top (input clk, en, output reg [3:0] count = 0, quartered = 0, inverted = 0, output [3:0] gated, halved, stored);
    reg half = 0, quarter = 0, open = 0; reg [3:0] rows [0:1]; initial begin rows[0] = 0; rows[1] = 0; end
    wire low = !clk, latched = clk & open;
    always @* if (!clk) open = en;
    always @(posedge clk) begin count <= count + 1; half <= ~half; end
    copy a (clk & en, count, gated); copy b (half, count, halved);
    always @(posedge half) quarter <= ~quarter;
    always @(negedge quarter) quartered <= count ^ halved;
    always @(posedge low) inverted <= inverted + count + 1;
    always @(posedge latched) rows[count[1]] <= count;
    assign stored = rows[count[0]];
  endmodule`;
  const ENABLES = [1, 1, 1, 1, 1, 0, 1, 0, 0, 1, 1, 0, 1, 1];

  test("clocks registers and memories from gated, divided and inverted clocks", async (context) => {
    const compiler = requireTool(context, "g++");
    const { netlist } = await load(CLOCKS);
    const folder = scratchFolder();
    const headers = ["cxxrtl/cxxrtl.h", "cxxrtl/capi/cxxrtl_capi.h"];
    const runtime = "/share/include/backends/cxxrtl/runtime";
    const script = headers.map((path, index) => `write_file ${index}.h ${runtime}/${path}`);
    const { files } = await runYosysOrThrow({ script });
    mkdirSync(join(folder, "cxxrtl/capi"), { recursive: true });
    headers.forEach((path, index) => writeFileSync(join(folder, path), files[`${index}.h`]));
    const show = OUTPUTS.map((name) => `printf("%u ", top.p_${name}.get<unsigned>());`).join("");
    const main = `int main() { cxxrtl_design::p_top top; top.step();
      for (int en : {${ENABLES}}) { top.p_en.set<bool>(en); top.step();
        for (int clk : {1, 0}) { top.p_clk.set<bool>(clk); top.step(); } ${show} puts(""); } }`;
    writeFileSync(join(folder, "main.cc"), `${await convertNetlist(netlist, "cxxrtl")}\n${main}`);
    runTool(compiler, ["-I.", "main.cc", "-o", "model"], folder);
    const lines = runTool(join(folder, "model"), []).trim().split(/ \n/);

    const simulator = new Simulator(netlist, { clocks: false });
    const expected = ENABLES.map((en) => {
      simulator.set("en", en);
      for (const level of [1, 0]) simulator.set("clk", level);
      return OUTPUTS.map((name) => simulator.get(name)).join(" ");
    });
    expect(lines).toEqual(expected);
    // As Icarus has it.
    expect(lines[4]).toMatch(/^5 4 5 /);
  });

  test("refuses a clock that a black box's source makes", async () => {
    const { netlist } = await load(`(* blackbox *) module slow (input clk, output q); endmodule
      module top (input clk, output q); slow s (.clk(clk), .q(q)); endmodule`);
    const slow = `module slow (input clk, output reg q); reg half;
      always @(posedge clk) half <= !half; always @(posedge half) q <= !q; endmodule`;
    await expect(toCxxrtl(netlist, { blackBoxes: { "slow.v": slow } })).rejects.toThrow(
      "would never see an edge",
    );
  });
});

describe("iCE40", () => {
  const SHIFTS = `module top (input clk, input d, output q); reg [299:0] s = 0; always @(posedge clk) s <= {s, d};
    wire [149:0] t; genvar i;
    for (i = 0; i < 150; i = i + 1) assign t[i] = s[i] & s[i+150] | s[(i*7+3)%300] & s[(i*13+5)%300];
    assign q = ^t; endmodule`;
  const SUMS = `module top (input clk, c, input [7:0] a, b, output reg [8:0] sum, output reg [11:0] count, output less, output [7:0] both);
    always @(posedge clk) begin sum <= a + b + c; if (a >= count[7:0]) count <= count + 1; end
    assign less = a < b, both = a - sum[7:0]; endmodule`;

  test.for([
    ["flip-flops that share no LUT", SHIFTS, false],
    ["carry chains", SUMS, true],
  ] as const)("counts logic cells as nextpnr packs %s", async ([, source, fits], context) => {
    const nextpnr = requireTool(context, "nextpnr-ice40");
    const { gates, json } = await synthesise((await load(source)).netlist, { target: "ice40" });
    const path = join(scratchFolder(), "top.json");
    writeFileSync(path, json);
    const { stderr } = spawnSync(nextpnr, ["--hx1k", "--pack-only", "--json", path]);
    const [smallest] = deviceFits("ice40", gates);
    const used = Object.fromEntries(smallest.resources.map((one) => [one.name, one.used]));
    expect(used["Logic cells"]).toBe(Number(/ICESTORM_LC: +(\d+)/.exec(`${stderr}`)[1]));
    expect(Math.max(used.LUTs, used["Flip-flops"])).toBeLessThan(384);
    expect(smallest.fits).toBe(fits);
  });
});

test("in a model for solvers, a gated clock ticks only while its gate is open", async () => {
  const { netlist } = await load(`module top (input clk, en, output reg q = 0);
    wire gated = clk & en; always @(posedge gated) q <= 1; endmodule`);
  const model = await convertNetlist(netlist, "aiger-ascii");
  const canRise = async (en: number) => {
    const script = ["read_aiger model.aag", `sat -seq 4 -set-init-zero -set en ${en} -prove q 0`];
    const { log } = await runYosysOrThrow({ files: { "model.aag": model }, script });
    return log.includes("model found: FAIL!");
  };
  expect([await canRise(0), await canRise(1)]).toEqual([false, true]);
});
