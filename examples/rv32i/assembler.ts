import { rv32im } from "lateen/isa";
import { OPCODES } from "./isa";

/** `.custom funct3, funct7, rd, rs1, rs2` has the registers where `add` has them. */
function customWord(_: string, funct3: string, funct7: string, registers: string): string {
  const fields = rv32im.encode(`add ${registers}`) - BigInt(OPCODES.op);
  return `.word ${fields} + ${OPCODES.custom} + (${funct3} << 12) + (${funct7} << 25)`;
}

/** The machine words of an RV32I program that starts at address 0. */
export function assemble(source: string): number[] {
  const plain = source.replace(/\.custom\s+([^,\n]+),([^,\n]+),([^#\n]+)/g, customWord);
  return rv32im.assemble(plain).words({ base: 0 }).map(Number);
}
