import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, lateen } from "./run";

const HELLO =
  'li a0, 1\nla a1, text\nli a2, 3\nli a7, 64\necall\nli a0, 3\nli a7, 93\necall\n.data\ntext: .ascii "hi\\n"\n';

test("isa assembles to an ELF, which it runs", () => {
  const folder = folderWith({
    "hello.s": Buffer.from(`\ufeff${HELLO.replaceAll("\n", "\r\n")}`, "utf16le"),
  });
  expect(
    lateen(["isa", "asm", "rv32im", "hello.s", "--origin", "0x10000", "-o", "hello.elf"], folder)
      .status,
  ).toBe(0);
  const { status, json } = lateen(["isa", "run", "rv32im", "hello.elf", "--json"], folder);
  expect([status, json]).toMatchObject([
    1,
    { reason: "exit", exitCode: 3, output: "hi\n", registers: { pc: "0x00010020" } },
  ]);
});

test("a mistake in a copied description is reported at its line", () => {
  const folder = folderWith({ "a.s": "halt" });
  lateen(["isa", "copy", "toy", "mine"], folder);
  const path = join(folder, "mine/toy.md");
  const text = readFileSync(path, "utf8").replace("sum[8]\n", "sum[9]\n");
  writeFileSync(path, text);
  const { status, stderr } = lateen(["isa", "disasm", "mine", "a.s"], folder);
  const line = text.split("\n").findIndex((each) => each.includes("sum[9]")) + 1;
  expect([status, stderr]).toEqual([
    1,
    `mine/toy.md:${line}:14: there is no bit 9: the bits run from 0 to 8\n`,
  ]);
});

test("a generated processor, read back as Verilog, runs in lockstep", () => {
  const folder = folderWith({
    "sum.s": "set r1, 10\nagain: add r0, r1\ndec r1\njnz r1, again\nhalt",
    "sum.test.ts": `
      import { lockstep, toy } from "lateen/isa";
      import { test, verilog } from "lateen/sim";
      import source from "./sum.s";
      test("sums", verilog("computer"), async (t) => {
        const { machine } = await lockstep(t, toy.assemble(source));
        if (machine.get("r0") !== 55n) throw new Error("wrong sum");
      });`,
  });
  expect(
    lateen(["isa", "generate", "toy", "--program", "sum.s", "-o", "computer.v"], folder).status,
  ).toBe(0);
  expect(lateen(["test", "."], folder)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 passed"),
  });
});

test("the examples with descriptions and firmware pass their benches", () => {
  const files = [
    "examples/custom-instruction/computer.test.ts",
    "examples/caravel-firmware/lamps.test.ts",
  ];
  expect(lateen(["test", ...files])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("2 passed"),
  });
});
