import { expect, test } from "vitest";
import { compareWithPeers, POWER, RISC_V } from "../../../testing/isa/peers";
import { powerProgram, riscvProgram } from "../../../testing/isa/programs";
import { Random } from "../../../testing/random";
import { requireTool } from "../../../testing/tools";
import { Host, powerSubset, rv32im, Timeline } from "../src";
import { problemsOf } from "./helpers";

const machineFor = (source: string) => rv32im.machine(rv32im.assemble(source));
/** Counts a0 up to 1,000, in 3 instructions a turn, keeping it at 0x400. */
const COUNT = "li a1, 1000\nagain: addi a0, a0, 1\nsw a0, 0x400(zero)\nbne a0, a1, again\nebreak";

test("a random RISC-V program runs as under QEMU", (context) => {
  for (const tool of ["qemu-riscv32", "riscv64-unknown-elf-gcc"] as const)
    requireTool(context, tool);
  expect(() => compareWithPeers(rv32im, RISC_V, riscvProgram(new Random(100)))).not.toThrow();
});

test("a random Power program runs as under QEMU", (context) => {
  for (const tool of ["qemu-ppc64le", "powerpc64le-linux-gnu-as"] as const)
    requireTool(context, tool);
  expect(() =>
    compareWithPeers(powerSubset, POWER, powerProgram(new Random(100), powerSubset, "little", 60)),
  ).not.toThrow();
});

test("registers are unsigned, go by any name, and x0 stays 0", () => {
  const cpu = rv32im.machine();
  cpu.set("a0", -1);
  cpu.set("x0", 5n);
  const step = cpu.execute(rv32im.encode("addi x11, x10, -1"));
  expect([cpu.get("x10"), cpu.get("a1"), cpu.get("zero"), cpu.get("pc")]).toEqual([
    0xffff_ffffn,
    0xffff_fffen,
    0n,
    4n,
  ]);
  expect(step.writes).toEqual([{ name: "x11", value: 0xffff_fffen }]);
  expect(problemsOf(() => cpu.get("x32"))).toMatchObject([{ code: "isa-unknown" }]);
  expect(problemsOf(() => cpu.execute(0n))).toMatchObject([{ code: "isa-stopped" }]);
});

test("limits and breakpoints are exact in compiled code", () => {
  const cpu = machineFor(COUNT);
  expect(cpu.run({ limit: 902 })).toEqual({ reason: "limit", pc: 8n });
  expect([cpu.count, cpu.get("a0"), cpu.memory.read(0x400n, 4)]).toEqual([902, 301n, 300n]);
  expect(cpu.run({ breakpoints: [8n] })).toEqual({ reason: "breakpoint", pc: 8n });
  expect(cpu.get("a0")).toBe(302n);
  expect(cpu.run()).toMatchObject({ reason: "trap", pc: 16n, trap: { cause: 3n } });
  expect(cpu.count).toBe(3001);
});

test("compiled code sees a change to itself, and an access across two pages", () => {
  const cpu = machineFor(`
        li s0, 2; li s1, 0xfffe
outer:  li a1, 200
patch:  addi a0, a0, 1
        sw a0, 0(s1); lw a2, 0(s1)
        addi a1, a1, -1; bnez a1, patch
        lw t0, new; sw t0, patch, t1
        addi s0, s0, -1; bnez s0, outer
rest:   j rest
new:    addi a0, a0, 1000`);
  expect(cpu.run().reason).toBe("loop");
  expect([cpu.get("a0"), cpu.get("a2")]).toEqual([200_200n, 200_200n]);
});

test("devices see every access, also from hot code, and can make the machine wait", () => {
  const cpu = machineFor(
    "li s0, 0x20000\nli a1, 300\nagain: lw t0, 4(s0)\nadd a0, a0, t0\nsh a0, 0(s0)\naddi a1, a1, -1\nbnez a1, again\nebreak",
  );
  const written: bigint[] = [];
  let ready = true;
  const write = (_: bigint, __: number, value: bigint) =>
    void (ready = written.push(value) !== 250);
  cpu.attach({ base: 0x20000n, size: 8n, read: () => (ready ? 2n : undefined), write });
  expect(cpu.run()).toMatchObject({ reason: "wait", pc: 8n });
  ready = true;
  cpu.run();
  expect(written).toEqual(Array.from({ length: 300 }, (_, index) => BigInt(2 * index + 2)));
});

test.for([
  ["ecall", 11n, 0n],
  [".word 0xffffffff", 2n, 0xffff_ffffn],
  ["csrw cycle, a0", 2n, 0xc005_1073n],
  ["csrr a0, 0x7c0", 2n, 0x7c00_2573n],
  ["jalr a0, 2(zero)", 0n, 2n],
] as const)("%s traps, and mret comes back", ([line, cause, value]) => {
  const cpu = machineFor(`
        la t0, handler; csrw mtvec, t0; csrsi mstatus, 8
        ${line}
        csrr s3, mstatus; rdinstret s4
rest:   j rest
handler: csrr s0, mcause; csrr s1, mtval; csrr s2, mstatus
        csrr t0, mepc; addi t0, t0, 4; csrw mepc, t0; mret`);
  cpu.run();
  expect(["s0", "s1", "s2", "s3", "s4", "a0"].map((name) => cpu.get(name))).toEqual([
    cause,
    value,
    0x1880n,
    0x1888n,
    12n,
    0n,
  ]);
});

test("an interrupt goes to its vector only while it is enabled", () => {
  const cpu = machineFor(`
        li t0, 0x101; csrw mtvec, t0; li t0, 0x80; csrw mie, t0; csrsi mstatus, 8
spin:   addi a0, a0, 1; j spin
        .org 0x100 + 4 * 7
rest:   j rest`);
  cpu.set("mip", 0x800);
  expect(cpu.run({ limit: 1005 }).reason).toBe("limit");
  cpu.set("mip", 0x880);
  expect(cpu.run()).toEqual({ reason: "loop", pc: 0x11cn });
  expect([cpu.get("mcause"), cpu.get("mepc"), cpu.get("a0")]).toEqual([0x8000_0007n, 20n, 500n]);
});

test("a program ends through tohost", () => {
  const program = rv32im.assemble("li a0, 7\n1: sw a0, tohost, t0\nj 1b\n.data\ntohost: .word 0");
  expect(new Host(program).run().exitCode).toBe(3);
});

test("a timeline goes back by steps and to breakpoints, with memory and output", () => {
  const printing = 'li a0, 1\nla a1, text\nli a2, 2\nli a7, 64\necall\nebreak\ntext: .ascii "hi"';
  const timeline = new Timeline(
    rv32im.assemble(COUNT.replace("1000", "0x20000").replace("ebreak", printing)),
  );
  const { machine } = timeline;
  expect(timeline.forward(1e9)).toBe(false);
  const end = machine.count;
  expect([timeline.output, timeline.outcome?.stop.reason]).toEqual(["hi", "trap"]);
  timeline.seek(end - 1);
  expect([timeline.output, timeline.outcome]).toEqual(["", undefined]);
  timeline.seek(300_002);
  expect([machine.get("a0"), machine.memory.read(0x400n, 4)]).toEqual([100_001n, 100_000n]);
  timeline.seek(end + 5);
  expect([machine.count, timeline.output]).toEqual([end, "hi"]);
  timeline.seek(250_000);
  while (timeline.backward([0n, 16n]));
  expect(machine.count).toBe(0);
  timeline.seek(1000);
  expect([timeline.backward([8n]), machine.count, machine.pc]).toEqual([false, 998, 8n]);
});
