// Powers a design up with every register unknown, resets it, and finds what is still unknown.
import { DesignError, type Diagnostic } from "@lateen/netlist";
import { allX, type Vector } from "@lateen/verilog";
import { looksLikeClock, looksLikeReset, signalPath } from "@lateen/waveform";
import { refreshShadows } from "./compile/compile";
import type { Program } from "./compile/program";
import type { LiveInstance } from "./model/hierarchy";
import { Edge, LANE_WORDS, elementCount, lanesOf, type Signal } from "./model/signal";
import { problem } from "./problems";

/** For how many cycles the reset is held, and how many follow. */
export const RESET_CYCLES = 8;
const LATER_CYCLES = 2;
const HALF_PERIOD_POWER = -9;

export class ResetCheck {
  private readonly clocks: Signal[] = [];
  private readonly resets: { signal: Signal; active: number }[] = [];
  private readonly others: Signal[] = [];
  /** What clocked processes write. */
  private readonly registers: ReadonlySet<Signal>;
  private readonly top: LiveInstance;
  private readonly halfPeriod: number;

  /** The design is its first top, whose inputs this drives. */
  constructor(private readonly program: Program) {
    const { hierarchy, reacting, system } = program;
    this.top = [...hierarchy.tops.values()][0] as LiveInstance;
    this.halfPeriod = 5 * 10 ** Math.max(HALF_PERIOD_POWER - system.tickPower, 0);
    const clocked = reacting
      .filter(({ reaction }) => reaction.phase === "triggered")
      .map(({ unit }) => unit);
    this.registers = new Set(
      clocked.flatMap(({ writes }) =>
        writes.filter(({ nonblocking }) => nonblocking).map(({ signal }) => signal),
      ),
    );
    for (const { direction, variable, name } of this.top.body.ports) {
      const signal = hierarchy.signal(this.top, { variable });
      if (direction !== "input" || !signal.vector) continue;
      const port = { name, width: signal.vector.width };
      if (looksLikeReset(port))
        this.resets.push({
          signal,
          active: /(^|_)n_?(rst|reset)|(rst|reset)_?[nb]/i.test(name) ? 0 : 1,
        });
      else if (
        looksLikeClock(port) ||
        (port.width === 1 && signal.listeners.some(({ edges }) => edges !== Edge.any))
      )
        this.clocks.push(signal);
      else this.others.push(signal);
    }
    if (this.resets.length === 0) {
      throw new DesignError([
        problem(
          "no-reset",
          { module: this.top.body.name },
          { src: program.design.locate(this.top.body.place) },
        ),
      ]);
    }
    this.schedule();
  }

  private fill(signal: Signal, value: (width: number) => Vector): void {
    const { width = 0 } = signal.vector ?? {};
    for (let element = 0; signal.vector && element < elementCount(signal.type); element++) {
      this.program.memory.assign(
        signal,
        element * LANE_WORDS * lanesOf(width),
        width,
        value(width),
      );
    }
  }

  private schedule(): void {
    const after = (halves: number, expire: () => void): void =>
      this.program.scheduler.setTimer(halves * this.halfPeriod, { due: 0, expire });
    const setResets = (on: boolean): void => {
      for (const { signal, active } of this.resets)
        this.fill(signal, () => BigInt(on ? active : 1 - active));
    };
    after(1, () => {
      for (const signal of [...this.clocks, ...this.others]) this.fill(signal, () => 0n);
      setResets(false);
    });
    // A chip's registers have no initial values, whatever the source says.
    after(2, () => {
      for (const signal of this.registers) this.fill(signal, allX);
      refreshShadows(this.program);
    });
    after(3, () => setResets(true));
    for (let half = 0; half < 2 * (RESET_CYCLES + LATER_CYCLES); half++) {
      after(4 + half, () => {
        for (const signal of this.clocks) this.fill(signal, () => BigInt(1 - (half % 2)));
        if (half === 2 * RESET_CYCLES - 1) setResets(false);
      });
    }
  }

  /** In ticks. */
  get end(): number {
    return (4 + 2 * (RESET_CYCLES + LATER_CYCLES)) * this.halfPeriod;
  }

  /** An unknown output is an error. An unknown register is a warning, since data may need no reset. */
  findings(): Diagnostic[] {
    const { memory, system, design } = this.program;
    const { tree, entries } = system.catalogue;
    return entries.flatMap(({ at, variable, signal, type }, id) => {
      const value = type.kind === "integral" ? memory.read(signal.address, type.width) : 0n;
      if (typeof value === "bigint" || (value.bits & value.unknown) === 0n) return [];
      const args = { path: signalPath(tree, id) };
      const place = { src: design.locate(variable.place) };
      if (at === this.top && tree.signals[id]?.direction === "output")
        return problem("output-unknown-after-reset", args, place);
      return this.registers.has(signal) && signal.variable === variable
        ? problem("unknown-after-reset", args, place)
        : [];
    });
  }
}
