/** The clock pins that need a pulse of some width, or a period of some length. */
import { FALL, RISE, evaluateLogic, lookUp, opposite, type PulseCheck } from "@lateen/gates";
import type { Constraints } from "../constraints/constraints";
import type { Delays } from "../delay/calculate";
import { LATE, type Circuit, type Pin } from "./circuit";
import type { ClockTap, ClockTree } from "./clock-tree";
import { clockPins, pulseBefore } from "./clocks";
import type { Constants } from "./constants";

export interface Pulse {
  readonly pin: Pin;
  readonly kind: PulseCheck["kind"];
  readonly least: number;
  readonly start: ClockTap;
  readonly end: ClockTap;
  /** As the clock is defined, before its tree. */
  readonly width: number;
  /** As a requirement's. */
  credit: number;
}

interface Parts {
  readonly circuit: Circuit;
  readonly constraints: Constraints;
  readonly constants: Constants;
  readonly delays: Delays;
  readonly tree: ClockTree;
}

const KINDS = ["high", "low", "period"] as const;

function pulsesAt(
  parts: Parts,
  pin: Pin,
  kind: PulseCheck["kind"],
  checks: readonly PulseCheck[],
): Pulse[] {
  const { constraints, delays, tree } = parts;
  const first = kind === "low" ? FALL : RISE;
  const last = kind === "period" ? first : opposite(first);
  const pulses: Pulse[] = [];
  for (const start of tree.at(pin, first)) {
    let least =
      kind === "period" ? undefined : constraints.leastPulses[kind].narrowest(pin, start.clock);
    for (const check of checks) {
      if (check.pin !== pin.name || check.kind !== kind) continue;
      const needed = lookUp(
        check.least,
        delays.clockSlew(pin, LATE, first),
        delays.clockSlew(pin, LATE, last),
      );
      least = Math.max(least ?? needed, needed);
    }
    const end =
      kind === "period"
        ? start
        : tree
            .at(pin, last)
            .find(({ clock, edge }) => clock === start.clock && edge !== start.edge);
    if (least === undefined || !end) continue;
    pulses.push({
      pin,
      kind,
      least,
      start,
      end,
      width: kind === "period" ? start.clock.period : pulseBefore(end),
      credit: 0,
    });
  }
  return pulses;
}

export function findPulses(parts: Parts): Pulse[] {
  const { circuit, constraints, constants, tree } = parts;
  const areStated = constraints.leastPulses.high.size + constraints.leastPulses.low.size > 0;
  const pulses: Pulse[] = [];
  circuit.cells.forEach((cell, gate) => {
    if (!cell || (cell.pulses.length === 0 && !areStated)) return;
    const levels = constants.levelsAt(gate);
    const checks = cell.pulses.filter(({ when }) => !when || evaluateLogic(when, levels) !== false);
    for (const pin of circuit.gatePins[gate] ?? []) {
      const isNamed = constraints.leastPulses.high.has(pin) || constraints.leastPulses.low.has(pin);
      const isChecked =
        isNamed ||
        checks.some((check) => check.pin === pin.name) ||
        (areStated && clockPins(circuit, gate).includes(pin));
      if (isChecked && tree.reaches(pin))
        for (const kind of KINDS) pulses.push(...pulsesAt(parts, pin, kind, checks));
    }
  });
  return pulses;
}
