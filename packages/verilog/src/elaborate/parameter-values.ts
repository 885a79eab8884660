// Parameters that come from outside the sources.
import { bitLength, type AttributeValue } from "@lateen/netlist";
import type { Expr } from "../syntax/nodes";
import { DIGIT_BITS, encodeBytes, mask, parseDigits, resize } from "../values";

const place = -1;

/** A value from a program, as Verilog would write it. */
export function valueLiteral(value: AttributeValue): Expr {
  if (typeof value === "string") return { kind: "string", bytes: encodeBytes(value), place };
  if (typeof value === "number" && !Number.isInteger(value)) return { kind: "real", value, place };
  const number = BigInt(value);
  const isInteger = number === BigInt.asIntN(32, number);
  const width = isInteger ? 32 : bitLength(number < 0n ? -number : number) + Number(number < 0n);
  return {
    kind: "number",
    value: number & mask(width),
    width,
    signed: isInteger || number < 0n,
    sized: true,
    place,
  };
}

const BASED = /^(\d*)\s*'(s?)([bodh])\s*([\da-fxz_?]+)$/i;

/** What a user typed: a number if it is one, and else text. */
export function typedLiteral(typed: string): Expr {
  const text = typed.trim();
  if (/^(\d[\d_]*|0x[\da-f]+|0b[01]+)$/i.test(text))
    return valueLiteral(BigInt(text.replaceAll("_", "")));
  if (/^\d[\d_]*(\.\d+)?(e[-+]?\d+)?$/i.test(text))
    return { kind: "real", value: Number(text.replaceAll("_", "")), place };
  const [, size, sign, base = "", written = ""] = BASED.exec(text) ?? [];
  const digits = written.replaceAll("_", "");
  const each = DIGIT_BITS[base.toLowerCase()];
  const value = each
    ? parseDigits(digits, each)
    : /^\d+$/.test(digits)
      ? BigInt(digits)
      : undefined;
  if (value !== undefined) {
    const given = digits.length * (each ?? 4);
    const width = Math.min(Number(size) || Math.max(32, given), 65_536);
    return {
      kind: "number",
      value: resize(value, given, width, false),
      width,
      signed: sign !== "",
      sized: true,
      place,
    };
  }
  const positive = text.startsWith("-") ? typedLiteral(text.slice(1)) : undefined;
  if (positive?.kind === "number" || positive?.kind === "real")
    return { kind: "unary", operator: "-", operand: positive, place };
  return valueLiteral(text.replace(/^"(.*)"$/s, "$1"));
}
