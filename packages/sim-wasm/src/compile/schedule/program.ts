import type { Slot } from "../abi";
import type { Cases, Helper, Op } from "../ir/node";

/**
 * A tree of operations, as the graph's nodes define them, computed where it stands. A variable is
 * one object wherever it appears, so a pass can move it to memory by changing that object.
 */
export interface Expression {
  op: Op | "variable";
  readonly width: number;
  args: readonly Expression[];
  imm: number;
  readonly value: bigint;
}

export interface Branch {
  readonly kind: "branch";
  readonly subject: Expression;
  readonly cases: Cases;
  /** One for each case, and last the one for all other values. */
  readonly arms: Statement[][];
}

export type Statement =
  | {
      readonly kind: "assign";
      /** A `variable`, `load` or `loadAt`. */
      readonly target: Expression;
      readonly value: Expression;
    }
  | Branch
  | {
      readonly kind: "call";
      readonly callee: Procedure | Import;
      readonly args: readonly Expression[];
      readonly result?: Expression | undefined;
    }
  | { readonly kind: "loop"; readonly body: readonly Statement[] }
  | { readonly kind: "break" }
  | { readonly kind: "return"; readonly value: Expression };

export type Import = Helper | "report";

export interface Procedure {
  /** What profilers call it. */
  readonly name: string;
  readonly body: readonly Statement[];
  readonly parameters?: readonly Expression[];
  /** Whether it returns an i32. */
  readonly returns?: boolean;
}

const NO_OPERANDS: readonly Expression[] = [];

export function expression(
  op: Expression["op"],
  width: number,
  args: readonly Expression[] = NO_OPERANDS,
  imm = 0,
  value = 0n,
): Expression {
  return { op, width, args, imm, value };
}

export function variable(width: number): Expression {
  return expression("variable", width);
}

export function literal(value: number): Expression {
  return expression("const", 32 - Math.clz32(value), [], 0, BigInt(value));
}

export function stored({ address, width }: Slot): Expression {
  return expression("load", width, [], address);
}

export function assign(target: Expression, value: Expression): Statement {
  return { kind: "assign", target, value };
}

export function call(
  callee: Procedure | Import,
  args: readonly Expression[] = [],
  result?: Expression,
): Statement {
  return { kind: "call", callee, args, result };
}

/** Runs `then` if the subject is not 0. */
export function when(
  subject: Expression,
  then: Statement[],
  otherwise: Statement[] = [],
): Statement {
  return { kind: "branch", subject, cases: [[0]], arms: [otherwise, then] };
}

/** Makes one read of a slot read a variable instead. */
export function redirect(load: Expression, source: Expression): void {
  load.op = "extract";
  load.args = [source];
  load.imm = 0;
}

export function forEachLeaf(tree: Expression, visit: (leaf: Expression) => void): void {
  if (tree.args.length === 0) visit(tree);
  for (const operand of tree.args) forEachLeaf(operand, visit);
}

export function treeSize(tree: Expression): number {
  let size = 1;
  for (const operand of tree.args) size += treeSize(operand);
  return size;
}
