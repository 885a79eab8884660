import { findNet } from "@lateen/netlist";
import { expect, test } from "vitest";
import { refusal, simulate } from "./support";

const top = (body: string) =>
  `module top(input [7:0] a, output logic [31:0] y);\ninteger i, j;\n${body}\nendmodule`;
const comb = (statements: string) => `always @* begin y = 0; ${statements} end`;

const low = (a: bigint, count: bigint) => a & ((1n << count) - 1n);
const parity = (a: bigint) => BigInt(a.toString(2).replaceAll("0", "").length % 2);
const sum = (term: (i: bigint) => bigint, count = 8n) =>
  Array.from({ length: Number(count) }, (_, i) => term(BigInt(i))).reduce((a, b) => a + b, 0n);
const eachBit = (bit: (i: bigint) => bigint | boolean) => sum((i) => BigInt(bit(i)) << i);
const parities = (a: bigint) => eachBit((i) => parity(low(a, i + 1n)));
const carries = (a: bigint) => eachBit((i) => low(~a, i) === 0n);

test.for<[string, (a: bigint) => bigint]>([
  [comb("for (i = 0; i < 8; i = i + 1) y[i] = ^a[i:0];"), parities],
  [comb("for (int k = 7; k >= 0; k--) y[k] = ^a[k:0];"), parities],
  [comb("for (i = 0; i < 8; i++) if (i == 0) y[i] = 1; else y[i] = &a[i-1:0];"), carries],
  [comb("for (i = 0; i < 8; i++) y[i] = i == 0 ? 1'b1 : &a[i-1:0];"), carries],
  [comb("for (i = 0; i < 8; i++) y[i] = a[7:i] == 0;"), (a) => eachBit((i) => a >> i === 0n)],
  [
    comb("for (i = 0; i < 8; i++) if (a[i]) y += {1'b0, {i{1'b1}}};"),
    (a) => sum((i) => ((a >> i) & 1n) * low(-1n, i)),
  ],
  [
    comb("for (i = 1; i < 8; i *= 2) y[i +: i] = a; y[31:16] = i;"),
    (a) => (low(a, 1n) << 1n) | (low(a, 2n) << 2n) | (low(a, 4n) << 4n) | (8n << 16n),
  ],
  [comb("for (i = 0; i < 8; i++) if (a[i]) y[i:0] = '1;"), (a) => eachBit((i) => a >> i !== 0n)],
  [
    comb("for (i = 0; i < 8; i++) for (j = 0; j <= i; j++) y += a[i:j];"),
    (a) => sum((i) => sum((j) => low(a, i + 1n) >> j, i + 1n)),
  ],
  [
    comb("for (i = 0; i < 8; i++) for (int k = 0; k < i; k++) y += a[k:0];"),
    (a) => sum((i) => sum((k) => low(a, k + 1n), i)),
  ],
  [comb("for (i = 0; i < 8; i++) begin : b reg t; t = ^a[i:0]; y[i] = t; end"), parities],
  [
    comb("for (i = 0; i < 8; i++) begin if (!a[i]) continue; y = a[7:i]; break; end"),
    (a) => a && a / (a & -a),
  ],
  [comb("for (i = 0; i < 0; i++) y = a[i:0];"), () => 0n],
  [
    "function [7:0] f(input [7:0] x); integer k; for (k = 0; k < 8; k = k + 1) f[k] = ^x[k:0]; endfunction assign y = f(a);",
    parities,
  ],
  [
    "function automatic [7:0] f(input [7:0] x); for (int k = 0; k < 8; k++) f[k] = ^x[k:0]; endfunction localparam P = f(77); assign y = {P, f(a)};",
    (a) => (parities(77n) << 8n) | parities(a),
  ],
  [
    "function [7:0] f(input integer n); f = {n{1'b1}}; endfunction assign y = {a & f(3), a & f(5)};",
    (a) => (low(a, 3n) << 8n) | low(a, 5n),
  ],
  [
    `function f(input [7:0] x, input int n); f = ^x[n:0]; endfunction function g(input int n); g = f(a, n - 1); endfunction ${comb("for (i = 0; i < 8; i++) y[i] = g(i + 1);")}`,
    parities,
  ],
  [
    "function [7:0] f(input int hi, lo); f = 8'd77; f[hi:lo] = 0; endfunction localparam P = f(3, 2); assign y = P + a;",
    (a) => a + (77n & ~12n),
  ],
])("a width follows a loop's counter: %s", ([body, reference]) => {
  const sim = simulate(top(body));
  const all = Array.from({ length: 256 }, (_, a) => BigInt(a));
  expect(all.map((a) => (sim.set("a", a), sim.getBits("y")))).toEqual(all.map(reference));
});

test.for<[string, RegExp]>([
  [comb("for (i = 0; i < a; i++) y = a[i:0];"), /and a is not one/],
  [comb("for (i = 0; i < 8; i++) begin localparam P = i; y = a[i:0] + P; end"), /and i is not one/],
  [comb("for (i = 0; i < 8; i++) begin y = a[i:0]; i = i + 1; end"), /\bi\b.*assign/],
  [comb("for (i = 0; i < 8; i += 0) y = a[i:0];"), /4,?096/],
  [comb("foreach (a[k]) y[k] = ^a[k:0];"), /and k is not one/],
  ["function [7:0] f(input int n); f = a[n:0]; endfunction assign y = f(a);", /and a is not one/],
])("a width that cannot be known is refused: %s", ([body, message]) => {
  expect(refusal(top(body))).toMatch(message);
});

test("an array that a loop writes at its counter is a signal for each element", () => {
  const sim = simulate(`module top(input clk, input [7:0] a, output [7:0] y);
    reg [7:0] line [0:3], ram [0:3];
    always @(posedge clk) begin
      line[0] <= a;
      for (int i = 1; i < 4; i++) line[i] <= line[i-1] + 1;
      for (int i = 0; i < 2; i++) ram[a[0] + i] <= a;
    end
    assign y = line[a[1:0]] ^ ram[a[1:0]];
  endmodule`);
  sim.set("a", 10);
  sim.step(4);
  expect([0, 1, 2, 3].map((row) => sim.get(`line[${row}]`))).toEqual([10n, 11n, 12n, 13n]);
  expect(findNet(sim.netlist, "ram[0]")).toBeUndefined();
});
