// Designs that a careless prover passes. Icarus or yosys-smtbmc fails each of them.
import { describe, expect, test } from "vitest";
import {
  describeEquivalence,
  describeProperty,
  proveEquivalent,
  readSbyConfig,
  runSby,
  sbyFiles,
  truthTable,
} from "../src";
import { codes, proveFiles, states, workspaceOf } from "./support";

const module = (ports: string, body: string) => ({
  "top.sv": `module top (${ports});\n${body}\nendmodule`,
});
const IN_RESET = module(
  "input clk, rst, d, output reg q = 0",
  "always @(posedge clk or posedge rst) if (rst) begin q <= 0; quiet: assert (!d); end else q <= d;",
);

describe("no false proof", () => {
  test.for([
    ["in a reset branch", IN_RESET],
    [
      "under two edges",
      module("input clk, rst", "always @(posedge clk or posedge rst) never: assert (!rst);"),
    ],
    [
      "after a loop whose step is unsigned",
      module(
        "input signed [7:0] x",
        `integer i; reg signed [15:0] sum;
        always @* begin sum = 0; for (i = 0; i < 4; i = i + 1'b1) sum = sum + x * i; assert (sum >= 0); end`,
      ),
    ],
  ])("an assertion %s fails", async ([, files]) => {
    expect((await proveFiles(files)).status).toBe("fail");
  });

  const BY_YOSYS = "hierarchy -top top; proc; setattr -set keep 1 w:q; opt_clean";
  test.for([
    ["a reset branch", IN_RESET, "prep -top top", "fail"],
    ["a reset branch that Yosys reads", IN_RESET, BY_YOSYS, "unknown"],
    [
      "a division that Yosys reads",
      module("input [3:0] a, b", "wire [3:0] q = a / b; always @* assert (q <= a);"),
      BY_YOSYS,
      "fail",
    ],
  ] as const)("nor does a script pass %s", async ([, sources, commands, status]) => {
    const text = `[options]\nmode prove\n[engines]\nsmtbmc\n[script]\nread -formal top.sv\n${commands}\n[files]\ntop.sv\n`;
    const files = sbyFiles(
      "a.sby",
      (path) => sources[path],
      () => [],
    );
    expect((await runSby(readSbyConfig("a.sby", text), files)).status).toBe(status);
  });

  test.for(["a / b", "a % b", "a[b]"])(
    "%s may be anything where Verilog gives x",
    async (value) => {
      const result = await proveFiles(
        module(
          "input [3:0] a, b",
          `wire [3:0] q = ${value};\nalways @* begin bare: assert (q <= a); if (b != 0 && b < 4) guarded: assert (q <= a); end`,
        ),
      );
      expect(states(result)).toEqual({ bare: "failed@1", guarded: "proved" });
      expect(result.warnings).toMatchObject([{ code: "unknown-value", src: { line: 2 } }]);
    },
  );

  test("an assertion that cannot be checked is unknown, with the reason", async () => {
    const result = await proveFiles(
      module(
        "input clk, a",
        `some: assert property (@(posedge clk) s_eventually a); easy: assert property (@(posedge clk) a || !a);
        fair: assume property (@(posedge clk) s_eventually a);`,
      ),
    );
    expect([result.status, states(result), codes(result)]).toEqual([
      "unknown",
      { some: "unknown", easy: "proved" },
      [],
    ]);
    expect(result.properties.map((one) => describeProperty(one, "cycle")).sort()).toEqual([
      expect.stringMatching(/^left out, since .*eventually/),
      expect.stringMatching(/^not checked, since .*eventually/),
      "proved for all time",
    ]);
  });

  test("high impedance is not 0, in a comparison or a truth table", async () => {
    const load = async (value: string) =>
      (await workspaceOf(module("input a, output y", `assign y = ${value};`)).design()).netlist;
    const drain = await load("a ? 1'b0 : 1'bz");
    const against = async (value: string) =>
      describeEquivalence(await proveEquivalent(drain, await load(value)));
    expect(await against("1'b0")).toBe("y$enable is 0 in the first design and 1 in the second");
    expect(await against("!a ? 1'bz : !a")).toContain("agree");
    expect(truthTable(drain).rows).toEqual([
      [0n, 0n, 0n],
      [1n, 0n, 1n],
    ]);
  });
});
