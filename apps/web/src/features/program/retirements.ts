import type { Retirement } from "@lateen/isa";
import { entryAt, entryValue, type TraceWindow, type Wave } from "@lateen/waveform";

function bitsAt(wave: Wave, time: bigint): bigint {
  const value = entryValue(wave, Math.max(0, entryAt(wave, time)));
  return typeof value === "bigint" ? value : 0n;
}

/**
 * What a port said after the start of a window, whose waves have these names. An instruction counts
 * when `valid` falls or the next takes its place, with the values from just before. So it needs no clock.
 */
export function retirementsIn(
  { from, waves }: TraceWindow,
  names: readonly string[],
): [time: bigint, Retirement][] {
  const waveOf = (name: string): Wave | undefined => waves[names.indexOf(name)];
  const [valid, serial] = [waveOf("valid"), waveOf("order") ?? waveOf("pc_rdata")];
  if (!valid || !serial) return [];
  const changed = (wave: Wave, time: bigint): boolean =>
    bitsAt(wave, time) !== bitsAt(wave, time - 1n);
  return [...new Set([...valid.times, ...serial.times])]
    .filter(
      (time) =>
        time > from &&
        bitsAt(valid, time - 1n) === 1n &&
        (changed(valid, time) || changed(serial, time)),
    )
    .sort((a, b) => Number(a - b))
    .map((time) => [
      time,
      Object.fromEntries(waves.map((wave, index) => [names[index], bitsAt(wave, time - 1n)])),
    ]);
}
