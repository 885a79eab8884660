import { MAX_WIDTH, toNumber, type WordType } from "@lateen/netlist";
import type { Site } from "../source/site";
import {
  BIT,
  cast,
  checkWidth,
  concat,
  constNode,
  literal,
  numberOf,
  operator,
  slice,
  unify,
  unsignedWord,
  type Node,
} from "./node";
import { bitCount, fail, warn, wholeNumber } from "./report";

const RESULT_SHAPES = {
  add: (a, b) => ({ width: unify([a, b]).width + 1, signed: a.signed || b.signed }),
  sub: (a, b) => ({ width: unify([a, b]).width + 1, signed: true }),
  mul: (a, b) => ({ width: a.width + b.width, signed: a.signed || b.signed }),
  divFloor: (a, b) => ({ width: a.width + Number(b.signed), signed: a.signed || b.signed }),
  modFloor: (_, b) => ({ width: b.width, signed: b.signed }),
  and: (a, b) => unify([a, b]),
  or: (a, b) => unify([a, b]),
  xor: (a, b) => unify([a, b]),
} satisfies Record<string, (a: WordType, b: WordType) => WordType>;

export function arithmetic(kind: keyof typeof RESULT_SHAPES, a: Node, b: Node, site: Site): Node {
  return operator(kind, RESULT_SHAPES[kind](a, b), [a, b], site);
}

export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

export function compare(kind: Comparison, a: Node, b: Node, site: Site): Node {
  // An ordering against a bound just out of range is how parameterised code is written.
  if ((kind === "eq" || kind === "ne") && b.kind === "const" && a.kind !== "const") {
    const value = numberOf(b);
    if (toNumber(value, a) !== value) {
      warn(site, {
        code: "constant-too-wide",
        message: `${a.signed ? "a signed" : "an unsigned"} value of ${bitCount(a.width)} is never equal to ${value}`,
        fix: "correct the number or widen the value",
      });
    }
  }
  return operator(kind, BIT, [a, b], site);
}

/** An amount, offset, index or address, which cannot be negative. */
export function position(node: Node, what: string, site: Site): Node {
  if (!node.signed) return node;
  if (node.kind === "const" && numberOf(node) >= 0n) return literal(numberOf(node), site);
  return fail(site, {
    code: "signed-position",
    message: `${what} must be unsigned${node.kind === "sub" ? ", and a difference is signed" : ""}`,
    fix: "keep the bits that you want with .slice(0, width)",
  });
}

/** An amount this wide or wider is more likely a whole data word than a shift count. */
const SUSPECT_AMOUNT_WIDTH = 10;

export function shiftLeft(a: Node, amount: Node, site: Site): Node {
  const reach = 2 ** amount.width - 1;
  const problem = {
    code: "wide-shift",
    message: `shifting left by an amount of ${bitCount(amount.width)} makes a value of ${a.width} + 2^${amount.width} - 1 bits`,
    fix: `shift by only the bits that matter, such as amount.slice(0, ${Math.max(1, Math.ceil(Math.log2(a.width)))})`,
  };
  if (a.width + reach > MAX_WIDTH) fail(site, problem);
  if (amount.width >= SUSPECT_AMOUNT_WIDTH && reach > 2 * a.width) warn(site, problem);
  return operator("shl", { width: a.width + reach, signed: a.signed }, [a, amount], site);
}

export function shiftLeftBy(a: Node, count: number, site: Site): Node {
  const word = { width: a.width + count, signed: a.signed };
  checkWidth(word.width, site);
  return { ...concat([constNode(0n, unsignedWord(count)), a], site), ...word };
}

export function shiftRight(a: Node, amount: Node, site: Site): Node {
  const word = { width: a.width, signed: a.signed };
  if (amount.kind !== "const" || amount.bits >= a.width) {
    return operator("shr", word, [a, amount], site);
  }
  // A fixed shift is only wiring, and so takes part in bit-by-bit loop checking.
  const count = Number(amount.bits);
  const kept = slice(a, count, { width: a.width - count, signed: a.signed }, site);
  return operator("buf", word, [kept], site);
}

/** `from` and `to` as in `Array.slice`, except that a bit which is not there is an error. */
export function sliceBetween(a: Node, from: number, to: number, site: Site): Node {
  const [low, high] = [from, to].map((bound) => {
    const index = wholeNumber(bound, "a bit position", site, -Infinity);
    return index < 0 ? index + a.width : index;
  }) as [number, number];
  if (low < 0 || high > a.width || low > high) {
    fail(site, {
      code: "bad-slice",
      message: `there are no bits ${from} up to ${to} in a value of ${bitCount(a.width)}`,
      fix: "give the low end first and the high end exclusive: Verilog's [7:4] is slice(4, 8)",
    });
  }
  return slice(a, low, unsignedWord(high - low), site);
}

export function singleBit(a: Node, index: number, site: Site): Node {
  if (typeof index === "object") {
    fail(site, {
      code: "bad-argument",
      message: "bit takes a JavaScript number",
      fix: "to choose the bit with a signal, use bitSelect(index, 1)",
    });
  }
  wholeNumber(index, "a bit position", site, -Infinity);
  if (index >= a.width || index < -a.width) {
    fail(site, {
      code: "bad-slice",
      message: `there is no bit ${index} in a value of ${bitCount(a.width)}`,
    });
  }
  return slice(a, index < 0 ? index + a.width : index, BIT, site);
}

export function bitSelect(a: Node, offset: Node, width: number, site: Site): Node {
  const word = unsignedWord(wholeNumber(width, "a width", site));
  if (offset.kind === "const" && offset.bits + BigInt(width) <= a.width) {
    return slice(a, Number(offset.bits), word, site);
  }
  return operator("shr", word, [a, offset], site, "select");
}

export function wordSelect(a: Node, index: Node, width: number, site: Site): Node {
  const exponent = Math.log2(wholeNumber(width, "a width", site));
  if (index.kind === "const") return bitSelect(a, literal(index.bits * BigInt(width)), width, site);
  const offset = Number.isInteger(exponent)
    ? shiftLeftBy(index, exponent, site)
    : arithmetic("mul", index, literal(width), site);
  return bitSelect(a, offset, width, site);
}

export function rotate(a: Node, amount: Node, toward: "left" | "right", site: Site): Node {
  const { width } = a;
  if (width === 0) return concat([], site);
  const rightward =
    toward === "right" ? amount : operator("neg", negatedWord(amount), [amount], site);
  if (amount.kind === "const") {
    const signed = Number(numberOf(amount) % BigInt(width)) * (toward === "right" ? 1 : -1);
    const split = (signed + width) % width;
    return concat([sliceBetween(a, split, width, site), sliceBetween(a, 0, split, site)], site);
  }
  const exponent = Math.log2(width);
  const count = Number.isInteger(exponent)
    ? cast(rightward, unsignedWord(exponent), site)
    : arithmetic("modFloor", rightward, literal(width), site);
  const word = unsignedWord(width);
  const bits = cast(a, word, site);
  const rest = operator("sub", literal(width), [literal(width), count], site);
  const halves = [
    operator("shr", word, [bits, count], site),
    operator("shl", word, [bits, rest], site),
  ];
  return operator("or", word, halves, site);
}

export function negatedWord(a: WordType): WordType {
  return { width: a.width + 1, signed: true };
}

export function absolute(a: Node, site: Site): Node {
  const word = unsignedWord(a.width);
  if (!a.signed) return operator("buf", word, [a], site);
  const sign = slice(a, a.width - 1, BIT, site);
  return operator("mux", word, [sign, operator("neg", word, [a], site), a], site);
}

/** Joins neighbours until one is left, so the logic is as shallow as it can be. */
export function reduceTree(
  nodes: readonly Node[],
  join: (a: Node, b: Node) => Node,
): Node | undefined {
  let level = nodes;
  while (level.length > 1) {
    level = level.flatMap((node, index, all) => {
      const next = all[index + 1];
      return index % 2 === 1 ? [] : next ? join(node, next) : node;
    });
  }
  return level[0];
}

export function bitsOf(a: Node, site: Site): Node[] {
  return Array.from({ length: a.width }, (_, index) => slice(a, index, BIT, site));
}

export function countOnes(a: Node, site: Site): Node {
  const sum = reduceTree(bitsOf(a, site), (x, y) => arithmetic("add", x, y, site));
  return cast(sum ?? literal(0), literal(a.width), site);
}
