/** How many logic cells nextpnr makes of an iCE40 netlist. Each has a LUT, a carry and a flip-flop. */
import { HIGH, LOW, type Gate, type GateNetlist } from "@lateen/gates";
import { at } from "@lateen/netlist";

/** The cells that supply 0 and 1. */
const CONSTANT_CELLS = 2;

interface Reader {
  /** None for a port. */
  readonly gate?: Gate;
  readonly pin: string;
}

const wireAt = (gate: Gate, pin: string): number => gate.pins[pin]?.[0] ?? LOW;
const isLut = (gate: Gate | undefined): gate is Gate => gate?.type === "SB_LUT4";
const isCarry = (gate: Gate | undefined): gate is Gate => gate?.type === "SB_CARRY";
const isFlipFlop = (gate: Gate | undefined): boolean => gate?.type.startsWith("SB_DFF") ?? false;

function readersByWire({ wires, gates, ports }: GateNetlist): Reader[][] {
  const readers = wires.map((): Reader[] => []);
  for (const gate of gates) {
    for (const [pin, connected] of Object.entries(gate.pins)) {
      if (gate.outputs?.includes(pin)) continue;
      for (const wire of connected) at(readers, wire).push({ gate, pin });
    }
  }
  for (const { name, direction, wires: outputs } of ports) {
    if (direction !== "input") for (const wire of outputs) at(readers, wire).push({ pin: name });
  }
  return readers;
}

/**
 * A carry shares a cell with a LUT whose upper inputs are its own. nextpnr tries only one of the
 * LUTs that read the carry in, so where there are several this takes it that it misses.
 */
function hostsOf(
  carries: readonly Gate[],
  luts: readonly Gate[],
  readers: readonly Reader[][],
): Map<Gate, Gate> {
  const free = new Map<string, Gate[]>();
  for (const lut of luts) {
    const key = `${wireAt(lut, "I1")} ${wireAt(lut, "I2")}`;
    const alike = free.get(key) ?? [];
    free.set(key, alike);
    alike.push(lut);
  }
  const hosts = new Map<Gate, Gate>();
  for (const carry of carries) {
    const alike = free.get(`${wireAt(carry, "I0")} ${wireAt(carry, "I1")}`) ?? [];
    const carryIn = wireAt(carry, "CI");
    const rivals =
      carryIn <= HIGH
        ? []
        : at(readers, carryIn).filter(({ gate, pin }) => isLut(gate) && pin === "I3");
    const fits = (lut: Gate): boolean =>
      carryIn <= HIGH ? alike.length === 1 : rivals.length === 1 && rivals[0]?.gate === lut;
    const index = alike.findIndex(fits);
    if (index >= 0) hosts.set(carry, at(alike.splice(index, 1), 0));
  }
  return hosts;
}

/** A carry with no such LUT takes in one of two inputs that feeds it, if that is otherwise alone. */
function countAbsorbed(carries: readonly Gate[], free: readonly Gate[]): number {
  const small = free.filter((lut) => wireAt(lut, "I0") === LOW && wireAt(lut, "I1") === LOW);
  const outputs = new Set(small.map((lut) => wireAt(lut, "O")));
  return carries.filter((carry) => ["I0", "I1"].some((pin) => outputs.delete(wireAt(carry, pin))))
    .length;
}

/** A carry has no way into or out of its chain but through a cell that does nothing else. */
function cellsForCarries(
  netlist: GateNetlist,
  readers: readonly Reader[][],
  withFlipFlop: readonly Gate[],
): number {
  const carries = netlist.gates.filter(isCarry);
  const luts = netlist.gates.filter(isLut);
  const hosts = hostsOf(carries, luts, readers);
  const taken = new Set([...hosts.values(), ...withFlipFlop]);
  const alone = carries.filter((carry) => !hosts.has(carry));
  const carried = new Set(carries.map((carry) => wireAt(carry, "CO")));
  let cells =
    alone.length -
    countAbsorbed(
      alone,
      luts.filter((lut) => !taken.has(lut)),
    );
  for (const carry of carries) {
    const carryIn = wireAt(carry, "CI");
    if (carryIn > HIGH && !carried.has(carryIn)) cells++;
    const users = at(readers, wireAt(carry, "CO"));
    const next = users.find(({ gate, pin }) => isCarry(gate) && pin === "CI")?.gate;
    const above = next ? hosts.get(next) : users.find(({ gate }) => isLut(gate))?.gate;
    const staysInChain = ({ gate, pin }: Reader): boolean =>
      gate !== undefined && (gate === next ? pin === "CI" : gate === above && pin === "I3");
    if (!users.every(staysInChain)) cells++;
  }
  return cells;
}

export function countLogicCells(netlist: GateNetlist): number {
  const readers = readersByWire(netlist);
  const luts = netlist.gates.filter(isLut);
  // A flip-flop shares a cell only with a LUT that feeds nothing else.
  const shared = luts.filter((lut) => {
    const [only, ...others] = at(readers, wireAt(lut, "O"));
    return others.length === 0 && isFlipFlop(only?.gate) && only?.pin === "D";
  });
  const flipFlops = netlist.gates.filter(isFlipFlop).length - shared.length;
  return luts.length + flipFlops + cellsForCarries(netlist, readers, shared) + CONSTANT_CELLS;
}
