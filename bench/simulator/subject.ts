import type { Netlist } from "@lateen/netlist";

export interface Clock {
  readonly name: string;
  /** In nanoseconds, and even. The clock starts low and rises at half a period. */
  readonly period: number;
}

/** One design, in the forms that Lateen and its peers take. Its other inputs stay at 0. */
export interface Subject {
  readonly name: string;
  readonly netlist: Netlist;
  readonly top: string;
  /** Verilog text by file name. */
  readonly verilog: Readonly<Record<string, string>>;
  /** Included files and memory images. */
  readonly data: Readonly<Record<string, string>>;
  /** Cycles are those of the first. */
  readonly clocks: readonly Clock[];
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** Beyond those that every design is built with. */
  readonly verilatorFlags?: readonly string[];
}

/** A run from power-up. */
export interface Run {
  readonly cycles: number;
  readonly seconds: number;
  /** Each output's bits at the end, in hexadecimal with no leading zeros. */
  readonly outputs: readonly string[];
}

export type Engine = (cycles: number) => Run;
export type AsyncEngine = (cycles: number) => Run | Promise<Run>;

export function rate({ cycles, seconds }: Run): number {
  return cycles / seconds;
}

/** A run of at least `cycles`, lengthened until it takes about `seconds`, as an engine warms up. */
export async function fullRun(engine: AsyncEngine, seconds: number, cycles = 16): Promise<Run> {
  let run = await engine(cycles);
  while (run.seconds < seconds / 2) {
    const growth = Math.min(30, seconds / Math.max(run.seconds, 1e-6));
    run = await engine(Math.ceil(run.cycles * growth));
  }
  return run;
}
