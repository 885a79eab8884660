import { test } from "lateen/sim";
import { assemble } from "./assembler";
import { Computer } from "./computer";

const CORNERS = [0, 1, -1, 31, 0x7fffffff, -0x80000000, 0x12345678];
const less = (a: number, b: number) => Number(a < b);
const below = (a: number, b: number) => Number(a >>> 0 < b >>> 0);

type Operation = (a: number, b: number) => number;
const ARITHMETIC: Record<string, Operation> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  sll: (a, b) => a << b,
  srl: (a, b) => a >>> b,
  sra: (a, b) => a >> b,
  slt: less,
  sltu: below,
  xor: (a, b) => a ^ b,
  or: (a, b) => a | b,
  and: (a, b) => a & b,
};
const BRANCHES: Record<string, Operation> = {
  beq: (a, b) => Number(a === b),
  bne: (a, b) => Number(a !== b),
  blt: less,
  bge: (a, b) => 1 - less(a, b),
  bltu: below,
  bgeu: (a, b) => 1 - below(a, b),
};

/** Runs pieces of code, each of which leaves the expected value in a0, and then expects a trap. */
function check(name: string, pieces: [code: string, expected: number][], ending = "ebreak") {
  const program = `${pieces.map(([code]) => `${code}\n sw a0, -4(zero)\n`).join("")}${ending}`;
  test(name, Computer(assemble(program)), async (t, dut) => {
    for (const [index, [code, expected]] of pieces.entries()) {
      await t.until(dut.reports, { equals: index + 1, within: 100 });
      t.expect(dut.result, expected >>> 0, code);
    }
    await t.until(dut.trap, { within: 10 });
  });
}

const pairs = CORNERS.flatMap((a) => CORNERS.map((b) => [a, b] as const));

for (const [name, compute] of Object.entries(ARITHMETIC)) {
  const withImmediate = name === "sltu" ? "sltiu" : `${name}i`;
  const immediates =
    name === "sub" ? [] : /^s[lr][la]$/.test(name) ? [0, 7, 31] : [-2048, -1, 1029];
  check(name, [
    ...pairs.map(([a, b]): [string, number] => [
      `li t0, ${a}\n li t1, ${b}\n ${name} a0, t0, t1`,
      compute(a, b),
    ]),
    ...CORNERS.flatMap((a) =>
      immediates.map((b): [string, number] => [
        `li t0, ${a}\n ${withImmediate} a0, t0, ${b}`,
        compute(a, b),
      ]),
    ),
  ]);
}

for (const [name, taken] of Object.entries(BRANCHES)) {
  check(
    name,
    pairs.map(([a, b], n) => [
      `li t0, ${a}\n li t1, ${b}\n li a0, 1\n ${name} t0, t1, to${n}\n mv a0, zero\n to${n}:`,
      taken(a, b),
    ]),
  );
}

check("loads and stores", [
  ["li t0, 0x8765f3a1\n sw t0, 2000(zero)\n lw a0, 2000(zero)", 0x8765f3a1],
  ["lb a0, 2001(zero)", -0x0d],
  ["lbu a0, 2003(zero)", 0x87],
  ["lh a0, 2002(zero)", 0xffff8765],
  ["lhu a0, 2000(zero)", 0xf3a1],
  ["sb t0, 2002(zero)\n lw a0, 2000(zero)", 0x87a1f3a1],
  ["sh t0, 2002(zero)\n lw a0, 2000(zero)", 0xf3a1f3a1],
]);

check("jumps, upper immediates and x0", [
  ["auipc a0, 0xfffff", 0xfffff000],
  ["jal a0, over\n ebreak\n over:", 12],
  ["auipc a0, 0\n jalr a0, 13(a0)\n ebreak", 28],
  ["addi zero, zero, 5\n fence\n mv a0, zero", 0],
]);

for (const fault of [
  "ecall",
  "lw a0, 2(zero)",
  "sh a0, 1(zero)",
  "jalr a0, 2(zero)",
  ".word 0x02000033",
  ".custom 0, 0, a0, a0, a0",
]) {
  check(`traps at ${fault}`, [["li a0, 1", 1]], `${fault}\n loop: j loop`);
}
