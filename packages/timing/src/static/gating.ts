/** Where logic stops and starts a clock. */
import { FALL, RISE, evaluateLogic, type Transition } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { PORT, movement, type Circuit, type Pin } from "./circuit";
import { clockPins, type ClockNetwork } from "./clocks";
import type { Constants } from "./constants";
import type { Stages } from "./stages";

/** `enable` must stay still from the `leading` edge of `clock` to its other. */
export interface Gating {
  readonly clock: Pin;
  readonly enable: Pin;
  /** Nothing if no level of the clock hides the enable, as in a multiplexer. */
  readonly leading: Transition | undefined;
}

interface Parts {
  readonly circuit: Circuit;
  readonly constants: Constants;
  readonly clocks: ClockNetwork;
  readonly into: Stages;
}

/** The gates of logic through which a clock reaches a register, while other inputs of theirs move. */
export function findGatings({ circuit, constants, clocks, into }: Parts): Gating[] {
  const isClock = (wire: number): boolean =>
    clocks.has(movement(wire, RISE)) || clocks.has(movement(wire, FALL));
  const clocksRegister = (pin: Pin): boolean =>
    pin.gate !== PORT && clockPins(circuit, pin.gate).includes(pin);
  const wires = new Set(
    [...clocks.keys()]
      .map((key) => key >> 1)
      .filter((wire) => at(circuit.loads, wire).some(clocksRegister)),
  );
  const gatings: Gating[] = [];
  for (const wire of wires) {
    for (const output of at(circuit.drivers, wire)) {
      const stages = at(into, wire).filter(({ role, to }) => role === "logic" && to === output);
      const inputs = [...new Set(stages.map(({ from }) => from))];
      const cell = circuit.cells[output.gate];
      const logic = cell?.pins.get(output.name)?.logic;
      const levels = constants.levelsAt(output.gate);
      for (const clock of inputs.filter((pin) => isClock(pin.wire))) {
        wires.add(clock.wire);
        // A cell made for gating has checks of its own.
        if (cell?.checks.length) continue;
        const hides = (level: boolean): boolean =>
          logic !== undefined &&
          evaluateLogic(logic, (name) => (name === clock.name ? level : levels(name))) !==
            undefined;
        const leading = hides(false) ? RISE : hides(true) ? FALL : undefined;
        for (const enable of inputs)
          if (!isClock(enable.wire)) gatings.push({ clock, enable, leading });
      }
    }
  }
  return gatings;
}
