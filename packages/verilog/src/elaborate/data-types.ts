// From the syntax of a type to the type.
import { constant } from "../evaluate/pure";
import { fault, illegal, unsupported } from "../fault";
import { MOST_ELEMENTS, WIDEST_VALUE } from "../limits";
import type {
  Declarator,
  Dimension,
  EnumSyntax,
  Expr,
  StructSyntax,
  TypeSyntax,
} from "../syntax/nodes";
import {
  BIT,
  BYTE,
  EVENT,
  INT,
  INTEGER,
  LOGIC,
  REAL,
  SHORTREAL,
  STRING,
  TIME,
  VOID,
  indexAt,
  rangeLength,
  vectorType,
} from "../tree";
import type { Enumerator, IntegralType, PackedField, Place, Range, Type, Vector } from "../tree";
import { bitsOf, mask, unknownOf } from "../values";
import { constantOf, integerOf } from "./constants";
import type { Frame } from "./frame";
import { find, spelled } from "./names";
import { typeName } from "./type-names";

const KEYWORD_TYPES: Readonly<Record<string, Type>> = {
  ...{ bit: BIT, logic: LOGIC, reg: LOGIC, byte: BYTE, int: INT, integer: INTEGER, time: TIME },
  ...{ shortint: vectorType(16, true, false), longint: vectorType(64, true, false) },
  ...{ real: REAL, realtime: REAL, shortreal: SHORTREAL, string: STRING, event: EVENT, void: VOID },
};

export function checkWidth(width: number, what: string, place: Place): number {
  if (width > WIDEST_VALUE) throw fault("too-wide", { what, width, limit: WIDEST_VALUE }, place);
  return width;
}

export function resolveType(frame: Frame, syntax: TypeSyntax): Type {
  let type = baseType(frame, syntax);
  for (const dimension of syntax.dimensions.toReversed())
    type = packedArray(type, rangeOf(frame, dimension, true), dimension.place);
  const { signed } = syntax;
  if (signed === undefined || type.kind !== "integral" || type.signed === signed) return type;
  return type.shape ? { ...type, signed } : vectorType(type.width, signed, type.fourState);
}

export function packedArray(element: Type, range: Range, place: Place): IntegralType {
  if (element.kind !== "integral")
    throw illegal(`${typeName(element)} cannot have a range before the name`, place);
  const width = checkWidth(element.width * rangeLength(range), "this type", place);
  const isPlain =
    element.width === 1 && !element.shape && !element.signed && range.right === 0 && range.left > 0;
  if (isPlain) return vectorType(width, false, element.fourState);
  return {
    kind: "integral",
    width,
    signed: false,
    fourState: element.fourState,
    shape: { kind: "array", range, element },
  };
}

export function rangeOf(frame: Frame, { left, right, place }: Dimension, packed = false): Range {
  if (!left) throw illegal("this dimension needs a range", place);
  if (right) return { left: integerOf(frame, left), right: integerOf(frame, right) };
  if (packed) throw illegal("a range before the name has two bounds, such as [7:0]", place);
  const size = integerOf(frame, left);
  if (size < 1) throw illegal(`an array needs at least one element, not ${size}`, place);
  return { left: 0, right: size - 1 };
}

function baseType(frame: Frame, syntax: TypeSyntax): Type {
  switch (syntax.kind) {
    case "implicit":
      return LOGIC;
    case "keyword":
      return KEYWORD_TYPES[syntax.keyword] ?? LOGIC;
    case "named":
      return requireType(frame, syntax.name);
    case "typeOf":
      return typeOf(frame, syntax.operand);
    case "unsupported":
      throw unsupported(syntax.construct, syntax.place);
    default: {
      const types = (frame.types ??= new Map<TypeSyntax, Type>());
      const type =
        types.get(syntax) ??
        (syntax.kind === "enum" ? enumType(frame, syntax) : structType(frame, syntax));
      types.set(syntax, type);
      return type;
    }
  }
}

/** The type that an expression names, if it names one. */
export function namedType(frame: Frame, syntax: Expr): Type | undefined {
  if (syntax.kind === "type") return frame.type(syntax.type);
  if (syntax.kind === "range" && syntax.mode === ":") {
    const element = namedType(frame, syntax.base);
    return element && packedArray(element, rangeOf(frame, syntax), syntax.place);
  }
  const meaning = find(frame, syntax)?.meaning;
  return meaning?.kind === "type" ? meaning.type : undefined;
}

export function requireType(frame: Frame, syntax: Expr): Type {
  if (syntax.kind === "unsupported") throw unsupported(syntax.construct, syntax.place);
  const type = namedType(frame, syntax);
  if (!type) throw fault("wrong-kind", { name: spelled(syntax), wanted: "a type" }, syntax.place);
  return type;
}

/** Of a type or of a value. */
export function typeOf(frame: Frame, syntax: Expr): Type {
  return namedType(frame, syntax) ?? frame.draft(syntax).type;
}

/** `element` with the dimensions after a declarator's name. */
export function withDimensions(
  frame: Frame,
  element: Type,
  { dimensions }: Pick<Declarator, "dimensions">,
): Type {
  let count = 1;
  return dimensions.reduceRight((type: Type, dimension): Type => {
    const { left, right, wildcard, place } = dimension;
    if (wildcard) return { kind: "associative", element: type, key: vectorType(64, false, false) };
    if (!left) return { kind: "dynamic", element: type };
    if (left.kind === "dollar")
      return { kind: "queue", element: type, bound: right && integerOf(frame, right) };
    const key = right ? undefined : namedType(frame, left);
    if (key) return { kind: "associative", element: type, key };
    const range = rangeOf(frame, dimension);
    count *= rangeLength(range);
    if (count > MOST_ELEMENTS)
      throw fault(
        "too-large",
        { what: "elements of this array", limit: `${MOST_ELEMENTS}` },
        place,
      );
    return { kind: "array", range, element: type };
  }, element);
}

function enumeratorNames(frame: Frame, { name, dimensions: [dimension] }: Declarator): string[] {
  if (!dimension) return [name];
  const range = rangeOf(frame, dimension);
  frame.unit.elaboration.countGenerated(rangeLength(range), dimension.place);
  return Array.from(
    { length: rangeLength(range) },
    (_, position) => `${name}${indexAt(range, position)}`,
  );
}

function enumeratorValue(frame: Frame, initial: Expr, base: IntegralType): Vector {
  if (initial.kind === "number" && initial.sized && initial.width !== base.width) {
    frame.object(fault("enum-width", { width: initial.width, wanted: base.width }, initial.place));
  }
  const value = constantOf(frame, initial, vectorType(base.width, base.signed)).value as Vector;
  if (typeof value !== "bigint" && !base.fourState)
    throw illegal("only an enum of a four-state type may have x or z", initial.place);
  return value;
}

function enumType(frame: Frame, syntax: TypeSyntax & EnumSyntax): Type {
  const base = syntax.base ? frame.type(syntax.base) : INT;
  if (base.kind !== "integral")
    throw illegal("an enum must be based on a vector or an integer", syntax.place);
  const members: Enumerator[] = [];
  const type: IntegralType = { ...base, shape: { kind: "enum", base, members } };
  const taken = new Map<string, string>();
  for (const member of syntax.members) {
    for (const [position, name] of enumeratorNames(frame, member).entries()) {
      const before = members.at(-1)?.value ?? -1n;
      const given =
        position === 0 && member.initial ? enumeratorValue(frame, member.initial, base) : undefined;
      if (given === undefined && typeof before !== "bigint")
        throw illegal(`${name} needs a value, as the one before it has x or z`, member.place);
      const value = given ?? ((before as bigint) + 1n) & mask(base.width);
      const key = `${bitsOf(value)} ${unknownOf(value)}`;
      if (taken.has(key))
        frame.warn(fault("enum-duplicate", { name, other: taken.get(key) ?? "" }, member.place));
      taken.set(key, name);
      members.push({ name, value });
      frame.define(name, {
        kind: "constant",
        value: { ...constant(value, type, member.place), name },
      });
    }
  }
  return type;
}

function structType(frame: Frame, syntax: TypeSyntax & StructSyntax): Type {
  const fields = syntax.fields.flatMap((field) =>
    field.declarators.map((declarator) => {
      const { name, initial, place } = declarator;
      const type = withDimensions(frame, frame.type(field.type), declarator);
      if (initial && syntax.packed)
        throw illegal("a member of a packed struct cannot have a value of its own", place);
      return { name, type, initial: initial && constantOf(frame, initial, type).value, place };
    }),
  );
  if (!syntax.packed && syntax.kind === "struct") return { kind: "struct", fields };
  let width = 0;
  const packed = fields.toReversed().map(({ name, type, place }): PackedField => {
    if (type.kind !== "integral") {
      throw syntax.packed
        ? illegal(`${name} must be of a packed type, as its ${syntax.kind} is`, place)
        : unsupported("a union of unpacked members", place);
    }
    const offset = syntax.kind === "union" ? 0 : width;
    width = checkWidth(Math.max(width, offset + type.width), "this type", place);
    return { name, type, offset };
  });
  const fourState = packed.some(({ type }) => type.fourState);
  return {
    kind: "integral",
    width,
    signed: syntax.signed ?? false,
    fourState,
    shape: { kind: syntax.kind, fields: packed.reverse() },
  };
}

/** A packed type's outermost range and what it holds. A struct or an integer is an array of bits. */
export function packedLevel(type: IntegralType): { range: Range; element: IntegralType } {
  if (type.shape?.kind === "enum") return packedLevel(type.shape.base);
  if (type.shape?.kind === "array") return type.shape;
  return { range: { left: type.width - 1, right: 0 }, element: type.fourState ? LOGIC : BIT };
}

/** Equal for types that are the same by the standard's strictest rule. */
export function typeKey(type: Type, idOf: (thing: object) => number): string {
  if (type.kind === "struct") return `#${idOf(type)}`;
  if ("element" in type)
    return `${typeName({ ...type, element: VOID })} of ${typeKey(type.element, idOf)}`;
  if (type.kind !== "integral" || !type.shape) return typeName(type);
  const { shape, signed } = type;
  if (shape.kind !== "array") return `#${idOf(shape)}${signed}`;
  return `${signed}[${shape.range.left}:${shape.range.right}]${typeKey(shape.element, idOf)}`;
}
