import { at } from "@lateen/netlist";
import { FALSE, TRUE, not, requireRoom, type Aig, type Literal } from "./aig";

/** Bits, the least significant first. */
export type Word = readonly Literal[];

export function constantWord(value: bigint, width: number): Word {
  const digits = BigInt.asUintN(width, value).toString(2);
  return Array.from({ length: width }, (_, bit) =>
    digits[digits.length - 1 - bit] === "1" ? TRUE : FALSE,
  );
}

export function topBit(word: Word): Literal {
  return word.at(-1) ?? FALSE;
}

/** Cut, or extended with the sign or with zeros. */
export function resized(word: Word, width: number, signed = false): Word {
  if (word.length === width) return word;
  const fill = signed ? topBit(word) : FALSE;
  return Array.from({ length: width }, (_, bit) => word[bit] ?? fill);
}

export function sameWord(a: Word, b: Word): boolean {
  return a === b || a.every((bit, index) => bit === b[index]);
}

export function zip(a: Word, b: Word, gate: (a: Literal, b: Literal) => Literal): Word {
  return a.map((bit, index) => gate(bit, at(b, index)));
}

export function choose(aig: Aig, select: Literal, whenTrue: Word, whenFalse: Word): Word {
  if (select === TRUE || select === FALSE) return select === TRUE ? whenTrue : whenFalse;
  return zip(whenTrue, whenFalse, (a, b) => aig.mux(select, a, b));
}

export function differ(aig: Aig, a: Word, b: Word): Literal {
  return aig.any(zip(a, b, (x, y) => aig.xor(x, y)));
}

export function add(aig: Aig, a: Word, b: Word, carryIn: Literal = FALSE): Word {
  let carry = carryIn;
  return zip(a, b, (x, y) => {
    const half = aig.xor(x, y);
    const sum = aig.xor(half, carry);
    carry = aig.or(aig.and(x, y), aig.and(half, carry));
    return sum;
  });
}

export function subtract(aig: Aig, a: Word, b: Word): Word {
  return add(aig, a, b.map(not), TRUE);
}

export function negateIf(aig: Aig, condition: Literal, word: Word): Word {
  const flipped = word.map((bit) => aig.xor(bit, condition));
  return add(aig, flipped, constantWord(0n, word.length), condition);
}

/** For words that are unsigned. */
export function isBelow(aig: Aig, a: Word, b: Word): Literal {
  return a.reduce((below, x, bit) => aig.mux(aig.xor(x, at(b, bit)), not(x), below), FALSE);
}

export function multiply(aig: Aig, a: Word, b: Word): Word {
  requireRoom(a.length * b.filter((bit) => bit !== FALSE).length);
  let product = constantWord(0n, a.length);
  for (const [shift, factor] of b.entries()) {
    if (factor === FALSE) continue;
    const row = a.map((_, bit) => aig.and(factor, a[bit - shift] ?? FALSE));
    product = add(aig, product, row);
  }
  return product;
}

/** Long division of unsigned words. `divisor` must not be 0. */
export function divide(aig: Aig, a: Word, divisor: Word): { quotient: Word; remainder: Word } {
  const width = a.length;
  requireRoom(width * width);
  const quotient: Literal[] = [];
  let remainder = constantWord(0n, width);
  for (const bit of a.toReversed()) {
    const shifted = [bit, ...remainder];
    const difference = subtract(aig, [...shifted, FALSE], resized(divisor, width + 2));
    const fits = not(topBit(difference));
    quotient.push(fits);
    remainder = choose(aig, fits, resized(difference, width), resized(shifted, width));
  }
  return { quotient: quotient.reverse(), remainder };
}

/** Toward the top for a `direction` of 1, and toward bit 0 for -1. */
export function shift(aig: Aig, word: Word, amount: Word, direction: 1 | -1, fill: Literal): Word {
  const stages = Math.ceil(Math.log2(word.length));
  const shifted = amount.slice(0, stages).reduce((value: Word, select, stage) => {
    const moved = value.map((_, bit) => value[bit - direction * 2 ** stage] ?? fill);
    return choose(aig, select, moved, value);
  }, word);
  const isGone = aig.any(amount.slice(stages));
  return shifted.map((bit) => aig.mux(isGone, fill, bit));
}

/** For each number below `count`, whether `word` holds it. */
export function decode(aig: Aig, word: Word, count: number): Literal[] {
  const used = Math.ceil(Math.log2(count));
  let lines = [not(aig.any(word.slice(used)))];
  for (const bit of resized(word, used)) {
    lines = [not(bit), bit].flatMap((level) => lines.map((line) => aig.and(line, level)));
  }
  return lines.slice(0, count);
}

/** The row that `address` names, or 0. */
export function pickRow(aig: Aig, rows: readonly Word[], address: Word, width: number): Word {
  const zero = constantWord(0n, width);
  let level = rows;
  for (const select of address) {
    const below = level;
    level = Array.from({ length: Math.ceil(below.length / 2) }, (_, pair) =>
      choose(aig, select, below[2 * pair + 1] ?? zero, at(below, 2 * pair)),
    );
  }
  return level[0] ?? zero;
}

/** A mask of `width` bits in which each bit of `enable` fills an equal share. */
export function spread(enable: Word, width: number): Word {
  const share = width / enable.length;
  return Array.from({ length: width }, (_, bit) => at(enable, Math.floor(bit / share)));
}
