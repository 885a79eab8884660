import type { Graph } from "./graph";
import { arg, isConstant, mask, negated, type Node, type Op } from "./node";

/** A cheaper node with the same value, if there is one. Constants come second where they commute. */
export function simplify(
  g: Graph,
  op: Op,
  width: number,
  args: readonly Node[],
  imm: number,
): Node | undefined {
  const a = args[0] ?? g.zero;
  const b = args[1] ?? g.zero;
  if (a.op === "const" && b.op === "const") {
    const value = evaluate(op, a.value, b.value, imm);
    if (value !== undefined) return g.constant(value & mask(width));
  }
  switch (op) {
    case "extract":
      return simplifyExtract(g, a, imm, width);
    case "place":
      if (a.op === "extract" && a.imm === 0) return g.make(op, width, a.args, imm);
      return a.op === "place" && a.imm + imm < 64
        ? g.make(op, width, a.args, a.imm + imm)
        : undefined;
    case "signExtend":
      if (a.width < imm) return a;
      return a.op === op && a.width === imm ? g.signExtend(arg(a, 0), a.imm, width) : undefined;
    case "add":
    case "sub":
    case "shl":
    case "shr":
      return b === g.zero ? g.extract(a, 0, width) : undefined;
    case "mul":
      return isPowerOfTwo(b) ? g.extract(g.place(a, b.width - 1), 0, width) : undefined;
    case "div":
      return isPowerOfTwo(b) ? g.extract(a, b.width - 1, width) : undefined;
    case "rem":
      return isPowerOfTwo(b) ? g.extract(a, 0, b.width - 1) : undefined;
    case "and":
      if (a === b) return a;
      if (areOpposite(a, b)) return g.zero;
      return b.op === "const" && (b.value & mask(width)) === mask(width)
        ? g.extract(a, 0, width)
        : undefined;
    case "or":
      if (a === b || b === g.zero) return a;
      if (areOpposite(a, b)) return g.one;
      return isConstant(b, mask(width)) ? b : undefined;
    case "xor":
      if (a === b) return g.zero;
      if (b === g.zero) return a;
      return b.op === "const" && a.op === "xor" && arg(a, 1).op === "const"
        ? g.xor(arg(a, 0), g.constant(b.value ^ arg(a, 1).value))
        : undefined;
    case "eq":
      return a === b ? g.one : b.op === "const" ? simplifyEquals(g, a, b) : undefined;
    case "lt":
      if (a === b || b === g.zero) return g.zero;
      if (a === g.zero) return g.nonZero(b);
      return b.op === "const" && b.width > a.width ? g.one : undefined;
    case "parity":
      return a.width === 1 ? a : undefined;
    case "mux":
      return simplifyMux(g, a, b, args[2] ?? g.zero);
    default:
      return undefined;
  }
}

function evaluate(op: Op, a: bigint, b: bigint, imm: number): bigint | undefined {
  switch (op) {
    case "extract":
      return a >> BigInt(imm);
    case "place":
      return a << BigInt(imm);
    case "signExtend":
      return BigInt.asIntN(imm, a);
    case "add":
      return a + b;
    case "sub":
      return a - b;
    case "mul":
      return a * b;
    case "div":
      return a / b;
    case "rem":
      return a % b;
    case "and":
      return a & b;
    case "or":
      return a | b;
    case "xor":
      return a ^ b;
    case "shl":
      return a << (b % BigInt(imm));
    case "shr":
      return a >> (b % BigInt(imm));
    case "sar":
      return BigInt.asIntN(imm, a) >> (b % BigInt(imm));
    case "eq":
      return BigInt(a === b);
    case "lt":
      return BigInt(a < b);
    case "ltSigned":
      return BigInt(BigInt.asIntN(imm, a) < BigInt.asIntN(imm, b));
    case "parity":
      return BigInt(a.toString(2).replaceAll("0", "").length & 1);
    default:
      return undefined;
  }
}

function isPowerOfTwo(node: Node): boolean {
  return node.op === "const" && node.value > 0n && (node.value & (node.value - 1n)) === 0n;
}

function areOpposite(a: Node, b: Node): boolean {
  return negated(a) === b || negated(b) === a;
}

function simplifyExtract(g: Graph, a: Node, offset: number, width: number): Node | undefined {
  if (offset === 0 && width === a.width) return a;
  switch (a.op) {
    case "extract":
      return g.extract(arg(a, 0), a.imm + offset, width);
    case "place":
      if (offset >= a.imm) return g.extract(arg(a, 0), offset - a.imm, width);
      return g.make("place", width, a.args, a.imm - offset);
    case "signExtend": {
      const from = Math.min(offset, a.imm - 1);
      return g.signExtend(g.extract(arg(a, 0), from, a.imm - from), a.imm - from, width);
    }
    case "mux": {
      if (!hasConstantArms(a)) return undefined;
      const arm = (index: number): Node => g.extract(arg(a, index), offset, width);
      return g.mux(arg(a, 0), arm(1), arm(2));
    }
    default:
      return undefined;
  }
}

function hasConstantArms(mux: Node): boolean {
  return arg(mux, 1).op === "const" && arg(mux, 2).op === "const";
}

function simplifyEquals(g: Graph, a: Node, constant: Node): Node | undefined {
  if (constant.width > a.width) return g.zero;
  if (a.width === 1) return constant === g.one ? a : g.not(a);
  if (a.op === "signExtend" && constant === g.zero) return g.eq(arg(a, 0), constant);
  if (a.op !== "mux" || !hasConstantArms(a)) return undefined;
  return g.mux(arg(a, 0), g.eq(arg(a, 1), constant), g.eq(arg(a, 2), constant));
}

function simplifyMux(g: Graph, select: Node, whenTrue: Node, whenFalse: Node): Node | undefined {
  if (select.op === "const") return select === g.zero ? whenFalse : whenTrue;
  if (whenTrue === whenFalse) return whenTrue;
  const opposite = negated(select);
  if (opposite) return g.mux(opposite, whenFalse, whenTrue);
  if (whenTrue.op === "mux" && arg(whenTrue, 0) === select) {
    return g.mux(select, arg(whenTrue, 1), whenFalse);
  }
  if (whenFalse.op === "mux" && arg(whenFalse, 0) === select) {
    return g.mux(select, whenTrue, arg(whenFalse, 2));
  }
  if (whenTrue === g.one && whenFalse === g.zero) return select;
  if (whenTrue === g.zero && whenFalse === g.one) return g.not(select);
  return undefined;
}
