/** IEEE 754 bit patterns as numbers and as text, exactly, for any widths. */
import { bitLength, ones } from "./bits";
import type { FloatWidths } from "./types";

/** Past this, a number has too many digits to work with, and stays a pattern of bits. */
const WIDEST_DECIMAL_EXPONENT = 16;
/** Every such format has overflowed or underflowed at this power of ten. */
const FARTHEST_POWER = 40_000;
/** Whole numbers of up to this many digits are written in full. */
const WHOLE_DIGITS = 9;

/** `count` × 2^`power` */
interface Magnitude {
  readonly count: bigint;
  readonly power: number;
}

const leastPower = ({ exponentWidth, fractionWidth }: FloatWidths): number =>
  2 - 2 ** (exponentWidth - 1) - fractionWidth;
const signBit = ({ exponentWidth, fractionWidth }: FloatWidths): bigint =>
  1n << BigInt(exponentWidth + fractionWidth);
const infinity = ({ exponentWidth, fractionWidth }: FloatWidths): bigint =>
  ones(exponentWidth) << BigInt(fractionWidth);
const quietNaN = (widths: FloatWidths): bigint =>
  infinity(widths) | (1n << BigInt(widths.fractionWidth - 1));

function magnitudeOf(finite: bigint, widths: FloatWidths): Magnitude {
  const binade = Math.max(0, Number(finite >> BigInt(widths.fractionWidth)) - 1);
  const count = finite - (BigInt(binade) << BigInt(widths.fractionWidth));
  return { count, power: leastPower(widths) + binade };
}

/** The whole number nearest to `count` × 2^`twos` × 10^`tens`, the even one of two. */
function nearest(count: bigint, twos: number, tens: number): bigint {
  const above = (count << BigInt(Math.max(0, twos))) * 10n ** BigInt(Math.max(0, tens));
  const below = (1n << BigInt(Math.max(0, -twos))) * 10n ** BigInt(Math.max(0, -tens));
  const [whole, twiceRest] = [above / below, 2n * (above % below)];
  return whole + BigInt(twiceRest > below || (twiceRest === below && whole % 2n === 1n));
}

/** The pattern nearest to `count` × 2^`power` × 10^`tens`. */
function nearestPattern({ count, power }: Magnitude, tens: number, widths: FloatWidths): bigint {
  if (count === 0n) return 0n;
  const least = leastPower(widths);
  const top = bitLength(count) + power + Math.floor(tens * Math.log2(10));
  // The estimate of the last place starts low, and rises until the significand fits.
  for (let last = Math.max(least, top - widths.fractionWidth - 3); ; last++) {
    const significand = nearest(count, power - last, tens);
    if (bitLength(significand) > widths.fractionWidth + 1) continue;
    const pattern = (BigInt(last - least) << BigInt(widths.fractionWidth)) + significand;
    return pattern < infinity(widths) ? pattern : infinity(widths);
  }
}

const DOUBLE: FloatWidths = { exponentWidth: 11, fractionWidth: 52 };

function convert(bits: bigint, from: FloatWidths, to: FloatWidths): bigint {
  const [sign, rest] = [bits & signBit(from) ? signBit(to) : 0n, bits & (signBit(from) - 1n)];
  if (rest > infinity(from)) return quietNaN(to);
  if (rest === infinity(from)) return sign | infinity(to);
  const magnitude = magnitudeOf(rest, from);
  const vanishes = magnitude.power + bitLength(magnitude.count) < leastPower(to) - 1;
  return vanishes ? sign : sign | nearestPattern(magnitude, 0, to);
}

/** The JavaScript number nearest to a pattern. */
export function floatToNumber(bits: bigint, widths: FloatWidths): number {
  return new Float64Array(BigUint64Array.of(convert(bits, widths, DOUBLE)).buffer)[0] as number;
}

/** The pattern nearest to a JavaScript number. */
export function numberToFloat(number: number, widths: FloatWidths): bigint {
  return convert(new BigUint64Array(Float64Array.of(number).buffer)[0] as bigint, DOUBLE, widths);
}

/** As JavaScript lays a number out, but always with a point or an exponent. */
function decimal(count: bigint, tens: number): string {
  const point = String(count).length + tens;
  const digits = String(count).replace(/0+$/, "");
  if (point > WHOLE_DIGITS || point < -4) {
    return `${digits.replace(/^(.)(?=.)/, "$1.")}e${point > 0 ? "+" : ""}${point - 1}`;
  }
  if (point <= 0) return `0.${"0".repeat(-point)}${digits}`;
  return `${digits.slice(0, point).padEnd(point, "0")}.${digits.slice(point) || "0"}`;
}

/** A short decimal that reads back as these bits. A NaN other than the usual one shows its bits. */
export function formatFloat(bits: bigint, widths: FloatWidths): string {
  const [sign, rest] = [bits & signBit(widths) ? "-" : "", bits & (signBit(widths) - 1n)];
  const hex = `0x${bits.toString(16)}`;
  if (rest > infinity(widths)) return bits === quietNaN(widths) ? "NaN" : `NaN(${hex})`;
  if (rest === infinity(widths)) return `${sign}Infinity`;
  if (rest === 0n) return `${sign}0.0`;
  if (widths.exponentWidth > WIDEST_DECIMAL_EXPONENT) return hex;
  const { count, power } = magnitudeOf(rest, widths);
  const leading = Math.floor((bitLength(count) - 1 + power) * Math.log10(2));
  for (let tens = leading < WHOLE_DIGITS ? Math.min(0, leading) : leading; ; tens--) {
    const digits = nearest(count, power, -tens);
    if (nearestPattern({ count: digits, power: 0 }, tens, widths) === rest) {
      return sign + decimal(digits, tens);
    }
  }
}

/** The pattern nearest to a decimal, `inf` or `nan`; or the bits themselves, after `0x` or `0b`. */
export function parseFloatBits(typed: string, widths: FloatWidths): bigint | undefined {
  const text = typed.trim().toLowerCase().replaceAll("_", "");
  const [, literal] = /^(?:nan\()?(0x[\da-f]+|0b[01]+)\)?$/.exec(text) ?? [];
  if (literal) return BigInt(literal) < 2n * signBit(widths) ? BigInt(literal) : undefined;
  if (text === "nan") return quietNaN(widths);
  const sign = text.startsWith("-") ? signBit(widths) : 0n;
  if (/^[+-]?(inf|infinity|∞)$/.test(text)) return sign | infinity(widths);
  const [, whole = "", decimals = "", exponent = "0"] =
    /^[+-]?(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/.exec(text) ?? [];
  if (whole + decimals === "") return undefined;
  const count = BigInt(whole + decimals);
  const tens = Number(exponent) - decimals.length;
  if (Math.abs(Number(exponent)) > FARTHEST_POWER + text.length) {
    if (widths.exponentWidth > WIDEST_DECIMAL_EXPONENT) return undefined;
    return tens < 0 || count === 0n ? sign : sign | infinity(widths);
  }
  return sign | nearestPattern({ count, power: 0 }, tens, widths);
}

/** A decimal in `room` characters or none. Digits give way and the exponent stays, so its size holds. */
export function clipDecimal(text: string, room: number): string {
  if (text.length <= room) return text;
  const [exponent = ""] = /e[+-]\d+$/.exec(text) ?? [];
  const kept = room - exponent.length - 1;
  return kept < Math.max(1, text.indexOf(".")) ? "" : `${text.slice(0, kept)}…${exponent}`;
}
