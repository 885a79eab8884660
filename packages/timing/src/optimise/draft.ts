import type { Gate, GateNetlist, LibraryCell } from "@lateen/gates";
import { at } from "@lateen/netlist";
import type { LogicFamily } from "./catalogue";

/** An input of a gate. */
export interface Sink {
  readonly gate: number;
  readonly name: string;
}

/** A netlist being changed. Gates and wires keep their numbers, and new ones are appended. */
export class Draft {
  private readonly gates: Gate[];
  private readonly wires: string[];

  constructor(private readonly base: GateNetlist) {
    this.gates = [...base.gates];
    this.wires = [...base.wires];
  }

  resize(gate: number, cell: LibraryCell): void {
    this.gates[gate] = { ...at(this.gates, gate), type: cell.name };
  }

  /** Puts a buffer between a wire and some of its sinks, and gives the buffer's input. */
  buffer(
    wire: number,
    sinks: readonly Sink[],
    family: LogicFamily,
    cell: LibraryCell,
    driver: number,
  ): Sink {
    const out = this.wires.push(`n${this.wires.length}`) - 1;
    for (const { gate, name } of sinks) {
      const old = at(this.gates, gate);
      this.gates[gate] = { ...old, pins: { ...old.pins, [name]: [out] } };
    }
    const { module, src, srcIsNear } = this.gates[driver] ?? {
      ...at(this.gates, at(sinks, 0).gate),
      srcIsNear: true,
    };
    const { name } = at(family.inputs, 0);
    const pins = { [name]: [wire], [family.output]: [out] };
    const gate = this.gates.length;
    this.gates.push({ name: `buffer${gate}`, type: cell.name, module, pins, src, srcIsNear });
    return { gate, name };
  }

  finish(): GateNetlist {
    return { ...this.base, gates: this.gates, wires: this.wires };
  }
}
