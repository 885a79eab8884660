// From the syntax of a statement to the typed statement.
import { Fault, fault, illegal, unsupported } from "../fault";
import type {
  AssertionSyntax,
  AssignSyntax,
  BlockSyntax,
  CaseSyntax,
  IfSyntax,
  LoopSyntax,
  Stmt,
} from "../syntax/items";
import type { Expr, TimingSyntax } from "../syntax/nodes";
import { INT, LOGIC } from "../tree";
import type { Block, Expression, Place, Statement, Timing, Variable } from "../tree";
import { attributesOf, unlessDead } from "./constants";
import { bindLoopBody } from "./counters";
import { declarationsOf } from "./declarations";
import { asCondition, asVector, assigned, checkAssignable, knownTruth, settle } from "./draft";
import { bindForeach } from "./foreach";
import type { Frame } from "./frame";
import { find, frameInside, spelled } from "./names";
import { bindMatch, sameType } from "./operators";
import { bindProperty } from "./properties";
import { bindEvents } from "./system-calls";
import { bindAssignment, bindTarget, bindVariableTarget } from "./targets";

/** What stands around a statement. */
export interface Setting {
  readonly frame: Frame;
  readonly inLoop?: boolean | undefined;
  readonly inFork?: boolean | undefined;
  /** It is an item of a module, and in no procedure. */
  readonly isItem?: boolean | undefined;
}

const plainBlock = (statements: readonly Statement[], place: Place): Block => ({
  kind: "block",
  scope: undefined,
  automatics: [],
  statements,
  place,
});

export function bindStatement(setting: Setting, syntax: Stmt): Statement {
  const { frame } = setting;
  const { place } = syntax;
  switch (syntax.kind) {
    case "block":
      return bindBlock(setting, syntax);
    case "assign":
      return bindAssign(setting, syntax);
    case "if":
      return bindIf(setting, syntax);
    case "case":
      return bindCase(setting, syntax);
    case "loop":
      return bindLoop(setting, syntax);
    case "foreach": {
      const inner = frame.inner("block", "", place, declarationsOf(syntax, [], [syntax.body]));
      return bindForeach(inner, syntax, () =>
        bindStatement({ ...setting, frame: inner, inLoop: true }, syntax.body),
      );
    }
    case "repeat": {
      const count = settle(frame.draft(syntax.operand));
      return {
        kind: "repeat",
        count: count.type.kind === "integral" ? count : assigned(count, INT),
        body: bindStatement({ ...setting, inLoop: true }, syntax.body),
        place,
      };
    }
    case "evaluate":
      return bindEvaluate(frame, syntax.expression);
    case "assertion":
      return bindAssertion(setting, syntax);
    case "break":
    case "continue":
      if (!setting.inLoop) throw illegal(`${syntax.kind} must stand in a loop`, place);
      return { kind: syntax.kind, place };
    case "return":
      return bindReturn(setting, syntax.value, place);
    default:
      return bindBenchStatement(setting, syntax);
  }
}

function bindBenchStatement(setting: Setting, syntax: Stmt): Statement {
  const { frame } = setting;
  const { place } = syntax;
  switch (syntax.kind) {
    case "timed":
      return {
        kind: "timed",
        timing: bindTiming(setting, syntax.timing),
        body: bindStatement(setting, syntax.body),
        place,
      };
    case "wait":
      return {
        kind: "wait",
        condition: asCondition(frame.draft(syntax.operand)),
        body: bindStatement(setting, syntax.body),
        place,
      };
    case "waitFork":
    case "disableFork":
      return { kind: syntax.kind, place };
    case "disable": {
      const found = find(frame, syntax.target, true);
      const meaning = found?.meaning.kind === "variable" ? found.meaning.of : found?.meaning;
      const scope = meaning && frameInside(meaning)?.scope;
      if (scope?.kind !== "block" && scope?.kind !== "subroutine")
        throw fault(
          "wrong-kind",
          { name: spelled(syntax.target), wanted: "a named block or a task" },
          place,
        );
      return { kind: "disable", scope, route: found?.route, place };
    }
    case "trigger": {
      const event = settle(frame.draft(syntax.event));
      if (event.type.kind !== "event")
        throw fault("wrong-kind", { name: spelled(syntax.event), wanted: "an event" }, place);
      return {
        kind: "trigger",
        event,
        nonblocking: syntax.nonblocking,
        timing: syntax.timing && bindTiming(setting, syntax.timing, false),
        place,
      };
    }
    case "force":
    case "proceduralAssign": {
      const { target, value } = bindAssignment(
        frame,
        syntax,
        syntax.kind === "force" ? bindTarget : bindVariableTarget,
      );
      return { kind: syntax.kind, target, value, place };
    }
    case "release":
    case "deassign":
      return { kind: syntax.kind, target: bindTarget(frame, syntax.target), place };
    default:
      throw unsupported(syntax.kind === "unsupported" ? syntax.construct : syntax.kind, place);
  }
}

export function bindDelay(frame: Frame, syntax: Expr): Expression {
  const amount = settle(frame.draft(syntax));
  checkAssignable(amount, LOGIC);
  return amount;
}

function refuseInFunction({ frame, inFork }: Setting, what: string, place: Place): void {
  if (frame.subroutine?.kind === "function" && !inFork)
    throw illegal(`a function takes no time, so it cannot hold ${what}`, place);
}

function bindTiming(setting: Setting, syntax: TimingSyntax, waits = true): Timing {
  const { place } = syntax;
  // Synthesis tools ignore a delay wherever it stands.
  if (waits && !(syntax.kind === "delay" && setting.frame.unit.elaboration.library.synthesis))
    refuseInFunction(setting, "a delay or an event", place);
  if (syntax.kind === "delay")
    return { kind: "delay", amount: bindDelay(setting.frame, syntax.amount), place };
  return syntax.kind === "events"
    ? bindEvents(setting.frame, syntax.events, place)
    : { kind: "anyChange", place };
}

function bindAssign(setting: Setting, syntax: AssignSyntax): Statement {
  const { frame } = setting;
  const { nonblocking, place } = syntax;
  const { target, value, compound } = bindAssignment(frame, syntax);
  const timing = syntax.timing && bindTiming(setting, syntax.timing, !nonblocking);
  return {
    kind: "assign",
    target,
    value,
    compound,
    nonblocking,
    timing,
    repeat: syntax.repeat && asVector(frame.draft(syntax.repeat), "a count"),
    place,
  };
}

function bindEvaluate(frame: Frame, syntax: Expr): Statement {
  const { place } = syntax;
  // A task with no arguments may be one of a module further up.
  const isBare = syntax.kind === "name" && !frame.lookup(syntax.name);
  const expression = settle(
    frame.draft(isBare ? { kind: "call", callee: syntax, args: [], place } : syntax),
  );
  if (expression.kind === "constant" && syntax.kind !== "name") return plainBlock([], place);
  if (
    !["call", "method", "system", "assignment"].includes(expression.kind) &&
    syntax.kind !== "system"
  ) {
    throw fault("wrong-kind", { name: spelled(syntax), wanted: "a task or function" }, place);
  }
  return { kind: "evaluate", expression, place };
}

function bindReturn({ frame, inFork }: Setting, value: Expr | undefined, place: Place): Statement {
  const { subroutine } = frame;
  if (!subroutine || inFork)
    throw illegal(
      `return must stand in a task or function${inFork ? ", and outside any fork" : ""}`,
      place,
    );
  if (!value) return { kind: "return", place };
  const { result } = subroutine;
  if (!result) throw illegal(`${subroutine.name} returns no value`, place);
  const target: Expression = { kind: "variable", type: result.type, place, variable: result };
  const assign: Statement = {
    kind: "assign",
    target,
    value: assigned(frame.draft(value, result.type), result.type),
    compound: false,
    nonblocking: false,
    place,
  };
  return plainBlock([assign, { kind: "return", place }], place);
}

/** An error in one statement does not hide those in the next. */
function bindAll(setting: Setting, statements: readonly Stmt[]): Statement[] {
  const { faults } = setting.frame.unit.elaboration;
  return statements.flatMap(
    (statement) => faults.attempt(() => bindStatement(setting, statement)) ?? [],
  );
}

/** A block with the variables that `frame` declares. The automatic ones get their first values in it. */
export function scopedBlock(frame: Frame, bindInside: () => Statement[], place: Place): Block {
  const automatics: Variable[] = [];
  const statements: Statement[] = [];
  for (const found of frame.table.faults) frame.unit.elaboration.faults.add(found);
  for (const item of frame.table.items) {
    for (const { name, initial, place: where } of item.kind === "data" ? item.declarators : []) {
      const variable = declaredVariable(frame, name);
      if (!variable?.automatic) continue;
      automatics.push(variable);
      if (!initial) continue;
      const target: Expression = { kind: "variable", type: variable.type, place: where, variable };
      statements.push({
        kind: "assign",
        target,
        value: assigned(frame.draft(initial, variable.type), variable.type),
        compound: false,
        nonblocking: false,
        place: where,
      });
    }
  }
  return {
    kind: "block",
    scope: frame.scope,
    automatics,
    statements: [...statements, ...bindInside()],
    place,
  };
}

/** Nothing for one of a type that is refused, which is an error only where it is used. */
export function declaredVariable(frame: Frame, name: string): Variable | undefined {
  try {
    const meaning = frame.own(name);
    return meaning?.kind === "variable" ? meaning.variable : undefined;
  } catch (thrown) {
    if (thrown instanceof Fault && thrown.diagnostic.code === "unsupported") return undefined;
    throw thrown;
  }
}

export function bindSubroutineBody(
  frame: Frame,
  statements: readonly Stmt[],
  place: Place,
): Statement {
  return scopedBlock(frame, () => bindAll({ frame }, statements), place);
}

function bindBlock(setting: Setting, syntax: BlockSyntax): Statement {
  const { join, place } = syntax;
  if (join && join !== "none") refuseInFunction(setting, "a fork that it waits for", place);
  const frame =
    syntax.name !== undefined || syntax.items.length > 0 ? setting.frame.block(syntax) : undefined;
  const inner = join
    ? { frame: frame ?? setting.frame, inFork: true }
    : frame
      ? { ...setting, frame }
      : setting;
  const bindInside = (): Statement[] => {
    const statements = bindAll(inner, syntax.statements);
    return join ? [{ kind: "fork", join, branches: statements, place }] : statements;
  };
  if (frame) return scopedBlock(frame, bindInside, place);
  const statements = bindInside();
  return statements.length === 1 && !(statements[0]?.kind === "timed")
    ? (statements[0] as Statement)
    : plainBlock(statements, place);
}

function bindIf(setting: Setting, syntax: IfSyntax): Statement {
  const { frame } = setting;
  let decided = false;
  const arms = syntax.arms.map((arm) => {
    const condition = unlessDead(frame, decided, () => asCondition(frame.draft(arm.condition)));
    const holds = knownTruth(condition);
    const body = unlessDead(frame, decided || holds === false, () =>
      bindStatement(setting, arm.body),
    );
    decided ||= holds === true;
    return { condition, body, place: arm.place };
  });
  const { otherwise, qualifier, place } = syntax;
  return {
    kind: "if",
    arms,
    otherwise: otherwise && unlessDead(frame, decided, () => bindStatement(setting, otherwise)),
    qualifier,
    place,
  };
}

function bindCase(setting: Setting, syntax: CaseSyntax): Statement {
  const { match, qualifier, full, place } = syntax;
  if (syntax.subject.kind === "type") {
    const chosen =
      syntax.arms.find(({ labels }) =>
        labels.some(({ value }) => sameType(setting.frame, syntax.subject, value)),
      )?.body ?? syntax.otherwise;
    return chosen ? bindStatement(setting, chosen) : plainBlock([], place);
  }
  const range = syntax.arms.flatMap((arm) => arm.labels).find((label) => label.high);
  if (range && match !== "inside")
    throw illegal("a range may be a label only in case … inside", range.value.place);
  const { subject, lists } = bindMatch(
    setting.frame,
    syntax.subject,
    syntax.arms.map((arm) => arm.labels),
  );
  // With a constant subject, all arms but one are dead.
  const bindArm = (body: Stmt): Statement =>
    unlessDead(
      setting.frame,
      subject.kind === "constant" && lists.flat().every((label) => label.value.kind === "constant"),
      () => bindStatement(setting, body),
    );
  const arms = syntax.arms.map((arm, index) => ({
    labels: lists[index] ?? [],
    body: bindArm(arm.body),
    place: arm.place,
  }));
  return {
    kind: "case",
    match,
    subject,
    arms,
    otherwise: syntax.otherwise && bindArm(syntax.otherwise),
    qualifier,
    full,
    place,
  };
}

function bindLoop(outer: Setting, syntax: LoopSyntax): Statement {
  const { items, bodyFirst, place } = syntax;
  const frame =
    items.length > 0
      ? outer.frame.inner("block", "", place, declarationsOf(syntax, items, [syntax.body]))
      : outer.frame;
  const setting = { ...outer, frame };
  const bindInside = (): Statement[] => [
    ...syntax.start.map((statement) => bindStatement(setting, statement)),
    {
      kind: "loop",
      condition: syntax.condition && asCondition(frame.draft(syntax.condition)),
      bodyFirst,
      body: bindLoopBody(frame, syntax, () =>
        bindStatement({ ...setting, inLoop: true }, syntax.body),
      ),
      step: syntax.step.map((statement) => bindStatement(setting, statement)),
      place,
    },
  ];
  return items.length > 0 ? scopedBlock(frame, bindInside, place) : plainBlock(bindInside(), place);
}

function bindAssertion(setting: Setting, syntax: AssertionSyntax): Statement {
  const { frame } = setting;
  const { flavor, label, property, place } = syntax;
  const action = (statement: Stmt | undefined): Statement | undefined =>
    statement && bindStatement({ ...setting, isItem: false }, statement);
  const common = {
    flavor,
    label,
    scope: frame.scope,
    pass: action(syntax.pass),
    fail: action(syntax.fail),
    attributes: attributesOf(frame, syntax.attributes),
    place,
  };
  if (syntax.mode === "concurrent" || property.kind !== "expression")
    return { kind: "concurrent", ...common, ...bindProperty(frame, property, !setting.isItem) };
  return {
    kind: "assertion",
    ...common,
    condition: asCondition(frame.draft(property.expression)),
    deferred: syntax.mode === "deferred",
  };
}
