import { mkdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Diagnostic } from "@lateen/netlist";
import { MANIFEST, baseName } from "@lateen/project";
import { VerilogBenches, diagnose, isScript, mayHaveVerilogBench } from "@lateen/session";
import type { BenchModule, BenchRun, BenchRunOptions } from "@lateen/sim-events";
import { NEW_FILE, openOnDisk } from "../benches/disk-files";
import { openWorkspace } from "../frame/design";
import { listFolder } from "../frame/disk";
import { UsageError } from "../frame/output";
import type { Outcome, TestOptions } from "./run";
import type { Suite } from "./suites";

export interface VerilogTest extends Suite {
  readonly name: string;
  run(signal?: AbortSignal): Promise<Outcome>;
}

/** Only the end of a long output is kept. */
const MAX_OUTPUT = 1 << 16;
/** For a bench with no `$finish`, which a clock would keep going for ever. */
const MAX_ENDLESS_STEPS = 200_000;

/**
 * The Verilog benches that `--bench` or a project's settings name. If only Verilog files are given,
 * which used to be an error, all the benches in them.
 */
export async function findVerilogTests(
  names: readonly string[],
  options: TestOptions,
): Promise<VerilogTest[]> {
  const folders = names.filter((name) => statSync(name).isDirectory());
  const projects = folders.flatMap((folder) =>
    listFolder(folder)
      .filter((path) => baseName(path) === MANIFEST)
      .map(dirname),
  );
  const groups = projects.flatMap((folder) => {
    const wanted = listedIn(folder, options);
    return wanted.length > 0 ? { paths: [folder], wanted } : [];
  });
  const onlyVerilog = folders.length === 0 && !names.some(isScript);
  const named =
    options.bench?.filter((name) => !groups.some(({ wanted }) => wanted.includes(name))) ?? [];
  if (named.length > 0 || onlyVerilog) groups.push({ paths: [...names], wanted: named });

  const tests: VerilogTest[] = [];
  for (const { paths, wanted } of groups) {
    const { workspace } = openWorkspace(paths, options);
    if (wanted.length === 0 && !mayHaveVerilogBench(workspace.files)) continue;
    const benches = new VerilogBenches(workspace, await import("@lateen/sim-events"));
    const found = benches.sources.benches;
    const unknown = wanted.find((name) => !found.some((bench) => bench.name === name));
    if (unknown !== undefined)
      throw new UsageError(`there is no Verilog bench named ${unknown} in: ${paths.join(" ")}`);
    for (const bench of found.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
      tests.push({
        file: bench.src.file,
        name: bench.name,
        workspace,
        run: (signal) => runTest(benches, bench, options, signal),
      });
    }
  }
  return tests;
}

/** A manifest that cannot be read is no concern of this command, unless a test needs it. */
function listedIn(folder: string, options: TestOptions): readonly string[] {
  const manifest = join(folder, MANIFEST);
  if (!readFileSync(manifest, "latin1").replaceAll("\0", "").includes('"benches"')) return [];
  return openWorkspace([folder], options).settings.verilog.benches ?? [];
}

async function runTest(
  benches: VerilogBenches,
  { name, src }: BenchModule,
  options: TestOptions,
  signal?: AbortSignal,
): Promise<Outcome> {
  const { BenchRun, MemoryFiles, decodeBytes } = benches.engine;
  const started = performance.now();
  const nothing = {
    name,
    src,
    cycles: 0,
    covers: [],
    time: 0n,
    seconds: 0,
    output: "",
    diagnostics: [],
  };
  if (options.gates) return { ...nothing, status: "skipped" };
  let output = "";
  let warnings: Diagnostic[] = [];
  const runOnce = async (more: BenchRunOptions): Promise<BenchRun> => {
    const design = await benches.design([name]);
    [output, warnings] = ["", [...design.warnings]];
    const environment = {
      plusargs: benches.plusargs,
      print: (text: string) =>
        void (output =
          output.length > 2 * MAX_OUTPUT ? output.slice(-MAX_OUTPUT) + text : output + text),
      warn: (warning: Diagnostic) => void warnings.push(warning),
      open: new MemoryFiles(benches.findFile, 1 << 28).open,
    };
    const run = await BenchRun.create(design, environment, { readsVerdicts: true, ...more });
    if (!run.canFinish) run.run({ steps: MAX_ENDLESS_STEPS });
    else while (run.run({ milliseconds: 100 }) && !signal?.aborted) await setImmediate();
    run.close();
    return run;
  };
  try {
    const { failed, failures, time } = await runOnce({});
    const seconds = (performance.now() - started) / 1000;
    const vcd =
      failed && options.vcdDir !== undefined
        ? join(options.vcdDir, `${name.replace(/[^\p{L}\p{N}]+/gu, "-")}.vcd`)
        : undefined;
    if (vcd) {
      mkdirSync(dirname(vcd), { recursive: true });
      await runOnce({ vcd: openOnDisk(vcd, NEW_FILE) });
    }
    const diagnostics = [...failures.map(({ diagnostic }) => diagnostic), ...warnings];
    return {
      ...nothing,
      status: failed ? "failed" : "passed",
      time,
      seconds,
      output: decodeBytes(output),
      diagnostics,
      failedAt: failures[0]?.time,
      vcd,
    };
  } catch (error) {
    return { ...nothing, status: "failed", diagnostics: diagnose(error, src) };
  }
}
