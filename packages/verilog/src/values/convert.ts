import { bitWidth, elementType, rangeLength, vectorType } from "../tree";
import type { IntegralType, Type, Value, Vector } from "../tree";
import {
  allX,
  appendBits,
  bitsToText,
  extractBits,
  knownOnes,
  mask,
  resize,
  textToBits,
} from "./vector";

/** What a variable holds before it is assigned. */
export function defaultValue(type: Type): Value {
  switch (type.kind) {
    case "integral":
      return type.fourState ? allX(type.width) : 0n;
    case "real":
      return 0;
    case "string":
      return "";
    case "array": {
      const length = rangeLength(type.range);
      if (type.element.kind === "integral")
        return Array<Value>(length).fill(defaultValue(type.element));
      return Array.from({ length }, () => defaultValue(type.element));
    }
    case "struct":
      return type.fields.map((field) => copyValue(field.initial ?? defaultValue(field.type)));
    case "dynamic":
    case "queue":
      return [];
    case "associative":
      return { entries: new Map() };
    default:
      return 0n;
  }
}

/** A value that can be changed in place without changing `value`. */
export function copyValue(value: Value): Value {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(copyValue);
  if (!("entries" in value)) return value;
  const entries = new Map([...value.entries].map(([key, item]) => [key, copyValue(item)]));
  return { entries, fallback: value.fallback };
}

/** Rounds half away from zero. */
export function realToVector(value: number, width: number): Vector {
  if (!Number.isFinite(value)) return allX(width);
  return BigInt(Math.sign(value) * Math.round(Math.abs(value))) & mask(width);
}

/** What a `convert` expression does. */
export function convertValue(value: Value, from: Type, to: Type, signExtend: boolean): Value {
  if (to.kind === "integral") {
    const bits = toVector(value, from, to.width, signExtend);
    return to.fourState ? bits : knownOnes(bits);
  }
  if (to.kind === "real") {
    const real =
      from.kind === "integral" ? toReal(value as Vector, from, signExtend) : Number(value);
    return to.short ? Math.fround(real) : real;
  }
  if (to.kind === "string") {
    return typeof value === "string" ? value : bitsToText(knownOnes(packBits(value, from).bits));
  }
  const [fromElement, toElement] = [elementType(from), elementType(to)];
  const alike = fromElement && toElement && Object.is(bitWidth(fromElement), bitWidth(toElement));
  if (alike && Array.isArray(value)) {
    return value.map((item) => convertValue(item, fromElement, toElement, signExtend));
  }
  if (from.kind === to.kind && Number.isNaN(bitWidth(to)) && !Array.isArray(value)) return value;
  const { bits, width } = packBits(value, from);
  return unpackBits(bits, width, to);
}

function toReal(value: Vector, type: IntegralType, signed: boolean): number {
  return Number(signed ? BigInt.asIntN(type.width, knownOnes(value)) : knownOnes(value));
}

function toVector(value: Value, from: Type, width: number, signExtend: boolean): Vector {
  if (from.kind === "integral") return resize(value as Vector, from.width, width, signExtend);
  if (typeof value === "number") return realToVector(value, width);
  const packed = packBits(value, from);
  return resize(packed.bits, packed.width, width, false);
}

/** The bits of any value, its first element most significant. */
export function packBits(value: Value, type: Type): { bits: Vector; width: number } {
  if (type.kind === "integral") return { bits: value as Vector, width: type.width };
  if (typeof value === "string") return { bits: textToBits(value), width: 8 * value.length };
  if (typeof value === "number") return { bits: realToVector(value, 64), width: 64 };
  let [bits, width]: [Vector, number] = [0n, 0];
  for (const [index, item] of (Array.isArray(value) ? value : []).entries()) {
    const itemType = type.kind === "struct" ? type.fields[index]?.type : elementType(type);
    const part = packBits(item, itemType ?? type);
    bits = appendBits(bits, part.bits, part.width);
    width += part.width;
  }
  return { bits, width };
}

/** Undoes `packBits`. An array with no fixed size takes as many elements as the bits fill. */
export function unpackBits(bits: Vector, width: number, type: Type): Value {
  const element = elementType(type);
  if (!element && type.kind !== "struct") return convertValue(bits, vectorType(width), type, false);
  const count = type.kind === "array" ? rangeLength(type.range) : width / bitWidth(element ?? type);
  const types =
    type.kind === "struct"
      ? type.fields.map((field) => field.type)
      : Array<Type>(Math.ceil(count) || 0).fill(element ?? type);
  let top = width;
  return types.map((part) => {
    const size = bitWidth(part);
    top -= size;
    const padded = top < 0 ? appendBits(bits, 0n, -top) : bits;
    return unpackBits(
      extractBits(padded, width - Math.min(top, 0), Math.max(top, 0), size),
      size,
      part,
    );
  });
}
