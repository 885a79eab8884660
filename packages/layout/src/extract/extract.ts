import { HIGH, forEachPin, portBitNames, type GateNetlist } from "@lateen/gates";
import { PORT, type Wiring } from "@lateen/timing";
import { Groups } from "../check/boxes";
import type { DrawnLayout, Terminal } from "../check/trace";
import { findCapacitors } from "./capacitors";
import { Network } from "./network";

/** One wire's tree, in pF and kilohms, as the timer takes it. */
export interface ExtractedWire {
  readonly capacitances: number[];
  readonly couplings: number[];
  readonly resistors: { from: number; to: number; resistance: number }[];
  readonly terminals: ExtractedTerminal[];
  /** What makes up `couplings`. Each is listed by both of its wires. */
  readonly neighbours: { node: number; wire: number; otherNode: number; capacitance: number }[];
}

export interface ExtractedTerminal {
  /** An index into the netlist's gates, or `PORT`. */
  readonly gate: number;
  readonly pin: string;
  readonly node: number;
  readonly direction: "input" | "output" | "inout";
}

export interface Parasitics {
  readonly netlist: GateNetlist;
  /** By wire of the netlist. */
  readonly wires: readonly (ExtractedWire | undefined)[];
  /** The same, with clocks timed through their trees. */
  readonly wiring: Wiring;
}

/** A coupling below this many pF goes to ground on both sides, which keeps the total. */
const LEAST_COUPLING = 2e-5;
/** Stands in where a layout is open, so that it can be timed. The checker reports the open. */
const MENDING_KILOHMS = 1e-6;

/** Extracts the wires that are drawn. Cells and ports are found in `netlist` by their names. */
export function extractParasitics(drawn: DrawnLayout, netlist: GateNetlist): Parasitics {
  const network = new Network(drawn);
  const { grounded, coupled } = findCapacitors(drawn, network);
  const ends = drawn.terminals.map(endFinder(drawn, netlist));
  const wireOfNet = new Int32Array(drawn.circuit.nets.length).fill(-1);
  const wires = netlist.wires.map((): ExtractedWire | undefined => undefined);
  ends.forEach((end, terminal) => {
    const net = network.nets.get(terminal);
    if (!end || end.wire <= HIGH || net < 0) return;
    wireOfNet[net] = end.wire;
    wires[end.wire] ??= {
      capacitances: [],
      couplings: [],
      resistors: [],
      terminals: [],
      neighbours: [],
    };
  });
  const wireIndex = (node: number): number => wireOfNet[network.nets.get(node)] ?? -1;
  /** By node of the network, its number in its own wire. */
  const numbers = new Int32Array(grounded.length);
  grounded.forEach((capacitance, node) => {
    const [wire, root] = [wires[wireIndex(node)], network.joined.root(node)];
    if (root !== node) numbers[node] = numbers[root] ?? 0;
    else if (wire) {
      numbers[node] = wire.capacitances.push(capacitance) - 1;
      wire.couplings.push(0);
    }
  });
  ends.forEach((end, terminal) => {
    if (!end || wireIndex(terminal) !== end.wire) return;
    const { gate, pin, direction } = end;
    wires[end.wire]?.terminals.push({ gate, pin, direction, node: numbers[terminal] ?? 0 });
  });
  for (const { from, to, ohms } of network.resistors) {
    const resistor = { from: numbers[from] ?? 0, to: numbers[to] ?? 0, resistance: ohms / 1000 };
    wires[wireIndex(from)]?.resistors.push(resistor);
  }
  const addCoupling = (own: number, other: number, capacitance: number): void => {
    const [wire, node] = [wires[wireIndex(own)], numbers[own] ?? 0];
    if (!wire) return;
    const isKept = capacitance >= LEAST_COUPLING && wireIndex(other) >= 0;
    const list = isKept ? wire.couplings : wire.capacitances;
    list[node] = (list[node] ?? 0) + capacitance;
    const otherNode = numbers[other] ?? 0;
    if (isKept) wire.neighbours.push({ node, wire: wireIndex(other), otherNode, capacitance });
  };
  for (const [key, capacitance] of coupled) {
    const [low, high] = [Math.floor(key / grounded.length), key % grounded.length];
    addCoupling(low, high, capacitance);
    addCoupling(high, low, capacitance);
  }
  for (const wire of wires) if (wire) makeTree(wire);
  return { netlist, wires, wiring: { wires, propagatedClocks: true } };
}

type End = Omit<ExtractedTerminal, "node"> & { readonly wire: number };

/** Gives the netlist's view of a drawn terminal, if it has one. */
function endFinder(
  { circuit }: DrawnLayout,
  netlist: GateNetlist,
): (of: Terminal) => End | undefined {
  const gates = new Map(netlist.gates.map(({ name }, index) => [name, index]));
  const ports = new Map<string, End>();
  for (const port of netlist.ports) {
    portBitNames(port).forEach((pin, bit) => {
      ports.set(pin, { gate: PORT, pin, direction: port.direction, wire: port.wires[bit] ?? 0 });
    });
  }
  return ({ cell, pin, port }) => {
    if (!cell) return ports.get(circuit.ports[port]?.name ?? "");
    const gate = gates.get(cell.name ?? "") ?? -1;
    const found = netlist.gates[gate];
    if (!found || !pin) return undefined;
    let end: End | undefined;
    forEachPin(found, undefined, (name, wire) => {
      if (name === pin.name) end = { gate, pin: name, direction: pin.direction, wire };
    });
    return end;
  };
}

/** Timers differ in how they break a loop, so the greatest resistor of each is dropped here. */
function makeTree({ resistors, capacitances }: ExtractedWire): void {
  const groups = new Groups(capacitances.length);
  const rising = resistors.splice(0).sort((a, b) => a.resistance - b.resistance);
  for (const resistor of rising)
    if (groups.join(resistor.from, resistor.to)) resistors.push(resistor);
  capacitances.forEach((_, to) => {
    if (groups.join(0, to)) resistors.push({ from: 0, to, resistance: MENDING_KILOHMS });
  });
}
