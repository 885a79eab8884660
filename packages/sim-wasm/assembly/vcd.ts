// Value changes as VCD text; the host writes the header.
//
// Testing signals one by one would cost a mispredicted branch for each. So memory is compared with
// its shadow in blocks of 64 bytes, giving one bit for each byte, and only the set bits are visited.
import { reserve, written } from "./buffer";
import { writeBits, writeLeadingBits, writeTimestamp } from "./digits";
import { BLOCK_BYTES, WIDE_BYTES } from "./layout";

/** A block starts with its 64 bytes of shadow, and ends with a `Code` for each of those bytes. */
const FIELDS = 64;
const CODES = 128;
/** The most text that one block can give, or a timestamp, with room to spare. */
const BLOCK_TEXT = 2048;

/** Each mask has a bit for every byte at which such a signal starts. */
@unmanaged
class Block {
  scalars: u64;
  bytes: u64;
  halves: u64;
  words: u64;
  /** The scalars that are clocks. */
  clocks: u64;
  address: i32;
}

@unmanaged
class Code {
  /** What follows the value: the identifier and a newline, after a space for a vector. */
  text: u64;
  length: i32;
  valueMask: u32;
}

/** A signal of more than 32 bits. */
@unmanaged
class Wide {
  text: u64;
  length: i32;
  address: i32;
  shadow: i32;
  limbs: i32;
}

let blocks = 0;
/** The blocks that hold clocks come first, and are all there is to compare after a quiet edge. */
let clockBlocksEnd = 0;
let blocksEnd = 0;
let wides = 0;
let widesEnd = 0;
let stamped: u64 = 0;

export function setVcdSignal(at: i32, address: i32, width: i32, text: u64, length: i32): void {
  const block = changetype<Block>(at + FIELDS);
  const bit = u64(1) << u64(address & 63);
  block.address = address & ~63;
  if (width === 1) block.scalars |= bit;
  else if (width <= 8) block.bytes |= bit;
  else if (width <= 16) block.halves |= bit;
  else block.words |= bit;
  const code = codeAt(at, address & 63);
  code.text = text;
  code.length = length;
  code.valueMask = u32.MAX_VALUE >>> u32(32 - width);
}

export function setVcdClock(at: i32, address: i32): void {
  changetype<Block>(at + FIELDS).clocks |= u64(1) << u64(address & 63);
}

export function setWideVcdSignal(
  at: i32,
  address: i32,
  limbs: i32,
  shadow: i32,
  text: u64,
  length: i32,
): void {
  const wide = changetype<Wide>(at);
  wide.address = address;
  wide.limbs = limbs;
  wide.shadow = shadow;
  wide.text = text;
  wide.length = length;
}

export function setVcdTables(
  firstBlock: i32,
  clockBlockCount: i32,
  blockCount: i32,
  firstWide: i32,
  wideCount: i32,
): void {
  blocks = firstBlock;
  clockBlocksEnd = firstBlock + clockBlockCount * BLOCK_BYTES;
  blocksEnd = firstBlock + blockCount * BLOCK_BYTES;
  wides = firstWide;
  widesEnd = firstWide + wideCount * WIDE_BYTES;
}

function codeAt(block: i32, byte: i32): Code {
  return changetype<Code>(block + CODES + (byte << 4));
}

/** A bit for each byte of a block that differs from its shadow, which is brought up to date. */
function differences(address: i32, shadow: i32): u64 {
  const a = v128.load(address);
  const b = v128.load(address, 16);
  const c = v128.load(address, 32);
  const d = v128.load(address, 48);
  const low =
    u32(i8x16.bitmask(i8x16.eq(a, v128.load(shadow)))) |
    (u32(i8x16.bitmask(i8x16.eq(b, v128.load(shadow, 16)))) << 16);
  const high =
    u32(i8x16.bitmask(i8x16.eq(c, v128.load(shadow, 32)))) |
    (u32(i8x16.bitmask(i8x16.eq(d, v128.load(shadow, 48)))) << 16);
  v128.store(shadow, a);
  v128.store(shadow, b, 16);
  v128.store(shadow, c, 32);
  v128.store(shadow, d, 48);
  return ~(u64(low) | (u64(high) << 32));
}

function writeScalar(out: i32, level: u32, code: Code): i32 {
  store<u8>(out, 0x30 + level);
  store<u64>(out, code.text, 1);
  return out + 1 + code.length;
}

/** Writes the clocks that have changed, when nothing else can have. */
export function sampleVcdClocks(now: u64): void {
  let needsStamp = true;
  for (let at = blocks; at < clockBlocksEnd; at += BLOCK_BYTES) {
    const block = changetype<Block>(at + FIELDS);
    for (let clocks = block.clocks & block.scalars; clocks !== 0; clocks &= clocks - 1) {
      const byte = i32(ctz(clocks));
      const level = load<u8>(block.address + byte);
      if (level === load<u8>(at + byte)) continue;
      store<u8>(at + byte, level);
      const out = reserve(BLOCK_TEXT);
      written(writeScalar(needsStamp ? writeTimestamp(out, now) : out, level, codeAt(at, byte)));
      needsStamp = false;
      stamped = now;
    }
  }
}

/** Marks the end of the trace, unless a change has. */
export function finishVcd(now: u64): void {
  if (stamped !== now) written(writeTimestamp(reserve(BLOCK_TEXT), now));
}

/** Writes what has changed, or `everything`. */
export function sampleVcd(now: u64, everything: bool): void {
  let needsStamp = true;
  const forced = u64(-i64(everything));
  const end = blocksEnd;
  for (let at = blocks; at < end; at += BLOCK_BYTES) {
    const block = changetype<Block>(at + FIELDS);
    const address = block.address;
    const bytes = differences(address, at) | forced;
    if (bytes === 0) continue;
    const halves = bytes | (bytes >>> 1);
    const words = halves | (halves >>> 2);
    let scalars = bytes & block.scalars;
    let vectors = (bytes & block.bytes) | (halves & block.halves) | (words & block.words);
    if ((scalars | vectors) === 0) continue;
    let out = reserve(BLOCK_TEXT);
    if (needsStamp) out = writeTimestamp(out, now);
    needsStamp = false;
    for (; scalars !== 0; scalars &= scalars - 1) {
      const byte = i32(ctz(scalars));
      out = writeScalar(out, load<u8>(address + byte), codeAt(at, byte));
    }
    for (; vectors !== 0; vectors &= vectors - 1) {
      const byte = i32(ctz(vectors));
      const code = codeAt(at, byte);
      store<u8>(out, 0x62);
      out = writeLeadingBits(out + 1, load<u32>(address + byte) & code.valueMask);
      store<u64>(out, code.text);
      out += code.length;
    }
    written(out);
  }
  for (let at = wides; at < widesEnd; at += WIDE_BYTES) {
    const wide = changetype<Wide>(at);
    if (!refreshShadow(wide) && !everything) continue;
    const out = reserve((wide.limbs << 6) + BLOCK_TEXT);
    written(writeWide(needsStamp ? writeTimestamp(out, now) : out, wide));
    needsStamp = false;
  }
  if (!needsStamp) stamped = now;
  else if (everything) stamped = u64.MAX_VALUE;
}

/** Says whether the signal had changed. */
function refreshShadow(wide: Wide): bool {
  let changed: u64 = 0;
  for (let offset = (wide.limbs - 1) << 3; offset >= 0; offset -= 8) {
    const limb = load<u64>(wide.address + offset);
    changed |= limb ^ load<u64>(wide.shadow + offset);
    store<u64>(wide.shadow + offset, limb);
  }
  return changed !== 0;
}

function writeWide(out: i32, wide: Wide): i32 {
  const lowest = wide.address;
  let word = lowest + (wide.limbs << 3) - 4;
  while (word > lowest && load<u32>(word) === 0) word -= 4;
  store<u8>(out, 0x62);
  out = writeLeadingBits(out + 1, load<u32>(word));
  for (word -= 4; word >= lowest; word -= 4) out = writeBits(out, load<u32>(word));
  store<u64>(out, wide.text);
  return out + wide.length;
}
