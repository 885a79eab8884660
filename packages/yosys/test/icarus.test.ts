// One file for all comparisons with Icarus, since each file compiles Yosys anew.
import { describe, expect, test } from "vitest";
import { Random } from "../../../testing/random";
import { portsOf, type Step } from "../../../testing/verilog/compare";
import { RESET_STEPS, randomVerilog } from "../../../testing/verilog/random-verilog";
import { importYosysJson, runYosysOrThrow } from "../src";
import { likeIcarus, load, type Files } from "./support";

const SEEDS = Number(process.env.LATEEN_VERILOG_SEEDS ?? 16);

/** The design after some passes, and the types of Yosys's cells in it. */
async function after(files: Files, script: string) {
  const { output } = await runYosysOrThrow({ files, script: [script, "write_json"], quiet: true });
  const types = new Set([...output.matchAll(/"type": "(\$\w+)"/g)].map((match) => match[1]));
  return { netlist: importYosysJson(JSON.parse(output), { top: "top" }).netlist, types };
}

async function shareFile(name: string): Promise<string> {
  const { files } = await runYosysOrThrow({ script: [`write_file copy +/${name}`] });
  return new TextDecoder().decode(files.copy);
}

/** Random data, with a pulse of each of `pulsed` in a step of its own. */
function stimulus(inputs: { name: string; width: number }[], count: number, pulsed = ["clk"]) {
  const random = new Random(count);
  const data = inputs.filter(({ name }) => !pulsed.includes(name));
  const present = inputs.map(({ name }) => name).filter((name) => pulsed.includes(name));
  return Array.from({ length: count }, (): Step[] => {
    const values = Object.fromEntries(data.map(({ name, width }) => [name, random.bits(width)]));
    if (present.length === 0) return [values];
    const pin = random.pick(present);
    return [values, { [pin]: 1n }, { [pin]: 0n }];
  }).flat();
}

test.for(Array.from({ length: SEEDS }, (_, seed) => seed))(
  "random design %i",
  async (seed, context) => {
    const { text, steps } = randomVerilog(seed, 40);
    const { netlist } = await load(text, { top: "top" });
    likeIcarus(context, { "top.v": text }, netlist, steps, { from: RESET_STEPS, known: 0.8 })(
      netlist,
    );
  },
);

const STAGED = `
module top(input clk, arst, srst, en, we, input [2:0] a, b, input signed [4:0] x, y,
  output reg [4:0] old = 0, output [4:0] through, output reg [4:0] cleared = 3, output reg [9:0] acc = 0,
  output reg [4:0] gated = 0, output reg [4:0] held = 1, output less, output [9:0] pair, output reg [4:0] rom = 0);
  reg [4:0] mem [0:7]; reg [4:0] fixed [2:9]; reg [2:0] a_r = 0; integer i;
  initial for (i = 0; i < 8; i = i + 1) begin mem[i] = i; fixed[i + 2] = 7 * i; end
  always @(posedge clk) begin
    if (we) mem[a][3:0] <= x; if (en) mem[b] <= y;
    if (en) old <= mem[a]; a_r <= b;
    if (srst) cleared <= 9; else if (en) cleared <= mem[b];
    if (en) begin if (srst) gated <= 4; else gated <= x; end
    acc <= $signed(acc) + x * y - x; rom <= fixed[a + 4'd2];
  end
  always @(posedge clk, posedge arst) if (arst) held <= 21; else if (we) held <= mem[a];
  assign through = mem[a_r], less = x < y, pair = {mem[{b[1:0], 1'b1}], mem[{b[1:0], 1'b0}]};
endmodule`;

test("a design means the same after any of Yosys's passes", async (context) => {
  const files = { "top.v": STAGED };
  const { netlist } = await load(files);
  const steps = stimulus(portsOf(netlist, "input"), 150, ["clk", "arst"]);
  const check = likeIcarus(context, files, netlist, steps);
  const stages: [string, ...string[]][] = [
    ["opt", "$dffe", "$sdffe", "$sdffce", "$adffe"],
    ["opt; memory -nomap; opt", "$mem_v2"],
    ["opt; memory -nomap; opt; memory_unpack", "$memrd_v2"],
    ["opt; wreduce; alumacc; opt_clean", "$alu", "$macc_v2"],
    ["opt; wreduce; alumacc; maccmap; techmap -max_iter 1 t:$alu; opt_clean", "$fa", "$lcu"],
    ["opt; memory; techmap; opt", "$_MUX_", "$_SDFFE_PP0P_"],
    ["synth -lut 4", "$lut"],
    ["synth -noabc; abc -sop", "$sop"],
  ];
  for (const [passes, ...cells] of stages) {
    const stage = await after(files, `read_verilog top.v; proc; ${passes}`);
    expect([...stage.types], passes).toEqual(expect.arrayContaining(cells));
    check(stage.netlist, passes);
  }
});

test("every gate-level cell agrees with Yosys's own model of it", async (context) => {
  const library = await shareFile("simcells.v");
  const models = [...library.matchAll(/^module \\(\$_\w+) \((.*)\);/gm)].filter(
    ([, type]) => !["$_FF_", "$_TBUF_"].includes(type!),
  );
  expect(models.length).toBeGreaterThan(140);
  const instances = models.map(([, type, pins], index) => {
    const [, family = "", letters = ""] = /^\$_([A-Z]+)_([NP01]+)_$/.exec(type!) ?? [];
    const polarities = letters.replace(/[01]/, "");
    const order = ["C", "L", "S", "R", "E"].filter((pin) => pins!.split(", ").includes(pin));
    if (family.startsWith("DLATCH")) order.unshift(order.pop()!);
    const wire = (pin: string, position: number) => {
      if (pin === "Y" || (pin === "Q" && family)) return `y[${index}]`;
      if (!family || !order.includes(pin)) return `d[${position}]`;
      // Asynchronous pins are pulsed alone: Verilog's models of them see edges, not levels.
      const sampled =
        (pin === "E" && family.includes("DFF")) || (pin === "R" && family.startsWith("SDFF"));
      const line = sampled ? `d[${position}]` : ({ C: "clk", E: "clk", R: "clear" }[pin] ?? "set");
      return polarities[order.indexOf(pin)] === "N" ? `~${line}` : line;
    };
    const connections = pins!.split(", ").map((pin, position) => `.${pin}(${wire(pin, position)})`);
    return `\\${type} u${index}(${connections.join(", ")});`;
  });
  const ports = `input clk, set, clear, input [19:0] d, output [${models.length - 1}:0] y`;
  const files = { "top.v": `module top(${ports});\n${instances.join("\n")}\nendmodule` };
  const { netlist } = await after(files, "read_verilog -icells top.v");
  const steps = stimulus(portsOf(netlist, "input"), 300, ["clk", "set", "clear"]);
  likeIcarus(context, { ...files, "cells.v": library }, netlist, steps, { from: 150 })(netlist);
});

test("word-level cells of random shapes agree with Yosys's own models", async (context) => {
  const types =
    "not pos neg and or xor xnor reduce_and reduce_or reduce_xor reduce_xnor reduce_bool " +
    "shl shr sshl sshr shift shiftx lt le eq ne ge gt add sub mul div mod divfloor modfloor " +
    "logic_not logic_and logic_or mux bmux demux lut sop alu lcu fa";
  const script = [`test_cell -s 1 -n 3 -w cell ${types.replace(/\w+/g, "$$$&")}`];
  const { files: made } = await runYosysOrThrow({ script, quiet: true });
  const modules = Object.values(made).map((bytes, index) =>
    new TextDecoder().decode(bytes).replace("\\gold", `\\cell${index}`),
  );
  const outputs: string[] = [];
  const instances = modules.map((text, index) => {
    const wires = [...text.matchAll(/wire (?:width (\d+) )?(input|output) \d+ \\(\w+)/g)];
    const pins = wires.flatMap(([, width = "1", direction, name], position) => {
      if (width === "0") return [];
      if (direction === "input") return `.${name}(d[${position * 13} +: ${width}])`;
      outputs.push(`output [${width}-1:0] o${index}${name}`);
      return `.${name}(o${index}${name})`;
    });
    return `cell${index} u${index}(${pins.join(", ")});`;
  });
  const files = {
    "cells.il": modules.join("\n"),
    "top.v": `module top(input [299:0] d, ${outputs.join(", ")});\n${instances.join("\n")}\nendmodule`,
  };
  const { netlist } = await load(files, { top: "top" });
  const asVerilog = [
    "read_rtlil cells.il",
    "techmap t:$lcu t:$alu t:$fa t:$sop",
    "proc",
    "write_verilog",
  ];
  const { output } = await runYosysOrThrow({ files, script: asVerilog, quiet: true });
  const steps = stimulus(portsOf(netlist, "input"), 60);
  likeIcarus(context, { "top.v": files["top.v"], "cells.v": output }, netlist, steps, {
    known: 0.8,
  })(netlist);
});

describe("where Yosys alone would differ from a simulator", () => {
  const cases: Record<string, string> = {
    "part of a memory row takes a carry and a sign": `
      module top(input clk, input [1:0] a, input signed [2:0] x, input [3:0] p, q, output [15:0] y);
        reg [15:0] m [0:3]; initial begin m[0] = 0; m[1] = 0; m[2] = 0; m[3] = 0; end
        always @(posedge clk) begin m[a][15:8] <= x; if (p <= q) m[a][0 +: 8] <= #1 p + q; end
        assign y = m[a];
      endmodule`,
    "an image is loaded between the statements around it": `
      module top(input [2:0] a, output [7:0] y); reg [7:0] m [0:7]; integer i;
        initial begin for (i = 0; i < 8; i = i + 1) m[i] = 1; $readmemh("rom.hex", m, 0, 3); m[2] = 9; end
        assign y = m[a];
      endmodule`,
    "a bus that feeds a latch keeps its z": `
      module top(input clk, e, input [3:0] a, b, output [3:0] bus, output reg [3:0] q = 0);
        assign bus = e ? a : 4'bz; assign bus = e ? 4'bz : b;
        always @* if (clk) q = bus;
      endmodule`,
    "case pragmas change nothing": `
      module top(input clk, input [2:0] s, output reg [1:0] q = 1, output reg [1:0] y);
        always @(posedge clk) (* full_case, parallel_case *) case (1'b1) s[0]: q <= q; s[1]: q <= 2; s[2]: q <= 3; endcase
        always @* begin y = 3; case (s) /* synopsys full_case */ 0: y = 1; 1: y = 2; endcase end
      endmodule`,
    "unique and priority keep a default, and a label with x never matches": `
      module top(input [2:0] s, output logic [2:0] u, p, x, z);
        always_comb begin u = 7; unique case (s) 1: u = 1; 2: u = 2; endcase end
        always @* begin p = 7; priority casez (s) 3'b1??: p = 1; 3'b?1?: p = 2; endcase end
        always @* case (s) 3'b1xx: x = 1; 3'b0z1, 3'd2: x = 2; 3'd3, 3'b0?0: x = 5; default: x = 4; endcase
        always @* casez (s) 3'b1xx: z = 1; 3'b0z1: z = 2; default z = 4; endcase
      endmodule`,
    "the bits of an array's words count as declared": `
      module top(input clk, e, input [1:0] a, b, input [7:0] d, output [31:0] y);
        parameter W = 8; reg [0:W-1] m [0:3], last = 0; (* mem2reg *) reg [11:4] r [0:3]; wire [0:7] w [0:1];
        integer i; initial for (i = 0; i < 4; i = i + 1) begin m[i] = 37 * i; r[i] = 91 * i; end
        always @(posedge clk) begin m[a][0:2] <= d; m[b][7] <= e; m[b][a +: 3] <= ~d; r[a][7:5] <= d; last <= d; end
        assign w[0] = d, w[1] = ~d;
        assign y = {m[b], m[b][a], m[a][5 -: 2], last[1], r[b], r[b][6], r[2][8:5], w[e][1:3]};
      endmodule`,
    "numbers without a size": `\`define BASE 'h8000_0000
      module fill #(parameter [7:0] A = '1, B = 0, parameter PLAIN = 0)(output [20:0] y);
        localparam [3:0] C = PLAIN ? '1 : '0; assign y = {A, B, C, PLAIN == 1};
      endmodule
      module top(input [7:0] a, output [63:0] y, output [20:0] f);
        assign y = (\`BASE ^ a) + 'hffffffff + 'd4294967295 + 32 'h80000000; fill #(.B('1), .PLAIN(1)) u(f);
      endmodule`,
    "nested z, and z through an output port": `
      module pick(input [1:0] s, input [3:0] a, b, output [3:0] y); assign y = s == 0 ? a : s == 1 ? b : 4'bz; endmodule
      module wrap(input [1:0] s, input [3:0] a, output reg [3:0] y); always @* case (s) 2: y = ~a; 3: y = 5; default: y = 4'bz; endcase endmodule
      module top(input [1:0] s, input [3:0] a, b, output [3:0] y); pick p(s, a, b, y); wrap w(s, a, y); endmodule`,
    "two asynchronous controls, and an asynchronous load": `
      module top(input clk, set, clear, input [3:0] d, v, output reg [3:0] q = 0, output reg [3:0] l = 0);
        always @(posedge clk, posedge set, posedge clear) if (clear) q <= 4'b0011; else if (set) q <= 4'b0101; else q <= d;
        always @(posedge clk, posedge set) if (set) l <= v; else l <= d;
      endmodule`,
  };
  test.for(Object.keys(cases))("%s", async (name, context) => {
    const files = { "top.v": cases[name]!, "rom.hex": "5 6 7 8" };
    const { netlist } = await load(files, { top: "top" });
    const steps = stimulus(portsOf(netlist, "input"), 80, ["clk", "set", "clear"]);
    likeIcarus(context, files, netlist, steps)(netlist);
  });
});

test("$display prints what Icarus prints", async (context) => {
  const files = {
    "top.v": `module top(input clk, input [9:0] a, input signed [7:0] s, output [9:0] y); assign y = a;
      always @(posedge clk) if (a[0]) begin
        $display("%d|%0d|%h|%0h|%b|%o|%d|%0d|%5d|%-5d|{x} 100%%", a, a, a, a, a, a, s, s, s, s);
        $write("%c %s ", {4'h6, a[3:0]}, "text"); $display(a, s);
      end endmodule`,
  };
  const { netlist } = await load(files);
  const steps = stimulus(portsOf(netlist, "input"), 30);
  const printed = likeIcarus(context, files, netlist, steps)(netlist);
  expect(printed.ours).toContain("100%");
  expect(printed.ours).toBe(printed.peer);
});

test("a print or check in a block with an asynchronous reset waits for its end", async (context) => {
  const files = {
    "top.v": `module top(input clk, clear, input [7:0] a, output reg [7:0] y = 0);
      always @(posedge clear or posedge clk) if (clear) y <= 0; else begin y <= a; $display(a); assert(!clear); end
      endmodule`,
  };
  const { netlist } = await load(files);
  const cycle: Step[] = [{ clk: 1n }, { clk: 0n }];
  const steps = [1n, 2n, 3n].flatMap((a) => [
    { a },
    ...cycle,
    { clear: 1n },
    ...cycle,
    { clear: 0n },
  ]);
  const printed = likeIcarus(context, files, netlist, steps)(netlist);
  expect(printed.ours).toBe(printed.peer);
});
