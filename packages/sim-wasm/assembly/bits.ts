/** How many 32-bit words hold `width` bits. */
export function wordCount(width: i32): i32 {
  return (width + 31) >>> 5;
}

/** Word `index` of the `width` bits that start `offset` bits into the bytes at `address`. */
export function wordOf(address: i32, offset: i32, width: i32, index: i32): u32 {
  const bits = load<u64>(address + (offset >>> 3) + (index << 2)) >>> u64(offset & 7);
  const remaining = width - (index << 5);
  return remaining >= 32 ? u32(bits) : u32(bits) & ((u32(1) << u32(remaining)) - 1);
}
