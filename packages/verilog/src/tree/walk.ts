import type { Variable } from "./design";
import type { Expression, SetMember, Target, VariableReference } from "./expressions";
import type { Property, Sequence, Statement, Timing } from "./statements";

const NONE: readonly never[] = [];

function present<T>(...items: (T | undefined)[]): T[] {
  return items.filter((item) => item !== undefined);
}

const boundsOf = (members: readonly SetMember[]): Expression[] =>
  members.flatMap(({ value, high }) => present(value, high));

/** The expressions directly inside one, targets included. */
export function operandsOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "slice":
    case "subarray":
    case "element":
      return node.index ? [node.base, node.index] : [node.base];
    case "field":
      return [node.base];
    case "queueSlice":
      return [node.base, node.from, node.to];
    case "convert":
    case "unary":
    case "reverse":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "conditional":
      return [node.condition, node.whenTrue, node.whenFalse];
    case "concat":
      return node.parts;
    case "replicate":
      return [node.count, node.operand];
    case "inside":
      return [node.subject, ...boundsOf(node.members)];
    case "aggregate":
      return node.elements;
    case "arrayConcat":
      return node.parts.map((part) => part.value);
    case "dictionary":
      return present(...node.entries.flatMap(({ key, value }) => [key, value]), node.fallback);
    case "newArray":
      return present(node.size, node.from);
    case "assignment":
      return [node.target, node.value];
    case "call":
      return node.args.flatMap((one) => present(one.input, one.output?.target, one.reference));
    case "method":
      return present(node.receiver, ...node.args, node.with?.value);
    case "system":
      return node.args;
    default:
      return NONE;
  }
}

/** The statements directly inside one. */
export function statementsIn(node: Statement): readonly Statement[] {
  switch (node.kind) {
    case "block":
      return node.statements;
    case "fork":
      return node.branches;
    case "if":
    case "case":
      return [...node.arms.map((arm) => arm.body), ...present(node.otherwise)];
    case "loop":
      return [node.body, ...node.step];
    case "repeat":
    case "timed":
    case "wait":
      return [node.body];
    case "assertion":
    case "concurrent":
      return present(node.pass, node.fail);
    default:
      return NONE;
  }
}

function timingExpressions(timing: Timing | undefined): Expression[] {
  if (timing?.kind === "delay") return [timing.amount];
  if (timing?.kind !== "events") return [];
  return timing.events.flatMap((event) => present(event.expression, event.iff));
}

function conditionsOf(node: Property | Sequence | undefined): Expression[] {
  if (!node || node.kind === "unsupported") return [];
  if (node.kind === "boolean") return [node.condition];
  if (node.kind === "sequence") return conditionsOf(node.sequence);
  if (node.kind === "then") return [node.first, node.second].flatMap(conditionsOf);
  if (node.kind === "implication") return [node.antecedent, node.consequent].flatMap(conditionsOf);
  if (node.kind === "choice") {
    return [node.condition, ...[node.whenTrue, node.whenFalse].flatMap(conditionsOf)];
  }
  return "operand" in node
    ? conditionsOf(node.operand)
    : [node.left, node.right].flatMap(conditionsOf);
}

/** The expressions directly inside a statement, targets included. */
export function expressionsIn(node: Statement): readonly Expression[] {
  switch (node.kind) {
    case "assign":
      if (!node.timing) return [node.target, node.value];
      return present(node.target, node.value, node.repeat, ...timingExpressions(node.timing));
    case "evaluate":
      return [node.expression];
    case "if":
      return node.arms.map((arm) => arm.condition);
    case "case":
      return [node.subject, ...node.arms.flatMap((arm) => boundsOf(arm.labels))];
    case "loop":
    case "wait":
    case "assertion":
      return present(node.condition);
    case "repeat":
      return [node.count];
    case "timed":
      return timingExpressions(node.timing);
    case "trigger":
      return [node.event, ...timingExpressions(node.timing)];
    case "force":
    case "proceduralAssign":
      return [node.target, node.value];
    case "release":
    case "deassign":
      return [node.target];
    case "concurrent":
      return present(
        ...timingExpressions(node.clock),
        node.disable,
        ...conditionsOf(node.property),
      );
    default:
      return NONE;
  }
}

/** Visits an expression and all inside it, parents first. It does not enter subroutines. */
export function walkExpression(root: Expression, visit: (node: Expression) => void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    const operands = operandsOf(node);
    for (let index = operands.length - 1; index >= 0; index--)
      pending.push(operands[index] as Expression);
  }
}

/** Visits a statement and all inside it, parents first. It does not enter subroutines. */
export function walkStatement(root: Statement, visit: (node: Statement) => void): void {
  visit(root);
  for (const inner of statementsIn(root)) walkStatement(inner, visit);
}

/** The variables that an assignment to `target` writes. */
export function writtenBy(target: Target): VariableReference[] {
  if (target.kind === "variable") return [target];
  if (target.kind === "concat") return target.parts.flatMap(writtenBy);
  if (target.kind === "aggregate") return target.elements.flatMap(writtenBy);
  return "base" in target ? writtenBy(target.base) : [];
}

/** The variable that a chain of selects starts from. */
export function rootVariable(node: Expression): Variable | undefined {
  if (node.kind === "variable") return node.variable;
  return "base" in node ? rootVariable(node.base) : undefined;
}
