import { readdirSync, readFileSync } from "node:fs";
import { elaborate } from "@lateen/hdl-core";
import { projectFiles, Workspace } from "@lateen/session";
import { Simulator } from "@lateen/sim-wasm";
import { expect, test } from "vitest";
import { modules } from "../../../apps/cli/src/frame/modules";
import { inLockstep } from "../../../testing/isa/hardware";
import { Random } from "../../../testing/random";
import {
  Checker,
  Computer,
  Decoder,
  lockstep,
  powerSubset,
  Processor,
  Recording,
  rv32im,
  toy,
  type Retirement,
} from "../src";
import { problemsOf } from "./helpers";

const TOY_SUM =
  "set r1, 10\nagain: add r0, r1\ndec r1\njnz r1, again\nstore r0, [r1+0x80]\nload r2, [r1+0x80]\nhalt";

test("the decoder agrees with the disassembler", () => {
  const simulator = new Simulator(Decoder(rv32im, { omit: ["div"] }));
  const { word, operation, fields } = simulator.dut;
  const random = new Random(4);
  const near = rv32im.description.instructions.map(
    ({ patterns: [{ mask, match }] }) => match | (random.bits(32) & ~mask),
  );
  for (const bits of [...near, ...near.map((each) => each ^ (1n << BigInt(random.int(0, 31))))]) {
    simulator.set(word, bits);
    expect(simulator.get(operation)).toBe(
      rv32im.decode(bits)?.replace(/^div$/, "(illegal)") ?? "(illegal)",
    );
  }
  simulator.set(word, rv32im.encode("beq a0, a1, . - 4"));
  expect([simulator.get(fields.rs2), simulator.get(fields.near)]).toEqual([11n, 0x1ffcn]);
});

test("the toy and Power processors run loops, and elaborate without a warning", async () => {
  const sum = await inLockstep(toy.assemble(TOY_SUM));
  expect([sum.count, sum.halted, sum.machine.get("r2")]).toEqual([34, true, 55n]);
  const loop =
    "li 3, 0x4000\nli 4, 50\nmtctr 4\n1: addo. 3, 3, 3\nstd 3, 0x404(0)\nld 5, 0x404(0)\nbdnz 1b\nsc";
  const { machine } = await inLockstep(powerSubset.assemble(loop));
  expect([machine.get("r5"), machine.get("cr")]).toEqual([0n, 0x3000_0000n]);
  for (const isa of [toy, powerSubset]) expect(elaborate(Processor(isa)).warnings).toEqual([]);
});

test("the RV32IM processor multiplies, divides, traps and takes an interrupt", async () => {
  const program = rv32im.assemble(`
        la t0, handler; csrw mtvec, t0
        li a0, -7; li a1, 2; div a2, a0, a1; rem a3, a0, a1; mulhsu a4, a0, a0; divu a5, a0, zero
        sw a0, 0x403(zero); lh a6, 0x403(zero); rdinstret a7
        .word 0; ecall
        li t0, 0x888; csrw mie, t0; csrsi mstatus, 8
spin:   beqz s1, spin
        csrw mtvec, zero; ebreak
handler: addi s0, s0, 1; csrr t0, mcause; bltz t0, 1f
        csrr t0, mepc; addi t0, t0, 4; csrw mepc, t0; mret
1:      mv s1, t0; csrr s2, mip; csrw mie, zero; mret`);
  const { netlist, warnings } = elaborate(Computer(program));
  expect(warnings).toEqual([]);
  await new Simulator(netlist).run(async (t) => {
    t.background(async () => {
      await t.tick(400);
      t.set("inputs_mip", 0x80);
    });
    const { machine, halted } = await lockstep(t, program);
    const values = ["a2", "a3", "a6", "a7", "s0", "s1", "s2"].map((name) =>
      BigInt.asIntN(32, machine.get(name)),
    );
    expect([halted, ...values]).toEqual([true, -3n, -1n, -7n, 11n, 3n, -0x7fff_fff9n, 0x80n]);
  });
});

/** Runs the RV32I example in lockstep, with one edit to its source. */
async function example(file: string, right: string, wrong: string) {
  const folder = new URL("../../../examples/rv32i/", import.meta.url);
  const names = readdirSync(folder).filter((name) => name.endsWith(".ts"));
  const sources = Object.fromEntries(
    names.map((name) => [name, readFileSync(new URL(name, folder), "utf8")]),
  );
  expect(sources[file]).toContain(right);
  const workspace = new Workspace({
    files: projectFiles({ ...sources, [file]: sources[file].replace(right, wrong) }),
    modules,
  });
  const { netlist } = await workspace.design({ file: "computer.ts" });
  const { program } = await workspace.import("computer.ts");
  await new Simulator(netlist).run(
    async (t) => void (await lockstep(t, program as never, { instructions: 600 })),
  );
}

test.for([
  [
    "alu.ts",
    "a.shr(shift)",
    "a.asSigned().shr(shift)",
    /srli t1, s0, 17[^]*writes X +t1 = 0x0000[4-7]\w+ +t1 = 0xffff\w+ {2}<- differs/,
  ],
  [
    "alu.ts",
    "a.asSigned().lt(b.asSigned())],",
    "a.lt(b)],",
    /bge t2, t3, place[^]*goes to .*<- differs/,
  ],
  [
    "lanes.ts",
    "m.comb(mask, 0b1111)",
    "m.comb(mask, 0b0111)",
    /sw s0, 0\(t0\)[^]*stores .*<- differs/,
  ],
  ["ram.ts", "bus.writeData,", "bus.writeData.or(2),", /lw t\d[^]*loads .*<- differs/],
  ["decoder.ts", "funct3.lt(3)", "funct3.lt(2)", /traps +no +yes {2}<- differs/],
] as const)(
  "a bug in the RV32I example's %s is caught: %s",
  async ([file, right, wrong, report]) => {
    await expect(example(file, right, wrong)).rejects.toThrow(report);
  },
);

const NO_WRITE = {
  rd_addr: 0n,
  rd_wdata: 0n,
  mem_addr: 0n,
  mem_rmask: 0n,
  mem_wmask: 0n,
  mem_rdata: 0n,
  mem_wdata: 0n,
};
const retired = (pc: bigint, text: string, more: Retirement = {}) => ({
  pc_rdata: pc,
  insn: rv32im.encode(text),
  ...NO_WRITE,
  ...more,
});
const differing = (checker: Checker, port: Retirement) =>
  checker
    .retire(port)
    ?.comparisons.filter(({ model, processor }) => model !== processor)
    .map(({ what }) => what);

test("a device's register is taken from the processor, and memory is not", () => {
  const store = retired(0n, "sw zero, 64(zero)", { mem_addr: 64n, mem_wmask: 15n });
  const load = retired(4n, "lbu a0, 65(zero)", {
    mem_addr: 64n,
    mem_rmask: 15n,
    mem_rdata: 0x700n,
    rd_addr: 10n,
    rd_wdata: 7n,
  });
  const verdicts = [[], [{ base: 64, size: 4 }]].map((devices) => {
    const checker = new Checker(rv32im, { devices });
    return [differing(checker, store), differing(checker, load)];
  });
  expect(verdicts).toEqual([
    [undefined, ["writes X", "loads"]],
    [undefined, undefined],
  ]);
});

test("a skipped, foreign or stray instruction differs, and a port that says too little is refused", () => {
  const fresh = () => new Checker(rv32im, { program: rv32im.assemble("nop\nnop") });
  expect(differing(fresh(), retired(4n, "nop"))).toEqual(["address"]);
  expect(differing(fresh(), retired(0n, "fence"))).toEqual(["instruction"]);
  expect(differing(fresh(), retired(0n, "nop", { rd_addr: 1n }))).toEqual(["writes X"]);
  expect(problemsOf(() => fresh().retire({ pc_rdata: 0n, insn: 0x13n }))).toMatchObject([
    { code: "lockstep-port" },
  ]);
});

test("a recording shows any moment of a processor's run", () => {
  const recording = new Recording(rv32im, {});
  recording.add(10n, retired(0n, "li a0, 5", { rd_addr: 10n, rd_wdata: 5n }));
  recording.add(
    20n,
    retired(4n, "sb a0, 64(zero)", { mem_addr: 64n, mem_wmask: 1n, mem_wdata: 5n }),
  );
  recording.add(30n, retired(8n, "li a0, 6", { rd_addr: 10n, rd_wdata: 7n }));
  const at = (time: bigint) => {
    recording.seek(recording.countAt(time));
    return [
      recording.machine.pc,
      recording.machine.get("a0"),
      recording.machine.memory.read(64n, 1),
    ];
  };
  expect([at(99n), at(9n), at(19n)]).toEqual([
    [8n, 5n, 5n],
    [0n, 0n, 0n],
    [4n, 5n, 0n],
  ]);
  expect(recording.difference).toMatchObject({ index: 2, time: 30n });
  expect(recording.find(2, -1, [4n])).toBe(1);
});
