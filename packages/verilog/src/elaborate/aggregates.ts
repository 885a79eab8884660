// Concatenations, streams and assignment patterns.
import { constant, fold } from "../evaluate/pure";
import { fault, illegal, unsupported } from "../fault";
import type { Expr, PatternExpr, StreamExpr } from "../syntax/nodes";
import { INT, STRING, bitWidth, elementType, indexAt, rangeLength, vectorType } from "../tree";
import type { Expression, IntegralType, Place, Type } from "../tree";
import { integerOf } from "./constants";
import { checkWidth, namedType, packedLevel, requireType } from "./data-types";
import { asVector, assigned, conversion, convert, sameLayout, settle } from "./draft";
import type { Frame } from "./frame";
import { typeName } from "./type-names";

const widthOf = (node: Expression): number => (node.type as IntegralType).width;

export function concatenate(parts: readonly Expression[], place: Place): Expression {
  const width = checkWidth(
    parts.reduce((sum, part) => sum + widthOf(part), 0),
    "this concatenation",
    place,
  );
  const type = vectorType(
    width,
    false,
    parts.some((part) => (part.type as IntegralType).fourState),
  );
  const node = fold({ kind: "concat", type, place, parts });
  const texts = parts.map((part) => (part.kind === "constant" ? part.text : undefined));
  return node.kind === "constant" && !texts.includes(undefined)
    ? { ...node, text: texts.join("") }
    : node;
}

/** Nothing for a replication by zero. */
function bindPart(frame: Frame, syntax: Expr, asString: boolean): Expression | undefined {
  if (syntax.kind === "concat") return bindParts(frame, syntax.parts, asString, syntax.place);
  if (syntax.kind !== "replicate") return settle(frame.draft(syntax));
  const { place } = syntax;
  const operand = bindPart(frame, syntax.operand, asString);
  if (operand?.type.kind === "string")
    return fold({
      kind: "replicate",
      type: STRING,
      place,
      count: assigned(frame.draft(syntax.count), INT),
      operand,
    });
  const times = integerOf(frame, syntax.count);
  if (times < 0) frame.warn(fault("negative-replication", { count: times }, place));
  if (times <= 0 || !operand) return undefined;
  const type = vectorType(
    checkWidth(times * widthOf(operand), "this replication", place),
    false,
    (operand.type as IntegralType).fourState,
  );
  return fold({
    kind: "replicate",
    type,
    place,
    count: constant(BigInt(times), INT, place),
    operand,
  });
}

function bindParts(
  frame: Frame,
  syntax: readonly Expr[],
  asString: boolean,
  place: Place,
): Expression | undefined {
  const parts = syntax.flatMap((part) => bindPart(frame, part, asString) ?? []);
  if (parts.length === 0) return undefined;
  if (!asString && !parts.some(({ type }) => type.kind === "string")) {
    return concatenate(
      parts.map((part) => asVector(part, "a part of a concatenation")),
      place,
    );
  }
  return fold({
    kind: "concat",
    type: STRING,
    place,
    parts: parts.map((part) => assigned(part, STRING)),
  });
}

export function bindConcatenation(
  frame: Frame,
  syntax: Expr,
  expected: Type | undefined,
): Expression {
  const element = expected && elementType(expected);
  if (expected && element && syntax.kind === "concat")
    return bindArrayConcatenation(frame, syntax.parts, expected, element, syntax.place);
  const node = bindPart(frame, syntax, expected?.kind === "string");
  if (node) return node;
  if (syntax.kind === "concat" && syntax.parts.length === 0)
    throw illegal("a concatenation needs at least one part", syntax.place);
  frame.warn(fault("empty-replication", {}, syntax.place));
  return constant(0n, vectorType(1), syntax.place);
}

function bindArrayConcatenation(
  frame: Frame,
  syntax: readonly Expr[],
  type: Type,
  element: Type,
  place: Place,
): Expression {
  if (type.kind === "associative" && syntax.length === 0)
    return { kind: "dictionary", type, place, entries: [] };
  const depth = (of: Type): number => ("element" in of ? 1 + depth(of.element) : 0);
  const parts = syntax.map((part) => {
    const draft = frame.draft(part, element);
    if (depth(draft.type) !== depth(type))
      return { value: assigned(draft, element), spread: false };
    return {
      value: assigned(
        draft,
        draft.type.kind === "array" ? { ...draft.type, element } : { kind: "queue", element },
      ),
      spread: true,
    };
  });
  const lengths = parts.map(({ value, spread }) =>
    !spread ? 1 : value.type.kind === "array" ? rangeLength(value.type.range) : NaN,
  );
  const count = lengths.reduce((sum, length) => sum + length, 0);
  if (type.kind === "array" && !Number.isNaN(count) && count !== rangeLength(type.range)) {
    throw fault("pattern-count", { given: count, wanted: rangeLength(type.range) }, place);
  }
  if (parts.some(({ spread }) => spread)) return fold({ kind: "arrayConcat", type, place, parts });
  return fold({ kind: "aggregate", type, place, elements: parts.map(({ value }) => value) });
}

/** The bits of a value of a fixed size, its first element most significant. */
export function asBits(value: Expression): Expression {
  if (value.type.kind === "integral") return value;
  const width = bitWidth(value.type);
  if (Number.isNaN(width)) throw unsupported("a stream of no fixed size", value.place);
  return conversion(value, vectorType(checkWidth(width, "this stream", value.place)));
}

export function reversed(
  frame: Frame,
  syntax: StreamExpr,
  operand: Expression,
  inverse: boolean,
): Expression {
  if (!syntax.reversed) return operand;
  const named = syntax.block && namedType(frame, syntax.block);
  const blockWidth = named ? bitWidth(named) : syntax.block ? integerOf(frame, syntax.block) : 1;
  if (!(blockWidth > 0)) throw illegal("the blocks of a stream need a positive size", syntax.place);
  return fold({
    kind: "reverse",
    type: operand.type,
    place: syntax.place,
    operand,
    blockWidth,
    inverse,
  });
}

/** A stream fills its target from the left. */
export function bindStream(
  frame: Frame,
  syntax: StreamExpr,
  expected: Type | undefined,
): Expression {
  const { place } = syntax;
  const bits = reversed(
    frame,
    syntax,
    concatenate(
      syntax.parts.map((part) => asBits(settle(frame.draft(part)))),
      place,
    ),
    false,
  );
  if (!expected) return bits;
  const spare = bitWidth(expected) - widthOf(bits);
  if (spare < 0)
    throw illegal(
      `this stream has ${widthOf(bits)} bits, more than the ${bitWidth(expected)} of its target`,
      place,
    );
  const padded =
    spare > 0 ? concatenate([bits, constant(0n, vectorType(spare), place)], place) : bits;
  return expected.kind === "integral" ? padded : conversion(padded, expected);
}

/** The members or elements that a pattern fills, from the left, each with its name or index. */
function slotsOf(type: Type): { key: string | number; type: Type }[] | undefined {
  const fields =
    type.kind === "struct"
      ? type.fields
      : type.kind === "integral" && type.shape?.kind === "struct"
        ? type.shape.fields
        : undefined;
  if (fields) return fields.map((field) => ({ key: field.name, type: field.type }));
  const level =
    type.kind === "integral" ? packedLevel(type) : type.kind === "array" ? type : undefined;
  return (
    level &&
    Array.from({ length: rangeLength(level.range) }, (_, position) => ({
      key: indexAt(level.range, position),
      type: level.element,
    }))
  );
}

function assemble(elements: readonly Expression[], type: Type, place: Place): Expression {
  if (type.kind !== "integral") return fold({ kind: "aggregate", type, place, elements });
  return fold({ kind: "concat", type, place, parts: elements });
}

export function bindPattern(
  frame: Frame,
  syntax: PatternExpr,
  expected: Type | undefined,
): Expression {
  const { items, place } = syntax;
  const type = syntax.type ? requireType(frame, syntax.type) : expected;
  if (!type)
    throw illegal("a pattern needs a type from its context, or one written before it", place);
  const valueFor = (value: Expr, to: Type): Expression => assigned(frame.draft(value, to), to);
  if (type.kind === "associative") {
    const fallback = items.find(({ key }) => key === "default");
    const entries = items.flatMap(({ key, value }) =>
      key && key !== "default"
        ? { key: valueFor(key, type.key), value: valueFor(value, type.element) }
        : [],
    );
    return {
      kind: "dictionary",
      type,
      place,
      entries,
      fallback: fallback && valueFor(fallback.value, type.element),
    };
  }
  if (items.some(({ key }) => key !== undefined))
    return new KeyedPattern(frame, syntax).fill(type, true);
  const times = syntax.count
    ? checkWidth(integerOf(frame, syntax.count), "this pattern", place)
    : 1;
  const values = Array.from({ length: Math.max(times, 0) }, () =>
    items.map(({ value }) => value),
  ).flat();
  const types =
    slotsOf(type)?.map((slot) => slot.type) ??
    ("element" in type ? values.map(() => type.element) : undefined);
  if (!types) throw illegal(`${typeName(type)} cannot be written as a pattern`, place);
  if (types.length !== values.length)
    throw fault("pattern-count", { given: values.length, wanted: types.length }, place);
  return assemble(
    values.map((value, at) => valueFor(value, types[at] as Type)),
    type,
    place,
  );
}

/** A pattern whose values are given by name, index, type or `default`. */
class KeyedPattern {
  private readonly byType: { type: Type; value: Expr }[] = [];
  private readonly filled = new Map<Type, Expression>();

  constructor(
    private readonly frame: Frame,
    private readonly syntax: PatternExpr,
  ) {}

  fill(type: Type, outermost: boolean): Expression {
    const { place } = this.syntax;
    const slots = slotsOf(type);
    if (!slots) throw illegal(`${typeName(type)} cannot be written as a pattern with keys`, place);
    const given = outermost ? this.readKeys(slots, type) : undefined;
    const elements = slots.map((slot) => {
      const value = given?.get(slot.key);
      return value ? this.assign(value, slot.type) : this.fallback(slot.type, slot.key);
    });
    return assemble(elements, type, place);
  }

  private assign(value: Expr, type: Type): Expression {
    return assigned(this.frame.draft(value, type), type);
  }

  private readKeys(
    slots: readonly { key: string | number }[],
    type: Type,
  ): Map<string | number, Expr> {
    const keys = new Set(slots.map((slot) => slot.key));
    const given = new Map<string | number, Expr>();
    for (const { key, value } of this.syntax.items) {
      if (key === "default") continue;
      if (!key)
        throw illegal("either all values of a pattern have a key, or none has", value.place);
      const isStruct = typeof slots[0]?.key === "string";
      const member =
        isStruct &&
        key.kind === "name" &&
        (keys.has(key.name) || this.frame.lookup(key.name)?.kind !== "type")
          ? key.name
          : undefined;
      const keyType = member === undefined ? namedType(this.frame, key) : undefined;
      const slot = member ?? (keyType ? undefined : integerOf(this.frame, key));
      if (keyType) this.byType.unshift({ type: keyType, value });
      else if (slot !== undefined && keys.has(slot)) given.set(slot, value);
      else throw fault("no-member", { owner: typeName(type), name: `${slot}` }, key.place);
    }
    return given;
  }

  private fallback(type: Type, key: string | number): Expression {
    let node = this.filled.get(type);
    if (!node) this.filled.set(type, (node = this.unnamed(type, key)));
    return node;
  }

  private unnamed(type: Type, key: string | number): Expression {
    const typed = this.byType.find(
      (one) => sameLayout(one.type, type) && sameLayout(type, one.type),
    );
    if (typed) return this.assign(typed.value, type);
    const value = this.syntax.items.find((item) => item.key === "default")?.value;
    const shape = type.kind === "integral" ? type.shape : undefined;
    const hasParts =
      type.kind === "array" ||
      type.kind === "struct" ||
      shape?.kind === "struct" ||
      (shape?.kind === "array" && shape.element.width > 1);
    if (value && (!hasParts || value.kind === "pattern")) return this.assign(value, type);
    if (!hasParts) throw illegal(`this pattern gives no value for ${key}`, this.syntax.place);
    const whole = value && settle(this.frame.draft(value));
    return whole &&
      whole.type.kind === type.kind &&
      sameLayout(whole.type, type) &&
      (type.kind !== "integral" || (whole.type as IntegralType).shape)
      ? convert(whole, type)
      : this.fill(type, false);
  }
}
