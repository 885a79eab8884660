import { probeChip, type Obstacle } from "@lateen/caravel-model";
import { designError } from "@lateen/netlist";
import type { LiveRun, SessionExtension } from "@lateen/session";
import { Simulator } from "@lateen/sim-wasm";
import { scriptOf, type CaravelAction } from "./actions";
import { inHarness } from "./harness";
import { playScript } from "./live-script";
import { readCaravelSetup } from "./setup";

const obstacles = new WeakMap<LiveRun, Obstacle | undefined>();

/** Simulates the top design inside the chip, and lets the panel act on that. */
export const caravelExtension: SessionExtension = {
  name: "caravel",
  async subject({ settings, workspace, design, options }) {
    const setup = readCaravelSetup(settings);
    if (!setup.harness || probeChip(design.netlist)) return undefined;
    return new Simulator(await inHarness(workspace, design.netlist, setup), options);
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
    /** What kept the last action from having its effect, if anything did. */
    obstacle: (_: undefined, { live }) => obstacles.get(live),
  },
};
