// `x[i:0]` and `{i{1'b1}}` are illegal unless i is a constant, but synthesis tools unroll a `for`
// loop first. So a body that needs its counter as a constant is bound once for each turn.
import { fault } from "../fault";
import { MOST_SEPARATE_TURNS } from "../limits";
import type { AssignSyntax, LoopSyntax } from "../syntax/items";
import type { Expr } from "../syntax/nodes";
import type { CaseArm, Constant, Statement, Variable } from "../tree";
import { CounterNeeded, constantOf, evaluate, holds } from "./constants";
import { assigned } from "./draft";
import type { Frame } from "./frame";
import { combine } from "./operators";

interface Counting {
  readonly variable: Variable;
  readonly first: Expr;
  readonly condition: Expr;
  readonly step: AssignSyntax;
}

function firstValue({ items, start }: LoopSyntax, name: string): Expr | undefined {
  const [only, another] = start;
  if (another) return undefined;
  if (only) {
    const isPlain = only.kind === "assign" && !only.operator;
    return isPlain && only.target.kind === "name" && only.target.name === name
      ? only.value
      : undefined;
  }
  return items
    .flatMap((item) => (item.kind === "data" ? item.declarators : []))
    .find((declarator) => declarator.name === name)?.initial;
}

/** Nothing unless the loop starts and steps one variable. */
function countingOf(frame: Frame, syntax: LoopSyntax): Counting | undefined {
  const { condition } = syntax;
  const [step, another] = syntax.step;
  if (!condition || another || step?.kind !== "assign" || step.target.kind !== "name")
    return undefined;
  const meaning = frame.lookup(step.target.name);
  const first = firstValue(syntax, step.target.name);
  return first && meaning?.kind === "variable" && meaning.variable.type.kind === "integral"
    ? { variable: meaning.variable, first, condition, step }
    : undefined;
}

function nextValue(frame: Frame, { variable, step }: Counting, value: Constant): Constant {
  return evaluate(frame, () => {
    const right = frame.draft(step.value);
    const next = step.operator ? combine(step.operator, value, right, step.place) : right;
    return assigned(next, variable.type);
  });
}

/** A `case` on the counter. The loop stays around it, so jumps and the last value are as ever. */
function bindEachTurn(frame: Frame, counting: Counting, bindBody: () => Statement): Statement {
  const { elaboration } = frame.unit;
  const { variable, first, condition } = counting;
  const { type } = variable;
  const { place } = condition;
  const arms: CaseArm[] = [];
  for (let value = constantOf(frame, first, type); ; value = nextValue(frame, counting, value)) {
    elaboration.counters.set(variable, { ...value, type, name: undefined, unsized: undefined });
    if (!holds(frame, condition)) break;
    if (arms.length >= MOST_SEPARATE_TURNS)
      throw fault("endless-loop", { limit: MOST_SEPARATE_TURNS }, place);
    elaboration.countGenerated(1, place);
    arms.push({ labels: [{ value }], body: bindBody(), place });
  }
  const subject = { kind: "variable", type, place, variable } as const;
  return { kind: "case", match: "case", subject, arms, full: false, place };
}

export function bindLoopBody(
  frame: Frame,
  syntax: LoopSyntax,
  bindBody: () => Statement,
): Statement {
  const { counters, library } = frame.unit.elaboration;
  const counting = library.synthesis ? countingOf(frame, syntax) : undefined;
  if (!counting || counters.has(counting.variable)) return bindBody();
  counters.set(counting.variable, undefined);
  try {
    return bindBody();
  } catch (thrown) {
    if (!(thrown instanceof CounterNeeded) || thrown.variable !== counting.variable) throw thrown;
    counters.delete(counting.variable);
    return bindEachTurn(frame, counting, bindBody);
  } finally {
    counters.delete(counting.variable);
  }
}
