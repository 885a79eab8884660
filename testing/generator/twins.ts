import { cat, mux, type Value, type ValueLike } from "@lateen/hdl-core";
import type { Random } from "../random";
import type { Word } from "./pool";

/** The number that each signal has. */
export type Values = Map<Twin, bigint>;

/**
 * A value of the language beside its meaning. The shapes and numbers here follow the manual's table
 * of operators and share no code with the language or the netlist.
 */
export interface Twin extends Word {
  readonly value: Value;
  read(values: Values): bigint;
}

type Operand = Omit<Twin, "value"> & { readonly value: ValueLike };

export function wrap(number: bigint, { width, signed }: Word): bigint {
  return signed ? BigInt.asIntN(width, number) : BigInt.asUintN(width, number);
}

export function unsignedWord(width: number): Word {
  return { width, signed: false };
}

export function bitsOf(twin: Operand, values: Values): bigint {
  return BigInt.asUintN(twin.width, twin.read(values));
}

/** Holds the language to the shape, and the table to its promise that nothing overflows. */
function twin(
  what: string,
  value: Value,
  word: Word,
  exact: (values: Values) => bigint | boolean,
): Twin {
  if (value.width !== word.width || value.signed !== word.signed) {
    const got = JSON.stringify({ width: value.width, signed: value.signed });
    throw new Error(`${what} has the shape ${got}, not ${JSON.stringify(word)}`);
  }
  const read = (values: Values): bigint => {
    const number = BigInt(exact(values));
    if (wrap(number, word) !== number) throw new Error(`${what} overflows`);
    return number;
  };
  return { width: word.width, signed: word.signed, value, read };
}

function union(a: Word, b: Word): Word {
  const signed = a.signed || b.signed;
  const widths = [a, b].map((word) => word.width + Number(signed && !word.signed));
  return { width: Math.max(...widths), signed };
}

function floorDivide(a: bigint, b: bigint): bigint {
  return (a - (((a % b) + b) % b)) / b;
}

const flag = (): Word => unsignedWord(1);

const BINARY = {
  add: [(a, b) => ({ ...union(a, b), width: union(a, b).width + 1 }), (a, b) => a + b],
  sub: [(a, b) => ({ signed: true, width: union(a, b).width + 1 }), (a, b) => a - b],
  mul: [(a, b) => ({ width: a.width + b.width, signed: a.signed || b.signed }), (a, b) => a * b],
  div: [
    (a, b) => ({ width: a.width + Number(b.signed), signed: a.signed || b.signed }),
    (a, b) => (b === 0n ? 0n : floorDivide(a, b)),
  ],
  mod: [
    (_, b) => ({ width: b.width, signed: b.signed }),
    (a, b) => (b === 0n ? 0n : a - b * floorDivide(a, b)),
  ],
  and: [union, (a, b) => a & b],
  or: [union, (a, b) => a | b],
  xor: [union, (a, b) => a ^ b],
  eq: [flag, (a, b) => a === b],
  ne: [flag, (a, b) => a !== b],
  lt: [flag, (a, b) => a < b],
  le: [flag, (a, b) => a <= b],
  gt: [flag, (a, b) => a > b],
  ge: [flag, (a, b) => a >= b],
} satisfies Record<
  string,
  [(a: Word, b: Word) => Word, (a: bigint, b: bigint) => bigint | boolean]
>;

/** A pattern such as `1-0`, or a number, and the test that it stands for. */
export function randomPattern(
  random: Random,
  subject: Twin,
): { pattern: string | bigint; test(values: Values): boolean } {
  if (random.chance(0.5)) {
    const pattern = wrap(random.bits(subject.width), subject);
    return { pattern, test: (values) => subject.read(values) === pattern };
  }
  const pattern = random
    .several(subject.width, subject.width, () => random.pick(["0", "1", "-"]))
    .join("");
  const expected = new RegExp(`^${pattern.replaceAll("-", ".")}$`);
  return {
    pattern,
    test: (values) =>
      expected.test(bitsOf(subject, values).toString(2).padStart(subject.width, "0")),
  };
}

/** Makes random expressions of the signals in `leaves`. */
export class Expressions {
  readonly leaves: Twin[] = [];

  constructor(private readonly random: Random) {}

  /** An unsigned value of at most this width. */
  narrow(limit: number): Twin {
    const a = this.any(1);
    const width = Math.min(limit, a.width);
    return this.slice(a, this.random.int(0, a.width - width), width);
  }

  condition(): Twin {
    return this.random.chance(0.7) ? this.narrow(1) : this.any(1);
  }

  /** An expression, or a plain number, which takes the smallest shape that holds it. */
  operand(depth: number): Operand {
    const { random } = this;
    if (random.chance(0.8)) return this.any(depth);
    const number =
      wrap(random.bits(70), { width: random.pick([3, 8, 33, 70]), signed: true }) || 1n;
    let width = 1;
    while (wrap(number, { width, signed: number < 0n }) !== number) width++;
    return {
      width,
      signed: number < 0n,
      value: width < 50 ? Number(number) : number,
      read: () => number,
    };
  }

  any(depth: number): Twin {
    const { random } = this;
    if (depth <= 0) return random.pick(this.leaves);
    const a = this.any(random.int(0, depth - 1));
    if (a.width > 140) return this.slice(a, random.int(0, a.width - 129), 129);
    if (random.chance(0.55)) return random.pick(this.operations(a, depth - 1))();
    const name = random.pick(Object.keys(BINARY) as (keyof typeof BINARY)[]);
    const b = this.operand(depth - 1);
    const [shape, compute] = BINARY[name];
    return twin(name, a.value[name](b.value), shape(a, b), (values) =>
      compute(a.read(values), b.read(values)),
    );
  }

  private slice(a: Twin, from: number, width: number): Twin {
    const fromTop = this.random.chance(0.3) ? a.width : 0;
    const value =
      width === 1 ? a.value.bit(from - fromTop) : a.value.slice(from - fromTop, from + width);
    return twin("slice", value, unsignedWord(width), (values) =>
      BigInt.asUintN(width, a.read(values) >> BigInt(from)),
    );
  }

  private operations(a: Twin, depth: number): (() => Twin)[] {
    const { random } = this;
    const { value, width, signed } = a;
    const own = { width, signed };
    const digits = (values: Values): string => bitsOf(a, values).toString(2).padStart(width, "0");
    const of = (
      what: string,
      made: Value,
      word: Word,
      compute: (number: bigint) => bigint | boolean,
    ): Twin => twin(what, made, word, (values) => compute(a.read(values)));
    const rotated = (values: Values, left: number): bigint => {
      const cut = ((left % width) + width) % width;
      return BigInt(`0b${digits(values).slice(cut)}${digits(values).slice(0, cut)}`);
    };
    const count = random.int(0, 9);
    const part = (what: "bitSelect" | "wordSelect"): Twin => {
      const [index, size] = [this.narrow(what === "bitSelect" ? 7 : 4), random.int(1, 9)];
      const stride = BigInt(what === "bitSelect" ? 1 : size);
      return twin(what, value[what](index.value, size), unsignedWord(size), (values) =>
        BigInt.asUintN(size, a.read(values) >> (index.read(values) * stride)),
      );
    };
    return [
      () => of("neg", value.neg(), { width: width + 1, signed: true }, (n) => -n),
      () => of("not", value.not(), own, (n) => wrap(~n, own)),
      () => of("abs", value.abs(), unsignedWord(width), (n) => (n < 0n ? -n : n)),
      () =>
        of("asSigned", value.asSigned(), { width, signed: true }, (n) => BigInt.asIntN(width, n)),
      () =>
        of("asUnsigned", value.asUnsigned(), unsignedWord(width), (n) => BigInt.asUintN(width, n)),
      () => of("any", value.any(), flag(), (n) => n !== 0n),
      () => twin("all", value.all(), flag(), (values) => !digits(values).includes("0")),
      () =>
        twin(
          "parity",
          value.parity(),
          flag(),
          (values) => digits(values).split("1").length % 2 === 0,
        ),
      () =>
        of("shl", value.shl(count), { width: width + count, signed }, (n) => n << BigInt(count)),
      () => of("shr", value.shr(count), own, (n) => n >> BigInt(count)),
      () =>
        twin("rotl", value.rotl(count), unsignedWord(width), (values) => rotated(values, count)),
      () =>
        twin("rotr", value.rotr(count), unsignedWord(width), (values) => rotated(values, -count)),
      () =>
        twin("repeat", value.repeat(2), unsignedWord(2 * width), (values) =>
          BigInt(`0b${digits(values).repeat(2)}`),
        ),
      () => this.slice(a, count % width, random.int(1, width - (count % width))),
      () => part("bitSelect"),
      () => part("wordSelect"),
      () => {
        const b = this.narrow(random.int(1, 5));
        return twin(
          "shl",
          value.shl(b.value),
          { width: width + 2 ** b.width - 1, signed },
          (values) => a.read(values) << b.read(values),
        );
      },
      () => {
        const b = this.narrow(random.pick([2, 6, 8, 40]));
        return twin("shr", value.shr(b.value), own, (values) => a.read(values) >> b.read(values));
      },
      () => {
        const high = this.any(depth);
        return twin(
          "cat",
          cat(value, high.value),
          unsignedWord(width + high.width),
          (values) => (bitsOf(high, values) << BigInt(width)) | bitsOf(a, values),
        );
      },
      () => {
        const [select, other] = [this.condition(), this.operand(depth)];
        return twin("mux", mux(select.value, value, other.value), union(a, other), (values) =>
          (select.read(values) === 0n ? other : a).read(values),
        );
      },
      () => {
        const subject = this.narrow(4);
        const patterns = random.several(1, 3, () => randomPattern(random, subject));
        return twin(
          "matches",
          subject.value.matches(...patterns.map(({ pattern }) => pattern)),
          flag(),
          (values) => patterns.some(({ test }) => test(values)),
        );
      },
    ];
  }
}
