// Reading and writing parts of values.
import { elementType, positionIn, rangeLength } from "../tree";
import type {
  Dictionary,
  Element,
  IntegralType,
  Slice,
  Subarray,
  Type,
  Value,
  Vector,
} from "../tree";
import { defaultValue, extractBits, knownOnes } from "../values";

/** The number that an index stands for, or NaN if it has an x. */
export function indexNumber(value: Value, type: Type): number {
  if (typeof value !== "bigint") return NaN;
  const { signed, width } = type as IntegralType;
  const number = Number(value);
  return signed && number >= 2 ** (width - 1) ? Number(BigInt.asIntN(width, value)) : number;
}

/** Where a slice or subarray starts, given the value of its index. */
export function startOf(node: Slice | Subarray, index: Value | undefined): number {
  return node.index
    ? node.offset + node.scale * indexNumber(index as Value, node.index.type)
    : node.offset;
}

export function readSlice(node: Slice, base: Value, index: Value | undefined): Vector {
  const { width, fourState } = node.type as IntegralType;
  const bits = extractBits(
    base as Vector,
    (node.base.type as IntegralType).width,
    startOf(node, index),
    width,
  );
  return fourState ? bits : knownOnes(bits);
}

/** Of an array that is not associative, or of a string. */
export function positionOf(node: Element, index: Value): number {
  const { type } = node.base;
  const number = indexNumber(index, node.index.type);
  return type.kind === "array" ? positionIn(type.range, number) : number;
}

export function readElement(node: Element, base: Value, index: Value): Value {
  if (typeof base === "string") return BigInt(base.charCodeAt(positionOf(node, index)) || 0);
  if (Array.isArray(base)) return base[positionOf(node, index)] ?? defaultValue(node.type);
  const { entries, fallback } = base as Dictionary;
  return entries.get(index as bigint | string) ?? fallback ?? defaultValue(node.type);
}

export function readSubarray(node: Subarray, base: Value, index: Value | undefined): Value[] {
  const start = startOf(node, index);
  const length = node.type.kind === "array" ? rangeLength(node.type.range) : 0;
  return Array.from(
    { length },
    (_, step) =>
      (base as Value[])[start + step] ?? defaultValue(elementType(node.type) ?? node.type),
  );
}
