// What an instruction computes, as a graph of operations on exact integers. Each term knows the
// least and the greatest value that it can have, from which the simulator picks a type and the
// processor a width. Equal terms are made once, and what is known early is folded.
import { at } from "@lateen/netlist";
import { onesOf, type Register } from "../description/model";

export type Input = "word" | "pc" | "retired" | "cause" | "value";
type Binary = "add" | "sub" | "mul" | "div" | "rem" | "and" | "or" | "xor" | "shl" | "shr";

export type Operation =
  | "constant"
  | Input
  /** As the instruction found it. An element of a file has its index as operand. */
  | "register"
  /** The result of the memory access whose number is `width`. */
  | "loaded"
  /** Division rounds toward zero. By zero it gives 0, and leaves the dividend over. */
  | Binary
  | "eq"
  | "lt"
  | "mux"
  /** The low `width` bits. */
  | "unsigned"
  | "signed"
  /** The first operand above the second, which has `width` bits. */
  | "join";

export interface Term {
  readonly id: number;
  readonly op: Operation;
  readonly args: readonly Term[];
  readonly width: number;
  readonly register?: Register | undefined;
  readonly min: bigint;
  readonly max: bigint;
  readonly depth: number;
}

type Range = readonly [min: bigint, max: bigint];

export const valueOf = (term: Term): bigint | undefined =>
  term.op === "constant" ? term.min : undefined;

const lengthOf = (value: bigint): number =>
  value <= 0xffff_ffffn ? 32 - Math.clz32(Number(value)) : 32 + lengthOf(value >> 32n);

/** The bits that hold every value of a term, with a sign if it can be negative. */
export function bitsFor({ min, max }: Pick<Term, "min" | "max">): number {
  if (min >= 0n) return Math.max(1, lengthOf(max));
  return 1 + Math.max(lengthOf(~min), max > 0n ? lengthOf(max) : 0);
}

const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const most = (a: bigint, b: bigint): bigint => (a > b ? a : b);
const magnitude = ({ min, max }: Term): bigint => most(-min, max);

const EXACT: Record<Binary, (a: bigint, b: bigint) => bigint> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => (b === 0n ? 0n : a / b),
  rem: (a, b) => (b === 0n ? a : a % b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b) => a << b,
  shr: (a, b) => a >> b,
};
const COMMUTATIVE = new Set<Binary>(["add", "mul", "and", "or", "xor"]);

function bitwiseRange(op: Binary, a: Term, b: Term): Range {
  const naturals = [a, b].filter(({ min }) => min >= 0n).map(({ max }) => max);
  if (op === "and" && naturals.length > 0) return [0n, naturals.reduce(least)];
  const width = bitsFor({ min: least(a.min, b.min), max: most(a.max, b.max) });
  return naturals.length === 2 ? [0n, onesOf(width)] : [~onesOf(width - 1), onesOf(width - 1)];
}

function rangeOf(op: Binary, a: Term, b: Term): Range {
  if (op === "and" || op === "or" || op === "xor") return bitwiseRange(op, a, b);
  if (op === "div") return a.min >= 0n && b.min >= 0n ? [0n, a.max] : [-magnitude(a), magnitude(a)];
  if (op === "rem") {
    const bound = b.min > 0n ? b.max - 1n : magnitude(a);
    return [most(least(a.min, 0n), -bound), least(most(a.max, 0n), bound)];
  }
  if (op === "add") return [a.min + b.min, a.max + b.max];
  const corners = [a.min, a.max].flatMap((x) => [EXACT[op](x, b.min), EXACT[op](x, b.max)]);
  return [corners.reduce(least), corners.reduce(most)];
}

const SMALL = 2 ** 30;

export class Terms {
  private count = 0;
  private readonly made = new Map<string, Term>();
  private readonly constants = new Map<bigint | number, Term>();
  readonly zero = this.constant(0n);
  readonly one = this.constant(1n);

  constant(value: bigint | number): Term {
    // A small number is a much cheaper key than a bigint.
    const key = value > -SMALL && value < SMALL ? Number(value) : BigInt(value);
    let term = this.constants.get(key);
    if (!term) {
      const exact = BigInt(value);
      term = {
        id: this.count++,
        op: "constant",
        args: [],
        width: 0,
        register: undefined,
        min: exact,
        max: exact,
        depth: 0,
      };
      this.constants.set(key, term);
    }
    return term;
  }

  input(name: Input, width: number): Term {
    return this.make(name, [], [0n, onesOf(width)]);
  }

  register(register: Register, index?: Term): Term {
    if (index && valueOf(index) === BigInt(register.zero ?? -1)) return this.zero;
    return this.make("register", index ? [index] : [], [0n, onesOf(register.width)], 0, register);
  }

  loaded(access: number, bytes: number): Term {
    return this.make("loaded", [], [0n, onesOf(8 * bytes)], access);
  }

  /** The amount of a shift must not be negative. */
  binary(op: Binary, a: Term, b: Term): Term {
    const [x, y] = [valueOf(a), valueOf(b)];
    if (x !== undefined && y !== undefined) return this.constant(EXACT[op](x, y));
    if (x !== undefined && COMMUTATIVE.has(op)) return this.binary(op, b, a);
    const simpler = y === undefined ? this.ofVariables(op, a, b) : this.withConstant(op, a, y);
    return simpler ?? this.make(op, [a, b], rangeOf(op, a, b));
  }

  add(a: Term, b: Term | number | bigint): Term {
    return this.binary("add", a, typeof b === "object" ? b : this.constant(b));
  }

  and(a: Term, b: Term): Term {
    return this.binary("and", a, b);
  }

  or(a: Term, b: Term): Term {
    return this.binary("or", a, b);
  }

  /** Of a term that is 0 or 1. */
  not(a: Term): Term {
    return this.binary("xor", a, this.one);
  }

  eq(a: Term, b: Term): Term {
    if (a === b) return this.one;
    if (a.max < b.min || b.max < a.min) return this.zero;
    if (a.op === "constant") return this.eq(b, a);
    if (a.min === 0n && a.max === 1n && b.op === "constant")
      return b === this.one ? a : this.not(a);
    return this.make("eq", [a, b], [0n, 1n]);
  }

  lt(a: Term, b: Term): Term {
    if (a.max < b.min) return this.one;
    return a.min >= b.max || a === b ? this.zero : this.make("lt", [a, b], [0n, 1n]);
  }

  /** `condition` is 0 or 1. */
  mux(condition: Term, yes: Term, no: Term): Term {
    if (condition === this.one || yes === no) return yes;
    if (condition === this.zero) return no;
    if (yes === this.one && no === this.zero) return condition;
    return this.make("mux", [condition, yes, no], [least(yes.min, no.min), most(yes.max, no.max)]);
  }

  unsigned(a: Term, width: number): Term {
    if (a.min >= 0n && a.max <= onesOf(width)) return a;
    if (a.op === "constant") return this.constant(BigInt.asUintN(width, a.min));
    const inner = this.lowBitsOf(a, width);
    return inner
      ? this.unsigned(inner, width)
      : this.make("unsigned", [a], [0n, onesOf(width)], width);
  }

  signed(a: Term, width: number): Term {
    if (width === 0) return this.zero;
    const top = onesOf(width - 1);
    if (a.min >= ~top && a.max <= top) return a;
    if (a.op === "constant") return this.constant(BigInt.asIntN(width, a.min));
    const inner = this.lowBitsOf(a, width);
    return inner ? this.signed(inner, width) : this.make("signed", [a], [~top, top], width);
  }

  join(high: Term, low: Term, width: number): Term {
    if (high === this.zero) return low;
    if (width === 0) return high;
    const shift = BigInt(width);
    const range: Range = [(high.min << shift) + low.min, (high.max << shift) + low.max];
    return this.make("join", [high, low], range, width);
  }

  bits(a: Term, low: number, width: number): Term {
    return this.unsigned(this.binary("shr", a, this.constant(low)), width);
  }

  /** A simpler term with the same low bits. */
  private lowBitsOf(a: Term, width: number): Term | undefined {
    if (a.width < width) return undefined;
    if (a.op === "join") return a.args[1];
    return a.op === "unsigned" || a.op === "signed" ? a.args[0] : undefined;
  }

  /** A term as something plus a constant. */
  private split(a: Term): [Term, bigint] {
    const offset = a.op === "add" ? valueOf(at(a.args, 1)) : undefined;
    return offset === undefined ? [a, 0n] : [at(a.args, 0), offset];
  }

  private ofVariables(op: Binary, a: Term, b: Term): Term | undefined {
    if (op === "add" || op === "sub") {
      // Constants move outward, so that the ends of a slice such as [4*n:4*n+3] cancel.
      const [[x, first], [y, second]] = [this.split(a), this.split(b)];
      if (first || second) return this.add(this.binary(op, x, y), EXACT[op](first, second));
    }
    if (a === b && (op === "sub" || op === "xor")) return this.zero;
    if (a === b && (op === "and" || op === "or")) return a;
    const opposes = (x: Term, y: Term): boolean =>
      x.op === "xor" && x.args[0] === y && x.args[1] === this.one && y.min >= 0n && y.max <= 1n;
    if (!opposes(a, b) && !opposes(b, a)) return undefined;
    return op === "or" ? this.one : op === "and" ? this.zero : undefined;
  }

  private withConstant(op: Binary, a: Term, value: bigint): Term | undefined {
    if (op === "sub") return this.add(a, -value);
    if (value === 0n) return op === "mul" || op === "and" || op === "div" ? this.zero : a;
    const [base, offset] = this.split(a);
    if (op === "add" && offset) return this.add(base, offset + value);
    if (op === "mul" && offset) {
      return this.add(this.binary(op, base, this.constant(value)), offset * value);
    }
    if (value > 0n && (value & (value - 1n)) === 0n) {
      const power = lengthOf(value) - 1;
      if (op === "mul") return this.join(a, this.zero, power);
      if (op === "div" && a.min >= 0n) return this.binary("shr", a, this.constant(power));
      if (op === "rem" && a.min >= 0n) return this.unsigned(a, power);
    }
    if (op === "shl") return this.join(a, this.zero, Number(value));
    if (op === "shr" && a.op === "join" && value >= a.width) {
      return this.binary(op, at(a.args, 0), this.constant(value - BigInt(a.width)));
    }
    if (op === "xor" && a.op === "xor" && valueOf(at(a.args, 1)) === value) return a.args[0];
    const covers = a.min >= 0n && (value & (value + 1n)) === 0n && (value < 0n || a.max <= value);
    if (op === "and" && covers) return a;
    return op === "or" && covers ? this.constant(value) : undefined;
  }

  private make(op: Operation, args: Term[], range: Range, width = 0, register?: Register): Term {
    const [min, max] = range;
    if (min === max) return this.constant(min);
    let key = args.length === 0 ? `${op} ${width} ${max}` : `${op} ${width}`;
    for (const { id } of args) key += ` ${id}`;
    if (register) key += ` ${register.name}`;
    let term = this.made.get(key);
    if (!term) {
      const depth = args.reduce((deepest, arg) => Math.max(deepest, arg.depth + 1), 0);
      term = { id: this.count++, op, args, width, register, min, max, depth };
      this.made.set(key, term);
    }
    return term;
  }
}

/** The terms that these depend on, themselves included, each after its operands. */
export function termsUnder(roots: readonly Term[]): Term[] {
  const found = new Set(roots);
  for (const term of found) for (const arg of term.args) found.add(arg);
  return [...found].sort((a, b) => a.id - b.id);
}
