import { anyOf, cat, constant, mux, type Shape, type Value } from "@lateen/hdl-core";
import { DELAY, fixed, step, type Step } from "../pipelines/steps";
import type { Rounding } from "./format";
import { Kind, exponentDelay, type Real } from "./real";
import { flagged, roundsUp, type Flagged } from "./round";
import { jamTo, shiftRightJamming } from "./shifts";

/** An integer of `width` bits, times 2^`scale`. */
export function fromInteger(integer: Step, width: number, scale: number = 0): Real {
  return {
    kind: step("kind", 0, [integer], (value) => Kind.of({ sign: value.lt(0) })),
    exponent: { value: fixed(constant(0, 1)), offset: width - 1 + scale, least: 0, most: 0 },
    significand: step("magnitude", DELAY.add(width), [integer], (value) => value.abs()),
    width,
    slack: width - 1,
  };
}

function exceeds(shape: Shape, sign: Value, whole: Value, up: Value): Value {
  if (!shape.signed) return mux(sign, whole.any().or(up), whole.all().and(up));
  const [low, top] = [whole.slice(0, -1), whole.bit(-1)];
  return mux(sign, top.and(low.any().or(up)), top.or(low.all().and(up)));
}

/** An unpacked number as an integer. One that is out of range is invalid, and gives the nearest end. */
export function toInteger(x: Real, shape: Shape, rounding: Step<Rounding>): Step<Flagged> {
  const { width } = shape;
  const distance = step("distance", exponentDelay(x.exponent), [x.exponent.value], (value) =>
    constant(width - 1 - x.exponent.offset).sub(value),
  );
  const aligned = step("aligned", DELAY.shift(width), [x.significand, distance], (bits, places) =>
    shiftRightJamming(jamTo(bits, width + 2), places.slice(0, -1)),
  );
  const tooLarge = step("too_large", 0, [distance], (places) => places.bit(-1));
  const delay = DELAY.add(width) + 2 * DELAY.select;
  return step("rounded", delay, [x.kind, aligned, tooLarge, rounding], (kind, bits, huge, mode) => {
    const { sign } = kind;
    const [below, whole] = [bits.slice(0, 2), bits.slice(2)];
    const up = roundsUp(mode, sign, whole.bit(0), below);
    const invalid = anyOf(kind.nan, kind.infinite, huge, exceeds(shape, sign, whole, up));
    const rounded = shape.signed ? whole.xor(sign.repeat(width)).add(up.xor(sign)) : whole.add(up);
    const high = kind.nan.or(sign.not());
    const limit = cat(high.repeat(width - 1), shape.signed ? high.not() : high);
    return flagged(shape).of({
      result: mux(invalid, limit, rounded.slice(0, width)),
      flags: { invalid, inexact: below.any().and(invalid.not()) },
    });
  });
}
