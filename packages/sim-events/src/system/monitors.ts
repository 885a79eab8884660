import { equalValues, copyValue, type SystemCall, type Value } from "@lateen/verilog";
import type { Memory } from "../runtime/memory";
import type { Scheduler } from "../runtime/scheduler";
import type { Handler } from "./tasks";

export interface Monitor {
  readonly call: SystemCall;
  /**
   * The address of a word that is set when something that it reads changes. The next is set when an
   * argument that is a variable does, which counts even if it changes back.
   */
  readonly flag: number;
  readonly evaluate: () => Value[];
  readonly print: Handler;
  /** Absent if it is to print whatever the values. */
  shown?: Value[] | undefined;
}

const CLOCKS = ["$time", "$stime", "$realtime", "$simtime"];

/** There is one `$monitor` at a time, and any number of `$fmonitor`. */
export class Monitors {
  private active: Monitor[] = [];
  private enabled = true;
  private checking = false;

  constructor(
    private readonly memory: Memory,
    private readonly scheduler: Scheduler,
  ) {}

  add(call: SystemCall, flag: number, evaluate: () => Value[], print: Handler): Monitor {
    if (!this.checking) this.scheduler.after.push(() => this.check());
    this.checking = true;
    return { call, flag, evaluate, print };
  }

  start(monitor: Monitor): void {
    const stays = (other: Monitor): boolean =>
      other !== monitor && (toFile(other) || toFile(monitor));
    this.active = [...this.active.filter(stays), monitor];
    monitor.shown = undefined;
  }

  enable(enabled: boolean): void {
    this.enabled = enabled;
    for (const monitor of this.active) if (!toFile(monitor)) monitor.shown = undefined;
  }

  private check(): void {
    const { words } = this.memory;
    for (const monitor of this.active) {
      const { shown, flag, call } = monitor;
      if ((shown && words[flag] === 0) || !(this.enabled || toFile(monitor))) continue;
      const values = monitor.evaluate();
      const glitched = words[flag + 1] !== 0;
      words.fill(0, flag, flag + 2);
      const changed = call.args.some((arg, at) => {
        if (arg.kind === "system" && CLOCKS.includes(arg.name)) return false;
        return equalValues(values[at] as Value, shown?.[at] ?? 0n, true) !== 1n;
      });
      monitor.shown = values.map(copyValue);
      if (!shown || changed || glitched) monitor.print(values);
    }
  }
}

const toFile = ({ call }: Monitor): boolean => call.name.startsWith("$f");
