import type { BinaryOp } from "@lateen/netlist";

function floorDivide(a: bigint, b: bigint): bigint {
  const isInexactAndNegative = a % b !== 0n && a < 0n !== b < 0n;
  return a / b - BigInt(isInexactAndNegative);
}

/** An operator on numbers. The result is exact in at least its low `width` bits. */
export function applyOperator(op: BinaryOp, a: bigint, b: bigint, width: number): bigint {
  switch (op) {
    case "add":
      return a + b;
    case "sub":
      return a - b;
    case "mul":
      return a * b;
    case "divFloor":
      return b === 0n ? 0n : floorDivide(a, b);
    case "modFloor":
      return b === 0n ? 0n : a - b * floorDivide(a, b);
    case "divTrunc":
      return b === 0n ? 0n : a / b;
    case "modTrunc":
      return b === 0n ? 0n : a % b;
    case "and":
      return a & b;
    case "or":
      return a | b;
    case "xor":
      return a ^ b;
    case "eq":
      return BigInt(a === b);
    case "ne":
      return BigInt(a !== b);
    case "lt":
      return BigInt(a < b);
    case "le":
      return BigInt(a <= b);
    case "gt":
      return BigInt(a > b);
    case "ge":
      return BigInt(a >= b);
    case "shl":
      return b >= width ? 0n : a << b;
    case "shr":
      return a >> b;
  }
}
