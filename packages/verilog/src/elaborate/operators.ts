// Drafts of operators.
import { constant, fold } from "../evaluate/pure";
import { fault, illegal } from "../fault";
import type { BinaryExpr, ConditionalExpr, Expr, Member } from "../syntax/nodes";
import { BIT, REAL, elementType, vectorType } from "../tree";
import type {
  BinaryOperator,
  Expression,
  IntegralType,
  Place,
  SetMember,
  Type,
  UnaryOperator,
} from "../tree";
import { unlessDead } from "./constants";
import { typeKey } from "./data-types";
import {
  asCondition,
  asVector,
  binary,
  bitFor,
  commonType,
  convert,
  extreme,
  fit,
  isNumeric,
  knownTruth,
  settle,
  type Draft,
} from "./draft";
import type { Frame } from "./frame";
import { typeName } from "./type-names";

const COMPARISONS = new Set(["==", "!=", "===", "!==", "==?", "!=?", "<", "<=", ">", ">="]);
const SHIFTS = new Set(["<<", "<<<", ">>", ">>>", "**"]);
const ON_REALS = new Set(["+", "-", "*", "/", "%", "**"]);
const ASSOCIATIVE = new Set(["+", "*", "&", "|", "^", "&&", "||"]);
/** Chains up to this long keep the shape in which they are written. */
const LONG_CHAIN = 64;

function requireOperand(operator: string, { type, place }: Draft): void {
  if (type.kind === "integral" || (type.kind === "real" && ON_REALS.has(operator))) return;
  throw fault("type-mismatch", { from: typeName(type), to: `an operand of ${operator}` }, place);
}

function not(operand: Expression): Expression {
  return fold({
    kind: "unary",
    type: bitFor(operand),
    place: operand.place,
    operator: "!",
    operand,
  });
}

export function draftUnary(operator: string, operand: Draft, place: Place): Draft {
  if (operator === "!") return not(asCondition(operand));
  requireOperand(operator, operand);
  if (operator === "+") return operand;
  const type = commonType([operand]);
  if (operator === "-" || operator === "~")
    return { kind: "open", type, place, form: "unary", operator, operand };
  return fold({
    kind: "unary",
    type: bitFor(operand),
    place,
    operator: operator as UnaryOperator,
    operand: settle(operand),
  });
}

export function logical(
  operator: "&&" | "||",
  left: Expression,
  right: Expression,
  place: Place,
): Expression {
  const type = bitFor(left, right);
  const decides = knownTruth(left) === (operator === "||");
  return decides
    ? constant(operator === "||" ? 1n : 0n, type, place)
    : binary(operator, left, right, type, place);
}

/** For every operator that evaluates both operands. */
export function combine(operator: string, left: Draft, right: Draft, place: Place): Draft {
  if (COMPARISONS.has(operator)) {
    const type = commonType([left, right]);
    const result = operator === "===" || operator === "!==" ? BIT : bitFor(left, right);
    return binary(operator as BinaryOperator, fit(left, type), fit(right, type), result, place);
  }
  requireOperand(operator, left);
  requireOperand(operator, right);
  const common = commonType([left, right]);
  if (common.kind === "real")
    return binary(operator as BinaryOperator, fit(left, REAL), fit(right, REAL), REAL, place);
  const { width, signed } = (SHIFTS.has(operator) ? left.type : common) as IntegralType;
  // Dividing by zero gives x even from two states.
  const type = vectorType(
    width,
    signed,
    (common as IntegralType).fourState || ("/%**".includes(operator) && operator !== "*"),
  );
  if (!SHIFTS.has(operator))
    return {
      kind: "open",
      type,
      place,
      form: "binary",
      operator: operator as BinaryOperator,
      left,
      right,
    };
  const amount = asVector(right, "an amount");
  const unsigned =
    operator === "**"
      ? amount
      : convert(amount, vectorType(amount.type.width, false, amount.type.fourState));
  return {
    kind: "open",
    type,
    place,
    form: "shift",
    operator: operator === "<<<" ? "<<" : (operator as BinaryOperator),
    left,
    right: unsigned,
  };
}

/** A long chain of one associative operator as a shallow tree, which costs no stack. */
function balanced(root: BinaryExpr): BinaryExpr {
  const operands: Expr[] = [];
  let node: Expr = root;
  for (; node.kind === "binary" && node.operator === root.operator; node = node.left)
    operands.push(node.right);
  if (operands.length <= LONG_CHAIN) return root;
  operands.push(node);
  operands.reverse();
  const join = (from: number, to: number): Expr => {
    const middle = (from + to) >> 1;
    return to - from === 1
      ? (operands[from] as Expr)
      : { ...root, left: join(from, middle), right: join(middle, to) };
  };
  return join(0, operands.length) as BinaryExpr;
}

export function draftBinary(frame: Frame, written: BinaryExpr): Draft {
  const syntax =
    written.left.kind === "binary" && ASSOCIATIVE.has(written.operator)
      ? balanced(written)
      : written;
  const { operator, place } = syntax;
  if (operator === "&&" || operator === "||" || operator === "->") {
    const first = asCondition(frame.draft(syntax.left));
    const left = operator === "->" ? not(first) : first;
    const right = unlessDead(frame, knownTruth(left) === (operator !== "&&"), () =>
      asCondition(frame.draft(syntax.right)),
    );
    return logical(operator === "&&" ? "&&" : "||", left, right, place);
  }
  if (operator === "<->")
    return combine(
      "==",
      not(asCondition(frame.draft(syntax.left))),
      not(asCondition(frame.draft(syntax.right))),
      place,
    );
  if (syntax.left.kind === "type" && syntax.right.kind === "type" && COMPARISONS.has(operator)) {
    return constant(
      BigInt(sameType(frame, syntax.left, syntax.right) !== operator.startsWith("!")),
      BIT,
      place,
    );
  }
  // A pattern takes its type from the other side.
  if (syntax.left.kind === "pattern" && !syntax.left.type) {
    const right = frame.draft(syntax.right);
    return combine(operator, frame.draft(syntax.left, right.type), right, place);
  }
  const left = frame.draft(syntax.left);
  const hint = syntax.right.kind === "pattern" || !isNumeric(left.type) ? left.type : undefined;
  return combine(operator, left, frame.draft(syntax.right, hint), place);
}

export function sameType(frame: Frame, a: Expr, b: Expr): boolean {
  const [first, second] = [a, b].map((one) => {
    if (one.kind !== "type") throw illegal("a type can be compared only with a type", one.place);
    return typeKey(frame.type(one.type), (thing) => frame.unit.elaboration.idOf(thing));
  });
  return first === second;
}

interface Arm {
  readonly condition: Expression;
  readonly value: Draft;
  readonly place: Place;
}

function choice({ condition, value: whenTrue, place }: Arm, whenFalse: Draft): Draft {
  const common = commonType([whenTrue, whenFalse]);
  const alike =
    whenTrue.type === whenFalse.type && whenTrue.type.kind === "integral" && whenTrue.type.shape;
  const mayBeX = common.kind === "integral" && (condition.type as IntegralType).fourState;
  const type = alike ? whenTrue.type : mayBeX ? vectorType(common.width, common.signed) : common;
  return { kind: "open", type, place, form: "choice", condition, whenTrue, whenFalse };
}

/** A long chain is cut in groups, each asked first whether any of its conditions holds. */
function chain(arms: readonly Arm[], last: Draft): Draft {
  if (arms.length <= 2 * LONG_CHAIN)
    return arms.reduceRight((rest, arm) => choice(arm, rest), last);
  const groups: Arm[] = [];
  for (let start = 0; start < arms.length; start += LONG_CHAIN) {
    const group = arms.slice(start, start + LONG_CHAIN);
    const { value, place } = group.at(-1) as Arm;
    const condition = group
      .map((arm) => arm.condition)
      .reduce((any, next) => logical("||", any, next, place));
    groups.push({ condition, value: chain(group.slice(0, -1), value), place });
  }
  return chain(groups, last);
}

export function draftConditional(
  frame: Frame,
  syntax: ConditionalExpr,
  expected: Type | undefined,
): Draft {
  const arms: Arm[] = [];
  let decided = false;
  let node: Expr = syntax;
  for (; node.kind === "conditional"; node = node.whenFalse) {
    const { whenTrue, place, condition: test } = node;
    const condition: Expression = unlessDead(frame, decided, () => asCondition(frame.draft(test)));
    const holds = knownTruth(condition);
    arms.push({
      condition,
      value: unlessDead(frame, decided || holds === false, () => frame.draft(whenTrue, expected)),
      place,
    });
    decided ||= holds === true;
  }
  const last = node;
  return chain(
    arms,
    unlessDead(frame, decided, () => frame.draft(last, expected)),
  );
}

/** A subject and the lists that it is matched against, all in one type. */
export function bindMatch(
  frame: Frame,
  subjectSyntax: Expr,
  lists: readonly (readonly Member[])[],
): { subject: Expression; lists: SetMember[][] } {
  const subject = frame.draft(subjectSyntax);
  const draft = (syntax: Expr): Draft | undefined =>
    syntax.kind === "dollar"
      ? undefined
      : frame.draft(syntax, syntax.kind === "pattern" ? subject.type : undefined);
  const drafts = lists.map((list) =>
    list.map(({ value, high }) => ({
      value: draft(value),
      high: high && draft(high),
      isRange: high !== undefined,
      place: value.place,
    })),
  );
  const isSet = (one: Draft): boolean =>
    elementType(one.type) !== undefined && elementType(subject.type) === undefined;
  const innermost = (type: Type): Type => ("element" in type ? innermost(type.element) : type);
  const all = drafts
    .flat()
    .flatMap(({ value, high }) => [value, high])
    .filter((one) => one !== undefined);
  const type = commonType([
    subject,
    ...all.map((one) => (isSet(one) ? constant(0n, innermost(one.type), one.place) : one)),
  ]);
  const bound = (one: Draft | undefined, greatest: boolean, place: Place): Expression =>
    !one ? extreme(type, greatest, place) : isSet(one) ? settle(one) : fit(one, type);
  return {
    subject: fit(subject, type),
    lists: drafts.map((list) =>
      list.map(({ value, high, isRange, place }) => ({
        value: bound(value, false, place),
        high: isRange ? bound(high, true, place) : undefined,
      })),
    ),
  };
}
