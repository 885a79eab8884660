import { at } from "@lateen/netlist";
import type { Circuit, Pin } from "../static/circuit";
import type { Clock, Constraints } from "./constraints";

export type ObjectKind = "clock" | "port" | "pin" | "cell" | "net";

/** Something that a constraint can name, with the pins that it stands for. */
export interface DesignObject {
  readonly kind: ObjectKind;
  readonly name: string;
  readonly pins: readonly Pin[];
  readonly clock?: Clock;
}

/** `*` and `?` are wild, `.` and `/` both part instances, and a bus's name stands for its bits. */
function namePattern(glob: string): RegExp {
  const parts = glob
    .replaceAll("\\", "")
    .replace(/\*+/g, "*")
    .replace(/[^\w]/g, (sign) => {
      if (sign === "*" || sign === "?") return sign === "*" ? ".*" : ".";
      return sign === "." || sign === "/" ? "[./]" : `\\${sign}`;
    });
  return new RegExp(`^${parts}(?:\\[\\d+\\])?$`);
}

/** Finds a circuit's objects by name. */
export class DesignObjects {
  private readonly lists = new Map<ObjectKind, readonly DesignObject[]>();

  constructor(
    private readonly circuit: Circuit,
    private readonly constraints: Constraints,
  ) {}

  all(kind: ObjectKind): readonly DesignObject[] {
    if (kind === "clock")
      return this.constraints.clocks.map((clock) => ({ kind, name: clock.name, pins: [], clock }));
    const list = this.lists.get(kind) ?? this.list(kind);
    this.lists.set(kind, list);
    return list;
  }

  matching(kind: ObjectKind, glob: string, atAnyDepth = false): DesignObject[] {
    const patterns = [glob, ...(atAnyDepth ? [`*/${glob}`] : [])].map(namePattern);
    return this.all(kind).filter(({ name }) => patterns.some((pattern) => pattern.test(name)));
  }

  private list(kind: ObjectKind): DesignObject[] {
    const { circuit } = this;
    const { gates, wires } = circuit.netlist;
    if (kind === "cell")
      return gates.map(({ name }, gate) => ({ kind, name, pins: at(circuit.gatePins, gate) }));
    if (kind === "net")
      return wires.map((name, wire) => ({ kind, name, pins: at(circuit.drivers, wire) }));
    const pins = kind === "port" ? circuit.ports : circuit.gatePins.flat();
    return pins.map((pin) => ({ kind, name: circuit.nameOf(pin), pins: [pin] }));
  }
}
