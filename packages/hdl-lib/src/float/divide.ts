/** Quotients and square roots, a bit at a time, by restoring subtraction. */
import { cat, constant, mux, struct, type Value } from "@lateen/hdl-core";
import { DELAY, recur, step, type Step } from "../pipelines/steps";
import { Kind, exponentDelay, upTo, type Real } from "./real";
import { zeros } from "./shifts";

/** `rest`, less `amount` if that fits, doubled. */
function takeAway(rest: Value, amount: Value): { fits: Value; rest: Value } {
  const difference = rest.sub(amount);
  const fits = difference.bit(-1).not();
  return { fits, rest: cat(zeros(1), mux(fits, difference.slice(0, rest.width), rest)) };
}

export interface Digits {
  /** Of the operands. */
  readonly width: number;
  /** How many bits to find. The first stands for 1, and a jammed one follows the last. */
  readonly count: number;
  readonly iterative: boolean;
}

/** The digits of `a / b`, where a < 2b. */
export function quotientDigits(a: Step, b: Step, { width, count, iterative }: Digits): Step {
  const State = struct({ rest: width + 1, digits: count });
  const last = recur("quotient", iterative, {
    turns: count,
    delay: DELAY.add(width) + DELAY.select,
    start: step("dividend", 0, [a], (rest) => State.of({ rest })),
    others: [b],
    next(state, _turn, divisor) {
      const { fits, rest } = takeAway(state.rest, divisor);
      return State.of({ rest, digits: cat(fits, state.digits) });
    },
  });
  return step("digits", DELAY.reduce(width), [last], ({ rest, digits }) => cat(rest.any(), digits));
}

/** The digits of the root of a number with two bits before its point. */
export function rootDigits(square: Step, { width, count, iterative }: Digits): Step {
  const restWidth = Math.max(width + 1, count + 2);
  const State = struct({ rest: restWidth, digits: count });
  const last = recur("root", iterative, {
    turns: count,
    delay: DELAY.add(count) + DELAY.select,
    start: step("square", 0, [square], (bits) =>
      State.of({ rest: bits.shl(restWidth - width - 1) }),
    ),
    others: [],
    next(state, turn) {
      const bit = cat(zeros(count - 1), constant(1)).shr(turn);
      const growth = state.digits.shl(1).or(bit);
      const { fits, rest } = takeAway(state.rest, growth.shl(restWidth - count - 2));
      return State.of({ rest, digits: state.digits.or(mux(fits, bit, 0)) });
    },
  });
  return step("digits", DELAY.reduce(width), [last], ({ rest, digits }) => cat(rest.any(), digits));
}

/** The quotient of two normalised numbers of one width, ready for rounding to that width. */
export function divide(a: Real, b: Real, iterative: boolean): Real {
  const kind = step("quotient_kind", 3, [a.kind, b.kind], (x, y) => {
    const undefinedQuotient = x.zero.and(y.zero).or(x.infinite.and(y.infinite));
    const nan = x.nan.or(y.nan).or(undefinedQuotient);
    return Kind.of({
      sign: x.sign.xor(y.sign),
      zero: x.zero.or(y.infinite),
      infinite: x.infinite.or(y.zero),
      nan,
      invalid: x.invalid.or(y.invalid).or(undefinedQuotient),
      divideByZero: y.zero.and(nan.or(x.infinite).not()),
    });
  });
  const excess = b.exponent.most;
  const most = a.exponent.most + excess - b.exponent.least;
  const value = step(
    "quotient_exponent",
    exponentDelay(a.exponent),
    [a.exponent.value, b.exponent.value],
    (x, y) => upTo(most, x.add(excess).sub(y)),
  );
  const offset = a.exponent.offset - b.exponent.offset - excess;
  const count = a.width + 2;
  return {
    kind,
    exponent: { value, offset, least: a.exponent.least, most },
    significand: quotientDigits(a.significand, b.significand, { width: a.width, count, iterative }),
    width: count + 1,
    slack: 1,
  };
}

/** The root of a normalised number, ready for rounding to `precision` bits. */
export function squareRoot(x: Real, precision: number, iterative: boolean): Real {
  const kind = step("root_kind", 2, [x.kind], (old) => {
    const negative = old.sign.and(old.zero.or(old.nan).not());
    return Kind.of({ ...old, nan: old.nan.or(negative), invalid: old.invalid.or(negative) });
  });
  const { exponent } = x;
  const odd = Math.abs(exponent.offset % 2);
  const power = step("power", exponentDelay(exponent), [exponent.value], (value) => value.add(odd));
  const square = step("radicand", DELAY.select, [x.significand, power], (bits, value) =>
    mux(value.bit(0), bits.shl(1), bits),
  );
  const half = (bound: number): number => Math.floor((bound + odd) / 2);
  const most = half(exponent.most);
  const value = step("root_exponent", 0, [power], (whole) => upTo(most, whole.slice(1)));
  const count = precision + 1;
  return {
    kind,
    exponent: { value, offset: (exponent.offset - odd) / 2, least: half(exponent.least), most },
    significand: rootDigits(square, { width: x.width + 1, count, iterative }),
    width: count + 1,
    slack: 0,
  };
}
