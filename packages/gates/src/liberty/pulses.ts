import type { PulseCheck } from "./library";
import { attribute, groupsOf, type Group } from "./syntax";
import type { Table } from "./table";
import type { Values } from "./values";

const ATTRIBUTES = [
  ["high", "min_pulse_width_high"],
  ["low", "min_pulse_width_low"],
  ["period", "min_period"],
] as const;

/** Liberty has three ways to state these. A pin must meet all that it states. */
export function readPulses(group: Group, pin: string, values: Values): PulseCheck[] {
  const pulses: PulseCheck[] = [];
  const add = (kind: PulseCheck["kind"], least: Table | undefined, owner: Group): void => {
    if (least) pulses.push({ pin, kind, least, when: values.logic(owner, "when") });
  };
  const constant = (owner: Group, name: string): Table | undefined => {
    const time = values.number(owner, name);
    return time ? { rows: [0], columns: [0], values: [time * values.time] } : undefined;
  };
  for (const [kind, name] of ATTRIBUTES) add(kind, constant(group, name), group);
  for (const owner of groupsOf(group, "min_pulse_width")) {
    add("high", constant(owner, "constraint_high"), owner);
    add("low", constant(owner, "constraint_low"), owner);
  }
  for (const owner of groupsOf(group, "minimum_period"))
    add("period", constant(owner, "constraint"), owner);
  for (const timing of groupsOf(group, "timing")) {
    const type = attribute(timing, "timing_type");
    if (type !== "min_pulse_width" && type !== "minimum_period") continue;
    const isPeriod = type === "minimum_period";
    add(isPeriod ? "period" : "high", values.table(timing, "rise_constraint"), timing);
    add(isPeriod ? "period" : "low", values.table(timing, "fall_constraint"), timing);
  }
  return pulses;
}
