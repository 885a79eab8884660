import { cat, component, constant, signed } from "lateen";
import { AluOp, Instruction } from "./isa";

/** Takes an instruction apart, and says whether it is one at all. */
export const Decoder = component("decoder", (m) => {
  const instruction = m.input(Instruction);
  const immediate = m.output(signed(32));
  const aluOp = m.output(AluOp, { init: "add" });
  const legal = m.output(1);

  const { opcode, rd, funct3, funct7 } = instruction;
  const word = cat(instruction);
  const sign = word.bit(31);

  m.switch(opcode)
    .case(["lui", "auipc"], () => m.comb(immediate, word.slice(12).shl(12)))
    .case("store", () => m.comb(immediate, cat(rd, funct7).asSigned()))
    .case("branch", () => {
      const halfwords = cat(word.slice(8, 12), word.slice(25, 31), word.bit(7), sign);
      m.comb(immediate, halfwords.asSigned().shl(1));
    })
    .case("jal", () => {
      const offset = cat(constant(0), word.slice(21, 31), word.bit(20), word.slice(12, 20), sign);
      m.comb(immediate, offset.asSigned());
    })
    .default(() => m.comb(immediate, word.slice(20).asSigned()));

  // With an immediate, only shifts have a `funct7`.
  const hasFunct7 = opcode.is("op").or(funct3.matches("-01"));
  const alternate = hasFunct7.and(funct7.bit(5));
  m.if(opcode.is("op", "opImm"), () => m.comb(aluOp, AluOp.of(cat(funct3, alternate))));

  m.switch(opcode)
    .case(["lui", "auipc", "jal", "custom"], () => m.comb(legal, 1))
    .case(["jalr", "fence"], () => m.comb(legal, funct3.eq(0)))
    .case("branch", () => m.comb(legal, funct3.matches("01-").not()))
    .case("load", () => m.comb(legal, funct3.matches("-0-", 2)))
    .case("store", () => m.comb(legal, funct3.lt(3)))
    .case(["op", "opImm"], () => {
      const known = funct7.eq(0).or(funct7.eq(0x20).and(aluOp.is("sub", "sra")));
      m.comb(legal, hasFunct7.implies(known));
    });

  return { instruction, immediate, aluOp, legal };
});
