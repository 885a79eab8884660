import { at } from "@lateen/netlist";
import { WaveBuilder, type Probe, type TraceRequest, type TraceWindow } from "@lateen/waveform";
import type { Recording } from "./recording";
import { probeKey, type Replayer } from "./replayer";
import { pushWave, SummaryCache } from "./summaries";

/** An answer stops short rather than take longer or grow larger than this. */
const MAX_MILLISECONDS = 50;
const MAX_ENTRIES = 1_000_000;
const BUCKETS_PER_TILE = 64n;

/** Reads windows of a recording by replaying them, or from summaries where those are fine enough. */
export class WindowReader {
  private readonly recording: Recording;
  private readonly summaries = new SummaryCache();
  private revision = -1;

  constructor(recording: Recording) {
    this.recording = recording;
  }

  /** The request must lie within the recording. */
  read(replayer: Replayer, request: TraceRequest): TraceWindow {
    const { probes, from, to, bucket } = request;
    const deadline = performance.now() + MAX_MILLISECONDS;
    const builders = makeBuilders(replayer, request);
    const full = (): boolean =>
      performance.now() > deadline ||
      builders.reduce((sum, builder) => sum + builder.length, 0) > MAX_ENTRIES;

    const grain = this.grain(replayer);
    const tile = grain * BUCKETS_PER_TILE;
    const summarised = grain > 0n && bucket % grain === 0n;
    // Tiles end just before a multiple of their length, so that none splits a bucket.
    const tileStart = (time: bigint): bigint => ((time + 1n) / tile) * tile - 1n;
    let reached = from;
    do {
      const whole = summarised && tileStart(reached) === reached;
      if (whole && reached + tile <= to && reached + tile < this.recording.end) {
        this.pushTile(replayer, builders, {
          probes,
          from: reached,
          to: reached + tile,
          bucket: grain,
        });
        reached += tile;
      } else {
        const next = summarised ? tileStart(reached) + tile : to;
        const part = { probes, from: reached, to: next < to ? next : to, bucket };
        reached = replayInto(replayer, builders, part, full);
      }
    } while (reached < to && !(full() && (!summarised || tileStart(reached) === reached)));
    return { from, to: reached, waves: builders.map((builder) => builder.finish()) };
  }

  /** The bucket of the summaries: a power of two such that a tile is about two batches of work. */
  private grain({ machine }: Replayer): bigint {
    const { shortestPeriod } = this.recording;
    if (shortestPeriod === undefined) return 0n;
    const time = (shortestPeriod * BigInt(machine.program.batch)) / BUCKETS_PER_TILE;
    return 1n << BigInt(time.toString(2).length);
  }

  private pushTile(replayer: Replayer, builders: WaveBuilder[], tile: TraceRequest): void {
    if (this.revision !== this.recording.revision) this.summaries.clear();
    this.revision = this.recording.revision;
    const key = (probe: Probe): string =>
      `${tile.from}/${tile.bucket}/${probeKey(probe)}/${probe.extremes}`;
    const waves = tile.probes.map((probe) => this.summaries.get(key(probe)));
    const missing = [...waves.keys()].filter((index) => !waves[index]);
    if (missing.length > 0) {
      const request = { ...tile, probes: missing.map((index) => at(tile.probes, index)) };
      const fresh = makeBuilders(replayer, request);
      replayInto(replayer, fresh, request);
      for (const [position, index] of missing.entries()) {
        const wave = (waves[index] = at(fresh, position).finish());
        this.summaries.set(key(at(tile.probes, index)), wave);
      }
    }
    for (const [index, wave] of waves.entries()) if (wave) pushWave(at(builders, index), wave);
  }
}

/** The kernel takes the slices, so each builder sees a whole signal. */
function makeBuilders(replayer: Replayer, request: TraceRequest): WaveBuilder[] {
  const places = replayer.places(request.probes);
  return request.probes.map(
    ({ extremes }, index) => new WaveBuilder(at(places, index), { extremes }, request),
  );
}

/** Returns the time reached. */
function replayInto(
  replayer: Replayer,
  builders: readonly WaveBuilder[],
  { probes, from, to, bucket }: TraceRequest,
  shouldPause?: () => boolean,
): bigint {
  const tracer = replayer.tracer(probes);
  replayer.seek(from);
  const extremes = probes.map((probe) => probe.extremes);
  tracer.startRecords(bucket, extremes, ({ channel, time, hidden, words, start }) => {
    const builder = at(builders, channel);
    if (hidden) builder.hide(...hidden);
    builder.pushWords(time, words, start);
  });
  replayer.runTo(to, shouldPause);
  replayer.machine.stopTrace();
  return replayer.machine.now;
}
