/**
 * Spherical interpolation, in fixed point. The result is normalised at the end, as the fallback to
 * lerp needs anyway, so the weights sin((1 - t)θ) and sin(tθ) need no division by sin θ.
 */
import { allOf, anyOf, constant, mux, signed, unsigned, type Value } from "@lateen/hdl-core";
import { at } from "@lateen/netlist";
import { quotientDigits, rootDigits } from "../float/divide";
import type { FloatFormat } from "../float/format";
import { fromInteger } from "../float/integers";
import { Kind, exponentDelay, normalise, orZero, unpack, type Real } from "../float/real";
import { jamTo } from "../float/shifts";
import { DELAY, fixed, step, type Step } from "../pipelines/steps";
import { angleOf, scaledSine, type FixedPoint } from "./cordic";
import { align, total } from "./sum";

/** Small angles cost five bits, and the many roundings of CORDIC about as many. */
const GUARD = 12;
/** Above this cosine, in ten-thousandths, the path is a straight line. */
const NEARLY_PARALLEL = 9995n;

/** Σ a[i] × b[i], exactly. */
function products(name: string, a: readonly Step[], b: readonly Step[], fraction: number): Step {
  const terms = a.map((element, index) =>
    step("product", DELAY.multiply(fraction), [element, at(b, index)], (x, y) => x.mul(y)),
  );
  return step(name, DELAY.add(2 * fraction) + terms.length, terms, (...all) => total(all));
}

/** Back to a number between -4 and 4, from one with twice the bits after the point. */
function shortened(name: string, long: Step, fraction: number): Step {
  return step(name, 0, [long], (value) => signed(fraction + 3).of(value.shr(fraction)));
}

/** The root of a number below 4 that has twice the bits after the point. */
function root(long: Step, { fraction, iterative }: FixedPoint): Step {
  const width = 2 * fraction + 2;
  const square = step("square", 0, [long], (value) => unsigned(width).of(value));
  const digits = rootDigits(square, { width, count: fraction + 1, iterative });
  return step("root", 0, [digits], (bits) => bits.slice(1));
}

/** A vector whose length lies from 2^-`shortest` up to 2, at length 1. */
function unit(vector: readonly Step[], shortest: number, point: FixedPoint): Step[] {
  const { fraction, iterative } = point;
  const length = root(products("squares", vector, vector, fraction), point);
  const small = fixed(constant(1n << BigInt(fraction - shortest)));
  const count = fraction + shortest + 1;
  const digits = quotientDigits(small, length, { width: fraction + 1, count, iterative });
  const inverse = step("inverse", 0, [digits], (bits) => bits.slice(1));
  return vector.map((element) =>
    shortened("unit", products("scaled", [element], [inverse], fraction), fraction),
  );
}

function direction(elements: readonly Real[], point: FixedPoint): Step[] {
  const normalised = elements.map((element) => normalise(element));
  return unit(align(normalised, point.fraction).integers, 1, point);
}

/** A number from 0 to 1 in fixed point. */
function share(t: Real, fraction: number): Step {
  const delay = exponentDelay(t.exponent) + DELAY.shift(fraction);
  return step("share", delay, [t.significand, t.exponent.value], (bits, value) =>
    jamTo(bits, fraction + 1).shr(orZero(constant(-t.exponent.offset).sub(value))),
  );
}

/** The weights of the two ends, up to a common factor. */
function weights(cosine: Step, t: Step, point: FixedPoint): Step[] {
  const { fraction } = point;
  const one = 1n << BigInt(fraction);
  const cosineSquared = products("cosine_squared", [cosine], [cosine], fraction);
  const sineSquared = step("sine_squared", DELAY.add(2 * fraction), [cosineSquared], (value) =>
    orZero(constant(one * one).sub(value)),
  );
  const angle = angleOf(cosine, root(sineSquared, point), point);
  const straight = step("straight", DELAY.add(fraction), [cosine], (value) =>
    value.gt((one * NEARLY_PARALLEL) / 10_000n),
  );
  const rest = step("rest", DELAY.add(fraction), [t], (value) => constant(one).sub(value));
  return [rest, t].map((part) => {
    const arc = shortened("arc", products("turned", [angle], [part], fraction), fraction);
    return step("weight", DELAY.select, [straight, part, scaledSine(arc, point)], (...choice) =>
      signed(fraction + 2).of(mux(...choice)),
    );
  });
}

/** High if a vector has no direction, or `t` is not from 0 to 1. */
function isUndefined(ends: readonly (readonly Real[])[], t: Step, format: FloatFormat): Step {
  const faults = ends.map((end) =>
    step(
      "no_direction",
      3,
      end.map(({ kind }) => kind),
      (...kinds) =>
        anyOf(
          allOf(kinds.map(({ zero }) => zero)),
          kinds.map(({ nan, infinite }) => nan.or(infinite)),
        ),
    ),
  );
  return step("undefined", DELAY.add(format.width), [t, ...faults], (bits, ...others) =>
    anyOf(bits.gt(format.toBits(1)).and(bits.ne(format.toBits(-0))), others),
  );
}

export function slerp(
  ends: readonly [readonly Real[], readonly Real[]],
  t: Step,
  format: FloatFormat,
  iterative: boolean,
): Real[] {
  const fraction = format.precision + GUARD;
  const point = { fraction, iterative };
  const [from, to] = [direction(ends[0], point), direction(ends[1], point)];
  const dot = shortened("dot", products("dot", from, to, fraction), fraction);
  const turnedAround = (value: Step): Step =>
    step("nearer", DELAY.add(fraction), [dot, value], (product, x): Value =>
      signed(fraction + 2).of(mux(product.bit(-1), x.neg(), x)),
    );
  const both = weights(turnedAround(dot), share(unpack(t, format), fraction), point);
  const mixed = from.map((element, index) => {
    const pair = [element, turnedAround(at(to, index))];
    return shortened("mixed", products("mixed", pair, both, fraction), fraction);
  });
  const nan = isUndefined(ends, t, format);
  // The length of the mixture is 1.65 sin θ, and so at least 0.05.
  return unit(mixed, 5, point).map((element) => {
    const real = fromInteger(element, fraction + 3, -fraction);
    return {
      ...real,
      kind: step("kind", 0, [real.kind, nan], ({ sign }, bit) => Kind.of({ sign, nan: bit })),
    };
  });
}
