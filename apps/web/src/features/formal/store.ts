import type { Difference, PropertyResult, Stepping, Verdict } from "@lateen/formal";
import type { Diagnostic, Netlist } from "@lateen/netlist";
import type { Project } from "@lateen/project";
import { isTestFile } from "@lateen/session";
import { create } from "zustand";
import type { Target } from "./settings";

/** The end of a proof, in words. */
export interface Outcome {
  readonly status: Verdict;
  readonly sentence: string;
  readonly engine: string;
  readonly seconds: number;
  readonly warnings: readonly Diagnostic[];
  /** Remarks on a SymbiYosys task. */
  readonly notes: readonly string[];
  readonly difference?: Difference | undefined;
}

export interface Run {
  readonly target: Target;
  readonly phase: "running" | "done" | "cancelled" | "broken";
  /** The design has changed since it began. */
  readonly outdated: boolean;
  readonly progress: { readonly message: string; readonly fraction?: number | undefined };
  readonly properties: readonly PropertyResult[];
  readonly stepping: Stepping;
  readonly outcome?: Outcome;
  readonly errors: readonly Diagnostic[];
  /** The design that its traces belong to. */
  readonly netlist?: Netlist;
  cancel(): void;
}

/** The pages that run proofs. Each keeps its latest. */
export type RunSlot = "properties" | "equivalence";

interface FormalState extends Partial<Record<RunSlot, Run>> {
  /** The design of the trace on show, unless that is the top, which the session builds itself. */
  readonly traceNetlist?: Netlist | undefined;
  /** It stays out of the project, where its modules would clash with those of its source. */
  readonly netlistFile?: File | undefined;
}

export const useFormal = create<FormalState>(() => ({}));

/** Saving a counterexample as a bench leaves a proof as true as it was. */
export function sameDesign(a: Project, b: Project): boolean {
  if (a.top !== b.top || a.verilog !== b.verilog) return false;
  if (a.files === b.files) return true;
  const paths = Object.keys({ ...a.files, ...b.files });
  return paths.every(
    (path) => a.files[path] === b.files[path] || isTestFile(path) || path.endsWith(".md"),
  );
}
