import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { component, elaborate, toRtlil, toYosysJson } from "@lateen/hdl-core";
import { findNet, netName, validateNetlist, type Netlist } from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";
import { describe, expect, test } from "vitest";
import { importHdl, listModules, quoteName, quotePath, runYosys } from "../src";
import { DOWNLOAD_BYTES } from "../src/run/load";
import { load, refusal, request, simulate } from "./support";

const COUNTER = `module counter #(parameter W = 4, parameter signed STEP = 1) (
  input clk, input rst_n, output reg [W-1:0] count);
  wire [W-1:0] next = count + STEP;
  wire unused = ^count;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) count <= 3; else count <= next;
endmodule`;

describe("structure", () => {
  test("keeps hierarchy, names, lines and signals that nothing reads", async () => {
    const top = "module top(input c, r, output [5:0] y);\n  counter #(6) u(c, r, y);\nendmodule";
    const { netlist, warnings } = await load({ "rtl/my counter.v": COUNTER, "top.v": top });
    expect(warnings).toEqual([]);
    expect(netlist.scopes).toMatchObject([
      { name: "top", module: "top" },
      { name: "u", module: "counter", src: { file: "top.v", line: 2 } },
    ]);
    expect(netlist.nets[findNet(netlist, "u.next")!]).toMatchObject({
      width: 6,
      src: { file: "rtl/my counter.v", line: 3, column: 16 },
    });
    const sim = new Simulator(netlist);
    sim.pulseReset();
    sim.set("r", 1);
    sim.step(4);
    expect([sim.get("y"), sim.get("u.unused")]).toEqual([7n, 1n]);
  });

  test("a case statement is one switch, and a register has its pins", async () => {
    const { netlist } =
      await load(`module top(input clk, rst_n, en, input [2:0] s, output reg [3:0] q);
      always @(posedge clk) if (!rst_n) q <= 5; else if (en) case (s) 1, 2: q <= 7; 4: q <= q + 1; default: q <= 0; endcase
    endmodule`);
    const [s, rst, en] = ["s", "rst_n", "en"].map((name) => findNet(netlist, name));
    expect(netlist.cells.filter(({ kind }) => ["eq", "mux"].includes(kind))).toEqual([]);
    expect(netlist.cells.find(({ kind }) => kind === "switch")).toMatchObject({
      subject: s,
      cases: [
        { patterns: [{ value: 1n }, { value: 2n }] },
        { patterns: [{ mask: 7n, value: 4n }] },
      ],
    });
    expect(netlist.cells.find(({ kind }) => kind === "register")).toMatchObject({
      enable: en,
      reset: { signal: rst, activeLow: true, async: false, value: 5n },
      uninitialised: true,
    });
  });

  test("finds clocks through gates, and pairs each with its reset", async () => {
    const { netlist } =
      await load(`module top(input tx_clk, rx_clk, rx_rst, tx_rst_n, clk_en, first, output reg a, b);
      wire gated = rx_clk & clk_en;
      always @(posedge tx_clk) a <= tx_rst_n & first;
      always @(posedge gated) if (rx_rst) b <= 0; else b <= !b;
    endmodule`);
    const found = netlist.domains.map(({ name, reset }) => [
      name,
      netName(netlist, reset!.signal),
      reset!.activeLow,
    ]);
    expect(found).toEqual([
      ["tx_clk", "tx_rst_n", true],
      ["rx_clk", "rx_rst", false],
    ]);
  });

  test("a SystemVerilog enum keeps its names, and its package may come last", async () => {
    const sim = await simulate({
      "a.sv": `module top(input clk); p::state_t state; always_ff @(posedge clk) state <= p::BUSY; endmodule`,
      "z.sv": "package p; typedef enum logic [1:0] {IDLE, BUSY = 2} state_t; endpackage",
    });
    sim.step();
    expect(sim.getBits("state")).toBe(2n);
    expect(sim.netlist.nets[findNet(sim.netlist, "state")!]!.type).toMatchObject({ kind: "enum" });
  });

  test("lists modules with their parameters", () => {
    expect(listModules(request(`${COUNTER}\nmodule top; counter u(); endmodule`))).toMatchObject([
      { name: "top", isRoot: true, parameters: [] },
      {
        name: "counter",
        isRoot: false,
        parameters: [
          { name: "W", initial: "4" },
          { name: "STEP", initial: "1" },
        ],
      },
    ]);
  });
});

describe("values", () => {
  test("x, z, division by zero and reads out of range give 0", async () => {
    const sim = await simulate(`module top(input [3:0] n, output [3:0] a, b, c, d, e, output same);
      reg [3:0] m [0:1]; initial begin m[0] = 1; m[1] = 1; end wire [3:0] ones = 15;
      assign a = 4'b1x1z, b = 4'd9 / n, c = m[n + 2], d = ones[n + 2 +: 4], e = n[0] ? 1 : 4'bz, same = n === 4'bx;
    endmodule`);
    expect(["a", "b", "c", "d", "e", "same"].map((name) => sim.get(name))).toEqual([
      10n,
      0n,
      0n,
      3n,
      0n,
      0n,
    ]);
  });

  test("division truncates, and negative powers follow the standard", async () => {
    const sim = await simulate(`module top(input signed [3:0] a, b, output signed [39:0] q, r, p);
      assign q = a / b, r = a % b, p = a ** b; endmodule`);
    const results = (a: number, b: number) => {
      sim.setAll([
        ["a", a],
        ["b", b],
      ]);
      return ["q", "r", "p"].map((name) => Number(sim.get(name)));
    };
    expect(results(-7, 2)).toEqual([-3, -1, 49]);
    expect(results(7, -2)).toEqual([-3, 1, 0]);
    expect([results(1, -3)[2], results(-1, -3)[2], results(-1, -2)[2]]).toEqual([1, -1, 1]);
  });

  test("a pad shows what the outside drives until the design does", async () => {
    const sim = await simulate(`module io(input e, input [1:0] d, inout [1:0] p, output [1:0] q);
        assign p = e ? d : 2'bz; assign q = p; endmodule
      module top(input e, inout [1:0] pad, output [1:0] q); io u(e, 2'd1, pad, q); endmodule`);
    sim.set("pad", 2);
    expect(sim.get("q")).toBe(2n);
    sim.set("e", 1);
    expect(sim.get("q")).toBe(1n);
  });

  test("a pad that nothing reads is still driven", async () => {
    const sim = await simulate(
      "module top(input e, inout pad); assign pad = e ? 1'b1 : 1'bz; endmodule",
    );
    const { out } = sim.netlist.cells.find((cell) => cell.kind === "tristate")!;
    expect(sim.get({ net: out })).toBe(0n);
    sim.set("e", 1);
    expect(sim.get({ net: out })).toBe(1n);
  });

  test.for([
    "assert (n != 2);",
    `assert (n != 2) else $error("n is %0d", n);`,
    `begin ok: assert (n != 2) else $fatal(1, "bad"); end`,
    `assert (n != 2) else $warning("bad");`,
    "if (n == 2) $error;",
  ])("%s stops the simulation at its line", async (statement) => {
    const sim =
      await simulate(`module top(input clk); reg [3:0] n = 0; always @(posedge clk) n <= n + 1;
      always @(posedge clk) ${statement}\nendmodule`);
    sim.step(2);
    expect(() => sim.step()).toThrow(/top\.v:2:/);
  });
});

describe("files and options", () => {
  test("includes, defines, parameters and images, under awkward names", async () => {
    const sim = await simulate(
      {
        "../my rtl/tôp; 1.v": `\`include "../inc/a.vh"\n\`include "b.vh"
          module top #(parameter FILE = "", N = 0, WIDE = 0) (output [7:0] a, b, c, d, output [39:0] e);
            reg [7:0] m [0:1]; initial $readmemh(FILE, m); initial $display("hello");
            assign a = \`A + \`B, b = \`GIVEN, c = m[1], d = N, e = WIDE;
          endmodule`,
        "../inc/a.vh": "`define A 1",
        "../my rtl/inc/a.vh": "`define A 100",
        "share/b.vh": "`define B 2",
        "/data/my rom.hex": "// rows\r\n@1 a_b\r\n",
      },
      {
        options: {
          includeDirs: ["share"],
          defines: { GIVEN: "(2 + 3)" },
          parameters: { FILE: "/data/my rom.hex", N: "-2", WIDE: "0x1200000034" },
        },
      },
    );
    expect([..."abcde"].map((name) => sim.get(name))).toEqual([3n, 5n, 0xabn, 254n, 0x1200000034n]);
  });

  test("a parameter's text stays text", async () => {
    const source = `module top #(parameter P = "") (output [159:0] y); assign y = P; endmodule`;
    const text = '1)) x(); `y "\\';
    const sim = await simulate(source, { options: { parameters: { P: text } } });
    expect(sim.get("y")).toBe(BigInt(`0x${Buffer.from(text).toString("hex")}`));
  });

  test("a macro may stand for a whole statement", async () => {
    const sim = await simulate(`\`define FLIP(r) r <= !r;
      module top(input clk, output reg a, b);
        always @(posedge clk) \`FLIP(a)
        always @(posedge clk) b <= a;
      endmodule`);
    sim.step(2);
    expect([sim.get("a"), sim.get("b")]).toEqual([0n, 1n]);
  });

  test("a .v file may use SystemVerilog's keywords as names", async () => {
    const sim = await simulate("module top(output logic); assign logic = 1; endmodule");
    expect(sim.get("logic")).toBe(1n);
  });

  test("RTLIL, Yosys JSON and BLIF are sources, also of a Verilog top's modules", async () => {
    const { netlist } = await load(COUNTER);
    const top =
      "module top(input clk, output [3:0] y); counter u(.clk(clk), .rst_n(1'b1), .count(y)); endmodule";
    const blif =
      ".model counter\n.inputs clk rst_n\n.outputs count[0] count[1] count[2] count[3]\n.names count[0] d\n0 1\n.latch d count[0] re clk 0\n.names count[1]\n.names count[0] count[2]\n1 1\n.names count[3]\n.end\n";
    for (const [name, text] of Object.entries({
      "c.il": toRtlil(netlist),
      "c.json": toYosysJson(netlist),
      "c.blif": blif,
    })) {
      const sim = await simulate({ [name]: text, "top.v": top });
      sim.step(5);
      expect(sim.get("y"), name).toBe(5n);
    }
  });

  test("the progress bar knows the size of the download", () => {
    const folder = dirname(createRequire(import.meta.url).resolve("@yowasp/yosys"));
    const list = readFileSync(join(folder, "resources-yosys.js"), "utf8");
    const sizes = [...list.matchAll(/new URL\("(.+?)"/g)].map(
      ([, path]) => statSync(join(folder, path!)).size,
    );
    expect(DOWNLOAD_BYTES).toBe(sizes.reduce((sum, size) => sum + size));
  });

  test("quoting keeps a name from becoming a command", async () => {
    const path = "-a b; log #1.v";
    const script = [`read_verilog ${quotePath(path)}`, `hierarchy -top ${quoteName("a*b")}`];
    const { ok } = await runYosys({
      files: { [path]: "module \\a*b (input x); wire y = x; endmodule" },
      script,
    });
    expect(ok).toBe(true);
    expect(() => quotePath('a"\nshell')).toThrow(/cannot open/);
    expect(() => quoteName("a; log")).toThrow(/cannot refer/);
  });
});

describe("messages", () => {
  const inTop = (body: string) => `module top(input clk, a, b, output y);\n${body}\nendmodule`;
  test.for([
    [inTop("wire w\nassign y = a;"), /^top.v:3:1: syntax error, unexpected 'assign'/],
    [inTop("  absent u(a);"), /^top.v:2:10: the module absent is not defined\n.*Add the file/],
    [`${inTop("counter u(.nope(a));")}\n${COUNTER}`, /^top.v:2:9: counter has no port nope/],
    [`${inTop("counter #(.Q(1)) u();")}\n${COUNTER}`, /^top.v:2:11: counter has no parameter Q/],
    [`${inTop("counter u(); assign y = u.absent;")}\n${COUNTER}`, /^top.v:2:25: u has no absent/],
    [inTop("assign y = $random;"), /^top.v:2:12: \$random has no meaning/],
    [inTop('`include "no.vh"'), /^top.v:2:10: the included file "no.vh" was not found/],
    [inTop('reg m [0:1]; initial $readmemh("no.hex", m);'), /^top.v:2:22: the file "no.hex"/],
    [inTop("reg q;\nalways @(posedge a or posedge b) q <= clk;"), /^top.v:3:1: .*several edges/],
    [
      inTop("assign y = a & b;\nassign y = a | b;"),
      /y has more than one driver\n.*also driven here/,
    ],
    [inTop("wire w = a & y; assign y = !w;"), /^top.v:2:\d+: combinational loop/],
    [inTop("wire [69999:0] w = a;"), /^top.v:2:\d+: .*70000 bits wide/],
    [
      inTop("reg c;\nalways #5 c = !c;"),
      /^top.v:3:8: a # delay is a test-bench construct.*\n.*in TypeScript/,
    ],
    [inTop("initial @(posedge a) $display(1);"), /^top.v:2:9: waiting with @/],
    [inTop("assign y = $allconst;"), /^top.v:2:\d+: .*\$allconst/],
    [`${inTop("")}\n${inTop("")}`, /^top.v:4:8: the module top is defined twice/],
    ["// nothing", /^top.v:1:1: no module is defined/],
  ] as const)("case %#", async ([source, message]) => {
    expect(await refusal(source)).toMatch(message);
  });

  test("an image with no words gets a warning", async () => {
    const rom = inTop('reg m [0:1]; initial $readmemh("m.hex", m); assign y = m[a];');
    const { warnings } = await load({ "top.v": rom, "m.hex": "// to come\n@0\n" });
    expect(warnings.map(({ code }) => code)).toContain("empty-memory-image");
  });

  test("junk in an image, a broken JSON file and a wrong top", async () => {
    const rom = inTop('reg [7:0] m [0:3]; initial $readmemh("m.hex", m);');
    expect(await refusal({ "top.v": rom, "m.hex": "12\n34 0x56" })).toMatch(
      /^m.hex:2:4: "0x56" is not/,
    );
    expect(await refusal({ "a.json": '{"modules": {\n,}}' })).toMatch(
      /^a.json:2:1: this is not valid JSON/,
    );
    expect(await refusal(COUNTER, { top: "countr" })).toMatch(/no module named countr\n.*counter/);
  });

  test("a bench beside the design is left out, and delays in the design are ignored", async () => {
    const { netlist, warnings } = await load({
      "tb.v":
        "module tb; reg clk = 0; wire q; flop u(clk, q);\ninitial forever #5 clk = !clk; endmodule",
      "flop.v":
        "module flop(input clk, output reg q, output idle);\nalways @(posedge clk) q <= #1 !q;\n`ifndef SYNTHESIS\ninitial #9 $finish;\n`endif\nendmodule",
    });
    expect(netlist.scopes[0]!.module).toBe("flop");
    expect(warnings.map(({ code, src }) => `${code} ${src!.file}:${src!.line}`)).toEqual([
      "delay-ignored flop.v:2",
      "undriven flop.v:1",
    ]);
  });
});

describe("linking", () => {
  const design = (parameters: Record<string, number>, port = "count") =>
    elaborate(
      component("top", (m) => {
        const y = m.output(8);
        const inputs = { clk: m.clock(), rst_n: 1 };
        const up = m.instance("counter", { inputs, outputs: { [port]: 4 } });
        const down = m.instance("counter", { parameters, inputs, outputs: { count: 8 } });
        m.comb(y, up[port]!.xor(down.count));
        return { y };
      })(),
    );
  const link = async (linkInto: Netlist, source = COUNTER) =>
    (await load(source, { linkInto })).netlist;

  test("specialises each instance and keeps every id", async () => {
    const { netlist } = design({ W: 8, STEP: -2 });
    const linked = await link(netlist);
    expect(linked.nets.slice(0, netlist.nets.length)).toEqual(netlist.nets);
    const sim = new Simulator(linked);
    sim.step(3);
    expect([sim.get("up.count"), sim.get("down.count"), sim.get("y")]).toEqual([3n, 250n, 249n]);
  });

  test("reuses its modules until the Verilog changes", async () => {
    // A module that is built again has new warnings, not the same objects.
    const warningOf = async (source: string, parameters: Record<string, number>) => {
      const noisy = source.replace("wire unused", "wire #1 unused");
      const { warnings } = await importHdl(
        request(noisy, { linkInto: design(parameters).netlist }),
      );
      expect(warnings).toMatchObject([{ code: "delay-ignored" }]);
      return warnings[0];
    };
    const first = await warningOf(COUNTER, { W: 5 });
    expect(await warningOf(COUNTER, { W: 5 })).toBe(first);
    expect(await warningOf(COUNTER, { W: 6 })).not.toBe(first);
    expect(await warningOf(`${COUNTER}\n`, { W: 5 })).not.toBe(first);
  });

  test("blames the instance for a wrong port or parameter", async () => {
    expect(await refusal(COUNTER, { linkInto: design({}, "cnt").netlist })).toMatch(
      /sources.test.ts:\d+:\d+: counter has no port cnt/,
    );
    expect(await refusal(COUNTER, { linkInto: design({ Q: 1 }).netlist })).toMatch(
      /sources.test.ts:\d+:\d+: counter has no parameter Q/,
    );
  });

  test("a black box stays an instance", async () => {
    const linked = await link(design({}).netlist, `(* blackbox *) ${COUNTER}`);
    expect(linked.cells.filter(({ kind }) => kind === "instance")).toHaveLength(2);
  });

  test("a Verilog module can drive a pin", async () => {
    const { netlist } = elaborate(
      component("top", (m) => {
        const [e, q, pad] = [m.input(1), m.output(2), m.inout(2)];
        m.comb(q, m.instance("io", { inputs: { e }, outputs: { q: 2 }, inouts: { p: pad } }).q);
        return { e, q, pad };
      })(),
    );
    const io =
      "module io(input e, inout [1:0] p, output [1:0] q); assign p = e ? 2'd1 : 2'bz, q = p; endmodule";
    const linked = await link(netlist, io);
    expect(validateNetlist(linked)).toEqual([]);
    const sim = new Simulator(linked);
    sim.set("pad", 2);
    expect(sim.get("q")).toBe(2n);
    sim.set("e", 1);
    expect(sim.get("q")).toBe(1n);
  });
});

test("a cast or $signed gives its own sign, also to a port", async () => {
  const sim = await simulate(`
    package types; typedef logic signed [3:0] nibble; endpackage
    module pass(input [15:0] x, output [15:0] y); assign y = x; endmodule
    module top(input [7:0] u, input signed [7:0] s, output [15:0] a, b, c, d, e, output below);
      typedef logic [7:0] octet;
      assign a = octet'(s), b = types::nibble'(u), c = byte'(u), below = int'(u) - 255 < 0;
      pass p(.x($signed(u)), .y(d)), q($unsigned(s), e);
    endmodule`);
  sim.setAll([
    ["u", 0xfa],
    ["s", -1],
  ]);
  const seen = ["a", "b", "c", "d", "e", "below"].map((name) => Number(sim.get(name)));
  expect(seen).toEqual([0xff, 0xfffa, 0xfffa, 0xfffa, 0xff, 1]);
});

test("an assertion is never dropped silently", async () => {
  const { netlist, warnings } = await load(
    `module top(input clk, rst, a, output reg q);
      always @(posedge clk, posedge rst) if (rst) begin q <= 0; quiet: assert(a); end else q <= a;
      // synthesis translate_off
      always @* assert(a);
      // synthesis translate_on
      live: assert property (@(posedge clk) s_eventually a);
    endmodule
    module watcher(input x); always @* bound: assert(x); endmodule
    bind top watcher u(a);`,
    { options: { defines: { FORMAL: "1" } } },
  );
  expect(warnings.map(({ code, src }) => `${code} ${src?.line}`)).toEqual([
    "hidden-assertion 4",
    "assertion-unchecked 6",
  ]);
  const checks = netlist.cells.flatMap((cell) => (cell.kind === "check" ? cell.name : []));
  expect(checks).toEqual(["quiet", "quiet@rst", "live", "bound"]);
});

test("ports keep their order with a typedef, and may share a declaration with values", async () => {
  const sim = await simulate(`
    typedef struct packed { logic [3:0] high, low; } pair;
    module pick #(parameter N = 0)(input pair p, input [7:0] other, output [7:0] y, spare);
      assign y = {p.low, other[3:0]} + N;
    endmodule
    module top(input [7:0] u, output [7:0] y, z, output reg [3:0] a = 5, b = 9, c);
      pick #(1) first(u, $signed(8'h34), y, ), second(.other(u), .p(8'h56), .y(z));
    endmodule`);
  sim.set("u", 0x12);
  expect(["y", "z", "a", "b"].map((name) => Number(sim.get(name)))).toEqual([0x25, 0x63, 5, 9]);
});
