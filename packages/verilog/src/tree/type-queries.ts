import type { Scope } from "./design";
import type { IntegralType, Range, RealType, Type } from "./types";

const plainVectors = new Map<number, IntegralType>();

/** `[width-1:0]`. Equal arguments give the same object. */
export function vectorType(width: number, signed = false, fourState = true): IntegralType {
  const key = width * 4 + (signed ? 2 : 0) + (fourState ? 1 : 0);
  let type = plainVectors.get(key);
  if (!type) {
    type = { kind: "integral", width, signed, fourState, shape: undefined };
    plainVectors.set(key, type);
  }
  return type;
}

export const LOGIC: IntegralType = vectorType(1);
export const BIT: IntegralType = vectorType(1, false, false);
export const BYTE: IntegralType = vectorType(8, true, false);
export const INT: IntegralType = vectorType(32, true, false);
export const INTEGER: IntegralType = vectorType(32, true);
export const TIME: IntegralType = vectorType(64);
export const REAL: RealType = { kind: "real", short: false };
export const SHORTREAL: RealType = { kind: "real", short: true };
export const STRING: Type = { kind: "string" };
export const EVENT: Type = { kind: "event" };
export const VOID: Type = { kind: "void" };

export function rangeLength(range: Range): number {
  return Math.abs(range.left - range.right) + 1;
}

/** How far `index` is from the left bound. Negative or past the end if it is out of range. */
export function positionIn(range: Range, index: number): number {
  return range.left <= range.right ? index - range.left : range.left - index;
}

/** The index that is `position` from the left bound. */
export function indexAt(range: Range, position: number): number {
  return range.left <= range.right ? range.left + position : range.left - position;
}

/** `$bits`, or NaN if the type has no fixed size. */
export function bitWidth(type: Type): number {
  switch (type.kind) {
    case "integral":
      return type.width;
    case "real":
      return type.short ? 32 : 64;
    case "array":
      return rangeLength(type.range) * bitWidth(type.element);
    case "struct":
      return type.fields.reduce((sum, field) => sum + bitWidth(field.type), 0);
    default:
      return NaN;
  }
}

export function isSigned(type: Type): boolean {
  return type.kind === "integral" && type.signed;
}

/** The element type of any unpacked array. */
export function elementType(type: Type): Type | undefined {
  return "element" in type ? type.element : undefined;
}

/** `name` with the named scopes around it, such as `lane[2].sum`. */
export function scopedName(scope: Scope, name: string): string {
  let path = name;
  for (let level: Scope | undefined = scope; level; level = level.parent) {
    if (level.name) path = path ? `${level.name}.${path}` : level.name;
  }
  return path;
}

/** As `scopedName`, for the paths of a netlist. */
export function hardwarePath(scope: Scope | undefined, name: string): string {
  if (!scope) return name;
  const own = scope.hardwareName ?? scope.name;
  return hardwarePath(scope.parent, own && name ? `${own}.${name}` : own || name);
}
