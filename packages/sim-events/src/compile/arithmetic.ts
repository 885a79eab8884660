// Arithmetic and shifts. One unknown bit in an operand makes the whole result unknown.
import type { BinaryOperator } from "@lateen/verilog";
import type { Word } from "../code/code";
import type { Emitter } from "../code/emitter";
import * as w from "../code/words";
import {
  chooseLane,
  eachPlane,
  laneOf,
  makeBits,
  masked,
  shared,
  signLane,
  ZEROS,
  type Bits,
} from "./bits";
import { unknownIn } from "./logic";
import { extractAt, placeAt, scaled } from "./offsets";
import type { Unit } from "./unit";

/** Beyond this, BigInt multiplies about as fast, in far less code. */
const MAX_PRODUCT_LANES = 4;

const wordsOf = (bits: Bits): Word[] => bits.lanes.map(({ a }) => a);

function unlessUnknown(out: Emitter, result: Bits, unknown: Word): Bits {
  if (unknown === 0) return result;
  const spoilt = result.lanes.length > 1 ? out.share(unknown) : unknown;
  return makeBits(result.width, (index, mask) => {
    const xs = out.share(w.select(spoilt, mask, 0));
    const { a, b } = laneOf(result, index);
    return { a: w.or(a, xs), b: w.or(b, xs) };
  });
}

function sum(
  out: Emitter,
  left: readonly Word[],
  right: readonly Word[],
  subtracts: boolean,
): Word[] {
  const apply = subtracts ? w.subtract : w.add;
  let carry: Word = 0;
  return left.map((given, index) => {
    if (index === left.length - 1) return apply(apply(given, right[index] ?? 0), carry);
    const [p, q] = [out.share(given), out.share(right[index] ?? 0)];
    const partial = out.share(apply(p, q));
    const total = out.share(apply(partial, carry));
    const first = q === 0 ? 0 : subtracts ? w.below(p, q) : w.below(partial, p);
    const second = carry === 0 ? 0 : subtracts ? w.below(partial, carry) : w.below(total, partial);
    carry = out.share(w.or(first, second));
    return total;
  });
}

function product(out: Emitter, left: Bits, right: Bits): Word[] {
  if (left.lanes.length === 1) return [w.multiply(laneOf(left, 0).a, laneOf(right, 0).a)];
  const factors = wordsOf(right).map((word) => out.share(word));
  let total = factors.map((): Word => 0);
  wordsOf(left).forEach((given, row) => {
    const p = out.share(given);
    if (p === 0) return;
    const high = (q: Word): Word => (q === 0 ? 0 : w.operate("multiplyHigh", p, q));
    total = sum(
      out,
      total,
      total.map((_, at) => w.multiply(p, factors[at - row] ?? 0)),
      false,
    );
    total = sum(
      out,
      total,
      total.map((_, at) => high(factors[at - row - 1] ?? 0)),
      false,
    );
  });
  return total;
}

function quotient(
  out: Emitter,
  operator: "/" | "%",
  p: Word,
  q: Word,
  width: number,
  signed: boolean,
): Word {
  if (!signed) return w.operate(operator === "/" ? "divide" : "remainder", p, w.select(q, q, 1));
  const [dividend, divisor] = [
    out.share(w.signExtended(p, width)),
    out.share(w.signExtended(q, width)),
  ];
  // The processor traps on a divisor of 0, and may on one of -1.
  const isAwkward = out.share(w.below(w.add(divisor, 1), 2));
  const safe = w.select(isAwkward, 1, divisor);
  if (operator === "%") return w.operate("remainderSigned", dividend, safe);
  return w.select(isAwkward, w.subtract(0, dividend), w.operate("divideSigned", dividend, safe));
}

/** Whether `calculate` has code for it. */
export function canCalculate(operator: BinaryOperator, width: number): boolean {
  if (operator === "/" || operator === "%") return width <= 32;
  return (
    operator === "+" || operator === "-" || (operator === "*" && width <= 32 * MAX_PRODUCT_LANES)
  );
}

export function calculate(
  out: Emitter,
  operator: BinaryOperator,
  left: Bits,
  right: Bits,
  signed: boolean,
): Bits {
  let unknown = unknownIn(left, right);
  let words: Word[];
  if (operator === "/" || operator === "%") {
    const divisor = out.share(laneOf(right, 0).a);
    words = [quotient(out, operator, laneOf(left, 0).a, divisor, left.width, signed)];
    unknown = w.or(unknown, w.isZero(divisor));
  } else if (operator === "*") words = product(out, left, right);
  else words = sum(out, wordsOf(left), wordsOf(right), operator === "-");
  const result = makeBits(left.width, (index, mask) => ({
    a: w.and(words[index] as Word, mask),
    b: 0,
  }));
  return unlessUnknown(out, result, unknown);
}

export function shifted(
  unit: Unit,
  operator: BinaryOperator,
  given: Bits,
  givenAmount: Bits,
): Bits {
  const { width } = given;
  const amount = shared(unit, givenAmount);
  const bits = operator === ">>>" ? shared(unit, given) : given;
  const fill = operator === ">>>" ? signLane(unit, bits) : ZEROS;
  // An amount with an x gives all x in the end, so it may count as anything here.
  const offset = scaled(
    unit,
    makeBits(amount.width, (at) => ({ a: laneOf(amount, at).a, b: 0 })),
    false,
    0,
    1,
  );
  let result: Bits;
  if (width <= 32 && typeof offset.value !== "number") {
    const inside = unit.share(
      w.both(offset.valid, offset.most < 32 ? 1 : w.below(offset.value, 32)),
    );
    const moved = eachPlane(laneOf(bits, 0), (word) => {
      if (operator === ">>>") return w.shiftRightSigned(w.signExtended(word, width), offset.value);
      return (operator === "<<" ? w.shiftLeft : w.shiftRight)(word, offset.value);
    });
    result = makeBits(width, (_, mask) => masked(chooseLane(inside, moved, fill), mask));
  } else if (operator === "<<") result = placeAt(unit, bits, offset, width);
  else result = extractAt(unit, bits, offset, width, fill);
  return unlessUnknown(unit, result, unknownIn(amount));
}
