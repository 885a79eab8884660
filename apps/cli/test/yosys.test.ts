import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, lateen } from "./run";

const FILES = {
  "inc/step.vh": "`define STEP (`BASE + 1)",
  "rtl/count.v": `\`include "step.vh"
module count #(parameter START = 0) (input clk, rst_n, output reg [7:0] n);
  always @(posedge clk) n <= rst_n ? n + \`STEP : START;
endmodule`,
  "work/run.ys": "read_verilog -DBASE=1 -I../inc ../rtl/count.v\nproc\nwrite_json ../out.json",
};

test("a Verilog top takes defines, include folders, parameters and a reset pulse", () => {
  const options = "-I ../inc -D BASE=2 -P START=8'h10 --reset 2 -c 7 --json".split(" ");
  const result = lateen(
    ["simulate", "../rtl/count.v", ...options],
    join(folderWith(FILES), "work"),
  );
  expect(result.stderr).toBe("");
  expect(Number(result.json.outputs.n)).toBe(0x10 + 5 * 3);
});

test("lateen yosys reads and writes the real disk, and passes on a failure", () => {
  const folder = folderWith(FILES);
  const result = lateen(["yosys", "-q", "-s", "run.ys", "-p", "nonsense"], join(folder, "work"));
  expect(JSON.parse(readFileSync(join(folder, "out.json"), "utf8")).modules).toHaveProperty(
    "count",
  );
  expect(result).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^ERROR: No such command/),
  });
});
