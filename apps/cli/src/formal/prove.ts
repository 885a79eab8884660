import { existsSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import {
  benchAt,
  describeProof,
  loadSubject,
  propertyBench,
  prove,
  type ProofEngine,
  type ProofMode,
  type ProofOptions,
  type ProofResult,
  type ProofSubject,
  type PropertyResult,
} from "@lateen/formal";
import type { Netlist } from "@lateen/netlist";
import type { BenchPlan } from "@lateen/sim-wasm";
import { openDesignFiles } from "../frame/design";
import { portablePath } from "../frame/disk";
import { UsageError, printDiagnostics, report } from "../frame/output";
import {
  closingLines,
  leadingTrace,
  progressListeners,
  proofJson,
  proofLines,
  writeTraces,
  type ProofFlags,
} from "./print";

export interface ProveOptions extends ProofFlags {
  readonly mode?: ProofMode;
  readonly engine?: ProofEngine;
  readonly dumptasks?: boolean;
}

export function proofOptions({
  mode,
  depth,
  engine,
  multiclock,
  timeout,
}: ProveOptions): ProofOptions {
  return { mode, depth, engine, multiclock, timeoutSeconds: timeout };
}

/** Saves the leading trace as a test bench, if one was asked for, and says so. */
export function saveBench(
  path: string | undefined,
  { design }: Pick<ProofSubject, "design">,
  { netlist, result }: { netlist: Netlist; result: ProofResult },
  planFor: (property: PropertyResult) => Omit<BenchPlan, "design">,
): string[] {
  if (path === undefined) return [];
  if (existsSync(path) && !/\.(test|spec)\.ts$/i.test(path))
    throw new UsageError(`${path} is not a .test.ts file, and a bench would overwrite it`);
  const property = leadingTrace(result);
  if (!property?.witness) return ["", `There is no trace to save as ${path}.`];
  // An import is relative, so both paths have to start from the same place.
  const absolute = (file: string): string => portablePath(relative("/", file));
  const rooted = "module" in design ? { ...design, module: absolute(design.module) } : design;
  const trace = { netlist, witness: property.witness };
  writeFileSync(path, benchAt(absolute(path), { design: rooted }, trace, planFor(property)));
  return ["", `Saved as the test bench ${path}.`];
}

export async function proveDesign(names: readonly string[], options: ProveOptions): Promise<void> {
  if (options.dumptasks) throw new UsageError("--dumptasks needs a .sby file");
  const { workspace, top } = openDesignFiles(names, options);
  const subject = await loadSubject(workspace.forProof(), top);
  const { netlist } = subject;
  if (options.param && "module" in subject.design) {
    throw new UsageError("--param is for a Verilog top; in TypeScript, export default Top(8)");
  }
  await printDiagnostics(subject.warnings);
  const result = await prove(netlist, proofOptions(options), progressListeners());
  await printDiagnostics(result.warnings);
  const vcds = writeTraces(options.vcdDir, netlist, result);
  const lines = [
    ...proofLines(netlist, result, vcds),
    ...saveBench(options.bench, subject, { netlist, result }, (one) => propertyBench(netlist, one)),
    ...closingLines(result, describeProof(result)),
  ];
  const json = proofJson(netlist, result, vcds);
  report(options, { json, text: lines.join("\n").trimStart(), failed: result.status !== "pass" });
}
