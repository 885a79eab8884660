import { readFileSync } from "node:fs";
import { readGateVerilog, readTextFile, type GateNetlist, type Library } from "@lateen/gates";
import type { Netlist } from "@lateen/netlist";
import { gateSources } from "@lateen/session";
import { parsePeriod, type TimingGoal } from "@lateen/timing";
import { loadDesign, openWorkspace } from "../frame/design";
import { UsageError } from "../frame/output";
import type { MappingOptions } from "./options";
import { loadSdc } from "./sdc";

export function loadGoal({ period, sdc, env }: MappingOptions): TimingGoal {
  const periodNs = period === undefined ? undefined : parsePeriod(period);
  if (period !== undefined && periodNs === undefined) {
    throw new UsageError(
      `cannot use the period "${period}"; give a time from 1ps to 1s, such as 10ns, or a frequency, such as 50MHz`,
    );
  }
  return {
    periodNs,
    sdc: sdc === undefined ? undefined : loadSdc(sdc, env),
  };
}

/** A netlist of the library's cells as it stands, or else the design, still to be synthesised. */
export async function loadGatesOrDesign(
  files: readonly string[],
  options: MappingOptions,
  library: Library,
): Promise<GateNetlist | Netlist> {
  const { workspace, top } = openWorkspace(files, options);
  const mapped = readGateVerilog(gateSources(workspace.files, top), library, top.name);
  return mapped ?? (await loadDesign(files, options)).netlist;
}

/** One file, gzipped or not, if it is a netlist of the library's cells. */
export function readGates(path: string, library: Library, top?: string): GateNetlist | undefined {
  if (!/\.(s?v|vg|gv)(\.gz)?$/i.test(path)) return undefined;
  const text = readTextFile(readFileSync(path), path, "Verilog");
  return readGateVerilog({ [path]: text }, library, top);
}
