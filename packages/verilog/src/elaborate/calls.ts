// Calls of tasks and functions, and uses of named sequences, properties and `let`s.
import { fault, illegal } from "../fault";
import type { Argument as ArgumentSyntax, FormalSyntax, PropertyArgument } from "../syntax/nodes";
import { VOID } from "../tree";
import type { Argument, Expression, Place, Route } from "../tree";
import { evaluate } from "./constants";
import { NO_DECLARATIONS } from "./declarations";
import { assigned } from "./draft";
import { Frame, type Meaning, type SubroutineMeaning } from "./frame";
import { bindOutflow, bindVariableTarget } from "./targets";

/** What is given for each formal, by order or by name. */
function matchArguments<T>(
  name: string,
  formals: readonly FormalSyntax[],
  args: readonly { name?: string | undefined; value?: T | undefined }[],
  place: Place,
): (T | undefined)[] {
  const given = formals.map((): T | undefined => undefined);
  for (const [position, argument] of args.entries()) {
    const index =
      argument.name === undefined
        ? position
        : formals.findIndex((formal) => formal.name === argument.name);
    if (index < 0) throw fault("no-member", { owner: name, name: argument.name ?? "" }, place);
    if (index >= formals.length)
      throw fault("argument-count", { name, wanted: formals.length, given: args.length }, place);
    given[index] = argument.value;
  }
  if (formals.some((formal, index) => !given[index] && !formal.initial)) {
    throw fault("argument-count", { name, wanted: formals.length, given: args.length }, place);
  }
  return given;
}

export function bindCall(
  frame: Frame,
  callee: SubroutineMeaning,
  route: Route | undefined,
  written: readonly ArgumentSyntax[],
  place: Place,
): Expression {
  const { subroutine, item } = callee;
  const given = matchArguments(subroutine.name, item.formals, written, place);
  const args = subroutine.formals.map(({ direction, variable: { type } }, index): Argument => {
    const syntax = given[index] ?? item.formals[index]?.initial;
    const where = given[index] ? frame : (callee.frame.parent ?? frame);
    if (!syntax) throw illegal("an argument is missing", place);
    if (direction === "ref") return { reference: bindVariableTarget(where, syntax) };
    return {
      input: direction === "output" ? undefined : assigned(where.draft(syntax, type), type),
      output:
        direction === "input" ? undefined : bindOutflow(where, syntax, type, bindVariableTarget),
    };
  });
  const { fixedFormals } = frame.unit.elaboration.hindsight;
  const fixed = args.map(({ input }, index) =>
    input && fixedFormals.has(item.formals[index] as FormalSyntax)
      ? { ...evaluate(frame, () => input), name: undefined, unsized: undefined }
      : undefined,
  );
  const called = fixed.some(Boolean) ? callee.withArguments(fixed) : subroutine;
  return {
    kind: "call",
    type: called.result?.type ?? VOID,
    place,
    subroutine: called,
    route,
    args,
  };
}

/** The scope in which a template's body means what this use of it does. */
export function templateFrame(
  frame: Frame,
  { item, frame: home }: Extract<Meaning, { kind: "template" }>,
  args: readonly PropertyArgument[],
  place: Place,
): Frame {
  const inner = new Frame(frame.unit, frame.scope, NO_DECLARATIONS, home);
  for (const [index, given] of matchArguments(item.name, item.formals, args, place).entries()) {
    const { name, initial, type } = item.formals[index] as FormalSyntax;
    const actual =
      given ?? (initial && ({ kind: "expression", expression: initial, place } as const));
    if (!actual) continue;
    inner.define(name, { kind: "actual", value: actual, frame: given ? frame : home });
    if (
      actual.kind !== "expression" ||
      type.kind === "implicit" ||
      actual.expression.kind === "clock"
    )
      continue;
    // A formal with a type casts what it is given.
    const typed = new Frame(frame.unit, frame.scope, NO_DECLARATIONS, home);
    typed.define(name, { kind: "actual", value: actual, frame: given ? frame : home });
    const expression = {
      kind: "cast",
      to: { kind: "type", type, place },
      operand: { kind: "name", name, place },
      place,
    } as const;
    inner.define(name, {
      kind: "actual",
      value: { kind: "expression", expression, place },
      frame: typed,
    });
  }
  return inner;
}

export function asPropertyArguments(args: readonly ArgumentSyntax[]): PropertyArgument[] {
  return args.map(({ name, value, place }) => ({
    name,
    value: value && { kind: "expression", expression: value, place },
  }));
}
