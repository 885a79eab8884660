import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { component, elaborate } from "@lateen/hdl-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { board, Caravel, firmware, handOffFiles, readUserDefines, writeUserDefines } from "../src";
import { rig, Sampler } from "./support";

function folderWith(files: Record<string, string>): string {
  const folder = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

const SUPPLIES = "vdda1 vdda2 vssa1 vssa2 vccd1 vccd2 vssd1 vssd2"
  .split(" ")
  .map((pin) => `inout ${pin} 1`);
const SHARED_PORTS = `input wb_clk_i 1, input wb_rst_i 1, input wbs_stb_i 1, input wbs_cyc_i 1, input wbs_we_i 1,
  input wbs_sel_i 4, input wbs_dat_i 32, input wbs_adr_i 32, output wbs_ack_o 1, output wbs_dat_o 32,
  input la_data_in 128, output la_data_out 128, input la_oenb 128, input user_clock2 1, output user_irq 3`;
const WRAPPERS = [
  {
    chip: "caravel",
    top: "user_project_wrapper",
    pads: 38,
    ports: "input io_in 38, output io_out 38, output io_oeb 38, inout analog_io 29",
  },
  {
    chip: "caravan",
    top: "user_analog_project_wrapper",
    pads: 27,
    ports: `input io_in 27, input io_in_3v3 27, output io_out 27, output io_oeb 27, inout gpio_analog 18,
      inout gpio_noesd 18, inout io_analog 11, inout io_clamp_high 3, inout io_clamp_low 3`,
  },
] as const;

test.for(WRAPPERS)(
  "$top has the exact ports, and compiles in Icarus and Verilator",
  ({ chip, top, pads, ports }, context) => {
    const files = handOffFiles(elaborate(Sampler(pads)).netlist, {
      chip,
      userDefines: {},
      modes: {},
    });
    const folder = folderWith(files);
    const sources = Object.keys(files).filter((path) => path.endsWith(".v"));
    for (const powered of [false, true]) {
      const defines = powered ? ["-DUSE_POWER_PINS"] : [];
      runTool(
        requireTool(context, "iverilog"),
        ["-g2005", "-s", top, "-o", "compiled", ...defines, ...sources],
        folder,
      );
      const [, header = ""] = readFileSync(join(folder, "compiled"), "utf8").split(".scope module");
      const declared = [...header.matchAll(/\.port_info \d+ \/(\w+) (\d+) "(\w+)"/g)].map(
        ([, direction, width, name]) => `${direction!.toLowerCase()} ${name} ${width}`,
      );
      const wanted = [...`${SHARED_PORTS}, ${ports}`.split(/,\s*/), ...(powered ? SUPPLIES : [])];
      expect(declared.sort()).toEqual(wanted.sort());
      // Any warning, such as of a missing pin, makes Verilator fail.
      const lint = ["--lint-only", "--top-module", top, ...defines, ...sources];
      expect(runTool(requireTool(context, "verilator"), lint, folder)).toBe("");
    }
  },
);

test("in Icarus, the wrapper reaches the design's pads, clock and active-low reset", (context) => {
  const Ticker = component("ticker", (m) => {
    m.domain("sync", { resetActiveLow: true });
    const io_in = m.input(38);
    const io_out = m.output(38);
    m.sync(io_out, io_out.add(io_in));
    return { io_in, io_out };
  });
  const files = handOffFiles(elaborate(Ticker()).netlist, {
    chip: "caravel",
    userDefines: {},
    modes: {},
  });
  const bench = `module bench;
    reg clk = 0, rst = 1; wire [37:0] out, oeb;
    user_project_wrapper dut (.wb_clk_i(clk), .wb_rst_i(rst), .io_in(38'd5), .io_out(out), .io_oeb(oeb));
    always #5 clk = !clk;
    initial begin #20 rst = 0; #30 $display("%0d %h", out, oeb); $finish(0); end
  endmodule`;
  const folder = folderWith({ ...files, "bench.v": bench });
  const sources = ["bench.v", "verilog/rtl/user_project_wrapper.v", "verilog/rtl/user_ticker.v"];
  runTool(requireTool(context, "iverilog"), ["-o", "bench", ...sources], folder);
  expect(runTool(requireTool(context, "vvp"), ["bench"], folder)).toBe("15 3fffffffff\n");
});

/** Gives each access a cell of its own, and prints those that were written to. */
const RECORDER = `#include <stdint.h>
#include <stdio.h>
static uint32_t addresses[256], cells[256], count;
#define UNWRITTEN 0xdeadbee0u
static uint32_t *cell(uint32_t address) { addresses[count] = address; cells[count] = UNWRITTEN; return &cells[count++]; }
#define REGISTER(address) (*cell(address))
#define main firmware_main
#include "verilog/dv/set_up_pads/set_up_pads.c"
#undef main
int main(void) {
  firmware_main();
  for (uint32_t i = 0; i < count; i++) printf(cells[i] == UNWRITTEN ? "%u\\n" : "%u %u\\n", addresses[i], cells[i]);
}`;

test("the C, compiled and played on the model, leaves no warning and keeps the power-on modes", async (context) => {
  const userDefines = { 9: 0x1808, 20: 0x0c01, 37: 0x1d08 };
  const modes = { 2: 0x0402, 8: 0x0402, 10: 0x0800 };
  const files = handOffFiles(elaborate(Sampler()).netlist, { chip: "caravel", userDefines, modes });
  const folder = folderWith({ ...files, "recorder.c": RECORDER });
  const gcc = requireTool(context, "gcc");
  runTool(
    gcc,
    ["-Wall", "-Wextra", "-Werror", "-fsyntax-only", "verilog/dv/set_up_pads/set_up_pads.c"],
    folder,
  );
  runTool(gcc, ["-o", "recorder", "recorder.c"], folder);
  const accesses = runTool(join(folder, "recorder"), []).trim().split("\n");
  await rig(() => Caravel(Sampler(), { userDefines }))(async (t, chip) => {
    const cpu = firmware(t);
    for (const [address, value] of accesses.map((line) => line.split(" ").map(Number))) {
      if (value !== undefined) await cpu.write(address!, value);
      else while ((await cpu.read(address!)) & 1);
    }
    for (const [pad, word] of Object.entries({ ...userDefines, ...modes }))
      t.expect(`core.active[${pad}]`, word);
    for (const pad of [8, 11]) board(t).drive(pad, 1);
    await cpu.write("reg_la1_data", 1 << 8);
    t.expect(chip.irq, 0b10);
    expect(board(t).warnings()).toEqual([]);
  });
});

test("start-up does not take over an analyser line whose enable the design watches", () => {
  const Choosy = component("choosy", (m) => {
    const la = { data_in: m.input(128), oenb: m.input(128), data_out: m.output(128) };
    m.comb(la.data_out, la.data_in.bit(64).or(la.oenb.bit(64)).and(la.data_in.bit(65)));
    return { la };
  });
  const files = handOffFiles(elaborate(Choosy()).netlist, {
    chip: "caravel",
    userDefines: {},
    modes: {},
  });
  expect(files["verilog/dv/set_up_pads/set_up_pads.c"]).toContain("reg_la2_oenb = 0x2;");
});

const PADS = Array.from({ length: 33 }, (_, index) => 5 + index);
const SHIPPED = writeUserDefines({});
const withPad8 = (text: string) => SHIPPED.replace(/`define USER_CONFIG_GPIO_8_INIT.*/, () => text);

test("user_defines.v means to Icarus what it means here", (context) => {
  const words = fc.sample(fc.oneof(fc.nat(0x1fff), fc.constantFrom(0x1808, 0x0c01)), {
    seed: 3,
    numRuns: 33,
  });
  const modes = Object.fromEntries(PADS.map((pad, index) => [pad, words[index]!]));
  expect(readUserDefines(writeUserDefines(modes))).toEqual(modes);
  const texts = [
    writeUserDefines(modes),
    withPad8(
      "`define MINE 13'b1_1000_0000_0000 // a note\n/* `define MINE 13'h0 */\n`define USER_CONFIG_GPIO_8_INIT \\\n  `MINE",
    ),
    withPad8(
      "`ifdef NO\n`define USER_CONFIG_GPIO_8_INIT 13'd1\n`elsif __USER_DEFINES_H\n`define USER_CONFIG_GPIO_8_INIT 13'D2\n`else\n`define USER_CONFIG_GPIO_8_INIT 13'd3\n`endif",
    ),
    SHIPPED.replace("13'h0403", "13'h0C03").replaceAll("\n", "\r\n"),
  ];
  const prints = PADS.map((pad) => `$display("%0d", \`USER_CONFIG_GPIO_${pad}_INIT);`).join("\n");
  for (const text of texts) {
    const folder = folderWith({
      "user_defines.v": text,
      "bench.v": `module bench; initial begin ${prints} end endmodule`,
    });
    runTool(requireTool(context, "iverilog"), ["-o", "bench", "user_defines.v", "bench.v"], folder);
    const printed = runTool(requireTool(context, "vvp"), ["bench"], folder).trim().split("\n");
    expect(Object.values(readUserDefines(text))).toEqual(printed.map(Number));
  }
});

test.for([
  ["`define USER_CONFIG_GPIO_8_INIT `GPIO_MODE_INVALID", 23, "still the placeholder"],
  ["`define USER_CONFIG_GPIO_8_INIT `GPIO_MODE_USER_OUTPUT", 23, "which is not defined"],
  ["`define USER_CONFIG_GPIO_8_INIT `USER_CONFIG_GPIO_8_INIT", 23, "in terms of itself"],
  ["`define USER_CONFIG_GPIO_8_INIT 13'hXXXX", 23, "which is not a mode"],
  ["`define USER_CONFIG_GPIO_8_INIT 13'h2000", 23, "a mode has 13 bits"],
  ["`define USER_CONFIG_GPIO_8_INIT 13'd1e3", 23, "which is not a mode"],
  ["`define USER_CONFIG_GPIO_8_INIT 13'd0x10", 23, "which is not a mode"],
  ["", 1, "no power-on mode for pad 8"],
] as const)("user_defines.v is refused for %j", ([line, number, message]) => {
  const diagnostic = {
    message: expect.stringContaining(message),
    src: expect.objectContaining({ line: number }),
  };
  expect(() => readUserDefines(withPad8(line))).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining(diagnostic)] }),
  );
});

test("Caravan needs no modes for its analog pads", () => {
  const text = SHIPPED.replace(/`define USER_CONFIG_GPIO_20_INIT.*/, "");
  expect(Object.keys(readUserDefines(text, { chip: "caravan" }))).toHaveLength(22);
});
