/** IEEE 754 from its definition: the exact result in BigInt arithmetic, rounded once. */
import { bitLength, type FloatWidths } from "@lateen/netlist";

export const MODES = [
  "nearestEven",
  "towardZero",
  "towardNegative",
  "towardPositive",
  "nearestAway",
] as const;
export type Mode = (typeof MODES)[number];

export const FLAG = { inexact: 1, underflow: 2, overflow: 4, divideByZero: 8, invalid: 16 };

/** ± `count` × 2^`power`, unless it is special. */
export interface Exact {
  readonly negative: boolean;
  readonly count: bigint;
  readonly power: number;
  readonly special?: "infinity" | "nan" | undefined;
  readonly flags: number;
}

export interface Outcome {
  readonly result: bigint;
  readonly flags: number;
}

const nan = (flags: number): Exact => ({ ...integer(0n), special: "nan", flags });
const infinity = (negative: boolean, flags: number = 0): Exact => ({
  negative,
  count: 1n,
  power: 0,
  special: "infinity",
  flags,
});
const isNaN = (x: Exact): boolean => x.special === "nan";
const isInfinite = (x: Exact): boolean => x.special === "infinity";
const isZero = (x: Exact): boolean => !x.special && x.count === 0n;
const leastExponent = ({ exponentWidth }: FloatWidths): number => 2 - 2 ** (exponentWidth - 1);

export function integer(value: bigint): Exact {
  return { negative: value < 0n, count: value < 0n ? -value : value, power: 0, flags: 0 };
}

export function exact(bits: bigint, format: FloatWidths): Exact {
  const { exponentWidth, fractionWidth } = format;
  const negative = bits >> BigInt(exponentWidth + fractionWidth) === 1n;
  const field = Number(BigInt.asUintN(exponentWidth, bits >> BigInt(fractionWidth)));
  const fraction = BigInt.asUintN(fractionWidth, bits);
  if (field === 2 ** exponentWidth - 1) {
    if (fraction === 0n) return infinity(negative);
    return nan(fraction >> BigInt(fractionWidth - 1) ? 0 : FLAG.invalid);
  }
  const count = field === 0 ? fraction : fraction + (1n << BigInt(fractionWidth));
  const power = leastExponent(format) + Math.max(0, field - 1) - fractionWidth;
  return { negative, count, power, flags: 0 };
}

export const negated = (x: Exact): Exact => ({ ...x, negative: !x.negative });

export function plus(a: Exact, b: Exact, mode: Mode = "nearestEven"): Exact {
  if (isNaN(a) || isNaN(b)) return nan(a.flags | b.flags);
  if (isInfinite(a) && isInfinite(b) && a.negative !== b.negative) return nan(FLAG.invalid);
  if (a.special || b.special) return a.special ? a : b;
  const power = Math.min(a.power, b.power);
  const scaled = (x: Exact): bigint => (x.negative ? -x.count : x.count) << BigInt(x.power - power);
  const total = scaled(a) + scaled(b);
  const zeroIsNegative = a.negative === b.negative ? a.negative : mode === "towardNegative";
  const negative = total === 0n ? zeroIsNegative : total < 0n;
  return { negative, count: total < 0n ? -total : total, power, flags: 0 };
}

export function times(a: Exact, b: Exact): Exact {
  const negative = a.negative !== b.negative;
  if (isNaN(a) || isNaN(b)) return nan(a.flags | b.flags);
  if (a.special || b.special)
    return isZero(a) || isZero(b) ? nan(FLAG.invalid) : infinity(negative);
  return { negative, count: a.count * b.count, power: a.power + b.power, flags: 0 };
}

/** A quotient or root to far more bits than `format` has, and a last one set if more would follow. */
const morePlaces = ({ fractionWidth }: FloatWidths): number => 2 * fractionWidth + 40;

export function over(a: Exact, b: Exact, format: FloatWidths): Exact {
  const negative = a.negative !== b.negative;
  if (isNaN(a) || isNaN(b)) return nan(a.flags | b.flags);
  if ((a.special && b.special) || (isZero(a) && isZero(b))) return nan(FLAG.invalid);
  if (a.special || isZero(b)) return infinity(negative, a.special ? 0 : FLAG.divideByZero);
  if (b.special) return { ...integer(0n), negative };
  const places = morePlaces(format) + bitLength(b.count);
  const scaled = a.count << BigInt(places);
  const count = 2n * (scaled / b.count) + BigInt(scaled % b.count !== 0n);
  return { negative, count, power: a.power - b.power - places - 1, flags: 0 };
}

export function root(a: Exact, format: FloatWidths): Exact {
  if (isNaN(a) || isZero(a)) return a;
  if (a.negative) return nan(FLAG.invalid);
  if (a.special) return a;
  const places = 2 * morePlaces(format) + Math.abs(a.power % 2);
  const square = a.count << BigInt(places);
  let guess = 1n << BigInt((bitLength(square) >> 1) + 1);
  while (guess * guess > square) guess = (guess + square / guess) >> 1n;
  const count = 2n * guess + BigInt(guess * guess !== square);
  return { negative: false, count, power: (a.power - places) / 2 - 1, flags: 0 };
}

/** The magnitude as a multiple of 2^`last`. */
function multiple(x: Exact, last: number, mode: Mode): { count: bigint; inexact: boolean } {
  if (last <= x.power) return { count: x.count << BigInt(x.power - last), inexact: false };
  const places = BigInt(last - x.power);
  const below = x.count >> places;
  const [rest, half] = [x.count - (below << places), 1n << (places - 1n)];
  let up = mode === (x.negative ? "towardNegative" : "towardPositive") && rest > 0n;
  if (mode === "nearestAway") up = rest >= half;
  if (mode === "nearestEven") up = rest > half || (rest === half && (below & 1n) === 1n);
  return { count: up ? below + 1n : below, inexact: rest > 0n };
}

/** The power of two that the last place of a number of this size stands for. */
export function lastPlace(x: Exact, format: FloatWidths): number {
  const top = x.count === 0n ? -Infinity : x.power + bitLength(x.count) - 1;
  return Math.max(top, leastExponent(format)) - format.fractionWidth;
}

export function rounded(x: Exact, format: FloatWidths, mode: Mode = "nearestEven"): Outcome {
  const fractionWidth = BigInt(format.fractionWidth);
  const allOnes = BigInt(2 ** format.exponentWidth - 1) << fractionWidth;
  const sign = x.negative ? 1n << (BigInt(format.exponentWidth) + fractionWidth) : 0n;
  if (isNaN(x)) return { result: allOnes | (1n << (fractionWidth - 1n)), flags: x.flags };
  if (x.special || isZero(x)) return { result: sign | (x.special ? allOnes : 0n), flags: x.flags };

  const last = lastPlace(x, format);
  const { count, inexact } = multiple(x, last, mode);
  const binade = last + format.fractionWidth - leastExponent(format);
  const magnitude = (BigInt(binade) << fractionWidth) + count;
  if (magnitude >= allOnes) {
    const stops =
      mode === "towardZero" || mode === (x.negative ? "towardPositive" : "towardNegative");
    return { result: sign | (stops ? allOnes - 1n : allOnes), flags: FLAG.overflow | FLAG.inexact };
  }
  if (!inexact) return { result: sign | magnitude, flags: 0 };
  const unbounded = x.power + bitLength(x.count) - 1 - format.fractionWidth;
  const isTiny =
    binade === 0 &&
    bitLength(multiple(x, unbounded, mode).count) + unbounded <= leastExponent(format);
  return { result: sign | magnitude, flags: FLAG.inexact | (isTiny ? FLAG.underflow : 0) };
}

/** As RISC-V converts: out of range is invalid, and gives the nearest end. */
export function whole(x: Exact, shape: { width: number; signed: boolean }, mode: Mode): Outcome {
  const end = 1n << BigInt(shape.width - Number(shape.signed));
  const [least, most] = [shape.signed ? -end : 0n, end - 1n];
  const { count, inexact } = multiple(x, 0, mode);
  const value = x.negative ? -count : count;
  const fits = !x.special && value >= least && value <= most;
  const result = fits ? value : x.negative && !isNaN(x) ? least : most;
  return {
    result: BigInt.asUintN(shape.width, result),
    flags: fits ? Number(inexact) : FLAG.invalid,
  };
}

/** 0, 1, 2 or 3 for less, equal, greater or unordered. */
export function order(a: Exact, b: Exact, signaling: boolean): Outcome {
  if (isNaN(a) || isNaN(b))
    return { result: 3n, flags: signaling ? FLAG.invalid : a.flags | b.flags };
  const difference = plus(a, negated(b));
  const isEqual = isNaN(difference) || isZero(difference);
  return { result: isEqual ? 1n : difference.negative ? 0n : 2n, flags: 0 };
}

/** |a - b| in units of 2^`place`. */
export function unitsApart(a: Exact, b: Exact, place: number): number {
  const { count, power, special } = plus(a, negated(b));
  if (special) return Infinity;
  return (
    Number(multiple({ ...integer(count), power }, place - 40, "towardPositive").count) / 2 ** 40
  );
}
