import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, folderWith, lateen } from "./run";

test("prove reports a counterexample, and saves it as waves and as a bench that fails", () => {
  const folder = folderWith({
    "rtl/fifo.ts": readFileSync(join(ROOT, "examples/fifo-bug/fifo.ts")),
  });
  const { status, json } = lateen(
    ["prove", "rtl/fifo.ts", "--json", "--vcd-dir", "out", "--bench", "out/bug.test.ts"],
    folder,
  );
  expect([status, json.status]).toEqual([1, "fail"]);
  expect(json.properties[0]).toMatchObject({
    label: "level counts the items",
    state: "failed",
    steps: 2,
    inputs: [{ push: "0x1", pop: "0x1" }, { push: "0x0" }],
  });
  expect(readdirSync(join(folder, "out")).filter((name) => name.endsWith(".vcd"))).toHaveLength(2);
  expect(lateen(["test", "out"], folder).stdout).toContain("(cycle 2): level counts the items");
});

test("a .sby file saved by Notepad lists its tasks, and an expected failure exits with 0", () => {
  const job = `[tasks]\nbad\nlive\n[options]\nbad: mode bmc\nlive: mode live\nexpect fail\n[engines]\nsmtbmc boolector
[script]\nread -formal t.v\nprep -top t\n[files]\nt.v\n`;
  const folder = folderWith({
    "formal/job.sby": Buffer.from(`\ufeff${job.replaceAll("\n", "\r\n")}`, "utf16le"),
    "formal/t.v": "module t(input [3:0] a); always @* assert(a != 9); endmodule",
  });
  expect(lateen(["prove", "formal/job.sby", "--dumptasks"], folder).stdout).toBe("bad\nlive\n");
  const { status, stdout } = lateen(["prove", "formal/job.sby", "bad"], folder);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Engine: ABC.*\n +in place of: smtbmc boolector\nFAIL: .*as expected/);
});

test("equiv gives the inputs that tell two designs apart", () => {
  const module = (body: string) =>
    `module m(input [7:0] a, output [7:0] y); assign y = ${body}; endmodule`;
  const folder = folderWith({
    "a.v": module("a * 3"),
    "b.v": module("a == 77 ? 0 : a + (a << 1)"),
  });
  const { status, json } = lateen(["equiv", "a.v", "b.v", "--json"], folder);
  expect([status, json.status]).toEqual([1, "fail"]);
  expect(json.difference).toEqual({
    output: "y",
    first: "0xe7",
    second: "0x0",
    inputs: [{ a: "0x4d" }],
  });
});

test("equiv compares a source with a netlist of a library's cells", () => {
  const gates = (type: string) =>
    `module m(input a, input b, output y); ${type} g (.A(a), .B(b), .Y(y)); endmodule`;
  const cell = (name: string, logic: string) =>
    `cell (${name}) { pin (A) { direction: input; } pin (B) { direction: input; } pin (Y) { direction: output; function: "${logic}"; } }`;
  const folder = folderWith({
    "m.v": "module m(input a, b, output y); assign y = !a || !b; endmodule",
    "right.v": gates("nand2"),
    "wrong.v": gates("nor2"),
    "cells.lib": `library (two) { ${cell("nand2", "!(A&B)")} ${cell("nor2", "!(A|B)")} }`,
  });
  const run = (file: string) => lateen(["equiv", "m.v", file, "--liberty", "cells.lib"], folder);
  expect([run("right.v").status, run("wrong.v").status, run("m.v").status]).toEqual([0, 1, 2]);
});
