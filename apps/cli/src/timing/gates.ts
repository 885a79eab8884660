import { readFileSync } from "node:fs";
import { gateSources } from "@lateen/project";
import { decodeText } from "@lateen/text";
import {
  parsePeriod,
  readGateVerilog,
  type GateNetlist,
  type Library,
  type TimingGoal,
} from "@lateen/timing";
import { loadDesign, openWorkspace } from "../frame/design";
import { UsageError, printDiagnostics } from "../frame/output";
import type { MappingOptions } from "./options";

export function loadGoal({ period, sdc }: MappingOptions): TimingGoal {
  const periodNs = period === undefined ? undefined : parsePeriod(period);
  if (period !== undefined && periodNs === undefined) {
    throw new UsageError(
      `cannot use the period "${period}"; give a time from 1ps to 1s, such as 10ns, or a frequency, such as 50MHz`,
    );
  }
  return {
    periodNs,
    sdc: sdc === undefined ? undefined : { file: sdc, text: decodeText(readFileSync(sdc)) },
  };
}

/** A netlist of the library's cells as it stands, or any other design synthesised. Prints warnings. */
export async function loadGates(
  files: readonly string[],
  options: MappingOptions,
  library: Library,
  goal: TimingGoal,
): Promise<GateNetlist> {
  const { workspace, top } = openWorkspace(files, options);
  const mapped = readGateVerilog(gateSources(workspace.files, top), library, top.name);
  if (mapped) return mapped;
  const { netlist } = await loadDesign(files, options);
  const { synthesise } = await import("@lateen/yosys");
  const { gates, warnings } = await synthesise(netlist, {
    target: "liberty",
    library,
    goal,
    flatten: options.flatten,
  });
  await printDiagnostics(warnings);
  return gates;
}
