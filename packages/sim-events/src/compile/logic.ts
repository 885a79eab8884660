// Bitwise operators, comparisons and conditions, in four states.
import type { BinaryOperator, Case, UnaryOperator } from "@lateen/verilog";
import type { Word } from "../code/code";
import type { Emitter } from "../code/emitter";
import {
  and,
  anyOf,
  below,
  belowSigned,
  both,
  equal,
  isSet,
  isZero,
  operate,
  or,
  select,
  signExtended,
  without,
  xor,
} from "../code/words";
import { isKnown, laneOf, makeBits, shared, sharedLane, type Bits, type Lane } from "./bits";

/**
 * A condition, as two words that are 0 or 1; for an x they differ. An `if` needs only the first, so
 * the second is then never computed. They are one object if it cannot be x.
 */
export interface Truth {
  readonly surely: Word;
  readonly possibly: Word;
}

export const certain = (word: Word): Truth => ({ surely: word, possibly: word });
const isCertain = (truth: Truth): boolean => truth.surely === truth.possibly;

export function negated(truth: Truth): Truth {
  if (isCertain(truth)) return certain(isZero(truth.surely));
  return { surely: isZero(truth.possibly), possibly: isZero(truth.surely) };
}

function joined(join: (a: Word, b: Word) => Word, p: Truth, q: Truth): Truth {
  const surely = join(p.surely, q.surely);
  return isCertain(p) && isCertain(q)
    ? certain(surely)
    : { surely, possibly: join(p.possibly, q.possibly) };
}

export const bothTrue = (p: Truth, q: Truth): Truth => joined(both, p, q);
export const eitherTrue = (p: Truth, q: Truth): Truth =>
  joined((a, b) => (a === 1 || b === 1 ? 1 : or(a, b)), p, q);

export function truthOf(out: Emitter, given: Bits): Truth {
  const any = (words: Word[]): Word => (given.width === 1 ? anyOf(words) : isSet(anyOf(words)));
  if (isKnown(given)) return certain(any(given.lanes.map(({ a }) => a)));
  const { lanes } = shared(out, given);
  return {
    surely: any(lanes.map(({ a, b }) => without(a, b))),
    possibly: any(lanes.map(({ a, b }) => or(a, b))),
  };
}

export function bitOf(out: Emitter, truth: Truth): Bits {
  if (isCertain(truth)) return makeBits(1, () => ({ a: truth.surely, b: 0 }));
  const a = out.share(truth.possibly);
  return makeBits(1, () => ({ a, b: xor(a, truth.surely) }));
}

export function inverted(out: Emitter, bits: Bits): Bits {
  return makeBits(bits.width, (index, mask) => {
    const lane = laneOf(bits, index);
    const b = out.share(lane.b);
    return { a: or(xor(lane.a, mask), b), b };
  });
}

type Bitwise = (out: Emitter, p: Lane, q: Lane, mask: number) => Lane;

const exclusive =
  (inverts: boolean): Bitwise =>
  (out, p, q, mask) => {
    const b = out.share(or(p.b, q.b));
    return { a: or(xor(xor(p.a, q.a), inverts ? mask : 0), b), b };
  };

const BITWISE: Partial<Record<BinaryOperator, Bitwise>> = {
  "&"(out, p, q) {
    if (p.b === 0 && q.b === 0) return { a: and(p.a, q.a), b: 0 };
    const [pb, qb] = [out.share(p.b), out.share(q.b)];
    const a = out.share(and(or(p.a, pb), or(q.a, qb)));
    return { a, b: and(a, or(pb, qb)) };
  },
  "|"(out, p, q) {
    if (p.b === 0 && q.b === 0) return { a: or(p.a, q.a), b: 0 };
    const [pb, qb] = [out.share(p.b), out.share(q.b)];
    const ones = out.share(or(without(p.a, pb), without(q.a, qb)));
    const a = out.share(or(ones, or(pb, qb)));
    return { a, b: xor(a, ones) };
  },
  "^": exclusive(false),
  "~^": exclusive(true),
};

export const isBitwise = (operator: BinaryOperator): boolean => operator in BITWISE;

export function bitwise(out: Emitter, operator: BinaryOperator, left: Bits, right: Bits): Bits {
  const apply = BITWISE[operator] as Bitwise;
  return makeBits(left.width, (index, mask) =>
    apply(out, laneOf(left, index), laneOf(right, index), mask),
  );
}

export const unknownIn = (...operands: Bits[]): Word =>
  anyOf(operands.flatMap(({ lanes }) => lanes.map(({ b }) => b)));

/** `result`, unless an operand has an x. */
function ifKnown(out: Emitter, result: Word, ...operands: Bits[]): Truth {
  if (operands.every(isKnown)) return certain(result);
  const [holds, unknown] = [out.share(result), out.share(unknownIn(...operands))];
  return { surely: and(holds, isZero(unknown)), possibly: or(holds, isSet(unknown)) };
}

export function reduced(out: Emitter, operator: UnaryOperator, given: Bits): Truth {
  if (operator === "!") return negated(truthOf(out, given));
  if (operator.startsWith("~"))
    return negated(reduced(out, operator.slice(1) as UnaryOperator, given));
  if (operator === "|") return truthOf(out, given);
  if (operator === "&") return negated(truthOf(out, inverted(out, given)));
  const folded = given.lanes.reduce<Word>((sum, { a }) => xor(sum, a), 0);
  return ifKnown(out, and(operate("countOnes", folded, 0), 1), given);
}

function pairs<T>(left: Bits, right: Bits, each: (p: Lane, q: Lane) => T): T[] {
  return left.lanes.map((lane, index) => each(lane, laneOf(right, index)));
}

/** With `wild`, an x or z on the right matches anything. */
function equality(out: Emitter, givenLeft: Bits, givenRight: Bits, wild: boolean): Truth {
  if (isKnown(givenLeft) && isKnown(givenRight)) {
    return certain(isZero(anyOf(pairs(givenLeft, givenRight, (p, q) => xor(p.a, q.a)))));
  }
  const [left, right] = [shared(out, givenLeft), shared(out, givenRight)];
  const doubts = pairs(left, right, (p, q) => (wild ? without : or)(or(xor(p.a, q.a), p.b), q.b));
  const differences = pairs(left, right, (p, q) => without(xor(p.a, q.a), or(p.b, q.b)));
  return { surely: isZero(anyOf(doubts)), possibly: isZero(anyOf(differences)) };
}

/** Whether a case's label matches. For `case`, that is `===`. */
export function matches(out: Emitter, match: Case["match"], subject: Bits, label: Bits): Word {
  if (match === "inside") return equality(out, subject, label, true).surely;
  const wild = ({ a, b }: Lane): Word =>
    match === "case" ? 0 : match === "casez" ? without(b, a) : b;
  const differences = pairs(subject, label, (left, right) => {
    const [p, q] =
      match === "case" ? [left, right] : [sharedLane(out, left), sharedLane(out, right)];
    return without(or(xor(p.a, q.a), xor(p.b, q.b)), or(wild(p), wild(q)));
  });
  return isZero(anyOf(differences));
}

function less(out: Emitter, givenLeft: Bits, givenRight: Bits, signed: boolean): Truth {
  const wide = givenLeft.lanes.length > 1;
  const [left, right] = wide
    ? [shared(out, givenLeft), shared(out, givenRight)]
    : [givenLeft, givenRight];
  let result: Word = 0;
  left.lanes.forEach(({ a: p }, index) => {
    const q = laneOf(right, index).a;
    const width = left.width - 32 * index;
    const here =
      signed && width <= 32
        ? belowSigned(signExtended(p, width), signExtended(q, width))
        : below(p, q);
    result = index === 0 ? here : out.share(select(equal(p, q), result, here));
  });
  return ifKnown(out, result, left, right);
}

const COMPARISONS = ["==", "!=", "===", "!==", "==?", "!=?", "<", "<=", ">", ">="];
export const isComparison = (operator: BinaryOperator): boolean => COMPARISONS.includes(operator);

export function compared(
  out: Emitter,
  operator: BinaryOperator,
  left: Bits,
  right: Bits,
  signed: boolean,
): Truth {
  if (operator === "<") return less(out, left, right, signed);
  if (operator === ">") return less(out, right, left, signed);
  if (operator === ">=") return negated(less(out, left, right, signed));
  if (operator === "<=") return negated(less(out, right, left, signed));
  const same =
    operator.endsWith("==") && operator.length === 3
      ? certain(matches(out, "case", left, right))
      : equality(out, left, right, operator.endsWith("?"));
  return operator.startsWith("!") ? negated(same) : same;
}

/** What `?:` gives for an unknown condition: the bits that its arms agree on. */
export function merged(out: Emitter, whenTrue: Bits, whenFalse: Bits): Bits {
  return makeBits(whenTrue.width, (index) => {
    const [p, q] = [sharedLane(out, laneOf(whenTrue, index)), laneOf(whenFalse, index)];
    const b = out.keep(or(or(p.b, q.b), xor(p.a, q.a)));
    return { a: or(p.a, b), b };
  });
}
