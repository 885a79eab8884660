import { once } from "node:events";
import { statSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { formatDiagnostic, type Diagnostic } from "@lateen/netlist";
import { VerilogBenches } from "@lateen/session";
import * as engine from "@lateen/sim-events";
import { formatTime, parseDuration } from "@lateen/sim-wasm";
import { openDesignFiles } from "../frame/design";
import type { DesignOptions } from "../frame/options";
import { UsageError, printDiagnostics, report } from "../frame/output";
import { refuseOverwrite } from "../frame/overwrite";
import { NEW_FILE, openOnDisk } from "./disk-files";

export interface RunOptions extends DesignOptions {
  readonly states: "2" | "4";
  readonly until?: string;
  readonly vcd?: string;
  readonly checkReset?: boolean;
  readonly loopLimit: boolean;
}

/** How long it runs before it hands on its output and looks for Ctrl+C. */
const SLICE_MS = 100;
const MAX_HELD_BYTES = 1 << 16;
/** The most output that `--json` holds. */
const MAX_JSON_OUTPUT = 1 << 26;
const INTERRUPTED = 130;

/** Named files run together, as in Icarus. A folder may hold several benches, of which one runs. */
function topsOf(
  { sources }: VerilogBenches,
  names: readonly string[],
  options: RunOptions,
): string[] {
  if (options.top !== undefined) return options.top.split(",");
  const benches = sources.benches.map(({ name }) => name);
  if (!names.some((name) => statSync(name).isDirectory())) return sources.usualTops;
  if (benches.length > 1)
    throw new UsageError(`there are several benches; choose with --top: ${benches.join(", ")}`);
  return benches;
}

function timeLimit({ until }: RunOptions): bigint | undefined {
  try {
    // With no `timescale`, a unit is a second.
    return until === undefined
      ? undefined
      : /^\d+$/.test(until)
        ? BigInt(until) * 10n ** 15n
        : parseDuration(until);
  } catch {
    throw new UsageError(`--until needs a time such as 10us, not "${until}"`);
  }
}

class Printer {
  held = "";

  constructor(private readonly keeps: boolean) {}

  readonly print = (text: string, { stream }: engine.Origin): void => {
    if (stream === "error") return this.note(Buffer.from(text, "latin1"));
    this.held += text;
    if (this.held.length > 2 * MAX_JSON_OUTPUT) this.held = this.held.slice(-MAX_JSON_OUTPUT);
    if (this.held.length > MAX_HELD_BYTES) this.flush();
  };

  note(text: string | Uint8Array): void {
    this.flush();
    process.stderr.write(text);
  }

  flush(): void {
    if (this.keeps || this.held === "") return;
    process.stdout.write(this.held, "latin1");
    this.held = "";
  }
}

function fileOpener(benches: VerilogBenches): engine.Environment["open"] {
  const elsewhere = new engine.MemoryFiles(benches.findFile);
  return (path, access) => {
    try {
      return openOnDisk(path, access);
    } catch {
      return access.writes ? undefined : elsewhere.open(path, access);
    }
  };
}

export async function runBench(words: readonly string[], options: RunOptions): Promise<void> {
  const names = words.filter((word) => !word.startsWith("+"));
  if (names.length === 0) throw new UsageError("name the Verilog files to run");
  if (options.checkReset && options.states === "2")
    throw new UsageError("--check-reset needs four states");
  const until = timeLimit(options);
  const { workspace, top } = openDesignFiles(names, options);
  refuseOverwrite(options.vcd, workspace.files.paths);
  const benches = new VerilogBenches(workspace, engine);
  const design = await (options.checkReset
    ? benches.topDesign(top, workspace.hdlRequest().options.parameters)
    : benches.design(topsOf(benches, names, options), options.param));
  await printDiagnostics(design.warnings);
  if (until !== undefined && /^\d+$/.test(options.until ?? "") && design.precision !== 0) {
    throw new UsageError(`--until needs a unit, such as ${options.until}ns`);
  }

  const printer = new Printer(options.json ?? false);
  const warnings: Diagnostic[] = [...design.warnings];
  const environment: engine.Environment = {
    plusargs: [
      ...words.flatMap((word) => (word.startsWith("+") ? word.slice(1) : [])),
      ...benches.plusargs,
    ],
    print: printer.print,
    warn(warning) {
      warnings.push(warning);
      printer.note(`${formatDiagnostic(warning)}\n`);
    },
    open: fileOpener(benches),
  };
  const run = await engine.BenchRun.create(design, environment, {
    states: options.states === "2" ? 2 : 4,
    loopLimit: options.loopLimit ? undefined : Infinity,
    vcd: options.vcd === undefined ? undefined : openOnDisk(options.vcd, NEW_FILE),
    checkReset: options.checkReset,
  });
  const interrupted = await runToEnd(run, until, printer);
  const ending = interrupted ? "interrupted" : (run.ending ?? "until");
  run.close();
  printer.flush();
  const { failures, failed, time } = run;
  await printDiagnostics(
    failures.flatMap(({ printed, diagnostic }) => (printed ? [] : diagnostic)),
  );
  const diagnostics = [...warnings, ...failures.map(({ diagnostic }) => diagnostic)];
  const output = engine.decodeBytes(printer.held);
  const verdict = options.checkReset && !failed ? "Every output is known after reset." : undefined;
  report(options, {
    json: {
      passed: !failed,
      ending,
      timeFs: time,
      states: Number(options.states),
      output,
      diagnostics,
    },
    text: verdict,
    failed,
  });
  if (interrupted) {
    console.error(`Interrupted at ${formatTime(time)}.`);
    process.exitCode = INTERRUPTED;
  }
}

/** Tells whether Ctrl+C ended it. The files are still completed then. */
async function runToEnd(
  run: engine.BenchRun,
  until: bigint | undefined,
  printer: Printer,
): Promise<boolean> {
  let interrupted = false;
  const interrupt = (): void => void (interrupted = true);
  let going = run.run({ until, milliseconds: SLICE_MS });
  process.once("SIGINT", interrupt);
  while (going) {
    printer.flush();
    await (process.stdout.writableNeedDrain ? once(process.stdout, "drain") : setImmediate());
    going = !interrupted && run.run({ until, milliseconds: SLICE_MS });
  }
  process.off("SIGINT", interrupt);
  return interrupted;
}
