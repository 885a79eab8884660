import { here, type Site } from "../source/site";
import {
  BIT,
  checkWidth,
  concat,
  constNode,
  either,
  invert,
  literal,
  operator,
  truth,
  unsignedWord,
  type Node,
} from "./node";
import * as ops from "./operators";
import { matchNode, parsePatterns, type PatternLike } from "./patterns";
import { integerOf, memberBits } from "./plain";
import { fail, noteValueSite, wholeNumber } from "./report";

/** A symbol, so that it collides with no struct field and stays out of completion lists. */
export const NODE: unique symbol = Symbol("node");

/** Anything made of bits in a design: a value, a struct or an array. */
export interface Data {
  readonly [NODE]: Node;
}

/** A value, or a number that takes the smallest shape that holds it. */
export type ValueLike = Value | number | bigint | boolean;

/** A value that can be assigned to: a port or an internal signal. */
export type Signal = Value;

export function isData(thing: unknown): thing is Data {
  return typeof thing === "object" && thing !== null && NODE in thing;
}

export function nodeOf(thing: unknown, site: Site): Node {
  return isData(thing) ? thing[NODE] : literal(integerOf(thing, site), site);
}

/** Names a node that the user's call has just made after the variable that receives it. */
export function labelled(node: Node, site: Site): Node {
  noteValueSite(site);
  if (node.site === site && node.kind !== "signal") node.label = site.variable;
  return node;
}

function result(node: Node, site: Site): Value {
  return new Value(labelled(node, site));
}

/** The command does not check types, and JavaScript would drop a second operand without a word. */
function oneOperand(count: number, site: Site): Site {
  if (count <= 1) return site;
  return fail(site, {
    code: "javascript-operator",
    message: `this operator takes one operand, not ${count}`,
    fix: "chain the calls, as in a.and(b).and(c), or use allOf, anyOf or matches",
  });
}

/** What JavaScript's own operators and template strings run into. */
export function refuseConversion(hint: string, site: Site): never {
  return hint === "string"
    ? fail(site, {
        code: "javascript-operator",
        message: "a signal has no text while the design is being built",
        fix: "to show it during simulation, tag the template: m.print(format`x = ${x}`)",
      })
    : fail(site, {
        code: "javascript-operator",
        message: "JavaScript's operators, such as +, & and <, do not work on signals",
        fix: "use the methods, such as a.add(b), a.and(b) and a.lt(b); in a bench, read the number with t.get(a)",
      });
}

/**
 * A word of hardware: a signal, a constant or an expression. No operation overflows, since each
 * result is wide enough for every outcome. Below, U is the smallest shape that holds both operands.
 */
export class Value implements Data {
  readonly [NODE]: Node;

  /** Values come from `m.signal`, `constant` and the operators, not from `new`. */
  constructor(node: Node) {
    this[NODE] = node;
  }

  /** The number of bits. */
  get width(): number {
    return this[NODE].width;
  }

  /** Whether the bits are read as two's complement. */
  get signed(): boolean {
    return this[NODE].signed;
  }

  #arithmetic(kind: Parameters<typeof ops.arithmetic>[0], other: unknown, site: Site): Value {
    return result(ops.arithmetic(kind, this[NODE], nodeOf(other, site), site), site);
  }

  #compare(kind: ops.Comparison, other: unknown, site: Site): Value {
    const node = this[NODE];
    const operand =
      typeof other === "string" && node.type?.kind === "enum"
        ? constNode(memberBits(node.type.members, other, site), node, site)
        : nodeOf(other, site);
    return result(ops.compare(kind, node, operand, site), site);
  }

  #unary(kind: "buf" | "not", width: number, signed: boolean, site: Site): Value {
    if (signed) wholeNumber(width, "the width of a signed value", site, 1);
    return result(operator(kind, { width, signed }, [this[NODE]], site), site);
  }

  #reduce(kind: "any" | "all" | "parity", site: Site): Value {
    if (this.width === 0) return result(literal(Number(kind === "all"), site), site);
    return result(operator(kind, BIT, [this[NODE]], site), site);
  }

  /** The sum: U plus one bit. */
  add(other: ValueLike): Value {
    return this.#arithmetic("add", other, oneOperand(arguments.length, here()));
  }

  /** The difference: U plus one bit, and always signed. */
  sub(other: ValueLike): Value {
    return this.#arithmetic("sub", other, oneOperand(arguments.length, here()));
  }

  /** The negation: signed, and one bit wider. */
  neg(): Value {
    const site = here();
    return result(operator("neg", ops.negatedWord(this[NODE]), [this[NODE]], site), site);
  }

  /** The product: as wide as both operands together, and signed if either is. */
  mul(other: ValueLike): Value {
    return this.#arithmetic("mul", other, oneOperand(arguments.length, here()));
  }

  /** The quotient, rounded toward minus infinity (Verilog rounds toward zero). x/0 is 0. */
  div(other: ValueLike): Value {
    return this.#arithmetic("divFloor", other, oneOperand(arguments.length, here()));
  }

  /** The remainder of `div`, with the divisor's shape and sign. x mod 0 is 0. */
  mod(other: ValueLike): Value {
    return this.#arithmetic("modFloor", other, oneOperand(arguments.length, here()));
  }

  /** The magnitude: unsigned, of the same width. */
  abs(): Value {
    const site = here();
    return result(ops.absolute(this[NODE], site), site);
  }

  /** Bitwise and, in shape U. */
  and(other: ValueLike): Value {
    return this.#arithmetic("and", other, oneOperand(arguments.length, here()));
  }

  /** Bitwise or, in shape U. */
  or(other: ValueLike): Value {
    return this.#arithmetic("or", other, oneOperand(arguments.length, here()));
  }

  /** Bitwise exclusive or, in shape U. */
  xor(other: ValueLike): Value {
    return this.#arithmetic("xor", other, oneOperand(arguments.length, here()));
  }

  /** Every bit inverted. To test a word for zero, use `eq(0)`. */
  not(): Value {
    return this.#unary("not", this.width, this.signed, here());
  }

  /** One bit, low only when this is not zero and `other` is. */
  implies(other: ValueLike): Value {
    const site = here();
    const unless = invert(truth(this[NODE], site), site);
    return result(either(unless, truth(nodeOf(other, site), site), site) ?? unless, site);
  }

  /** One bit: equal as numbers, whatever the two shapes are. */
  eq(other: ValueLike): Value {
    return this.#compare("eq", other, oneOperand(arguments.length, here()));
  }

  /** One bit: not equal. */
  ne(other: ValueLike): Value {
    return this.#compare("ne", other, oneOperand(arguments.length, here()));
  }

  /** One bit: less than. Signed and unsigned values compare by their numbers. */
  lt(other: ValueLike): Value {
    return this.#compare("lt", other, oneOperand(arguments.length, here()));
  }

  /** One bit: less than or equal. */
  le(other: ValueLike): Value {
    return this.#compare("le", other, oneOperand(arguments.length, here()));
  }

  /** One bit: greater than. */
  gt(other: ValueLike): Value {
    return this.#compare("gt", other, oneOperand(arguments.length, here()));
  }

  /** One bit: greater than or equal. */
  ge(other: ValueLike): Value {
    return this.#compare("ge", other, oneOperand(arguments.length, here()));
  }

  /** Shifts left and loses nothing: wider by a literal amount, or by 2^b - 1 for b bits of value. */
  shl(amount: ValueLike): Value {
    const site = here();
    const count = ops.position(nodeOf(amount, site), "a shift amount", site);
    return isData(amount)
      ? result(ops.shiftLeft(this[NODE], count, site), site)
      : result(ops.shiftLeftBy(this[NODE], Number(amount), site), site);
  }

  /** Shifts right, keeping the shape. A signed value keeps its sign. */
  shr(amount: ValueLike): Value {
    const site = here();
    const count = ops.position(nodeOf(amount, site), "a shift amount", site);
    return result(ops.shiftRight(this[NODE], count, site), site);
  }

  /** The bits rotated toward the most significant end; unsigned. */
  rotl(amount: ValueLike): Value {
    const site = here();
    return result(ops.rotate(this[NODE], nodeOf(amount, site), "left", site), site);
  }

  /** The bits rotated toward the least significant end; unsigned. */
  rotr(amount: ValueLike): Value {
    const site = here();
    return result(ops.rotate(this[NODE], nodeOf(amount, site), "right", site), site);
  }

  /** One bit. Bit 0 is the least significant, and -1 the most. */
  bit(index: number): Value {
    const site = here();
    return result(ops.singleBit(this[NODE], index, site), site);
  }

  /** Bits `from` up to but not including `to`; unsigned. Negatives count from the top. */
  slice(from: number, to: number = this.width): Value {
    const site = here();
    return result(ops.sliceBetween(this[NODE], from, to, site), site);
  }

  /** `width` bits from a variable offset. Past the top it reads 0, or the sign if signed. */
  bitSelect(offset: ValueLike, width: number): Value {
    const site = here();
    const start = ops.position(nodeOf(offset, site), "an offset", site);
    return result(ops.bitSelect(this[NODE], start, width, site), site);
  }

  /** The `index`th group of `width` bits: `bitSelect(index * width, width)`. */
  wordSelect(index: ValueLike, width: number): Value {
    const site = here();
    const word = ops.position(nodeOf(index, site), "an index", site);
    return result(ops.wordSelect(this[NODE], word, width, site), site);
  }

  /** Each bit as a value of its own, the least significant first. */
  bits(): Value[] {
    return ops.bitsOf(this[NODE], here()).map((bit) => new Value(bit));
  }

  /** The bits in the opposite order; unsigned. */
  reverse(): Value {
    const site = here();
    return result(concat(ops.bitsOf(this[NODE], site).reverse(), site), site);
  }

  /** The same bits read as two's complement. */
  asSigned(): Value {
    return this.#unary("buf", this.width, true, here());
  }

  /** The same bits read as a number that is not negative. */
  asUnsigned(): Value {
    return this.#unary("buf", this.width, false, here());
  }

  /** Extended by its own signedness, or truncated, to `width` bits. */
  resize(width: number): Value {
    const site = here();
    return this.#unary("buf", wholeNumber(width, "a width", site), this.signed, site);
  }

  /** One bit: some bit is set. */
  any(): Value {
    return this.#reduce("any", here());
  }

  /** One bit: every bit is set. */
  all(): Value {
    return this.#reduce("all", here());
  }

  /** One bit: an odd number of bits is set. */
  parity(): Value {
    return this.#reduce("parity", here());
  }

  /** How many bits are set. */
  countOnes(): Value {
    const site = here();
    return result(ops.countOnes(this[NODE], site), site);
  }

  /** `count` copies side by side; unsigned. */
  repeat(count: number): Value {
    const site = here();
    checkWidth(wholeNumber(count, "a repeat count", site) * this.width, site);
    if (this.width === 0) return result(constNode(0n, unsignedWord(0), site), site);
    const copies = Array.from({ length: count }, () => this[NODE]);
    return result(concat(copies, site), site);
  }

  /** One bit: the value matches one of the numbers or patterns, such as `"1-0-"`. */
  matches(...patterns: PatternLike[]): Value {
    const site = here();
    return result(matchNode(this[NODE], parsePatterns(patterns, this[NODE], site), site), site);
  }

  [Symbol.toPrimitive](hint: string): never {
    return refuseConversion(hint, here());
  }
}

/** A value whose shape is an enum. A member is written as its name. */
export class EnumValue<Name extends string = string> extends Value {
  // Only the types change: the inherited methods take names, and a wrapper would hide the caller.
  /** One bit: equal to this member or value. */
  declare readonly eq: (other: ValueLike | Name) => Value;
  /** One bit: not equal to this member or value. */
  declare readonly ne: (other: ValueLike | Name) => Value;

  /** One bit: the value is one of these members. */
  is(...names: Name[]): Value {
    const site = here();
    return result(matchNode(this[NODE], parsePatterns(names, this[NODE], site), site), site);
  }
}
