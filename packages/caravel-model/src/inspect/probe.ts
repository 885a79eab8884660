import { at, findMemory, findNet, type MemoryId, type NetId, type Netlist } from "@lateen/netlist";
import { ALL_PADS, specialFunction, type Chip } from "../spec/pads";
import { registersOf, type Register } from "../spec/registers";
import { projectUsage, type Usage } from "./usage";

/** The signals that tell the state of the chip, by path. */
export const PATHS = {
  power: "power",
  resetb: "resetb",
  porb: "core.porb",
  socReset: "core.socReset",
  busy: "core.housekeeping.busy",
  bridgeOwns: "core.housekeeping.wishbone.owns",
  xferWritten: "core.housekeeping.registers.xfer_written",
  padData: "core.housekeeping.registers.padData",
  everLoaded: "core.chains.everLoaded",
  active: "core.active",
  userOut: "core.control.userOut",
  userOeb: "core.control.userOeb",
  cellOut: "cells.out",
  cellOeb: "cells.oeb",
  boardDrives: "board_drives",
  boardLevel: "board_level",
  hostDriving: "host.driving",
  level: "pads",
  strong: "cells.strong",
  floating: "floating",
  contended: "contended",
  vccd1: "vccd1",
  vccd2: "vccd2",
  vdda1: "vdda1",
  vdda2: "vdda2",
  irq: "irq",
  userIrq: "mprj.user_irq",
  analyserToProject: "mprj.la_data_in",
  analyserFromProject: "mprj.la_data_out",
  cpuCount: "cpu.count",
  spiCount: "host.count",
} as const;

export function registerPath({ name, owner }: Register): string {
  return `${owner === "soc" ? "management" : "core.housekeeping.registers"}.${name}`;
}

export function switchPath(chip: Chip, pad: number): string | undefined {
  const special = specialFunction(chip, pad);
  return special && `core.housekeeping.functions.${special.switch}`;
}

/** Where a chip's state is to be found in its netlist. */
export interface ChipProbe {
  readonly chip: Chip;
  readonly hasDll: boolean;
  readonly projectName: string;
  readonly nets: ReadonlyMap<string, NetId>;
  readonly cpuLog: MemoryId;
  readonly spiLog: MemoryId;
  readonly usage: Usage;
}

/** Nothing unless the netlist's top is what `Caravel` makes. */
export function probeChip(netlist: Netlist): ChipProbe | undefined {
  const chip = at(netlist.scopes, 0).module;
  if (chip !== "caravel" && chip !== "caravan") return undefined;
  const switches = ALL_PADS.flatMap((pad) => switchPath(chip, pad) ?? []);
  const nets = new Map<string, NetId>();
  for (const path of [
    ...Object.values(PATHS),
    ...registersOf(chip).map(registerPath),
    ...switches,
  ]) {
    const net = findNet(netlist, path);
    if (net === undefined) return undefined;
    nets.set(path, net);
  }
  const [cpuLog, spiLog] = [findMemory(netlist, "cpu.log"), findMemory(netlist, "host.log")];
  if (cpuLog === undefined || spiLog === undefined) return undefined;
  const isProject = ({ name, parent = 0 }: Netlist["scopes"][number]): boolean =>
    name === "project" && at(netlist.scopes, parent).name === "mprj";
  const projectName = netlist.scopes.find(isProject)?.module ?? "";
  const hasDll = findNet(netlist, "dll_clk") !== undefined;
  return {
    chip,
    hasDll,
    projectName,
    nets,
    cpuLog,
    spiLog,
    usage: projectUsage(netlist, chip, "mprj.project."),
  };
}
