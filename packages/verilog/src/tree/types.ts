import type { Value, Vector } from "./values";

/** The type of a variable or an expression. Typedefs are resolved away. */
export type Type =
  | IntegralType
  | RealType
  | ArrayType
  | StructType
  | DynamicArrayType
  | QueueType
  | AssociativeType
  | { readonly kind: "string" }
  | { readonly kind: "event" }
  | { readonly kind: "void" };

/** `[left:right]` as declared. `[4]` is `[0:3]`. */
export interface Range {
  readonly left: number;
  readonly right: number;
}

/** Every packed type. What computes needs only the first three fields; bit 0 is the rightmost. */
export interface IntegralType {
  readonly kind: "integral";
  readonly width: number;
  readonly signed: boolean;
  /** False for `bit`, `int` and their kin, whose values never hold x or z. */
  readonly fourState: boolean;
  /** How it was declared. If absent, it is one bit, or `[width-1:0]`. */
  readonly shape?: PackedShape | undefined;
}

export type PackedShape =
  | { readonly kind: "array"; readonly range: Range; readonly element: IntegralType }
  | { readonly kind: "struct" | "union"; readonly fields: readonly PackedField[] }
  | { readonly kind: "enum"; readonly base: IntegralType; readonly members: readonly Enumerator[] };

export interface PackedField {
  readonly name: string;
  readonly type: IntegralType;
  /** Its lowest bit. The first field of a struct is the most significant. */
  readonly offset: number;
}

export interface Enumerator {
  readonly name: string;
  readonly value: Vector;
}

export interface RealType {
  readonly kind: "real";
  /** A `shortreal`, which is rounded to single precision when converted to. */
  readonly short: boolean;
}

/** One unpacked dimension of a fixed size. `m [2][3]` is an array of two arrays of three. */
export interface ArrayType {
  readonly kind: "array";
  readonly range: Range;
  readonly element: Type;
}

/** An unpacked struct. An unpacked union of integral members is made a packed one. */
export interface StructType {
  readonly kind: "struct";
  readonly fields: readonly Field[];
}

export interface Field {
  readonly name: string;
  readonly type: Type;
  /** The member's own initial value, if it declares one. */
  readonly initial?: Value | undefined;
}

export interface DynamicArrayType {
  readonly kind: "dynamic";
  readonly element: Type;
}

export interface QueueType {
  readonly kind: "queue";
  readonly element: Type;
  /** The greatest index of `[$:N]`. */
  readonly bound?: number | undefined;
}

export interface AssociativeType {
  readonly kind: "associative";
  readonly element: Type;
  /** Integral or string. `[*]` has 64 unsigned bits. */
  readonly key: Type;
}
