import { at, ones, toBits, toNumber, type BinaryOp } from "@lateen/netlist";
import { fold, type Node } from "../language/node";
import { fail } from "../language/report";

function remainder(a: bigint, b: bigint): bigint {
  return b === 0n ? 0n : ((a % b) + b) % b;
}

const BINARY: Record<BinaryOp, (a: bigint, b: bigint, width: number) => bigint | boolean> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  divFloor: (a, b) => (b === 0n ? 0n : (a - remainder(a, b)) / b),
  modFloor: remainder,
  divTrunc: (a, b) => (b === 0n ? 0n : a / b),
  modTrunc: (a, b) => (b === 0n ? 0n : a % b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
  shl: (a, b, width) => (b < width ? a << b : 0n),
  shr: (a, b) => a >> b,
};

function compute(
  node: Node,
  values: readonly bigint[],
  read: (leaf: Node) => bigint,
): bigint | boolean {
  const bitsOf = (index: number): bigint =>
    toBits(at(values, index), at(node.operands, index).width);
  switch (node.kind) {
    case "signal":
    case "wire":
      return read(node);
    case "memoryRead":
      return fail(node.site, {
        code: "not-readable",
        message: "a bench cannot read a memory through an expression",
        fix: "peek at the row instead",
      });
    case "const":
      return node.bits;
    case "slice":
      return at(values, 0) >> BigInt(node.offset);
    case "concat":
      return node.operands.reduceRight(
        (all, part, i) => (all << BigInt(part.width)) | bitsOf(i),
        0n,
      );
    case "mux":
      return at(values, at(values, 0) ? 1 : 2);
    case "switch": {
      const arm = node.cases.findIndex((list) =>
        list.some((p) => (bitsOf(0) & p.mask) === p.value),
      );
      return at(values, arm + 2);
    }
    case "buf":
      return at(values, 0);
    case "not":
      return ~at(values, 0);
    case "neg":
      return -at(values, 0);
    case "any":
      return bitsOf(0) !== 0n;
    case "all":
      return bitsOf(0) === ones(at(node.operands, 0).width);
    case "parity":
      return bitsOf(0).toString(2).replaceAll("0", "").length % 2 === 1;
    default:
      return BINARY[node.kind](at(values, 0), at(values, 1), node.width);
  }
}

/** The bits of an expression that a bench has made, which therefore has no net to read. */
export function evaluateNode(root: Node, read: (leaf: Node) => bigint): bigint {
  const numbers = new Map<Node, bigint>();
  const number = fold(root, numbers, (node) => {
    if (node.width === 0) return 0n;
    const values = node.operands.map((operand) => numbers.get(operand) as bigint);
    return toNumber(BigInt(compute(node, values, read)), node);
  });
  return toBits(number, root.width);
}
