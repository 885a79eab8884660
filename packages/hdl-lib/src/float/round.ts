import { anyOf, cat, constant, mux, struct } from "@lateen/hdl-core";
import type { Shape, Struct, Value } from "@lateen/hdl-core";
import { DELAY, step, type Step } from "../pipelines/steps";
import { FloatFlags, type FloatFormat, type Rounding } from "./format";
import { exponentDelay, orZero, upTo, type Kind, type Real } from "./real";
import { jamTo, leadingZeros, shiftLeftJamming, shiftRightJamming, zeros } from "./shifts";

export type Flagged<T = Value> = Struct<{ result: T; flags: FloatFlags }>;

export function flagged<T extends Value>(result: Shape<T>): Shape<Flagged<T>> {
  return struct({ result, flags: FloatFlags }) as Shape<never>;
}

const toNearest = (rounding: Rounding): Value => rounding.is("nearestEven", "nearestAway");
const awayFromZero = (rounding: Rounding, sign: Value): Value =>
  mux(sign, rounding.is("towardNegative"), rounding.is("towardPositive"));

/** Whether a magnitude whose last bit is `odd`, with the bits `below` that, is rounded up. */
export function roundsUp(rounding: Rounding, sign: Value, odd: Value, below: Value): Value {
  const [half, more] = [below.bit(-1), below.slice(0, -1).any()];
  const nearest = half.and(anyOf(more, odd, rounding.is("nearestAway")));
  return mux(toNearest(rounding), nearest, awayFromZero(rounding, sign).and(half.or(more)));
}

/** Two bits decide the rounding, and one more whether the result was tiny. */
const EXTRA_BITS = 3;

/** Moves the significand to where the format has it, and gives the exponent field if it is normal. */
function place(x: Real, format: FloatFormat): { bits: Step; field: Step } {
  const { exponent, slack } = x;
  const width = format.precision + EXTRA_BITS;
  const floor = 1 - format.bias - exponent.offset;
  const most = Math.max(0, exponent.most - floor);
  const delay = exponentDelay(exponent);
  const canBeLow = exponent.least < floor;

  const needed = Math.max(width, Math.min(x.width, width + slack - 1));
  let bits = step("significand", 0, [x.significand], (all) => jamTo(all, needed));
  if (canBeLow) {
    const deficit = step("deficit", delay + DELAY.select, [exponent.value], (value) =>
      upTo(floor - exponent.least, orZero(constant(floor).sub(value))),
    );
    bits = step("denormalised", DELAY.shift(needed), [bits, deficit], shiftRightJamming);
  }
  // How far the significand may move up before the exponent would be too low.
  const room = step("room", delay + DELAY.select, [exponent.value], (value) =>
    upTo(most, canBeLow ? orZero(value.sub(floor)) : value.sub(floor)),
  );
  if (slack === 0) return { bits, field: step("field", delay, [room], (value) => value.add(1)) };

  const canRunOut = exponent.least - floor < slack;
  const count = step("zeros", DELAY.count(slack) + 1, [bits, room], (all, limit) => {
    const top = all.slice(all.width - slack);
    const stop = cat(zeros(slack - 1), constant(1)).shr(limit);
    return leadingZeros(canRunOut ? top.or(stop) : top, slack);
  });
  return {
    bits: step("normalised", DELAY.shift(slack), [bits, count], (all, places) =>
      shiftLeftJamming(all, places, width),
    ),
    field: step("field", delay, [room, count], (value, places) =>
      upTo(most + 1, value.add(1).sub(places)),
    ),
  };
}

function pack(format: FloatFormat, kind: Kind, bits: Value, field: Value, mode: Rounding): Flagged {
  const { exponentWidth, fractionWidth, bias } = format;
  const [below, fraction] = [bits.slice(0, EXTRA_BITS), bits.slice(EXTRA_BITS, -1)];
  const normal = bits.bit(-1);
  const stored = mux(normal, field.resize(exponentWidth), 0);
  const up = roundsUp(mode, kind.sign, fraction.bit(0), below);
  // A carry out of the fraction goes into the exponent, which is right for subnormal numbers too.
  const rounded = cat(fraction, stored).add(up).slice(0, -1);

  const ordinary = anyOf(kind.nan, kind.infinite, kind.zero).not();
  const carriesOver = cat(fraction, stored.slice(1), up).all();
  const overflow = ordinary.and(normal.and(field.gt(2 * bias)).or(carriesOver));
  const inexact = ordinary.and(below.any());
  const upWithOneMoreBit = roundsUp(mode, kind.sign, below.bit(-1), below.slice(0, -1));
  const tiny = normal.or(cat(below.bit(-1), fraction, upWithOneMoreBit).all()).not();

  const infinity = BigInt(2 * bias + 1) << BigInt(fractionWidth);
  const beyond = mux(toNearest(mode).or(awayFromZero(mode, kind.sign)), infinity, infinity - 1n);
  const quiet = infinity | (1n << BigInt(fractionWidth - 1));
  const special = mux(kind.nan, quiet, mux(kind.infinite, infinity, 0));
  const magnitude = mux(overflow, beyond, mux(ordinary, rounded, special));
  return flagged(format).of({
    result: cat(magnitude, kind.sign.and(kind.nan.not())),
    flags: {
      inexact: inexact.or(overflow),
      underflow: inexact.and(tiny),
      overflow,
      divideByZero: kind.divideByZero,
      invalid: kind.invalid,
    },
  });
}

/** `x` in a format. Above a jammed bit it needs one bit more than the format, and its slack. */
export function round(x: Real, format: FloatFormat, rounding: Step<Rounding>): Step<Flagged> {
  const { bits, field } = place(x, format);
  const delay = DELAY.add(format.width) + 2 * DELAY.select;
  return step("rounded", delay, [x.kind, bits, field, rounding], (...operands) =>
    pack(format, ...operands),
  );
}
