import { findTool } from "../../testing/tools";
import { measureInChromium } from "./chromium";
import { lateen } from "./lateen";
import { cxxrtl } from "./peers/cxxrtl";
import { icarus } from "./peers/icarus";
import { verilator } from "./peers/verilator";
import { measure, rate, type Run, type Subject } from "./subject";

export const PARTS = ["chromium", "verilator", "cxxrtl", "icarus", "trace"] as const;
export type Part = (typeof PARTS)[number];
export type Column = Exclude<Part, "trace"> | "node" | "nodeTraced" | "verilatorTraced";

export interface Comparison {
  readonly name: string;
  readonly cells: number;
  /** Cycles a second. */
  readonly rates: Partial<Record<Column, number>>;
  readonly verilatorBuildSeconds: number | undefined;
  /** Runs that failed, or that ended in another state than Lateen's after as many cycles. */
  readonly faults: readonly string[];
}

export function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Runs one design in each simulator in turn, for about `seconds` at a time. */
export async function compare(
  subject: Subject,
  parts: readonly string[],
  seconds: number,
): Promise<Comparison> {
  const own = lateen(subject, processorSeconds);
  const rates: Comparison["rates"] = {};
  const faults: string[] = [];
  let verilatorBuildSeconds: number | undefined;

  const take = async (column: Column, run: () => Promise<Run>): Promise<void> => {
    try {
      const result = await run();
      const expected = own(result.cycles).outputs;
      const wrong = subject.outputs.findIndex((_, i) => result.outputs[i] !== expected[i]);
      if (wrong >= 0) {
        const values = `${result.outputs[wrong]}, and in Lateen ${expected[wrong]}`;
        throw new Error(`after ${result.cycles} cycles ${subject.outputs[wrong]} is ${values}`);
      }
      rates[column] = rate(result);
      console.error(
        `${subject.name}: ${column} ${Math.round(rate(result)).toLocaleString("en")} cycles/s`,
      );
    } catch (error) {
      faults.push(
        `${subject.name}, ${column}: ${error instanceof Error ? error.message : String(error)}`,
      );
    }
  };

  await take("node", () => measure(own, seconds));
  if (parts.includes("verilator")) {
    await take("verilator", () => {
      const { engine, buildSeconds } = verilator(subject);
      verilatorBuildSeconds = buildSeconds;
      return measure(engine, seconds);
    });
  }
  if (parts.includes("chromium")) {
    await take("chromium", () => {
      const path = findTool("chromium");
      if (!path) throw new Error("chromium is not installed");
      return measureInChromium(path, subject, seconds);
    });
  }
  if (parts.includes("cxxrtl")) await take("cxxrtl", () => measure(cxxrtl(subject), seconds));
  if (parts.includes("icarus")) await take("icarus", () => measure(icarus(subject), seconds));
  if (parts.includes("trace")) {
    await take("nodeTraced", () => measure(lateen(subject, processorSeconds, true), seconds));
    await take("verilatorTraced", () => measure(verilator(subject, true).engine, seconds));
  }
  const cells = subject.netlist.cells.length;
  return { name: subject.name, cells, rates, verilatorBuildSeconds, faults };
}
