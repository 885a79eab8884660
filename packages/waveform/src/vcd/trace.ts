import { at, type Diagnostic } from "@lateen/netlist";
import type {
  Probe,
  Timescale,
  TraceInfo,
  TraceRequest,
  TraceScope,
  TraceSource,
  TraceWindow,
  Wave,
} from "../trace/types";
import { WaveBuilder } from "../trace/wave-builder";
import { blockAt } from "./change-cursor";
import type { ChangeStore } from "./change-store";
import type { StoredSignal } from "./signals";
import { summarizeBits, summarizeStream, type IndexWindow } from "./summarize";
import type { TimeTable } from "./time-table";
import type { Timestamps } from "./timestamps";

export interface VcdContents {
  readonly scopes: readonly TraceScope[];
  readonly signals: readonly StoredSignal[];
  readonly varCount: number;
  readonly timescale: Timescale | undefined;
  readonly problems: readonly Diagnostic[];
  readonly timestamps: Timestamps;
  readonly store: ChangeStore;
}

const MOST_LISTED_BUCKETS = 1n << 14n;
/** How many blocks one answer may go through, when it summarises and when it lists each change. */
const SUMMARY_BLOCKS = 8192;
const EXACT_BLOCKS = 256;

/** A VCD file that has been read. */
export class VcdTrace implements TraceSource {
  /** The number of `$var` declarations. */
  readonly varCount: number;
  /** Warnings, and the error at which reading stopped, if it did. */
  readonly problems: readonly Diagnostic[];
  private readonly description: TraceInfo;
  private readonly signals: readonly StoredSignal[];
  private readonly store: ChangeStore;
  private readonly times: TimeTable;

  constructor({ scopes, signals, varCount, timescale, problems, timestamps, store }: VcdContents) {
    this.varCount = varCount;
    this.problems = problems;
    this.signals = signals;
    this.store = store;
    this.times = timestamps.table;
    this.description = {
      tree: { scopes, signals: signals.map(({ signal }) => signal) },
      timescale,
      decimals: timestamps.decimals,
      start: this.times.length > 0 ? this.times.time(0) : 0n,
      end: timestamps.now,
    };
  }

  async info(): Promise<TraceInfo> {
    return this.description;
  }

  async read(request: TraceRequest): Promise<TraceWindow> {
    const { store, times } = this;
    const { probes, from, bucket } = request;
    const summarises = bucket > 1n && (request.to - from) / bucket < MOST_LISTED_BUCKETS;
    const after = times.indexAt(from);
    const asked = times.indexAt(request.to);
    const last = this.affordable(probes, after, asked, summarises ? SUMMARY_BLOCKS : EXACT_BLOCKS);
    const to = last === asked ? request.to : times.time(last);
    const bucketEnds = summarises
      ? Int32Array.from({ length: Number(to / bucket - from / bucket) + 1 }, (_, index) =>
          Math.min(last, times.indexAt((from / bucket + BigInt(index + 1)) * bucket - 1n)),
        )
      : undefined;
    const window = { store, times, from, after, last, bucketEnds };
    return { from, to, waves: probes.map((probe) => this.wave(probe, window, request)) };
  }

  private wave(probe: Probe, window: IndexWindow, request: TraceRequest): Wave {
    const { signal, streams } = at(this.signals, probe.signal);
    if (streams.length === 1) {
      const builder = new WaveBuilder(signal, probe, request);
      summarizeStream(window, at(streams, 0), signal, probe, builder);
      return builder.finish();
    }
    const bits = this.streamsOf(probe);
    const builder = new WaveBuilder({ width: bits.length }, { extremes: probe.extremes }, request);
    summarizeBits(window, bits, builder);
    return builder.finish();
  }

  private streamsOf({ signal, slice }: Probe): readonly number[] {
    const { streams } = at(this.signals, signal);
    if (!slice || streams.length === 1) return streams;
    const end = streams.length - slice.offset;
    return streams.slice(end - slice.width, end);
  }

  /** Halves a window until few enough blocks start in it. */
  private affordable(probes: readonly Probe[], after: number, asked: number, most: number): number {
    const lists = probes
      .flatMap((probe) => this.streamsOf(probe))
      .map((id) => this.store.blocksOf(id));
    const blocksUntil = (index: number): number =>
      lists.reduce((sum, blocks) => sum + blockAt(blocks, index), 0);
    const before = blocksUntil(after);
    let last = asked;
    while (last > after + 1 && blocksUntil(last) - before > Math.max(most, 2 * lists.length)) {
      last = after + Math.ceil((last - after) / 2);
    }
    return last;
  }
}
