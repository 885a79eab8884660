import type { SourceLocation } from "@lateen/netlist";
import { decodeBytes, type Design } from "@lateen/verilog";
import type { Probe, SignalTree, TraceRequest, TraceWindow } from "@lateen/waveform";
import { problem } from "./problems";
import { ResetCheck } from "./reset-check";
import { EventSimulation, type Ending, type SimulationOptions } from "./simulation";
import type { Environment, Origin } from "./system/environment";
import type { Failure } from "./system/system";
import { Recording } from "./trace/recording";
import { Waves } from "./trace/waves";
import { tellUnknown, type UnknownStep } from "./why/story";

export interface BenchRunOptions extends Omit<SimulationOptions, "observe"> {
  /** Keep the past of every signal. `true` is as much as fits in about 200 MB; a number is bytes. */
  readonly record?: boolean | number | undefined;
  /** The design has no bench: reset it, and fail if an output is still unknown. */
  readonly checkReset?: boolean | undefined;
  /** Fail if the bench prints a line that says so, as most older benches do. */
  readonly readsVerdicts?: boolean | undefined;
}

/** Capitals only, and not in a count of none, such as `0 ERRORS`, `NO ERROR` or `FAILED: 0`. */
const VERDICT =
  /(?<!\b(?:0|NO|No|no)\s+)\b(?:FAIL|FAILED|FAILURE|ERROR)\b(?!\s*(?:COUNT|count)?\s*[:=]?\s*0\s*(?:$|[,;.]\s|[A-Za-z]+\s*[:=]))/;
const MAX_LINE = 1000;
const STEPS_BETWEEN_LOOKS = 200;
/** The latest time that a viewer can show, in femtoseconds. */
const END_OF_TIME = 2n ** 63n;

/** A simulation as the page and the command use it, with times in femtoseconds. */
export class BenchRun {
  private readonly notes: Failure[] = [];
  private line = "";
  private closed = false;

  private constructor(
    private readonly simulation: EventSimulation,
    private readonly recording: Recording | undefined,
    private readonly resetCheck: ResetCheck | undefined,
    private readonly isTest: boolean,
  ) {}

  /** Throws a `DesignError` for what cannot be simulated. */
  static async create(
    design: Design,
    environment: Environment,
    options: BenchRunOptions = {},
  ): Promise<BenchRun> {
    const { record, checkReset, readsVerdicts } = options;
    let recording: Recording | undefined;
    const print = (text: string, origin: Origin): void => {
      if (readsVerdicts && !origin.severity) run.readVerdicts(text, origin);
      environment.print(text, origin);
    };
    const simulation = await EventSimulation.create(
      design,
      { ...environment, print },
      {
        ...options,
        observe: (program) =>
          (recording = record
            ? new Recording(program, record === true ? undefined : record)
            : undefined),
      },
    );
    recording?.begin();
    const run: BenchRun = new BenchRun(
      simulation,
      recording,
      checkReset ? new ResetCheck(simulation.program) : undefined,
      readsVerdicts ?? false,
    );
    return run;
  }

  private readVerdicts(text: string, { time, src }: Origin): void {
    const lines = (this.line + text).split("\n");
    this.line = (lines.pop() ?? "").slice(-MAX_LINE);
    const failed = this.notes.length === 0 && lines.find((line) => VERDICT.test(line));
    if (!failed) return;
    const args = {
      time: this.simulation.system.timeText(time),
      text: decodeBytes(failed.trim().slice(0, MAX_LINE)),
    };
    this.notes.push({
      time,
      printed: true,
      diagnostic: problem("bench-error", args, { src: src() }),
    });
  }

  get time(): bigint {
    return this.simulation.system.femtoseconds(this.simulation.time);
  }

  /** The earliest time that is still recorded. */
  get start(): bigint {
    return this.simulation.system.femtoseconds(this.recording?.start ?? 0);
  }

  get ending(): Ending | undefined {
    return this.simulation.ending;
  }

  /** Whether there is a `$finish` or the like anywhere in it. */
  get canFinish(): boolean {
    return this.simulation.system.canFinish || this.resetCheck !== undefined;
  }

  /** In order of time. The check after reset may add warnings. */
  get failures(): (Omit<Failure, "time"> & { time: bigint })[] {
    const all = [...this.simulation.failures, ...this.notes].sort((a, b) => a.time - b.time);
    return all.map((failure) => ({
      ...failure,
      time: this.simulation.system.femtoseconds(failure.time),
    }));
  }

  get failed(): boolean {
    return this.failures.some(({ diagnostic }) => diagnostic.severity === "error");
  }

  /** Runs to its end or to the first of the limits, and tells whether it could go on at once. */
  run(limits: { until?: bigint | undefined; milliseconds?: number; steps?: number } = {}): boolean {
    const { simulation, resetCheck } = this;
    const { milliseconds = Infinity, steps = Infinity } = limits;
    const latest = limits.until ?? (this.recording && END_OF_TIME);
    const until =
      resetCheck?.end ?? (latest === undefined ? Infinity : simulation.system.ticks(latest));
    const deadline = performance.now() + milliseconds;
    for (let done = 0; done < steps && performance.now() <= deadline; done += STEPS_BETWEEN_LOOKS) {
      simulation.run(until, STEPS_BETWEEN_LOOKS);
      if (simulation.ending || simulation.nextTime > until) return false;
    }
    return true;
  }

  /** Runs the `final` blocks and completes the files. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    const { simulation } = this;
    const { ending, time, system } = simulation;
    const findings = ending === "halted" ? [] : (this.resetCheck?.findings() ?? []);
    simulation.close();
    const src = (): SourceLocation => system.design.locate(system.scheduler.threads.lastPlace);
    if (this.line !== "") this.readVerdicts("\n", { stream: "out", time, src });
    // Such a bench may have passed only because it never came to its checks.
    const stalled = ending === undefined || (ending === "idle" && system.canFinish);
    if (this.isTest && stalled && !this.resetCheck) {
      findings.push(problem("bench-unfinished", { time: system.timeText() }, { src: src() }));
    }
    findings.sort((a, b) => a.severity.localeCompare(b.severity));
    for (const diagnostic of findings) this.notes.push({ time, diagnostic, printed: false });
  }

  get tree(): SignalTree {
    return this.simulation.system.catalogue.tree;
  }

  private get recorded(): Recording {
    if (!this.recording) throw new Error("This run is not recorded");
    return this.recording;
  }

  read(request: TraceRequest): TraceWindow {
    return new Waves(this.simulation.system, this.recorded).read(request);
  }

  /** Follows an x or z back to its cause. */
  whyUnknown(probe: Probe, time: bigint): UnknownStep[] {
    return tellUnknown(this.simulation, this.recorded, probe, time);
  }
}
