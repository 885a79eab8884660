// The console and the export formats, in one file since each file compiles Yosys anew.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { convertNetlist, runConsoleLine, runYosysOrThrow, type ConsoleState } from "../src";
import { load, simulate } from "./support";

const ADDER = `module adder #(parameter W = 4) (input clk, input [W-1:0] a, output reg [W-1:0] q);
  always @(posedge clk) if (a != 0) q <= q + a;
endmodule`;

function openConsole(files: Record<string, string | Uint8Array>) {
  let state: ConsoleState | undefined;
  return async (line: string) => {
    let log = "";
    const result = await runConsoleLine({ line, state, files }, { onLog: (text) => (log += text) });
    state = result.state;
    Object.assign(files, result.written);
    return { ...result, log };
  };
}

describe("the console", () => {
  test("keeps the design, its parameters and the selection between lines", async () => {
    const type = openConsole({ "a.v": ADDER });
    expect((await type("read_verilog a.v")).log).toContain("Generating RTLIL");
    await type("hierarchy -top adder -chparam W 9");
    const { state } = await type("proc; opt");
    expect(state?.journal).toHaveLength(1);
    await type("select t:$add");
    const { log } = await type("stat -width");
    expect(log).toMatch(/\$add_9 +1/);
    expect(log).not.toMatch(/dff|read_rtlil|Generating|lateen/);
  });

  test("a failed line changes nothing, and help works", async () => {
    const type = openConsole({ "a.v": ADDER });
    await type("read_verilog a.v");
    expect(await type("delete; nonsense")).toMatchObject({
      ok: false,
      log: expect.stringMatching(/No such command/),
    });
    expect((await type("ls")).log).toContain("adder");
    expect((await type("help opt_clean")).log).toContain("-purge");
  });

  test("an edit changes what is read next, not what was read", async () => {
    const files = { "a.v": ADDER };
    const type = openConsole(files);
    await type("read_verilog a.v");
    files["a.v"] = ADDER.replace("adder", "edited");
    expect((await type("ls")).log).not.toContain("edited");
    await type("read_verilog a.v");
    expect((await type("ls")).log).toMatch(/adder\s+edited/);
  });

  test("a script writes files and shows the design, once", async () => {
    const script = "read_verilog a.v # first\nshow -format svg t:$add\nwrite_verilog out/a.v\n";
    const type = openConsole({ "a.v": ADDER, "s.ys": script });
    const first = await type("script s.ys");
    expect(Object.keys(first.written)).toEqual(["out/a.v"]);
    expect(first.shown?.selection).toBe("t:$add");
    expect(first.shown?.netlist.cells.map(({ kind }) => kind)).toContain("register");
    const second = await type("stat");
    expect(second).toMatchObject({
      written: {},
      shown: undefined,
      log: expect.stringMatching(/processes: +1/),
    });
    const gates = (await type("synth; show adder")).shown!.netlist.cells.map(({ kind }) => kind);
    expect(gates).toContain("xor");
    expect(gates).not.toContain("add");
  });

  test("shows library cells as instances", async () => {
    const { shown } = await openConsole({ "a.v": ADDER })("read_verilog a.v; synth_ice40; show");
    const modules = shown!.netlist.cells.flatMap((cell) =>
      cell.kind === "instance" ? cell.module : [],
    );
    expect(modules).toEqual(expect.arrayContaining(["SB_LUT4", "SB_DFFE"]));
  });
});

/** The assertion first fails when n is 5, and so in the sixth step. */
const CHECKED = `module top(input clk, rst_n, inout [1:0] pad, output reg [2:0] n = 0);
  reg [2:0] last [0:1]; initial begin last[0] = 0; last[1] = 0; end
  always @(posedge clk, negedge rst_n) if (!rst_n) n <= 0; else n <= n + 1;
  always @(posedge clk) begin last[n[0]] <= n; $display(n); cover (n == 1); end
  assign pad = n[0] ? n[2:1] : 2'bz;
  always @* assert (last[0] != 4);
endmodule`;

describe("exports", () => {
  test("SMT2 finds the failing step in Z3", async (context) => {
    const z3 = requireTool(context, "z3");
    const model = await convertNetlist((await load(CHECKED)).netlist, "smt2");
    const steps = Array.from({ length: 6 }, (_, i) => [
      `(declare-const s${i} top_s) (assert (top_h s${i}))`,
      i === 0 ? "(assert (top_i s0))" : `(assert (top_t s${i - 1} s${i}))`,
      `(push) (assert (not (top_a s${i}))) (check-sat) (pop)`,
    ]);
    const path = join(scratchFolder(), "bmc.smt2");
    writeFileSync(path, `${model}\n${steps.flat().join("\n")}`);
    expect(runTool(z3, [path]).trim().split("\n")).toEqual([...Array(5).fill("unsat"), "sat"]);
  });

  test("AIGER finds it in ABC, and BTOR states it", async (context) => {
    const abc = join(dirname(requireTool(context, "yosys")), "yosys-abc");
    const { netlist } = await load(CHECKED);
    const path = join(scratchFolder(), "a.aig");
    writeFileSync(path, await convertNetlist(netlist, "aiger"));
    expect(await convertNetlist(netlist, "aiger-ascii")).toMatch(/^aag( \d+){5} 1 /);
    expect(runTool(abc, ["-c", `read ${path}; bmc3 -F 10`])).toMatch(/asserted in frame 5\b/);
    const btor = await convertNetlist(netlist, "btor");
    expect(String(btor).match(/^\d+ bad /gm)).toHaveLength(1);
    expect(String(btor).match(/^\d+ output /gm)).toHaveLength(3);
  });

  test("BLIF reads back as the same circuit", async () => {
    const blif = await convertNetlist((await load(ADDER)).netlist, "blif");
    const sim = await simulate({ "a.blif": String(blif) });
    sim.set("a", 3);
    sim.step(7);
    expect(sim.get("q")).toBe(5n);
  });

  test("CXXRTL compiles and runs, with a black box filled in", async (context) => {
    const compiler = requireTool(context, "g++");
    const { netlist } =
      await load(`(* blackbox *) module twice(input clk, input [7:0] a, output [7:0] y); endmodule
      module top(input clk, output [7:0] y); reg [7:0] n = 1; always @(posedge clk) n <= n + 1; twice u(clk, n, y); endmodule`);
    await expect(convertNetlist(netlist, "smt2")).rejects.toThrow(
      /top.v:2:\d+: twice is a black box/,
    );
    const folder = scratchFolder();
    const { files } = await runYosysOrThrow({
      script: [
        "write_file cxxrtl.h +/include/backends/cxxrtl/runtime/cxxrtl/cxxrtl.h",
        "write_file cxxrtl_capi.h +/include/backends/cxxrtl/runtime/cxxrtl/capi/cxxrtl_capi.h",
      ],
    });
    mkdirSync(join(folder, "cxxrtl/capi"), { recursive: true });
    writeFileSync(join(folder, "cxxrtl/cxxrtl.h"), files["cxxrtl.h"]!);
    writeFileSync(join(folder, "cxxrtl/capi/cxxrtl_capi.h"), files["cxxrtl_capi.h"]!);
    const driver = `using namespace cxxrtl_design;
      struct twice : bb_p_twice { bool eval(performer *p) override {
        if (posedge_p_clk()) p_y.set(2u * p_a.get<unsigned>()); return false; } };
      std::unique_ptr<bb_p_twice> bb_p_twice::create(std::string, metadata_map, metadata_map) { return std::make_unique<twice>(); }
      int main() { p_top top; for (int i = 0; i < 6; i++) { top.p_clk.set(i % 2 == 1); top.step(); } printf("%u", top.p_y.get<unsigned>()); }`;
    writeFileSync(join(folder, "main.cc"), `${await convertNetlist(netlist, "cxxrtl")}\n${driver}`);
    runTool(compiler, ["-I.", "main.cc"], folder);
    expect(runTool(join(folder, "a.out"), [])).toBe("6");
  });
});
