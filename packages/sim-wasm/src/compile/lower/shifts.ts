import type { Graph } from "../ir/graph";
import { container, type Node } from "../ir/node";
import type { Operand } from "./arithmetic";
import { anyBit } from "./logic";
import {
  concat,
  constantValue,
  field,
  fill,
  fromLimbs,
  limb,
  limbs,
  resize,
  slice,
  topBit,
  wordOf,
  type Word,
} from "./word";

/** An amount as its low `bits` bits, and whether it is greater than those can say. */
function splitAmount(g: Graph, amount: Word, bits: number): { low: Node; tooFar: Node } {
  return { low: field(g, amount, 0, bits), tooFar: anyBit(g, slice(amount, bits, amount.width)) };
}

/** `a` is as wide as the result. */
export function shiftLeft(g: Graph, a: Word, amount: Word): Word {
  const { width } = a;
  const known = constantValue(amount);
  if (known !== undefined) {
    const zeros = Math.min(Number(known), width);
    return concat([fill(g, g.zero, zeros), slice(a, 0, width - zeros)]);
  }
  if (width <= 64) {
    const size = container(width);
    const { low, tooFar } = splitAmount(g, amount, Math.log2(size));
    return wordOf(g.mux(tooFar, g.zero, g.make("shl", width, [limb(g, a, 0), low], size)), width);
  }
  const source = limbs(g, a).reverse();
  const moved = moveLimbsDown(g, source, g.zero, amount, source.length).reverse();
  const bits = field(g, amount, 0, 6);
  return fromLimbs(width, (i, size) => {
    // Two shifts, because one by 64 would do nothing.
    const below = g.extract(moved[i - 1] ?? g.zero, 1, 63);
    const carried = g.make("shr", size, [below, g.not(bits, 6)], 64);
    return g.or(g.make("shl", size, [moved[i] ?? g.zero, bits], 64), carried);
  });
}

export function shiftRight(g: Graph, { word, signed }: Operand, amount: Word, width: number): Word {
  const known = constantValue(amount);
  if (known !== undefined) {
    const dropped = Math.min(Number(known), word.width - (signed ? 1 : 0));
    return resize(g, slice(word, dropped, word.width), signed, width);
  }
  const kept = Math.min(width, word.width);
  const shifted =
    word.width <= 64
      ? wordOf(shiftNarrowRight(g, { word, signed }, amount, kept), kept)
      : shiftWideRight(g, { word, signed }, amount, kept);
  return resize(g, shifted, signed, width);
}

function shiftNarrowRight(g: Graph, { word, signed }: Operand, amount: Word, width: number): Node {
  const size = container(word.width);
  const { low, tooFar } = splitAmount(g, amount, Math.log2(size));
  const a = limb(g, word, 0);
  if (!signed) return g.mux(tooFar, g.zero, g.make("shr", width, [a, low], size));
  const clamped = g.mux(tooFar, g.constant(size - 1), low);
  return g.make("sar", width, [g.signExtend(a, word.width, size), clamped], size);
}

function shiftWideRight(g: Graph, { word, signed }: Operand, amount: Word, width: number): Word {
  const source = limbs(g, resize(g, word, signed, 64 * Math.ceil(word.width / 64)));
  const beyond = signed ? g.signExtend(topBit(g, word), 1, 64) : g.zero;
  const moved = moveLimbsDown(g, source, beyond, amount, Math.ceil(width / 64) + 1);
  const bits = field(g, amount, 0, 6);
  return fromLimbs(width, (i, size) => {
    const carried = g.make("shl", size, [g.place(moved[i + 1] ?? beyond, 1), g.not(bits, 6)], 64);
    return g.or(g.make("shr", size, [moved[i] ?? beyond, bits], 64), carried);
  });
}

/** The first `count` limbs after a barrel shift by the whole limbs in `amount`. */
function moveLimbsDown(
  g: Graph,
  source: readonly Node[],
  beyond: Node,
  amount: Word,
  count: number,
): Node[] {
  const stages = Math.ceil(Math.log2(source.length));
  let current = source;
  for (let stage = stages - 1; stage >= 0; stage--) {
    const select = field(g, amount, 6 + stage, 1);
    const distance = 2 ** stage;
    const before = current;
    current = before
      .slice(0, count + distance - 1)
      .map((stay, i) => g.mux(select, before[i + distance] ?? beyond, stay));
  }
  const { tooFar } = splitAmount(g, amount, 6 + stages);
  return current.slice(0, count).map((node) => g.mux(tooFar, beyond, node));
}
