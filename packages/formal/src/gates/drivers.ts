import {
  HIGH,
  forEachPin,
  type Gate,
  type GateNetlist,
  type GatePort,
  type Library,
  type LibraryCell,
} from "@lateen/gates";
import { DesignError, at, problemCatalogue } from "@lateen/netlist";

/** One cell's output, by the wires that hold its value and, if it can float, that it does. */
export interface Drive {
  readonly value: number;
  readonly off?: number | undefined;
}

export interface Separated {
  readonly gates: GateNetlist;
  /** With a plain output beside each three-state one, for when that floats. */
  readonly library: Library;
  /** For each wire of the given netlist but the constants. */
  readonly drives: ReadonlyMap<number, readonly Drive[]>;
}

const problem = problemCatalogue({
  "shorted-wire": ({ wire }: { wire: string }) => ({
    message: `the wire ${wire} has more than one driver, so the netlist has no defined behaviour`,
  }),
});

const SUPPLY = /^(V(PWR|GND|PB|NB|DD\w*|SS\w*|CC\w*)|GND)$/i;
const offPin = (pin: string): string => `${pin}$off`;

export function wiresOf({ ports }: GateNetlist, direction: GatePort["direction"]): Set<number> {
  return new Set(ports.flatMap((port) => (port.direction === direction ? port.wires : [])));
}

function withPlainOutputs(cell: LibraryCell): LibraryCell {
  const pins = new Map(cell.pins);
  for (const [name, pin] of cell.pins) {
    if (!pin.floats) continue;
    pins.set(name, { ...pin, floats: undefined });
    pins.set(offPin(name), { ...pin, name: offPin(name), logic: pin.floats, floats: undefined });
  }
  return { ...cell, pins };
}

/** Taps and fillers are often in no library. They touch nothing but the supplies. */
function isPhysical({ type, pins }: Gate, library: Library): boolean {
  return !library.cells.has(type) && Object.keys(pins).every((pin) => SUPPLY.test(pin));
}

/** Gives each output that shares its wire, with other cells or the outside, a wire of its own. */
export function separateDrivers(netlist: GateNetlist, library: Library): Separated {
  const wires = [...netlist.wires];
  const drives = new Map([...wires.keys()].slice(HIGH + 1).map((wire) => [wire, [] as Drive[]]));
  const cells = new Map(library.cells);
  const pads = wiresOf(netlist, "inout");
  const refuse = (wire: number, gate?: Gate): never => {
    throw new DesignError([problem("shorted-wire", { wire: at(wires, wire) }, { src: gate?.src })]);
  };
  const alwaysDriven = new Set<number>();
  const fromOutside = new Set<number>();
  for (const { direction, wires: bits } of netlist.ports) {
    for (const wire of direction === "output" ? [] : bits) {
      if (wire <= HIGH ? direction === "input" : fromOutside.has(wire)) refuse(wire);
      fromOutside.add(wire);
      if (direction === "input") alwaysDriven.add(wire);
    }
  }
  const separate = (gate: Gate): Gate => {
    const cell = library.cells.get(gate.type);
    const pins = { ...gate.pins };
    forEachPin(gate, cell, (pin, wire, isOutput, port) => {
      if (!isOutput) return;
      const others = drives.get(wire) ?? refuse(wire, gate);
      const floats = cell?.pins.get(pin)?.floats !== undefined && pin === port;
      if (alwaysDriven.has(wire) || (!floats && others.length > 0)) refuse(wire, gate);
      if (!floats) alwaysDriven.add(wire);
      if (!floats && !pads.has(wire)) return void others.push({ value: wire });
      const value = wires.push("") - 1;
      const off = floats ? wires.push("") - 1 : undefined;
      others.push({ value, off });
      pins[port] = (pins[port] ?? []).map((other) => (other === wire ? value : other));
      if (off === undefined || !cell) return;
      pins[offPin(pin)] = [off];
      cells.set(gate.type, withPlainOutputs(cell));
    });
    return { ...gate, pins };
  };
  const gates = netlist.gates.filter((gate) => !isPhysical(gate, library)).map(separate);
  return { gates: { ...netlist, wires, gates }, library: { ...library, cells }, drives };
}
