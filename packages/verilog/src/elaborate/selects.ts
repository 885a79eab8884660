// Bits, parts, elements and members of values.
import { constant, fold } from "../evaluate/pure";
import { fault, illegal } from "../fault";
import type { Expr, RangeExpr } from "../syntax/nodes";
import { BYTE, INT, positionIn, rangeLength, vectorType } from "../tree";
import type { Expression, IntegralType, Place, Range, Type } from "../tree";
import { integerOf, knownInteger } from "./constants";
import { checkWidth, packedArray, packedLevel } from "./data-types";
import { asVector, assigned, binary, settle } from "./draft";
import { Frame } from "./frame";
import { NO_DECLARATIONS } from "./declarations";
import { fixedDistance } from "./moving-parts";
import { typeName } from "./type-names";

export function constantSlice(base: Expression, offset: number, type: IntegralType): Expression {
  return fold({ kind: "slice", type, place: base.place, base, offset, index: undefined, scale: 0 });
}

export function sizeOf(array: Expression): Expression {
  const name = array.type.kind === "string" ? "len" : "size";
  return fold({ kind: "method", type: INT, place: array.place, name, receiver: array, args: [] });
}

export function lastIndex(array: Expression): Expression {
  return binary("-", sizeOf(array), constant(1n, INT, array.place), INT, array.place);
}

/** The queue that `$` means in each frame made for an index. */
const queues = new WeakMap<Frame, Expression>();

export function dollar(frame: Frame, place: Place): Expression {
  const queue = queues.get(frame);
  if (!queue) throw illegal("$ stands only in a queue's index or in a range", place);
  return lastIndex(queue);
}

function indexInto(frame: Frame, base: Expression, syntax: Expr): Expression {
  let inner = frame;
  if (base.type.kind === "queue")
    queues.set((inner = new Frame(frame.unit, frame.scope, NO_DECLARATIONS, frame)), base);
  const index = settle(inner.draft(syntax));
  // Only a real constant may be an index: `[N/2.0]`.
  return index.kind === "constant" && index.type.kind === "real"
    ? assigned(index, INT)
    : asVector(index, "an index");
}

const knownIndex = (index: Expression): number | undefined =>
  index.kind === "constant" ? knownInteger(index) : undefined;

function warnIfOutside(
  frame: Frame,
  range: Range,
  first: number,
  count: number,
  place: Place,
): void {
  if (first >= 0 && first + count <= rangeLength(range)) return;
  frame.warn(fault("out-of-range", { range: `[${range.left}:${range.right}]` }, place));
}

/** `count` neighbours of a packed value, of which the rightmost has the index `index + shift`. */
function packedSelect(
  frame: Frame,
  base: Expression,
  index: Expression,
  shift: number,
  count: number,
  type: IntegralType,
): Expression {
  const { range, element } = packedLevel(base.type as IntegralType);
  const scale = range.left >= range.right ? element.width : -element.width;
  const offset = (shift - range.right) * scale || 0;
  const known = knownIndex(index);
  if (known === undefined)
    return fold({ kind: "slice", type, place: base.place, base, offset, index, scale });
  const low = offset + known * scale;
  warnIfOutside(frame, range, low / element.width, count, index.place);
  return constantSlice(base, low, type);
}

function notSelectable({ type, place }: Expression): never {
  throw illegal(`nothing can be selected from ${typeName(type)}`, place);
}

export function selectIndex(frame: Frame, base: Expression, syntax: Expr): Expression {
  const { type, place } = base;
  if (type.kind === "associative") {
    return fold({
      kind: "element",
      type: type.element,
      place,
      base,
      index: assigned(frame.draft(syntax, type.key), type.key),
    });
  }
  const index = indexInto(frame, base, syntax);
  if (type.kind === "integral")
    return packedSelect(frame, base, index, 0, 1, packedLevel(type).element);
  if (type.kind !== "string" && !("element" in type)) notSelectable(base);
  const known = knownIndex(index);
  if (type.kind === "array" && known !== undefined)
    warnIfOutside(frame, type.range, positionIn(type.range, known), 1, index.place);
  return fold({
    kind: "element",
    type: "element" in type ? type.element : BYTE,
    place,
    base,
    index,
  });
}

export function elementAt(base: Expression, index: number): Expression {
  const { type, place } = base;
  const element = "element" in type ? type.element : type;
  return fold({
    kind: "element",
    type: element,
    place,
    base,
    index: constant(BigInt.asUintN(32, BigInt(index)), INT, place),
  });
}

/** The leftmost index of a part, as `index + shift`, and how many it holds. */
function partOf(
  frame: Frame,
  base: Expression,
  { mode, left, right, place }: RangeExpr,
  range: Range,
): { index: Expression; shift: number; count: number } {
  const descending = range.left >= range.right;
  if (mode !== ":") {
    const count = integerOf(frame, right);
    if (count < 1 && frame.unit.elaboration.deadCode === 0)
      throw illegal(`a part must be at least one bit wide, not ${count}`, right.place);
    const reach = Math.max(count, 1) - 1;
    const shift = mode === "+:" ? (descending ? reach : 0) : descending ? 0 : -reach;
    return { index: indexInto(frame, base, left), shift, count: reach + 1 };
  }
  const { synthesis } = frame.unit.elaboration.library;
  const bounds =
    synthesis && (left.kind !== "number" || right.kind !== "number")
      ? [left, right].map((bound) => settle(frame.draft(bound)))
      : [];
  const [first, last] = bounds;
  const distance =
    first && last && first.kind !== "constant" ? fixedDistance(first, last) : undefined;
  if (first && distance !== undefined && (distance === 0 || distance > 0 === descending))
    return { index: first, shift: 0, count: Math.abs(distance) + 1 };
  const [from, to] = [integerOf(frame, left), integerOf(frame, right)];
  const isReversed = from !== to && from > to !== descending;
  if (isReversed && range.left !== range.right && frame.unit.elaboration.deadCode === 0) {
    throw fault(
      "reversed-range",
      { part: `[${from}:${to}]`, range: `[${range.left}:${range.right}]` },
      place,
    );
  }
  const index = constant(
    BigInt.asUintN(64, BigInt(isReversed ? to : from)),
    vectorType(64, true),
    left.place,
  );
  return { index, shift: 0, count: Math.abs(from - to) + 1 };
}

export function selectRange(frame: Frame, base: Expression, syntax: RangeExpr): Expression {
  const { type, place } = base;
  if (type.kind === "queue" && syntax.mode === ":") {
    const [from, to] = [indexInto(frame, base, syntax.left), indexInto(frame, base, syntax.right)];
    return {
      kind: "queueSlice",
      type: { kind: "queue", element: type.element },
      place,
      base,
      from,
      to,
    };
  }
  if (type.kind === "integral") {
    const { range, element } = packedLevel(type);
    const { index, shift, count } = partOf(frame, base, syntax, range);
    checkWidth(count * element.width, "this part", place);
    const rightmost = shift + (range.left >= range.right ? 1 - count : count - 1);
    const isBits = element.width === 1 && !element.shape;
    const part = isBits
      ? vectorType(count, false, type.fourState)
      : packedArray(element, { left: count - 1, right: 0 }, place);
    return packedSelect(frame, base, index, rightmost, count, part);
  }
  if (type.kind !== "array" && type.kind !== "dynamic" && type.kind !== "queue")
    notSelectable(base);
  const range = type.kind === "array" ? type.range : { left: 0, right: Infinity };
  const { index, shift, count } = partOf(frame, base, syntax, range);
  const scale = range.left <= range.right ? 1 : -1;
  const part: Type = {
    kind: "array",
    element: type.element,
    range: { left: 0, right: checkWidth(count, "this part", place) - 1 },
  };
  const [offset, known] = [(shift - range.left) * scale || 0, knownIndex(index)];
  if (known === undefined)
    return { kind: "subarray", type: part, place, base, offset, index, scale };
  warnIfOutside(frame, range, offset + known * scale, count, place);
  return fold({
    kind: "subarray",
    type: part,
    place,
    base,
    offset: offset + known * scale,
    scale: 0,
  });
}

/** Nothing if `base` is no struct or union, or has no such member. */
export function selectMember(base: Expression, name: string): Expression | undefined {
  const { type, place } = base;
  if (type.kind === "struct") {
    const position = type.fields.findIndex((field) => field.name === name);
    const field = type.fields[position];
    return field && fold({ kind: "field", type: field.type, place, base, position });
  }
  const shape = type.kind === "integral" ? type.shape : undefined;
  const field =
    shape && "fields" in shape ? shape.fields.find((one) => one.name === name) : undefined;
  return field && constantSlice(base, field.offset, field.type);
}
