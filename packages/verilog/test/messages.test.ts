import { describe, expect, test } from "vitest";
import { bystanderWarnings } from "../src";
import { build, refusal, simulate } from "./support";

const inTop = (body: string) => `module top(input clk, a, b, output logic y);\n${body}\nendmodule`;

describe("errors", () => {
  test.for([
    [
      "always @(posedge clk) begin y <= a;\nalways @(posedge clk) begin end",
      /^top.sv:3:1: .*unexpected 'always'.*\n.*2:23: the begin is here\n.*Add the end/,
    ],
    ["y = a;", /^top.sv:2:1: .*outside any block\n.*Write assign/],
    [
      "localparam WIDTH = 2; wire [WIDHT:0] w;",
      /^top.sv:2:29: WIDHT is not declared\n.*Did you mean WIDTH/,
    ],
    [
      "`define BAD(x) (x + )\nassign y = `BAD(a);",
      /^top.sv:3:12: syntax error.*\n  top.sv:2:1: in the macro BAD/,
    ],
    [
      "`define SAME(x) x\nassign y = `SAME(\n  p::q);",
      /^top.sv:4:3: the package p is not defined$/m,
    ],
    ["wire [a:0] w;", /^top.sv:2:7: a constant is needed here, and a is not one/],
    ["class c; endclass c item; initial item = null;", /a class is not supported/],
    ['import "DPI-C" function int f(); assign y = f();', /a DPI import is not supported/],
    ["always @(posedge clk) y <= a;\nalways @(posedge clk) y <= b;", /y has more than one driver/],
    ["logic w = a; assign y = w;", /w can start only at a constant/],
    [
      "always @(posedge clk or posedge a) if (!a) y <= 0; else y <= !y;",
      /resets at the other level/,
    ],
    ["assign a = b;", /a is an input, but this drives it/],
  ] as const)("%s", ([body, message]) => {
    expect(refusal(inTop(body))).toMatch(message);
  });

  test("come several at a time", () => {
    const places = (body: string) => refusal(inTop(body)).match(/^top.sv:\d+/gm);
    expect(places("wire u\nassign y = a;\nwire v = a +;\nwire w;\nreg [3:0 r;")).toEqual([
      "top.sv:3",
      "top.sv:4",
      "top.sv:6",
    ]);
    expect(places("wire u = f(a);\nalways @* begin y = g(a);\ny = h(a); end")).toHaveLength(3);
  });

  test("what is refused by name stops nothing while it is not used", () => {
    const unused =
      'class c; endclass c item; covergroup g; endgroup import "DPI-C" function int f();';
    expect(build(inTop(`${unused} assign y = a;`)).warnings).toEqual([]);
  });
});

describe("limits", () => {
  test.for([
    [
      "a module that grows",
      "module r #(N = 0)(output o); r #(N + 1) u(o); endmodule module t(output o); r u(o); endmodule",
      /r contains itself/,
    ],
    [
      "two modules in each other",
      "module p(); q u(); endmodule module q(); p u(); endmodule module t(input a); p u(); endmodule",
      /contains itself/,
    ],
    ["a width", "module t(output [9999999:0] o); endmodule", /10000000 bits wide/],
    [
      "a macro in itself",
      "`define A `A\nmodule t(output o); assign o = `A; endmodule",
      /nested more than 200/,
    ],
    [
      "brackets",
      inTop(`assign y = ${"(".repeat(20_000)}a${")".repeat(20_000)};`),
      /nested more than 400/,
    ],
    [
      "a function in itself",
      inTop("function automatic f(input x); return f(x); endfunction assign y = f(a);"),
      /nested more than 200/,
    ],
    [
      "a constant loop",
      inTop("function f(input x); while (1) f = x; endfunction localparam P = f(0);"),
      /not ended after/,
    ],
    [
      "a loop in logic",
      inTop("reg [2:0] i; always @* for (i = 0; i < 8; i++) y = a;"),
      /not ended after/,
    ],
    [
      "a loop on a signal",
      inTop("always @* while (a) y = b;"),
      /no bound that hardware could have/,
    ],
  ] as const)("%s", ([, source, message]) => {
    expect(refusal(source)).toMatch(message);
  });

  test("long chains are no nesting", () => {
    const indices = Array.from({ length: 3000 }, (_, index) => index);
    const sim =
      simulate(`module top(input [11:0] a, output [11:0] chosen, output logic [11:0] tested, output odd);
      assign chosen = ${indices.map((n) => `a == ${n} ? ${n ^ 5} :`).join(" ")} 0;
      always @* ${indices.map((n) => `if (a == ${n}) tested = ${n ^ 9}; else`).join(" ")} tested = 0;
      assign odd = ${indices.map((n) => `a[${n % 7}]`).join(" ^ ")};
    endmodule`);
    sim.set("a", 2049);
    expect(["chosen", "tested", "odd"].map((name) => sim.get(name))).toEqual([
      2049n ^ 5n,
      2049n ^ 9n,
      1n,
    ]);
  });
});

describe("folders", () => {
  test("a package or a macro may be defined in a later file", () => {
    const sim = simulate({
      "a.sv":
        "module top(output [`WIDTH-1:0] y, output fast); source s(y); assign fast = modes::FAST; endmodule",
      "z.sv":
        "`define WIDTH 8\npackage modes; enum {SLOW, FAST} mode; endpackage module source(output [7:0] y); assign y = '1; endmodule",
    });
    expect([sim.get("y"), sim.get("fast")]).toEqual([255n, 1n]);
  });

  test("a file that the top does not need gives only a warning", () => {
    const spare = "module spare(input a, output y); assign y = a; endmodule";
    const files = {
      "a.v": spare,
      "b.v": spare,
      "c.v": '`include "gone.vh"\nmodule old(input a); wire',
      "top.v": inTop("assign y = a;"),
    };
    const { library } = build(files, { top: "top" });
    expect(bystanderWarnings(library).map(({ code }) => code)).toEqual([
      "missing-include",
      "duplicate-module",
    ]);
    expect(refusal(files, { top: "spare" })).toMatch(/spare is defined twice/);
  });

  test("a portless shell is not the design", () => {
    const { netlist, warnings } = build({
      "tb.v": "module tb(); reg clk; wire y; top u(.clk(clk), .y(y)); endmodule",
      "top.v": inTop("assign y = a;"),
    });
    expect([netlist.scopes[0]!.module, warnings[0]!.code]).toEqual(["top", "portless-shell"]);
  });

  test("an edit to an included file or a define is seen", () => {
    const top = '`include "k.vh"\nmodule top(output [7:0] y); assign y = `K + `D; endmodule';
    const value = (k: number, D: string) =>
      simulate({ "top.v": top, "k.vh": `\`define K ${k}` }, { defines: { D } }).get("y");
    expect([value(1, "10"), value(2, "10"), value(2, "20"), value(1, "10")]).toEqual([
      11n,
      12n,
      22n,
      11n,
    ]);
  });

  test("cells of a Liberty library do what their functions say", () => {
    const top =
      "module top(input clk, a, b, output y); wire n; NAND g(.A(a), .B(b), .Y(n), .VPWR(1'b1)); FLOP f(.CK(clk), .D(n), .R(b), .QN(y)); endmodule";
    const pins = (names: string) =>
      [...names.split(" ")].map((name) => `pin(${name}) { direction: input; }`).join(" ");
    const library = `library(l) {
      cell(NAND) { ${pins("A B")} pin(Y) { direction: output; function: "!(A&B)"; } }
      cell(FLOP) { ff(IQ, IQN) { clocked_on: "CK"; next_state: "D"; clear: "!R"; } ${pins("CK D R")} pin(QN) { direction: output; function: "IQN"; } } }`;
    expect(refusal({ "top.v": top })).toMatch(/NAND is not defined\n.*Liberty/);
    const sim = simulate({ "top.v": top, "cells.lib": library });
    sim.set("b", 1);
    sim.step();
    expect(sim.get("y")).toBe(0n);
    sim.set("b", 0);
    expect(sim.get("y")).toBe(1n);
  });
});
