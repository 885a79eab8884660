import { HIGH, LOW, evaluateLogic } from "@lateen/gates";
import { at } from "@lateen/netlist";
import type { Constraints } from "../constraints/constraints";
import { PORT, type Circuit, type Pin } from "./circuit";

export type Levels = (pin: string) => boolean | undefined;

/** What never moves: tied wires, the cases of the constraints and what follows from them; and what is disabled. */
export class Constants {
  private readonly wires = new Map([
    [LOW, false],
    [HIGH, true],
  ]);
  private readonly touched: Uint8Array;

  constructor(
    private readonly circuit: Circuit,
    private readonly constraints: Constraints,
  ) {
    const touched = (this.touched = new Uint8Array(circuit.cells.length));
    for (const [pin, level] of constraints.constants)
      if (pin.drives) this.wires.set(pin.wire, level);
    for (const { gate } of constraints.constants.keys()) this.settle(gate);
    circuit.gatePins.forEach(
      (pins, gate) => pins.every(({ drives }) => drives) && this.settle(gate),
    );
    for (const wire of this.wires.keys())
      for (const { gate } of at(circuit.loads, wire)) this.settle(gate);
    for (const { gate } of constraints.disabledPins) if (gate !== PORT) touched[gate] = 1;
    for (const gate of constraints.disabledArcs.keys()) touched[gate] = 1;
  }

  /** Whether anything here bears on a gate. */
  touches(gate: number): boolean {
    return this.touched[gate] === 1;
  }

  levelOf(pin: Pin): boolean | undefined {
    return this.constraints.constants.get(pin) ?? this.wires.get(pin.wire);
  }

  levelsAt(gate: number): Levels {
    return (name) => {
      const pin = this.circuit.pinOf(gate, name);
      return pin && this.levelOf(pin);
    };
  }

  /** No path starts at, passes or ends at such a pin. */
  isStill(pin: Pin): boolean {
    return this.levelOf(pin) !== undefined || this.constraints.disabledPins.has(pin);
  }

  /** Of a delay or a check between two pins of one gate. */
  isDisabled(from: Pin, to: Pin): boolean {
    const { disabledPins, disabledArcs } = this.constraints;
    if (disabledPins.has(from) || disabledPins.has(to)) return true;
    return (disabledArcs.get(to.gate) ?? []).some((named) =>
      named.from === undefined && named.to === undefined
        ? to.drives
        : from.name === (named.from ?? from.name) && to.name === (named.to ?? to.name),
    );
  }

  private settle(gate: number): void {
    if (gate === PORT) return;
    const { circuit, wires } = this;
    const levels = this.levelsAt(gate);
    this.touched[gate] = 1;
    for (const { name, wire, drives } of at(circuit.gatePins, gate)) {
      const pin = drives && !wires.has(wire) && circuit.cells[gate]?.pins.get(name);
      if (!pin || !pin.logic || at(circuit.drivers, wire).length > 1) continue;
      const isDriven = !pin.floats || evaluateLogic(pin.floats, levels) === false;
      const level = isDriven ? evaluateLogic(pin.logic, levels) : undefined;
      if (level !== undefined) wires.set(wire, level);
    }
  }
}
