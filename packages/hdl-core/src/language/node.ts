import {
  MAX_WIDTH,
  bitLength,
  toBits,
  toNumber,
  type Attributes,
  type BinaryOp,
  type Pattern,
  type UnaryOp,
  type WordType,
} from "@lateen/netlist";
import { NOWHERE, type Site } from "../source/site";
import type { Body } from "./body";
import type { MemoryState } from "./memory";
import { fail } from "./report";

/**
 * An expression. The kinds mirror the netlist's cells and follow the same rule, except that a node
 * may be zero bits wide and belongs to no scope until it is lowered.
 */
export type Node =
  SignalNode | WireNode | ConstNode | OperatorNode | SliceNode | SwitchNode | MemoryReadNode;

interface NodeBase extends WordType {
  readonly operands: readonly Node[];
  readonly site: Site;
  /** The variable that the user keeps it in, which then names its net. */
  label?: string | undefined;
}

export interface SignalNode extends NodeBase {
  readonly kind: "signal";
  readonly owner: Body;
  readonly direction: "input" | "output" | undefined;
  name: string;
  /** How firm the name is: a port's key, the `name` option, or a guess from the source. */
  naming: "port" | "given" | "inferred";
  /** Absent when the user gave none. */
  readonly init: bigint | undefined;
  readonly resetLess: boolean;
  readonly attributes: Attributes | undefined;
  /** For a member of an interface: whether it runs with the interface or against it. */
  flow?: "forward" | "backward";
  /** Set when something other than an assignment drives it, and says what. */
  drivenBy?: string;
  /** A memory port's input, which `connect` treats like a child's input. */
  isSink?: true;
}

/** A domain's clock, reset, enable or clear in one component. It becomes a port only if used. */
export interface WireNode extends NodeBase {
  readonly kind: "wire";
  readonly owner: Body;
  readonly name: string;
  /** `parent`: an input port fed by `source`, or by the outside at the top. `local`: `source`. */
  readonly from: "parent" | "local";
  readonly source: Node | undefined;
}

export interface ConstNode extends NodeBase {
  readonly kind: "const";
  readonly bits: bigint;
  /** It stands for bits of a signal that has no `init`. */
  readonly undriven?: true;
}

export interface OperatorNode extends NodeBase {
  readonly kind: UnaryOp | BinaryOp | "concat" | "mux";
  /** `select` marks the `shr` of a `bitSelect`, which can be assigned to. */
  readonly role?: "assignment" | "select" | undefined;
}

export interface SliceNode extends NodeBase {
  readonly kind: "slice";
  readonly offset: number;
}

/** The operands are the subject, the fallback, and then one value for each of `cases`. */
export interface SwitchNode extends NodeBase {
  readonly kind: "switch";
  readonly cases: readonly (readonly Pattern[])[];
  /** Made by `pick`, so it can be assigned to. */
  readonly picks?: true;
}

export interface MemoryReadNode extends NodeBase {
  readonly kind: "memoryRead";
  readonly memory: MemoryState;
}

export const BIT: WordType = { width: 1, signed: false };

export function unsignedWord(width: number): WordType {
  return { width, signed: false };
}

export function checkWidth(width: number, site: Site): void {
  if (width <= MAX_WIDTH) return;
  fail(site, {
    code: "too-wide",
    message: `this value would be ${width} bits wide, and the limit is ${MAX_WIDTH}`,
    fix: "no operation overflows, so results grow: cut them back with slice or resize",
  });
}

export function operator(
  kind: OperatorNode["kind"],
  { width, signed, type }: WordType,
  operands: readonly Node[],
  site: Site,
  role?: OperatorNode["role"],
): OperatorNode {
  checkWidth(width, site);
  return { kind, width, signed, type, operands, site, label: undefined, role };
}

export function constNode(value: bigint, word: WordType, site: Site = NOWHERE): ConstNode {
  checkWidth(word.width, site);
  const { width, signed, type } = word;
  return { kind: "const", width, signed, type, operands: [], site, bits: toBits(value, width) };
}

export function smallestWord(value: bigint): WordType {
  if (value < 0n) return { width: bitLength(-value - 1n) + 1, signed: true };
  return unsignedWord(Math.max(1, bitLength(value)));
}

/** A number in the smallest shape that holds it. */
export function literal(value: bigint | number, site: Site = NOWHERE): ConstNode {
  return constNode(BigInt(value), smallestWord(BigInt(value)), site);
}

export function numberOf(node: ConstNode): bigint {
  return toNumber(node.bits, node);
}

/** The smallest shape that holds every one of `words`. */
export function unify(words: readonly WordType[]): WordType {
  const signed = words.some((word) => word.signed);
  let width = 0;
  for (const word of words) width = Math.max(width, word.width + Number(signed && !word.signed));
  return { width, signed };
}

/** `node` extended by its own signedness, or truncated, to another shape. */
export function cast(node: Node, word: WordType, site: Site): Node {
  if (node.width === word.width && node.signed === word.signed) return node;
  if (node.kind === "const") return constNode(numberOf(node), word, node.site);
  return operator("buf", word, [node], site);
}

export function slice(node: Node, offset: number, word: WordType, site: Site): Node {
  if (node.kind === "const") return constNode(node.bits >> BigInt(offset), word, site);
  if (node.kind === "slice" && node.label === undefined && node.operands[0]) {
    return slice(node.operands[0], node.offset + offset, word, site);
  }
  const { width, signed, type } = word;
  return { kind: "slice", width, signed, type, operands: [node], site, offset, label: undefined };
}

/** Like `slice`, but gives `node` itself when that is all of it. */
export function part(node: Node, offset: number, width: number, site: Site): Node {
  return width === node.width ? node : slice(node, offset, unsignedWord(width), site);
}

export function concat(parts: readonly Node[], site: Site): Node {
  const width = parts.reduce((sum, node) => sum + node.width, 0);
  const present = parts.filter((node) => node.width > 0);
  return operator("concat", unsignedWord(width), present, site);
}

/** One bit that is high when `node` is not zero. */
export function truth(node: Node, site: Site): Node {
  return node.width === 1 && !node.signed ? node : operator("any", BIT, [node], site);
}

export function invert(bit: Node, site: Site): Node {
  return operator("not", BIT, [bit], site);
}

/** The conjunction of the conditions that are present; absent, meaning always, if none is. */
export function both(a: Node | undefined, b: Node | undefined, site: Site): Node | undefined {
  return a && b ? operator("and", BIT, [a, b], site) : (a ?? b);
}

/** The disjunction of the conditions that are present; absent, meaning never, if none is. */
export function either(a: Node | undefined, b: Node | undefined, site: Site): Node | undefined {
  return a && b ? operator("or", BIT, [a, b], site) : (a ?? b);
}

export interface Arm {
  readonly patterns: readonly Pattern[];
  readonly value: Node;
}

export function switchNode(
  { width, signed, type }: WordType,
  subject: Node,
  arms: readonly Arm[],
  fallback: Node,
  site: Site,
): SwitchNode {
  const operands = [subject, fallback, ...arms.map((arm) => arm.value)];
  const cases = arms.map((arm) => arm.patterns);
  return { kind: "switch", width, signed, type, operands, site, cases, label: undefined };
}

/** Computes a result for `root` after those of its operands, without recursion. */
export function fold<T>(root: Node, results: Map<Node, T>, compute: (node: Node) => T): T {
  const pending = [root];
  for (let node = pending.at(-1); node; node = pending.at(-1)) {
    const waiting = pending.length;
    if (!results.has(node)) {
      for (let index = node.operands.length - 1; index >= 0; index--) {
        const operand = node.operands[index] as Node;
        if (!results.has(operand)) pending.push(operand);
      }
      if (pending.length > waiting) continue;
      results.set(node, compute(node));
    }
    pending.pop();
  }
  return results.get(root) as T;
}
