import { at, type Netlist } from "@lateen/netlist";
import type { History, Holder } from "@lateen/netlist-viewer";
import {
  entryValue,
  memorySignal,
  type Probe,
  type TraceSource,
  type Wave,
} from "@lateen/waveform";

/** Each window looks this many times further back than the one before. */
const GROWTH = 8n;

/** A trace, read as the past that an explanation looks into. `span` is how far to look back first. */
export function traceHistory(
  netlist: Netlist,
  trace: TraceSource,
  span: bigint,
  signal: AbortSignal,
): History {
  const probeOf = (holder: Holder): Probe =>
    "net" in holder
      ? { signal: holder.net }
      : { signal: memorySignal(netlist, holder.memory), row: holder.row };

  function lastValue(wave: Wave): bigint {
    const value = entryValue(wave, wave.times.length - 1);
    if (typeof value !== "bigint")
      throw new Error("The simulation has no value for a signal at that time.");
    return value;
  }

  /** The latest change after `from` and up to `to`. One bucket will do: its last change is listed. */
  async function changeWithin(
    probe: Probe,
    from: bigint,
    to: bigint,
  ): Promise<{ time: bigint; value: bigint } | undefined> {
    let found: { time: bigint; value: bigint } | undefined;
    for (let start = from; start < to;) {
      signal.throwIfAborted();
      const window = await trace.read({ probes: [probe], from: start, to, bucket: to - from });
      const wave = at(window.waves, 0);
      if (wave.times.length > 1)
        found = { time: at(wave.times, wave.times.length - 1), value: lastValue(wave) };
      start = window.to;
    }
    return found;
  }

  return {
    async values(holders, time) {
      const { waves } = await trace.read({
        probes: holders.map(probeOf),
        from: time,
        to: time,
        bucket: 1n,
      });
      return waves.map(lastValue);
    },
    async lastChange(holder, time, level) {
      const { start } = await trace.info();
      for (let [to, length] = [time, span]; to > start; length *= GROWTH) {
        const from = to - length > start ? to - length : start;
        const change = await changeWithin(probeOf(holder), from, to);
        if (change && (level === undefined || change.value === level)) return change.time;
        [to, length] = change ? [change.time - 1n, span / GROWTH + 1n] : [from, length];
      }
      return undefined;
    },
  };
}
