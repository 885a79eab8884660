import { UNKNOWN_ATTRIBUTE, findNet } from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";
import { describe, expect, test } from "vitest";
import { Random } from "../../../testing/random";
import { build, simulate } from "./support";

/** Tries a module with the input `a` and the output `y` on every value of eight bits. */
function agrees(body: string, reference: (a: number) => number, around = "") {
  const sim = simulate(
    `${around}\nmodule top(input [7:0] a, output logic [31:0] y);\n${body}\nendmodule`,
    { top: "top" },
  );
  const all = Array.from({ length: 256 }, (_, a) => a);
  const seen = all.map((a) => (sim.set("a", a), Number(sim.getBits("y"))));
  expect(seen).toEqual(all.map((a) => reference(a) >>> 0));
  return sim.netlist;
}

const bits = (a: number) => [...a.toString(2).padStart(8, "0")].reverse().map(Number);
const signed = (a: number) => (a << 24) >> 24;
const round = (x: number) => Math.sign(x) * Math.round(Math.abs(x));

describe("logic", () => {
  test.for<[string, (a: number) => number]>([
    [
      "assign y = a[1:0]==2'd1?a:a[7]&&&a[3:2];",
      (a) => ((a & 3) === 1 ? a : Number((a & 0x8c) === 0x8c)),
    ],
    [
      "always_comb begin logic [3:0] low = a; logic [1:0] m [2]; m = '1; y = low + m[1]; end",
      (a) => (a & 15) + 3,
    ],
    [
      "always @* for (int i = 0; i < 4; i++) y[8*i+7 : 8*i] = a[i+1 : i];",
      (a) => [0, 1, 2, 3].reduce((sum, i) => sum + (((a >> i) & 3) << (8 * i)), 0),
    ],
    [
      "always_comb begin y = 99; foreach (a[i]) if (a[i]) begin y = i; break; end end",
      (a) => (a ? bits(a).lastIndexOf(1) : 99),
    ],
    [
      "always_comb begin y = 0; for (int i = 0; i < 8; i++) begin if (!a[i]) continue; y += i; end end",
      (a) => bits(a).reduce((sum, bit, i) => sum + bit * i, 0),
    ],
    [
      "function automatic int f(logic [7:0] x); for (int i = 0; i < 8; i++) if (x[i]) return i; return -1; endfunction assign y = f(a);",
      (a) => bits(a).indexOf(1),
    ],
    [
      "always @* begin : outer y = 1; begin if (a[0]) disable outer; y = 2; end if (a[1]) y = y + 4; end",
      (a) => (a & 1 ? 1 : a & 2 ? 6 : 2),
    ],
    [
      "always_comb begin y = 0; for (int i = 0; i < a[2:0]; i++) y += 3; repeat (a[4:3]) y++; end",
      (a) => 3 * (a & 7) + ((a >> 3) & 3),
    ],
    [
      "assign y = a inside {[3:9], 8'b1???_0000, 77};",
      (a) => Number((a >= 3 && a <= 9) || (a & 0x8f) === 0x80 || a === 77),
    ],
    [
      "always_comb case ($signed(a)) inside [-5:20]: y = 1; 100, [22:$]: y = 2; default: y = 3; endcase",
      (a) => (signed(a) >= -5 && signed(a) <= 20 ? 1 : signed(a) >= 22 ? 2 : 3),
    ],
    ["assign y = {<<3{a}};", (a) => (((a & 7) << 5) | (((a >> 3) & 7) << 2) | (a >> 6)) << 24],
    [
      "logic [3:0] p, q; assign {<<{p, q}} = a; assign y = {p, q};",
      (a) => parseInt(bits(a).join(""), 2),
    ],
    [
      "localparam int T [2:5] = '{3: 7, default: 2}; assign y = T[a];",
      (a) => (a === 3 ? 7 : a >= 2 && a <= 5 ? 2 : 0),
    ],
    [
      "typedef struct { logic [3:0] m [2]; bit f; } s; s v [2]; always_comb begin v = '{default: 1}; v[a[0]].m[a[1]] = a[7:4]; y = v[1].m[0] + v[0].f; end",
      (a) => ((a & 3) === 1 ? a >> 4 : 1) + 1,
    ],
    [
      "union packed { logic [7:0] w; struct packed { logic [2:0] h; logic [4:0] l; } s; } u; assign u.w = a, y = u.s.h;",
      (a) => a >> 5,
    ],
    [
      "always_comb begin y = 0; y[$signed(a[3:0]) +: 4] = a[7:4]; end",
      (a) => (a & 8 ? (a >> 4) >> (16 - (a & 15)) : (a >> 4) << (a & 7)),
    ],
    [
      "wire [2:9] up = 8'hb6; assign y = up[a[3:0] -: 3];",
      (a) => ((0xb6 << 8) >> (17 - (a & 15))) & 7,
    ],
    [
      "typedef enum logic [1:0] {A, B = 2, C} e; e s; assign s = e'(a), y = s.next();",
      (a) => [2, 0, 3, 0][a & 3]!,
    ],
    [
      "assign y = $countones(a) + 16 * $onehot(a) + 32 * $clog2(a);",
      (a) =>
        bits(a).filter(Boolean).length +
        16 * Number(a > 0 && (a & (a - 1)) === 0) +
        32 * (a ? Math.ceil(Math.log2(a)) : 0),
    ],
    [
      "assign y = $signed(a) * 0.35 * 10 / 7.0 + 0.25;",
      (a) => round((signed(a) * 0.35 * 10) / 7 + 0.25),
    ],
    [
      "assign y = $rtoi(a * 0.1 * 30) + 1000 * (a * 0.1 >= 0.3);",
      (a) => Math.trunc(a * 0.1 * 30) + 1000 * Number(a * 0.1 >= 0.3),
    ],
    [
      "wor p; wand q; wire r; assign p = a[0], p = a[1], q = a[2], q = a[3]; pullup (r); bufif0 (r, a[4], a[5]); assign y = {p, q, r};",
      (a) => 4 * Number((a & 3) > 0) + 2 * Number((a & 12) === 12) + (a & 32 ? 1 : (a >> 4) & 1),
    ],
  ])("%s", ([body, reference]) => {
    expect(agrees(body, reference).cells.filter(({ kind }) => kind === "latch")).toEqual([]);
  });

  test("an array of interfaces with modports, parameters and a function", () => {
    const around = `
      interface link #(type T = logic); T data, back; modport near(output data, input back), far(input data, output back, import twice);
        function T twice(); return data * 2; endfunction
      endinterface
      module doubler(link.far port); assign port.back = port.twice(); endmodule
      module both(link.far ports [2]); doubler each [2] (ports); endmodule
      module source(interface port, input [3:0] x); always_comb port.data = x; endmodule`;
    const body =
      "link #(logic [4:0]) l [2] (); both b(l); source s(l[0].near, a[3:0]); assign l[1].data = a[7:4], y = l[0].back * 100 + l[1].back;";
    agrees(body, (a) => (a & 15) * 200 + (a >> 4) * 2, around);
  });

  test("names reach down, up and through bind", () => {
    const around = `
      module leaf(input [3:0] x); wire [7:0] sum = x + top.a[7:4]; endmodule
      module middle(input [3:0] x); for (genvar i = 0; i < 2; i++) begin : g leaf u(x + i); end endmodule
      module spy(input [7:0] seen, output [7:0] out); assign out = seen + 1; endmodule
      bind leaf spy s(.seen(sum), .out());`;
    agrees(
      "middle m(a[3:0]); assign y = m.g[1].u.s.out;",
      (a) => ((a + 1) & 15) + (a >> 4) + 1,
      around,
    );
  });

  test("a bus with a pull-up is shared through two levels", () => {
    const around = `
      module pin(inout p, input low, output seen); assign p = low ? 1'b0 : 1'bz, seen = p; endmodule
      module chip(inout p, input low, output seen); pin u(.*); pullup (p); endmodule`;
    agrees(
      "wire bus; chip c(bus, a[0], y[0]); pin d(bus, a[1], y[1]); assign y[31:2] = 0;",
      (a) => (a & 3 ? 0 : 3),
      around,
    );
  });

  test("macros paste, quote, nest and have defaults", () => {
    const around =
      '`define NAME(x) w_``x\n`define TEXT(x) `"x`"\n`define ADD(p, q = 3) ((p) + \\\n (q))\n`define CALL `ADD';
    agrees(
      "wire [7:0] `NAME(a) = a; assign y = `ADD(`ADD(w_a, {1'b1, 1'b0})) + `TEXT(A) + `CALL(1, );",
      (a) => a + 2 + 3 + 65 + 4,
      around,
    );
  });
});

describe("in the netlist", () => {
  test("an output keeps its high impedance", () => {
    const sim = simulate(
      "module top(input alarm, output alert_n); inner u(.*); endmodule module inner(input alarm, output alert_n); assign alert_n = alarm ? 1'b0 : 1'bz; endmodule",
    );
    const net = sim.netlist.scopes[0]!.ports[1]!.enable!;
    expect([0, 1].map((level) => (sim.set("alarm", level), sim.get({ net })))).toEqual([0n, 1n]);
  });

  test.for(["a / b", "a[b]", "m[b]", "b ? a : 'x", "open", "b ? a : 'z"])(
    "for a proof, %s may be anything",
    (value) => {
      const source = `module top(input [3:0] a, b, output [3:0] y); wire open; logic [3:0] m [3]; initial m = '{1, 2, 3}; assign y = ${value}; endmodule`;
      const unknowns = (forProof: boolean) =>
        build(source, { forProof }).netlist.cells.filter(
          ({ attributes }) => attributes?.[UNKNOWN_ATTRIBUTE],
        ).length;
      expect(unknowns(false)).toBe(0);
      expect(unknowns(true)).toBeGreaterThan(value === "open" ? 0 : 1);
    },
  );

  test("an initial assertion under a condition on a signal is kept", () => {
    const { netlist } = build(
      "module top(input clk, a); logic on; assign on = a; initial if (on) first: assert (a); endmodule",
      { forProof: true },
    );
    expect(netlist.cells.filter(({ kind }) => kind === "check")).toMatchObject([{ name: "first" }]);
  });

  test("localparams name a register's states, but not a counter's values", () => {
    const { netlist } = build(`module top(input clk, go, output busy);
      localparam IDLE = 0, RUN = 1, DONE = 2; reg [1:0] state, next, count; assign busy = state == RUN;
      always @* case (state) IDLE: next = go ? RUN : IDLE; RUN: next = DONE; default: next = IDLE; endcase
      always @(posedge clk) begin state <= next; count <= count == DONE ? IDLE : count + 1; end
    endmodule`);
    const typeOf = (name: string) => netlist.nets[findNet(netlist, name)!]!.type;
    expect(typeOf("state")).toMatchObject({
      members: [{ name: "IDLE" }, { name: "RUN" }, { name: "DONE" }],
    });
    expect([typeOf("next"), typeOf("count")]).toEqual([typeOf("state"), undefined]);
  });

  test("an asynchronous reset may share its branch with a clear", () => {
    const sim = simulate(
      "module top(input clk, rst, en, output logic [7:0] y = 0); always @(posedge clk or posedge rst) if (rst || !en) y <= 0; else y <= y + 1; endmodule",
    );
    const after = (name: string, level: number, cycles: number) => (
      sim.set(name, level),
      cycles && sim.step(cycles),
      sim.get("y")
    );
    expect([
      after("en", 1, 3),
      after("en", 0, 0),
      after("en", 0, 1),
      after("en", 1, 2),
      after("rst", 1, 0),
    ]).toEqual([3n, 3n, 0n, 2n, 0n]);
  });
});

/** Whether an attempt fails in cycle `t`, from the signals' values in each cycle. */
type Fails = (
  a: (t: number) => boolean,
  b: (t: number) => boolean,
  c: (t: number) => boolean,
  t: number,
) => boolean;

test.for<[string, Fails]>([
  ["a |-> b", (a, b, _, t) => a(t) && !b(t)],
  ["a |=> b ##2 c", (a, b, c, t) => (a(t - 1) && !b(t)) || (a(t - 3) && b(t - 2) && !c(t))],
  ["a |-> ##[1:3] b", (a, b, _, t) => a(t - 3) && !b(t - 2) && !b(t - 1) && !b(t)],
  ["a[*2] ##1 b |-> c", (a, b, c, t) => a(t - 2) && a(t - 1) && b(t) && !c(t)],
  ["disable iff (c) a |=> b", (a, b, c, t) => a(t - 1) && !c(t - 1) && !c(t) && !b(t)],
  [
    "$rose(a) |-> $past(b, 2) || $stable(c)",
    (a, b, c, t) => a(t) && !a(t - 1) && !b(t - 2) && c(t) !== c(t - 1),
  ],
  ["not (pair(a, b) and c[*2])", (a, b, c, t) => a(t - 1) && b(t) && c(t - 1) && c(t)],
  ["answers(pair(a, a), b || c)", (a, b, c, t) => a(t - 2) && a(t - 1) && !b(t) && !c(t)],
])("assert property (%s)", ([property, fails]) => {
  const { netlist } = build(`module top(input clk, a, b, c, output logic q);
    sequence pair(x, y); x ##1 y; endsequence
    property answers(request, reply); request |=> reply; endproperty
    default clocking @(posedge clk); endclocking
    always @(posedge clk) q <= a;
    cover property (a ##1 b); assert property (${property});
  endmodule`);
  const check = netlist.cells.find((cell) => cell.kind === "check" && cell.flavor === "assert")!;
  // Without the check the run goes on after a failure.
  const run = new Simulator({ ...netlist, cells: netlist.cells.filter((cell) => cell !== check) });
  const random = new Random(1);
  const trace = Array.from({ length: 200 }, () => [0, 1, 2].map(() => random.chance(0.5)));
  const [a, b, c] = [0, 1, 2].map((column) => (t: number) => trace[t]?.[column] ?? false);
  const seen = trace.map((levels) => {
    run.setAll(levels.map((level, column) => ["abc"[column], Number(level)]));
    const failed =
      run.get({ net: check.enable }) === 1n && run.get({ net: check.condition }) === 0n;
    run.step();
    return failed;
  });
  expect(seen).toEqual(trace.map((_, t) => fails(a, b, c, t)));
  expect(seen).toContain(true);
});

test("a generate block after `else if` has Yosys's path, and the standard's name in the source", () => {
  const sim = simulate(`module top(input a, output y);
    if (0) begin : p end else if (1) begin : q sub u(a); defparam u.FLIP = 1; end
    if (0) begin end else if (0) begin end else if (0) begin end else begin wire w = a; end
    assign y = q.u.n;
  endmodule
  module sub #(parameter FLIP = 0) (input x); wire n = x ^ FLIP; endmodule`);
  const paths = ["y", "genblk1.q.u.n", "genblk2.genblk1.genblk1.w"];
  expect(paths.map((path) => sim.get(path))).toEqual([1n, 1n, 0n]);
});
