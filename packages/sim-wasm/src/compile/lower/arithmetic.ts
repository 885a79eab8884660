import { at } from "@lateen/netlist";
import type { Graph } from "../ir/graph";
import type { Helper, Node } from "../ir/node";
import { anyBit, choose } from "./logic";
import {
  concat,
  field,
  fill,
  fromLimbs,
  limb,
  limbs,
  resize,
  significantWidth,
  topBit,
  wordOf,
  type Word,
} from "./word";

/** A word and how to read it as a number. */
export interface Operand {
  readonly word: Word;
  readonly signed: boolean;
}

/** Past this many 32-bit products, a multiplication is left to the kernel's loop. */
const MAX_UNROLLED_PRODUCTS = 80;

/** The operands are as wide as the result, here and in `multiply`. */
export function addOrSubtract(g: Graph, op: "add" | "sub", a: Word, b: Word): Word {
  let carry = g.zero;
  return fromLimbs(a.width, (i, width) => {
    const x = limb(g, a, i);
    const y = limb(g, b, i);
    const partial = g.make(op, width, [x, y]);
    const total = g.make(op, width, [partial, carry]);
    if (64 * (i + 1) < a.width) {
      carry =
        op === "add"
          ? g.or(g.lt(partial, x), g.lt(total, partial))
          : g.or(g.lt(x, y), g.lt(partial, carry));
    }
    return total;
  });
}

export function negate(g: Graph, a: Word): Word {
  return addOrSubtract(g, "sub", fill(g, g.zero, a.width), a);
}

export function multiply(g: Graph, a: Word, b: Word): Word {
  const { width } = a;
  if (width <= 64) return wordOf(g.make("mul", width, [limb(g, a, 0), limb(g, b, 0)]), width);
  const digits = Math.ceil(width / 32);
  const aDigits = Math.ceil(significantWidth(a) / 32);
  const bDigits = Math.ceil(significantWidth(b) / 32);
  if (Math.min(aDigits * bDigits, (digits * (digits + 1)) / 2) > MAX_UNROLLED_PRODUCTS) {
    return helperResult(g, callHelper(g, "multiply", a, b), 0, width);
  }
  // Long multiplication in base 2^32, where a product and two more digits always fit 64 bits.
  const sums = Array.from({ length: digits }, () => g.zero);
  for (let i = 0; i < aDigits; i++) {
    let carry = g.zero;
    for (let j = 0; j < bDigits && i + j < digits; j++) {
      const product = g.make("mul", 64, [field(g, a, 32 * i, 32), field(g, b, 32 * j, 32)]);
      const total = g.make("add", 64, [g.make("add", 64, [product, at(sums, i + j)]), carry]);
      sums[i + j] = g.extract(total, 0, 32);
      carry = g.extract(total, 32, 32);
    }
    if (i + bDigits < digits) sums[i + bDigits] = carry;
  }
  return resize(g, concat(sums.map((digit) => wordOf(digit, 32))), false, width);
}

function callHelper(g: Graph, helper: Helper, a: Word, b: Word): Node {
  return g.make(helper, 1, [...limbs(g, a), ...limbs(g, b)]);
}

function helperResult(g: Graph, call: Node, firstLimb: number, width: number): Word {
  return fromLimbs(width, (i, size) =>
    g.extract(g.make("result", 64, [call], firstLimb + i), 0, size),
  );
}

function divideUnsigned(g: Graph, a: Word, b: Word, wanted: "div" | "rem"): Word {
  const { width } = a;
  if (width > 64) {
    const firstLimb = wanted === "div" ? 0 : Math.ceil(width / 64);
    return helperResult(g, callHelper(g, "divide", a, b), firstLimb, width);
  }
  const divisor = limb(g, b, 0);
  const byZero = g.eq(divisor, g.zero);
  // Dividing by 1 instead does not trap, and already leaves the remainder 0.
  const result = g.make(wanted, width, [limb(g, a, 0), g.or(divisor, byZero)]);
  return wordOf(wanted === "div" ? g.mux(byZero, g.zero, result) : result, width);
}

/** Divides the magnitudes, then mends the sign and the rounding. */
export function divide(
  g: Graph,
  kind: "divFloor" | "modFloor" | "divTrunc" | "modTrunc",
  a: Operand,
  b: Operand,
  width: number,
): Word {
  const common = Math.max(a.word.width, b.word.width);
  const isNegative = ({ word, signed }: Operand): Node => (signed ? topBit(g, word) : g.zero);
  const negateIf = (condition: Node, word: Word): Word =>
    condition === g.zero ? word : choose(g, condition, negate(g, word), word);
  const magnitude = (x: Operand): Word => resize(g, negateIf(isNegative(x), x.word), false, common);
  const unsigned = (wanted: "div" | "rem"): Word =>
    divideUnsigned(g, magnitude(a), magnitude(b), wanted);
  const isQuotient = kind === "divFloor" || kind === "divTrunc";
  const result = resize(g, unsigned(isQuotient ? "div" : "rem"), false, width);
  if (!a.signed && !b.signed) return result;

  const signsDiffer = g.xor(isNegative(a), isNegative(b));
  const truncated = negateIf(isQuotient ? signsDiffer : isNegative(a), result);
  if (kind === "divTrunc" || kind === "modTrunc") return truncated;
  const roundsDown = g.and(signsDiffer, anyBit(g, unsigned("rem")));
  const step = isQuotient ? fill(g, g.one, width) : resize(g, b.word, b.signed, width);
  return choose(g, roundsDown, addOrSubtract(g, "add", truncated, step), truncated);
}
