import { DesignError } from "@lateen/netlist";
import type { Design } from "@lateen/verilog";
import { allProbes } from "@lateen/waveform";
import { compile, type Compiled } from "./compile/compile";
import { Program } from "./compile/program";
import { problem } from "./problems";
import { FINISH } from "./runtime/scheduler";
import type { Environment, OpenFile } from "./system/environment";
import type { Failure, System } from "./system/system";
import { VcdDump } from "./trace/vcd-dump";

export interface SimulationOptions {
  /** With 2, whatever would be x or z is 0. */
  readonly states?: 2 | 4 | undefined;
  /** The turns of loops that one time step may take. With `Infinity`, none is ever endless. */
  readonly loopLimit?: number | undefined;
  /** Gets every signal but the memories, as VCD. */
  readonly vcd?: OpenFile | undefined;
  /** Called before the code is completed, so that it can listen to signals. */
  readonly observe?: ((program: Program) => void) | undefined;
}

/** `finished` by `$finish`; `idle` when nothing more can happen; `halted` by a fault. */
export type Ending = "finished" | "idle" | "halted";

export const LOOP_LIMIT = 500_000_000;
const MAX_FUEL = 2 ** 30;

/** One run of a Verilog design with its bench. Times count ticks of the design's precision. */
export class EventSimulation {
  /** Absent while there is more to run. */
  ending: Ending | undefined;
  readonly system: System;
  private started = false;
  private dump: VcdDump | undefined;

  private constructor(
    readonly program: Program,
    readonly compiled: Compiled,
    private readonly options: SimulationOptions,
  ) {
    this.system = program.system;
  }

  /** Throws a `DesignError` for what cannot be simulated. */
  static async create(
    design: Design,
    environment: Environment,
    options: SimulationOptions = {},
  ): Promise<EventSimulation> {
    const { states, loopLimit = LOOP_LIMIT, observe } = options;
    const program = new Program(design, states === 2, environment);
    program.scheduler.fuel = Math.min(loopLimit, MAX_FUEL);
    program.scheduler.limitsLoops = loopLimit !== Infinity;
    const compiled = await compile(program, () => observe?.(program));
    const timed = [...new Set(program.hierarchy.instances.map(({ body }) => body))].filter(
      ({ specify }) => specify !== undefined,
    );
    const [first] = timed;
    const count = new Set(timed.map(({ name }) => name)).size;
    if (first)
      program.system.warn(
        problem("specify-ignored", { module: first.name, count }),
        first.specify ?? first.place,
      );
    return new EventSimulation(program, compiled, options);
  }

  get time(): number {
    return this.program.scheduler.now;
  }

  /** Of the next time step, or Infinity if there is none. */
  get nextTime(): number {
    return this.started ? this.program.scheduler.timeline.nextTime : 0;
  }

  /** Each `$error`, `$fatal` and failed assertion, and whatever halted the run. */
  get failures(): readonly Failure[] {
    return this.system.failures;
  }

  /** Runs the time steps up to and including `until`, but no more than `steps` of them. */
  run(until = Infinity, steps = Infinity): void {
    if (this.ending) return;
    const { scheduler } = this.program;
    const { timeline } = scheduler;
    this.guarded(() => {
      if (!this.started) this.start();
      for (let left = steps; left > 0 && !scheduler.finished; left--) {
        const next = timeline.nextTime;
        if (next === Infinity) break;
        if (next > until) return void (scheduler.now = Math.max(scheduler.now, until));
        if (next > Number.MAX_SAFE_INTEGER) {
          throw new DesignError([
            problem("time-overflow", { limit: this.system.timeText(2 ** 53) }),
          ]);
        }
        scheduler.advance();
      }
      if (scheduler.finished) this.ending = "finished";
      else if (timeline.nextTime === Infinity) this.ending = "idle";
    });
  }

  private start(): void {
    const { vcd } = this.options;
    this.started = true;
    if (vcd) this.dump = new VcdDump(this.system, allProbes(this.system.catalogue.tree), vcd);
    this.compiled.start();
    this.program.scheduler.step();
  }

  /** Runs the `final` blocks and completes the files. */
  close(): void {
    if (this.started && this.ending !== "halted") {
      this.compiled.end();
      this.guarded(() => this.program.scheduler.runFinals());
    }
    this.ending ??= "finished";
    this.system.close();
    this.dump?.close();
  }

  private guarded(run: () => void): void {
    const { system } = this;
    try {
      run();
    } catch (thrown) {
      this.ending = thrown === FINISH ? "finished" : "halted";
      if (thrown instanceof DesignError) system.fail(...thrown.diagnostics);
      else if (isStackOverflow(thrown)) {
        const src = system.design.locate(system.scheduler.threads.lastPlace);
        system.fail(problem("endless-recursion", { time: system.timeText() }, { src }));
      } else if (thrown !== FINISH) throw thrown;
    }
  }
}

const isStackOverflow = (thrown: unknown): boolean =>
  thrown instanceof Error && /call stack|recursion/i.test(thrown.message);
