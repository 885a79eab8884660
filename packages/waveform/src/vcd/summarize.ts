import { at } from "@lateen/netlist";
import type { Probe, TraceSignal } from "../trace/types";
import { wordsPerEntry } from "../trace/wave";
import type { WaveBuilder } from "../trace/wave-builder";
import { Change, ChangeCursor, NEVER } from "./change-cursor";
import { STATES, Tag, type ChangeStore } from "./change-store";
import type { TimeTable } from "./time-table";

/** A request's window as time indices. */
export interface IndexWindow {
  readonly store: ChangeStore;
  readonly times: TimeTable;
  readonly from: bigint;
  /** The index in force at the window's start. */
  readonly after: number;
  readonly last: number;
  /** The last index of each bucket, if they are few enough to be worth listing. */
  readonly bucketEnds: Int32Array | undefined;
}

/**
 * Feeds a stream's changes to a builder. Making a time and a value for each change is the slow
 * part, so the changes inside a bucket are only counted here, and the builder gets its last one.
 */
export function summarizeStream(
  window: IndexWindow,
  stream: number,
  signal: TraceSignal,
  probe: Probe,
  builder: WaveBuilder,
): void {
  const { times, last, bucketEnds } = window;
  const words = new Uint32Array(wordsPerEntry(signal.width));
  const push = (change: Change, time = times.time(change.index)): void => {
    if (!change.isTwoState) return builder.push(time, change.value(signal.width));
    for (let word = 0; word < words.length; word++) words[word] = change.word(32 * word);
    builder.pushWords(time, words, 0);
  };
  const cursor = new ChangeCursor(window.store, stream, window.after);
  push(cursor.initial, window.from);

  const needsNumbers = probe.slice !== undefined || probe.extremes !== undefined;
  const offset = probe.slice?.offset ?? 0;
  const unused = 32 - builder.width;
  const signed = probe.extremes === "signed";
  const latest = new Change();
  let bucket = 0;
  while (cursor.index <= last) {
    const entries = builder.length;
    const index = cursor.index;
    let number = needsNumbers ? numberOf(cursor, offset, unused, signed) : 0;
    push(cursor);
    cursor.next();
    if (!bucketEnds || Number.isNaN(number)) continue;
    // Changes of the other bits are no changes of the slice.
    while (
      needsNumbers &&
      cursor.index <= last &&
      numberOf(cursor, offset, unused, signed) === number
    ) {
      cursor.next();
    }
    if (builder.length === entries) continue;

    while (at(bucketEnds, bucket) < index) bucket++;
    const end = at(bucketEnds, bucket);
    let count = 0;
    let least = Infinity;
    let greatest = -Infinity;
    let unknown = false;
    for (; cursor.index <= end; cursor.next()) {
      const next = needsNumbers ? numberOf(cursor, offset, unused, signed) : 0;
      if (Number.isNaN(next)) break;
      if (needsNumbers && next === number) continue;
      if (count++ > 0) {
        least = Math.min(least, number);
        greatest = Math.max(greatest, number);
        unknown ||= latest.hasUnknown;
      }
      number = next;
      latest.copy(cursor);
    }
    if (count > 1) builder.hide(least, greatest, unknown);
    if (count > 0) push(latest);
  }
}

/** A slice of at most 32 two-state bits as a number, and otherwise NaN. */
function numberOf(change: Change, offset: number, unused: number, signed: boolean): number {
  if (unused < 0 || !change.isTwoState) return NaN;
  const high = change.word(offset) << unused;
  return signed ? high >> unused : high >>> unused;
}

/** Feeds a builder the value of a bus that has a stream for each bit, most significant first. */
export function summarizeBits(
  window: IndexWindow,
  streams: readonly number[],
  builder: WaveBuilder,
): void {
  const cursors = streams.map((stream) => new ChangeCursor(window.store, stream, window.after));
  const stateOf = (change: Change): string => {
    if (change.tag === Tag.logic) return at(STATES, at(change.page, change.start) - 1);
    return change.tag < Tag.bits ? (STATES[change.tag] ?? "x") : "x";
  };
  const states = cursors.map(({ initial }) => stateOf(initial));
  if (cursors.some(({ initial }) => initial.tag >= 0)) {
    builder.push(window.from, { logic: states.join("") });
  }
  for (;;) {
    const index = cursors.reduce((first, cursor) => Math.min(first, cursor.index), NEVER);
    if (index > window.last) return;
    for (const [bit, cursor] of cursors.entries()) {
      if (cursor.index !== index) continue;
      states[bit] = stateOf(cursor);
      cursor.next();
    }
    builder.push(window.times.time(index), { logic: states.join("") });
  }
}
