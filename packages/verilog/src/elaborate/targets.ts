// The left sides of assignments.
import { fault, illegal } from "../fault";
import type { Expr } from "../syntax/nodes";
import { bitWidth, indexAt, rangeLength, vectorType, writtenBy } from "../tree";
import type { Expression, IntegralType, Outflow, Place, Target, Type, Variable } from "../tree";
import { asBits, concatenate, reversed } from "./aggregates";
import { asVector, assigned, conversion, settle, type Draft } from "./draft";
import type { Frame } from "./frame";
import { find, spelled } from "./names";
import { combine } from "./operators";
import { constantSlice, elementAt } from "./selects";
import type { Growing } from "./unit";

export function isTarget(node: Expression): boolean {
  if (node.kind === "concat") return node.parts.every(isTarget);
  if (node.kind === "aggregate") return node.elements.every(isTarget);
  return node.kind === "variable" || ("base" in node && isTarget(node.base));
}

export function bindTarget(frame: Frame, syntax: Expr): Target {
  const { place } = syntax;
  if (syntax.kind === "stream")
    return concatenate(
      syntax.parts.flatMap((part) => leaves(bindTarget(frame, part))),
      place,
    );
  if (syntax.kind === "pattern") {
    const elements = syntax.items.map(({ value }) => bindTarget(frame, value));
    const type: Type = {
      kind: "array",
      range: { left: 0, right: elements.length - 1 },
      element: elements[0]?.type ?? vectorType(1),
    };
    return { kind: "aggregate", type, place, elements };
  }
  const node = settle(frame.draft(syntax));
  const meaning = syntax.kind === "name" ? find(frame, syntax)?.meaning : undefined;
  if (!isTarget(node) || (meaning?.kind === "variable" && meaning.isConst))
    throw fault("not-assignable", { name: spelled(syntax) }, place);
  return node;
}

/** The vectors that make up a target, from the left. */
function leaves(target: Target): Target[] {
  const { type, place } = target;
  if (type.kind === "struct")
    return type.fields.flatMap((field, position) =>
      leaves({ kind: "field", type: field.type, place, base: target, position }),
    );
  if (type.kind !== "array") return [asVector(asBits(target), "a part of a stream")];
  return Array.from({ length: rangeLength(type.range) }, (_, position) =>
    leaves(elementAt(target, indexAt(type.range, position))),
  ).flat();
}

/** A target in a procedure, where only variables may be assigned. */
export function bindVariableTarget(frame: Frame, syntax: Expr): Target {
  const target = bindTarget(frame, syntax);
  for (const { variable, place } of writtenBy(target)) {
    if (!variable.net) continue;
    frame.object(fault("net-in-procedure", { name: variable.name }, place));
    (variable as Growing<Variable>).net = undefined;
  }
  return target;
}

export function held(type: Type, place: Place): Expression {
  return { kind: "held", type, place };
}

/** The right side for `target`, which was written as `written`. */
export function valueFor(frame: Frame, written: Expr, target: Target, value: Draft): Expression {
  if (written.kind !== "stream") return assigned(value, target.type);
  const bits = asBits(settle(value));
  const spare = bitWidth(bits.type) - bitWidth(target.type);
  if (spare < 0)
    throw illegal(
      `this stream needs ${bitWidth(target.type)} bits, but is given ${bitWidth(bits.type)}`,
      written.place,
    );
  return conversion(
    reversed(
      frame,
      written,
      constantSlice(bits, spare, vectorType((target.type as IntegralType).width)),
      true,
    ),
    target.type,
  );
}

export function bindAssignment(
  frame: Frame,
  syntax: { target: Expr; value: Expr; operator?: string | undefined; place: Place },
  bind = bindVariableTarget,
): { target: Target; value: Expression; compound: boolean } {
  const { operator, place } = syntax;
  const target = bind(frame, syntax.target);
  const isEnum = target.type.kind === "integral" && target.type.shape?.kind === "enum";
  if (isEnum && syntax.value.kind === "number" && !syntax.value.sized)
    frame.object(fault("enum-needs-cast", { name: spelled(syntax.target) }, place));
  const right = frame.draft(
    syntax.value,
    operator || syntax.target.kind === "stream" ? undefined : target.type,
  );
  const value = operator ? combine(operator, held(target.type, place), right, place) : right;
  return {
    target,
    value: valueFor(frame, syntax.target, target, value),
    compound: operator !== undefined,
  };
}

/** Copies a port or formal of `type` out to `syntax`. */
export function bindOutflow(frame: Frame, syntax: Expr, type: Type, bind = bindTarget): Outflow {
  const target = bind(frame, syntax);
  return { target, value: valueFor(frame, syntax, target, held(type, syntax.place)) };
}
