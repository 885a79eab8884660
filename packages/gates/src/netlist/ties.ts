import type { Library } from "../liberty/library";
import { evaluateLogic } from "../liberty/logic";
import { HIGH, LOW, type Gate, type GateNetlist } from "./gates";

/** With each constant coming from a tie cell, if the library has one: layout has no other source. */
export function withTieCells(netlist: GateNetlist, library: Library): GateNetlist {
  const wires = [...netlist.wires];
  const ties: Gate[] = [];
  const connections = [
    ...netlist.ports.map((port) => port.wires),
    ...netlist.gates.flatMap(({ pins }) => Object.values(pins)),
  ];
  const tied = [LOW, HIGH].map((level) => {
    if (!connections.some((bits) => bits.includes(level))) return level;
    for (const cell of library.cells.values()) {
      const pins =
        cell.usable && [...cell.pins.values()].every(({ direction }) => direction === "output")
          ? [...cell.pins.values()]
          : [];
      const pin = pins.find(
        ({ logic }) => logic && evaluateLogic(logic, () => undefined) === (level === HIGH),
      );
      if (!pin) continue;
      const wire = wires.push(`n${wires.length}`) - 1;
      ties.push({ name: `tie${level}`, type: cell.name, module: 0, pins: { [pin.name]: [wire] } });
      return wire;
    }
    return level;
  });
  if (ties.length === 0) return netlist;
  const moved = (bits: readonly number[]): number[] => bits.map((wire) => tied[wire] ?? wire);
  const gates = netlist.gates.map((gate) => ({
    ...gate,
    pins: Object.fromEntries(Object.entries(gate.pins).map(([pin, bits]) => [pin, moved(bits)])),
  }));
  const ports = netlist.ports.map((port) => ({ ...port, wires: moved(port.wires) }));
  return { ...netlist, wires, ports, gates: [...gates, ...ties] };
}
