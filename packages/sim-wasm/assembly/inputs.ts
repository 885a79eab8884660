// The input log: every write to the state from outside, so that a run can be replayed.
//
// A record is three variable-length numbers, then the bytes written. The numbers are the time since
// the record before, the distance from STATE, and twice the length, plus 1 if the design settles.
import { anyBreakpoint } from "./breakpoints";
import { flushInputs } from "./env";
import {
  BREAKPOINT,
  CLOCK_BYTES,
  CLOCKS,
  INPUT_BUFFER,
  INPUT_BUFFER_BYTES,
  NEEDS_INPUT,
  REACHED,
  STATE,
} from "./layout";
import { clockAt, timebase, Timebase } from "./timebase";
import { advance, settle } from "./wheel";

const MAX_HEADER_BYTES = 20;

let cursor = INPUT_BUFFER;
let replayEnd = INPUT_BUFFER;

/** Logs bytes that the host has just written, and settles if asked to. */
export function commit(address: i32, bytes: i32, thenSettle: bool): i32 {
  if (cursor + MAX_HEADER_BYTES + bytes > INPUT_BUFFER + INPUT_BUFFER_BYTES) drainInputs();
  const base = timebase();
  writeNumber(base.now - base.lastInput);
  base.lastInput = base.now;
  writeNumber(address - STATE);
  writeNumber((bytes << 1) | i32(thenSettle));
  copy(cursor, address, bytes);
  cursor += bytes;
  return thenSettle ? settle() : 0;
}

export function drainInputs(): void {
  if (cursor > INPUT_BUFFER) flushInputs(cursor - INPUT_BUFFER);
  cursor = INPUT_BUFFER;
}

/** Starts a clock, low until `firstEdge`. It is logged as a write, so a replay starts it too. */
export function setClock(
  number: i32,
  address: i32,
  index: i32,
  firstEdge: u64,
  period: u64,
  quietFall: bool,
): void {
  const clock = clockAt(number);
  clock.next = firstEdge;
  clock.period = period;
  clock.high = period - (period >>> 1);
  clock.address = address;
  clock.index = index;
  clock.quietFall = quietFall;
  commit(CLOCKS + number * CLOCK_BYTES, CLOCK_BYTES, false);
}

export function setClockCount(count: i32): void {
  timebase().clockCount = count;
  commit(STATE + i32(offsetof<Timebase>("clockCount")), 4, false);
}

/** The host has put `bytes` of a log into the buffer; 0 empties it. */
export function loadInputs(bytes: i32): void {
  cursor = INPUT_BUFFER;
  replayEnd = INPUT_BUFFER + bytes;
}

/** How many of the loaded bytes have been replayed. */
export function inputsUsed(): i32 {
  return cursor - INPUT_BUFFER;
}

/** Like `advance`, repeating the loaded writes on the way, until they run out. */
export function replay(limit: u64): i32 {
  const base = timebase();
  while (cursor < replayEnd) {
    const record = cursor;
    const time = base.lastInput + readNumber();
    const stop = advance(min(time, limit));
    if (stop !== REACHED || time > limit) {
      cursor = record;
      return stop;
    }
    base.lastInput = time;
    const address = STATE + i32(readNumber());
    const length = i32(readNumber());
    copy(address, cursor, length >>> 1);
    cursor += length >>> 1;
    if ((length & 1) === 0) continue;
    settle();
    if (anyBreakpoint(true)) return BREAKPOINT;
  }
  return NEEDS_INPUT;
}

/** For the few bytes of a usual write, a loop is faster than the engine's bulk copy. */
function copy(to: i32, from: i32, bytes: i32): void {
  if (bytes > 16) memory.copy(to, from, bytes);
  else for (let byte = 0; byte < bytes; byte++) store<u8>(to + byte, load<u8>(from + byte));
}

function writeNumber(number: u64): void {
  for (; number >= 0x80; number >>>= 7) store<u8>(cursor++, u8(number) | 0x80);
  store<u8>(cursor++, u8(number));
}

function readNumber(): u64 {
  let number: u64 = 0;
  let byte: u64 = 0x80;
  for (let shift: u64 = 0; byte >= 0x80; shift += 7) {
    byte = load<u8>(cursor++);
    number |= (byte & 0x7f) << shift;
  }
  return number;
}
