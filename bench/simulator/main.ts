// The simulator beside Verilator, CXXRTL and Icarus. docs/performance.md gives the method.
import { InvalidArgumentError, Option, program } from "commander";
import type { Browser } from "playwright-core";
import { launchChromium } from "../../e2e/harness/actions";
import { findTool } from "../../testing/tools";
import { CATALOGUE, fromPaths, processor } from "./catalogue";
import { compare, PARTS, processorSeconds, type Comparison } from "./compare";
import { benchRate, editToFirstCycle } from "./interactive";
import { clearCache } from "./peers/cache";
import { verilatorBuildSeconds } from "./peers/verilator";
import { markdown } from "./report";
import type { Clock } from "./subject";

interface Options {
  readonly designs: readonly string[];
  readonly only?: readonly string[];
  readonly top?: string;
  readonly clock?: readonly Clock[];
  readonly seconds: number;
  readonly fresh?: true;
}

const INTERACTIVE = ["edit", "bench"];
/** A larger CXXRTL model takes g++ minutes even at -O1, so it is built only when asked for. */
const MOST_CXXRTL_CELLS = 10_000;

function parseClock(text: string, earlier: readonly Clock[] = []): Clock[] {
  const [name = "", period = "10"] = text.split("=");
  if (!/^\d*[02468]$/.test(period) || Number(period) === 0) {
    throw new InvalidArgumentError("The period is an even number of nanoseconds.");
  }
  return [...earlier, { name, period: Number(period) }];
}

function parseSeconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It is not a positive number.");
  return Number(text);
}

function openBrowser(): Promise<Browser> {
  const path = findTool("chromium");
  if (!path) throw new Error("Chromium is not installed; choose other parts with --only");
  return launchChromium(path);
}

async function main(files: readonly string[], options: Options): Promise<void> {
  if (options.fresh) clearCache();
  const parts = options.only ?? [...PARTS, ...(files.length > 0 ? [] : INTERACTIVE)];
  // First, so that the first edit meets a compiler that is really cold.
  const edit = parts.includes("edit") ? await editToFirstCycle() : undefined;
  const verilatorBuild =
    edit && parts.includes("verilator") ? verilatorBuildSeconds(await processor()) : undefined;
  const rate = parts.includes("bench") ? await benchRate(processorSeconds) : undefined;

  const loaders =
    files.length > 0
      ? [() => fromPaths(files, { top: options.top, clocks: options.clock })]
      : options.designs.flatMap((name) => CATALOGUE[name] ?? []);
  const comparisons: Comparison[] = [];
  for (const load of parts.every((part) => INTERACTIVE.includes(part)) ? [] : loaders) {
    const subject = await load();
    const skipsCxxrtl = !options.only && subject.netlist.cells.length > MOST_CXXRTL_CELLS;
    const chosen = parts.filter((part) => !(skipsCxxrtl && part === "cxxrtl"));
    const browser = parts.includes("chromium") ? await openBrowser() : undefined;
    try {
      comparisons.push(
        await compare(subject, { parts: chosen, seconds: options.seconds, browser }),
      );
    } finally {
      await browser?.close();
    }
  }
  console.log(markdown({ comparisons, edit, verilatorBuild, benchRate: rate }));
  for (const fault of comparisons.flatMap(({ faults }) => faults)) {
    console.error(fault);
    process.exitCode = 1;
  }
}

const designs = Object.keys(CATALOGUE);
await program
  .name("npm run bench --")
  .argument("[files...]", "Verilog files to measure in place of the standard designs")
  .addOption(
    new Option("-d, --designs <names...>", "standard designs")
      .choices(designs)
      .default(designs, "all"),
  )
  .addOption(
    new Option("-o, --only <parts...>", "what to measure").choices([
      "node",
      ...PARTS,
      ...INTERACTIVE,
    ]),
  )
  .option("--top <module>", "the top module of the files")
  .option(
    "--clock <name[=ns]>",
    "a clock input of the files; may be repeated (default: clk=10)",
    parseClock,
  )
  .option("-s, --seconds <seconds>", "the length of each timed run", parseSeconds, 0.25)
  .option("--fresh", "rebuild the peers' models, which are otherwise kept in .cache")
  .action(main)
  .parseAsync()
  .catch((error: unknown) => program.error(error instanceof Error ? error.message : String(error)));
