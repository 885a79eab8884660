import { cat, constant, mux, signed, type Value } from "@lateen/hdl-core";
import { kindOfSum } from "../float/add";
import { Rounding } from "../float/format";
import { exponentDelay, type Exponent, type Real } from "../float/real";
import { jamTo, shiftRightJamming, zeros } from "../float/shifts";
import { DELAY, fixed, step, type Step } from "../pipelines/steps";

export const nearestEven = (): Step<Rounding> => fixed(constant("nearestEven", Rounding));

/** Joins the halves of a list, so that the logic is shallow. */
export function inPairs<T>(items: readonly T[], join: (a: T, b: T) => T): T {
  if (items.length === 1) return items[0] as T;
  const half = items.length >> 1;
  return join(inPairs(items.slice(0, half), join), inPairs(items.slice(half), join));
}

export function total(terms: readonly Value[]): Value {
  return inPairs(terms, (a, b) => a.add(b));
}

/**
 * Numbers that were made in the same way, as signed integers that share the greatest exponent. The
 * magnitudes have `width` bits, and are jammed.
 */
export function align(
  terms: readonly Real[],
  width: number,
): { exponent: Exponent; integers: Step[] } {
  const { exponent } = terms[0] as Real;
  const delay = exponentDelay(exponent);
  const counted = terms.map((term) =>
    step("exponent", 1, [term.kind, term.exponent.value], ({ zero }, value) => mux(zero, 0, value)),
  );
  const greatest = inPairs(counted, (a, b) =>
    step("greatest", delay + DELAY.select, [a, b], (x, y) => mux(x.lt(y), y, x)),
  );
  const integers = terms.map((term) => {
    const distance = step("distance", delay, [greatest, term.exponent.value], (top, own) =>
      top.sub(own).slice(0, top.width),
    );
    const moved = step(
      "aligned",
      DELAY.shift(width),
      [term.significand, distance],
      (bits, places) => shiftRightJamming(jamTo(bits, width), places),
    );
    return step("term", DELAY.add(width), [moved, term.kind], (bits, { sign }) =>
      mux(sign, bits.neg(), cat(bits, zeros(1)).asSigned()),
    );
  });
  return { exponent: { ...exponent, value: greatest, least: 0 }, integers };
}

/** With these below the terms, a sum of two is jammed only where rounding cannot tell. */
const GUARD = 4;

/** The sum of numbers with at most a bit of slack. It keeps `digits` bits of the largest, and more. */
export function sum(terms: readonly Real[], digits: number): Real {
  const { exponent, integers } = align(terms, digits + GUARD);
  const carries = Math.ceil(Math.log2(terms.length));
  const width = digits + GUARD + carries;
  const whole = step("sum", DELAY.add(width) + 3 * carries, integers, (...all) =>
    signed(width + 1).of(total(all)),
  );
  const sign = step("sign", 0, [whole], (value) => value.bit(-1));
  const significand = step("magnitude", DELAY.add(width), [whole], (value) =>
    value.abs().slice(0, width),
  );
  return {
    kind: kindOfSum(terms, sign, significand, nearestEven()),
    exponent: { ...exponent, offset: exponent.offset + carries },
    significand,
    width,
    slack: width - 1,
  };
}
