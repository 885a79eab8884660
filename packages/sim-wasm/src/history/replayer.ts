import type { Probe } from "@lateen/waveform";
import { BREAKPOINT, INPUT_BUFFER, NEEDS_INPUT, REACHED } from "../../assembly/layout";
import { Machine } from "../kernel/machine";
import type { Place } from "../kernel/place";
import type { Program } from "../kernel/program";
import { Tracer } from "../kernel/tracer";
import type { LogPosition, Recording } from "./recording";

/** Beyond these, a replayer is replaced, which frees all that was compiled for it. */
const MAX_PROBE_SETS = 256;
const MAX_HEAP_BYTES = 32 * 2 ** 20;

/** A machine of its own that repeats a recording, so that the live simulation is not disturbed. */
export class Replayer {
  readonly machine: Machine;
  private readonly recording: Recording;
  private readonly placeSets = new Map<string, Place[]>();
  private readonly tracers = new Map<string, Tracer>();
  /** The revision of the recording that the machine's state belongs to. */
  private revision = -1;
  private chunk = 0;
  private loaded = false;

  constructor(program: Program, recording: Recording) {
    this.machine = new Machine(program);
    this.recording = recording;
  }

  get worn(): boolean {
    return this.placeSets.size > MAX_PROBE_SETS || this.machine.heapBytes > MAX_HEAP_BYTES;
  }

  get position(): LogPosition {
    return { chunk: this.chunk, offset: this.loaded ? this.machine.kernel.inputsUsed() : 0 };
  }

  places(probes: readonly Probe[]): Place[] {
    const key = probes.map(probeKey).join();
    let places = this.placeSets.get(key);
    if (!places) this.placeSets.set(key, (places = this.machine.places(probes)));
    return places;
  }

  tracer(probes: readonly Probe[]): Tracer {
    const { clocks } = this.recording;
    const key = `${clocks.join()}/${probes.map(probeKey).join()}`;
    let tracer = this.tracers.get(key);
    if (!tracer) {
      tracer = new Tracer(this.machine, this.places(probes), clocks);
      this.tracers.set(key, tracer);
    }
    return tracer;
  }

  /** Goes to the end of the instant `time`, from where it stands if no checkpoint is nearer. */
  seek(time: bigint): void {
    const { machine, recording } = this;
    const checkpoint = recording.checkpointAt(time);
    const onTheWay = machine.now >= checkpoint.time && machine.now <= time;
    if (this.revision !== recording.revision || !onTheWay || this.chunk < checkpoint.chunk) {
      machine.restore(checkpoint.state);
      this.revision = recording.revision;
      this.chunk = checkpoint.chunk;
      this.loaded = false;
    }
    this.runTo(time);
  }

  /**
   * Replays up to `time`, or to an earlier instant at which a breakpoint holds or after which
   * `shouldPause` says so. It always finishes the instant in hand, and clears the breakpoints.
   */
  runTo(time: bigint, shouldPause?: () => boolean): void {
    const { machine, recording } = this;
    const { kernel } = machine;
    const started = machine.now;
    let limit = time;
    for (;;) {
      const chunk = this.loaded ? undefined : recording.chunk(this.chunk);
      if (chunk) {
        machine.bytes.set(chunk, INPUT_BUFFER);
        kernel.loadInputs(chunk.length);
        this.loaded = true;
      }
      // Short batches, since tracing makes each edge slower.
      kernel.startBatch(machine.program.batch >> 3);
      const stop = this.loaded ? kernel.replay(limit) : kernel.advance(limit);
      if (stop === REACHED) break;
      if (stop === NEEDS_INPUT) {
        this.chunk++;
        this.loaded = false;
      } else if (stop === BREAKPOINT || (machine.now > started && shouldPause?.())) {
        limit = machine.now;
        machine.setBreakpoints([]);
      }
    }
    machine.setBreakpoints([]);
  }
}

export function probeKey({ signal, row, slice }: Probe): string {
  return `${signal}:${row ?? ""}:${slice ? `${slice.offset}+${slice.width}` : ""}`;
}
