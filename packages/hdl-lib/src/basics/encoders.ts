import { anyOf, cat, constant, range, type Value } from "@lateen/hdl-core";

/** Only the least significant set bit. */
export function lowestBit(bits: Value): Value {
  return bits.and(bits.neg()).slice(0, bits.width);
}

/** The position of the one bit that is set, or 0 if none is. */
export function fromOneHot(bits: Value): Value {
  const lines = bits.bits();
  const places = Array.from({ length: range(bits.width).width }, (_, place) => place);
  return cat(places.map((place) => anyOf(lines.filter((_, index) => (index >> place) & 1))));
}

/** `count` bits, of which the one at `index` is set; none is if `index` is past the last. */
export function toOneHot(index: Value, count: number): Value {
  const reachable = (line: number): Value =>
    line < 2 ** index.width ? index.eq(line) : constant(0);
  return cat(Array.from({ length: count }, (_, line) => reachable(line)));
}

/** The position of the least significant set bit, or 0 if none is set. */
export function priorityEncode(bits: Value): Value {
  return fromOneHot(lowestBit(bits));
}

/** Gray code, in which neighbouring numbers differ in one bit. */
export function toGray(binary: Value): Value {
  return binary.asUnsigned().xor(binary.asUnsigned().shr(1));
}

/** The number that a Gray code stands for. */
export function fromGray(gray: Value): Value {
  let binary = gray.asUnsigned();
  for (let reach = 1; reach < gray.width; reach *= 2) binary = binary.xor(binary.shr(reach));
  return binary;
}
