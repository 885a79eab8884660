// What Icarus 11 does not have. The expected values are worked out from IEEE 1800.
import { expect, test } from "vitest";
import { simulate } from "./harness";

const printed = async (items: string) => (await simulate(`module t; ${items} endmodule`)).lines;

test("queues, dynamic arrays and associative arrays", async () => {
  const lines = await printed(`int q[$] = {3, 1}, copy[$], d[], a[string]; string s = "ab";
    initial begin
      q.push_back(2); copy = q; q.sort(); $display("%p %p %0d", q, copy, q.sum() with (item * item));
      copy = q.find with (item > 1); $display("%p %0d %0d", copy, q.pop_front(), q[$]);
      d = new[2]; d[1] = 7; d = new[3](d); $display("%p", d);
      a["z"] = 1; a["b"] += 2; foreach (a[key]) $write("%s=%0d ", key, a[key]); $display(a.exists("c") == 0);
      s = {s, "c"}; s[0] = "X"; $display("%s %0d", s.toupper(), s.len());
    end`);
  expect(lines).toEqual([
    "'{1, 2, 3} '{3, 1, 2} 14",
    "'{2, 3} 1 3",
    "'{0, 7, 0}",
    "b=2 z=1 1",
    "XBC 3",
  ]);
});

test("a timeunit outside the module counts", async () => {
  const text =
    'timeunit 1ns; timeprecision 10ps; module t; initial #2.5 $display("%0t", $realtime); endmodule';
  expect((await simulate(text)).lines).toEqual(["250"]);
});

test("a constant array with a variable index", async () => {
  const lines = await printed(`localparam logic [3:0] T [2:1][2] = '{'{1, 2}, '{3, 4}};
    initial for (int i = 0; i < 3; i++) $display("%h", T[i][1]);`);
  expect(lines).toEqual(["x", "4", "2"]);
});

test("join_any, join_none, wait fork and disable fork", async () => {
  const lines = await printed(`initial begin
    for (int i = 1; i < 3; i++) begin automatic int own = i; fork #own $display("%0t child %0d", $time, own); join_none end
    wait fork; fork #1; #5 $display("never"); join_any disable fork; #9 $display("%0t end", $time); end
    final $display("final");`);
  expect(lines).toEqual(["1 child 1", "2 child 2", "12 end", "final"]);
});

test("a task waits on a ref argument, and on its own variables", async () => {
  const lines = await printed(`logic clk = 0; int n;
    task automatic edges(ref logic c, ref int count); bit done; fork begin repeat (2) @(posedge c) count++; done = 1; end join_none wait (done); endtask
    initial repeat (10) #1 clk = !clk;
    initial begin edges(clk, n); $display("%0t %0d", $time, n); end`);
  expect(lines).toEqual(["3 2"]);
});

/** The clock ticks, from 0, at which a property fails. Each signal has a digit for each tick. */
async function failingTicks(property: string, a: string, b: string) {
  const lines = await printed(`bit clk, a, b; int tick = -1; bit [0:7] as = 8'b${a}, bs = 8'b${b};
    initial begin repeat (8) begin tick++; a = as[tick]; b = bs[tick]; #1 clk = 1; #1 clk = 0; end $display("end"); end
    assert property (@(posedge clk) ${property}) else $display("%0d", tick);`);
  return lines.slice(0, -1).map(Number);
}

test.for([
  ["a |-> b", "11010000", "10000000", [1, 3]],
  ["a |=> b", "10100000", "01000000", [3]],
  ["a |-> ##[1:2] b", "10010000", "00100000", [5]],
  ["a[*2] |-> b", "11100110", "01000010", [2]],
  ["a |=> b[->2] ##1 a", "10000000", "00101000", [5]],
  ["$rose(a) |-> $past(b, 2)", "00101000", "10000000", [4]],
  ["disable iff (b) a |=> !a", "11011000", "01000000", [4]],
  ["not (a ##1 b)", "10100000", "00010000", [3]],
  ["a |-> (b throughout (##2 a))", "10100000", "11110000", [4]],
] as const)("the property %s", async ([property, a, b, ticks]) => {
  expect(await failingTicks(property, a, b)).toEqual(ticks);
});

test("an assertion samples before the edge, and a deferred one ignores a glitch", async () => {
  const { faults } = await simulate(`module t; bit clk, a = 1, p, q;
    assert property (@(posedge clk) a);
    always_comb assert final (p == q);
    initial begin #1 a = 0; clk = 1; p = 1; #0 q = 1; #1 clk = 0; #1 clk = 1; end endmodule`);
  expect(faults).toEqual(["bench-error 2"]);
});

test("in two states nothing is x, and a bus still resolves", async () => {
  const text = `module t; reg [3:0] r; reg e; wire [3:0] w; assign w = e ? 4'd9 : 4'bz; assign w = e ? 4'bz : r + 4'd1;
    initial begin #1 $display("%b %0d", r, w); e = 1; #1 $display("%0d", w); end endmodule`;
  expect((await simulate(text, { states: 2 })).lines).toEqual(["0000 1", "9"]);
  expect((await simulate(text)).lines).toEqual(["xxxx x", "9"]);
});

test.for([
  ["endless-loop 3", "reg a = 0; integer i;\ninitial\nforever\nfor (i = 0; i < 9; i++) a = !a;"],
  ["endless-loop 2", "reg a = 0;\nalways if (a) #1;"],
  ["endless-loop 2", "\ninitial forever #0;"],
  ["endless-feedback 2", "reg e = 0; wire a; initial #1 e = 1;\nassign a = e ? !a : 0;"],
  ["endless-feedback 2", "reg a = 0; initial #1 a = 1;\nalways @(a) a <= !a;"],
  [
    "endless-recursion 2",
    "function automatic int f(int n); return f(n) + 1; endfunction int k;\ninitial k = f(k);",
  ],
])("reports %s", async ([fault, items]) => {
  const { faults, run } = await simulate(`module t; ${items} endmodule`, { loopLimit: 100_000 });
  expect([faults, run.ending]).toEqual([[fault], "halted"]);
});

test("$fatal and $finish end their process, even from inside a task", async () => {
  const { lines, run } =
    await simulate(`module t; bit clk; task stop; $fatal(1, "bad %0d", 3); endtask
    always @(posedge clk) begin stop; $display("never"); end initial begin #1 clk = 1; #1 $display("never"); end endmodule`);
  expect(lines).toEqual(["FATAL: bench.sv:1: bad 3", "       Time: 1 Scope: t.stop"]);
  expect(run.failed).toBe(true);
});

test.for([
  ["TEST FAILED", true],
  ["ERROR: expected 3", true],
  ["ERROR: 0 is not 1", true],
  ["FAILED: 0", false],
  ["done, NO ERROR", false],
  ["PASSED: 9, 0 FAILED", false],
] as const)("as a test, printing %s fails: %s", async ([line, failed]) => {
  const { run } = await simulate(`module t; initial $display("${line}"); endmodule`, {
    readsVerdicts: true,
  });
  expect(run.failed).toBe(failed);
});

test("as a test, a bench that stalls before its $finish gets a warning", async () => {
  const { faults } = await simulate(
    "module t; bit go; initial begin wait (go); $finish; end endmodule",
    { readsVerdicts: true },
  );
  expect(faults).toEqual(["bench-unfinished 1"]);
});

test("says what it ignores or cannot do", async () => {
  const { warnings } =
    await simulate(`module c(input a, output y); assign y = a; specify (a => y) = 1; endspecify endmodule
    module t; reg m [2]; c u(1'b0, ); initial $readmemb("none.txt", m); endmodule`);
  expect(warnings).toEqual(["specify-ignored", "file-not-read"]);
  await expect(simulate("module t; initial $mine(1); endmodule")).rejects.toThrow(
    "bench.sv:1:19: $mine is not a system task",
  );
});

test("names and strings stay text", async () => {
  const { lines } = await simulate(
    'module t; reg \\a";throw(1)// ; initial #1 $display("`${x}`\\"); %m"); endmodule',
  );
  expect(lines).toEqual(['`${x}`"); t']);
});
