import { DesignError, formatDiagnostic, validateNetlist, type Netlist } from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";
import { expect, type TestContext } from "vitest";
import { requireTool, scratchFolder } from "../../../testing/tools";
import { compareTraces, runIcarus, runLateen, type Step } from "../../../testing/verilog/compare";
import { importHdl, type HdlRequest } from "../src";

export type Files = Record<string, string>;

export function request(source: string | Files, rest: Partial<HdlRequest> = {}): HdlRequest {
  const files = typeof source === "string" ? { "top.v": source } : source;
  const sources = Object.keys(files).filter((path) => /\.(s?v|il|blif|json)$/.test(path));
  return { files, sources, ...rest };
}

export async function load(source: string | Files, rest: Partial<HdlRequest> = {}) {
  const imported = await importHdl(request(source, rest));
  expect(validateNetlist(imported.netlist)).toEqual([]);
  return imported;
}

export async function simulate(source: string | Files, rest: Partial<HdlRequest> = {}) {
  return new Simulator((await load(source, rest)).netlist);
}

/** The error that the sources give, as it is printed. */
export async function refusal(source: string | Files, rest: Partial<HdlRequest> = {}) {
  const error = await importHdl(request(source, rest)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(DesignError);
  return error.diagnostics.map(formatDiagnostic).join("\n");
}

/** Runs `top.v` in Icarus, and gives a check that a netlist does the same from step `from` on. */
export function likeIcarus(
  context: TestContext,
  files: Files,
  netlist: Netlist,
  steps: readonly Step[],
  { from = 0, known = 0.9 } = {},
) {
  requireTool(context, "iverilog");
  const sources = Object.keys(files).filter((path) => path.endsWith(".v"));
  const peer = runIcarus(scratchFolder(), { files, sources, netlist, steps });
  return (candidate: Netlist, label?: string) => {
    expect(validateNetlist(candidate), label).toEqual([]);
    const ours = runLateen(candidate, steps);
    const comparison = compareTraces(candidate, ours.trace, peer.trace, from);
    expect(comparison.mismatches, label).toEqual([]);
    expect(comparison.known).toBeGreaterThan(known);
    expect(comparison.changes).toBeGreaterThan(3);
    return { ours: ours.printed, peer: peer.printed };
  };
}
