import { closeSync, openSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Netlist } from "@lateen/netlist";
import type { CycleRun } from "@lateen/sim-wasm";
import { InvalidArgumentError, type Command } from "commander";
import { collect, designCommand, wholeNumber, type DesignOptions } from "../frame/options";
import { UsageError, report } from "../frame/output";

interface SimulateOptions extends DesignOptions {
  readonly cycles: number;
  readonly period?: string;
  readonly vcd?: string;
  readonly gtkw?: string;
  readonly gtkwSignal?: readonly string[];
  readonly clock?: readonly string[];
  readonly set?: ReadonlyMap<string, bigint>;
  readonly reset?: number;
  readonly resetPort?: readonly string[];
  readonly randomSeed?: number;
}

/** The faults that lie in the options rather than in the design. */
const USAGE_CODES = [
  "bad-duration",
  "bad-input",
  "unknown-clock",
  "not-a-clock-input",
  "unknown-signal",
  "no-reset",
];

export function registerSimulate(program: Command): void {
  designCommand(program, "simulate")
    .description("run a design for some clock cycles, and print its outputs")
    .requiredOption("-c, --cycles <count>", "how many clock periods to run", wholeNumber)
    .option("-p, --period <time>", "the clock period, such as 10ns (the default) or 12MHz")
    .option("-v, --vcd <file>", "write every signal to a VCD file")
    .option("-w, --gtkw <file>", "write a GTKWave save file for the VCD file")
    .option("--gtkw-signal <path>", "list this signal in the save file; may be repeated", collect)
    .option(
      "--clock <port[=period]>",
      "a clock to run in place of clk; the first is counted",
      collect,
    )
    .option("--set <port=value>", "hold an input at a value; may be repeated", collectInput)
    .option("--reset <cycles>", "hold the reset active during the first cycles", wholeNumber)
    .option(
      "--reset-port <port[=0]>",
      "the reset, if it is not detected; =0 if active low",
      collect,
    )
    .option("--random-seed <number>", "power up with random registers and memories", wholeNumber)
    .action(simulate);
}

function collectInput(
  text: string,
  earlier: ReadonlyMap<string, bigint> = new Map(),
): Map<string, bigint> {
  const [, name, minus, digits] = /^(.+)=(-?)(\d+|0x[\da-f]+|0b[01]+)$/i.exec(text) ?? [];
  if (name === undefined || digits === undefined) {
    throw new InvalidArgumentError("Write it as PORT=VALUE, such as en=1 or data=0xff.");
  }
  return new Map([...earlier, [name, minus ? -BigInt(digits) : BigInt(digits)]]);
}

async function prepare(netlist: Netlist, options: SimulateOptions): Promise<CycleRun> {
  const { DesignError } = await import("@lateen/netlist");
  const { prepareCycleRun } = await import("@lateen/sim-wasm");
  const printed = options.json ? process.stderr : process.stdout;
  try {
    return prepareCycleRun(netlist, {
      cycles: options.cycles,
      period: options.period,
      clocks: options.clock?.map((text) => {
        const [name = "", period] = text.split("=");
        return { name, period };
      }),
      inputs: options.set,
      resetCycles: options.reset,
      resets: options.resetPort?.map((text) => ({
        name: text.replace(/=[01]$/, ""),
        activeLow: text.endsWith("=0"),
      })),
      randomSeed: options.randomSeed,
      onPrint: (text) => printed.write(text),
    });
  } catch (error) {
    const [problem] = error instanceof DesignError ? error.diagnostics : [];
    if (!problem || !USAGE_CODES.includes(problem.code)) throw error;
    const flag = {
      "no-reset": "name it with --reset-port",
      "unknown-clock": "name one with --clock",
    }[problem.code];
    throw new UsageError([problem.message, problem.fix ?? flag].filter(Boolean).join("; "));
  }
}

async function simulate(files: string[], options: SimulateOptions): Promise<void> {
  const { cycles, vcd, gtkw } = options;
  if (gtkw !== undefined && vcd === undefined)
    throw new UsageError("--gtkw needs a VCD file to open: add --vcd");
  // To other simulators, -v names a Verilog library.
  if (options.gtkwSignal && gtkw === undefined)
    throw new UsageError("--gtkw-signal goes with --gtkw");
  const source = [vcd, gtkw].find((path) => /\.(s?vh?|[cm]?ts|il)$/i.test(path ?? ""));
  if (source !== undefined)
    throw new UsageError(`${source} looks like a source, and waves would overwrite it`);
  if (options.resetPort && options.reset === undefined)
    throw new UsageError("--reset-port needs --reset, with a number of cycles");
  const { loadDesign } = await import("../frame/design");
  const began = performance.now();
  const { netlist } = await loadDesign(files, options);
  const { simulator, idleClocks, start } = await prepare(netlist, options);
  for (const name of idleClocks)
    console.error(`warning: the clock ${name} stands still; run it with --clock`);

  const file = vcd === undefined ? undefined : openSync(vcd, "w");
  const ready = performance.now();
  const outputs = await start(
    file === undefined ? undefined : (bytes) => writeFileSync(file, bytes),
  ).finally(() => {
    if (file !== undefined) closeSync(file);
    if (gtkw !== undefined)
      writeFileSync(gtkw, simulator.history.gtkw(resolve(vcd ?? ""), options.gtkwSignal));
  });
  const seconds = (performance.now() - ready) / 1000;

  const bits = [...outputs].map(([name, value]) => [name, `0x${value.toString(16)}`] as const);
  const column = Math.max(0, ...bits.map(([name]) => name.length));
  const { covers } = simulator;
  report(options, {
    json: {
      cycles,
      seconds,
      compileSeconds: (ready - began) / 1000,
      outputs: Object.fromEntries(bits),
      covers,
    },
    text: [
      ...bits.map(([name, value]) => `${name.padEnd(column)} = ${value}`),
      ...covers.map(
        ({ scope, name, count }) => `cover ${scope && `${scope}: `}${name}: held ${count} times`,
      ),
      `${cycles.toLocaleString("en")} cycles in ${seconds.toFixed(3)} s`,
    ].join("\n"),
  });
}
