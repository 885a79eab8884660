import { at } from "@lateen/netlist";
import type { Probe, TraceRequest, TraceSource, TraceValue, TraceWindow } from "./types";
import { entryValue } from "./wave";

export type TraceReader = Pick<TraceSource, "read">;

/** The answers that together cover a request, since a source may stop short. */
export async function* readAll(
  source: TraceReader,
  request: TraceRequest,
  abort?: AbortSignal,
): AsyncGenerator<TraceWindow> {
  for (let from = request.from; ;) {
    abort?.throwIfAborted();
    const window = await source.read({ ...request, from });
    abort?.throwIfAborted();
    yield window;
    if (window.to >= request.to) return;
    if (window.to <= from) throw new Error("the trace ends before the time asked for");
    from = window.to;
  }
}

/** The values in force after all changes at a time. */
export async function valuesAt(
  source: TraceReader,
  probes: readonly Probe[],
  time: bigint,
): Promise<TraceValue[]> {
  const { waves } = await source.read({ probes, from: time, to: time, bucket: 1n });
  return waves.map((wave) => (at(wave.times, 0) > time ? undefined : entryValue(wave, 0)));
}

export interface Search {
  readonly probe: Probe;
  /** Changes at this very time do not count. */
  readonly from: bigint;
  /** The trace's end to search forwards, or its start to search backwards. */
  readonly until: bigint;
  /** Absent to find any change. */
  readonly matches?: ((value: TraceValue) => boolean) | undefined;
  readonly abort?: AbortSignal | undefined;
  /** Told the share of the way that has been searched. */
  readonly onProgress?: ((share: number) => void) | undefined;
}

/** The time of the nearest change to a matching value. It looks in ever larger windows. */
export async function findChange(source: TraceReader, search: Search): Promise<bigint | undefined> {
  const { probe, from, until, matches, abort, onProgress } = search;
  const forwards = until > from;
  const whole = forwards ? until - from : from - 1n - until;
  let span = whole / 2n ** 24n + 1n;
  for (let done = 0n; done < whole; done += span, span *= 4n) {
    const reach = done + span < whole ? done + span : whole;
    const window = forwards
      ? { from: from + done, to: from + reach }
      : { from: from - 1n - reach, to: from - 1n - done };
    // A summary lists the first and last change, which is all that a search for any change needs.
    const request = { probes: [probe], ...window, bucket: matches ? 1n : span };
    let found: bigint | undefined;
    for await (const { waves, to } of readAll(source, request, abort)) {
      const wave = at(waves, 0);
      for (let entry = 1; entry < wave.times.length; entry++) {
        if (matches && !matches(entryValue(wave, entry))) continue;
        found = at(wave.times, entry);
        if (forwards) return found;
      }
      onProgress?.(Number(done + to - window.from) / Number(whole));
    }
    if (found !== undefined) return found;
  }
  return undefined;
}
