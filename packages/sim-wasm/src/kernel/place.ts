import { ones } from "@lateen/netlist";

/** Where a value lies in a machine's memory: `width` bits, `offset` bits into the bytes at `address`. */
export interface Place {
  readonly address: number;
  readonly offset: number;
  readonly width: number;
  /** What computes the value and leaves it there. Absent if it is part of the state. */
  readonly observer?: Observer | undefined;
}

export interface Observer {
  /** Its place in the machine's function table. */
  readonly index: number;
  observe(): void;
}

/** Memory must go on for eight bytes after the place. */
export function readBits(view: DataView, { address, offset, width }: Place): bigint {
  const start = address + (offset >>> 3);
  const shift = offset & 7;
  if (shift + width <= 32) {
    return BigInt(((view.getUint32(start, true) >>> shift) & (-1 >>> (32 - width))) >>> 0);
  }
  let bits = 0n;
  for (let limb = (shift + width - 1) >>> 6; limb >= 0; limb--) {
    bits = (bits << 64n) | view.getBigUint64(start + 8 * limb, true);
  }
  return BigInt.asUintN(width, bits >> BigInt(shift));
}

/** Leaves the bits around the place as they are, and says whether anything changed. */
export function writeBits(view: DataView, place: Place, bits: bigint): boolean {
  const { address, offset, width } = place;
  const start = address + (offset >>> 3);
  const shift = offset & 7;
  if (isNarrow(place)) return writeNarrow(view, place, Number(bits));
  if (readBits(view, place) === bits) return false;
  let mask = ones(width) << BigInt(shift);
  let rest = bits << BigInt(shift);
  for (let limb = start; mask !== 0n; limb += 8, mask >>= 64n, rest >>= 64n) {
    view.setBigUint64(limb, (view.getBigUint64(limb, true) & ~mask) | rest, true);
  }
  return true;
}

/** Whether a place lies within one 32-bit access. */
export function isNarrow({ offset, width }: Place): boolean {
  return (offset & 7) + width <= 32;
}

/** Like `writeBits`, for a narrow place and the low bits of a number. */
export function writeNarrow(
  view: DataView,
  { address, offset, width }: Place,
  bits: number,
): boolean {
  const start = address + (offset >>> 3);
  const mask = (-1 >>> (32 - width)) << (offset & 7);
  const before = view.getInt32(start, true);
  const after = (before & ~mask) | ((bits << (offset & 7)) & mask);
  view.setInt32(start, after, true);
  return after !== before;
}
