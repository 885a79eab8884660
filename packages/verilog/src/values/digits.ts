import type { Vector } from "../tree";
import { vector } from "./vector";

const PREFIXES: Readonly<Record<number, string>> = { 1: "0b", 3: "0o", 4: "0x" };
const VALID: Readonly<Record<number, RegExp>> = {
  1: /^[01xz?]+$/i,
  3: /^[0-7xz?]+$/i,
  4: /^[\da-fxz?]+$/i,
};

/** Binary, octal or hexadecimal digits of `size` bits each, or nothing if one is not valid. */
export function parseDigits(digits: string, size: number): Vector | undefined {
  if (!VALID[size]?.test(digits)) return undefined;
  const prefix = PREFIXES[size] ?? "";
  if (!/[xz?]/i.test(digits)) return BigInt(prefix + digits);
  const full = (2 ** size - 1).toString(16);
  const bits = digits.replace(/[z?]/gi, "0").replace(/x/gi, full);
  const unknown = digits.replace(/[^xz?]/gi, "0").replace(/[xz?]/gi, full);
  return vector(BigInt(prefix + bits), BigInt(prefix + unknown));
}
