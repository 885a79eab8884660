/** Numbers between unpacking and rounding, with as many bits as they need. */
import { cat, mux, range, struct, type Value, type ValueOf } from "@lateen/hdl-core";
import { DELAY, step, type Step } from "../pipelines/steps";
import type { FloatFormat } from "./format";
import { leadingZeros, shiftLeftJamming } from "./shifts";

/** `nan` overrides `infinite`, which overrides `zero`, and all three override the digits. */
export const Kind = struct({ sign: 1, zero: 1, infinite: 1, nan: 1, invalid: 1, divideByZero: 1 });
export type Kind = ValueOf<typeof Kind>;

/** `value`, which lies from `least` to `most`, plus `offset`. So adding a constant costs no logic. */
export interface Exponent {
  readonly value: Step;
  readonly offset: number;
  readonly least: number;
  readonly most: number;
}

export interface Real {
  readonly kind: Step<Kind>;
  /** The power of two that the significand's top bit stands for. */
  readonly exponent: Exponent;
  /** If it is not exact, the last bit is jammed. */
  readonly significand: Step;
  readonly width: number;
  /** How many zeros the significand can start with. */
  readonly slack: number;
}

/** A number that is known to lie from 0 to `most`, in no more bits than that takes. */
export function upTo(most: number, value: Value): Value {
  return range(Math.max(1, most) + 1).of(value);
}

/** A number, or 0 if it is negative. */
export function orZero(value: Value): Value {
  return value.signed ? mux(value.bit(-1), 0, value.slice(0, -1)) : value;
}

export function exponentDelay({ most }: Exponent): number {
  return DELAY.add(Math.log2(most + 2));
}

export function kindOf(bits: Value, { fractionWidth }: FloatFormat): Kind {
  const [fraction, field] = [bits.slice(0, fractionWidth), bits.slice(fractionWidth, -1)];
  const nan = field.all().and(fraction.any());
  return Kind.of({
    sign: bits.bit(-1),
    zero: field.any().or(fraction.any()).not(),
    infinite: field.all().and(fraction.any().not()),
    nan,
    invalid: nan.and(fraction.bit(-1).not()),
  });
}

/** Subnormal numbers stay as they are, with the least exponent. */
export function unpack(packed: Step, format: FloatFormat): Real {
  const { exponentWidth, fractionWidth, precision, bias } = format;
  const field = (bits: Value): Value => bits.slice(fractionWidth, -1);
  const delay = DELAY.reduce(exponentWidth);
  const { name } = packed;
  const value = step(`${name}_exponent`, delay, [packed], (bits) =>
    field(bits).or(field(bits).eq(0)),
  );
  return {
    kind: step(`${name}_kind`, DELAY.reduce(format.width), [packed], (bits) =>
      kindOf(bits, format),
    ),
    exponent: { value, offset: -bias, least: 1, most: 2 * bias },
    significand: step(`${name}_significand`, delay, [packed], (bits) =>
      cat(bits.slice(0, fractionWidth), field(bits).any()),
    ),
    width: precision,
    slack: fractionWidth,
  };
}

export function negate(x: Real): Real {
  const kind = step("negated", 1, [x.kind], (old) => Kind.of({ ...old, sign: old.sign.not() }));
  return { ...x, kind };
}

/** With the top bit set, unless it is zero, in `width` bits. */
export function normalise(x: Real, width: number = x.width): Real {
  const { exponent, slack } = x;
  const count = step("zeros", DELAY.count(slack), [x.significand], (bits) =>
    leadingZeros(bits, slack),
  );
  // Adding the inverted count subtracts it, and adds this.
  const excess = 2 ** range(slack + 1).width - 1;
  const most = exponent.most + excess;
  const value = step("exponent", exponentDelay(exponent), [exponent.value, count], (old, places) =>
    upTo(most, old.add(places.not())),
  );
  return {
    kind: x.kind,
    exponent: {
      value,
      offset: exponent.offset - excess,
      least: exponent.least + excess - slack,
      most,
    },
    significand: step("normalised", DELAY.shift(slack), [x.significand, count], (bits, places) =>
      shiftLeftJamming(bits, places, width),
    ),
    width,
    slack: 0,
  };
}

/** The exact product. */
export function multiply(a: Real, b: Real): Real {
  const most = a.exponent.most + b.exponent.most;
  const kind = step("product_kind", 3, [a.kind, b.kind], (x, y) => {
    const undefinedProduct = x.infinite.and(y.zero).or(x.zero.and(y.infinite));
    return Kind.of({
      sign: x.sign.xor(y.sign),
      zero: x.zero.or(y.zero),
      infinite: x.infinite.and(y.nan.not()).or(y.infinite.and(x.nan.not())),
      nan: x.nan.or(y.nan).or(undefinedProduct),
      invalid: x.invalid.or(y.invalid).or(undefinedProduct),
    });
  });
  const value = step(
    "product_exponent",
    exponentDelay(a.exponent),
    [a.exponent.value, b.exponent.value],
    (x, y) => upTo(most, x.add(y)),
  );
  const offset = a.exponent.offset + b.exponent.offset + 1;
  return {
    kind,
    exponent: { value, offset, least: a.exponent.least + b.exponent.least, most },
    significand: step("product", DELAY.multiply(a.width), [a.significand, b.significand], (x, y) =>
      x.mul(y),
    ),
    width: a.width + b.width,
    slack: a.slack + b.slack + 1,
  };
}
