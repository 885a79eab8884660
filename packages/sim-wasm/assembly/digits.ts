// Numbers as text. Each function returns where its text ends, and may spoil 32 bytes beyond that.

/** The text of the last timestamp without its last eight digits, which seldom changes. */
const HIGH_TEXT = memory.data(32, 16);
let lastHigh: u64 = 0;
let highLength = 0;

/** Such as `#120` and a newline. */
export function writeTimestamp(out: i32, time: u64): i32 {
  store<u8>(out++, 0x23);
  const high = time / 100_000_000;
  if (high === 0) out = writeLeadingDigits(out, u32(time));
  else {
    if (high !== lastHigh) spellHigh(high);
    v128.store(out, v128.load(HIGH_TEXT));
    out += highLength;
    out = writeDigits(out, u32(time - high * 100_000_000));
  }
  store<u8>(out, 0x0a);
  return out + 1;
}

function spellHigh(high: u64): void {
  const start = i32(HIGH_TEXT);
  const top = u32(high / 100_000_000);
  const rest = u32(high % 100_000_000);
  const end =
    top === 0 ? writeLeadingDigits(start, rest) : writeDigits(writeLeadingDigits(start, top), rest);
  lastHigh = high;
  highLength = end - start;
}

/** The eight decimal digits of a number, one to a byte, the most significant lowest. */
function spreadDigits(number: u32): u64 {
  const fours = u64(number / 10_000) | (u64(number % 10_000) << 32);
  const hundreds = ((fours * 10_486) >>> 20) & 0x7f_0000_007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >>> 10) & 0x000f_000f_000f_000f;
  return tens | ((twos - tens * 10) << 8);
}

function asText(digits: u64): u64 {
  return digits | ((u64(0x3030_3030) << 32) | 0x3030_3030);
}

function writeDigits(out: i32, number: u32): i32 {
  store<u64>(out, asText(spreadDigits(number)));
  return out + 8;
}

function writeLeadingDigits(out: i32, number: u32): i32 {
  const digits = spreadDigits(number);
  const zeros = number === 0 ? 7 : i32(ctz(digits)) >>> 3;
  store<u64>(out, asText(digits >>> u64(zeros << 3)));
  return out + 8 - zeros;
}

/** A word in binary, without leading zeros. */
export function writeLeadingBits(out: i32, word: u32): i32 {
  const zeros = clz(word | 1);
  return writeBits(out, word << zeros) - i32(zeros);
}

// Vectors in memory, since V8 would build a literal anew, through other registers, at each use.
const LANE_BITS = memory.data<u8>([128, 64, 32, 16, 8, 4, 2, 1, 128, 64, 32, 16, 8, 4, 2, 1], 16);
const ZERO_DIGITS = memory.data<u32>([0x3030_3030, 0x3030_3030, 0x3030_3030, 0x3030_3030], 16);

/** 32 characters, the most significant bit first. */
export function writeBits(out: i32, word: u32): i32 {
  // Each byte is doubled three times, by the shuffles that are single instructions.
  const one = i32x4.splat(word);
  const two = i8x16.shuffle(one, one, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7);
  const four = i16x8.shuffle(two, two, 0, 0, 1, 1, 2, 2, 3, 3);
  const bit = v128.load(LANE_BITS);
  const zeros = v128.load(ZERO_DIGITS);
  const high = i32x4.shuffle(four, four, 3, 3, 2, 2);
  const low = i32x4.shuffle(four, four, 1, 1, 0, 0);
  // A lane that compares equal is -1.
  v128.store(out, i8x16.sub(zeros, i8x16.eq(v128.and(high, bit), bit)));
  v128.store(out, i8x16.sub(zeros, i8x16.eq(v128.and(low, bit), bit)), 16);
  return out + 32;
}
