import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { VcdQuestion } from "@lateen/waveform";
import { InvalidArgumentError, type Command } from "commander";
import { UsageError, printDiagnostics, report, type JsonOption } from "../frame/output";

interface WaveOptions extends JsonOption {
  readonly at?: readonly VcdQuestion[];
  readonly list?: boolean;
}

export function registerWave(program: Command): void {
  program
    .command("wave")
    .description("read a VCD file, and print values from it")
    .argument("<file>", "a .vcd or .vcd.gz file")
    .option(
      "--at <path@ticks>",
      "print a signal's value at a time; may be repeated",
      collectQuestion,
    )
    .option("--list", "list the signals")
    .option("--json", "print one JSON object and nothing else")
    .action(wave);
}

function collectQuestion(text: string, earlier: readonly VcdQuestion[] = []): VcdQuestion[] {
  const [, path, time] = /^(.+)@(\d[\d_]*(?:\.\d+)? ?(?:[zafpnuµm]?s)?)$/s.exec(text) ?? [];
  if (path === undefined || time === undefined) {
    throw new InvalidArgumentError(
      "Write it as PATH@TICKS, such as tb.count@150 or tb.count@1.5us.",
    );
  }
  return [...earlier, { path, time }];
}

async function wave(file: string, options: WaveOptions): Promise<void> {
  const { DesignError } = await import("@lateen/netlist");
  const { inspectVcd, readVcd, signalPath } = await import("@lateen/waveform");
  const trace = await readVcd(file, pieces(file));
  const { problems } = trace;
  if (problems.some(({ severity }) => severity === "error")) throw new DesignError(problems);
  await printDiagnostics(problems);

  const { at: questions = [] } = options;
  const facts = await inspectVcd(trace, questions);
  const { tree } = await trace.info();
  const signals = options.list
    ? tree.signals.map(({ kind, width }, id) => ({ path: signalPath(tree, id), kind, width }))
    : undefined;
  const text = [
    `timescale       ${facts.timescale ?? "none"}`,
    `variables       ${facts.varCount}`,
    `last timestamp  ${facts.lastTimestamp}`,
    ...(signals ?? []).map(
      ({ path, kind, width }) => `${path} (${kind === "bits" ? width : kind})`,
    ),
    ...questions.map(
      ({ path, time }, index) => `${path}@${time} = ${facts.values[index] ?? "no value yet"}`,
    ),
  ];
  report(options, { json: { ...facts, signals, warnings: problems }, text: text.join("\n") });
}

/** The file through one buffer, with progress shown on a terminal. */
function* pieces(file: string): Generator<Uint8Array> {
  const descriptor = openSync(file, "r");
  const stats = fstatSync(descriptor);
  const showsProgress = process.stderr.isTTY && stats.size > 1 << 25;
  try {
    if (stats.isDirectory()) throw new UsageError(`${file}: it is a folder, not a file`);
    const buffer = new Uint8Array(1 << 20);
    for (let done = 0, length; (length = readSync(descriptor, buffer)) > 0; done += length) {
      if (showsProgress)
        process.stderr.write(`\rReading ${Math.floor((100 * done) / stats.size)}%`);
      yield buffer.subarray(0, length);
    }
  } finally {
    if (showsProgress) process.stderr.write("\r\x1b[K");
    closeSync(descriptor);
  }
}
