import { bitLength } from "@lateen/netlist";
import { fault, illegal } from "../fault";
import { WIDEST_VALUE } from "../limits";
import { unitExponent } from "../source/settings";
import type { Place, Vector } from "../tree";
import {
  DIGIT_BITS,
  allX,
  allZ,
  bitsOf,
  encodeBytes,
  parseDigits,
  resize,
  unknownOf,
} from "../values";
import type { Cursor } from "./cursor";
import type { Expr, NumberLiteral } from "./nodes";

export function integerLiteral(value: bigint, place: Place): NumberLiteral {
  // One that needs all 32 bits is negative in other tools; a longer one stays positive.
  const width = value < 2n ** 32n ? 32 : bitLength(value) + 1;
  return { kind: "number", value, width, signed: true, sized: false, place };
}

const withoutUnderscores = (text: string): string =>
  text.includes("_") ? text.replaceAll("_", "") : text;

export function parseNumber(cursor: Cursor): Expr {
  const { tag, text, place } = cursor.advance();
  if (tag === "#based") return basedLiteral(cursor, text, undefined, place);
  if (tag === "#fill") return { kind: "fill", bit: parseDigits(text, 1) ?? 0n, place };
  const plain = withoutUnderscores(text);
  if (tag === "#real") return { kind: "real", value: Number(plain), place };
  if (tag === "#time") {
    const unit = /[a-z]+$/.exec(plain)?.[0] ?? "";
    if (unit === "step") return { kind: "unsupported", construct: "1step", place };
    return { kind: "real", value: parseFloat(plain), unit: unitExponent(unit), place };
  }
  if (!cursor.is("#based")) return integerLiteral(BigInt(plain), place);
  const size = Number(plain);
  if (size === 0) throw illegal("a number must be at least one bit wide", place);
  if (size > WIDEST_VALUE)
    throw fault("too-wide", { what: "this number", width: size, limit: WIDEST_VALUE }, place);
  return basedLiteral(cursor, cursor.advance().text, size, place);
}

function basedLiteral(
  cursor: Cursor,
  text: string,
  size: number | undefined,
  place: Place,
): NumberLiteral {
  const signed = text[1] === "s" || text[1] === "S";
  const base = text.charAt(signed ? 2 : 1).toLowerCase();
  // A macro may give the digits.
  const written = text.slice(signed ? 3 : 2).trim() || digitsAfter(cursor);
  const digits = withoutUnderscores(written);
  const parsed = base === "d" ? decimalDigits(digits) : parseDigits(digits, DIGIT_BITS[base] ?? 1);
  if (parsed === undefined)
    throw fault("bad-number", { digits: written.slice(0, 40), base }, place);
  const needed = bitLength(bitsOf(parsed) | unknownOf(parsed));
  const width = size ?? Math.max(32, needed + Number(signed && base === "d"));
  const value = resize(parsed, Math.max(needed, 1), width, /^[xz?]/i.test(digits));
  if (typeof parsed === "bigint" && needed > width)
    cursor.report(fault("number-too-long", { width }, place));
  return { kind: "number", value, width, signed, sized: size !== undefined, place };
}

function digitsAfter(cursor: Cursor): string {
  let digits = "";
  for (
    let next = cursor.place;
    cursor.place === next && /^#(number|name|real)$/.test(cursor.token.tag);
  ) {
    next += cursor.token.text.length;
    digits += cursor.advance().text;
  }
  return digits;
}

function decimalDigits(digits: string): Vector | undefined {
  if (/^\d+$/.test(digits)) return BigInt(digits);
  if (/^x+$/i.test(digits)) return allX(1);
  return /^[z?]+$/i.test(digits) ? allZ(1) : undefined;
}

const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  t: "\t",
  v: "\v",
  f: "\f",
  a: "\x07",
  r: "\r",
  "\n": "",
};

/** The bytes that the text between a string's quotes stands for. */
export function stringBytes(text: string): string {
  return encodeBytes(text).replace(/\\([0-7]{1,3}|x[\da-fA-F]{1,2}|[^])/g, (_, code: string) => {
    if (/^[0-7]/.test(code)) return String.fromCharCode(parseInt(code, 8) & 255);
    return code.length > 1
      ? String.fromCharCode(parseInt(code.slice(1), 16))
      : (ESCAPES[code] ?? code);
  });
}
