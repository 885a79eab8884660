import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { formatDiagnostic, type Diagnostic } from "@lateen/netlist";
import { diagnose, findBenches, testHost } from "@lateen/session";
import {
  runTest,
  writeJunit,
  type TestCase,
  type TestHost,
  type TestResult,
} from "@lateen/sim-wasm";
import type { DesignOptions } from "../frame/options";
import { UsageError, report } from "../frame/output";
import { findSuites, type Suite } from "./suites";
import { findVerilogTests } from "./verilog";

export interface Shard {
  /** Counts from 1. */
  readonly index: number;
  readonly count: number;
}

export interface TestOptions extends DesignOptions {
  readonly filter?: string;
  readonly bench?: readonly string[];
  readonly watch?: boolean;
  readonly shard?: Shard;
  readonly junit?: string;
  readonly vcdDir?: string;
  readonly gates?: boolean;
  readonly liberty?: readonly string[];
}

export type Outcome = Omit<TestResult, "history"> & { readonly vcd?: string | undefined };

const MARKS = { passed: "pass", failed: "FAIL", skipped: "skip", cancelled: "stop" };

/** Runs the tests and reports on them. `watching` hears of each file, and can cancel the run. */
export async function runTests(
  names: readonly string[],
  options: TestOptions,
  watching?: { readonly signal: AbortSignal; loaded(suite: Suite): void },
): Promise<void> {
  const { shard = { index: 1, count: 1 }, filter = "" } = options;
  const wanted = (...texts: string[]): boolean =>
    texts.some((text) => text.toLowerCase().includes(filter.toLowerCase()));
  let matched = 0;
  // Dealt out like cards, so that a file of slow tests is spread over the shards.
  const inShard = (): boolean => matched++ % shard.count === shard.index - 1;
  const files: { file: string; results: Outcome[] }[] = [];

  const vcdPaths = new Set<string>();
  const warned = new Set<string>();
  const warn = (warnings: readonly Diagnostic[]): void => {
    for (const text of warnings.map(formatDiagnostic)) {
      if (!warned.has(text)) console.error(text);
      warned.add(text);
    }
  };

  const suites = findSuites(names, options);
  const onGates = options.gates
    ? await (await import("../timing/library")).gateLevel(options.liberty)
    : undefined;
  for (const suite of suites) {
    const { file, workspace } = suite;
    const results: Outcome[] = [];
    const record = (outcome: Outcome): void => {
      if (results.push(outcome) === 1) files.push({ file, results });
      if (!options.json)
        console.log(`${results.length === 1 ? `${file}\n` : ""}${describe(outcome)}`);
    };
    const { benches, diagnostics } = await findBenches(workspace, [file]);
    watching?.loaded(suite);
    if (diagnostics.length > 0 && inShard()) record(loadFailure(file, diagnostics));
    const host = {
      ...testHost(workspace, warn),
      signal: watching?.signal,
      substitute: onGates?.substitute,
    };
    for (const { name, test: declared } of benches.filter(
      (bench) => wanted(bench.name, file) && inShard(),
    )) {
      const test = { ...declared, name };
      const { history, ...result } = await runGuarded(test, host);
      if (watching?.signal.aborted) return;
      const keep = options.vcdDir !== undefined && result.status === "failed" && history;
      record({
        ...result,
        vcd: keep ? saveWaves(history, options.vcdDir, file, test, vcdPaths) : undefined,
      });
    }
  }
  const verilog = await findVerilogTests(names, options);
  for (const bench of verilog) {
    const { file, name } = bench;
    watching?.loaded(bench);
    if (!wanted(name, file) || !inShard()) continue;
    const outcome = await bench.run(watching?.signal);
    if (watching?.signal.aborted) return;
    files.push({ file, results: [outcome] });
    if (!options.json) console.log(`${file}\n${describe(outcome)}`);
  }
  if (matched === 0) {
    const where = names.join(" ");
    if (suites.length === 0 && verilog.length === 0)
      throw new UsageError(`no *.test.ts file in: ${where}`);
    throw new UsageError(
      filter ? `no test matches "${filter}"` : `no test is declared in: ${where}`,
    );
  }

  if (options.junit !== undefined) {
    mkdirSync(dirname(options.junit), { recursive: true });
    writeFileSync(options.junit, writeJunit(files));
  }
  const tests = files.flatMap(({ file, results }) =>
    results.map((result) => ({ file, ...result })),
  );
  const count = (status: Outcome["status"]): number =>
    tests.filter((test) => test.status === status).length;
  const [passed, failed, skipped] = [count("passed"), count("failed"), count("skipped")];
  report(options, {
    json: { passed, failed, skipped, tests, library: onGates?.title },
    text: `\n${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}${onGates ? `, on the gates of ${onGates.title}` : ""}`,
    failed: failed > 0,
  });
}

/** A rejection that the bench left unawaited fails its test, rather than ending the command. */
async function runGuarded(test: TestCase, host: TestHost): Promise<TestResult> {
  const strays: unknown[] = [];
  const onStray = (error: unknown): void => void strays.push(error);
  process.on("unhandledRejection", onStray);
  const result = await runTest(test, host);
  await setImmediate();
  process.off("unhandledRejection", onStray);
  if (strays.length === 0 || result.status !== "passed") return result;
  return { ...result, status: "failed", diagnostics: diagnose(strays[0], test.src) };
}

function loadFailure(file: string, diagnostics: Diagnostic[]): Outcome {
  const nothingRan = { time: 0n, cycles: 0, seconds: 0, output: "", covers: [] };
  return {
    name: `loading ${basename(file)}`,
    src: undefined,
    status: "failed",
    diagnostics,
    ...nothingRan,
  };
}

function saveWaves(
  history: NonNullable<TestResult["history"]>,
  folder: string,
  file: string,
  { name, src }: TestCase,
  taken: Set<string>,
): string {
  mkdirSync(folder, { recursive: true });
  const stem = `${file}-${src?.line ?? 0}-${name}`
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-/, "")
    .slice(-80);
  let path = join(folder, `${stem}.vcd`);
  // Some disks ignore case.
  for (let n = 2; taken.has(path.toLowerCase()); n++) path = join(folder, `${stem}-${n}.vcd`);
  taken.add(path.toLowerCase());
  const descriptor = openSync(path, "w");
  history.writeVcd((bytes) => writeFileSync(descriptor, bytes));
  closeSync(descriptor);
  return path;
}

function describe({
  status,
  name,
  cycles,
  seconds,
  output,
  diagnostics,
  covers,
  vcd,
}: Outcome): string {
  const effort = `${cycles > 0 ? `${cycles.toLocaleString("en")} cycles, ` : ""}${Math.round(seconds * 1000)} ms`;
  const missed = covers.filter(({ count }) => count === 0).map((cover) => cover.name);
  const details = [
    output.trimEnd(),
    ...diagnostics.map(formatDiagnostic),
    covers.length > 0 &&
      `covered ${covers.length - missed.length} of ${covers.length}${missed.length > 0 ? `; missed: ${missed.join(", ")}` : ""}`,
    vcd && `waves: ${vcd}`,
  ].filter(Boolean);
  const heading = `  ${MARKS[status]}  ${name}${status === "skipped" ? "" : ` (${effort})`}`;
  return [heading, ...details].join("\n").replaceAll("\n", "\n        ");
}
