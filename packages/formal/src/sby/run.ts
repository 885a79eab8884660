import type { Netlist } from "@lateen/netlist";
import { prove } from "../prove";
import type { ProofListeners, ProofOptions, ProofResult } from "../types";
import type { SbyConfig, SbyOutcome } from "./config";
import { buildSbyDesign, type SbyFiles } from "./design";

export interface SbyResult extends ProofResult {
  /** The design that the properties and their witnesses belong to. */
  readonly netlist: Netlist;
  readonly askedEngines: readonly string[];
  readonly expect: readonly SbyOutcome[];
  /** The verdict is one of those that the task expects. */
  readonly asExpected: boolean;
}

/** Runs one task. `overrides` take the place of its own options. */
export async function runSby(
  config: SbyConfig,
  files: SbyFiles,
  overrides: ProofOptions = {},
  listeners: ProofListeners = {},
): Promise<SbyResult> {
  const { netlist, warnings } = await buildSbyDesign(config, files, { onLoad: listeners.onLoad });
  const { mode = config.mode, depth = config.depth, engine = config.engine } = overrides;
  const { multiclock = config.multiclock, timeoutSeconds = config.timeoutSeconds } = overrides;
  const proof = await prove(
    netlist,
    { mode, depth, engine, multiclock, timeoutSeconds },
    listeners,
  );
  const outcome = proof.status === "unknown" && proof.timedOut ? "timeout" : proof.status;
  const { askedEngines, expect } = config;
  const all = [...warnings, ...proof.warnings];
  return {
    ...proof,
    warnings: all,
    netlist,
    askedEngines,
    expect,
    asExpected: expect.includes(outcome),
  };
}
