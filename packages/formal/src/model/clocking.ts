import {
  at,
  cellInputs,
  cellTrigger,
  driverOf,
  sourceNet,
  type Cell,
  type NetId,
} from "@lateen/netlist";
import { proofClockOf } from "@lateen/sim-wasm";
import type { Stepping } from "../types";
import { causesOf, logicOf, type Cone } from "./cone";

/** What a step of a proof is, for one design. */
export interface Clocking {
  readonly stepping: Stepping;
  /** The inputs that clocks are made from, apart from the proof's own. */
  readonly clocks: readonly NetId[];
  readonly proofClock: NetId | undefined;
}

/**
 * Takes the longest step that leaves out no order of events. `multiclock` forces the shortest if
 * true, and makes all clock inputs tick together if false.
 */
export function chooseClocking(cone: Cone, multiclock: boolean | undefined): Clocking {
  const { netlist } = cone;
  const proofClock = proofClockOf(netlist);
  const triggers = netlist.cells.flatMap(
    (cell) => (cell.kind !== "print" && cellTrigger(cell)) || [],
  );
  const upstream = new Set(triggers.map(({ clock }) => clock));
  for (const net of upstream) {
    const cell = logicOf(netlist, net);
    // What a clock gate's latch lets through is data, set up before the edge.
    const causes = cell?.kind === "latch" ? [cell.enable] : cell ? cellInputs(cell) : [];
    for (const cause of causes) upstream.add(cause);
  }
  const isFree = (net: NetId): boolean =>
    (driverOf(netlist, net)?.kind ?? "anyValue") === "anyValue";
  const clocks = [...upstream]
    .filter((net) => isFree(net) && net !== proofClock)
    .sort((a, b) => a - b);

  const areInputs = triggers.every(
    ({ clock, edge }) => edge === "rising" && !driverOf(netlist, sourceNet(netlist, clock)),
  );
  const readsClock = (cell: Cell): boolean => {
    const isWire = cell.kind === "buf" && at(netlist.nets, cell.out).width === 1;
    const uses = causesOf(cell).filter((net) => clocks.includes(sourceNet(netlist, net)));
    const trigger = cellTrigger(cell);
    return !isWire && uses.length > (trigger && uses.includes(trigger.clock) ? 1 : 0);
  };
  const hasLatches = clocks.length > 0 && cone.cells.some(({ kind }) => kind === "latch");
  const isPlain = areInputs && !hasLatches && ![...cone.cells, ...cone.checks].some(readsClock);
  if (multiclock || !isPlain) return { stepping: "change", clocks, proofClock };
  const together = clocks.length <= 1 || multiclock === false;
  return { stepping: together ? "cycle" : "edge", clocks, proofClock };
}
