/**
 * Shifts for significands. Bits that fall off the low end are *jammed*: or-ed into the last bit that
 * stays, which is all that rounding needs to know of them.
 */
import { cat, constant, mux, type Value } from "@lateen/hdl-core";

export const zeros = (width: number): Value => constant(0, width);

/** The top `width` bits, jammed, or extended with zeros below. */
export function jamTo(bits: Value, width: number): Value {
  const extra = bits.width - width;
  if (extra <= 0) return cat(zeros(-extra), bits);
  return cat(bits.slice(0, extra + 1).any(), bits.slice(extra + 1));
}

export function shiftRightJamming(bits: Value, amount: Value): Value {
  const { width } = bits;
  const by = (from: Value, places: number): Value =>
    jamTo(from, Math.max(1, width - places)).resize(width);
  const reaching = Math.min(amount.width, Math.ceil(Math.log2(width)));
  let shifted = bits;
  for (let place = 0; place < reaching; place++) {
    shifted = mux(amount.bit(place), by(shifted, 2 ** place), shifted);
  }
  return reaching < amount.width ? mux(amount.slice(reaching), bits.any(), shifted) : shifted;
}

/** The top `width` bits after a shift. Those that can no longer get there are jammed on the way. */
export function shiftLeftJamming(bits: Value, amount: Value, width: number): Value {
  let shifted = bits;
  for (let place = amount.width - 1; place >= 0; place--) {
    const moved = cat(zeros(2 ** place), shifted).slice(0, shifted.width);
    const needed = Math.min(shifted.width, width + 2 ** place - 1);
    shifted = jamTo(mux(amount.bit(place), moved, shifted), needed);
  }
  return jamTo(shifted, width);
}

function countFromTop(bits: Value): { count: Value; found: Value } {
  if (bits.width === 1) return { count: zeros(0), found: bits };
  const places = Math.ceil(Math.log2(bits.width)) - 1;
  const split = bits.width - 2 ** places;
  const [high, low] = [countFromTop(bits.slice(split)), countFromTop(bits.slice(0, split))];
  const within = places > 0 ? mux(high.found, high.count, low.count) : zeros(0);
  return { count: cat(within, high.found.not()), found: high.found.or(low.found) };
}

/** How many zeros there are above the first one, up to `most`. */
export function leadingZeros(bits: Value, most: number): Value {
  return countFromTop(cat(constant(1), bits.slice(bits.width - most))).count;
}
