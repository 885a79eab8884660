import { driverOf, sourceNet, type Cell, type NetId, type Netlist } from "@lateen/netlist";

/** The power-up level of a one-bit net that is a register's output, or a wire from one. */
function storedLevel(netlist: Netlist, start: NetId): boolean | undefined {
  const cell = driverOf(netlist, sourceNet(netlist, start));
  return cell?.kind === "register" && !cell.uninitialised ? cell.init !== 0n : undefined;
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
