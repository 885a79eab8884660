// Value changes as binary records, reduced to the first and last of each bucket of time.
//
// A record is: u32 channel, u32 whether changes before it were left out, u64 time, f64 least and
// f64 greatest number among those left out, and the value's words, padded to 8 bytes.
import { wordCount, wordOf } from "./bits";
import { reserve, written } from "./buffer";
import { NO_EXTREMES, SIGNED_EXTREMES } from "./layout";

const HEADER_BYTES = 32;

/** One traced value: `width` bits that start `offset` bits into the bytes at `address`. */
@unmanaged
export class Channel {
  address: i32;
  offset: i32;
  width: i32;
  /** The sample in which it last changed, so that a value of several words is reported once. */
  sample: u32;
  lastTime: u64;
  /** Which kind to keep, if any. */
  extremes: i32;
  /** How often it has changed in the current bucket, counting no further than 3. */
  changes: i32;
  /** The address of its latest value in the current bucket. */
  last: i32;
  index: i32;
  lastNumber: f64;
  least: f64;
  greatest: f64;
}

function startRecord(channel: Channel, time: u64, hides: bool): i32 {
  const bytes = HEADER_BYTES + (((wordCount(channel.width) + 1) >>> 1) << 3);
  const out = reserve(bytes);
  store<i32>(out, channel.index);
  store<i32>(out, i32(hides), 4);
  store<u64>(out, time, 8);
  store<f64>(out, channel.least, 16);
  store<f64>(out, channel.greatest, 24);
  written(out + bytes);
  return out + HEADER_BYTES;
}

function copyValue(channel: Channel, to: i32): void {
  for (let index = wordCount(channel.width) - 1; index >= 0; index--) {
    store<u32>(to + (index << 2), wordOf(channel.address, channel.offset, channel.width, index));
  }
}

export function writeRecord(channel: Channel, time: u64): void {
  copyValue(channel, startRecord(channel, time, false));
}

/** The first change of a bucket is written at once, and the latest is kept for `closeBucket`. */
export function recordInBucket(channel: Channel, time: u64): void {
  const earlier = channel.changes;
  channel.changes = min(earlier + 1, 3);
  if (earlier === 0) {
    writeRecord(channel, time);
    return;
  }
  channel.lastTime = time;
  copyValue(channel, channel.last);
  if (channel.extremes === NO_EXTREMES) return;
  const hidden = channel.lastNumber;
  channel.least = earlier === 1 ? Infinity : min(channel.least, hidden);
  channel.greatest = earlier === 1 ? -Infinity : max(channel.greatest, hidden);
  channel.lastNumber = numberOfLast(channel);
}

export function closeBucket(channel: Channel): void {
  if (channel.changes >= 2) {
    const words = startRecord(channel, channel.lastTime, channel.changes > 2);
    memory.copy(words, channel.last, wordCount(channel.width) << 2);
  }
  channel.changes = 0;
}

function numberOfLast(channel: Channel): f64 {
  let index = wordCount(channel.width) - 1;
  const top = load<u32>(channel.last + (index << 2));
  const unused = -channel.width & 31;
  let number =
    channel.extremes === SIGNED_EXTREMES ? f64((i32(top) << unused) >> unused) : f64(top);
  while (--index >= 0) number = number * 4294967296.0 + f64(load<u32>(channel.last + (index << 2)));
  return number;
}
