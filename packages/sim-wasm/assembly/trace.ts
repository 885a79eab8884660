// When to sample a trace. The host fills the tables of vcd.ts or of channels.ts first.
import { drainBuffer, openBuffer } from "./buffer";
import { closeBuckets, recordChanges, recordEverything } from "./channels";
import { timebase } from "./timebase";
import { finishVcd, sampleVcd, sampleVcdClocks } from "./vcd";

export let tracing = false;
let asVcd = false;
let observe = 0;
let started = false;
let clocksChanged = false;
let logicChanged = false;

/** The first sample lists every value. `probe` is 0 if all of them lie in the state. */
export function startTrace(probe: i32, buffer: i32, vcd: bool): void {
  openBuffer(buffer);
  observe = probe;
  asVcd = vcd;
  started = false;
  tracing = true;
  noteChange(true);
}

/** Ends the trace with the present instant, and hands over what remains. */
export function stopTrace(): void {
  sampleTrace();
  if (asVcd) finishVcd(timebase().now);
  else closeBuckets();
  tracing = false;
  drainBuffer();
}

export function noteChange(inLogic: bool): void {
  clocksChanged = true;
  if (inLogic) logicChanged = true;
}

export function sampleTrace(): void {
  if (!clocksChanged) return;
  const clocksOnly = !logicChanged;
  const first = !started;
  clocksChanged = false;
  logicChanged = false;
  started = true;
  if (!clocksOnly && observe !== 0) call_indirect<void>(observe);
  const now = timebase().now;
  if (asVcd && clocksOnly) sampleVcdClocks(now);
  else if (asVcd) sampleVcd(now, first);
  else if (first) recordEverything(now);
  else recordChanges(now, clocksOnly);
}
