import type { Vector } from "../tree/values";

const masks: bigint[] = [];
const amounts: bigint[] = [];

/** `width` one bits. */
export function mask(width: number): bigint {
  if (width > 4096) return (1n << BigInt(width)) - 1n;
  return (masks[width] ??= (1n << BigInt(width)) - 1n);
}

/** `BigInt(count)`, without making a new one for small counts. */
export function big(count: number): bigint {
  return count >= 0 && count <= 4096 ? (amounts[count] ??= BigInt(count)) : BigInt(count);
}

export function vector(bits: bigint, unknown: bigint): Vector {
  return unknown === 0n ? bits : { bits, unknown };
}

export const bitsOf = (value: Vector): bigint => (typeof value === "bigint" ? value : value.bits);
export const unknownOf = (value: Vector): bigint =>
  typeof value === "bigint" ? 0n : value.unknown;

/** With x and z as 0. */
export function knownOnes(value: Vector): bigint {
  return typeof value === "bigint" ? value : value.bits & ~value.unknown;
}

export const allX = (width: number): Vector => ({ bits: mask(width), unknown: mask(width) });
export const allZ = (width: number): Vector => ({ bits: 0n, unknown: mask(width) });
export const X: Vector = allX(1);

/** As a condition: 1 if any bit is 1, 0 if all are 0, and else x. */
export function truth(value: Vector): Vector {
  if (typeof value === "bigint") return value === 0n ? 0n : 1n;
  return knownOnes(value) === 0n ? X : 1n;
}

export function sameVector(a: Vector, b: Vector): boolean {
  if (typeof a === "bigint" || typeof b === "bigint") return a === b;
  return a.bits === b.bits && a.unknown === b.unknown;
}

/** The number that known bits stand for. */
export function numberOf(bits: bigint, type: { width: number; signed: boolean }): bigint {
  return type.signed ? BigInt.asIntN(type.width, bits) : bits;
}

export function resize(value: Vector, from: number, to: number, signExtend: boolean): Vector {
  if (to === from || (to > from && !signExtend)) return value;
  if (typeof value === "bigint") return resizeBits(value, from, to);
  return vector(resizeBits(value.bits, from, to), resizeBits(value.unknown, from, to));
}

function resizeBits(bits: bigint, from: number, to: number): bigint {
  if (to < from) return bits & mask(to);
  return bits >> big(from - 1) === 0n ? bits : bits | (mask(to) ^ mask(from));
}

/** `width` bits of `value` from `offset` up. Those outside its `from` bits are x. */
export function extractBits(value: Vector, from: number, offset: number, width: number): Vector {
  if (offset >= 0 && offset + width <= from) {
    const shift = big(offset);
    if (typeof value === "bigint") return (value >> shift) & mask(width);
    return vector((value.bits >> shift) & mask(width), (value.unknown >> shift) & mask(width));
  }
  const low = Math.max(offset, 0);
  const inside = Math.min(offset + width, from) - low;
  if (!(inside > 0)) return allX(width);
  return insertBits(
    allX(width),
    width,
    low - offset,
    extractBits(value, from, low, inside),
    inside,
  );
}

/** `value` with `part` at `offset`. What falls outside its `into` bits is dropped. */
export function insertBits(
  value: Vector,
  into: number,
  offset: number,
  part: Vector,
  width: number,
): Vector {
  if (!(offset < into && offset + width > 0)) return value;
  const shift = BigInt(offset);
  const field = (mask(width) << shift) & mask(into);
  const merge = (old: bigint, given: bigint): bigint => old ^ ((old ^ (given << shift)) & field);
  if (typeof value === "bigint" && typeof part === "bigint") return merge(value, part);
  return vector(merge(bitsOf(value), bitsOf(part)), merge(unknownOf(value), unknownOf(part)));
}

/** `high` followed by the `lowWidth` bits of `low`. */
export function appendBits(high: Vector, low: Vector, lowWidth: number): Vector {
  const shift = big(lowWidth);
  if (typeof high === "bigint" && typeof low === "bigint") return (high << shift) | low;
  return vector((bitsOf(high) << shift) | bitsOf(low), (unknownOf(high) << shift) | unknownOf(low));
}

export function repeatBits(value: Vector, width: number, count: number): Vector {
  const spread = mask(width * count) / mask(width);
  return vector(bitsOf(value) * spread, unknownOf(value) * spread);
}

/** The runs of a reversal by `<<`, as [offset, width] in the operand, most significant first. */
export function reversedRuns(width: number, block: number, inverse: boolean): [number, number][] {
  const runs: [number, number][] = [];
  const short = width % block;
  if (inverse && short > 0) runs.push([0, short]);
  for (let low = inverse ? short : 0; low < width; low += block) {
    runs.push([low, Math.min(block, width - low)]);
  }
  return runs;
}

/** `{<< block {value}}`: blocks are cut from the right, and laid down from the left. */
export function reverseBlocks(
  value: Vector,
  width: number,
  block: number,
  inverse = false,
): Vector {
  return reversedRuns(width, block, inverse).reduce<Vector>(
    (result, [low, size]) => appendBits(result, extractBits(value, width, low, size), size),
    0n,
  );
}

export function countOnes(bits: bigint): number {
  let count = 0;
  for (const digit of bits.toString(2)) if (digit === "1") count++;
  return count;
}

/** The bytes of a string, the first most significant. */
export function textToBits(text: string): bigint {
  if (text === "") return 0n;
  const digits = Array.from(text, (byte) => byte.charCodeAt(0).toString(16).padStart(2, "0"));
  return BigInt(`0x${digits.join("")}`);
}

/** The bytes of a vector, without those that are 0. */
export function bitsToText(bits: bigint): string {
  const digits = bits.toString(16);
  const bytes = (digits.length % 2 ? `0${digits}` : digits).match(/../g) ?? [];
  return bytes
    .map((byte) => (byte === "00" ? "" : String.fromCharCode(parseInt(byte, 16))))
    .join("");
}

/** JavaScript text as a Verilog string: one character for each byte of its UTF-8. */
export function encodeBytes(text: string): string {
  if (!/\P{ASCII}/u.test(text)) return text;
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}

/** Undoes `encodeBytes`. */
export function decodeBytes(bytes: string): string {
  if (!/\P{ASCII}/u.test(bytes)) return bytes;
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}
