import { DesignError } from "@lateen/netlist";
import { expect, test } from "vitest";
import { gnuElf, POWER, RISC_V, TEXT_ADDRESS } from "../../../testing/isa/peers";
import { Random } from "../../../testing/random";
import { requireTool } from "../../../testing/tools";
import { powerSubset, rv32im, toy } from "../src";
import { problemsOf } from "./helpers";

const RISC_V_SOURCE = String.raw`
        .equ SIZE, 3 + 4 * 2 | 1    /* a comment
        over two lines */
        TEN = 010 + 0b10
        .macro push reg, room=4
        addi sp, sp, -\room; sw \reg, (sp)
        .endm
        .globl _start
_start: li a0, SIZE; li a1, -1; li a2, 0x12345800; li a3, 0x80000000; li a4, 0xfffff800
        li a5, 'A' + TEN            # a comment; with a semicolon
        push ra
        push fp, 8
1:      la t0, words + 4
        lui t1, %hi(words); lw t1, %lo(words)(t1)
        lw t2, words
        sw t2, words, t3
        add a0, a0, 4; sll a0, a0, 2; ADDI a0, x1, (1 << 4) - (9 % 4)
        beqz a0, 1f
        bgtu a0, a1, 1b
1:      jalr t0; jr 8(t0); jal 1b; j . + 8; ret
        csrw mtvec, a0; csrr a0, 0x341; csrsi mstatus, 8; csrw mie, 3; rdcycle a0
        fence; fence rw, w; fence.i; ecall; ebreak; mret; wfi; unimp
        .rept 2
        .if SIZE > 100
        mul a0, a1, a2
        .else
        divu a0, a1, a2
        .endif
        .endr
        .ifdef NOTHING
        nop
        .endif
words:  .word 1, -2, words - _start, ., 7 >> 1
        .half 0xffff, -1
        .byte 1, '\n', ~0
        .ascii "a#;\"\t\101\x42é"
        .string "z"
        .space 3, 0x55
        .fill 2, 2, 0x1234
        .balign 8, 0
        .quad -1, 0
`;

const POWER_SOURCE = `
        .globl _start
_start: lis r3, words@ha; addi r3, r3, words@l; ori 4, 4, (words + 0x8000)@l; lis 5, 0xffff
        li %r6, -1; mr. 7, 6; sub 3, 4, 5; addo. 1, 3, 2; nop
1:      ld 3, -8(1); std 3, 16(r1); cmpdi cr7, 3, -4; cmpw 3, 4
        bne cr7, 1b; beq 1f; bdnz 1b; b 8; b .+8; bl _start; bc 12, 4*cr2+gt, 1b
1:      mtctr 3; mflr 0; blr; bgelr cr1; sc
words:  .word 1, 2
        .long 3
`;

test.for([
  ["RISC-V", rv32im, RISC_V, RISC_V_SOURCE, "riscv64-unknown-elf-gcc"],
  [
    "Power",
    powerSubset,
    { ...POWER, assemblerFlags: ["-mregnames"] },
    POWER_SOURCE,
    "powerpc64le-linux-gnu-as",
  ],
] as const)("%s assembles as with GNU as", ([, isa, target, source, tool], context) => {
  requireTool(context, tool);
  const ours = isa.assemble(source, { origin: TEXT_ADDRESS });
  const theirs = isa.load(gnuElf(target, source));
  const lines = (program: typeof ours) =>
    program.listing().map(({ word, text }) => `${word.toString(16)} ${text}`);
  expect(lines(ours)).toEqual(lines(theirs));
  expect(ours.symbols.get("words")).toBe(theirs.symbols.get("words"));
});

test.for([rv32im, powerSubset, toy])(
  "what is disassembled assembles to the same instruction",
  (isa) => {
    const random = new Random(2);
    for (const { mnemonic, patterns, operands } of isa.description.instructions) {
      for (let trial = 0; trial < 4; trial++) {
        const places = operands.flatMap(({ pieces }) =>
          pieces.filter(({ low }) => low !== undefined),
        );
        const word = places.reduce(
          (bits, { low, width }) => bits | (random.bits(width) << BigInt(low!)),
          patterns[0].match,
        );
        expect(isa.decode(word)).toBe(mnemonic);
        expect(isa.encode(isa.disassemble(word)), isa.disassemble(word)).toBe(word);
      }
    }
  },
);

test.for([
  ["addi a0, a0, 2048", "asm-range", 14],
  ["slli a0, a0, 32", "asm-range", 14],
  ["beq a0, a1, . + 4096", "asm-range", 13],
  ["j . + 3", "asm-multiple", 3],
  [".byte 256", "asm-range", 7],
  ["li a0, 1 << 32", "asm-operands", 4],
  ["add a0, a1, x32", "isa-unknown", 13],
  ["addi a0, a1", "asm-operands", 6],
  ["adid a0, a0, 1", "isa-unknown", 1],
  ["j nowhere", "isa-unknown", 3],
  ["j 1f", "isa-unknown", 3],
  ["start: nop", "isa-twice", 1],
  [".word 1 / 0", "asm-divide", 9],
  [".wrod 1", "isa-unknown", 1],
  ['.ascii "open', "isa-unclosed", 8],
  [".rept 2", "isa-unclosed", 1],
  [".endif", "asm-stray", 1],
  [".space 1 << 30", "asm-range", 8],
  [".org 0; nop", "asm-overlap", 1],
] as const)("%s is refused at its place", ([line, code, column]) => {
  const problems = problemsOf(() => rv32im.assemble(`start: nop\r\n${line}\n`, { file: "a.s" }));
  expect(problems).toMatchObject([{ code, src: { file: "a.s", line: 2, column } }]);
});

test("sections follow the code, sizes settle, and an ELF holds it all", () => {
  const source = `.data\nfirst: .word far\n.text\n.org 0x80000000\n_start: li a0, last - first\ncall far\n.bss\nlast: .space 4\n.text\n.org 0x80200000\nfar: ret`;
  const program = rv32im.assemble(source);
  expect(Object.fromEntries(program.symbols)).toEqual({
    first: 0x8020_0004n,
    _start: 0x8000_0000n,
    last: 0x8020_0008n,
    far: 0x8020_0000n,
  });
  expect(program.listing().map(({ text }) => text)).toEqual([
    "addi a0, zero, 4",
    "auipc ra, 0x200",
    "jalr ra, -4(ra)",
    "jalr zero, 0(ra)",
  ]);
  const loaded = rv32im.load(program.toElf());
  expect([loaded.entry, loaded.symbols, Buffer.compare(loaded.bytes(), program.bytes())]).toEqual([
    program.entry,
    program.symbols,
    0,
  ]);
  expect(problemsOf(() => program.words({ depth: 1024 }))).toMatchObject([
    { code: "isa-outside-image" },
  ]);
  expect(problemsOf(() => powerSubset.load(program.toElf()))).toMatchObject([
    { code: "isa-wrong-elf" },
  ]);
});

test("a macro that never ends is refused", () => {
  expect(problemsOf(() => rv32im.assemble(".macro m\nm\nm\n.endm\nm"))).toMatchObject([
    { code: "isa-limit" },
  ]);
});

test("damaged assembly is assembled or refused, and nothing else", () => {
  const random = new Random(3);
  const lines = RISC_V_SOURCE.split("\n");
  const pieces = [
    ..."(),:;\"'\\%@.-=\n",
    "1b",
    ".org ",
    ".if ",
    ".align ",
    "99999999999",
    "constructor",
    "a0",
  ];
  for (let trial = 0; trial < 500; trial++) {
    const text = random.several(1, 3, () => random.pick(lines)).join("\n");
    const at = random.int(0, text.length);
    const damaged = text.slice(0, at) + random.pick(pieces) + text.slice(at + random.int(0, 5));
    try {
      rv32im.assemble(damaged);
    } catch (error) {
      expect(error, damaged).toBeInstanceOf(DesignError);
    }
  }
});
