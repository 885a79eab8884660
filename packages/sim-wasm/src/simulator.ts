import {
  callerLocation,
  elaborate,
  isDesign,
  type Design,
  type Elaboration,
} from "@lateen/hdl-core";
import {
  netName,
  topPorts,
  type Diagnostic,
  type NetId,
  type Netlist,
  type SourceLocation,
} from "@lateen/netlist";
import { BATCH_DONE } from "../assembly/layout";
import { Bench, RESET_CYCLES, type BenchFunction } from "./bench/bench";
import type { Scheduler } from "./bench/scheduler";
import { Controls } from "./controls";
import { makeCore } from "./core";
import { misuse, placed, requireCount } from "./errors";
import { BreakpointWatch } from "./history/conditions";
import type { History } from "./history/history";
import { startVcd, type ByteSink, type VcdOptions } from "./history/vcd";
import {
  chooseClocks,
  findClockInput,
  firstRise,
  mainFirst,
  makeClock,
  risesBy,
} from "./live/clocks";
import { coverCounts } from "./live/events";
import { LinePrinter } from "./live/line-printer";
import { checkOptions, declaredAt } from "./options";
import { SignalNames } from "./signals/names";
import { END_OF_TIME, formatTime, parseDuration, type Duration } from "./time";
import type {
  ClockInfo,
  CoverCount,
  RunOptions,
  Signal,
  SimulatorOptions,
  SliceOptions,
} from "./types";

/** The ports of a bare netlist, such as a Verilog module's. Each stands for its own name. */
export type PortPaths<Name extends string = string> = { readonly [Port in Name]: string };

/**
 * Simulates one design. Its clock inputs are found and run by themselves, with a period of 10 ns.
 *
 * @example
 * const sim = new Simulator(Counter(8));
 * await sim.run(async (t, dut) => {
 *   t.set(dut.en, 1);
 *   await t.tick(10);
 *   t.expect(dut.count, 10);
 * });
 */
export class Simulator<Ports = PortPaths> extends Controls {
  /** The design's ports. */
  readonly dut: Ports;
  /** What elaborating the design warned of. */
  readonly warnings: readonly Diagnostic[];
  private readonly bench: Bench<Ports>;
  private readonly lines: LinePrinter;
  private readonly processes: Parameters<Scheduler["add"]>[] = [];
  private configured: readonly ClockInfo[];
  /** The clocks that nobody asked for, which a bench may therefore take over. */
  private readonly detected: Set<NetId>;

  constructor(
    design: Design<Ports> | Elaboration<Ports> | Netlist,
    options: SimulatorOptions = {},
  ) {
    const elaboration = asElaboration(design);
    const netlist = options.netlist ?? elaboration?.netlist ?? (design as Netlist);
    const lines = new LinePrinter();
    super(makeCore(new SignalNames(netlist, elaboration), options, lines));
    this.dut = elaboration ? elaboration.ports : (portPaths(netlist) as Ports);
    this.warnings = elaboration?.warnings ?? [];
    this.lines = lines;
    this.bench = new Bench(this.core, this.dut);
    this.core.access.onClockWrite = (clock) => this.takeOver(clock);
    try {
      const { clocks, detected } = chooseClocks(this.core.engine.machine.program, options);
      this.configured = clocks;
      this.detected = detected;
      this.core.engine.powerUp(clocks);
    } catch (error) {
      throw placed(error, declaredAt.get(options) ?? callerLocation());
    }
  }

  /** The clocks that run by themselves, the main one first. */
  get clocks(): readonly ClockInfo[] {
    return this.core.engine.clocks;
  }

  /** How often each `m.cover` has held. */
  get covers(): CoverCount[] {
    return coverCounts(this.core.engine.machine);
  }

  /** Every signal at every time so far, as values, waves or a VCD file. */
  get history(): History {
    return this.core.engine.history;
  }

  /** Runs a clock, or gives a detected one another period. `domain` may also name an input. */
  addClock(
    period: Duration,
    options: { readonly domain?: string; readonly phase?: Duration } = {},
  ): void {
    try {
      checkOptions(options, ["domain", "phase"]);
      const { engine, waits } = this.core;
      if (this.time > 0n || waits.awaitedClocks.size > 0) {
        throw misuse(
          "clock-too-late",
          "clocks can be changed only before the simulation starts",
          "call reset first",
        );
      }
      const net = findClockInput(
        this.netlist,
        options.domain ?? waits.domains.find(undefined).signal.name,
      );
      const clock = makeClock(this.netlist, net, { period, phase: options.phase });
      const withClock = (clocks: readonly ClockInfo[]): ClockInfo[] =>
        mainFirst(
          this.netlist,
          [...clocks.filter((other) => other.net !== net), clock],
          (each) => each.net,
        );
      engine.setClocks(withClock(engine.clocks));
      this.configured = withClock(this.configured);
      this.detected.delete(net);
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Adds a bench, which `run` waits for. Within one instant, benches run in the order added. */
  addBench(bench: BenchFunction<Ports>): void {
    this.addProcess(bench, false, callerLocation());
  }

  /** Adds a process that `run` does not wait for, such as a monitor or a model of a memory chip. */
  addBackground(process: BenchFunction<Ports>): void {
    this.addProcess(process, true, callerLocation());
  }

  /** Adds `bench`, if given, and runs until every bench has ended. It rejects if anything fails. */
  run(bench?: BenchFunction<Ports>, options: RunOptions = {}): Promise<void> {
    if (bench) this.addProcess(bench, false, options.src ?? callerLocation());
    return this.core.scheduler.run("benches", options).finally(() => this.lines.flush());
  }

  /** Runs the clocks and benches up to a time since power-up. */
  async runUntil(time: Duration, options: RunOptions = {}): Promise<void> {
    await this.core.scheduler.run(parseDuration(time), options).finally(() => this.lines.flush());
  }

  /** Runs to the end of the next instant at which anything happens. Says whether benches are left. */
  async advance(): Promise<boolean> {
    await this.core.scheduler.run("instant", {});
    return this.core.scheduler.benches > 0;
  }

  /** Runs for some clock edges at once, like `tick` but with no bench. */
  step(cycles: number = 1, domain?: Signal): void {
    try {
      this.requireNoBenches("step");
      this.core.scheduler.waitAlone(this.core.waits.tick(cycles, { domain }));
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Holds every reset input active until each running clock has made `cycles` cycles. */
  pulseReset(cycles: number = RESET_CYCLES): void {
    try {
      this.requireNoBenches("pulseReset");
      this.core.scheduler.waitAlone(this.core.waits.resetPulse(cycles));
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Runs with no bench for a little real time, and says what ended that. */
  runSlice({
    milliseconds,
    to = END_OF_TIME,
    until,
  }: SliceOptions): "slice" | "time" | "breakpoint" {
    this.requireNoBenches("runSlice");
    const { engine, access } = this.core;
    const deadline = performance.now() + milliseconds;
    const watch = until?.length
      ? new BreakpointWatch(engine.machine, access.names, until, (probe) => access.placeOf(probe))
      : undefined;
    try {
      watch?.update();
      while (engine.now < to) {
        const stop = engine.advance(to);
        if (watch?.update()) return "breakpoint";
        if ((watch || stop === BATCH_DONE) && engine.now < to && performance.now() >= deadline)
          return "slice";
      }
      return "time";
    } finally {
      engine.machine.setBreakpoints([]);
    }
  }

  /** Goes back to an earlier rising edge of the main clock, or to the start. See `rewind`. */
  stepBack(cycles: number = 1): void {
    const [main] = this.clocks;
    if (!main) throw misuse("no-clock", "no clock is running, so there are no cycles to step back");
    const edge = risesBy(main, this.time - 1n) - BigInt(requireCount(cycles, "a number of cycles"));
    const time = edge < 0n ? 0n : firstRise(main) + edge * main.period;
    if (cycles > 0) this.rewind(time > this.history.start ? time : this.history.start);
  }

  /** Goes back to an earlier time, with the inputs as they were then. What came after is forgotten. */
  rewind(time: Duration): void {
    this.requireNoBenches("rewind");
    const target = parseDuration(time);
    if (target > this.time)
      throw misuse("bad-argument", `${formatTime(target)} has not been reached yet`);
    this.stopVcd();
    this.core.engine.rewind(target);
  }

  /** Powers up again at time 0, and restarts every bench and background process. */
  reset(): void {
    const { engine, scheduler, waits } = this.core;
    scheduler.clear();
    this.stopVcd();
    waits.awaitedClocks.clear();
    engine.powerUp(this.configured);
    for (const process of this.processes) scheduler.add(...process);
  }

  /** Writes a VCD file as the simulation runs, until `stopVcd`. `history` can do so afterwards. */
  startVcd(write: ByteSink, options: VcdOptions = {}): void {
    this.stopVcd();
    startVcd(
      this.core.engine.machine,
      this.clocks.map(({ net }) => net),
      write,
      options,
    );
  }

  stopVcd(): void {
    this.core.engine.machine.stopTrace();
  }

  private addProcess(
    body: BenchFunction<Ports>,
    background: boolean,
    src: SourceLocation | undefined,
  ): void {
    if (typeof body !== "function") {
      throw placed(
        misuse("bad-argument", "a bench is a function", "write async (t, dut) => { ... }"),
        src,
      );
    }
    const start = (): unknown => body(this.bench, this.dut);
    this.processes.push([start, background, src]);
    this.core.scheduler.add(start, background, src);
  }

  private requireNoBenches(method: string): void {
    if (!this.core.scheduler.busy) return;
    throw misuse(
      "benches-running",
      `${method} cannot be used while a bench or background process has not ended`,
      "use run or runUntil, and within a bench, its own t",
    );
  }

  /** A bench that sets a clock before anything has relied on it means to drive it itself. */
  private takeOver({ net, name }: ClockInfo): void {
    const { engine, waits } = this.core;
    if (this.time > 0n || !this.detected.has(net) || waits.awaitedClocks.size > 0) {
      throw misuse(
        "clock-is-running",
        `${name} is a running clock, so it cannot be set`,
        `to drive it from the bench, pass the option clocks: { ${JSON.stringify(name)}: false }`,
      );
    }
    engine.setClocks(engine.clocks.filter((clock) => clock.net !== net));
  }
}

function asElaboration<Ports>(
  design: Design<Ports> | Elaboration<Ports> | Netlist,
): Elaboration<Ports> | undefined {
  const prepared = typeof design === "object" && design !== null && !isDesign(design);
  if (prepared && "piecesOf" in design) return design;
  // Anything else is left to `elaborate`, which says what is wrong with it.
  return prepared && "cells" in design ? undefined : elaborate(design as Design<Ports>);
}

/** A name that is no port stands for itself too, so that using it gives a helpful error. */
const anyName = new Proxy(
  {},
  { get: (_, name) => (typeof name === "string" && name !== "then" ? name : undefined) },
);

export function isPortPaths(thing: unknown): thing is PortPaths {
  return typeof thing === "object" && thing !== null && Object.getPrototypeOf(thing) === anyName;
}

function portPaths(netlist: Netlist): PortPaths {
  const ports = Object.fromEntries(
    topPorts(netlist).map(({ net }) => [netName(netlist, net), netName(netlist, net)]),
  );
  return Object.setPrototypeOf(ports, anyName) as PortPaths;
}
