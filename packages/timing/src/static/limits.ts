/** Slews, loads and fan-outs beyond what the constraints allow, or after layout the library. */
import { FALL, RISE } from "@lateen/gates";
import { at, type Diagnostic } from "@lateen/netlist";
import { LATE, movement, slot, type Pin } from "./circuit";
import type { Timer } from "./timer";

const WORDS = { slew: ["slew", " ns"], load: ["load", " pF"], fanout: ["fan-out", ""] } as const;

export function limitWarnings({ circuit, constraints, delays, tree, wiring }: Timer): Diagnostic[] {
  const { slews, capacitances } = delays;
  const isLaidOut = wiring !== undefined && wiring.wires.length > 0;
  // An ideal clock has no buffers yet.
  const isIdealClock = ({ wire }: Pin): boolean =>
    at(circuit.loads, wire).some((load) =>
      tree.at(load, RISE).some(({ clock }) => !clock.isPropagated),
    );
  const measures = {
    slew: (pin: Pin) =>
      Math.max(at(slews, slot(pin, LATE, RISE)), at(slews, slot(pin, LATE, FALL))),
    load: ({ wire, drives }: Pin) =>
      drives
        ? Math.max(at(capacitances, movement(wire, RISE)), at(capacitances, movement(wire, FALL)))
        : 0,
    fanout: ({ wire, drives }: Pin) => (drives ? at(circuit.loads, wire).length : 0),
  };
  return (["slew", "load", "fanout"] as const).flatMap((kind): Diagnostic[] => {
    const stated = constraints.limits[kind];
    if (stated.size === 0 && !isLaidOut) return [];
    const over = circuit.pins.flatMap((pin) => {
      const known = isLaidOut ? circuit.cells[pin.gate]?.pins.get(pin.name) : undefined;
      const own = kind === "slew" ? known?.maxSlew : kind === "load" ? known?.maxLoad : undefined;
      const limit = Math.min(own || Infinity, stated.narrowest(pin) ?? Infinity);
      const value = measures[kind](pin);
      return value > limit && !isIdealClock(pin) ? [{ pin, value, limit }] : [];
    });
    const [worst] = over.sort((a, b) => b.value / b.limit - a.value / a.limit);
    if (!worst) return [];
    const [noun, unit] = WORDS[kind];
    const amount = (value: number): string => `${Number(value.toPrecision(3))}${unit}`;
    const [name, count] = [circuit.nameOf(worst.pin), over.length];
    return [
      {
        severity: "warning",
        code: `${kind}-limit`,
        args: { pin: name, count, value: worst.value, limit: worst.limit },
        message: `the ${noun} is over its limit at ${count.toLocaleString("en")} ${count > 1 ? "pins" : "pin"}, most at ${name}: ${amount(worst.value)} for ${amount(worst.limit)}`,
        src: circuit.netlist.gates[worst.pin.gate]?.src,
      },
    ];
  });
}
