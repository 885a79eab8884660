import { at, type NetType, type WordType } from "@lateen/netlist";
import { here, type Site } from "../source/site";
import {
  cast,
  concat,
  constNode,
  numberOf,
  slice,
  switchNode,
  unsignedWord,
  type Node,
} from "./node";
import { position } from "./operators";
import { exactPattern } from "./patterns";
import { doesNotFit, fieldsOf, fits, givenFields, isAggregate, memberBits } from "./plain";
import { bitCount, fail, warn } from "./report";
import {
  EnumValue,
  NODE,
  Value,
  isData,
  labelled,
  nodeOf,
  refuseConversion,
  type Data,
  type ValueLike,
} from "./value";

/** A struct in a design. It has its fields and no methods, so a field may have any name. */
export type Struct<Fields> = Data & { readonly [K in keyof Fields]: Fields[K] };

/** An array in a design: a JavaScript array of its elements that a signal can also index. */
export interface ArrayValue<Element> extends Data, ReadonlyArray<Element> {
  /** The element at `index`, to read or assign. Out of range it reads 0 and ignores a write. */
  at(index: ValueLike): Element;
}

type Like<T, Leaf> =
  T extends EnumValue<infer Name>
    ? Name | (Leaf extends Value ? T : Leaf)
    : T extends Value
      ? Leaf
      : T extends ArrayValue<infer Element>
        ? (Leaf extends Value ? T : 0) | readonly Like<Element, Leaf>[]
        : (Leaf extends Value ? T : 0) | { readonly [K in keyof T & string]?: Like<T[K], Leaf> };

/** What can be assigned to a `T`: another `T`, a number, a member's name, an object or an array. */
export type Assignable<T> = NoInfer<T> | 0 | Like<NoInfer<T>, ValueLike>;

/** A `T` written as plain JavaScript, with no signal in it. */
export type Constant<T> = 0 | Like<NoInfer<T>, number | bigint | boolean>;

/** A `T` as a bench reads it. Bits that are no member of their enum are read as a number. */
export type Plain<T> =
  T extends EnumValue<infer Name>
    ? Name | bigint
    : T extends Value
      ? bigint
      : T extends ArrayValue<infer Element>
        ? Plain<Element>[]
        : { [K in keyof T & string]: Plain<T[K]> };

/** What the user sees of a node: a value, an enum value, a struct or an array, by its type. */
export function view<T extends Data>(node: Node): T {
  if (node.type?.kind === "enum") return new EnumValue(node) as Data as T;
  if (!isAggregate(node)) return new Value(node) as Data as T;
  const fields = fieldsOf(node);
  const parts = fields.map((field) => slice(node, field.offset, field, node.site));
  const hidden: PropertyDescriptorMap = {
    [NODE]: { value: node },
    [Symbol.toPrimitive]: { value: (hint: string) => refuseConversion(hint, here()) },
  };
  const { type } = node;
  if (type?.kind !== "array") {
    const entries = fields.map((field, index) => [field.name, view(at(parts, index))]);
    return Object.freeze(Object.defineProperties(Object.fromEntries(entries), hidden)) as T;
  }
  const elementAt = (index: ValueLike): Data => {
    const site = here();
    const chosen = typeof index === "number" && index < 0 ? index + parts.length : index;
    return view(labelled(pickNode(type.element, nodeOf(chosen, site), parts, site), site));
  };
  const elements = Object.defineProperties(parts.map(view), {
    ...hidden,
    at: { value: elementAt },
  });
  return Object.freeze(elements) as unknown as T;
}

export function pickNode(word: WordType, index: Node, items: readonly Node[], site: Site): Node {
  const subject = position(index, "an index", site);
  if (subject.kind === "const") {
    const item = items[Number(subject.bits)];
    if (item) return cast(item, word, site);
    fail(site, {
      code: "bad-index",
      message: `there is no element ${subject.bits} among ${items.length}`,
    });
  }
  const arms = items
    .slice(0, 2 ** subject.width)
    .map((value, item) => ({ patterns: [exactPattern(BigInt(item), subject.width)], value }));
  return { ...switchNode(word, subject, arms, constNode(0n, word), site), picks: true };
}

export function sameType(a: NetType | undefined, b: NetType | undefined): boolean {
  const text = (type: NetType | undefined): string =>
    JSON.stringify(type, (_, item: unknown) => (typeof item === "bigint" ? String(item) : item));
  return a === b || text(a) === text(b);
}

function kindOf(word: WordType): string {
  if (word.type?.kind === "enum")
    return `an enum of ${word.type.members.map((m) => m.name).join(", ")}`;
  if (word.type?.kind === "struct")
    return `a struct of ${fieldsOf(word)
      .map((f) => f.name)
      .join(", ")}`;
  if (word.type?.kind === "float")
    return `a float of ${word.type.exponentWidth} exponent and ${word.type.fractionWidth} fraction bits`;
  if (word.type)
    return `an array of ${word.type.length} elements of ${bitCount(word.type.element.width)}`;
  return `a value of ${bitCount(word.width)}`;
}

/** Whether `source` spells out the fields or elements of `word`. */
export function isFieldList(word: WordType, source: unknown): source is object {
  return isAggregate(word) && typeof source === "object" && source !== null && !isData(source);
}

/** The given fields side by side, with zeros between them. */
function packFields(word: WordType, source: object, site: Site): Node {
  const parts: Node[] = [];
  let filled = 0;
  const given = givenFields(word, source, site).sort(([a], [b]) => a.offset - b.offset);
  for (const [field, value] of given.filter(([{ width }]) => width > 0)) {
    const node = nodeFor(field, value, site);
    parts.push(constNode(0n, unsignedWord(field.offset - filled)));
    parts.push(node.width === field.width ? node : cast(node, unsignedWord(field.width), site));
    filled = field.offset + field.width;
  }
  return concat([...parts, constNode(0n, unsignedWord(word.width - filled))], site);
}

/** The node for whatever the user gave where a `word` is expected. It may have another width. */
export function nodeFor(word: WordType, source: unknown, site: Site): Node {
  if (word.type?.kind === "enum" && typeof source === "string") {
    return constNode(memberBits(word.type.members, source, site), word, site);
  }
  if (isFieldList(word, source)) return { ...packFields(word, source, site), type: word.type };
  const node = nodeOf(source, site);
  // `~mask` is negative and may need one more bit, yet all that it loses is copies of its sign.
  if (!isData(source) && node.kind === "const") {
    const value = numberOf(node);
    if (!fits(value < 0n ? ~value : value, word.width)) warn(site, doesNotFit(value, word.width));
    return node;
  }
  const clash =
    node.type && word.type
      ? !sameType(node.type, word.type)
      : (isAggregate(word) || isAggregate(node)) && node.width !== word.width;
  if (clash) {
    fail(site, {
      code: "shape-mismatch",
      message: `expected ${kindOf(word)}, but got ${kindOf(node)}`,
      fix: "assign field by field, or reinterpret the bits with Shape.of(cat(value))",
    });
  }
  return node;
}
