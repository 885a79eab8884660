import {
  access,
  drivePads,
  frame,
  planStartUp,
  probeChip,
  readRegister,
  registerNamed,
  runStartUp,
  transfer,
  writeAll,
  type Bus,
  type ChipProbe,
  type Drive,
  type Pins,
  type Script,
  type Write,
} from "@lateen/caravel-model";
import { designError } from "@lateen/hdl-core";
import { Simulator } from "@lateen/sim-wasm";
import type { SessionExtension } from "../session/session";
import { inHarness } from "./harness";
import { playScript } from "./live-script";
import { readCaravelSetup, startUpOf, type CaravelSetup } from "./setup";

/** What the panel can do to the chip. */
export type CaravelAction =
  | { readonly kind: "write"; readonly bus: Bus; readonly writes: readonly Write[] }
  | { readonly kind: "read"; readonly bus: Bus; readonly register: string }
  | { readonly kind: "transfer"; readonly bus: Bus }
  | { readonly kind: "access"; readonly address: number; readonly data?: number | undefined }
  | { readonly kind: "frame"; readonly bytes: readonly number[] }
  | { readonly kind: "startUp"; readonly setup: CaravelSetup }
  | { readonly kind: "drive"; readonly pads: readonly number[]; readonly level: Drive }
  | { readonly kind: "switch"; readonly input: string; readonly on: boolean };

function scriptOf(action: CaravelAction, pins: Pins, { usage }: ChipProbe): Script<unknown> | void {
  switch (action.kind) {
    case "write":
      return writeAll(pins, action.bus, action.writes);
    case "read":
      return readRegister(pins, action.bus, registerNamed(action.register));
    case "transfer":
      return transfer(pins, action.bus);
    case "access":
      return access(pins, action.address, action.data);
    case "frame":
      return frame(pins, action.bytes);
    case "startUp":
      return runStartUp(pins, planStartUp(startUpOf(action.setup), usage));
    case "drive":
      return drivePads(pins, action.pads, action.level);
    case "switch":
      return pins.set(action.input, BigInt(action.on));
  }
}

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
      playScript(live, (pins) => scriptOf(action, pins, probe));
      return session.state();
    },
  },
};
