// The buffer that a trace is written to.
import { flushTrace } from "./env";
import { TRACE_BUFFER_BYTES } from "./layout";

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
