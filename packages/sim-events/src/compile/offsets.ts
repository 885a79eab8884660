// Positions that are known only when the design runs, and shifts by them.
import type { Expression } from "@lateen/verilog";
import type { Word } from "../code/code";
import * as w from "../code/words";
import { LANE_WORDS } from "../model/signal";
import {
  chooseLane,
  eachPlane,
  extract,
  filled,
  laneMask,
  laneOf,
  makeBits,
  masked,
  paddedLane,
  resize,
  shared,
  sharedLane,
  storeBits,
  ZEROS,
} from "./bits";
import type { Bits, Lane } from "./bits";
import type { Unit } from "./unit";

export interface Offset {
  /** A signed number. */
  readonly value: Word;
  /** 0 if the index has an x, or is too large to mean anything. */
  readonly valid: Word;
  readonly least: number;
  readonly most: number;
  /** A power of two, up to 32, that `value` is a multiple of. */
  readonly alignment: number;
}

const FAR = 2 ** 30;

/** `offset + scale * index`. */
export function offsetOf(
  unit: Unit,
  index: Expression | undefined,
  offset: number,
  scale: number,
): Offset {
  if (!index) return { value: offset, valid: 1, least: offset, most: offset, alignment: 1 };
  let node = index;
  while (node.kind === "convert" && widensWithZeros(node)) node = node.operand;
  const signed = node === index && node.type.kind === "integral" && node.type.signed;
  return scaled(unit, unit.bits(node), signed, offset, scale);
}

function widensWithZeros({
  type,
  operand,
  signExtend,
}: Extract<Expression, { kind: "convert" }>): boolean {
  if (type.kind !== "integral" || operand.type.kind !== "integral" || signExtend) return false;
  return type.width > operand.type.width && (type.fourState || !operand.type.fourState);
}

export function scaled(
  unit: Unit,
  given: Bits,
  signed: boolean,
  offset: number,
  scale: number,
): Offset {
  const bits = shared(unit, given);
  const { width, lanes } = bits;
  const index = unit.share(signed ? w.signExtended(laneOf(bits, 0).a, width) : laneOf(bits, 0).a);
  const sign = signed ? w.shiftRightSigned(index, 31) : 0;
  const faults = lanes.map(({ a, b }, at) =>
    w.or(b, at === 0 ? 0 : w.xor(a, w.and(sign, laneMask(width, at)))),
  );
  if (!signed && width >= 32) faults.push(w.shiftRight(index, 31));
  const span = 2 ** Math.min(signed ? width - 1 : width, 31);
  const ends = typeof index === "number" ? [index] : [signed ? -span : 0, span - 1];
  const reach = ends.map((end) => offset + scale * end);
  const [least, most] = [Math.min(...reach), Math.max(...reach)];
  if (Math.abs(scale) > 1 && (least < -FAR || most > FAR)) {
    // The product must not wrap round into range.
    const [centre, radius] = [Math.round(-offset / scale), Math.floor(FAR / Math.abs(scale))];
    faults.push(w.isZero(w.below(w.subtract(index, (centre - radius) | 0), (2 * radius) | 0)));
  }
  const value =
    scale === -1 ? w.subtract(offset | 0, index) : w.add(w.multiply(index, scale), offset | 0);
  const common = offset | scale | 32;
  const valid = unit.share(w.isZero(w.anyOf(faults)));
  return { value: unit.share(value), valid, least, most, alignment: common & -common };
}

/** Whether `size` things from the offset all lie within `total`. */
export function fits(offset: Offset, size: number, total: number): Word {
  if (offset.least >= 0 && offset.most + size <= total) return offset.valid;
  return size > total ? 0 : w.both(offset.valid, w.below(offset.value, total - size + 1));
}

/** Whether the bits are sure to lie all inside a vector, or all outside it. */
export function neverHangsOver(offset: Offset, size: number, total: number): boolean {
  if (offset.least >= 0 && offset.most + size <= total) return true;
  return size === 1 || (offset.alignment % size === 0 && total % size === 0);
}

export const crossesLanes = (offset: Offset, size: number): boolean =>
  offset.alignment < 32 && size > offset.alignment;

/** `width` bits from the offset up. Those outside the vector, or all if it is not valid, are `fill`. */
export function extractAt(
  unit: Unit,
  given: Bits,
  offset: Offset,
  width: number,
  fill: Lane,
): Bits {
  const { value, valid } = offset;
  if (typeof value === "number" && typeof valid === "number") {
    return valid ? extract(unit, given, value, width, fill) : filled(width, fill);
  }
  const bits = shared(unit, given);
  if (bits.lanes.length === 1 && neverHangsOver(offset, width, bits.width)) {
    const inside = unit.share(fits(offset, width, bits.width));
    const moved = eachPlane(laneOf(bits, 0), (word) => w.shiftRight(word, value));
    return makeBits(width, (_, mask) => masked(chooseLane(inside, moved, fill), mask));
  }
  const first = unit.share(w.shiftRightSigned(w.select(valid, value, FAR), 5));
  const laneAt = laneReader(unit, bits, fill);
  const crosses = crossesLanes(offset, width);
  const count = Math.ceil(width / 32) + Number(crosses);
  const sources = Array.from({ length: count }, (_, index) =>
    laneAt(unit.share(w.add(first, index))),
  );
  const shift = offset.alignment === 32 ? 0 : value;
  return makeBits(width, (index, mask) => {
    const [low, high] = [sources[index] as Lane, crosses ? (sources[index + 1] as Lane) : ZEROS];
    const join = (a: Word, b: Word): Word =>
      w.and(w.or(w.shiftRight(a, shift), w.shiftLeft(w.shiftLeft(b, 1), w.not(shift))), mask);
    return { a: join(low.a, high.a), b: join(low.b, high.b) };
  });
}

const FEW_LANES = 2;

function laneReader(unit: Unit, bits: Bits, fill: Lane): (index: Word) => Lane {
  const count = bits.lanes.length;
  if (count <= FEW_LANES) {
    const pick = (index: Word) => (rest: Lane, _: Lane, at: number) =>
      chooseLane(w.equal(index, at), paddedLane(bits, at, fill), rest);
    return (index) => sharedLane(unit, bits.lanes.reduce(pick(index), fill));
  }
  const address = bits.address ?? spill(unit, bits);
  const known = bits.lanes.every(({ b }) => b === 0);
  const top = paddedLane(bits, count - 1, fill);
  return (index) => {
    const isLower = unit.share(w.below(index, count - 1));
    const at = unit.share(w.add(address, w.multiply(w.select(isLower, index, 0), LANE_WORDS)));
    const lower = { a: w.load(at), b: known ? 0 : w.load(at, 1) };
    return sharedLane(
      unit,
      chooseLane(isLower, lower, chooseLane(w.equal(index, count - 1), top, fill)),
    );
  };
}

function spill(unit: Unit, bits: Bits): number {
  const { memory, constants } = unit.program;
  const words = bits.lanes.flatMap(({ a, b }) => [a, b]);
  const address = memory.allocate(words.length);
  if (words.every((word) => typeof word === "number")) constants.push({ address, words });
  else storeBits(unit, address, bits);
  return address;
}

/** A vector of `width` zeros with `bits` laid in from the offset up. */
export function placeAt(unit: Unit, bits: Bits, offset: Offset, width: number): Bits {
  const { value, least, most } = offset;
  if (typeof value !== "number" && width <= 32 && neverHangsOver(offset, bits.width, width)) {
    const inside = unit.share(fits(offset, bits.width, width));
    const lane = laneOf(resize(unit, bits, width, false), 0);
    return makeBits(width, () =>
      eachPlane(lane, (word) => w.select(inside, w.shiftLeft(word, value), 0)),
    );
  }
  const backwards = {
    ...offset,
    value: unit.share(w.subtract(0, value)),
    least: -most,
    most: -least,
  };
  return extractAt(unit, bits, backwards, width, ZEROS);
}
