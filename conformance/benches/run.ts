// Runs a Verilog bench from a folder inside this process, and writes nothing to the disk.
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { DesignError, formatDiagnostic } from "@lateen/netlist";
import { EventSimulation, MemoryFiles } from "@lateen/sim-events";
import { decodeText } from "@lateen/text";
import { elaborate, type ElaborateOptions, type Sources } from "@lateen/verilog";

export interface BenchRequest extends Omit<Sources, "files">, ElaborateOptions {
  readonly folder: string;
  readonly plusargs?: readonly string[];
  readonly maxSteps?: number | undefined;
  readonly compileOnly?: boolean;
}

export interface BenchRun {
  /** One character for each byte. */
  readonly output: string;
  /** Why it was refused, or did not run to its end. */
  readonly fault?: string | undefined;
}

function readIfThere(path: string): Uint8Array | undefined {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path) : undefined;
}

/** The sources, and what they include. */
function gather({ folder, sources, includeDirs = [] }: BenchRequest): Record<string, string> {
  const files: Record<string, string> = {};
  const pending = new Set(sources);
  for (const path of pending) {
    const bytes = readIfThere(resolve(folder, path));
    if (!bytes) continue;
    files[path] = decodeText(bytes);
    for (const [, name = ""] of files[path].matchAll(/"([^"\n]+\.(?:s?vh?|inc|h))"/g)) {
      for (const base of ["", path.replace(/[^/]*$/, ""), ...includeDirs.map((one) => `${one}/`)]) {
        pending.add(base + name.replace(/^\.\//, ""));
      }
    }
  }
  return files;
}

export async function runBench(request: BenchRequest): Promise<BenchRun> {
  const { folder, plusargs = [], maxSteps = 2_000_000 } = request;
  let output = "";
  try {
    const design = elaborate({ ...request, files: gather(request) });
    const { open } = new MemoryFiles((path) => readIfThere(resolve(folder, path)));
    const environment = {
      plusargs,
      open,
      print: (text: string) => void (output += text),
      warn() {},
    };
    const simulation = await EventSimulation.create(design, environment, { loopLimit: 50_000_000 });
    if (request.compileOnly) return { output };
    simulation.run(Infinity, maxSteps);
    const unfinished = simulation.ending ? undefined : "it does not end";
    simulation.close();
    const halt = simulation.failures.find(({ printed }) => !printed);
    return { output, fault: halt ? formatDiagnostic(halt.diagnostic) : unfinished };
  } catch (thrown) {
    return {
      output,
      fault: thrown instanceof DesignError ? thrown.message : `CRASH ${(thrown as Error).stack}`,
    };
  }
}
