import { probeChip, type Obstacle } from "@lateen/caravel-model";
import { designError, formatDiagnostic } from "@lateen/netlist";
import { diagnose, type LiveRun, type SessionExtension, type Workspace } from "@lateen/session";
import { Simulator } from "@lateen/sim-wasm";
import { scriptOf, type CaravelAction } from "./actions";
import { runFirmware, type FirmwareReport } from "./firmware";
import { inHarness } from "./harness";
import { playScript } from "./live-script";
import { readCaravelSetup } from "./setup";

const obstacles = new WeakMap<LiveRun, Obstacle | undefined>();
/** The files that each chip was built from, and what its firmware did last. */
const workspaces = new WeakMap<Simulator, Workspace>();
const reports = new WeakMap<LiveRun, FirmwareReport | { readonly problem: string }>();

/** Simulates the top design inside the chip, and lets the panel act on that. */
export const caravelExtension: SessionExtension = {
  name: "caravel",
  async subject({ settings, workspace, design, options }) {
    const setup = readCaravelSetup(settings);
    const isChip = probeChip(design.netlist);
    if (!setup.harness && !isChip) return undefined;
    const simulator = new Simulator(
      isChip ? design.netlist : await inHarness(workspace, design.netlist, setup),
      options,
    );
    workspaces.set(simulator, workspace);
    return simulator;
  },
  calls: {
    act(action: CaravelAction, session) {
      const { live } = session;
      const probe = probeChip(live.simulator.netlist);
      if (!probe) throw designError({ code: "no-run", message: "No Caravel chip is running." });
      obstacles.set(
        live,
        playScript(live, (pins) => scriptOf(action, pins, probe)),
      );
      return session.state();
    },
    /** Firmware that fails has moved the run too, so its fault is part of the report. */
    async runFirmware(file: string, session) {
      const { live } = session;
      const workspace = workspaces.get(live.simulator);
      if (!workspace) throw designError({ code: "no-run", message: "No Caravel chip is running." });
      const failed = (error: unknown): { problem: string } => ({
        problem: diagnose(error).map(formatDiagnostic).join("\n"),
      });
      reports.set(live, await runFirmware(workspace, live, file).catch(failed));
      return session.state();
    },
    firmwareReport: (_: undefined, { live }) => reports.get(live),
    /** What kept the last action from having its effect, if anything did. */
    obstacle: (_: undefined, { live }) => obstacles.get(live),
  },
};
