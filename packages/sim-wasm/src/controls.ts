import { callerLocation } from "@lateen/hdl-core";
import type { Netlist, SourceLocation } from "@lateen/netlist";
import { MISSING_AWAIT } from "./bench/stalls";
import type { Core } from "./core";
import { placed, SimulationError } from "./errors";
import { detectResets, risesBy } from "./live/clocks";
import type { MemoryRef, Reading, ResetInfo, RowOf, Signal, Writing } from "./types";

/** Reading and writing a simulation, as both a `Simulator` and a bench can. */
export class Controls {
  /** @internal */
  protected readonly core: Core;

  /** @internal */
  constructor(core: Core) {
    this.core = core;
  }

  /** What is simulated, with its Verilog linked in. */
  get netlist(): Netlist {
    return this.core.access.names.netlist;
  }

  /** The simulated time, in femtoseconds. */
  get time(): bigint {
    return this.core.engine.now;
  }

  /** How many times the main clock has risen. */
  get cycles(): number {
    const [main] = this.core.engine.clocks;
    return main ? Number(risesBy(main, this.time)) : 0;
  }

  /** The inputs that `pulseReset` drives. */
  get resets(): readonly ResetInfo[] {
    return detectResets(this.core.access.names.netlist);
  }

  /**
   * A signal's settled value: a `bigint`, negative if the signal is signed. An enum gives its
   * member's name, a struct an object and an array an array. Expressions can be read too.
   */
  get<S extends Signal>(signal: S): Reading<S> {
    try {
      return this.core.access.get(signal) as Reading<S>;
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** A signal's bits as an unsigned number, whatever its type. */
  getBits(signal: Signal): bigint {
    try {
      return this.core.access.read(this.core.access.handle(signal));
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Sets an input, or overwrites a register, or a part of either. Logic settles before it returns. */
  set<S extends Signal>(signal: S, value: Writing<S>): void {
    try {
      this.core.access.set(signal, value);
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Sets several signals in one step, so that the design sees no state in between. */
  setAll(changes: Iterable<readonly [signal: Signal, value: Writing<string>]>): void {
    try {
      this.core.access.setAll(changes);
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Fails unless a signal has this value. Of a struct, only the fields given are compared. */
  expect<S extends Signal>(signal: S, value: Writing<S>, note?: string): void {
    try {
      this.core.access.expect(signal, value, note);
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** One row of a memory. */
  peek<M extends MemoryRef>(memory: M, row: number | bigint): Reading<RowOf<M>> {
    try {
      return this.core.access.peek(memory, row) as Reading<RowOf<M>>;
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Overwrites one row of a memory. */
  poke<M extends MemoryRef>(memory: M, row: number | bigint, value: Writing<RowOf<M>>): void {
    try {
      this.core.access.load(memory, [value], row);
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Overwrites the rows of a memory from `firstRow` on. */
  load<M extends MemoryRef>(
    memory: M,
    rows: Iterable<Writing<RowOf<M>>>,
    firstRow: number | bigint = 0,
  ): void {
    try {
      this.core.access.load(memory, rows, firstRow);
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** @internal Puts an error at the caller's line. A failed check also fails the run, even if it is caught. */
  protected blame(error: unknown, src: SourceLocation | undefined): unknown {
    const { scheduler } = this.core;
    let blamed = placed(error, src);
    if (!(blamed instanceof SimulationError)) return blamed;
    if (scheduler.skippedAwait) {
      const hinted = blamed.diagnostics.map((problem) => ({ fix: MISSING_AWAIT, ...problem }));
      blamed = new SimulationError(hinted, blamed.time);
    }
    scheduler.fail(blamed);
    return blamed;
  }
}
