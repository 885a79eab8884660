import { DesignError, type Diagnostic } from "@lateen/netlist";
import { decodeBytes, encodeBytes } from "@lateen/verilog";
import type { Design, Place, Scope, SystemCall } from "@lateen/verilog";
import { formatTicks, type Timescale } from "@lateen/waveform";
import type { Hierarchy, LiveInstance } from "../model/hierarchy";
import type { Signal } from "../model/signal";
import { problem } from "../problems";
import { Register, type Memory } from "../runtime/memory";
import type { Reference } from "../runtime/references";
import { ROUND_FUEL, type Scheduler } from "../runtime/scheduler";
import { Catalogue, timescaleOf } from "../trace/catalogue";
import { Channels, STANDARD_OUTPUT } from "./channels";
import type { TimeFormat } from "./display";
import { BenchDump } from "./dump";
import type { Environment, Origin } from "./environment";
import { Monitors } from "./monitors";
import { Randomness } from "./random";

export type Severity = "info" | "warning" | "error" | "fatal";

/** The running design, as system tasks see it. */
export interface Running {
  readonly design: Design;
  readonly hierarchy: Hierarchy;
  readonly memory: Memory;
  readonly scheduler: Scheduler;
  cell(signal: Signal): Reference;
  isTemporary(variable: Signal["variable"]): boolean;
}

export interface Failure {
  /** In ticks. */
  readonly time: number;
  readonly diagnostic: Diagnostic;
  /** The bench's output already tells of it. */
  readonly printed: boolean;
}

const MAX_FAILURES = 100;

/** The state behind the system tasks. */
export class System {
  readonly design: Design;
  readonly hierarchy: Hierarchy;
  readonly memory: Memory;
  readonly scheduler: Scheduler;
  /** How long a tick is shown to be, as a power of ten of a second. */
  readonly tickPower: number;
  readonly timescale: Timescale;
  readonly channels: Channels;
  readonly monitors: Monitors;
  readonly random = new Randomness();
  readonly benchDump: BenchDump = new BenchDump(this);
  /** The address of a word that `$assertoff` sets. */
  readonly assertionsOff: number;
  /** The first few. */
  readonly failures: Failure[] = [];
  timeFormat: TimeFormat;
  /** There is a `$finish` or the like somewhere in the design. */
  canFinish = false;
  private readonly warned = new Set<string>();
  private readonly tick: bigint;
  private listed: Catalogue | undefined;

  constructor(
    readonly running: Running,
    readonly environment: Environment,
  ) {
    ({
      design: this.design,
      hierarchy: this.hierarchy,
      memory: this.memory,
      scheduler: this.scheduler,
    } = running);
    this.tickPower = this.design.precision || (environment.bareTickPower ?? 0);
    this.tick = 10n ** BigInt(15 + this.tickPower);
    this.timescale = timescaleOf(this.tickPower);
    this.channels = new Channels(environment);
    this.monitors = new Monitors(this.memory, this.scheduler);
    this.assertionsOff = this.memory.allocate(1);
    this.timeFormat = { unit: this.design.precision, decimals: 0, suffix: "", width: 20 };
    this.scheduler.onEndless = (place) => this.endless("endless-loop", place);
  }

  get catalogue(): Catalogue {
    return (this.listed ??= new Catalogue(this.running));
  }

  femtoseconds(ticks: number): bigint {
    return BigInt(ticks) * this.tick;
  }

  /** Rounded down. */
  ticks(femtoseconds: bigint): number {
    return Number(femtoseconds / this.tick);
  }

  timeText(ticks = this.scheduler.now): string {
    return formatTicks(BigInt(ticks), this);
  }

  print(channel: number, text: string, place: Place, severity?: Origin["severity"]): void {
    const { memory, design, scheduler } = this;
    memory.words[Register.fuel] = memory.word(Register.fuel) - ROUND_FUEL;
    this.channels.write(channel, text, {
      time: scheduler.now,
      src: () => design.locate(place),
      severity,
    });
  }

  /** `$error` and its kin, in the form that Icarus gives them. */
  complain(
    severity: Severity,
    text: string,
    at: LiveInstance,
    { place, scope }: { place: Place; scope: Scope },
  ): void {
    const src = this.design.locate(place);
    const head = `${severity.toUpperCase()}: `;
    const where = `${" ".repeat(head.length)}Time: ${this.scheduler.now} Scope: ${at.pathOf(scope)}`;
    const message = `${head}${encodeBytes(src.file)}:${src.line}: ${text}\n${where}\n`;
    this.print(STANDARD_OUTPUT, message, place, severity === "fatal" ? "error" : severity);
    if (severity !== "error" && severity !== "fatal") return;
    const args = { time: this.timeText(), text: decodeBytes(text) || "an assertion failed" };
    this.record(problem("bench-error", args, { src }), true);
    if (severity === "fatal") this.scheduler.finish();
  }

  /** The run goes on, and fails in the end. */
  fail(...diagnostics: Diagnostic[]): void {
    for (const diagnostic of diagnostics) this.record(diagnostic, false);
  }

  private record(diagnostic: Diagnostic, printed: boolean): void {
    if (this.failures.length < MAX_FAILURES || !printed)
      this.failures.push({ time: this.scheduler.now, diagnostic, printed });
  }

  /** Once for each place. */
  warn(warning: Diagnostic, place: Place): void {
    const key = `${place} ${warning.message}`;
    if (this.warned.has(key) || this.warned.size >= MAX_FAILURES) return;
    this.warned.add(key);
    this.environment.warn({ ...warning, src: this.design.locate(place) });
  }

  misuse({ name, place }: SystemCall, needs: string): DesignError {
    return new DesignError([
      problem("bad-system-call", { name, needs }, { src: this.design.locate(place) }),
    ]);
  }

  /** Called when a time step has used up its fuel. */
  endless(code: "endless-loop" | "endless-feedback", place: Place): void {
    if (!this.scheduler.limitsLoops) return this.scheduler.refuel();
    throw new DesignError([
      problem(code, { time: this.timeText() }, { src: this.design.locate(place) }),
    ]);
  }

  tooManyUpdates(limit: number): never {
    throw new DesignError([
      problem(
        "too-many-updates",
        { limit },
        { src: this.design.locate(this.scheduler.threads.lastPlace) },
      ),
    ]);
  }

  close(): void {
    this.channels.closeAll();
    this.benchDump.dump?.close();
  }
}
