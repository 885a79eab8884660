// A recording as a viewer reads it, with times in femtoseconds.
import { WaveBuilder } from "@lateen/waveform";
import type { Probe, TraceRequest, TraceSignal, TraceWindow, Wave } from "@lateen/waveform";
import type { System } from "../system/system";
import type { Entry } from "./catalogue";
import { traceValue } from "./changes";
import type { Recording, Track } from "./recording";

export class Waves {
  constructor(
    private readonly system: System,
    private readonly recording: Recording,
  ) {}

  trackOf(probe: Probe): Track | undefined {
    const { catalogue } = this.system;
    const address = catalogue.addressOf(probe);
    return address === undefined
      ? undefined
      : this.recording.track((catalogue.entries[probe.signal] as Entry).signal, address);
  }

  read(request: TraceRequest): TraceWindow {
    const start = this.system.femtoseconds(this.recording.start);
    const from = request.from < start ? start : request.from;
    const window = { ...request, from, to: request.to < from ? from : request.to };
    return { from, to: window.to, waves: request.probes.map((probe) => this.wave(probe, window)) };
  }

  private wave(probe: Probe, window: TraceRequest): Wave {
    const shape = this.system.catalogue.tree.signals[probe.signal] as TraceSignal;
    const builder = new WaveBuilder(shape, probe, window);
    const track = this.trackOf(probe);
    if (!track) return builder.finish();
    const timeOf = (entry: number): bigint =>
      this.system.femtoseconds(Math.max(track.times[entry] as number, 0));
    const push = (entry: number): void => {
      if (shape.kind !== "event")
        builder.push(timeOf(entry), traceValue(track.value(entry), shape.width));
      else if (entry > 0) builder.push(timeOf(entry), 1n);
    };
    const [first, last] = [window.from, window.to].map((time) =>
      track.entryAt(this.system.ticks(time)),
    ) as [number, number];
    const summarises =
      window.bucket > this.system.femtoseconds(1) && !probe.slice && !probe.extremes;
    push(first);
    for (let entry = first + 1; entry <= last; entry++) {
      push(entry);
      if (!summarises) continue;
      const bucketEnd = (timeOf(entry) / window.bucket + 1n) * window.bucket - 1n;
      const end = Math.min(track.entryAt(this.system.ticks(bucketEnd)), last);
      if (end - entry < 2) continue;
      let unknown = false;
      while (++entry < end) unknown ||= !track.isKnown(entry);
      builder.hide(NaN, NaN, unknown);
      push(end);
    }
    return builder.finish();
  }
}
