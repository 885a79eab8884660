import { at } from "@lateen/netlist";
import type { Slot } from "../abi";
import { limbSlots } from "../arena";
import type { Graph } from "../ir/graph";
import { mask, type Node } from "../ir/node";

/** `width` bits of a node, from `offset` up, standing at `position` in a word. */
export interface Piece {
  readonly node: Node;
  readonly offset: number;
  readonly width: number;
  readonly position: number;
}

/**
 * Bits of any width, as runs of other nodes' bits. Slicing and joining only rearrange the runs, so
 * wiring costs nothing until some operation needs a part of the word in a machine register.
 */
export interface Word {
  readonly width: number;
  /** Least significant first, with no gaps. */
  readonly pieces: readonly Piece[];
}

export function wordOf(node: Node, width: number): Word {
  return { width, pieces: [{ node, offset: 0, width, position: 0 }] };
}

/** A word from its 64-bit limbs. */
export function fromLimbs(width: number, limb: (index: number, width: number) => Node): Word {
  if (width > 0 && width <= 64) return wordOf(limb(0, width), width);
  const pieces: Piece[] = [];
  for (let position = 0; position < width; position += 64) {
    const size = Math.min(64, width - position);
    pieces.push({ node: limb(position / 64, size), offset: 0, width: size, position });
  }
  return { width, pieces };
}

export function constantWord(g: Graph, value: bigint, width: number): Word {
  return fromLimbs(width, (i, size) => g.constant((value >> BigInt(64 * i)) & mask(size)));
}

export function storedWord(g: Graph, slot: Slot): Word {
  const slots = limbSlots(slot);
  return fromLimbs(slot.width, (i) => g.load(at(slots, i)));
}

/** The bits from `offset` up, as far as the word has them. */
export function slice(word: Word, offset: number, width: number): Word {
  if (offset === 0 && width >= word.width) return word;
  const end = Math.min(word.width, offset + width);
  const pieces: Piece[] = [];
  for (let i = firstPieceAt(word, offset), from = offset; from < end; i++) {
    const piece = at(word.pieces, i);
    const size = Math.min(end, piece.position + piece.width) - from;
    const start = piece.offset + from - piece.position;
    pieces.push({ node: piece.node, offset: start, width: size, position: from - offset });
    from += size;
  }
  return { width: Math.max(0, end - offset), pieces };
}

function firstPieceAt({ pieces }: Word, bit: number): number {
  let low = 0;
  for (let high = pieces.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (at(pieces, middle).position <= bit) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function concat(parts: readonly Word[]): Word {
  const pieces: Piece[] = [];
  let position = 0;
  for (const part of parts) {
    for (const { node, offset, width } of part.pieces) {
      const last = pieces.at(-1);
      if (last?.node === node && last.offset + last.width === offset && offset + width <= 64) {
        pieces[pieces.length - 1] = { ...last, width: last.width + width };
      } else {
        pieces.push({ node, offset, width, position });
      }
      position += width;
    }
  }
  return { width: position, pieces };
}

export function pieceNode(g: Graph, { node, offset, width }: Piece): Node {
  return g.extract(node, offset, width);
}

/** At most 64 bits of a word as one node. Bits past its top are 0. */
export function field(g: Graph, word: Word, offset: number, width: number): Node {
  const { pieces } = slice(word, offset, width);
  if (pieces.length === 1) return pieceNode(g, at(pieces, 0));
  let constant = 0n;
  let result = g.zero;
  for (const piece of pieces) {
    const node = pieceNode(g, piece);
    if (node.op === "const") constant |= node.value << BigInt(piece.position);
    else result = g.or(result, g.place(node, piece.position));
  }
  return g.or(result, g.constant(constant));
}

export function limb(g: Graph, word: Word, index: number): Node {
  return field(g, word, 64 * index, 64);
}

export function limbs(g: Graph, word: Word): Node[] {
  return Array.from({ length: Math.ceil(word.width / 64) }, (_, i) => limb(g, word, i));
}

export function topBit(g: Graph, word: Word): Node {
  return field(g, word, word.width - 1, 1);
}

/** `width` copies of a bit. */
export function fill(g: Graph, bit: Node, width: number): Word {
  return fromLimbs(width, (_, size) => g.signExtend(bit, 1, size));
}

/** The same number in `width` bits, or its low bits. */
export function resize(g: Graph, word: Word, signed: boolean, width: number): Word {
  if (width <= word.width) return slice(word, 0, width);
  if (!signed) return concat([word, fill(g, g.zero, width - word.width)]);
  // The limb that holds the sign is extended in one operation.
  const whole = 64 * Math.floor((word.width - 1) / 64);
  const size = Math.min(64, width - whole);
  const top = g.signExtend(field(g, word, whole, 64), word.width - whole, size);
  const rest = width - whole - size;
  const parts = [slice(word, 0, whole), wordOf(top, size)];
  return concat(rest > 0 ? [...parts, fill(g, topBit(g, word), rest)] : parts);
}

/** The word's value, if it is known. */
export function constantValue(word: Word): bigint | undefined {
  if (word.pieces.some((piece) => piece.node.op !== "const")) return undefined;
  let value = 0n;
  for (const { node, offset, width, position } of word.pieces) {
    value |= ((node.value >> BigInt(offset)) & mask(width)) << BigInt(position);
  }
  return value;
}

/** The width without the high bits that are known to be 0. */
export function significantWidth(word: Word): number {
  const top = word.pieces.findLast((piece) => piece.node.width > piece.offset);
  return top ? top.position + Math.min(top.width, top.node.width - top.offset) : 0;
}
