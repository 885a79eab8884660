import { at } from "@lateen/netlist";
import { readAll, type TraceReader } from "../trace/query";
import { tickTimescale } from "../trace/time";
import { EntryFlag, type Probe, type TraceInfo, type Wave } from "../trace/types";
import { entryValue, wordsPerEntry } from "../trace/wave";
import { VcdWriter, type VcdWriterOptions } from "./writer";

export interface VcdExport extends Pick<VcdWriterOptions, "write"> {
  /** Whole signals and memory rows. */
  readonly probes: readonly Probe[];
  readonly from: bigint;
  readonly to: bigint;
  readonly abort?: AbortSignal | undefined;
  readonly onProgress?: ((share: number) => void) | undefined;
}

/** Writes a stretch of any trace as a VCD file. */
export async function exportVcd(
  source: TraceReader,
  info: TraceInfo,
  { probes, from, to, write, abort, onProgress }: VcdExport,
): Promise<void> {
  const writer = new VcdWriter({ tree: info.tree, probes, timescale: tickTimescale(info), write });
  const change = (probe: number, wave: Wave, entry: number): void => {
    if (at(wave.flags, entry) > EntryFlag.busy) writer.change(probe, entryValue(wave, entry));
    else writer.changeWords(probe, wave.words, entry * wordsPerEntry(wave.width));
  };
  let isFirst = true;
  for await (const window of readAll(source, { probes, from, to, bucket: 1n }, abort)) {
    if (isFirst) {
      isFirst = false;
      writer.time(window.from);
      for (const [probe, wave] of window.waves.entries()) change(probe, wave, 0);
    }
    // Each probe waits in the list of the time at which it next changes.
    const waiting = new Map<bigint, number[]>();
    const nextEntry = window.waves.map(() => 1);
    const enqueue = (probe: number): void => {
      const time = at(window.waves, probe).times[at(nextEntry, probe)];
      if (time !== undefined) waiting.get(time)?.push(probe);
    };
    for (const wave of window.waves) {
      for (const time of wave.times) if (!waiting.has(time)) waiting.set(time, []);
    }
    for (const probe of window.waves.keys()) enqueue(probe);
    for (const time of BigUint64Array.from(waiting.keys()).sort()) {
      writer.time(time);
      for (const probe of waiting.get(time) ?? []) {
        change(probe, at(window.waves, probe), at(nextEntry, probe));
        nextEntry[probe] = at(nextEntry, probe) + 1;
        enqueue(probe);
      }
    }
    onProgress?.(Number(window.to - from) / Number(to - from || 1n));
  }
  writer.end(to);
}
