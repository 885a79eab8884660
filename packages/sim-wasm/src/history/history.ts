import { at, type Netlist } from "@lateen/netlist";
import {
  FEMTOSECONDS,
  netlistTree,
  writeGtkw,
  type Probe,
  type SignalId,
  type TraceInfo,
  type TraceRequest,
  type TraceSource,
  type TraceWindow,
} from "@lateen/waveform";
import { misuse } from "../errors";
import type { Program } from "../kernel/program";
import type { SignalNames } from "../signals/names";
import { Slicer } from "../slicer";
import { formatTime } from "../time";
import type { Breakpoint, RunOptions } from "../types";
import { BreakpointWatch } from "./conditions";
import { gtkwView, type GtkwEntry } from "./gtkw";
import type { Recording } from "./recording";
import { Replayer } from "./replayer";
import { startVcd, type ByteSink, type VcdOptions } from "./vcd";
import { WindowReader } from "./windows";

export interface VcdWindow extends VcdOptions {
  /** Times in femtoseconds. By default the whole history. */
  readonly from?: bigint | undefined;
  readonly to?: bigint | undefined;
}

/**
 * The past of a simulation: any signal at any time, with nothing chosen beforehand. It keeps only
 * checkpoints and inputs, and replays what is asked for. Times are in femtoseconds.
 */
export class History implements TraceSource {
  readonly netlist: Netlist;
  private readonly program: Program;
  private readonly names: SignalNames;
  private readonly recording: Recording;
  private readonly windows: WindowReader;
  /** Held weakly, since an engine has room for only so many memories, and tests come in hundreds. */
  private idleReplayer: WeakRef<Replayer> | undefined;

  /** @internal */
  constructor(program: Program, names: SignalNames, recording: Recording) {
    this.netlist = program.netlist;
    this.program = program;
    this.names = names;
    this.recording = recording;
    this.windows = new WindowReader(recording);
  }

  /** The earliest time that is remembered: 0, unless the inputs have outgrown `historyBytes`. */
  get start(): bigint {
    return this.recording.start;
  }

  get end(): bigint {
    return this.recording.end;
  }

  /** Changes when the past does, on a reset or a step back. */
  get revision(): number {
    return this.recording.revision;
  }

  /** The memory that the checkpoints and inputs take. */
  get bytes(): number {
    return this.recording.bytes;
  }

  async info(): Promise<TraceInfo> {
    const { start, end } = this;
    return { tree: netlistTree(this.netlist), timescale: FEMTOSECONDS, start, end };
  }

  /** The changes in a window. It stops short after some 50 ms; ask again from where it ends. */
  async read(request: TraceRequest): Promise<TraceWindow> {
    if (request.bucket < 1n) throw new RangeError("a bucket is at least 1 long");
    const from = this.clamp(request.from);
    const to = this.clamp(request.to < from ? from : request.to);
    const window = this.windows.read(this.replayer(), { ...request, from, to });
    // Nothing changes after the end, so an answer that gets there covers all that was asked.
    const complete = window.to === to && request.to > to;
    if (request.from > from) for (const wave of window.waves) wave.times[0] = request.from;
    return {
      ...window,
      from: request.from > from ? request.from : from,
      to: complete ? request.to : window.to,
    };
  }

  /** The bits of nets, by id, or of rows and slices, at the end of the instant `time`. */
  valuesAt(signals: readonly (SignalId | Probe)[], time: bigint): bigint[] {
    const replayer = this.replayer();
    const places = replayer.places(
      signals.map((signal) => (typeof signal === "number" ? { signal } : signal)),
    );
    replayer.seek(this.remembered(time));
    return replayer.machine.readAll(places);
  }

  /** The nearest time after or before `from` at which the breakpoints came to hold together. */
  async search(
    breakpoints: readonly Breakpoint[],
    from: bigint,
    direction: "forward" | "backward",
    options: RunOptions = {},
  ): Promise<bigint | undefined> {
    const { revision, recording } = this;
    const slicer = new Slicer(options);
    recording.flush?.();
    // One of its own, because others may read between its slices.
    const replayer = new Replayer(this.program, recording);
    const { machine } = replayer;
    const watch = new BreakpointWatch(machine, this.names, breakpoints, (probe) =>
      at(replayer.places([probe]), 0),
    );
    const scan = async (
      after: bigint,
      to: bigint,
      wanted: "first" | "last",
    ): Promise<bigint | undefined> => {
      replayer.seek(after);
      watch.update();
      let found: bigint | undefined;
      while (machine.now < to && (found === undefined || wanted === "last")) {
        replayer.runTo(to, () => slicer.due());
        if (watch.update()) found = machine.now;
        if (slicer.due()) await slicer.pause();
        if (revision !== this.revision || machine.now < this.start) {
          throw misuse(
            "history-changed",
            "the simulation has moved on from what was being searched",
          );
        }
      }
      machine.setBreakpoints([]);
      return found;
    };
    if (direction === "forward") return scan(this.clamp(from), this.end, "first");
    for (let to = this.clamp(from - 1n); to > this.start;) {
      const after = recording.checkpointAt(to - 1n).time;
      const found = await scan(after, to, "last");
      if (found !== undefined) return found;
      to = after;
    }
    return undefined;
  }

  /** Writes every named signal as a VCD file, piece by piece. */
  writeVcd(write: ByteSink, options: VcdWindow = {}): void {
    this.recording.flush?.();
    const replayer = new Replayer(this.program, this.recording);
    replayer.seek(this.remembered(options.from ?? this.start));
    startVcd(replayer.machine, this.recording.clocks, write, options);
    replayer.runTo(this.clamp(options.to ?? this.end));
    replayer.machine.stopTrace();
  }

  /** The text of a VCD file. For a long run, use `writeVcd`. */
  vcd(options: VcdWindow = {}): string {
    const decoder = new TextDecoder();
    let text = "";
    this.writeVcd((bytes) => (text += decoder.decode(bytes, { stream: true })), {
      ...options,
      reuseBuffer: true,
    });
    return text;
  }

  /** The text of a GTKWave save file that opens the VCD file at `dumpfile`, on `signals` if given. */
  gtkw(dumpfile: string, signals?: readonly GtkwEntry[]): string {
    const tree = netlistTree(this.netlist);
    return writeGtkw(tree, { dumpfile, end: this.end, view: signals && gtkwView(tree, signals) });
  }

  /** @internal Forgets what follows `time`, and gives the state at that time. */
  cutAt(time: bigint): Uint8Array {
    const replayer = this.replayer();
    replayer.seek(this.remembered(time));
    this.recording.truncate(time, replayer.position);
    return replayer.machine.snapshot();
  }

  private replayer(): Replayer {
    this.recording.flush?.();
    const idle = this.idleReplayer?.deref();
    if (idle && !idle.worn) return idle;
    const fresh = new Replayer(this.program, this.recording);
    this.idleReplayer = new WeakRef(fresh);
    return fresh;
  }

  private clamp(time: bigint): bigint {
    return time < this.start ? this.start : time > this.end ? this.end : time;
  }

  private remembered(time: bigint): bigint {
    if (time >= this.start) return this.clamp(time);
    throw misuse(
      "time-forgotten",
      `the history starts at ${formatTime(this.start)}`,
      time < 0n ? undefined : "raise historyBytes to keep more of it",
    );
  }
}
