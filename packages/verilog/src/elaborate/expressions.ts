// From the syntax of an expression to its draft.
import { constant, fold } from "../evaluate/pure";
import { fault, illegal, unsupported } from "../fault";
import { DEEPEST_EXPRESSION } from "../limits";
import type { Argument, CallExpr, Expr, Name } from "../syntax/nodes";
import { BIT, INT, LOGIC, REAL, VOID, bitWidth, vectorType } from "../tree";
import type { Expression, Route, Type } from "../tree";
import { textToBits } from "../values";
import { bindConcatenation, bindPattern, bindStream } from "./aggregates";
import { asPropertyArguments, bindCall, templateFrame } from "./calls";
import { integerOf } from "./constants";
import { checkWidth, namedType } from "./data-types";
import { asVector, assigned, conversion, isNumeric, settle, type Draft } from "./draft";
import type { Frame } from "./frame";
import { bindMethod } from "./methods";
import { find, spelled, undeclaredFault, type Found } from "./names";
import { bindMatch, draftBinary, draftConditional, draftUnary } from "./operators";
import { dollar, selectIndex, selectMember, selectRange } from "./selects";
import { bindSystemCall } from "./system-calls";
import { bindAssignment } from "./targets";
import { typeName } from "./type-names";

/** `expected` types a pattern, a stream or `new`. It never sizes anything else. */
export function draftExpression(frame: Frame, syntax: Expr, expected?: Type): Draft {
  const { elaboration } = frame.unit;
  if (elaboration.expressionDepth >= DEEPEST_EXPRESSION)
    throw fault("too-deep", { what: "operators", limit: DEEPEST_EXPRESSION }, syntax.place);
  elaboration.expressionDepth++;
  try {
    return draftNode(frame, syntax, expected);
  } finally {
    elaboration.expressionDepth--;
  }
}

function draftNode(frame: Frame, syntax: Expr, expected: Type | undefined): Draft {
  switch (syntax.kind) {
    case "name":
      return draftName(frame, syntax, expected);
    case "member":
    case "index":
      return draftSelect(frame, syntax, expected);
    case "range":
      return selectRange(frame, settle(frame.draft(syntax.base)), syntax);
    case "unary":
      return draftUnary(syntax.operator, frame.draft(syntax.operand), syntax.place);
    case "binary":
      return draftBinary(frame, syntax);
    case "conditional":
      return draftConditional(frame, syntax, expected);
    case "concat":
    case "replicate":
      return bindConcatenation(frame, syntax, expected);
    case "stream":
      return bindStream(frame, syntax, expected);
    case "pattern":
      return bindPattern(frame, syntax, expected);
    case "call":
      return draftCall(frame, syntax);
    case "system":
      return bindSystemCall(frame, syntax, expected);
    case "cast":
      return bindCast(frame, syntax.to, syntax.operand);
    default:
      return draftOther(frame, syntax, expected);
  }
}

function draftOther(frame: Frame, syntax: Expr, expected: Type | undefined): Draft {
  const { place } = syntax;
  switch (syntax.kind) {
    case "number": {
      const type = vectorType(syntax.width, syntax.signed);
      return {
        kind: "constant",
        type,
        place,
        value: syntax.value,
        text: undefined,
        name: undefined,
        unsized: syntax.sized ? undefined : true,
      };
    }
    case "fill":
      return { kind: "open", type: LOGIC, place, form: "fill", bit: syntax.bit };
    case "real":
      return constant(
        syntax.unit === undefined
          ? syntax.value
          : scaleTime(syntax.value, syntax.unit - frame.unit.body.timescale.unit),
        REAL,
        place,
      );
    case "string": {
      const type = vectorType(
        checkWidth(8 * Math.max(syntax.bytes.length, 1), "this string", place),
      );
      return { ...constant(textToBits(syntax.bytes), type, place), text: syntax.bytes };
    }
    case "inside": {
      const { subject, lists } = bindMatch(frame, syntax.subject, [syntax.members]);
      return fold({
        kind: "inside",
        type: subject.type.kind === "integral" ? LOGIC : BIT,
        place,
        subject,
        members: lists.flat(),
      });
    }
    case "assignment": {
      const parts = bindAssignment(frame, syntax);
      return {
        kind: "assignment",
        type: parts.target.type,
        place,
        ...parts,
        yields: syntax.postfix ? "old" : "new",
      };
    }
    case "new":
      if (expected?.kind !== "dynamic")
        throw illegal("new[] can be assigned only to a dynamic array", place);
      return {
        kind: "newArray",
        type: expected,
        place,
        size: assigned(frame.draft(syntax.size), INT),
        from: syntax.from && assigned(frame.draft(syntax.from, expected), expected),
      };
    case "dollar":
      return dollar(frame, place);
    case "null":
      return { kind: "omitted", type: VOID, place };
    case "unsupported":
      throw unsupported(syntax.construct, place);
    default:
      throw fault("wrong-kind", { name: "this", wanted: "a value" }, place);
  }
}

/** Dividing keeps `100ps` in nanoseconds at 0.1, where multiplying would not. */
function scaleTime(value: number, exponent: number): number {
  return exponent < 0 ? value / 10 ** -exponent : value * 10 ** exponent;
}

function draftName(frame: Frame, syntax: Name, expected: Type | undefined): Draft {
  const meaning =
    syntax.from === undefined
      ? (frame.lookup(syntax.name) ?? implicitWire(frame, syntax))
      : undefined;
  return draftMeaning(
    frame,
    meaning ? { meaning, route: undefined } : (find(frame, syntax) as Found),
    syntax,
    expected,
  );
}

/** Synthesis tools make a wire of any name that is not declared, so designs that rely on it load. */
function implicitWire(frame: Frame, { name, place }: Name): Found["meaning"] | undefined {
  const { unit } = frame;
  const net = unit.syntax?.kind === "package" ? undefined : unit.syntax?.settings.defaultNet;
  if (
    !unit.elaboration.library.synthesis ||
    unit.elaboration.constantDepth > 0 ||
    net === undefined ||
    net === "none"
  )
    return undefined;
  const { diagnostic } = undeclaredFault(frame, name, place);
  // Nor would they have understood a file with packages to import from.
  if (diagnostic.args?.inPackage) return undefined;
  frame.warn(fault("implicit-wire", { name, similar: `${diagnostic.args?.similar}` }, place));
  const variable = unit.addVariable(unit.frame, name, LOGIC, place, false);
  variable.net = net;
  unit.frame.define(name, { kind: "variable", variable });
  return unit.frame.own(name);
}

function draftMeaning(
  frame: Frame,
  found: Found,
  syntax: Expr,
  expected: Type | undefined,
  args: readonly Argument[] = [],
): Draft {
  const { meaning, route } = found;
  const { place } = syntax;
  switch (meaning.kind) {
    case "variable": {
      const { variable } = meaning;
      const count = route ? undefined : frame.unit.elaboration.counters.get(variable);
      return count
        ? { ...count, place }
        : { kind: "variable", type: variable.type, place, variable, route };
    }
    case "constant":
      return { ...meaning.value, place };
    case "subroutine":
      return bindCall(frame, meaning, route, args, place);
    case "actual":
      if (meaning.value.kind !== "expression") break;
      return route
        ? rerouted(settle(meaning.frame.draft(meaning.value.expression)), route)
        : meaning.frame.draft(meaning.value.expression, expected);
    case "template":
      if (meaning.item.body.kind !== "expression") break;
      return templateFrame(frame, meaning, asPropertyArguments(args), place).draft(
        meaning.item.body.expression,
        expected,
      );
    case "other":
      throw illegal(`${spelled(syntax)} is ${meaning.what}, which has no value`, place);
  }
  throw fault("wrong-kind", { name: spelled(syntax), wanted: "a value" }, place);
}

/** A modport's expression, as seen from the module that has the port. */
function rerouted(node: Expression, route: Route): Expression {
  if (node.kind === "constant") return node;
  if (node.kind === "variable" && !node.route) return { ...node, route };
  if (node.kind === "concat")
    return { ...node, parts: node.parts.map((part) => rerouted(part, route)) };
  const isFixed =
    "base" in node && (!("index" in node) || !node.index || node.index.kind === "constant");
  if (isFixed) return { ...node, base: rerouted(node.base, route) };
  throw unsupported("this expression in a modport", node.place);
}

function draftSelect(
  frame: Frame,
  syntax: Extract<Expr, { kind: "member" | "index" }>,
  expected: Type | undefined,
): Draft {
  const found = find(frame, syntax);
  if (found) return draftMeaning(frame, found, syntax, expected);
  const base = settle(frame.draft(syntax.base));
  if (syntax.kind === "index") return selectIndex(frame, base, syntax.index);
  return (
    selectMember(base, syntax.name) ??
    bindMethod(frame, base, syntax.name, { args: [], place: syntax.place })
  );
}

function draftCall(frame: Frame, syntax: CallExpr): Draft {
  const { callee } = syntax;
  const found = find(frame, callee, true);
  if (!found && callee.kind === "member")
    return bindMethod(frame, settle(frame.draft(callee.base)), callee.name, syntax);
  const meaning = found?.meaning.kind === "variable" ? found.meaning.of : found?.meaning;
  if (!found || (meaning?.kind !== "subroutine" && meaning?.kind !== "template")) {
    throw fault(
      "wrong-kind",
      { name: spelled(callee), wanted: "a function or task" },
      syntax.place,
    );
  }
  return draftMeaning(frame, { meaning, route: found.route }, callee, undefined, syntax.args);
}

function bindCast(frame: Frame, to: Expr, syntax: Expr): Expression {
  const sign = to.kind === "type" && to.type.kind === "implicit" ? to.type.signed : undefined;
  const named = sign === undefined ? namedType(frame, to) : undefined;
  const operand = frame.draft(
    syntax,
    named && (syntax.kind !== "concat" || named.kind === "string") ? named : undefined,
  );
  const type = named ?? resized(frame, to, operand, sign);
  if (type.kind === "void") return settle(operand);
  if (isNumeric(type) && isNumeric(operand.type))
    return conversion(assigned(operand, type), type, true);
  const [from, wanted] = [bitWidth(operand.type), bitWidth(type)];
  if (from !== wanted && !Number.isNaN(from + wanted))
    throw fault(
      "type-mismatch",
      { from: typeName(operand.type), to: typeName(type) },
      syntax.place,
    );
  return conversion(settle(operand), type, true);
}

/** The type of a cast that gives only a width or only a sign. */
function resized(frame: Frame, to: Expr, operand: Draft, sign: boolean | undefined): Type {
  const own =
    operand.type.kind === "real"
      ? INT
      : operand.type.kind === "integral"
        ? operand.type
        : asVector(operand, "a vector").type;
  const width =
    sign === undefined ? checkWidth(integerOf(frame, to), "this cast", to.place) : own.width;
  if (width < 1 && frame.unit.elaboration.deadCode === 0)
    throw illegal(`a cast needs a positive width, not ${width}`, to.place);
  return vectorType(Math.max(width, 1), sign ?? own.signed, own.fourState);
}
