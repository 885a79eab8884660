import {
  forEachPin,
  portBitNames,
  type GateNetlist,
  type Library,
  type LibraryCell,
  type LibraryPin,
  type Transition,
} from "@lateen/gates";
import { at } from "@lateen/netlist";

/** The `gate` of a pin that is a bit of a port. */
export const PORT = -1;

/** Where a gate or a port meets a wire. An inout port or pin is two. */
export interface Pin {
  readonly id: number;
  readonly gate: number;
  readonly name: string;
  readonly wire: number;
  readonly drives: boolean;
  readonly capacitance: readonly [number, number];
  /** At `2 * bound + transition`. */
  readonly capacitanceRange: readonly [number, number, number, number];
}

/** The earliest or the latest that something can happen. It indexes pairs of values. */
export type Bound = 0 | 1;
export const EARLY = 0;
export const LATE = 1;
export const BOUNDS: readonly Bound[] = [EARLY, LATE];

export function otherBound(bound: Bound): Bound {
  return bound === LATE ? EARLY : LATE;
}

/** The place of a value in an array that has four for each pin. */
export function slot(pin: Pin, bound: Bound, transition: Transition): number {
  return pin.id * 4 + bound * 2 + transition;
}

/** One number for a wire that moves in one direction. */
export function movement(wire: number, transition: Transition): number {
  return wire * 2 + transition;
}

const UNLOADED = { capacitance: [0, 0], capacitanceRange: [0, 0, 0, 0] } as const;

/** A gate netlist bound to its library, with who drives and who reads each wire. */
export class Circuit {
  readonly pins: Pin[] = [];
  readonly ports: Pin[] = [];
  /** By gate. */
  readonly cells: (LibraryCell | undefined)[];
  readonly gatePins: Pin[][];
  /** By wire. */
  readonly drivers: Pin[][];
  readonly loads: Pin[][];

  constructor(
    readonly netlist: GateNetlist,
    readonly library: Library,
  ) {
    this.drivers = netlist.wires.map(() => []);
    this.loads = netlist.wires.map(() => []);
    this.cells = netlist.gates.map(({ type }) => library.cells.get(type));
    for (const port of netlist.ports) {
      portBitNames(port).forEach((name, bit) => {
        const wire = at(port.wires, bit);
        if (port.direction !== "output") this.ports.push(this.add(PORT, name, wire, true));
        if (port.direction !== "input") this.ports.push(this.add(PORT, name, wire, false));
      });
    }
    this.gatePins = netlist.gates.map((gate, id) => {
      const pins: Pin[] = [];
      forEachPin(gate, this.cells[id], (name, wire, drives) => {
        const known = this.cells[id]?.pins.get(name);
        pins.push(this.add(id, name, wire, drives, known));
        if (known?.direction === "inout") pins.push(this.add(id, name, wire, true));
      });
      return pins;
    });
  }

  pinOf(gate: number, name: string): Pin | undefined {
    for (const pin of this.gatePins[gate] ?? []) if (pin.name === name) return pin;
    return undefined;
  }

  outputOf(gate: number, name: string): Pin | undefined {
    for (const pin of this.gatePins[gate] ?? []) if (pin.drives && pin.name === name) return pin;
    return undefined;
  }

  /** `instance/pin`, or the port's name. */
  nameOf({ gate, name }: Pin): string {
    return gate === PORT ? name : `${at(this.netlist.gates, gate).name}/${name}`;
  }

  private add(gate: number, name: string, wire: number, drives: boolean, known?: LibraryPin): Pin {
    const { capacitance, capacitanceRange } = known ?? UNLOADED;
    const pin = { id: this.pins.length, gate, name, wire, drives, capacitance, capacitanceRange };
    this.pins.push(pin);
    at(drives ? this.drivers : this.loads, wire).push(pin);
    return pin;
  }
}
