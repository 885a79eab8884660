import { cellInputs } from "../cell-table";
import { driverOf } from "../graph";
import type { NetId, Netlist } from "../types";
import { stronglyConnected } from "./components";

/** The nets from which `net` follows with no register, latch or black box between. */
export function logicInputs(netlist: Netlist, net: NetId): readonly NetId[] {
  const cell = driverOf(netlist, net);
  const isOpaque = cell?.kind === "register" || cell?.kind === "latch" || cell?.kind === "instance";
  return !cell || isOpaque ? [] : cellInputs(cell);
}

/** Every net in groups that depend on one another, each group after those that feed it. */
export function logicOrder(netlist: Netlist): NetId[][] {
  return stronglyConnected(netlist.nets.length, (net) => logicInputs(netlist, net));
}
