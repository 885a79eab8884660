// Expressions whose values elaboration needs.
import type { AttributeValue, Attributes } from "@lateen/netlist";
import { notConstant, subroutineAround } from "../evaluate/interpreter";
import { constant } from "../evaluate/pure";
import { Fault, fault } from "../fault";
import type { AttributeSyntax, Expr } from "../syntax/nodes";
import { vectorType, walkExpression } from "../tree";
import type { Constant, Expression, IntegralType, Type, Variable, Vector } from "../tree";
import { decodeBytes, knownOnes, numberOf, truth } from "../values";
import { asCondition, asVector, assigned, convert, settle } from "./draft";
import type { Frame } from "./frame";

/** Thrown to the loop or subroutine that sets `variable`, when its body needs that as a constant. */
export class CounterNeeded {
  constructor(readonly variable: Variable) {}
}

/** The interpreter would take a function's or a block's own variable at its default value. */
function refuseLocals(frame: Frame, root: Expression): void {
  walkExpression(root, (node) => {
    if (node.kind !== "variable") return;
    const { variable } = node;
    if (!node.route && frame.unit.elaboration.counters.has(variable))
      throw new CounterNeeded(variable);
    if (variable.automatic || subroutineAround(variable.scope))
      throw notConstant(variable.name, node.place);
  });
}

export function evaluate(frame: Frame, bind: () => Expression): Constant {
  const { elaboration } = frame.unit;
  elaboration.constantDepth++;
  try {
    const node = bind();
    if (node.kind === "constant") return node;
    refuseLocals(frame, node);
    return constant(elaboration.interpreter.value(node), node.type, node.place);
  } finally {
    elaboration.constantDepth--;
  }
}

/** With `type`, as if assigned to that. */
export function constantOf(frame: Frame, syntax: Expr, type?: Type): Constant {
  return evaluate(frame, () =>
    type ? assigned(frame.draft(syntax, type), type) : settle(frame.draft(syntax)),
  );
}

/** The number of a constant, or nothing if it has an x. */
export function knownInteger(node: Constant): number | undefined {
  const { value, type } = (
    node.type.kind === "real" ? convert(node, vectorType(64, true)) : asVector(node, "a number")
  ) as Constant;
  return typeof value === "bigint" ? Number(numberOf(value, type as IntegralType)) : undefined;
}

export function integerOf(frame: Frame, syntax: Expr): number {
  const node = constantOf(frame, syntax);
  const number = knownInteger(node);
  if (number === undefined) throw fault("unknown-constant", {}, syntax.place);
  // `[W-1:0]` with an unsigned W of 0 is `[-1:0]` in every tool.
  return number >= 2 ** 31 && number < 2 ** 32 && (node.type as IntegralType).width === 32
    ? number - 2 ** 32
    : number;
}

export function holds(frame: Frame, syntax: Expr): boolean {
  return truth(evaluate(frame, () => asCondition(frame.draft(syntax))).value as Vector) === 1n;
}

/** A constant as the netlist holds an attribute or a parameter. */
export function plainValue({
  value,
  type,
  text,
}: Pick<Constant, "value" | "type" | "text">): AttributeValue {
  if (text !== undefined || typeof value === "string")
    return decodeBytes(text ?? (value as string));
  if (type.kind !== "integral") return typeof value === "number" ? value : "";
  const number = numberOf(knownOnes(value as Vector), type);
  return type.width <= 32 ? Number(number) : number;
}

export function attributesOf(
  frame: Frame,
  syntax: AttributeSyntax | undefined,
): Attributes | undefined {
  const valueOf = (value: Expr): AttributeValue => {
    try {
      return plainValue(constantOf(frame, value));
    } catch (thrown) {
      // Vendors' attributes are often bare words.
      if (thrown instanceof Fault) return value.kind === "name" ? value.name : "";
      throw thrown;
    }
  };
  return (
    syntax &&
    Object.fromEntries(syntax.map(({ name, value }) => [name, value ? valueOf(value) : 1]))
  );
}

/** Runs `bind`. If `dead`, what it binds never runs, so its warnings are dropped. */
export function unlessDead<T>(frame: Frame, dead: boolean, bind: () => T): T {
  if (!dead) return bind();
  frame.unit.elaboration.deadCode++;
  try {
    return bind();
  } finally {
    frame.unit.elaboration.deadCode--;
  }
}
