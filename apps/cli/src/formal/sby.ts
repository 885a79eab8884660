import { existsSync, statSync } from "node:fs";
import {
  describeProof,
  listSbyTasks,
  readSbyConfig,
  runSby,
  sbyFiles,
  scriptedBench,
  type SbyConfig,
  type SbyFiles,
  type Verdict,
} from "@lateen/formal";
import { DesignError, formatDiagnostic } from "@lateen/netlist";
import { diskFiles, listFolder, portablePath } from "../frame/disk";
import { UsageError, printDiagnostics, report } from "../frame/output";
import { closingLines, progressListeners, proofJson, proofLines, writeTraces } from "./print";
import { proofOptions, saveBench, type ProveOptions } from "./prove";

interface TaskReport {
  readonly status: Verdict;
  readonly asExpected: boolean;
  readonly json: object;
  readonly lines: readonly string[];
}

async function runTask(
  task: string | undefined,
  config: SbyConfig,
  files: SbyFiles,
  options: ProveOptions,
): Promise<TaskReport> {
  const result = await runSby(config, files, proofOptions(options), progressListeners());
  const { netlist, status, asExpected, askedEngines, expect } = result;
  await printDiagnostics(result.warnings);
  const vcds = writeTraces(options.vcdDir, netlist, result, task && `${task}-`);
  const design = { verilog: netlist.scopes[0]?.module ?? "", parameters: {} };
  const expected = asExpected ? ", as expected" : `, but the task expects ${expect.join(" or ")}`;
  const lines = [
    ...proofLines(netlist, result, vcds),
    ...saveBench(options.bench, { design }, { netlist, result }, (one) =>
      scriptedBench(netlist, one),
    ),
    ...closingLines(result, describeProof(result), expect.join() === "pass" ? "" : expected),
  ];
  if (askedEngines.length > 0) lines.splice(-1, 0, `  in place of: ${askedEngines.join("; ")}`);
  const json = { task, ...proofJson(netlist, result, vcds), askedEngines, expect, asExpected };
  return { status, asExpected, json, lines };
}

/** A task that cannot run has no verdict, but neither does it stop the others. */
function brokenTask(task: string | undefined, error: DesignError, asExpected: boolean): TaskReport {
  const { message, diagnostics } = error;
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  const json = { task, status: "unknown", error: message, diagnostics, asExpected };
  return {
    status: "unknown",
    asExpected,
    json,
    lines: [`ERROR${asExpected ? ", as expected" : ""}`],
  };
}

export async function proveSby(
  [name = "", ...named]: readonly string[],
  options: ProveOptions,
): Promise<void> {
  if (options.top ?? options.define ?? options.param ?? options.include) {
    throw new UsageError(
      "the [script] of a .sby file reads the design, so --top, -D, -P and -I do not apply",
    );
  }
  const file = portablePath(name);
  const { read } = diskFiles([file]);
  if (!statSync(file).isFile()) throw new UsageError(`${file}: it is a folder, not a file`);
  const source = read(file) ?? "";
  const { all, defaults } = listSbyTasks(file, source);
  if (options.dumptasks) return report(options, { json: { tasks: all }, text: all.join("\n") });
  const tasks = named.length > 0 ? named : all.length > 0 ? defaults : [undefined];
  if (tasks.length > 1 && options.bench) throw new UsageError("name one task to go with --bench");
  const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
  const files = sbyFiles(file, read, (path) =>
    isFolder(path || ".") ? listFolder(path || ".") : [],
  );

  const reports: TaskReport[] = [];
  for (const task of tasks) {
    let config: SbyConfig | undefined;
    try {
      config = readSbyConfig(file, source, task);
      reports.push(await runTask(task, config, files, options));
    } catch (error) {
      if (!(error instanceof DesignError)) throw error;
      if (error.diagnostics[0]?.code === "no-task") throw new UsageError(error.message);
      reports.push(brokenTask(task, error, config?.expect.includes("error") ?? false));
    }
  }
  const status = (["fail", "unknown", "pass"] as const).find((one) =>
    reports.some((r) => r.status === one),
  );
  const asExpected = reports.every((one) => one.asExpected);
  const only = reports.length === 1 ? reports[0]?.json : undefined;
  const texts = reports.map(
    ({ lines }, index) =>
      (tasks[index] === undefined ? "" : `[${tasks[index]}]\n`) + lines.join("\n").trimStart(),
  );
  const json = { ...only, status, asExpected, tasks: reports.map((one) => one.json) };
  report(options, { json, text: texts.join("\n\n"), failed: !asExpected });
}
