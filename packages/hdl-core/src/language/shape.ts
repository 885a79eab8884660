import {
  bitLength,
  toBits,
  toNumber,
  type FieldType,
  type NetType,
  type WordType,
} from "@lateen/netlist";
import { here, type Site } from "../source/site";
import {
  checkWidth,
  constNode,
  numberOf,
  operator,
  smallestWord,
  unify,
  unsignedWord,
} from "./node";
import { doesNotFit, integerOf } from "./plain";
import { fail, wholeNumber } from "./report";
import { NODE, isData, labelled, type Data, type EnumValue, type Value } from "./value";
import { nodeFor, view, type ArrayValue, type Assignable, type Struct } from "./views";

/** The width of a signal and the meaning of its bits. `T` is what a signal of it looks like. */
export class Shape<T extends Data = Value> implements WordType {
  readonly width: number;
  readonly signed: boolean;
  /** The members, fields or elements, unless it is a plain number. */
  readonly type: NetType | undefined;

  /** Shapes come from `unsigned`, `signed`, `range`, `enumeration`, `struct` and `array`. */
  constructor(word: WordType) {
    this.width = word.width;
    this.signed = word.signed;
    this.type = word.type;
  }

  /**
   * A value of this shape, from a member's name, an object or array of values (what is left out
   * is 0), or other bits to be read this way: `Instruction.of(word).opcode`.
   */
  of(source: Assignable<T> | Value): T {
    const site = here();
    const node = nodeFor(this, source, site);
    if (node.kind === "const") return view(labelled(constNode(numberOf(node), this, site), site));
    return view(labelled(operator("buf", this, [node], site), site));
  }
}

/** A shape, or a width for an unsigned one. */
export type ShapeLike<T extends Data = Value> = Shape<T> | number;

/** What a signal of a shape looks like: `ValueOf<typeof Pixel>`. */
export type ValueOf<S> = S extends Shape<infer T> ? T : Value;

export function wordOf(shape: unknown, site: Site): WordType {
  if (shape instanceof Shape) return { width: shape.width, signed: shape.signed, type: shape.type };
  if (isData(shape)) {
    fail(site, {
      code: "bad-argument",
      message: "expected a shape or a width, but got a value",
      fix: "use shapeOf(value) for a signal of the same shape",
    });
  }
  const width = wholeNumber(shape, "a width", site);
  checkWidth(width, site);
  return unsignedWord(width);
}

/** Numbers from 0 to 2^width - 1. A bare width means the same. */
export function unsigned(width: number): Shape {
  return new Shape(wordOf(width, here()));
}

/** Two's complement numbers from -2^(width-1) to 2^(width-1) - 1. */
export function signed(width: number): Shape {
  const site = here();
  checkWidth(wholeNumber(width, "the width of a signed value", site, 1), site);
  return new Shape({ width, signed: true });
}

/** The smallest shape for the numbers from 0 up to but not including `end`. */
export function range(end: number | bigint): Shape;
/** The smallest shape for the numbers from `start` up to but not including `end`. */
export function range(start: number | bigint, end: number | bigint): Shape;
export function range(first: number | bigint, second?: number | bigint): Shape {
  const site = here();
  const low = second === undefined ? 0n : integerOf(first, site);
  const high = integerOf(second ?? first, site) - 1n;
  if (high < low) fail(site, { code: "bad-argument", message: "this range holds no number" });
  if (low >= 0n) return new Shape(unsignedWord(bitLength(high)));
  return new Shape(unify(high === 0n ? [smallestWord(low)] : [low, high].map(smallestWord)));
}

/** The shape of a value, or a width as a shape. */
export function shapeOf<T extends Data = Value>(source: T | ShapeLike<T>): Shape<T> {
  return new Shape(isData(source) ? source[NODE] : wordOf(source, here()));
}

export function enumWord(members: [string, bigint][], shape: unknown, site: Site): WordType {
  if (members.length === 0 || new Set(members.map(([name]) => name)).size < members.length) {
    fail(site, { code: "bad-argument", message: "give one or more names, each of them once" });
  }
  const { width, signed } =
    shape === undefined ? unify(members.map(([, v]) => smallestWord(v))) : wordOf(shape, site);
  const encoded = members.map(([name, value]) => {
    if (toNumber(value, { width, signed }) !== value) fail(site, doesNotFit(value, width));
    return { name, value: toBits(value, width) };
  });
  return { width, signed, type: { kind: "enum", members: encoded } };
}

/**
 * An enum, from names that count up from 0 or from names with their numbers. Members are written
 * as strings, and waveforms show them by name.
 *
 * @example
 * const Op = enumeration(["add", "sub", "and"]);
 * const op = m.input(Op);
 * m.if(op.is("sub"), () => m.comb(carry, 1));
 */
export function enumeration<const Name extends string>(
  members: readonly Name[] | Readonly<Record<Name, number | bigint>>,
  shape?: ShapeLike,
): Shape<EnumValue<Name>> {
  const site = here();
  if (typeof members !== "object") {
    fail(site, {
      code: "bad-argument",
      message: "the members of an enum go in an array or an object",
      fix: 'write enumeration(["idle", "busy"])',
    });
  }
  const numbered: [string, bigint][] = Array.isArray(members)
    ? members.map((name: string, index) => [name, BigInt(index)])
    : Object.entries(members).map(([name, value]) => [name, integerOf(value, site)]);
  return new Shape(enumWord(numbered, shape, site));
}

/**
 * A struct: named fields side by side, the first least significant.
 *
 * @example
 * const Pixel = struct({ red: 5, green: 6, blue: 5 });
 * const pixel = m.output(Pixel);
 * m.comb(pixel, { red: 31, green: level, blue: 0 });
 */
export function struct<Fields extends Readonly<Record<string, ShapeLike<Data>>>>(
  fields: Fields,
): Shape<Struct<{ [K in keyof Fields]: ValueOf<Fields[K]> }>> {
  return new Shape(layOut(fields, "side by side", here()));
}

/** A union: named fields that all start at bit 0. It is as wide as the widest. */
export function union<Fields extends Readonly<Record<string, ShapeLike<Data>>>>(
  fields: Fields,
): Shape<Struct<{ [K in keyof Fields]: ValueOf<Fields[K]> }>> {
  return new Shape(layOut(fields, "overlaid", here()));
}

function layOut(shapes: object, how: "side by side" | "overlaid", site: Site): WordType {
  let width = 0;
  const fields = Object.entries(shapes).map(([name, shape]): FieldType => {
    const field = { name, offset: how === "overlaid" ? 0 : width, ...wordOf(shape, site) };
    width = Math.max(width, field.offset + field.width);
    return field;
  });
  checkWidth(width, site);
  return { width, signed: false, type: { kind: "struct", fields } };
}

/** An array of `length` elements side by side, the first least significant. */
export function array<T extends Data = Value>(
  element: ShapeLike<T>,
  length: number,
): Shape<ArrayValue<T>> {
  const site = here();
  const word = wordOf(element, site);
  const width = word.width * wholeNumber(length, "an array's length", site);
  checkWidth(Math.max(width, length), site);
  return new Shape({ width, signed: false, type: { kind: "array", length, element: word } });
}
