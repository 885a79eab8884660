import { forEachPin, type Gate, type GateNetlist, type Library } from "@lateen/gates";
import { at, memoryPath, netPath, writtenMemories, type Netlist } from "@lateen/netlist";
import { plainName, storedName } from "../matching";

/** The stored bits that power up as 1. */
function highBits(source: Netlist): Set<string> {
  const names = new Set<string>();
  const add = (path: string, width: number, init: bigint): void => {
    for (let bit = 0; init >> BigInt(bit) > 0n; bit++) {
      if ((init >> BigInt(bit)) & 1n) names.add(plainName(width > 1 ? `${path}[${bit}]` : path));
    }
  };
  for (const cell of source.cells) {
    if (cell.kind === "register" || cell.kind === "latch")
      add(netPath(source, cell.out), at(source.nets, cell.out).width, cell.init);
  }
  for (const id of writtenMemories(source)) {
    const { init, width } = at(source.memories, id);
    init.forEach((bits, row) => add(`${memoryPath(source, id)}[${row}]`, width, bits));
  }
  return names;
}

/** A netlist has no power-up values, so each storage cell takes that of the register it is named after. */
export function withPowerUpOf(
  source: Netlist,
  netlist: GateNetlist,
  library: Library,
): GateNetlist {
  const high = highBits(source);
  const started = (gate: Gate): Gate => {
    const cell = library.cells.get(gate.type);
    if (!cell?.storage || gate.startsHigh !== undefined) return gate;
    const names = [storedName(gate.name)];
    forEachPin(gate, cell, (pin, wire) => {
      const logic = cell.pins.get(pin)?.logic;
      if (logic?.op === "name" && logic.name === cell.storage?.state)
        names.push(at(netlist.wires, wire));
    });
    return { ...gate, startsHigh: names.some((name) => high.has(plainName(name))) };
  };
  return { ...netlist, gates: netlist.gates.map(started) };
}
