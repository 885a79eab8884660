// What the two trace formats share: the traced values, and the buffer they are written to.
import { flushTrace } from "./env";
import { TRACE_BUFFER_BYTES } from "./layout";

/** One traced value: `width` bits that start `offset` bits into the bytes at `address`. */
@unmanaged
export class Channel {
  address: i32;
  offset: i32;
  width: i32;
  /** The sample in which it last changed, so that a value of several words is reported once. */
  sample: u32;
  /** For VCD: the identifier and the newline. For records: the time of `last`. */
  detail: u64;
  /** For VCD: the length of `detail`. For records: which kind of extremes to keep. */
  mode: i32;
  /** How often it has changed in the current bucket, counting no further than 3. */
  changes: i32;
  /** The address of its latest value in the current bucket. */
  last: i32;
  index: i32;
  lastNumber: f64;
  least: f64;
  greatest: f64;
}

let buffer = 0;
let cursor = 0;

export function openBuffer(address: i32): void {
  buffer = address;
  cursor = address;
}

/** Where to write up to `bytes`. Call `written` afterwards. */
export function reserve(bytes: i32): i32 {
  if (cursor + bytes > buffer + TRACE_BUFFER_BYTES) drainBuffer();
  return cursor;
}

export function written(end: i32): void {
  cursor = end;
}

export function drainBuffer(): void {
  const bytes = cursor - buffer;
  cursor = buffer;
  if (bytes > 0) flushTrace(buffer, bytes);
}
