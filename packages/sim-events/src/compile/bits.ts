// A vector in compiled code, and the operations that only move its bits.
import { bitsOf, unknownOf, type Vector } from "@lateen/verilog";
import type { Word } from "../code/code";
import type { Emitter } from "../code/emitter";
import {
  and,
  load,
  lowBits,
  or,
  select,
  shiftLeft,
  shiftRight,
  signExtended,
  without,
} from "../code/words";
import { LANE_WORDS, lanesOf } from "../model/signal";

/** 32 bits. Where `b` has a 1, the bit is x if `a` has a 1, and else z. */
export interface Lane {
  readonly a: Word;
  readonly b: Word;
}

/** The least significant lane first. The bits above `width` are 0. */
export interface Bits {
  readonly kind: "bits";
  readonly width: number;
  readonly lanes: readonly Lane[];
  /** Where the lanes lie in memory, if they do. */
  readonly address?: Word | undefined;
}

export const ZEROS: Lane = { a: 0, b: 0 };
export const XS: Lane = { a: -1, b: -1 };

/** The bits of lane `index` that lie within `width`. */
export const laneMask = (width: number, index: number): number => lowBits(width - 32 * index);

export function makeBits(width: number, lane: (index: number, mask: number) => Lane): Bits {
  const lanes: Lane[] = [];
  for (let index = 0; 32 * index < width; index++) lanes.push(lane(index, laneMask(width, index)));
  return { kind: "bits", width, lanes };
}

export const laneOf = (bits: Bits, index: number): Lane => bits.lanes[index] ?? ZEROS;
export const eachPlane = (lane: Lane, change: (word: Word) => Word): Lane => ({
  a: change(lane.a),
  b: change(lane.b),
});
export const masked = (lane: Lane, mask: Word): Lane => ({
  a: and(lane.a, mask),
  b: and(lane.b, mask),
});
export const filled = (width: number, fill: Lane): Bits =>
  makeBits(width, (_, mask) => masked(fill, mask));
export const knownWord = (width: number, a: Word): Bits =>
  makeBits(width, (index) => (index === 0 ? { a, b: 0 } : ZEROS));
export const isKnown = (bits: Bits): boolean => bits.lanes.every(({ b }) => b === 0);

export function chooseLane(condition: Word, whenTrue: Lane, whenFalse: Lane): Lane {
  return {
    a: select(condition, whenTrue.a, whenFalse.a),
    b: select(condition, whenTrue.b, whenFalse.b),
  };
}

export function constantBits(value: Vector, width: number): Bits {
  const word = (plane: bigint, index: number): number =>
    plane === 0n ? 0 : Number(BigInt.asIntN(32, index === 0 ? plane : plane >> BigInt(32 * index)));
  return makeBits(width, (index) => ({
    a: word(bitsOf(value), index),
    b: word(unknownOf(value), index),
  }));
}

export function loadBits(address: Word, width: number, twoState: boolean): Bits {
  const { lanes } = makeBits(width, (index) => ({
    a: load(address, LANE_WORDS * index),
    b: twoState ? 0 : load(address, LANE_WORDS * index + 1),
  }));
  return { kind: "bits", width, lanes, address };
}

export function storeBits(out: Emitter, address: number, bits: Bits): void {
  bits.lanes.forEach(({ a, b }, index) => {
    out.store(load(address + LANE_WORDS * index), a);
    out.store(load(address + LANE_WORDS * index + 1), b);
  });
}

export const sharedLane = (out: Emitter, { a, b }: Lane): Lane => ({
  a: out.share(a),
  b: out.share(b),
});
export const shared = (out: Emitter, bits: Bits): Bits => ({
  ...bits,
  lanes: bits.lanes.map((lane) => sharedLane(out, lane)),
});

export function kept(out: Emitter, bits: Bits): Bits {
  return makeBits(bits.width, (index) => eachPlane(laneOf(bits, index), (word) => out.keep(word)));
}

/** With x and z as 0. */
export function twoStates(out: Emitter, bits: Bits): Bits {
  if (isKnown(bits)) return bits;
  return makeBits(bits.width, (index) => {
    const { a, b } = sharedLane(out, laneOf(bits, index));
    return { a: without(a, b), b: 0 };
  });
}

/** Lane `index` of a vector that has `fill` all around it. */
export function paddedLane(bits: Bits, index: number, fill: Lane): Lane {
  const lane = bits.lanes[index];
  if (!lane) return fill;
  const outside = ~laneMask(bits.width, index);
  return { a: or(lane.a, and(fill.a, outside)), b: or(lane.b, and(fill.b, outside)) };
}

/** `width` bits from `offset` up. Those outside the vector are `fill`. */
export function extract(
  out: Emitter,
  whole: Bits,
  offset: number,
  width: number,
  fill = ZEROS,
): Bits {
  if (offset >= whole.width || offset + width <= 0) return filled(width, fill);
  const [first, shift] = [offset >> 5, offset & 31];
  const inside = offset >= 0 && offset + width <= whole.width;
  const bits = shift !== 0 && width > 32 ? shared(out, whole) : whole;
  const source = (index: number): Lane => paddedLane(bits, first + index, inside ? ZEROS : fill);
  return makeBits(width, (index, mask) => {
    const needed = Math.min(width - 32 * index, 32);
    const [low, high] = [source(index), shift + needed > 32 ? source(index + 1) : ZEROS];
    const reachesTop = inside && offset + width === whole.width;
    const join = (a: Word, b: Word): Word =>
      and(or(shiftRight(a, shift), shiftLeft(b, 32 - shift)), reachesTop ? -1 : mask);
    return { a: join(low.a, high.a), b: join(low.b, high.b) };
  });
}

/** The first part is the most significant. */
export function concatenate(out: Emitter, parts: readonly Bits[]): Bits {
  const width = parts.reduce((sum, part) => sum + part.width, 0);
  const lanes = Array<Lane>(lanesOf(width)).fill(ZEROS);
  const merge = (index: number, { a, b }: Lane): void => {
    const old = lanes[index] as Lane;
    lanes[index] = { a: or(old.a, a), b: or(old.b, b) };
  };
  let offset = width;
  for (const part of parts) {
    offset -= part.width;
    const shift = offset & 31;
    part.lanes.forEach((given, index) => {
      const straddles = shift + Math.min(part.width - 32 * index, 32) > 32;
      const lane = straddles ? sharedLane(out, given) : given;
      merge(
        (offset >> 5) + index,
        eachPlane(lane, (word) => shiftLeft(word, shift)),
      );
      if (straddles)
        merge(
          (offset >> 5) + index + 1,
          eachPlane(lane, (word) => shiftRight(word, 32 - shift)),
        );
    });
  }
  return { kind: "bits", width, lanes };
}

/** A lane full of the top bit. */
export function signLane(out: Emitter, bits: Bits): Lane {
  const top = laneOf(extract(out, bits, bits.width - 1, 1), 0);
  return sharedLane(
    out,
    eachPlane(top, (word) => signExtended(word, 1)),
  );
}

export function resize(out: Emitter, bits: Bits, width: number, signExtend: boolean): Bits {
  if (width === bits.width) return bits;
  if (width < bits.width) return extract(out, bits, 0, width);
  if (!signExtend) return makeBits(width, (index) => laneOf(bits, index));
  if (width <= 32) {
    return makeBits(width, (_, mask) =>
      eachPlane(laneOf(bits, 0), (word) => and(signExtended(word, bits.width), mask)),
    );
  }
  const whole = shared(out, bits);
  return extract(out, whole, 0, width, signLane(out, whole));
}
