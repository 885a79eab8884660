import type { Diagnostic } from "@lateen/netlist";
import type { BenchModule, BenchRun, MemoryFiles, Origin } from "@lateen/sim-events";
import { formatTime } from "@lateen/sim-wasm";
import type { TraceRequest, TraceWindow } from "@lateen/waveform";
import type { BenchDesign, VerilogBenches } from "../design/verilog-benches";
import { diagnose } from "../loader/diagnose";
import type { Output } from "./output";
import type { BenchOutcome, RunState } from "./protocol";

/** How long the bench on show runs before its waves appear, and each time that it is run on. */
const SHOWN_MS = 3000;
/** For a bench with no `$finish`, which a clock would keep going for ever. */
const ENDLESS_STEPS = 2000;
const TESTED_ENDLESS_STEPS = 200_000;
const MAX_WRITTEN_BYTES = 1 << 26;
const CONSOLE_KINDS = { info: "log", warning: "warn", error: "error" } as const;

/** A Verilog bench in the sandbox. It reads the project's files, and changes none. */
export class VerilogRun {
  /** Its past is only ever added to. */
  readonly revision = 0;
  private unfinished = true;

  private constructor(
    readonly run: BenchRun,
    readonly files: MemoryFiles,
    private readonly warnings: readonly Diagnostic[],
    private readonly write: ((output: Output) => void) | undefined,
    private readonly checksReset: boolean,
  ) {}

  /** With `write`, it is to be looked at, and so is recorded. */
  static async start(
    benches: VerilogBenches,
    design: BenchDesign,
    options: { checkReset?: boolean; write?: (output: Output) => void },
  ): Promise<VerilogRun> {
    const { BenchRun, MemoryFiles, decodeBytes } = benches.engine;
    const { checkReset, write } = options;
    const files = new MemoryFiles(benches.findFile, MAX_WRITTEN_BYTES);
    const warnings = [...design.warnings];
    const print = (bytes: string, { severity, src }: Origin): void => {
      if (!write) return;
      const [text, time] = [decodeBytes(bytes), run.time];
      if (!severity) write({ kind: "print", text, time, src: src() });
      else
        write({
          kind: CONSOLE_KINDS[severity],
          text: text.replace(/\n *Time: .*\n$/, ""),
          time,
          src: src(),
        });
    };
    const environment = {
      plusargs: benches.plusargs,
      bareTickPower: -9,
      print,
      warn: (warning: Diagnostic) => void warnings.push(warning),
      open: files.open,
    };
    const run: BenchRun = await BenchRun.create(design, environment, {
      record: Boolean(write),
      checkReset,
      readsVerdicts: true,
    });
    return new VerilogRun(run, files, warnings, write, Boolean(checkReset));
  }

  /** Runs for as long as someone would wait to see its waves. */
  goOn(): void {
    const { run } = this;
    if (!this.unfinished) return;
    this.unfinished = run.run({
      milliseconds: SHOWN_MS,
      steps: run.canFinish ? Infinity : ENDLESS_STEPS,
    });
    if (!this.unfinished) {
      run.close();
      if (this.checksReset) this.tellFindings();
      return;
    }
    const why = run.canFinish ? "The bench has not finished yet" : "The bench has no $finish";
    this.write?.({
      kind: "note",
      text: `${why}, so it is paused at ${formatTime(run.time)}. Choose Run on for more.`,
    });
  }

  private tellFindings(): void {
    const { failures, failed, time } = this.run;
    for (const {
      diagnostic: { severity, message, src },
    } of failures) {
      this.write?.({ kind: severity === "error" ? "error" : "warn", text: message, time, src });
    }
    if (!failed) this.write?.({ kind: "log", text: "Every output is known after reset.", time });
  }

  /** Runs to the end, as a test. */
  outcome(): BenchOutcome {
    const { run } = this;
    const started = performance.now();
    run.run({ steps: run.canFinish ? Infinity : TESTED_ENDLESS_STEPS });
    run.close();
    const seconds = (performance.now() - started) / 1000;
    return {
      status: run.failed ? "failed" : "passed",
      diagnostics: this.diagnostics,
      failedAt: run.failures[0]?.time,
      time: run.time,
      seconds,
    };
  }

  read(request: TraceRequest): TraceWindow {
    return this.run.read(request);
  }

  private get diagnostics(): Diagnostic[] {
    return [...this.run.failures.map(({ diagnostic }) => diagnostic), ...this.warnings];
  }

  get state(): Omit<RunState, "run"> {
    const { start, time, failures } = this.run;
    return {
      start,
      time,
      phase: 0n,
      inputs: new Map(),
      clocks: [],
      hasClock: false,
      hasReset: false,
      halt: this.unfinished ? "slice" : undefined,
      failure: { time: failures[0]?.time ?? time, diagnostics: this.diagnostics },
    };
  }
}

export async function testVerilog(
  benches: VerilogBenches,
  { name, src }: BenchModule,
): Promise<BenchOutcome> {
  try {
    return (await VerilogRun.start(benches, await benches.design([name]), {})).outcome();
  } catch (error) {
    return { status: "failed", diagnostics: diagnose(error, src), time: 0n, seconds: 0 };
  }
}
