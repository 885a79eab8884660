import { CROSSING_ATTRIBUTE } from "../attributes";
import { cellInputs } from "../cell-table";
import type { Diagnostic } from "../diagnostic";
import { connectivity, driverOf, sourceNet } from "../graph";
import { at } from "../lookup";
import { memoryPath, netPath } from "../paths";
import type { Cell, MemoryWriteCell, NetId, Netlist, RegisterCell } from "../types";
import { logicInputs } from "./logic";
import { problem, type Language } from "./problems";

type Clocked = RegisterCell | MemoryWriteCell;

const WIRING = new Set<Cell["kind"]>(["buf", "slice", "concat"]);

/**
 * The inputs and black-box outputs that a clock is made from. Gated and divided clocks share one
 * with their source, and timing analysis covers the paths between such clocks.
 */
function clockRoots(netlist: Netlist, clock: NetId): Set<NetId> {
  const roots = new Set<NetId>();
  const reached = new Set([clock]);
  for (const net of reached) {
    const cell = driverOf(netlist, net);
    if (!cell || cell.kind === "instance") roots.add(net);
    else if (cell.kind === "register") reached.add(cell.clock);
    else for (const input of cellInputs(cell)) reached.add(input);
  }
  return roots;
}

/** Whether only wires lead from a register to `net`, so that it cannot glitch. */
function comesStraightFromRegisters(netlist: Netlist, net: NetId): boolean {
  const reached = new Set([net]);
  for (const next of reached) {
    const cell = driverOf(netlist, next);
    if (cell && WIRING.has(cell.kind)) for (const input of cellInputs(cell)) reached.add(input);
    else if (cell && cell.kind !== "register" && cell.kind !== "const") return false;
  }
  return true;
}

/** Whether a register's output goes, by wires alone, to a second register on the same clock. */
function feedsSecondStage(netlist: Netlist, first: RegisterCell): boolean {
  const reached = new Set([first.out]);
  let found = false;
  for (const net of reached) {
    for (const id of connectivity(netlist).readers(net)) {
      const cell = at(netlist.cells, id);
      if (WIRING.has(cell.kind) && "out" in cell) reached.add(cell.out);
      else if (cell.kind === "register") {
        found ||= sourceNet(netlist, cell.clock) === sourceNet(netlist, first.clock);
      }
    }
  }
  return found;
}

function isSynchroniser(netlist: Netlist, cell: Clocked): boolean {
  if (cell.kind !== "register") return false;
  const marks = { ...at(netlist.nets, cell.out).attributes, ...cell.attributes };
  if (
    Object.keys(marks).some((key) => [CROSSING_ATTRIBUTE, "async_reg"].includes(key.toLowerCase()))
  ) {
    return true;
  }
  return comesStraightFromRegisters(netlist, cell.data) && feedsSecondStage(netlist, cell);
}

/** For each net, one register of each clock from which logic alone leads to it. */
function launchers(
  netlist: Netlist,
  groups: readonly (readonly NetId[])[],
): (readonly RegisterCell[])[] {
  const none: readonly RegisterCell[] = [];
  const found = netlist.nets.map(() => none);
  const clockOf = (cell: RegisterCell): NetId => sourceNet(netlist, cell.clock);
  for (const group of groups) {
    const driver = driverOf(netlist, at(group, 0));
    let merged = driver?.kind === "register" ? [driver] : none;
    for (const input of group.flatMap((net) => logicInputs(netlist, net))) {
      const known = merged.map(clockOf);
      const added = at(found, input).filter((cell) => !known.includes(clockOf(cell)));
      if (added.length > 0) merged = merged.length > 0 ? [...merged, ...added] : at(found, input);
    }
    for (const net of group) found[net] = merged;
  }
  return found;
}

/** A warning for each register or memory that samples an unrelated clock's register unguarded. */
export function findCrossings(
  netlist: Netlist,
  groups: readonly (readonly NetId[])[],
  language: Language,
): Diagnostic[] {
  const clocked = netlist.cells.filter(
    (cell): cell is Clocked => cell.kind === "register" || cell.kind === "memoryWrite",
  );
  const sources = new Map(clocked.map(({ clock }) => [clock, sourceNet(netlist, clock)]));
  const roots = new Map(
    [...new Set(sources.values())].map((net) => [net, clockRoots(netlist, net)]),
  );
  if (roots.size < 2) return [];
  const rootsOf = ({ clock }: Clocked): Set<NetId> =>
    roots.get(sources.get(clock) ?? clock) ?? new Set();
  const clockName = (cell: Clocked): string =>
    netPath(netlist, sources.get(cell.clock) ?? cell.clock);
  const launched = launchers(netlist, groups);

  return clocked.flatMap((cell): Diagnostic[] => {
    const sampled =
      cell.kind === "register"
        ? [cell.data, cell.enable, cell.reset?.async ? undefined : cell.reset?.signal]
        : [cell.address, cell.data, cell.enable];
    const own = rootsOf(cell);
    const foreign = sampled
      .flatMap((net) => (net === undefined ? [] : at(launched, net)))
      .find((source) => ![...rootsOf(source)].some((root) => own.has(root)) && own.size > 0);
    if (!foreign || isSynchroniser(netlist, cell)) return [];
    const source = netPath(netlist, foreign.out);
    const target =
      cell.kind === "register" ? netPath(netlist, cell.out) : memoryPath(netlist, cell.memory);
    const args = {
      target,
      targetClock: clockName(cell),
      source,
      sourceClock: clockName(foreign),
      language,
    };
    const related = [{ message: `${source} is declared here`, src: foreign.src }];
    return [problem("unsynchronised-crossing", args, { src: cell.src, related })];
  });
}
