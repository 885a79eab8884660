// Builds words, folding what is constant. That is what makes two-state values cost nothing extra.
import type { Load, Operator, Word } from "./code";

export const OPERATIONS: Readonly<Record<Operator, (a: number, b: number) => number>> = {
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  add: (a, b) => (a + b) | 0,
  subtract: (a, b) => (a - b) | 0,
  multiply: Math.imul,
  multiplyHigh: (a, b) => Number((BigInt(a >>> 0) * BigInt(b >>> 0)) >> 32n) | 0,
  divide: (a, b) => ((a >>> 0) / (b >>> 0)) | 0,
  divideSigned: (a, b) => (a / b) | 0,
  remainder: (a, b) => ((a >>> 0) % (b >>> 0)) | 0,
  remainderSigned: (a, b) => (a % b) | 0,
  shiftLeft: (a, b) => a << b,
  shiftRight: (a, b) => (a >>> b) | 0,
  shiftRightSigned: (a, b) => a >> b,
  equal: (a, b) => Number(a === b),
  differ: (a, b) => Number(a !== b),
  below: (a, b) => Number(a >>> 0 < b >>> 0),
  belowSigned: (a, b) => Number(a < b),
  countOnes(a) {
    let count = 0;
    for (let rest = a; rest !== 0; rest &= rest - 1) count++;
    return count;
  },
};

export function operate(operator: Operator, left: Word, right: Word): Word {
  if (typeof left === "number" && typeof right === "number") {
    return OPERATIONS[operator](left | 0, right | 0);
  }
  return { kind: "operation", operator, left, right };
}

export function and(a: Word, b: Word): Word {
  if (a === 0 || b === 0) return 0;
  if (a === -1 || a === b) return b;
  return b === -1 ? a : operate("and", a, b);
}

export function or(a: Word, b: Word): Word {
  if (a === -1 || b === -1) return -1;
  if (a === 0 || a === b) return b;
  return b === 0 ? a : operate("or", a, b);
}

export const xor = (a: Word, b: Word): Word => (a === 0 ? b : b === 0 ? a : operate("xor", a, b));
export const not = (a: Word): Word => xor(a, -1);
export const without = (a: Word, b: Word): Word => and(a, not(b));
export const add = (a: Word, b: Word): Word => (a === 0 ? b : b === 0 ? a : operate("add", a, b));
export const subtract = (a: Word, b: Word): Word => (b === 0 ? a : operate("subtract", a, b));

export function multiply(a: Word, b: Word): Word {
  if (a === 0 || b === 0) return 0;
  return a === 1 ? b : b === 1 ? a : operate("multiply", a, b);
}

const shift = (operator: Operator) => (a: Word, amount: Word) =>
  a === 0 || amount === 0 ? a : operate(operator, a, amount);
export const shiftLeft: (a: Word, amount: Word) => Word = shift("shiftLeft");
export const shiftRight: (a: Word, amount: Word) => Word = shift("shiftRight");
export const shiftRightSigned: (a: Word, amount: Word) => Word = shift("shiftRightSigned");

const COMPARISONS: readonly Operator[] = ["equal", "differ", "below", "belowSigned"];
const isComparison = (a: Word): boolean =>
  typeof a === "object" && a.kind === "operation" && COMPARISONS.includes(a.operator);

export const equal = (a: Word, b: Word): Word => operate("equal", a, b);
export const differ = (a: Word, b: Word): Word => operate("differ", a, b);
export const below = (a: Word, b: Word): Word => operate("below", a, b);
export const belowSigned = (a: Word, b: Word): Word => operate("belowSigned", a, b);
export const isZero = (a: Word): Word => equal(a, 0);
export const isSet = (a: Word): Word => (isComparison(a) ? a : operate("differ", a, 0));

/** `and` for words that are 0 or 1. */
export const both = (a: Word, b: Word): Word => (a === 1 ? b : b === 1 ? a : and(a, b));

export function anyOf(words: readonly Word[]): Word {
  if (words.length <= 8) return words.reduce(or, 0);
  const half = words.length >> 1;
  return or(anyOf(words.slice(0, half)), anyOf(words.slice(half)));
}

export function select(condition: Word, whenTrue: Word, whenFalse: Word): Word {
  if (typeof condition === "number") return condition === 0 ? whenFalse : whenTrue;
  return whenTrue === whenFalse ? whenTrue : { kind: "selection", condition, whenTrue, whenFalse };
}

/** `offset` is never negative. */
export function load(base: Word, offset = 0): Load {
  if (typeof base === "number") return { kind: "load", base: 0, offset: base + offset };
  return { kind: "load", base, offset };
}

/** The low `count` bits of a word, for any count. */
export const lowBits = (count: number): number =>
  count >= 32 ? -1 : count <= 0 ? 0 : ~(-1 << count);

export const signExtended = (a: Word, width: number): Word =>
  width >= 32 ? a : shiftRightSigned(shiftLeft(a, 32 - width), 32 - width);
