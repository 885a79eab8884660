// System tasks and functions. Most stay generic: only their result's type is known here.
import { constant, fold } from "../evaluate/pure";
import { fault, illegal } from "../fault";
import type { EventSyntax, Expr, SystemExpr } from "../syntax/nodes";
import {
  BIT,
  INT,
  INTEGER,
  LOGIC,
  REAL,
  STRING,
  TIME,
  VOID,
  bitWidth,
  elementType,
  rangeLength,
  vectorType,
} from "../tree";
import type { EventControl, Expression, Place, Range, Type } from "../tree";
import { PURE_FUNCTIONS, allX } from "../values";
import { integerOf } from "./constants";
import { packedLevel, typeOf } from "./data-types";
import { asCondition, asVector, assigned, binary, conversion, settle } from "./draft";
import type { Frame } from "./frame";
import { find, frameInside, routeInto } from "./names";
import { lastIndex, sizeOf } from "./selects";
import { typeName } from "./type-names";

const typed = (type: Type, names: string): [string, Type][] =>
  names.split(/\s+/).map((name) => [`$${name}`, type]);

const RESULTS = new Map([
  ...typed(
    INTEGER,
    `random fopen fopenr fopenw fopena fgetc ungetc fgets fscanf sscanf fread ftell fseek rewind feof ferror system
    test$plusargs value$plusargs dist_uniform dist_normal dist_exponential dist_poisson dist_chi_square dist_t
    dist_erlang q_full countdrivers fputc abs`,
  ),
  ...typed(vectorType(32, false, false), "urandom urandom_range"),
  ...typed(vectorType(32), "stime"),
  ...typed(TIME, "time simtime"),
  ...typed(REAL, "realtime abstime"),
  ...typed(STRING, "sformatf psprintf"),
  ...typed(INT, "cast"),
  ...typed(BIT, "rose fell stable changed"),
  ...typed(LOGIC, "initstate global_clock"),
]);

/** Yosys's values for proofs, which are as wide as their context. */
const FREE_VALUES = /^\$(any|all)(const|seq)$/;
const QUERIES = /^\$(left|right|low|high|increment|size)$/;
/** These take instances and blocks. */
const ON_SCOPES =
  /^\$(dump(vars|ports)|printtimescale|assert\w+|sdf_annotate|timeunit|timeprecision|showvars|scope|list)$/;

const integer = (value: number, place: Place): Expression =>
  constant(BigInt.asUintN(32, BigInt(value)), INTEGER, place);

export function bindEvents(
  frame: Frame,
  events: readonly EventSyntax[],
  place: Place,
): EventControl {
  return {
    kind: "events",
    place,
    events: events.flatMap(({ edge, expression, iff }) => {
      const named = edge || expression.kind !== "name" ? undefined : frame.lookup(expression.name);
      if (named?.kind === "clocking") return bindEvents(named.frame, named.events, place).events;
      const actual =
        named?.kind === "actual" && named.value.kind === "expression"
          ? named.value.expression
          : undefined;
      if (named?.kind === "actual" && actual?.kind === "clock")
        return bindEvents(named.frame, actual.events, place).events;
      const draft = frame.draft(expression);
      return {
        edge,
        expression: edge ? asVector(draft, `the signal of a ${edge}`) : settle(draft),
        iff: iff && asCondition(frame.draft(iff)),
      };
    }),
  };
}

/** Outermost first. One with no fixed size has no range. */
export function dimensionsOf(type: Type): (Range | undefined)[] {
  if ("element" in type)
    return [type.kind === "array" ? type.range : undefined, ...dimensionsOf(type.element)];
  if (type.kind === "string") return [undefined];
  if (type.kind !== "integral" || (type.width === 1 && type.shape?.kind !== "array")) return [];
  const { range, element } = packedLevel(type);
  return [range, ...dimensionsOf(element)];
}

function arrayQuery(frame: Frame, { name, args, place }: SystemExpr, subject: Expr): Expression {
  const type = typeOf(frame, subject);
  const number = args[1]?.value ? integerOf(frame, args[1].value) : 1;
  const all = dimensionsOf(type);
  const dimensions = all.length === 0 && type.kind === "integral" ? [{ left: 0, right: 0 }] : all;
  if (number < 1 || number > dimensions.length) return constant(allX(32), INTEGER, place);
  const range = dimensions[number - 1];
  if (!range) {
    const array = settle(frame.draft(subject));
    if (name === "$size" || name === "$right" || name === "$high")
      return name === "$size" ? sizeOf(array) : lastIndex(array);
    return integer(name === "$increment" ? -1 : 0, place);
  }
  const { left, right } = range;
  const answers = {
    left,
    right,
    low: Math.min(left, right),
    high: Math.max(left, right),
    increment: left >= right ? 1 : -1,
    size: rangeLength(range),
  };
  return integer(answers[name.slice(1) as keyof typeof answers], place);
}

/** The calls that elaboration answers itself. */
function typeQuery(frame: Frame, syntax: SystemExpr, subject: Expr): Expression | undefined {
  const { name, place } = syntax;
  if (QUERIES.test(name)) return arrayQuery(frame, syntax, subject);
  if (name === "$signed" || name === "$unsigned") {
    const value = asVector(frame.draft(subject), `the argument of ${name}`);
    return conversion(
      value,
      vectorType(value.type.width, name === "$signed", value.type.fourState),
      true,
    );
  }
  if (name === "$typename") return constant(typeName(typeOf(frame, subject)), STRING, place);
  if (name === "$isunbounded") return constant(BigInt(subject.kind === "dollar"), BIT, place);
  if (name === "$dimensions") return integer(dimensionsOf(typeOf(frame, subject)).length, place);
  const unpacked = (type: Type): number => ("element" in type ? 1 + unpacked(type.element) : 0);
  if (name === "$unpacked_dimensions") return integer(unpacked(typeOf(frame, subject)), place);
  if (name !== "$bits") return undefined;
  const type = typeOf(frame, subject);
  if (!Number.isNaN(bitWidth(type))) return integer(bitWidth(type), place);
  const each = type.kind === "string" ? 8 : bitWidth(elementType(type) ?? type);
  if (Number.isNaN(each)) throw illegal(`${typeName(type)} has no fixed number of bits`, place);
  return binary(
    "*",
    sizeOf(settle(frame.draft(subject))),
    constant(BigInt(each), INT, place),
    INT,
    place,
  );
}

function bindArgument(
  frame: Frame,
  call: string,
  syntax: Expr | undefined,
  place: Place,
): Expression {
  if (!syntax) return { kind: "omitted", type: VOID, place };
  const found = ON_SCOPES.test(call) ? find(frame, syntax, true) : undefined;
  const inside = found && frameInside(found.meaning);
  if (found && inside)
    return { kind: "scope", type: VOID, place, scope: inside.scope, route: routeInto(found) };
  const takes = PURE_FUNCTIONS.get(call)?.takes;
  const draft = frame.draft(syntax);
  return takes || (call === "$clog2" && draft.type.kind === "real")
    ? assigned(draft, takes ?? vectorType(64))
    : settle(draft);
}

export function bindSystemCall(
  frame: Frame,
  syntax: SystemExpr,
  expected: Type | undefined,
): Expression {
  const { name, place } = syntax;
  const first = syntax.args[0]?.value;
  const answered = first && typeQuery(frame, syntax, first);
  if (answered) return answered;
  const last = syntax.args.at(-1)?.value;
  const clock = last?.kind === "clock" ? bindEvents(frame, last.events, last.place) : undefined;
  const args = syntax.args
    .slice(0, clock ? -1 : undefined)
    .map((one) => bindArgument(frame, name, one.value, one.place));
  const pure = PURE_FUNCTIONS.get(name);
  const isSampled = /^\$(past|sampled|rose|fell|stable|changed|cast)$/.test(name);
  const [least, most] = pure?.count ?? [name === "$cast" ? 2 : Number(isSampled), Infinity];
  if (args.length < least || args.length > most || ((pure || isSampled) && !first)) {
    throw fault("argument-count", { name, wanted: least, given: args.length }, place);
  }
  const follows =
    name === "$past" || name === "$sampled"
      ? args[0]?.type
      : FREE_VALUES.test(name)
        ? (expected ?? LOGIC)
        : undefined;
  return fold({
    kind: "system",
    type: pure?.result ?? follows ?? RESULTS.get(name) ?? VOID,
    place,
    name,
    args,
    scope: frame.scope,
    clock,
  });
}
