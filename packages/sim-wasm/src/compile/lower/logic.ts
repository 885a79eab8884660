import { ones, type Pattern } from "@lateen/netlist";
import type { Graph } from "../ir/graph";
import { container, mask, type Node } from "../ir/node";
import {
  constantValue,
  constantWord,
  field,
  fromLimbs,
  limb,
  limbs,
  pieceNode,
  slice,
  type Word,
} from "./word";

/** A few separate bits are cheaper to test one by one than to gather into a register. */
const MAX_LOOSE_BITS = 4;

export function bitwise(g: Graph, op: "and" | "or" | "xor", a: Word, b: Word): Word {
  return fromLimbs(a.width, (i) => g.make(op, 64, [limb(g, a, i), limb(g, b, i)]));
}

export function invert(g: Graph, a: Word): Word {
  return fromLimbs(a.width, (i, width) => g.not(limb(g, a, i), width));
}

export function choose(g: Graph, select: Node, whenTrue: Word, whenFalse: Word): Word {
  return fromLimbs(whenTrue.width, (i) =>
    g.mux(select, limb(g, whenTrue, i), limb(g, whenFalse, i)),
  );
}

export function anyBit(g: Graph, a: Word): Node {
  return g.nonZero(a.pieces.reduce((bits, piece) => g.or(bits, pieceNode(g, piece)), g.zero));
}

export function allBits(g: Graph, a: Word): Node {
  return a.pieces.reduce(
    (all, piece) => g.and(all, g.eq(pieceNode(g, piece), g.constant(mask(piece.width)))),
    g.one,
  );
}

export function parity(g: Graph, a: Word): Node {
  const folded = a.pieces.reduce((bits, piece) => g.xor(bits, pieceNode(g, piece)), g.zero);
  return g.make("parity", 1, [folded]);
}

/** The operands are equally wide, here and in `less`. */
export function equal(g: Graph, a: Word, b: Word): Node {
  const isLoose = a.width <= MAX_LOOSE_BITS && a.pieces.length === a.width;
  if (isLoose && constantValue(b) !== undefined) {
    return a.pieces.reduce(
      (all, piece) => g.and(all, g.eq(pieceNode(g, piece), field(g, b, piece.position, 1))),
      g.one,
    );
  }
  if (a.width <= 64) return g.eq(limb(g, a, 0), limb(g, b, 0));
  return g.not(anyBit(g, bitwise(g, "xor", a, b)));
}

export function less(g: Graph, a: Word, b: Word, signed: boolean): Node {
  let result = g.zero;
  for (let position = 0; position < a.width; position += 64) {
    const width = Math.min(64, a.width - position);
    const x = field(g, a, position, 64);
    const y = field(g, b, position, 64);
    const size = container(width);
    const here =
      signed && position + width === a.width
        ? g.make("ltSigned", 1, [g.signExtend(x, width, size), g.signExtend(y, width, size)], size)
        : g.lt(x, y);
    result = position === 0 ? here : g.or(here, g.and(g.eq(x, y), result));
  }
  return result;
}

export function matches(g: Graph, subject: Word, pattern: Pattern): Node {
  const care = BigInt.asUintN(subject.width, pattern.mask);
  if ((pattern.value & ~care) !== 0n) return g.zero;
  if (care === 0n) return g.one;
  const digits = care.toString(2);
  const width = digits.lastIndexOf("1") + 1;
  const low = digits.length - width;
  const part = slice(subject, low, width);
  const wanted = constantWord(g, pattern.value >> BigInt(low), width);
  const partCare = care >> BigInt(low);
  if (partCare === ones(width)) return equal(g, part, wanted);
  return limbs(g, constantWord(g, partCare, width)).reduce((all, bits, i) => {
    if (bits === g.zero) return all;
    return g.and(all, g.eq(g.and(limb(g, part, i), bits), limb(g, wanted, i)));
  }, g.one);
}
