import { at } from "@lateen/netlist";
import type { TraceReader } from "../trace/query";
import { EntryFlag, type Probe, type TraceValue, type Wave } from "../trace/types";
import { entryAt, entryValue, wordsPerEntry } from "../trace/wave";
import { bucketFor, viewportEnd, type TimeRange, type Viewport } from "./viewport";

/** What is known of a probe, from its wave's first time until `to`. */
export interface Strip {
  readonly wave: Wave;
  readonly from: bigint;
  readonly to: bigint;
  readonly bucket: bigint;
}

export interface Need {
  readonly probes: readonly Probe[];
  readonly viewport: Viewport;
  readonly pixels: number;
  readonly range: TimeRange;
}

const MOST_PROBES = 512;

export function probeKey({ signal, row, slice, extremes }: Probe): string {
  return `${signal} ${row} ${slice?.offset} ${slice?.width} ${extremes}`;
}

/**
 * The summaries that frames are drawn from, so that drawing never waits for a source. Each probe
 * has the strip being filled, and the one before it to stand in meanwhile.
 */
export class WaveCache {
  private readonly strips = new Map<string, Strip[]>();

  constructor(private readonly source: TraceReader) {}

  /** Newest first. */
  stripsOf(probe: Probe): readonly Strip[] {
    return this.strips.get(probeKey(probe)) ?? [];
  }

  /** The value at a time, in a box, if the strips leave no doubt about it. */
  exactValue(probe: Probe, time: bigint): [TraceValue] | undefined {
    for (const { wave, from, to } of this.stripsOf(probe)) {
      if (time < from || time > to) continue;
      const entry = entryAt(wave, time);
      if (entry < 0) return [undefined];
      if (!(at(wave.flags, entry) & EntryFlag.busy)) return [entryValue(wave, entry)];
    }
    return undefined;
  }

  /** The listed change nearest to a time, if there is one within `reach` ticks. */
  nearestChange(probe: Probe, time: bigint, reach: number): bigint | undefined {
    const wave = this.stripsOf(probe)[0]?.wave;
    if (!wave) return undefined;
    const entry = entryAt(wave, time);
    const distance = (other: bigint): number => Math.abs(Number(other - time));
    return [...wave.times.subarray(Math.max(1, entry), entry + 2)]
      .filter((other) => distance(other) <= reach)
      .sort((a, b) => distance(a) - distance(b))[0];
  }

  /** Forgets from a time on, such as a simulation's present, which may change. Not during a step. */
  forgetFrom(time: bigint): void {
    for (const [key, strips] of this.strips) {
      this.strips.set(
        key,
        strips.flatMap((strip) => (strip.to < time ? [strip] : endedAt(strip, time - 1n))),
      );
    }
  }

  /** The share of the view that has been read for every probe. */
  progress(need: Need): number {
    const { from, to, bucket } = windowOf(need);
    const reached = need.probes.map((probe) => this.usable(probe, from, bucket)?.to ?? from - 1n);
    const least = reached.reduce((a, b) => (a < b ? a : b), to);
    return least >= to
      ? 1
      : Math.max(0, Math.min(0.99, Number(least - from) / Number(to - from || 1n)));
  }

  /** Makes one request towards covering the view. False if there was nothing left to read. */
  async step(need: Need): Promise<boolean> {
    const { from, to, bucket } = windowOf(need);
    const { start, end } = need.range;
    // Reading a little to each side lets a pan begin without a gap.
    const margin = (to - from) / 4n;
    const fresh = from - margin > start ? from - margin : start;
    const wanted = [...new Map(need.probes.map((probe) => [probeKey(probe), probe])).values()]
      .map((probe) => ({ probe, strip: this.usable(probe, from, bucket) }))
      .filter(({ strip }) => !strip || strip.to < to);
    if (wanted.length === 0) return false;
    const resume = wanted.map(({ strip }) => strip?.to ?? fresh).reduce((a, b) => (a < b ? a : b));
    const batch = wanted.filter(({ strip }) => (strip?.to ?? fresh) === resume);
    const probes = batch.map(({ probe }) => probe);
    const until = to + margin < end ? to + margin : end;
    const window = await this.source.read({ probes, from: resume, to: until, bucket });
    if (window.to <= resume && until > resume)
      throw new Error("the trace ends before the time asked for");
    for (const [index, { probe, strip }] of batch.entries()) {
      const key = probeKey(probe);
      const known = this.stripsOf(probe);
      const added = { wave: at(window.waves, index), from: resume, to: window.to, bucket };
      const older = known.filter((other) => other !== strip).slice(0, 1);
      this.strips.delete(key);
      this.strips.set(key, [strip ? extended(strip, added, from - 4n * margin) : added, ...older]);
    }
    for (const key of this.strips.keys()) {
      if (this.strips.size <= Math.max(MOST_PROBES, need.probes.length)) break;
      if (!need.probes.some((probe) => probeKey(probe) === key)) this.strips.delete(key);
    }
    return true;
  }

  /** A strip that the view's data can go on from: it may be finer than needed, but not by much. */
  private usable(probe: Probe, from: bigint, bucket: bigint): Strip | undefined {
    const [strip] = this.stripsOf(probe);
    if (!strip || strip.bucket > bucket || strip.bucket * 2n < bucket) return undefined;
    return strip.from <= from && from - strip.to <= bucket * 512n ? strip : undefined;
  }
}

function windowOf({ viewport, pixels, range }: Need): { from: bigint; to: bigint; bucket: bigint } {
  const clamp = (time: bigint): bigint =>
    time < range.start ? range.start : time > range.end ? range.end : time;
  return {
    from: clamp(viewport.start),
    to: clamp(viewportEnd(viewport)),
    bucket: bucketFor(viewport, pixels),
  };
}

/** Entries `first` up to `end` of each wave, in a row. */
function joined(pieces: readonly (readonly [wave: Wave, first: number, end: number])[]): Wave {
  const { width, extremes: hasExtremes } = at(pieces, 0)[0];
  const stride = wordsPerEntry(width);
  const length = pieces.reduce((sum, [, first, end]) => sum + end - first, 0);
  const [times, words, flags] = [
    new BigUint64Array(length),
    new Uint32Array(length * stride),
    new Uint8Array(length),
  ];
  const extremes = hasExtremes && new Float64Array(2 * length);
  const others = new Map<number, string | number>();
  let place = 0;
  for (const [wave, first, end] of pieces) {
    times.set(wave.times.subarray(first, end), place);
    words.set(wave.words.subarray(first * stride, end * stride), place * stride);
    flags.set(wave.flags.subarray(first, end), place);
    extremes?.set(wave.extremes?.subarray(2 * first, 2 * end) ?? [], 2 * place);
    for (const [entry, other] of wave.others ?? []) {
      if (entry >= first && entry < end) others.set(entry - first + place, other);
    }
    place += end - first;
  }
  return { width, times, words, flags, others, extremes };
}

/** `strip` followed by `added`, less what ends before `keepFrom`. */
function extended(strip: Strip, added: Strip, keepFrom: bigint): Strip {
  const first = Math.max(0, entryAt(strip.wave, keepFrom));
  // The first entry of an answer repeats the last of the one before, unless it hides changes.
  const repeat = at(added.wave.flags, 0) & EntryFlag.busy ? 0 : 1;
  const wave = joined([
    [strip.wave, first, strip.wave.times.length],
    [added.wave, repeat, added.wave.times.length],
  ]);
  return {
    wave,
    from: first > 0 ? at(wave.times, 0) : strip.from,
    to: added.to,
    bucket: added.bucket,
  };
}

/** The strip up to `to`, or up to an earlier time if changes are hidden there. */
function endedAt(strip: Strip, to: bigint): Strip[] {
  const { wave } = strip;
  let last = entryAt(wave, to);
  let end = to;
  for (; last >= 0 && at(wave.flags, last) & EntryFlag.busy; last = entryAt(wave, end)) {
    end = at(wave.times, last) - 1n;
  }
  return last < 0 ? [] : [{ ...strip, to: end, wave: joined([[wave, 0, last + 1]]) }];
}
