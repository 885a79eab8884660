import type { Browser } from "playwright-core";
import { inChromium } from "./chromium";
import { lateen } from "./lateen";
import { cxxrtl } from "./peers/cxxrtl";
import { icarus } from "./peers/icarus";
import { verilator } from "./peers/verilator";
import { fullRun, rate, type AsyncEngine, type Engine, type Run, type Subject } from "./subject";

export const PARTS = ["chromium", "verilator", "cxxrtl", "icarus", "trace"] as const;
export type Part = (typeof PARTS)[number];
export type Column = Exclude<Part, "trace"> | "node" | "nodeTraced" | "verilatorTraced";

export interface Comparison {
  readonly name: string;
  readonly cells: number;
  /** Cycles a second. */
  readonly rates: Partial<Record<Column, number>>;
  /** Runs that failed, or that ended in another state than Lateen's after as many cycles. */
  readonly faults: readonly string[];
  /** The peers that ended in another state than both Lateen and Verilator. */
  readonly outvoted: readonly Column[];
}

export function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export interface Settings {
  readonly parts: readonly string[];
  /** The length of each timed run. */
  readonly seconds: number;
  readonly browser: Browser | undefined;
}

interface Contestant {
  readonly column: Column;
  readonly engine: AsyncEngine;
  best: Run;
}

const ROUNDS = 7;

/** Runs one design in every simulator. They take turns, so that a busy moment slows them all. */
export async function compare(subject: Subject, settings: Settings): Promise<Comparison> {
  const own = lateen(subject, processorSeconds);
  const faults: string[] = [];
  const fault = (column: Column, error: unknown): void => {
    const reason = error instanceof Error ? error.message : String(error);
    faults.push(`${subject.name}, ${column}: ${reason}`);
  };
  const contestants: Contestant[] = [];
  for (const [column, make] of entrants(subject, own, settings)) {
    console.error(`${subject.name}: ${column}`);
    try {
      const engine = await make();
      contestants.push({ column, engine, best: await fullRun(engine, settings.seconds) });
    } catch (error) {
      fault(column, error);
    }
  }
  for (let round = 1; round < ROUNDS; round++) {
    for (const contestant of contestants) {
      // Icarus is too far behind for noise to matter, and takes long to load a large design.
      if (contestant.column === "icarus" && round > 1) continue;
      const run = await fullRun(contestant.engine, settings.seconds, contestant.best.cycles);
      if (rate(run) > rate(contestant.best)) contestant.best = run;
    }
  }

  const rates: Comparison["rates"] = {};
  const outvoted: Column[] = [];
  const arbiter = contestants.find(({ column }) => column === "verilator");
  for (const { column, best } of contestants) {
    const expected = own(best.cycles);
    const wrong = difference(subject, best, expected);
    const canBeOutvoted = wrong && (column === "cxxrtl" || column === "icarus");
    const verdict = canBeOutvoted ? await arbiter?.engine(best.cycles) : undefined;
    const isOutvoted = verdict && !difference(subject, verdict, expected);
    if (isOutvoted) outvoted.push(column);
    if (wrong && !isOutvoted) fault(column, wrong);
    else rates[column] = rate(best);
  }
  return { name: subject.name, cells: subject.netlist.cells.length, rates, faults, outvoted };
}

function* entrants(
  subject: Subject,
  own: Engine,
  { parts, browser }: Settings,
): Generator<[Column, () => AsyncEngine | Promise<AsyncEngine>]> {
  yield ["node", () => own];
  if (parts.includes("verilator")) yield ["verilator", () => verilator(subject)];
  if (browser) yield ["chromium", () => inChromium(browser, subject)];
  if (parts.includes("cxxrtl")) yield ["cxxrtl", () => cxxrtl(subject)];
  if (parts.includes("icarus")) yield ["icarus", () => icarus(subject)];
  if (parts.includes("trace")) {
    yield ["nodeTraced", () => lateen(subject, processorSeconds, true)];
    yield ["verilatorTraced", () => verilator(subject, true)];
  }
}

function difference({ outputs }: Subject, run: Run, expected: Run): string | undefined {
  const wrong = outputs.findIndex((_, i) => run.outputs[i] !== expected.outputs[i]);
  if (wrong < 0) return undefined;
  const values = `${run.outputs[wrong]}, and in Lateen ${expected.outputs[wrong]}`;
  return `after ${run.cycles} cycles ${outputs[wrong]} is ${values}`;
}
