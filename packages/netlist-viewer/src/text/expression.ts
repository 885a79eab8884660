import {
  at,
  driverOf,
  netName,
  type BinaryOp,
  type Cell,
  type NetId,
  type Netlist,
  type ScopeId,
  type WordType,
} from "@lateen/netlist";
import { constantOf, traceFeed } from "../circuit/wiring";
import { formatConstant, formatPart, formatRange, wordOfBits } from "./values";

export const OPERATORS: Readonly<Record<BinaryOp, string>> = {
  add: "+",
  sub: "−",
  mul: "×",
  divFloor: "÷",
  divTrunc: "÷",
  modFloor: "%",
  modTrunc: "%",
  and: "&",
  or: "|",
  xor: "^",
  eq: "=",
  ne: "≠",
  lt: "<",
  le: "≤",
  gt: ">",
  ge: "≥",
  shl: "<<",
  shr: ">>",
};

/** A net's name as seen from `scope`: a child's port reads `child.port`. */
export function localName(netlist: Netlist, scope: ScopeId, net: NetId): string {
  const owner = at(netlist.nets, net).scope;
  const name = netName(netlist, net);
  return owner === scope ? name : `${at(netlist.scopes, owner).name}.${name}`;
}

/** How to write the constant `net` beside `like`, whose enum gives it a name. */
export function wordLike(netlist: Netlist, net: NetId, like: NetId | undefined): WordType {
  const word = at(netlist.nets, net);
  if (like === undefined || word.type) return word;
  const { alias } = traceFeed(netlist, at(netlist.nets, like).scope, like);
  const type = at(netlist.nets, like).type ?? (alias && wordOfBits(netlist, alias).type);
  return { width: word.width, signed: word.signed, type };
}

interface Phrase {
  readonly text: string;
  /** The outermost operator, if the text needs brackets as an operand of another. */
  readonly operator?: string;
  /** For `x = a` and `x in (a, b)`: x, and the constants that it is tested for. */
  readonly test?: { readonly subject: string; readonly values: readonly string[] };
}

const MAX_DEPTH = 6;
const MAX_TERMS = 40;
const ASSOCIATIVE = new Set(["&", "|", "^"]);

/**
 * The logic behind a net in terms of named signals, such as `start & (count = 7)`. Given the net's
 * `maker`, it looks behind the net's own name.
 */
export function describeNet(netlist: Netlist, scope: ScopeId, root: NetId, maker?: Cell): string {
  let terms = 0;

  function phrase(net: NetId, depth: number, like?: NetId): Phrase {
    const { constant, alias, from } = traceFeed(netlist, scope, net);
    if (constant !== undefined)
      return { text: formatConstant(constant, wordLike(netlist, net, like)) };
    if (alias) {
      const range = formatPart(netlist, alias);
      return { text: localName(netlist, scope, alias.net) + range };
    }
    const cell = from && driverOf(netlist, from.net);
    if (!from || !cell || depth > MAX_DEPTH || terms++ > MAX_TERMS) return { text: "…" };
    const whole = cellPhrase(cell, depth + 1);
    const range = formatRange(from, at(netlist.nets, from.net).width);
    return range ? { text: bracket(whole) + range } : whole;
  }

  function cellPhrase(cell: Cell, depth: number): Phrase {
    const operand = (net: NetId): string => bracket(phrase(net, depth));
    const isBit = (net: NetId): boolean => at(netlist.nets, net).width === 1;
    switch (cell.kind) {
      case "not":
        return { text: ((isBit(cell.out) ? "!" : "~") + operand(cell.a)).replace(/^!!/, "") };
      case "neg":
        return { text: `−${operand(cell.a)}` };
      case "any":
      case "all":
      case "parity":
        return { text: `${cell.kind}(${phrase(cell.a, depth).text})` };
      case "concat":
        return { text: `{${cell.parts.toReversed().slice(0, MAX_TERMS).map(operand).join(", ")}}` };
      case "mux": {
        const text = `${operand(cell.select)} ? ${operand(cell.whenTrue)} : ${operand(cell.whenFalse)}`;
        return { text, operator: "?" };
      }
      case "switch":
        return { text: `switch(${phrase(cell.subject, depth).text})` };
      case "instance":
        return { text: cell.name };
      case "memoryRead": {
        const { name } = at(netlist.memories, cell.memory);
        return { text: `${name}[${phrase(cell.address, depth).text}]` };
      }
      default: {
        if (!("b" in cell)) return { text: "out" in cell ? netName(netlist, cell.out) : cell.kind };
        if (cell.kind === "eq" && isBit(cell.a) && constantOf(netlist, cell.b) === 0n) {
          return { text: `!${operand(cell.a)}` };
        }
        const operator = OPERATORS[cell.kind];
        const [a, b] = [phrase(cell.a, depth, cell.b), phrase(cell.b, depth, cell.a)];
        if (cell.kind === "or" && a.test && a.test.subject === b.test?.subject) {
          const test = { subject: a.test.subject, values: [...a.test.values, ...b.test.values] };
          return { text: `${test.subject} in (${test.values.join(", ")})`, operator: "in", test };
        }
        const side = (inner: Phrase): string =>
          inner.operator === operator && ASSOCIATIVE.has(operator) ? inner.text : bracket(inner);
        const isTest =
          cell.kind === "eq" && constantOf(netlist, cell.b) !== undefined && !a.text.includes("…");
        const test = isTest ? { subject: side(a), values: [b.text] } : undefined;
        return { text: `${side(a)} ${operator} ${side(b)}`, operator, ...(test && { test }) };
      }
    }
  }

  return (maker ? cellPhrase(maker, 0) : phrase(root, 0)).text;
}

function bracket(phrase: Phrase): string {
  return phrase.operator ? `(${phrase.text})` : phrase.text;
}

/** The opposite of a one-bit expression's text. */
export function negate(text: string): string {
  if (/^![^ ]+$/.test(text)) return text.slice(1);
  const comparison = /^([^ ]+) ([=≠]) ([^ ]+)$/.exec(text);
  if (comparison) return `${comparison[1]} ${comparison[2] === "=" ? "≠" : "="} ${comparison[3]}`;
  return text.includes(" ") ? `!(${text})` : `!${text}`;
}
