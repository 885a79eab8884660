import { enumeration, struct } from "lateen";

/** The major opcodes of RV32I, and the first one that is set aside for extensions. */
export const OPCODES = {
  load: 0x03,
  custom: 0x0b,
  fence: 0x0f,
  opImm: 0x13,
  auipc: 0x17,
  store: 0x23,
  op: 0x33,
  lui: 0x37,
  branch: 0x63,
  jalr: 0x67,
  jal: 0x6f,
  system: 0x73,
};

export const Opcode = enumeration(OPCODES);

/** The fields of a register-to-register instruction. Other formats reuse some as an immediate. */
export const Instruction = struct({
  opcode: Opcode,
  rd: 5,
  funct3: 3,
  rs1: 5,
  rs2: 5,
  funct7: 7,
});

/** Numbered as `funct3`, with bit 5 of `funct7` on top. */
export const AluOp = enumeration({
  add: 0,
  sll: 1,
  slt: 2,
  sltu: 3,
  xor: 4,
  srl: 5,
  or: 6,
  and: 7,
  sub: 8,
  sra: 13,
});
