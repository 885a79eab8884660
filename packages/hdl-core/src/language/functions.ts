import type { WordType } from "@lateen/netlist";
import { here, type Site } from "../source/site";
import {
  BIT,
  concat,
  constNode,
  literal,
  operator,
  switchNode,
  truth,
  unify,
  type Node,
} from "./node";
import { reduceTree } from "./operators";
import { PatternSet, parsePatterns, type PatternLike } from "./patterns";
import { decodePlain, encodePlain, integerOf } from "./plain";
import { wordOf, type ShapeLike } from "./shape";
import { NODE, isData, labelled, nodeOf, type Data, type Value, type ValueLike } from "./value";
import {
  nodeFor,
  pickNode,
  sameType,
  view,
  type Assignable,
  type Constant,
  type Plain,
} from "./views";

/** A constant, in the smallest shape that holds it unless `shape` says otherwise. */
export function constant<T extends Data = Value>(value: Constant<T>, shape?: ShapeLike<T>): T {
  const site = here();
  if (shape === undefined) return view(labelled(literal(integerOf(value, site), site), site));
  const word = wordOf(shape, site);
  return view(labelled(constNode(encodePlain(word, value, site), word, site), site));
}

/** The parts side by side, **the first least significant**; unsigned. It can be assigned to. */
export function cat(...parts: (ValueLike | Data | readonly (ValueLike | Data)[])[]): Value {
  const site = here();
  const flat = parts.flatMap((part): unknown => (isData(part) ? [part] : part));
  const nodes = flat.map((part) => nodeOf(part, site));
  return view(labelled(concat(nodes, site), site));
}

/**
 * The nodes for a set of alternatives, and the shape of the choice between them: that of the first
 * enum, struct or array if the rest agree with it, and otherwise the smallest that holds them all.
 */
function alternatives(items: readonly unknown[], site: Site): [WordType, Node[]] {
  const values = items.filter(isData).map((item) => item[NODE]);
  const typed = values.find((node) => node.type);
  const agree = typed && values.every((node) => sameType(node.type, typed.type));
  const spelled = items.some((item) => !isData(item) && ["string", "object"].includes(typeof item));
  const nodes = items.map((item) =>
    typed && (spelled || typed.type?.kind !== "enum")
      ? nodeFor(typed, item, site)
      : nodeOf(item, site),
  );
  const word = unify(nodes);
  const keepsType = agree && word.width === typed.width && word.signed === typed.signed;
  return [keepsType ? { ...word, type: typed.type } : word, nodes];
}

/** `whenTrue` while `select` is not zero and otherwise `whenFalse`, in a shape that holds both. */
export function mux<T extends Data>(select: ValueLike, whenTrue: T, whenFalse: Assignable<T>): T;
export function mux<T extends Data>(select: ValueLike, whenTrue: Assignable<T>, whenFalse: T): T;
export function mux(select: ValueLike, whenTrue: ValueLike, whenFalse: ValueLike): Value;
export function mux(select: ValueLike, whenTrue: unknown, whenFalse: unknown): Data {
  const site = here();
  const [word, arms] = alternatives([whenTrue, whenFalse], site);
  const node = operator("mux", word, [truth(nodeOf(select, site), site), ...arms], site);
  return view(labelled(node, site));
}

/**
 * The item that a signal chooses from a JavaScript array: a lookup table, or, if the items are
 * signals, a target too. Out of range it reads 0 and ignores a write.
 */
export function pick<T extends Data>(index: ValueLike, items: readonly T[]): T;
export function pick(index: ValueLike, items: readonly ValueLike[]): Value;
export function pick(index: ValueLike, items: readonly unknown[]): Data {
  const site = here();
  const [word, nodes] = alternatives(items, site);
  return view(labelled(pickNode(word, nodeOf(index, site), nodes, site), site));
}

/** One row of `choose`: a pattern, or several, and the result. */
export type Choice<Result> = readonly [PatternLike | readonly PatternLike[], Result];

/**
 * A switch as an expression: the result of the first row that matches, or else `fallback`.
 *
 * @example
 * const result = choose(op, [["add", a.add(b)], [["or", "set"], a.or(b)]], 0);
 */
export function choose(
  subject: Value,
  rows: readonly Choice<ValueLike>[],
  fallback: ValueLike,
): Value;
export function choose<T extends Data>(
  subject: Value,
  rows: readonly Choice<Assignable<T>>[],
  fallback: T,
): T;
export function choose(subject: Value, rows: readonly Choice<unknown>[], fallback: unknown): Data {
  const site = here();
  const tested = nodeOf(subject, site);
  const [word, values] = alternatives([...rows.map((row) => row[1]), fallback], site);
  const otherwise = values.pop() ?? literal(0);
  const seen = new PatternSet(tested.width);
  const arms = values.map((value, row) => {
    const patterns = parsePatterns([rows[row]?.[0]].flat(), tested, site);
    for (const pattern of patterns) seen.add(pattern, site);
    return { patterns, value };
  });
  return view(labelled(switchNode(word, tested, arms, otherwise, site), site));
}

function joinConditions(kind: "and" | "or", conditions: readonly unknown[], site: Site): Value {
  const bits = conditions.flat().map((condition) => truth(nodeOf(condition, site), site));
  const joined = reduceTree(bits, (a, b) => operator(kind, BIT, [a, b], site));
  return view(labelled(joined ?? literal(Number(kind === "and"), site), site));
}

/** One bit: none of the conditions is zero. */
export function allOf(...conditions: (ValueLike | readonly ValueLike[])[]): Value {
  return joinConditions("and", conditions, here());
}

/** One bit: at least one of the conditions is not zero. */
export function anyOf(...conditions: (ValueLike | readonly ValueLike[])[]): Value {
  return joinConditions("or", conditions, here());
}

function wordOfEither(source: Data | WordType): WordType {
  return isData(source) ? source[NODE] : source;
}

/** The bits of a number, a member's name, an object or an array, in the shape of `like`. */
export function encode<T extends Data>(like: T | ShapeLike<T>, plain: Constant<T>): bigint;
export function encode(like: Data | WordType, plain: unknown): bigint;
export function encode(like: Data | WordType | number, plain: unknown): bigint {
  const site = here();
  return encodePlain(
    typeof like === "number" ? wordOf(like, site) : wordOfEither(like),
    plain,
    site,
  );
}

/** Bits in the shape of `like`, as a number, a member's name, an object or an array. */
export function decode<T extends Data>(
  like: T | Exclude<ShapeLike<T>, number>,
  bits: bigint,
): Plain<T>;
export function decode(like: Data | WordType, bits: bigint): unknown;
export function decode(like: Data | WordType, bits: bigint): unknown {
  return decodePlain(wordOfEither(like), bits);
}
