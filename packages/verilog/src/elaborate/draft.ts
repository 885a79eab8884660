// Verilog sizes an expression in two steps: its operands give it a type, and then its context may
// widen that and hand it back down. A draft is an expression between the two.
import { constant, fold } from "../evaluate/pure";
import { fault } from "../fault";
import { WIDEST_VALUE } from "../limits";
import { BIT, LOGIC, REAL, bitWidth, elementType, rangeLength, vectorType } from "../tree";
import type { BinaryOperator, Expression, IntegralType, Place, Type, Vector } from "../tree";
import { mask, resize, truth, unknownOf } from "../values";
import { typeName } from "./type-names";

export type Draft = Expression | Open;

/** An operator whose operands take their size from its context. */
export type Open = { readonly kind: "open"; readonly type: Type; readonly place: Place } & (
  | { readonly form: "fill"; readonly bit: Vector }
  | { readonly form: "unary"; readonly operator: "-" | "~"; readonly operand: Draft }
  | {
      readonly form: "binary";
      readonly operator: BinaryOperator;
      readonly left: Draft;
      readonly right: Draft;
    }
  | {
      readonly form: "shift";
      readonly operator: BinaryOperator;
      readonly left: Draft;
      readonly right: Expression;
    }
  | {
      readonly form: "choice";
      readonly condition: Expression;
      readonly whenTrue: Draft;
      readonly whenFalse: Draft;
    }
);

/** Whether values of one type are, as they stand, values of the other. */
export function sameLayout(from: Type, to: Type): boolean {
  if (from === to) return true;
  if (from.kind === "integral" && to.kind === "integral") {
    return (
      from.width === to.width && from.signed === to.signed && (to.fourState || !from.fourState)
    );
  }
  if (from.kind === "real" && to.kind === "real") return from.short === to.short;
  if (from.kind === "struct" && to.kind === "struct") {
    return (
      from.fields.length === to.fields.length &&
      from.fields.every((field, at) => sameLayout(field.type, to.fields[at]?.type ?? to))
    );
  }
  if (from.kind !== to.kind) return false;
  if (
    from.kind === "array" &&
    to.kind === "array" &&
    rangeLength(from.range) !== rangeLength(to.range)
  )
    return false;
  if (from.kind === "queue" && to.kind === "queue" && from.bound !== to.bound) return false;
  return !("element" in from && "element" in to) || sameLayout(from.element, to.element);
}

export function conversion(
  operand: Expression,
  type: Type,
  explicit?: true,
  signExtend = operand.type.kind === "integral" && operand.type.signed,
): Expression {
  return fold({ kind: "convert", type, place: operand.place, operand, signExtend, explicit });
}

export function convert(operand: Expression, type: Type): Expression {
  return sameLayout(operand.type, type) ? operand : conversion(operand, type);
}

/** The draft with the type that it has by itself. */
export function settle(draft: Draft): Expression {
  return draft.kind === "open" ? fit(draft, draft.type) : draft;
}

/** The draft as an operand in an expression of `type`, which is at least as wide. */
export function fit(draft: Draft, type: Type): Expression {
  if (draft.type.kind !== "integral" || type.kind !== "integral") {
    if (draft.kind !== "open") return convert(draft, type);
    if (draft.type.kind !== type.kind) return convert(settle(draft), type);
  }
  if (draft.kind !== "open") return widen(draft, type as IntegralType);
  const { place } = draft;
  switch (draft.form) {
    case "fill":
      return constant(resize(draft.bit, 1, (type as IntegralType).width, true), type, place);
    case "unary":
      return fold({
        kind: "unary",
        type,
        place,
        operator: draft.operator,
        operand: fit(draft.operand, type),
      });
    case "binary":
      return binary(draft.operator, fit(draft.left, type), fit(draft.right, type), type, place);
    case "shift": {
      const operator =
        draft.operator === ">>>" && !(type as IntegralType).signed ? ">>" : draft.operator;
      return binary(operator, fit(draft.left, type), draft.right, type, place);
    }
    case "choice": {
      const { condition } = draft;
      const holds = knownTruth(condition);
      if (holds !== undefined) return fit(holds ? draft.whenTrue : draft.whenFalse, type);
      return {
        kind: "conditional",
        type,
        place,
        condition,
        whenTrue: fit(draft.whenTrue, type),
        whenFalse: fit(draft.whenFalse, type),
      };
    }
  }
}

function widen(operand: Expression, type: IntegralType): Expression {
  if (sameLayout(operand.type, type)) return operand;
  // A number such as 'bz fills any width.
  const top = 1n << BigInt((operand.type as IntegralType).width - 1);
  const fills =
    operand.kind === "constant" &&
    operand.unsized &&
    (unknownOf(operand.value as Vector) & top) !== 0n;
  return conversion(operand, type, undefined, type.signed || fills === true);
}

export function binary(
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  type: Type,
  place: Place,
): Expression {
  return fold({ kind: "binary", type, place, operator, left, right });
}

/** What a condition always is, if it is a constant that is not x. */
export function knownTruth(condition: Expression): boolean | undefined {
  const holds = condition.kind === "constant" ? truth(condition.value as Vector) : undefined;
  return typeof holds === "bigint" ? holds === 1n : undefined;
}

export function isNumeric(type: Type): boolean {
  return type.kind === "integral" || type.kind === "real";
}

/** The type in which operands are combined or compared. */
export function commonType(drafts: readonly Draft[]): Type {
  const [first] = drafts as [Draft];
  let [width, signed, fourState] = [1, true, false];
  let special: Type | undefined;
  for (const { type } of drafts) {
    if (type.kind !== "integral") special = special?.kind === "string" ? special : type;
    else
      [width, signed, fourState] = [
        Math.max(width, type.width),
        signed && type.signed,
        fourState || type.fourState,
      ];
  }
  if (!special) return vectorType(width, signed, fourState);
  const type = special.kind === "real" ? REAL : isNumeric(first.type) ? special : first.type;
  for (const draft of drafts) checkAssignable(draft, type);
  return type;
}

/** One bit, with four states if `operand` has. */
export function bitFor(...operands: Draft[]): IntegralType {
  const mayBeX = (type: Type): boolean =>
    type.kind === "integral" ? type.fourState : type.kind !== "real" && type.kind !== "string";
  return operands.some(({ type }) => mayBeX(type)) ? LOGIC : BIT;
}

function isAssignable(from: Type, to: Type): boolean {
  if (isNumeric(from) && isNumeric(to)) return true;
  if (from.kind === "string" || to.kind === "string")
    return [from, to].every(({ kind }) => kind === "string" || kind === "integral");
  if (from.kind === "struct" || to.kind === "struct")
    return from.kind === to.kind && Object.is(bitWidth(from), bitWidth(to));
  const [fromElement, toElement] = [elementType(from), elementType(to)];
  if (!fromElement || !toElement) return from.kind === to.kind && from.kind !== "void";
  if ((from.kind === "associative") !== (to.kind === "associative")) return false;
  if (
    from.kind === "array" &&
    to.kind === "array" &&
    rangeLength(from.range) !== rangeLength(to.range)
  )
    return false;
  return (
    isAssignable(fromElement, toElement) && Object.is(bitWidth(fromElement), bitWidth(toElement))
  );
}

export function checkAssignable(draft: Draft, to: Type): void {
  const isNull = draft.kind === "omitted" && to.kind === "event";
  if (isNull || isAssignable(draft.type, to)) return;
  throw fault("type-mismatch", { from: typeName(draft.type), to: typeName(to) }, draft.place);
}

/** The draft as the right side of an assignment to `type`. */
export function assigned(draft: Draft, type: Type): Expression {
  const own = draft.type;
  if (own.kind === "integral" && type.kind === "integral") {
    const sized =
      own.width >= type.width
        ? settle(draft)
        : fit(draft, vectorType(type.width, own.signed, own.fourState));
    return convert(sized, type);
  }
  if (
    draft.kind === "constant" &&
    draft.text !== undefined &&
    type.kind === "array" &&
    bitWidth(type.element) === 8
  ) {
    const bytes = Array.from({ length: rangeLength(type.range) }, (_, at) =>
      BigInt(draft.text?.charCodeAt(at) || 0),
    );
    return constant(bytes, type, draft.place);
  }
  if (
    draft.kind === "open" &&
    draft.form === "fill" &&
    type.kind !== "real" &&
    bitWidth(type) <= WIDEST_VALUE
  ) {
    return conversion(fit(draft, vectorType(bitWidth(type))), type);
  }
  checkAssignable(draft, type);
  return draft.kind === "omitted" ? draft : convert(settle(draft), type);
}

/** A vector that is true when the draft is. */
export function asCondition(draft: Draft): Expression {
  const value = settle(draft);
  if (value.type.kind === "integral") return value;
  if (value.type.kind === "real")
    return binary("!=", value, constant(0, value.type, value.place), BIT, value.place);
  throw fault("type-mismatch", { from: typeName(value.type), to: "a condition" }, value.place);
}

/** A vector, for an operator that takes nothing else. */
export function asVector(draft: Draft, use: string): Expression & { readonly type: IntegralType } {
  const value = settle(draft);
  if (value.type.kind !== "integral")
    throw fault("type-mismatch", { from: typeName(value.type), to: use }, value.place);
  return value as Expression & { readonly type: IntegralType };
}

/** The greatest or least value of a type, which `$` stands for in a range. */
export function extreme(type: Type, greatest: boolean, place: Place): Expression {
  if (type.kind !== "integral") return constant(greatest ? Infinity : -Infinity, type, place);
  const top = type.signed ? 1n << BigInt(type.width - 1) : 0n;
  return constant(greatest ? mask(type.width) ^ top : top, type, place);
}
