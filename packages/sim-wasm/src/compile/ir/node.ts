import type { Slot } from "../abi";

/**
 * The operations of the compiler's own representation. Every value is unsigned and at most 64 bits
 * wide, every result is cut to its node's width, and nothing traps, so any node may be computed
 * early, late or not at all.
 *
 * - `load`: the state at address `imm`. `loadAt`: the same, a byte offset `a` further on.
 * - `extract`: `a >> imm`. `place`: `a << imm`. `signExtend`: from the low `imm` bits.
 * - `shl`, `shr`, `sar`, `ltSigned`: as the machine does them on `imm` bits, 32 or 64.
 * - `div`, `rem`: the divisor is never 0.
 * - `mux`: select, when true, when false. `switch`: subject, fallback, then an arm for each case.
 * - `multiply`, `divide`: a kernel helper on the limbs of two operands; `result` is its limb `imm`.
 */
export type Op =
  | "const"
  | "load"
  | "loadAt"
  | "extract"
  | "place"
  | "signExtend"
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "rem"
  | "and"
  | "or"
  | "xor"
  | "shl"
  | "shr"
  | "sar"
  | "eq"
  | "lt"
  | "ltSigned"
  | "parity"
  | "mux"
  | "switch"
  | Helper
  | "result";

export type Helper = "multiply" | "divide";

/** For each arm of a `switch`, the subject's values that choose it. No value appears twice. */
export type Cases = readonly (readonly number[])[];

export interface Node {
  /** Greater than the ids of its operands. */
  readonly id: number;
  readonly op: Op;
  /** The bits from here up are 0. It is only a bound, so zero extension needs no node. */
  readonly width: number;
  readonly args: readonly Node[];
  readonly imm: number;
  /** Of a `const`. */
  readonly value: bigint;
  /** Of a `switch`. */
  readonly cases: Cases | undefined;
  /** The number of the last `cone` walk that reached it. */
  visit: number;
}

/**
 * A store of at most 64 bits, made if every one-bit node of `when` is 1. The writes of one list
 * are simultaneous: all of them read the state from before any of them.
 */
export interface Write {
  readonly target: Slot;
  readonly value: Node;
  readonly when: readonly Node[];
}

export function arg<T>(node: { readonly args: readonly T[] }, index: number): T {
  const operand = node.args[index];
  if (operand === undefined) throw new RangeError(`no operand ${index}`);
  return operand;
}

const MASKS = Array.from({ length: 65 }, (_, width) => (1n << BigInt(width)) - 1n);

/** `width` one bits, for a width of at most 64. */
export function mask(width: number): bigint {
  return MASKS[width] ?? 0n;
}

export function isConstant(
  node: { readonly op: string; readonly value: bigint },
  value: bigint,
): boolean {
  return node.op === "const" && node.value === value;
}

/** `x`, if the node is the one-bit `not x`. */
export function negated(node: Node): Node | undefined {
  return node.op === "xor" && node.width === 1 && isConstant(arg(node, 1), 1n)
    ? arg(node, 0)
    : undefined;
}

/** Whether it makes one bit from single bits, as a gate of a synthesised netlist does. */
export function isGate({ op, width, args }: Node): boolean {
  const isLogic = op === "and" || op === "or" || op === "xor" || op === "mux";
  return isLogic && width === 1 && args.every((operand) => operand.width <= 1);
}

/** The machine word that holds `width` bits. */
export function container(width: number): 32 | 64 {
  return width <= 32 ? 32 : 64;
}
