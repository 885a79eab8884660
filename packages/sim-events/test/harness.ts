import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { TestContext } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { BenchRun, BenchSources, MemoryFiles, type BenchRunOptions } from "../src";

interface Options extends BenchRunOptions {
  file?: string;
  files?: Record<string, string>;
  plusargs?: string[];
}

/** Runs a bench to its end. */
export async function simulate(text: string, options: Options = {}) {
  const { file = "bench.sv", files = {}, plusargs = [] } = options;
  const sources = new BenchSources({ sources: [file], files: { [file]: text } });
  const disk = new MemoryFiles((path) =>
    path in files ? new TextEncoder().encode(files[path]) : undefined,
  );
  const warnings: string[] = [];
  let output = "";
  const environment = {
    plusargs,
    open: disk.open,
    bareTickPower: -9,
    print: (printed: string) => void (output += printed),
    warn: ({ code }: { code: string }) => void warnings.push(code),
  };
  const run = await BenchRun.create(sources.elaborate(sources.usualTops), environment, options);
  run.run({ steps: 1_000_000 });
  run.close();
  const faults = run.failures.map(({ diagnostic: { code, src } }) => `${code} ${src?.line}`);
  return { run, output, lines: output.trimEnd().split("\n"), warnings, faults, disk };
}

export function icarus(
  context: TestContext,
  text: string,
  options: Options & { flags?: string[] } = {},
): string {
  const { files = {}, plusargs = [], flags = [] } = options;
  const folder = scratchFolder();
  for (const [path, content] of Object.entries({ ...files, "bench.v": text }))
    writeFileSync(join(folder, path), content);
  runTool(requireTool(context, "iverilog"), [...flags, "bench.v"], folder);
  return runTool(
    requireTool(context, "vvp"),
    ["-n", "a.out", ...plusargs.map((one) => `+${one}`)],
    folder,
  );
}
