import { bitLength } from "@lateen/netlist";
import type { GraphListener, Slot } from "../abi";
import type { Enabled } from "../optimisations";
import { mask, type Cases, type Node, type Op } from "./node";
import { simplify } from "./simplify";

const NO_ARGS: readonly Node[] = [];
/** Rewrites build nodes, which are rewritten in turn. This bounds the stack that they take. */
const MAX_REWRITE_DEPTH = 32;
const COMMUTATIVE: ReadonlySet<Op> = new Set(["add", "mul", "and", "or", "xor", "eq"]);

/** Makes nodes, folding constants and sharing common subexpressions as it goes. */
export class Graph {
  /** How many nodes there are. */
  size = 0;
  readonly zero: Node;
  readonly one: Node;
  private readonly constants = new Map<bigint, Node>();
  /** Open addressing; never more than half full. */
  private table: (Node | undefined)[] = emptyTable(1024);
  private rewriteDepth = 0;
  private readonly folds: boolean;
  private readonly shares: boolean;

  constructor(
    readonly enabled: Enabled,
    readonly onGraph?: GraphListener,
  ) {
    this.folds = enabled.has("fold-constants");
    this.shares = enabled.has("share-subexpressions");
    this.zero = this.constant(0n);
    this.one = this.constant(1n);
  }

  constant(bits: bigint | number): Node {
    const value = BigInt(bits);
    let node = this.constants.get(value);
    if (!node) {
      node = this.create("const", bitLength(value), NO_ARGS, 0, value, undefined);
      this.constants.set(value, node);
    }
    return node;
  }

  load({ address, width }: Slot): Node {
    return this.intern("load", width, NO_ARGS, address);
  }

  /** The low `width` bits of an operation. `and`, `or`, `xor` and `mux` never cut their operands. */
  make(op: Op, width: number, operands: readonly Node[], imm = 0): Node {
    const args = COMMUTATIVE.has(op) ? inCanonicalOrder(operands) : operands;
    const tight = Math.min(width, naturalWidth(op, args, imm));
    if (tight <= 0) return this.zero;
    if (this.folds && this.rewriteDepth < MAX_REWRITE_DEPTH) {
      this.rewriteDepth++;
      const simpler = simplify(this, op, tight, args, imm);
      this.rewriteDepth--;
      if (simpler) return simpler;
    }
    return this.shares
      ? this.intern(op, tight, args, imm)
      : this.create(op, tight, args, imm, 0n, undefined);
  }

  /** The same operation on other operands. */
  remake(node: Node, args: readonly Node[]): Node {
    if (same(args, node.args)) return node;
    if (node.cases) return this.switch(args, node.cases);
    return this.make(node.op, node.width, args, node.imm);
  }

  switch(args: readonly Node[], cases: Cases): Node {
    const width = args.reduce((most, arm, i) => (i > 0 ? Math.max(most, arm.width) : most), 1);
    return this.create("switch", width, args, 0, 0n, cases);
  }

  extract(a: Node, offset: number, width: number): Node {
    return offset === 0 && width >= a.width ? a : this.make("extract", width, [a], offset);
  }

  /** `a << offset`, cut to 64 bits. */
  place(a: Node, offset: number): Node {
    return offset === 0 ? a : this.make("place", 64, [a], offset);
  }

  signExtend(a: Node, from: number, to: number): Node {
    return from >= to ? this.extract(a, 0, to) : this.make("signExtend", to, [a], from);
  }

  and(a: Node, b: Node): Node {
    return this.make("and", 64, [a, b]);
  }

  or(a: Node, b: Node): Node {
    return this.make("or", 64, [a, b]);
  }

  xor(a: Node, b: Node): Node {
    return this.make("xor", 64, [a, b]);
  }

  not(a: Node, width = 1): Node {
    return this.xor(a, this.constant(mask(width)));
  }

  eq(a: Node, b: Node): Node {
    return this.make("eq", 1, [a, b]);
  }

  lt(a: Node, b: Node): Node {
    return this.make("lt", 1, [a, b]);
  }

  nonZero(a: Node): Node {
    return a.width <= 1 ? a : this.not(this.eq(a, this.zero));
  }

  mux(select: Node, whenTrue: Node, whenFalse: Node): Node {
    return this.make("mux", 64, [select, whenTrue, whenFalse]);
  }

  private intern(op: Op, width: number, args: readonly Node[], imm: number): Node {
    const place = findPlace(this.table, op, width, args, imm);
    const known = this.table[place];
    if (known) return known;
    const node = this.create(op, width, args, imm, 0n, undefined);
    this.table[place] = node;
    if (this.size * 2 > this.table.length) this.grow();
    return node;
  }

  private grow(): void {
    const larger = emptyTable(this.table.length * 4);
    for (const node of this.table) {
      if (node) larger[findPlace(larger, node.op, node.width, node.args, node.imm)] = node;
    }
    this.table = larger;
  }

  private create(
    op: Op,
    width: number,
    args: readonly Node[],
    imm: number,
    value: bigint,
    cases: Cases | undefined,
  ): Node {
    return { id: this.size++, op, width, args, imm, value, cases, visit: 0 };
  }
}

function emptyTable(length: number): (Node | undefined)[] {
  return new Array<Node | undefined>(length);
}

/** Where this node is in the table, or where it belongs. */
function findPlace(
  table: readonly (Node | undefined)[],
  op: Op,
  width: number,
  args: readonly Node[],
  imm: number,
): number {
  let hash = Math.imul(imm, 0x85ebca6b) + width * 131 + op.charCodeAt(0);
  for (const operand of args) hash = Math.imul(hash ^ (hash >>> 15) ^ operand.id, 0x9e3779b1);
  const last = table.length - 1;
  for (let place = (hash ^ (hash >>> 14)) & last; ; place = (place + 1) & last) {
    const node = table[place];
    if (!node) return place;
    if (node.op === op && node.width === width && node.imm === imm && same(node.args, args)) {
      return place;
    }
  }
}

export function same(a: readonly Node[], b: readonly Node[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** A constant goes second, and otherwise the older node. */
function inCanonicalOrder(args: readonly Node[]): readonly Node[] {
  const a = args[0];
  const b = args[1];
  return a && b && b.op !== "const" && (a.op === "const" || a.id < b.id) ? [b, a] : args;
}

/** How many bits the exact result can have. */
export function naturalWidth(op: string, args: readonly { width: number }[], imm: number): number {
  const a = args[0]?.width ?? 0;
  const b = args[1]?.width ?? 0;
  switch (op) {
    case "extract":
      return a - imm;
    case "place":
      return a === 0 ? 0 : a + imm;
    case "signExtend":
      return a < imm ? a : Infinity;
    case "add":
      return a === 0 || b === 0 ? a + b : Math.max(a, b) + 1;
    case "mul":
      return a === 0 || b === 0 ? 0 : a + b;
    case "div":
    case "shr":
      return a;
    case "rem":
    case "and":
      return Math.min(a, b);
    case "or":
    case "xor":
      return Math.max(a, b);
    case "mux":
      return Math.max(b, args[2]?.width ?? 0);
    default:
      return Infinity;
  }
}
