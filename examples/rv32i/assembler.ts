import { OPCODES } from "./isa";

const REGISTERS =
  "zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6".split(
    " ",
  );

// In each list, a mnemonic's position is its `funct3`.
const REGISTER_OPS = ["add", "sll", "slt", "sltu", "xor", "srl", "or", "and"];
const IMMEDIATE_OPS = ["addi", "slli", "slti", "sltiu", "xori", "srli", "ori", "andi"];
const LOADS = ["lb", "lh", "lw", "", "lbu", "lhu"];
const STORES = ["sb", "sh", "sw"];
const BRANCHES = ["beq", "bne", "", "", "blt", "bge", "bltu", "bgeu"];
/** These are another instruction with bit 30 set. */
const ALTERNATES: Record<string, string> = { sub: "add", sra: "srl", srai: "srli" };

/** Pseudo-instructions. `$1` stands for the first operand. */
const SHORTHANDS: Record<string, string[]> = {
  nop: ["addi zero, zero, 0"],
  mv: ["addi $1, $2, 0"],
  li: ["lui $1, %hi($2)", "addi $1, $1, %lo($2)"],
  j: ["jal zero, $1"],
  call: ["jal ra, $1"],
  ret: ["jalr zero, 0(ra)"],
  beqz: ["beq $1, zero, $2"],
  bnez: ["bne $1, zero, $2"],
  ecall: [".word 0x00000073"],
  ebreak: [".word 0x00100073"],
  fence: [".word 0x0ff0000f"],
};

function bits(value: number, low: number, count: number): number {
  return (value >>> low) & (2 ** count - 1);
}

function within(value: number, low: number, high: number): number {
  if (value < low || value > high) throw new Error(`${value} is not in ${low}..${high}`);
  return value;
}

function encode(line: string, address: number, labels: Map<string, number>): number {
  const [mnemonic = "", ...operands] = line.replace(/(?<!%..)\((\w+)\)$/, ",$1").split(/[\s,]+/);
  const register = (index: number): number => {
    const name = operands[index] ?? "";
    const found = /^x\d+$/.test(name) ? Number(name.slice(1)) : REGISTERS.indexOf(name);
    if (found < 0 || found > 31) throw new Error(`"${name}" is not a register`);
    return found;
  };
  const number = (index: number): number => {
    const [, half, minus, text = ""] =
      /^(?:%(hi|lo)\()?(-?)(\w+)\)?$/.exec(operands[index] ?? "") ?? [];
    const value = (labels.get(text) ?? Number(text || NaN)) * (minus ? -1 : 1);
    if (Number.isNaN(value)) throw new Error(`"${operands[index] ?? ""}" is no number or label`);
    if (half) return half === "hi" ? (value + 0x800) >>> 12 : (value << 20) >> 20;
    return value;
  };
  const immediate = (index: number): number => within(number(index), -2048, 2047);
  const name = ALTERNATES[mnemonic] ?? mnemonic;
  const alternate = name === mnemonic ? 0 : 0x400;
  /** Every format has its fields in the same places; `top` is bits 31 to 20. */
  const pack = (opcode: number, rd: number, funct3: number, rs1: number, top: number): number =>
    opcode | (rd << 7) | (funct3 << 12) | (rs1 << 15) | (top << 20);

  if (REGISTER_OPS.includes(name)) {
    return pack(
      OPCODES.op,
      register(0),
      REGISTER_OPS.indexOf(name),
      register(1),
      register(2) | alternate,
    );
  }
  if (IMMEDIATE_OPS.includes(name)) {
    const top = /^s[lr]li$/.test(name) ? within(number(2), 0, 31) | alternate : immediate(2);
    return pack(OPCODES.opImm, register(0), IMMEDIATE_OPS.indexOf(name), register(1), top);
  }
  if (LOADS.includes(name)) {
    return pack(OPCODES.load, register(0), LOADS.indexOf(name), register(2), immediate(1));
  }
  if (STORES.includes(name)) {
    const top = (bits(immediate(1), 5, 7) << 5) | register(0);
    return pack(OPCODES.store, bits(immediate(1), 0, 5), STORES.indexOf(name), register(2), top);
  }
  if (BRANCHES.includes(name)) {
    const offset = within(number(2) - address, -4096, 4094);
    const top = (bits(offset, 12, 1) << 11) | (bits(offset, 5, 6) << 5) | register(1);
    const low = (bits(offset, 1, 4) << 1) | bits(offset, 11, 1);
    return pack(OPCODES.branch, low, BRANCHES.indexOf(name), register(0), top);
  }
  switch (name) {
    case "jal": {
      const offset = within(number(1) - address, -(2 ** 20), 2 ** 20 - 2);
      const top = (bits(offset, 20, 1) << 11) | (bits(offset, 1, 10) << 1) | bits(offset, 11, 1);
      return pack(OPCODES.jal, register(0), 0, 0, top) | (offset & 0xff000);
    }
    case "jalr":
      return pack(OPCODES.jalr, register(0), 0, register(2), immediate(1));
    case "lui":
    case "auipc":
      return pack(OPCODES[name], register(0), 0, 0, 0) | (within(number(1), 0, 0xfffff) << 12);
    case ".custom": {
      // .custom funct3, funct7, rd, rs1, rs2
      const top = (within(number(1), 0, 127) << 5) | register(4);
      return pack(OPCODES.custom, register(2), within(number(0), 0, 7), register(3), top);
    }
    case ".word":
      return within(number(0), -(2 ** 31), 2 ** 32 - 1);
    default:
      throw new Error(`there is no instruction "${mnemonic}"`);
  }
}

/** The machine words of an RV32I program that starts at address 0. */
export function assemble(source: string): number[] {
  const labels = new Map<string, number>();
  const program: { text: string; line: number }[] = [];
  for (const [index, raw] of source.split("\n").entries()) {
    const [, label, text = ""] = /^\s*(?:(\w+):)?\s*([^#]*?)\s*(?:#.*)?\r?$/.exec(raw) ?? [];
    if (label) labels.set(label, 4 * program.length);
    if (text === "") continue;
    const words = text.split(/[\s,]+/);
    for (const template of SHORTHANDS[words[0] ?? ""] ?? [text]) {
      const filled = template.replace(/\$(\d)/g, (_, position) => words[Number(position)] ?? "");
      program.push({ text: filled, line: index + 1 });
    }
  }
  return program.map(({ text, line }, index) => {
    try {
      return encode(text, 4 * index, labels) >>> 0;
    } catch (error) {
      throw new Error(`line ${line} of the program, ${text}: ${(error as Error).message}`);
    }
  });
}
