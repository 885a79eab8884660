// The netlist has no z. So a variable that can hold z gets a shadow, whose bits are 1 where it is
// driven, and each assignment to it also assigns the shadow.
import { constant, fold } from "../evaluate/pure";
import { vectorType, walkStatement, writtenBy } from "../tree";
import type { Body, Expression, IntegralType, Type, Value, Variable, Vector } from "../tree";
import { bitsOf, mask, unknownOf } from "../values";

const zBits = (value: Vector): bigint => unknownOf(value) & ~bitsOf(value);

/** A 1 for each bit of a value that is not z. */
export function drivenBits(value: Value | undefined, type: Type): Value {
  if (type.kind === "integral")
    return mask(type.width) & ~zBits((value as Vector | undefined) ?? 0n);
  const items = value as Value[] | undefined;
  if (type.kind === "struct")
    return type.fields.map((field, index) => drivenBits(items?.[index], field.type));
  if (type.kind !== "array") return 0n;
  return Array.from({ length: Math.abs(type.range.left - type.range.right) + 1 }, (_, index) =>
    drivenBits(items?.[index], type.element),
  );
}

export const TRI_GATES = /if[01]|mos/;

export class Floating {
  private readonly shadows = new Map<Variable, Variable>();
  private readonly originals = new Map<Variable, Variable>();

  /** `bodies` come children first. */
  constructor(bodies: readonly Body[]) {
    for (const body of bodies) this.survey(body);
  }

  shadowOf(variable: Variable): Variable | undefined {
    return this.shadows.size > 0 ? this.shadows.get(variable) : undefined;
  }

  /** The variable that this is the shadow of, if it is one. */
  originalOf(variable: Variable): Variable | undefined {
    return this.originals.get(variable);
  }

  /** Whether a z can come out of an expression. `heldFloats` answers for a `held` in it. */
  passesZ(node: Expression, heldFloats = false): boolean {
    switch (node.kind) {
      case "constant":
        return node.type.kind === "integral" && zBits(node.value as Vector) !== 0n;
      case "variable":
        return this.shadows.has(node.variable);
      case "held":
        return heldFloats;
      case "conditional":
        return this.passesZ(node.whenTrue) || this.passesZ(node.whenFalse);
      case "concat":
        return node.parts.some((one) => this.passesZ(one));
      case "convert":
        return (
          node.type.kind === "integral" &&
          node.type.fourState &&
          this.passesZ(node.operand, heldFloats)
        );
      case "replicate":
        return this.passesZ(node.operand);
      default:
        return "base" in node && this.passesZ(node.base);
    }
  }

  /** The expression whose bits are 1 where those of `node` are not z. A `held` stays. */
  enableOf(node: Expression): Expression {
    const { type, place } = node;
    if (!this.passesZ(node, true)) return constant(drivenBits(undefined, type), type, place);
    switch (node.kind) {
      case "constant":
        return constant(drivenBits(node.value, type), type, place);
      case "variable":
        return { ...node, variable: this.shadows.get(node.variable) ?? node.variable };
      case "conditional":
        return {
          ...node,
          whenTrue: this.enableOf(node.whenTrue),
          whenFalse: this.enableOf(node.whenFalse),
        };
      case "concat":
        return { ...node, parts: node.parts.map((one) => this.enableOf(one)) };
      case "convert":
      case "replicate": {
        const operand = this.enableOf(node.operand);
        const spare = (type as IntegralType).width - (operand.type as IntegralType).width;
        if (node.kind === "replicate" || node.signExtend || !(spare > 0))
          return { ...node, operand };
        return fold({
          kind: "concat",
          type,
          place,
          parts: [constant(mask(spare), vectorType(spare), place), operand],
        });
      }
      default:
        return "base" in node ? { ...node, base: this.enableOf(node.base) } : node;
    }
  }

  private mark(target: Expression): void {
    for (const { variable } of writtenBy(target)) {
      const isInout = variable.body.ports.some(
        (port) => port.variable === variable && port.direction === "inout",
      );
      // An inout has a level even while nothing inside drives it.
      if (this.shadows.has(variable) || variable.automatic || isInout) continue;
      const shadow = {
        ...variable,
        name: `${variable.name}$enable`,
        net: undefined,
        initial: undefined,
        attributes: undefined,
      };
      this.shadows.set(variable, shadow);
      this.originals.set(shadow, variable);
    }
  }

  private survey(body: Body): void {
    const flows: { target: Expression; value: Expression }[] = [...body.assigns];
    for (const { target, strength } of body.assigns)
      if (strength?.zero === "highz" || strength?.one === "highz") this.mark(target);
    for (const { primitive, outputs, strength } of body.gates) {
      const letsGo =
        (typeof primitive === "string" && TRI_GATES.test(primitive)) ||
        strength?.zero === "highz" ||
        strength?.one === "highz";
      if (letsGo) for (const target of outputs) this.mark(target);
    }
    for (const { connections } of this.shadows.size > 0 ? body.instances : []) {
      for (const one of connections)
        if (one.kind === "output" && this.shadows.has(one.port.variable)) this.mark(one.target);
    }
    for (const process of body.processes)
      walkStatement(process.body, (node) => node.kind === "assign" && flows.push(node));
    for (let known = -1; known < this.shadows.size;) {
      known = this.shadows.size;
      for (const { target, value } of flows) if (this.passesZ(value)) this.mark(target);
    }
  }
}
