import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { illustrativeLibrary } from "@lateen/gates";
import { toVerilog } from "@lateen/hdl-core";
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

test("iCE40 keeps primitives and high impedance, and is counted as nextpnr packs it", async (context) => {
  const nextpnr = requireTool(context, "nextpnr-ice40");
  const { netlist } =
    await load(`module top (input pin, c, input [7:0] a, b, inout pad, output alert_n, q, less, output reg [8:0] sum);
    wire fast, clk, sensed;
    SB_PLL40_CORE #(.FEEDBACK_PATH("SIMPLE"), .DIVF(7'd63), .DIVQ(3'd4)) pll (.REFERENCECLK(pin), .PLLOUTCORE(fast), .RESETB(1'b1), .BYPASS(1'b0));
    SB_GB buffer (.USER_SIGNAL_TO_GLOBAL_BUFFER(fast), .GLOBAL_BUFFER_OUTPUT(clk));
    SB_IO #(.PIN_TYPE(6'b101001)) io (.PACKAGE_PIN(pad), .OUTPUT_ENABLE(c), .D_OUT_0(a[0]), .D_IN_0(sensed));
    reg [299:0] s = 0; always @(posedge clk) begin s <= {s, sensed}; sum <= a + b + c; end
    assign q = ^s, less = a < b, alert_n = c ? 1'b0 : 1'bz;
  endmodule`);
  const { gates, json, warnings } = await synthesise(netlist, { target: "ice40" });
  const cells = Object.values(JSON.parse(json).modules.top.cells);
  const cellOf = (type: string) => cells.find((cell) => cell.type === type);
  expect(warnings).toEqual([]);
  expect(cellOf("SB_PLL40_CORE").parameters).toMatchObject({
    FEEDBACK_PATH: "SIMPLE",
    DIVF: expect.stringMatching(/^0*111111$/),
  });
  // Left open, a clock enable is high.
  expect(cellOf("SB_IO").connections.CLOCK_ENABLE ?? []).not.toContain("0");
  expect(cellOf("$_TBUF_").connections.Y).toEqual(JSON.parse(json).modules.top.ports.alert_n.bits);

  const path = join(scratchFolder(), "top.json");
  writeFileSync(path, json);
  const { stderr } = spawnSync(nextpnr, ["--hx1k", "--pack-only", "--json", path]);
  const packed = Number(/ICESTORM_LC: +(\d+)/.exec(`${stderr}`)?.[1]);
  const [smallest, next] = deviceFits("ice40", gates);
  const used = Object.fromEntries(smallest.resources.map((one) => [one.name, one.used]));
  expect(used["Logic cells"] - packed, `${stderr}`).toBeOneOf([0, 1, 2]);
  expect(Math.max(used.LUTs, used["Flip-flops"])).toBeLessThan(384);
  expect([packed > 384, smallest.fits, next.fits, used.PLLs]).toEqual([true, false, true, 1]);
});

test("an output that floats does so in the exported Verilog, and has an enable among gates", async (context) => {
  const { netlist } = await load(`module top (input alarm, output alert_n, output reg [1:0] both);
    assign alert_n = alarm ? 1'b0 : 1'bz; always @* both = {alarm, alarm ? 1'bz : 1'b1}; endmodule`);
  const bench = `module bench; reg alarm = 0; wire alert_n; wire [1:0] both; top dut (alarm, alert_n, both);
    initial repeat (2) begin #1 $write("%b%b ", alert_n, both); alarm = 1; end endmodule`;
  const folder = scratchFolder();
  writeFileSync(join(folder, "all.v"), toVerilog(netlist) + bench);
  runTool(requireTool(context, "iverilog"), ["all.v"], folder);
  expect(runTool(requireTool(context, "vvp"), ["a.out"], folder)).toBe("z01 01z ");

  const { gates, warnings } = await synthesise(netlist, {
    target: "liberty",
    library: illustrativeLibrary(),
  });
  expect(gates.ports.map(({ name }) => name)).toContain("alert_n$enable");
  expect(warnings.map(({ code }) => code)).toEqual(["floating-output", "floating-output"]);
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
