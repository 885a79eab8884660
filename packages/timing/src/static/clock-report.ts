import type { Clock } from "../constraints/constraints";
import { LATE } from "./circuit";
import type { Chip } from "./graph";
import type { Timer } from "./timer";

export interface ClockReport {
  readonly name: string;
  readonly periodNs: number;
  /** From its pulse widths and the paths that it both launches and captures; null without any such path, or if no period would do. */
  readonly minPeriodNs: number | null;
  readonly maxFrequencyMhz: number | null;
  readonly propagated: boolean;
  /** The longest that it takes to reach a register, and how much sooner it reaches the first. Null if it is ideal. */
  readonly latencyNs: number | null;
  readonly skewNs: number | null;
}

function periodScales(timer: Timer, chip: Chip): Map<Clock, number> {
  const scales = new Map<Clock, number>();
  const raise = (clock: Clock, scale: number): void =>
    void scales.set(clock, Math.max(scale, scales.get(clock) ?? 0));
  for (const endpoint of timer.endpoints) {
    for (const requirement of endpoint.bound === LATE ? endpoint.requirements : []) {
      const { launch, capture, opening } = requirement;
      if (launch.clock !== capture.clock) continue;
      const scale = timer.periodScale(chip, endpoint, requirement);
      if (scale !== undefined || opening) raise(capture.clock, scale ?? Infinity);
    }
  }
  for (const pulse of timer.pulses)
    if (scales.has(pulse.start.clock))
      raise(pulse.start.clock, 1 - timer.pulseSlack(chip, pulse) / pulse.width);
  return scales;
}

/** By propagated clock: when it first and last reaches a register. */
function arrivalRanges(timer: Timer, chip: Chip): Map<Clock, readonly [number, number]> {
  const { circuit, tree, constraints } = timer;
  const ranges = new Map<Clock, readonly [number, number]>();
  if (!constraints.clocks.some(({ isPropagated }) => isPropagated)) return ranges;
  circuit.cells.forEach((cell, gate) => {
    const arc = cell?.arcs.find(({ role }) => role === "launch");
    const pin = arc && circuit.pinOf(gate, arc.from);
    for (const tap of pin ? tree.at(pin, arc.fromTransition) : []) {
      const time = timer.latency(chip, tap, LATE);
      const [first, last] = ranges.get(tap.clock) ?? [time, time];
      if (tap.clock.isPropagated)
        ranges.set(tap.clock, [Math.min(first, time), Math.max(last, time)]);
    }
  });
  return ranges;
}

export function reportClocks(timer: Timer, chip: Chip): ClockReport[] {
  const [scales, ranges] = [periodScales(timer, chip), arrivalRanges(timer, chip)];
  return timer.constraints.clocks.map((clock) => {
    const shortest = clock.period * (scales.get(clock) ?? 0);
    const minPeriodNs = shortest > 0 && shortest < Infinity ? shortest : null;
    const range = ranges.get(clock);
    return {
      name: clock.name,
      periodNs: clock.period,
      minPeriodNs,
      maxFrequencyMhz: minPeriodNs && 1000 / minPeriodNs,
      propagated: clock.isPropagated,
      latencyNs: range ? range[1] : null,
      skewNs: range ? range[1] - range[0] : null,
    };
  });
}
