// A value during lowering: constants and runs of nets' bits, side by side. Selecting and joining
// words makes no cells, and what is constant in one stays visible.
import type { NetId } from "@lateen/netlist";
import type { Place, Vector } from "../tree";
import { allX, appendBits, extractBits, mask, repeatBits, sameVector } from "../values";

export const CONSTANT = -1;

export interface Piece {
  /** Or `CONSTANT`. */
  readonly net: NetId;
  readonly offset: number;
  readonly width: number;
  /** Every bit is the net's bit at `offset`. */
  readonly repeats: boolean;
  /** Of a constant. */
  readonly value: Vector;
}

export interface Word {
  readonly width: number;
  /** The first is least significant. Neighbours that could be one piece are. */
  readonly pieces: readonly Piece[];
  /** The assignment that stored it, if it is all of what that stored. */
  readonly assignedAt: Place | undefined;
}

const ofPiece = (piece: Piece): Word => ({
  width: piece.width,
  pieces: [piece],
  assignedAt: undefined,
});

export const constantWord = (value: Vector, width: number): Word =>
  ofPiece({ net: CONSTANT, offset: 0, width, repeats: false, value });
export const netWord = (net: NetId, width: number, offset = 0): Word =>
  ofPiece({ net, offset, width, repeats: false, value: 0n });
export const zeros = (width: number): Word => constantWord(0n, width);
export const allOnes = (width: number): Word => constantWord(mask(width), width);
export const unknownWord = (width: number): Word => constantWord(allX(width), width);
export const FALSE = zeros(1);
export const TRUE = allOnes(1);

export function constantIn({ pieces }: Word): Vector | undefined {
  return pieces.length === 1 && pieces[0]?.net === CONSTANT ? pieces[0].value : undefined;
}

export const isZero = (word: Word): boolean => constantIn(word) === 0n;
export const isOnes = (word: Word): boolean => constantIn(word) === mask(word.width);

function cut(piece: Piece, from: number, width: number): Piece {
  if (width === piece.width) return piece;
  const { net, repeats } = piece;
  if (net === CONSTANT)
    return {
      net,
      offset: 0,
      width,
      repeats,
      value: extractBits(piece.value, piece.width, from, width),
    };
  return {
    net,
    offset: repeats ? piece.offset : piece.offset + from,
    width,
    repeats: repeats && width > 1,
    value: 0n,
  };
}

/** Bits that lie within the word. */
export function part(word: Word, offset: number, width: number): Word {
  if (width === word.width) return word;
  const pieces: Piece[] = [];
  let low = 0;
  for (const piece of word.pieces) {
    const [from, to] = [Math.max(offset, low), Math.min(offset + width, low + piece.width)];
    if (from < to) pieces.push(cut(piece, from - low, to - from));
    low += piece.width;
    if (low >= offset + width) break;
  }
  return { width, pieces, assignedAt: word.assignedAt };
}

/** Like `part`, with `fill` making the bits that lie outside. */
export function paddedPart(
  word: Word,
  offset: number,
  width: number,
  fill: (width: number) => Word,
): Word {
  const [from, to] = [Math.max(offset, 0), Math.min(offset + width, word.width)];
  if (!(from < to)) return fill(width);
  if (to - from === width) return part(word, offset, width);
  return join([fill(from - offset), part(word, from, to - from), fill(offset + width - to)]);
}

function fused(low: Piece, high: Piece): Piece | undefined {
  if (low.net !== high.net) return undefined;
  const { net, offset } = low;
  const width = low.width + high.width;
  if (net === CONSTANT)
    return {
      net,
      offset,
      width,
      repeats: false,
      value: appendBits(high.value, low.value, low.width),
    };
  if (!low.repeats && !high.repeats && high.offset === offset + low.width)
    return { net, offset, width, repeats: false, value: 0n };
  const isOneBit = (piece: Piece): boolean => piece.repeats || piece.width === 1;
  return high.offset === offset && isOneBit(low) && isOneBit(high)
    ? { net, offset, width, repeats: true, value: 0n }
    : undefined;
}

/** The first is least significant. */
export function join(words: readonly Word[]): Word {
  if (words.length === 1) return words[0] as Word;
  const pieces: Piece[] = [];
  let width = 0;
  for (const word of words) {
    if (word.width === 0) continue;
    width += word.width;
    for (const piece of word.pieces) {
      const last = pieces.at(-1);
      const both = last && fused(last, piece);
      if (both) pieces[pieces.length - 1] = both;
      else pieces.push(piece);
    }
  }
  return { width, pieces, assignedAt: undefined };
}

export function replaced(word: Word, offset: number, bits: Word): Word {
  if (bits.width === word.width) return bits;
  const above = offset + bits.width;
  return {
    ...join([part(word, 0, offset), bits, part(word, above, word.width - above)]),
    assignedAt: undefined,
  };
}

export function repeated(word: Word, count: number): Word {
  const [only] = word.pieces;
  if (count === 1 || !only) return word;
  const value = constantIn(word);
  if (value !== undefined)
    return constantWord(repeatBits(value, word.width, count), word.width * count);
  return word.width === 1
    ? ofPiece({ ...only, width: count, repeats: true })
    : join(Array<Word>(count).fill(word));
}

export function resized(word: Word, width: number, signExtend: boolean): Word {
  if (width <= word.width) return part(word, 0, width);
  const spare = width - word.width;
  return join([word, signExtend ? repeated(part(word, word.width - 1, 1), spare) : zeros(spare)]);
}

export function sameWord(a: Word, b: Word): boolean {
  if (a === b) return true;
  if (a.pieces.length !== b.pieces.length) return false;
  return a.pieces.every((p, index) => {
    const q = b.pieces[index] as Piece;
    return (
      p.net === q.net &&
      p.offset === q.offset &&
      p.width === q.width &&
      p.repeats === q.repeats &&
      sameVector(p.value, q.value)
    );
  });
}

/** Where any of the words has the end of a piece, in rising order. */
export function cutsOf(words: readonly Word[]): number[] {
  const cuts = new Set<number>();
  for (const { pieces } of words) {
    let top = 0;
    for (const piece of pieces) cuts.add((top += piece.width));
  }
  return [...cuts].sort((a, b) => a - b);
}

export interface Run<T> {
  readonly offset: number;
  readonly width: number;
  readonly kind: T;
}

/** The stretches between `cuts`, with neighbours of the same kind made one. */
export function runsOf<T>(
  cuts: readonly number[],
  kindOf: (offset: number, width: number) => T,
): Run<T>[] {
  const runs: Run<T>[] = [];
  let offset = 0;
  for (const top of cuts) {
    const [kind, last] = [kindOf(offset, top - offset), runs.at(-1)];
    if (last && last.kind === kind) runs[runs.length - 1] = { ...last, width: top - last.offset };
    else runs.push({ offset, width: top - offset, kind });
    offset = top;
  }
  return runs;
}

/** Where a mask changes between 0 and 1, and its top. */
export function edgesOf(bits: bigint, width: number): number[] {
  if (bits === 0n || bits === mask(width)) return [width];
  const digits = bits.toString(2).padStart(width, "0");
  const edges: number[] = [];
  for (let bit = 1; bit < width; bit++)
    if (digits[width - 1 - bit] !== digits[width - bit]) edges.push(bit);
  return [...edges, width];
}

/** A word of enables, cut into stretches that each have a single bit for their enable. */
export function lanesOf(enables: Word): Run<Word>[] {
  const lanes: Run<Word>[] = [];
  let low = 0;
  for (const piece of enables.pieces) {
    const isUniform = piece.repeats || piece.width === 1;
    const tops =
      piece.net === CONSTANT
        ? edgesOf(typeof piece.value === "bigint" ? piece.value : 0n, piece.width)
        : isUniform
          ? [piece.width]
          : Array.from({ length: piece.width }, (_, bit) => bit + 1);
    for (const [index, top] of tops.entries()) {
      const from = tops[index - 1] ?? 0;
      lanes.push({ offset: low + from, width: top - from, kind: ofPiece(cut(piece, from, 1)) });
    }
    low += piece.width;
  }
  return lanes;
}
