import { at, designError, netName, topPorts, type NetId, type Netlist } from "@lateen/netlist";
import { SimulationError, formatTime, type Breakpoint, type Simulator } from "@lateen/sim-wasm";
import { parseGoal, type Goal } from "./condition";
import type { AdvanceRequest, RunState, Stimulus } from "./protocol";

/** Enough to see a small design at work, and few enough to tell the cycles apart. */
const FIRST_CYCLES = 40n;
const RESET_CYCLES = 2n;
/** A step of a design that has no clock. */
const CLOCKLESS_STEP = 10_000_000n;
const LONG_ENOUGH_MS = 1000;

type Change = Stimulus["changes"][number];
type Halt = RunState["halt"];

/** A simulation that the user drives by hand, with a record of what they did. */
export class LiveRun {
  readonly simulator: Simulator;
  private readonly netlist: Netlist;
  private readonly inputs: ReadonlyMap<string, NetId>;
  private changes: Change[] = [];
  private failure: RunState["failure"];
  private halt: Halt;

  constructor(simulator: Simulator) {
    this.simulator = simulator;
    this.netlist = simulator.history.netlist;
    const clocks = new Set(simulator.clocks.map(({ net }) => net));
    this.inputs = new Map(
      topPorts(this.netlist)
        .filter(({ direction, net }) => direction !== "output" && !clocks.has(net))
        .map(({ net }) => [netName(this.netlist, net), net]),
    );
  }

  get state(): Omit<RunState, "run"> {
    const { simulator, changes, failure, halt, period } = this;
    const { time, clocks, resets } = simulator;
    return {
      start: simulator.history.start,
      time,
      period,
      phase: clocks[0]?.phase ?? 0n,
      inputs: new Map([...this.inputs].map(([name, net]) => [name, simulator.getBits({ net })])),
      clocks: clocks.map((clock) => ({
        name: clock.name,
        period: clock.period,
        phase: clock.phase,
      })),
      hasClock: clocks.length > 0,
      hasReset: resets.length > 0,
      stimulus: { end: time, changes },
      halt,
      failure,
    };
  }

  /** Does again what was done to an earlier version of the design, for as long as time allows. */
  replay(stimulus: Stimulus | undefined, milliseconds: number): void {
    const { end, changes } = stimulus ?? { end: FIRST_CYCLES * this.period, changes: [] };
    const deadline = performance.now() + milliseconds;
    const runTo = (time: bigint): Halt => this.slice(time, deadline - performance.now());
    this.guarded(() => {
      for (const change of changes.filter(({ time }) => time <= end)) {
        const halt = runTo(change.time);
        if (halt) return halt;
        if (this.accepts(change)) this.apply(change.input, change.bits);
      }
      return runTo(end);
    });
  }

  advance({ cycles, until, milliseconds }: AdvanceRequest): void {
    const goal = until === undefined ? undefined : parseGoal(until);
    const { time } = this.simulator;
    // A step from within a cycle, where a condition may have stopped the run, completes that cycle.
    const to =
      cycles === undefined ? undefined : (time / this.period + BigInt(cycles)) * this.period;
    this.guarded(() => {
      if (!goal) return this.slice(to, milliseconds);
      if ("time" in goal) return this.slice(goal.time, milliseconds) ?? "condition";
      return this.slice(to, milliseconds, goal.breakpoints);
    });
  }

  /** Throws unless the run could go on until `text`. */
  checkGoal(text: string): void {
    const goal: Goal = parseGoal(text);
    const { time } = this.simulator;
    if ("breakpoints" in goal) {
      this.simulator.runSlice({ milliseconds: 0, to: time, until: goal.breakpoints });
    } else if (goal.time <= time) {
      const message = `The run is at ${formatTime(time)} already.`;
      throw designError({ code: "bad-condition", message });
    }
  }

  stepBack(cycles: number): void {
    const { simulator, period } = this;
    const target = ((simulator.time + period - 1n) / period - BigInt(cycles)) * period;
    const time = target < simulator.history.start ? simulator.history.start : target;
    this.guarded(() => {
      simulator.rewind(time);
      this.changes = this.changes.filter((change) => change.time <= time);
      if (this.failure && this.failure.time > time) this.failure = undefined;
      return undefined;
    });
  }

  /** Back to power-up. Inputs stay as they are, like the switches on a board. */
  reset(): void {
    const { inputs } = this.state;
    this.changes = [];
    this.failure = undefined;
    this.guarded(() => {
      this.simulator.reset();
      for (const [input, bits] of inputs) this.apply(input, bits);
      return undefined;
    });
  }

  /** Made of input changes, so that it is repeated after an edit like any others. */
  pulseReset(): void {
    const { simulator } = this;
    const drive = (active: boolean): void => {
      for (const { name, activeLow } of simulator.resets)
        this.apply(name, BigInt(active !== activeLow));
    };
    const slowest = simulator.clocks.reduce(
      (a, { period }) => (period > a ? period : a),
      this.period,
    );
    this.guarded(() => {
      drive(true);
      const halt = this.slice(simulator.time + RESET_CYCLES * slowest, LONG_ENOUGH_MS);
      drive(false);
      return halt;
    });
  }

  setInput(change: Omit<Change, "time">): void {
    const { simulator } = this;
    if (!this.accepts(change)) {
      throw designError({ code: "bad-input", message: `${change.input} cannot take that value.` });
    }
    this.guarded(() => {
      this.apply(change.input, change.bits);
      // With no clock nothing else makes time pass, and the change would not show in the waves.
      if (simulator.clocks.length > 0) return undefined;
      return this.slice(simulator.time + this.period, LONG_ENOUGH_MS);
    });
  }

  private get period(): bigint {
    return this.simulator.clocks[0]?.period ?? CLOCKLESS_STEP;
  }

  /** An edit may have removed an input or narrowed it. */
  private accepts({ input, bits }: Omit<Change, "time">): boolean {
    const net = this.inputs.get(input);
    return net !== undefined && bits >> BigInt(at(this.netlist.nets, net).width) === 0n;
  }

  private apply(input: string, bits: bigint): void {
    const net = this.inputs.get(input);
    if (net === undefined || this.simulator.getBits({ net }) === bits) return;
    this.changes.push({ time: this.simulator.time, input, bits });
    this.simulator.set({ net }, bits);
  }

  private slice(to: bigint | undefined, milliseconds: number, until?: readonly Breakpoint[]): Halt {
    if (to !== undefined && to <= this.simulator.time) return undefined;
    if (milliseconds <= 0) return "slice";
    const reason = this.simulator.runSlice({ milliseconds, to, until });
    return reason === "time" ? undefined : reason === "breakpoint" ? "condition" : "slice";
  }

  /** A failure of the design halts the run and is kept; the run can go on from there. */
  private guarded(work: () => Halt): void {
    try {
      this.halt = work();
    } catch (error) {
      if (!(error instanceof SimulationError)) throw error;
      this.failure = { time: error.time, diagnostics: [...error.diagnostics] };
      this.halt = "failure";
    }
  }
}
