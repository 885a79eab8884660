// Verilog has no enums, but a register that only takes named constants and is tested for them is one.
import type { EnumMember, NetType } from "@lateen/netlist";
import { expressionsIn, walkExpression, walkStatement, writtenBy } from "../tree";
import type { Body, Expression, IntegralType, Variable } from "../tree";
import { mask } from "../values";

function bare(node: Expression): Expression {
  return node.kind === "convert" ? bare(node.operand) : node;
}

function wholeVariable(node: Expression): Variable | undefined {
  const inner = bare(node);
  return inner.kind === "variable" &&
    !inner.route &&
    inner.type.kind === "integral" &&
    !inner.type.shape
    ? inner.variable
    : undefined;
}

function outcomes(node: Expression): Expression[] {
  const inner = bare(node);
  return inner.kind === "conditional"
    ? [...outcomes(inner.whenTrue), ...outcomes(inner.whenFalse)]
    : [inner];
}

class Survey {
  readonly names = new Map<Variable, Map<bigint, string>>();
  readonly tested = new Set<Variable>();
  readonly spoilt = new Set<Variable>();
  /** The variables that each is assigned from. */
  readonly sources = new Map<Variable, Set<Variable>>();

  name(variable: Variable, node: Expression): boolean {
    const inner = bare(node);
    if (inner.kind !== "constant" || inner.name === undefined || typeof inner.value !== "bigint")
      return false;
    const names = this.names.get(variable) ?? new Map<bigint, string>();
    if (inner.value <= mask((variable.type as IntegralType).width) && !names.has(inner.value))
      names.set(inner.value, inner.name);
    this.names.set(variable, names);
    return true;
  }

  assignment(target: Expression, value: Expression): void {
    const variable = target.kind === "variable" ? wholeVariable(target) : undefined;
    if (!variable) return writtenBy(target).forEach((one) => this.spoilt.add(one.variable));
    const sources = this.sources.get(variable) ?? new Set<Variable>();
    this.sources.set(variable, sources);
    for (const outcome of outcomes(value)) {
      const source = wholeVariable(outcome);
      if (source) sources.add(source);
      else if (!this.name(variable, outcome) && outcome.kind !== "constant")
        this.spoilt.add(variable);
    }
  }

  test(subject: Expression, label: Expression): void {
    const variable = wholeVariable(subject);
    if (variable && this.name(variable, label)) this.tested.add(variable);
  }

  /** A variable and all that it is assigned from, if those hold nothing but constants. */
  group(start: Variable): Variable[] {
    const members = new Set([start]);
    for (const member of members)
      for (const source of this.sources.get(member) ?? []) members.add(source);
    return [...members].every((member) => this.sources.has(member) && !this.spoilt.has(member))
      ? [...members]
      : [];
  }
}

export function stateNames(body: Body): Map<Variable, NetType> {
  const types = new Map<Variable, NetType>();
  if (body.parameters.length < 2) return types;
  const survey = new Survey();
  const comparisons = (node: Expression): void => {
    if (node.kind === "binary" && (node.operator === "==" || node.operator === "!="))
      survey.test(node.left, node.right);
  };
  for (const { target, value } of body.assigns) {
    survey.assignment(target, value);
    walkExpression(value, comparisons);
  }
  for (const process of body.processes) {
    walkStatement(process.body, (node) => {
      if (node.kind === "assign") survey.assignment(node.target, node.value);
      if (node.kind === "case")
        for (const { labels } of node.arms)
          for (const { value } of labels) survey.test(node.subject, value);
      if (node.kind === "if")
        for (const condition of expressionsIn(node)) walkExpression(condition, comparisons);
    });
  }
  for (const variable of survey.tested) {
    const group = survey.group(variable);
    const names = new Map(
      group.toReversed().flatMap((member) => [...(survey.names.get(member) ?? [])]),
    );
    const members: EnumMember[] = [...names]
      .map(([value, name]) => ({ name, value }))
      .sort((a, b) => (a.value < b.value ? -1 : 1));
    // A port's value is printed as a number, as programs that read it expect.
    const inner = group.filter((member) => !body.ports.some((port) => port.variable === member));
    if (members.length >= 2)
      for (const member of inner) types.set(member, { kind: "enum", members });
  }
  return types;
}
