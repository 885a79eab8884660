// Random programs that end by printing their registers and data, so that two machines can be compared.
import type { Isa } from "@lateen/isa";
import type { Random } from "../random";

const DATA_BYTES = 512;
/** Enough for the simulator to compile the loop, having stepped it first. */
const TURNS = 150;

const data = (random: Random): string[] =>
  Array.from({ length: DATA_BYTES / 8 }, () => `.8byte ${random.bits(64)}`);

export function riscvProgram(random: Random, length = 120, turns = TURNS): string {
  // x29 is for calls, x30 counts and x31 points at the data.
  const reg = (): string => `x${random.int(0, 28)}`;
  const one = (words: string): string => random.pick(words.split(" "));
  const small = (): number =>
    random.chance(0.3) ? random.pick([0, 1, -1, 2047, -2048]) : random.int(-2048, 2047);
  const place = (): string => `${random.int(0, DATA_BYTES - 4)}(x31)`;
  const plain = (): string =>
    random.pick([
      () => `${one("add sub sll slt sltu xor srl sra or and")} ${reg()}, ${reg()}, ${reg()}`,
      () => `${one("add sub xor")} ${reg()}, ${reg()}, ${reg()}`,
      () => `${one("mul mulh mulhsu mulhu div divu rem remu")} ${reg()}, ${reg()}, ${reg()}`,
      () => `${one("addi slti sltiu xori ori andi")} ${reg()}, ${reg()}, ${small()}`,
      () => `${one("slli srli srai")} ${reg()}, ${reg()}, ${random.int(0, 31)}`,
      () => `${one("lui auipc")} ${reg()}, ${random.bits(20)}`,
      () => `li x${random.int(1, 28)}, ${random.bits(32)}`,
      () => `${one("mv not neg seqz snez sltz sgtz")} ${reg()}, ${reg()}`,
      () => `${one("lb lh lw lbu lhu")} ${reg()}, ${place()}`,
      () => `${one("sb sh sw")} ${reg()}, ${place()}`,
    ])();
  // Later instructions overwrite most results, so each is also folded into the data.
  const kept = (): string[] => {
    const line = plain();
    const offset = 4 * random.int(0, DATA_BYTES / 4 - 1);
    const fold = [
      `lw x29, ${offset}(x31)`,
      `add x29, x29, ${/x\d+/.exec(line)?.[0]}`,
      `sw x29, ${offset}(x31)`,
    ];
    return random.chance(0.5) ? [line, ...fold] : [line];
  };
  const piece = (): string[] => {
    if (random.chance(0.8)) return kept();
    if (random.chance(0.3))
      return random.pick([["jal x29, helper"], ["la x29, helper", "jalr x29, 1(x29)"]]);
    const test = random.chance(0.7)
      ? `${one("beq bne blt bge bltu bgeu bgt bleu")} ${reg()},`
      : one("beqz bnez blez bgtz");
    return [`${test} ${reg()}, 1f`, ...kept(), "1:"];
  };
  const registers = Array.from({ length: 28 }, (_, index) => index + 1);
  return [
    ".option norelax\n.globl _start\n_start: la x31, data",
    ...registers.map((number) => `li x${number}, ${random.bits(32)}`),
    `li x30, ${turns}\nagain:`,
    ...random.several(length, length, piece).flat(),
    "addi x30, x30, -1\nbeqz x30, done\nj again\nhelper:",
    ...random.several(1, 4, plain),
    "jr x29\ndone:",
    ...registers.map((number) => `sw x${number}, ${DATA_BYTES + 4 * number}(x31)`),
    `li a0, 1\nmv a1, x31\nli a2, ${DATA_BYTES + 128}\nli a7, 64\necall`,
    "li a0, 0\nli a7, 93\necall\n.data\ndata:",
    ...data(random),
    ".space 128\n",
  ].join("\n");
}

/** Their results are partly undefined, or they need more than random operands. */
const UNFIT_FOR_CHANCE =
  /^(div|mod|mulhw|darn|addex|m[tf](spr|msr|ocrf|crf)|tlbie|dcbz|t[wd]i?$|b[cl]?[al]*$|bc[lct]|l[mq]|st[mq]|.*cix$|sc|h?rf|i?sync|addg6s)/;

/** Uses whatever of the fixed-point facility a description has. */
export function powerProgram(
  random: Random,
  isa: Isa,
  byteOrder: "little" | "big",
  length = 120,
  turns = TURNS,
): string {
  // r28 counts, r29 is for update forms, r30 is an index and r31 points at the data.
  const has = (mnemonic: string): boolean => isa.mnemonics.includes(mnemonic);
  const reg = (): number => random.int(0, 27);
  const usable = isa.description.instructions.filter(
    ({ mnemonic }) => !UNFIT_FOR_CHANCE.test(mnemonic),
  );
  const [accesses, others] = [true, false].map((wanted) =>
    usable.filter(({ mnemonic }) => /^(l|st)/.test(mnemonic) === wanted),
  );
  const compute = (): string[] => {
    const { mnemonic, operands } = random.pick(others ?? []);
    const values = operands.map(({ file, kind, pieces }) => {
      const width = pieces.reduce((sum, piece) => sum + piece.width, 0);
      return file
        ? reg()
        : kind === "unsigned"
          ? random.bits(width)
          : BigInt.asIntN(width, random.bits(width));
    });
    return [`${mnemonic} ${values.join(",")}`];
  };
  const access = (): string[] => {
    const { mnemonic, syntax } = random.pick(accesses ?? []);
    const offset = syntax.includes("DS") ? 4 * random.int(-32, 32) : random.int(-128, 128);
    const place = syntax.includes("(") ? `${offset}(29)` : "29,30";
    const fold = ["ld 30,0(31)", "add 30,30,29", "std 30,0(31)"];
    return [
      `addi 29,31,${DATA_BYTES / 2}`,
      `li 30,${offset}`,
      `${mnemonic} ${reg()},${place}`,
      ...fold,
    ];
  };
  const wide = (): string[] => {
    const quad = `${random.pick(["lq", "stq"])} ${2 * random.int(0, 13)},${16 * random.int(1, 20)}(31)`;
    // Only a big-endian machine has these, and they reach the registers that the program keeps.
    const multiple = [
      `std 28,8(31)`,
      `addi 3,31,${4 * random.int(4, 60)}`,
      `${random.pick(["lmw", "stmw"])} ${random.int(4, 31)},0(3)`,
    ];
    return byteOrder === "big" && random.chance(0.5)
      ? [...multiple, "lis 31,data@ha", "addi 31,31,data@l", "ld 28,8(31)"]
      : [quad];
  };
  const condition = (): string =>
    `${random.pick([0, 2, 4, 8, 10, 12, 16, 18, 20])},${random.int(0, 31)}`;
  const throughRegister = (): string[] => {
    const [move, branch] = random.pick([
      ["mtlr 30", `${random.pick(["bclr", "bclrl"])} ${condition()},0`],
      [
        "mtctr 30",
        `${random.pick(["bcctr", "bcctrl"])} ${random.pick([4, 12, 20])},${random.int(0, 31)},0`,
      ],
      ["mtspr 815,30", `bctar ${condition()},0`],
    ]);
    return [
      "lis 30,1f@ha",
      "addi 30,30,1f@l",
      move ?? "",
      branch ?? "",
      ...compute(),
      "1:",
      `mflr ${reg()}`,
    ];
  };
  const pieces = [
    ...[compute, compute, compute, compute, access, access],
    () => [...compute(), `mfcr ${reg()}`, `mfxer ${reg()}`],
    () => [
      `ld 30,${8 * random.int(2, 63)}(31)`,
      `add 30,30,${reg()}`,
      `std 30,${8 * random.int(2, 63)}(31)`,
    ],
    () => [
      `${has("bcl") ? random.pick(["bc", "bcl"]) : "bc"} ${condition()},1f`,
      ...compute(),
      "1:",
      `mfctr ${reg()}`,
    ],
    () => [`li 30,${random.int(1, 3)}`, "mtctr 30", "2:", ...compute(), "bdnz 2b"],
    () => [
      `cmpd cr${random.int(0, 7)},${reg()},${reg()}`,
      `${random.pick(["blt", "bge", "bne"])} cr${random.int(0, 7)},1f`,
      "bl helper",
      "1:",
    ],
    ...(has("lq") ? [wide, throughRegister] : []),
  ];
  const registers = Array.from({ length: 28 }, (_, index) => index);
  return [
    ".abiversion 2\n.globl _start\n_start: lis 31,data@ha\naddi 31,31,data@l",
    ...registers.map((number) => `ld ${number},${8 * number}(31)`),
    `li 28,${turns}\nagain:`,
    ...random.several(length, length, () => random.pick(pieces)()).flat(),
    "addi 28,28,-1\ncmpdi 28,0\nbeq done\nb again\nhelper:",
    ...compute(),
    "blr\ndone: mfcr 28\nmfxer 29\nmfctr 30",
    ...[...registers, 28, 29, 30].map((number) => `std ${number},${DATA_BYTES + 8 * number}(31)`),
    `li 0,4\nli 3,1\nmr 4,31\nli 5,${DATA_BYTES + 256}\nsc 0`,
    "li 0,1\nli 3,0\nsc 0\n.data\n.balign 16\ndata:",
    ...data(random),
    ".space 256\n",
  ].join("\n");
}
