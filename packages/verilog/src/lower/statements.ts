// Statements, in a run.
import { fault } from "../fault";
import type { Assign, Block, Expression, ImmediateAssertion, Place, Statement } from "../tree";
import { lowerConcurrent } from "./assertions";
import { lowerCall } from "./calls";
import { lowerCase, lowerIf } from "./cases";
import { hasJump, leave, withExit } from "./exits";
import { lowerAssignment, lowerExpression } from "./expressions";
import { not } from "./logic";
import { lowerLoop, lowerRepeat } from "./loops";
import { addCheck, describeCheck, lowerActions, lowerSystemTask } from "./reports";
import type { Run, Walkers } from "./run";
import type { ModuleLowering } from "./module";

export const WALKERS: Walkers = { word: lowerExpression, execute: lowerStatement };

const BENCH_WORDS: Readonly<Record<string, string>> = {
  trigger: "->",
  proceduralAssign: "assign in a block",
  waitFork: "wait",
  disableFork: "disable fork",
};

/** How a message names a statement that only a bench has. */
export function benchConstruct(node: Statement): string {
  if (node.kind === "timed")
    return node.timing.kind === "delay" ? "a # delay" : "waiting with @ inside a block";
  return `"${BENCH_WORDS[node.kind] ?? node.kind}"`;
}

export function ignoreDelay(module: ModuleLowering, place: Place): void {
  if (!module.hasIgnoredDelay) module.lowering.faults.add(fault("delay-ignored", {}, place));
  module.hasIgnoredDelay = true;
}

function lowerStatement(run: Run, node: Statement): void {
  switch (node.kind) {
    case "block":
      return lowerBlock(run, node);
    case "assign":
      return lowerAssign(run, node);
    case "if":
      return lowerIf(run, node);
    case "case":
      return lowerCase(run, node);
    case "loop":
      return lowerLoop(run, node);
    case "repeat":
      return lowerRepeat(run, node);
    case "evaluate":
      return lowerEvaluate(run, node.expression);
    case "break":
    case "continue":
    case "return":
      return leave(run, node.kind, node.place);
    case "disable":
      return leave(run, node.scope, node.place);
    case "assertion":
      return lowerImmediate(run, node);
    case "concurrent":
      return lowerConcurrent(run, node);
    case "timed":
      if (node.timing.kind !== "delay") break;
      ignoreDelay(run.module, node.place);
      return run.execute(node.body);
  }
  throw fault("test-bench", { what: benchConstruct(node) }, node.place);
}

function lowerBlock(run: Run, node: Block): void {
  const { scope, automatics, statements } = node;
  const temporaries = automatics.map((variable) => run.declareTemporary(variable));
  const inside = (): void => statements.forEach((statement) => run.execute(statement));
  if (scope?.name && hasJump(node)) withExit(run, scope, inside);
  else inside();
  run.expire(temporaries);
}

function isSame(a: Expression, b: Expression): boolean {
  if (a.kind === "convert") return isSame(a.operand, b);
  if (a.kind === "variable")
    return b.kind === "variable" && a.variable === b.variable && !a.route && !b.route;
  return (
    a.kind === "slice" &&
    b.kind === "slice" &&
    !a.index &&
    !b.index &&
    a.offset === b.offset &&
    isSame(a.base, b.base)
  );
}

/** Whether a value is `enable ? data : target`, or the like, which makes a latch. */
export function holdsTarget(value: Expression, target: Expression): boolean {
  return (
    value.kind === "conditional" &&
    [value.whenTrue, value.whenFalse].some((arm) => isSame(arm, target) || holdsTarget(arm, target))
  );
}

function lowerAssign(run: Run, node: Assign): void {
  const { timing, value, place } = node;
  if (timing?.kind === "delay") ignoreDelay(run.module, timing.place);
  else if (timing)
    throw fault("test-bench", { what: "waiting with @ inside a block" }, timing.place);
  if (
    run.isClocked ||
    node.compound ||
    value.kind !== "conditional" ||
    !holdsTarget(value, node.target)
  )
    return void lowerAssignment(run, node, node.nonblocking);
  const arms = [{ condition: value.condition, body: { ...node, value: value.whenTrue }, place }];
  lowerIf(run, { kind: "if", arms, otherwise: { ...node, value: value.whenFalse }, place });
}

function lowerEvaluate(run: Run, expression: Expression): void {
  if (expression.kind === "system") lowerSystemTask(run, expression);
  else if (expression.kind === "call") lowerCall(run, expression);
  else if (expression.kind === "method")
    throw fault("not-hardware", { what: `the method ${expression.name}` }, expression.place);
  else run.word(expression);
}

function lowerImmediate(run: Run, node: ImmediateAssertion): void {
  const condition = run.condition(node.condition);
  lowerActions(run, node, condition, not(run.circuit, condition));
  run.circuit.place = node.place;
  addCheck(run, describeCheck(node), condition, run.guard());
}
