// `foreach`, as plain loops.
import { constant } from "../evaluate/pure";
import { illegal } from "../fault";
import type { ForeachSyntax } from "../syntax/items";
import { BIT, INT, elementType } from "../tree";
import type { Expression, Range, Statement, Variable } from "../tree";
import { binary, settle } from "./draft";
import type { Frame } from "./frame";
import { sizeOf } from "./selects";
import { dimensionsOf } from "./system-calls";

interface Level {
  readonly start: readonly Statement[];
  readonly condition: Expression;
  readonly step: readonly Statement[];
}

const read = (variable: Variable): Expression => ({
  kind: "variable",
  type: variable.type,
  place: variable.place,
  variable,
});

function assign(variable: Variable, value: Expression): Statement {
  return {
    kind: "assign",
    target: read(variable),
    value,
    compound: false,
    nonblocking: false,
    place: variable.place,
  };
}

function counting(index: Variable, range: Range | undefined, array: Expression): Level {
  const { place } = index;
  const number = (value: number): Expression =>
    constant(BigInt.asUintN(32, BigInt(value)), INT, place);
  const rising = !range || range.left <= range.right;
  return {
    start: [assign(index, number(range?.left ?? 0))],
    condition: binary(
      !range ? "<" : rising ? "<=" : ">=",
      read(index),
      range ? number(range.right) : sizeOf(array),
      BIT,
      place,
    ),
    step: [assign(index, binary(rising ? "+" : "-", read(index), number(1), INT, place))],
  };
}

function walking(key: Variable, found: Variable, array: Expression): Level {
  const move = (name: string): Statement =>
    assign(found, {
      kind: "method",
      type: INT,
      place: key.place,
      name,
      receiver: array,
      args: [read(key)],
    });
  return { start: [move("first")], condition: read(found), step: [move("next")] };
}

/** `inner` is the loop's scope, in which `bindBody` finds the indices. */
export function bindForeach(
  inner: Frame,
  syntax: ForeachSyntax,
  bindBody: () => Statement,
): Statement {
  const { place } = syntax;
  let array = settle((inner.parent ?? inner).draft(syntax.array));
  const dimensions = dimensionsOf(array.type);
  if (dimensions.length === 0 && array.type.kind === "integral")
    dimensions.push({ left: 0, right: 0 });
  if (syntax.indices.length > dimensions.length)
    throw illegal("this foreach has more indices than the array has dimensions", place);
  const automatics: Variable[] = [];
  const declare = (name: string, type = INT as Variable["type"]): Variable => {
    automatics.push(inner.unit.addVariable(inner, name, type, place, true));
    return automatics.at(-1) as Variable;
  };
  const levels = syntax.indices.flatMap((name, depth): Level[] => {
    const whole = array;
    const { type } = whole;
    const index =
      name === undefined ? undefined : declare(name, type.kind === "associative" ? type.key : INT);
    const element = elementType(type);
    if (element)
      array = {
        kind: "element",
        type: element,
        place,
        base: whole,
        index: index ? read(index) : constant(0n, INT, place),
      };
    if (!index) return [];
    inner.define(index.name, { kind: "variable", variable: index });
    return [
      type.kind === "associative"
        ? walking(index, declare("found"), whole)
        : counting(index, dimensions[depth], whole),
    ];
  });
  // `break` leaves every level, so the outer ones look at a flag that stays set while the body runs.
  const inBody = levels.length > 1 ? declare("inBody", BIT) : undefined;
  const flag = (value: bigint): Statement[] =>
    inBody ? [assign(inBody, constant(value, BIT, place))] : [];
  const block = (statements: readonly Statement[]): Statement => ({
    kind: "block",
    automatics: [],
    statements,
    place,
  });
  const leave: Statement[] = inBody
    ? [
        {
          kind: "if",
          arms: [{ condition: read(inBody), body: { kind: "break", place }, place }],
          place,
        },
      ]
    : [];
  const statements = levels.reduceRight<Statement[]>(
    (body, { start, condition, step }, depth) => {
      const innermost = depth === levels.length - 1;
      const whole = block(innermost ? [...flag(1n), ...body] : [...body, ...leave]);
      return [
        ...start,
        {
          kind: "loop",
          condition,
          bodyFirst: false,
          body: whole,
          step: [...(innermost ? flag(0n) : []), ...step],
          place,
        },
      ];
    },
    [bindBody()],
  );
  return {
    kind: "block",
    scope: inner.scope,
    automatics,
    statements: levels.length > 0 ? statements : [],
    place,
  };
}
