import { callerLocation } from "@lateen/hdl-core";
import type { Edge } from "@lateen/netlist";
import { Controls } from "../controls";
import type { Core } from "../core";
import type { Duration } from "../time";
import type { Condition, EdgeOptions, Reading, Signal, UntilOptions, WaitOptions } from "../types";
import { SettleWait } from "./waits";

/** A bench or a background process. `dut` holds the design's ports. */
export type BenchFunction<Ports = unknown> = (t: Bench<Ports>, dut: Ports) => void | Promise<void>;

type Readings<List> = { -readonly [Index in keyof List]: Reading<List[Index]> };

export const RESET_CYCLES = 2;

/** The `t` of a bench: it sets and reads signals, and waits. Time passes only in an `await`. */
export class Bench<Ports = unknown> extends Controls {
  private readonly dut: Ports;

  /** @internal Benches are given one by `test` and `Simulator`. */
  constructor(core: Core, dut: Ports) {
    super(core);
    this.dut = dut;
  }

  /**
   * Waits for `cycles` active clock edges, after which `get` sees the new values.
   *
   * @example
   * await t.tick(10);
   * await t.tick(1, "pixel");             // in another domain
   * await t.tick(1, { when: dut.ready }); // the first edge at which ready is high
   */
  tick(cycles: number = 1, options?: EdgeOptions | string): Promise<void> {
    try {
      return this.core.scheduler.suspend(
        this.core.waits.tick(cycles, edgeOptions(options)),
      ) as Promise<void>;
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Waits for a clock edge, and gives the values from just before it, as a register sees them. */
  sample<S extends Signal>(signal: S, options?: EdgeOptions | string): Promise<Reading<S>>;
  sample<const List extends readonly Signal[]>(
    signals: List,
    options?: EdgeOptions | string,
  ): Promise<Readings<List>>;
  sample(signals: Signal | readonly Signal[], options?: EdgeOptions | string): Promise<unknown> {
    try {
      return this.core.scheduler.suspend(this.core.waits.sample(signals, edgeOptions(options)));
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /**
   * Waits until a condition holds, and not at all if it does already.
   *
   * @example
   * await t.until(dut.done, { within: 100 });
   * await t.until(dut.state, { equals: "IDLE" });
   * await t.until(() => received.length === 4);
   */
  until<C extends Condition>(condition: C, options?: UntilOptions<C>): Promise<void> {
    try {
      return this.core.scheduler.suspend(
        this.core.waits.until(condition, options),
      ) as Promise<void>;
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Lets time pass, such as `"2.5us"`. Clock edges at the moment it ends come first. */
  delay(duration: Duration): Promise<void> {
    try {
      return this.core.scheduler.suspend(this.core.waits.delay(duration)) as Promise<void>;
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Waits for the next rising or falling edge of any one-bit signal. */
  edge(signal: Signal, edge: Edge = "rising", options?: WaitOptions): Promise<void> {
    try {
      return this.core.scheduler.suspend(
        this.core.waits.edge(signal, edge, options),
      ) as Promise<void>;
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Waits until a signal, or any of a list, changes, and gives the new values. */
  changed<S extends Signal>(signal: S, options?: WaitOptions): Promise<Reading<S>>;
  changed<const List extends readonly Signal[]>(
    signals: List,
    options?: WaitOptions,
  ): Promise<Readings<List>>;
  changed(signals: Signal | readonly Signal[], options?: WaitOptions): Promise<unknown> {
    try {
      return this.core.scheduler.suspend(this.core.waits.changed(signals, options));
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Lets the other benches finish what they do in this instant. No time passes. */
  settle(): Promise<void> {
    try {
      return this.core.scheduler.suspend(new SettleWait()) as Promise<void>;
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Holds every reset input active until each running clock has made `cycles` cycles. */
  pulseReset(cycles: number = RESET_CYCLES): Promise<void> {
    try {
      return this.core.scheduler.suspend(this.core.waits.resetPulse(cycles)) as Promise<void>;
    } catch (error) {
      throw this.blame(error, callerLocation());
    }
  }

  /** Starts a process that runs alongside, such as a monitor. The run does not wait for its end. */
  background(process: BenchFunction<Ports>): void {
    this.core.scheduler.add(() => process(this, this.dut), true, callerLocation());
  }

  /** From now on the run waits for this process, as for a monitor in the middle of a frame. */
  becomeActive(): void {
    this.core.scheduler.setBackground(false);
  }

  /** From now on the run does not wait for this process. It ends once no process is active. */
  becomeBackground(): void {
    this.core.scheduler.setBackground(true);
  }
}

function edgeOptions(options: EdgeOptions | string | undefined): EdgeOptions | undefined {
  return typeof options === "string" ? { domain: options } : options;
}
