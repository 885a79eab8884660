import { driverOf } from "../netlist/graph";
import { at } from "../netlist/lookup";
import type { Cell, NetId, Netlist } from "../netlist/types";

const WIRE_HOPS = 16;

/** The power-up level of a one-bit net that is a register's output, or a wire from one. */
function storedLevel(netlist: Netlist, start: NetId): boolean | undefined {
  let net = start;
  for (let hop = 0; hop < WIRE_HOPS && at(netlist.nets, net).width === 1; hop++) {
    const cell = driverOf(netlist, net);
    if (cell?.kind === "register" && !cell.uninitialised) return cell.init !== 0n;
    if (cell?.kind !== "buf") break;
    net = cell.a;
  }
  return undefined;
}

function resetAtPowerUp(netlist: Netlist, cell: Cell): Cell {
  if (cell.kind !== "register" || !cell.reset?.async || cell.uninitialised) return cell;
  const { signal, activeLow, value } = cell.reset;
  const isHeld = value !== cell.init && storedLevel(netlist, signal) === !activeLow;
  return isHeld ? { ...cell, init: value } : cell;
}

/**
 * A register's initial value makes no edge in Verilog, so an asynchronous reset that it holds active
 * from the start would be missed. Here the registers that it resets start at their reset values.
 */
export function withResetsAtPowerUp(given: Netlist): Netlist {
  for (let netlist = given; ;) {
    const before = netlist;
    const cells = before.cells.map((cell) => resetAtPowerUp(before, cell));
    if (cells.every((cell, index) => cell === before.cells[index])) return netlist;
    netlist = { ...netlist, cells };
  }
}
