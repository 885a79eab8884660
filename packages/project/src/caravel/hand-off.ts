import {
  findWarnings,
  handOffFiles,
  planStartUp,
  probeChip,
  readChip,
  runStartUp,
  type CaravelWarning,
} from "@lateen/caravel-model";
import { DesignError, designError, type Netlist } from "@lateen/hdl-core";
import { Simulator } from "@lateen/sim-wasm";
import { strToU8, zipSync } from "fflate";
import type { Workspace } from "../design/workspace";
import { LiveRun } from "../session/live-run";
import { inHarness } from "./harness";
import { playScript } from "./live-script";
import { startUpOf, type CaravelSetup } from "./setup";

function requireProject(design: Netlist): void {
  if (!probeChip(design)) return;
  const fix = "Make the user project the top design, without Caravel(...) around it.";
  throw designError({ code: "caravel-port", message: "the top design is a whole chip", fix });
}

/** A zip laid out as a Caravel user project. Throws `DesignError` if the design does not fit. */
export function handOffZip(
  design: Netlist,
  setup: CaravelSetup,
): { zip: Uint8Array; paths: string[] } {
  requireProject(design);
  const files = Object.entries(handOffFiles(design, startUpOf(setup)));
  const zip = zipSync(Object.fromEntries(files.map(([path, text]) => [path, strToU8(text)])));
  return { zip, paths: files.map(([path]) => path) };
}

/** Powers the chip up, does what the hand-off's firmware does, and tells what is then wrong. */
export async function warningsAfterStartUp(
  workspace: Workspace,
  design: Netlist,
  setup: CaravelSetup,
): Promise<CaravelWarning[]> {
  requireProject(design);
  const simulator = new Simulator(await inHarness(workspace, design, setup), { onPrint() {} });
  const probe = probeChip(simulator.netlist);
  if (!probe) throw new Error("The harness has lost the names of its signals.");
  const live = new LiveRun(simulator);
  playScript(live, (pins) => runStartUp(pins, planStartUp(startUpOf(setup), probe.usage)));
  const { failure } = live.state;
  if (failure) throw new DesignError(failure.diagnostics);
  const warnings = findWarnings(
    readChip(probe, (net) => simulator.getBits({ net })),
    probe.usage,
  );
  // With no board, every input floats.
  return warnings.filter(({ code }) => code !== "reads-floating");
}
