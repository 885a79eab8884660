/** Addition and fused multiply-add. Neither normalises its operands. */
import { allOf, anyOf, cat, mux, struct, type Value } from "@lateen/hdl-core";
import { DELAY, step, type Step } from "../pipelines/steps";
import type { FloatFormat, Rounding } from "./format";
import { Kind, exponentDelay, multiply, upTo, type Real } from "./real";
import { shiftRightJamming, zeros } from "./shifts";

/** The kind of a sum, given its digits, and its sign if those are not zero. */
export function kindOfSum(
  terms: readonly Real[],
  sign: Step,
  significand: Step,
  rounding: Step<Rounding>,
): Step<Kind> {
  const Terms = struct({ up: 1, down: 1, nan: 1, invalid: 1, anyNegative: 1, allNegative: 1 });
  const kinds = terms.map(({ kind }) => kind);
  const summary = step("terms", 3, kinds, (...all) =>
    Terms.of({
      up: anyOf(all.map((kind) => kind.infinite.and(kind.sign.not()))),
      down: anyOf(all.map((kind) => kind.infinite.and(kind.sign))),
      nan: anyOf(all.map((kind) => kind.nan)),
      invalid: anyOf(all.map((kind) => kind.invalid)),
      anyNegative: anyOf(all.map((kind) => kind.sign)),
      allNegative: allOf(all.map((kind) => kind.sign)),
    }),
  );
  return step(
    "sum_kind",
    6,
    [summary, sign, significand, rounding],
    (all, negative, bits, mode) => {
      const zero = bits.eq(0);
      const infinite = all.up.or(all.down);
      const opposed = all.up.and(all.down);
      const signOfZero = mux(mode.is("towardNegative"), all.anyNegative, all.allNegative);
      return Kind.of({
        sign: mux(infinite, all.down, mux(zero, signOfZero, negative)),
        zero,
        infinite,
        nan: all.nan.or(opposed),
        invalid: all.invalid.or(opposed),
      });
    },
  );
}

/** `a + b` or `a - b` from one adder, with its carry on top. */
function addOrSubtract(a: Value, b: Value, subtract: Value): Value {
  return cat(subtract, a)
    .add(cat(subtract, b.xor(subtract.repeat(b.width))))
    .slice(1);
}

function signsDiffer(a: Real, b: Real): Step {
  return step("subtract", 1, [a.kind, b.kind], (x, y) => x.sign.xor(y.sign));
}

/** The sum of two unpacked numbers of one format. */
export function add(a: Real, b: Real, rounding: Step<Rounding>): Real {
  const width = a.width + 4;
  const exponents = [a.exponent.value, b.exponent.value] as const;
  const significands = [a.significand, b.significand] as const;
  const swap = step("swap", DELAY.add(width), [...exponents, ...significands], (ea, eb, sa, sb) =>
    cat(sa, ea).lt(cat(sb, eb)),
  );
  const ofLarger = (name: string, [first, second]: readonly [Step, Step]): Step =>
    step(name, DELAY.select, [swap, first, second], (swapped, x, y) => mux(swapped, y, x));

  const distance = step("distance", DELAY.select, [swap, ...exponents], (swapped, x, y) =>
    mux(swapped, y.sub(x), x.sub(y)).slice(0, x.width),
  );
  const smaller = ofLarger("smaller", [b.significand, a.significand]);
  const aligned = step("aligned", DELAY.shift(width), [smaller, distance], (bits, places) =>
    shiftRightJamming(cat(zeros(3), bits), places).resize(width),
  );
  const significand = step(
    "sum",
    DELAY.add(width) + 1,
    [ofLarger("larger", significands), aligned, signsDiffer(a, b)],
    (x, y, subtract) => addOrSubtract(cat(zeros(3), x, zeros(1)), y, subtract).slice(0, width),
  );
  const sign = step("sign", DELAY.select, [swap, a.kind, b.kind], (swapped, x, y) =>
    mux(swapped, y.sign, x.sign),
  );
  return {
    kind: kindOfSum([a, b], sign, significand, rounding),
    exponent: {
      ...a.exponent,
      value: ofLarger("exponent", exponents),
      offset: a.exponent.offset + 1,
    },
    significand,
    width,
    slack: a.width + 1,
  };
}

/** Below the product: room for the rounding bits, if a subnormal factor leaves it few digits. */
const BELOW_PRODUCT = 4;
/** Between the product and the addend at its highest: from there down, the product only jams. */
const GAP = 2;

/**
 * `a × b + c`, of unpacked numbers. The product keeps its place in a wide frame, and the addend
 * moves down from the top. The frame's exponent is thus never below the format's least.
 */
export function multiplyAdd(
  [a, b, c]: readonly [Real, Real, Real],
  { precision, bias }: FloatFormat,
  rounding: Step<Rounding>,
): Real {
  const product = multiply(a, b);
  const width = 3 * precision + GAP + BELOW_PRODUCT;
  const rise = product.exponent.offset + precision + GAP + bias;
  const most = Math.max(c.exponent.most, product.exponent.most + rise);
  const delay = exponentDelay(product.exponent);

  const top = step("top", delay, [product.exponent.value], (value) => value.add(rise));
  const lead = step("lead", delay, [top, c.exponent.value], (x, y) => x.sub(y));
  const addendLeads = step("addend_leads", 1, [lead, product.kind], (difference, kind) =>
    difference.bit(-1).or(kind.zero),
  );
  const aligned = step(
    "aligned",
    DELAY.shift(width) + 1,
    [c.significand, lead, addendLeads],
    (bits, places, stays) =>
      shiftRightJamming(cat(zeros(width - precision), bits), mux(stays, 0, upTo(most, places))),
  );
  const Sum = struct({ magnitude: width, reversed: 1 });
  const sum = step(
    "sum",
    DELAY.add(width) + 2 * DELAY.select,
    [product.significand, aligned, signsDiffer(product, c)],
    (bits, addend, subtract) => {
      const framed = cat(zeros(BELOW_PRODUCT), bits).resize(width);
      // With the addend inverted, the sum is one short of the difference, and the inverse of its negation.
      const raw = framed.add(addend.xor(subtract.repeat(width)));
      const reversed = subtract.and(raw.bit(-1).not());
      const forward = addOrSubtract(framed, addend, subtract);
      return Sum.of({ magnitude: mux(reversed, raw.not(), forward), reversed });
    },
  );
  const significand = step("magnitude", 0, [sum], ({ magnitude }) => magnitude);
  const sign = step("sign", 1, [sum, product.kind], ({ reversed }, kind) =>
    kind.sign.xor(reversed),
  );
  const value = step("exponent", DELAY.select, [addendLeads, c.exponent.value, top], (...choice) =>
    upTo(most, mux(...choice)),
  );
  return {
    kind: kindOfSum([product, c], sign, significand, rounding),
    exponent: { value, offset: -bias, least: 1, most },
    significand,
    width,
    slack: width - 2,
  };
}
