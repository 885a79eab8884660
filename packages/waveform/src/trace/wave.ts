import { at } from "@lateen/netlist";
import { EntryFlag, type TraceValue, type TraceWindow, type Wave } from "./types";

export function wordsPerEntry(width: number): number {
  return Math.max(1, (width + 31) >>> 5);
}

function wordsToBits(words: Uint32Array, start: number, count: number): bigint {
  let bits = 0n;
  for (let word = start + count - 1; word >= start; word--) {
    bits = (bits << 32n) | BigInt(words[word] ?? 0);
  }
  return bits;
}

export function entryValue(wave: Wave, entry: number): TraceValue {
  const flags = at(wave.flags, entry);
  if (flags & EntryFlag.absent) return undefined;
  if (flags & EntryFlag.real) return Number(wave.others?.get(entry));
  if (flags & EntryFlag.logic) return { logic: String(wave.others?.get(entry)) };
  if (flags & EntryFlag.text) return { text: String(wave.others?.get(entry)) };
  const stride = wordsPerEntry(wave.width);
  return wordsToBits(wave.words, entry * stride, stride);
}

/** The last entry at or before `time`, or -1. */
export function entryAt(wave: Wave, time: bigint): number {
  let low = 0;
  let high = wave.times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((wave.times[middle] ?? 0n) <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Every entry as a time and a value. */
export function waveEntries(wave: Wave): [bigint, TraceValue][] {
  return Array.from(wave.times, (time, entry) => [time, entryValue(wave, entry)]);
}

export function sameValue(a: TraceValue, b: TraceValue): boolean {
  if (typeof a !== "object" || typeof b !== "object") return Object.is(a, b);
  return "logic" in a ? "logic" in b && a.logic === b.logic : "text" in b && a.text === b.text;
}

/** The buffers to name as transferable when posting a window. */
export function windowBuffers(window: TraceWindow): ArrayBuffer[] {
  const arrays = window.waves.flatMap((wave) => [
    wave.times,
    wave.words,
    wave.flags,
    wave.extremes,
  ]);
  return [...new Set(arrays.map((array) => array?.buffer))].filter(
    (buffer) => buffer instanceof ArrayBuffer,
  );
}

/** Whether data from an untrusted sender has the shape of a window. */
export function isTraceWindow(data: unknown): data is TraceWindow {
  const { from, to, waves } = (data ?? {}) as Partial<Record<keyof TraceWindow, unknown>>;
  return (
    typeof from === "bigint" &&
    typeof to === "bigint" &&
    Array.isArray(waves) &&
    waves.every(isWave)
  );
}

function isWave(data: unknown): boolean {
  const wave = (data ?? {}) as Partial<Record<keyof Wave, unknown>>;
  const { width, times, words, flags, others, extremes } = wave;
  return (
    typeof width === "number" &&
    Number.isInteger(width) &&
    width >= 0 &&
    times instanceof BigUint64Array &&
    times.length > 0 &&
    words instanceof Uint32Array &&
    words.length === times.length * wordsPerEntry(width) &&
    flags instanceof Uint8Array &&
    flags.length === times.length &&
    (others === undefined || others instanceof Map) &&
    (extremes === undefined ||
      (extremes instanceof Float64Array && extremes.length === 2 * times.length))
  );
}
