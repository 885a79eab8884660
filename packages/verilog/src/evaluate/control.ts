// Statements, for the interpreter.
import { fault } from "../fault";
import type {
  Assign,
  Block,
  Case,
  Expression,
  If,
  Loop,
  Place,
  Repeat,
  Scope,
  Statement,
  Variable,
  Vector,
} from "../tree";
import { applyBinary, defaultValue, matchesLabel, truth } from "../values";
import { indexNumber } from "./paths";
import type { Getter, Slot } from "./targets";

const NEXT = 0;
const BREAK = 1;
const CONTINUE = 2;
export const RETURN = 3;

/** How a statement ended. A scope is one that is being disabled. */
type Ending = typeof NEXT | typeof BREAK | typeof CONTINUE | typeof RETURN | Scope;
export type Runner = () => Ending;

export interface StatementContext {
  getter(node: Expression): Getter;
  runner(node: Statement): Runner;
  assigner(node: Assign): Getter;
  local(variable: Variable): Slot;
  step(place: Place): void;
}

/** A statement that does `work` and goes on. */
export function doing(work: () => unknown): Runner {
  return () => {
    work();
    return NEXT;
  };
}

export function compileStatement(node: Statement, context: StatementContext): Runner {
  switch (node.kind) {
    case "block":
      return block(node, context);
    case "assign":
      if (node.timing || node.nonblocking) break;
      return doing(context.assigner(node));
    case "evaluate":
      return doing(context.getter(node.expression));
    case "if":
      return choice(node, context);
    case "case":
      return selection(node, context);
    case "loop":
      return loop(node, context);
    case "repeat":
      return repeat(node, context);
    case "break":
    case "continue":
    case "return": {
      const ending = node.kind === "break" ? BREAK : node.kind === "continue" ? CONTINUE : RETURN;
      return () => ending;
    }
    case "disable":
      return () => node.scope;
    case "assertion": {
      const arms = [
        { condition: node.condition, body: node.pass ?? empty(node.place), place: node.place },
      ];
      return choice({ kind: "if", arms, otherwise: node.fail, place: node.place }, context);
    }
  }
  throw fault("not-constant", { what: "this statement" }, node.place);
}

const empty = (place: Place): Block => ({ kind: "block", automatics: [], statements: [], place });

function tester(condition: Expression, context: StatementContext): () => boolean {
  const value = context.getter(condition);
  return () => truth(value() as Vector) === 1n;
}

function block({ scope, automatics, statements }: Block, context: StatementContext): Runner {
  const runners = statements.map((statement) => context.runner(statement));
  const slots = automatics.map((variable) => ({
    slot: context.local(variable),
    type: variable.type,
  }));
  return () => {
    for (const { slot, type } of slots) slot.value = defaultValue(type);
    for (const run of runners) {
      const ending = run();
      if (ending !== NEXT) return ending === scope ? NEXT : ending;
    }
    return NEXT;
  };
}

function choice(node: If, context: StatementContext): Runner {
  const arms = node.arms.map((arm) => ({
    holds: tester(arm.condition, context),
    run: context.runner(arm.body),
  }));
  const otherwise = context.runner(node.otherwise ?? empty(node.place));
  return () => {
    for (const arm of arms) if (arm.holds()) return arm.run();
    return otherwise();
  };
}

function selection(node: Case, context: StatementContext): Runner {
  const subject = context.getter(node.subject);
  const { type } = node.subject;
  const labels = node.arms.flatMap((arm) => {
    const run = context.runner(arm.body);
    return arm.labels.map(({ value, high }) => ({
      value: context.getter(value),
      high: high && context.getter(high),
      run,
    }));
  });
  const otherwise = context.runner(node.otherwise ?? empty(node.place));
  return () => {
    const seen = subject();
    const label = labels.find(({ value, high }) =>
      high
        ? applyBinary(">=", seen, value(), type, type) === 1n &&
          applyBinary("<=", seen, high(), type, type) === 1n
        : matchesLabel(seen, value(), node.match),
    );
    return (label?.run ?? otherwise)();
  };
}

function loop(node: Loop, context: StatementContext): Runner {
  const holds = node.condition ? tester(node.condition, context) : () => true;
  const body = context.runner(node.body);
  const step = context.runner({ ...empty(node.place), statements: node.step });
  return () => {
    for (let going = node.bodyFirst || holds(); going; going = holds()) {
      context.step(node.place);
      const ending = body();
      if (ending === BREAK) break;
      if (ending !== NEXT && ending !== CONTINUE) return ending;
      step();
    }
    return NEXT;
  };
}

function repeat(node: Repeat, context: StatementContext): Runner {
  const [count, body] = [context.getter(node.count), context.runner(node.body)];
  return () => {
    for (let left = indexNumber(count(), node.count.type); left > 0; left--) {
      context.step(node.place);
      const ending = body();
      if (ending === BREAK) break;
      if (ending !== NEXT && ending !== CONTINUE) return ending;
    }
    return NEXT;
  };
}
