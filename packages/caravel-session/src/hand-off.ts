import {
  findWarnings,
  handOffFiles,
  probeChip,
  readChip,
  type CaravelWarning,
} from "@lateen/caravel-model";
import { DesignError, designError, type Netlist } from "@lateen/netlist";
import { LiveRun, type Workspace } from "@lateen/session";
import { Simulator } from "@lateen/sim-wasm";
import { strToU8, zipSync } from "fflate";
import { scriptOf } from "./actions";
import { inHarness } from "./harness";
import { playScript } from "./live-script";
import { startUpOf, type CaravelSetup } from "./setup";

function requireProject(design: Netlist): void {
  if (!probeChip(design)) return;
  const fix = "Make the user project the top design, without Caravel(...) around it.";
  throw designError({ code: "caravel-port", message: "the top design is a whole chip", fix });
}

export interface HandOff {
  /** Text by path, laid out as a Caravel user project. */
  readonly files: Readonly<Record<string, string>>;
  readonly zip: Uint8Array;
}

/** Throws `DesignError` if the design does not fit. */
export function handOff(design: Netlist, setup: CaravelSetup): HandOff {
  requireProject(design);
  const files = handOffFiles(design, startUpOf(setup));
  const entries = Object.entries(files).map(([path, text]) => [path, strToU8(text)]);
  return { files, zip: zipSync(Object.fromEntries(entries)) };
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
  playScript(live, (pins) => scriptOf({ kind: "startUp", setup }, pins, probe));
  const { failure } = live.state;
  if (failure) throw new DesignError(failure.diagnostics);
  const warnings = findWarnings(
    readChip(probe, (net) => simulator.getBits({ net })),
    probe.usage,
  );
  // With no board, every input floats.
  return warnings.filter(({ code }) => code !== "reads-floating");
}
