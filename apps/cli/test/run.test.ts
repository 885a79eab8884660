import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, lateen } from "./run";

const BENCH = `\`timescale 1ns/1ns
module tb; reg clk = 0, rst = 1; wire [3:0] count; integer stop;
  Counter dut(.clk(clk), .rst(rst), .count(count));
  always #5 clk = !clk;
  initial begin #12 rst = 0; #30 $display("count %0d é", count); if ($value$plusargs("stop=%d", stop)) $fatal(1, "asked"); end
endmodule`;

const COUNTER = `import { component } from "lateen";
export const Counter = component("counter", (m) => {
  const count = m.output(4);
  m.sync(count, count.add(1));
  return { count };
});`;

test("runs a bench on a TypeScript design, and prints only what the bench prints", () => {
  const folder = folderWith({ "tb.v": BENCH, "counter.ts": COUNTER });
  const run = lateen(["run", ".", "--until", "100ns", "-v", "out.vcd"], folder);
  expect([run.stderr, run.stdout, run.status]).toEqual(["", "count 3 é\n", 0]);
  expect(readFileSync(join(folder, "out.vcd"), "utf8")).toMatch(/count \[3:0\][^]*#100\n/);

  const failed = lateen(["run", ".", "+stop=1", "--json"], folder);
  expect(failed.status).toBe(1);
  expect(failed.json).toMatchObject({
    passed: false,
    timeFs: "42000000",
    diagnostics: [{ src: { line: 5 } }],
  });
});

test("lateen test runs the benches that the settings or the command name", () => {
  const listed = lateen(["test", "examples/verilog-bench", "--json"]);
  expect(listed.json.tests).toMatchObject([
    { name: "uart_tb", status: "passed", output: "received H\nreceived i\nreceived !\n" },
  ]);

  const folder = folderWith({ "old.v": 'module old; initial $display("TEST FAILED"); endmodule' });
  const named = lateen(["test", "--bench", "old"], folder);
  expect([named.status, named.stdout]).toEqual([1, expect.stringContaining("FAIL  old")]);
});
