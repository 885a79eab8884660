import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { elaborate } from "@lateen/hdl-core";
import { rv32im } from "@lateen/isa";
import { Simulator } from "@lateen/sim-wasm";
import { expect, test } from "vitest";
import { Counter } from "../../../examples/caravel-counter/counter";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import {
  board,
  Caravel,
  firmware,
  GPIO_MODE_USER_STD_OUTPUT,
  planStartUp,
  probeChip,
} from "../src";
import { writeStartUpC } from "../src/handoff/set-up";

const { netlist } = elaborate(Caravel(Counter()));
const inFlash = (source: string) =>
  rv32im.assemble(`.org 0x10000000\n${source}\nrest: j rest`, { file: "a.s" });

async function run(source: string) {
  let result: Awaited<ReturnType<ReturnType<typeof firmware>["run"]>> | undefined;
  await new Simulator(netlist).run(
    async (t) => void (result = await firmware(t).run(inFlash(source))),
  );
  return result!;
}

test("the hand-off's C sets up the pads and the enables", async (context) => {
  const gcc = requireTool(context, "riscv64-unknown-elf-gcc");
  const folder = scratchFolder();
  const modes = Object.fromEntries(
    [8, 9, 10, 11, 12, 13, 14, 15].map((pad) => [pad, GPIO_MODE_USER_STD_OUTPUT]),
  );
  const plan = planStartUp({ chip: "caravel", userDefines: {}, modes }, probeChip(netlist)!.usage);
  writeFileSync(join(folder, "pads.c"), writeStartUpC(plan));
  writeFileSync(
    join(folder, "start.s"),
    ".globl _start\n_start: li sp, 0x600\ncall main\n1: j 1b\n",
  );
  runTool(
    gcc,
    [
      "-march=rv32i",
      "-mabi=ilp32",
      "-ffreestanding",
      "-nostdlib",
      "-Wl,-N,-Ttext=0x10000000",
      "start.s",
      "pads.c",
      "-o",
      "a.elf",
    ],
    folder,
  );
  const program = rv32im.load(readFileSync(join(folder, "a.elf")));

  await new Simulator(netlist).run(async (t) => {
    await t.tick(20);
    expect(board(t).warnings()).not.toEqual([]);
    expect((await firmware(t).run(program)).ended).toBe(true);
    expect(board(t).warnings()).toEqual([]);
    expect((t.getBits("pads") >> 8n) & 0xffn).toBe(t.getBits("mprj.project.count") & 0xffn);
  });
});

test("firmware reaches the design by words and bytes, prints, and takes its time", async () => {
  const { machine, output } = await run(`
        li s0, 0xf0003800; li t0, 1; sw t0, 0(s0)
        li s0, 0x30000000; li t0, 0x12345600; sw t0, 0(s0)
        lbu a0, 2(s0); lw a1, 0(s0)
        li t0, 100; 1: addi t0, t0, -1; bnez t0, 1b
        lw a2, 0(s0); sub a2, a2, a1
        li s0, 0xf0005800; lw a3, 4(s0); li t0, 'k'; sb t0, 0(s0)`);
  expect([machine.get("a0"), machine.get("a3"), output]).toEqual([0x34n, 0n, "k"]);
  expect(Number(machine.get("a2"))).toBeGreaterThan(800);
  expect(Number(machine.get("a2"))).toBeLessThan(830);
});

test("the timer counts clock cycles down", async () => {
  const { instructions } = await run(`
        li s0, 0xf0005000; li t0, 1200; sw t0, 0(s0); li t0, 1; sw t0, 8(s0)
1:      sw t0, 12(s0); lw a0, 16(s0); bnez a0, 1b`);
  expect(Math.round(instructions / 10)).toBe(31);
});

test.for([
  ["mul a0, a0, a0", /mul a0, a0, a0, at a.s:2, is not in the CPU/],
  ["lw a0, 2(zero)", /not aligned/],
  ["sw a0, rest, t0", /writes to the flash/],
  ["li t0, 0x30000000; lw a0, 0(t0)", /Wishbone enable is off/],
  ["li t0, 0xf0004800; lw a0, 0(t0)", /0xf0004800, which is not modelled/],
  ["csrw 0xbc0, a0", /control register that is not modelled/],
  ["li t0, 0x800; jr t0", /where there is no code/],
] as const)("firmware with %s is refused", async ([source, message]) => {
  await expect(run(source)).rejects.toThrow(message);
});
