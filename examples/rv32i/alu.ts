import { choose, component } from "lateen";
import { AluOp } from "./isa";

export const Alu = component("alu", (m) => {
  const op = m.input(AluOp);
  const a = m.input(32);
  const b = m.input(32);
  const result = m.output(32);

  const shift = b.slice(0, 5);
  m.switch(op)
    .case("add", () => m.comb(result, a.add(b)))
    .case("sub", () => m.comb(result, a.sub(b)))
    .case("sll", () => m.comb(result, a.shl(shift)))
    .case("srl", () => m.comb(result, a.shr(shift)))
    .case("sra", () => m.comb(result, a.asSigned().shr(shift)))
    .case("slt", () => m.comb(result, a.asSigned().lt(b.asSigned())))
    .case("sltu", () => m.comb(result, a.lt(b)))
    .case("xor", () => m.comb(result, a.xor(b)))
    .case("or", () => m.comb(result, a.or(b)))
    .case("and", () => m.comb(result, a.and(b)));

  return { op, a, b, result };
});

/** Whether a branch is taken. Bit 0 of `funct3` inverts the test that the other two choose. */
export const BranchUnit = component("branch_unit", (m) => {
  const funct3 = m.input(3);
  const a = m.input(32);
  const b = m.input(32);
  const taken = m.output(1);

  const holds = choose(
    funct3,
    [
      ["10-", a.asSigned().lt(b.asSigned())],
      ["11-", a.lt(b)],
    ],
    a.eq(b),
  );
  m.comb(taken, holds.xor(funct3.bit(0)));

  return { funct3, a, b, taken };
});
