// The way back from an x, as people read it.
import type { SourceLocation } from "@lateen/netlist";
import { extractBits, type Vector } from "@lateen/verilog";
import { signalPath, type Probe } from "@lateen/waveform";
import { LANE_WORDS } from "../model/signal";
import { reachOf } from "../model/spans";
import type { EventSimulation } from "../simulation";
import { logicText } from "../trace/changes";
import type { Recording } from "../trace/recording";
import { Waves } from "../trace/waves";
import { lowestUnknown } from "./blame";
import { follow } from "./follow";
import { Trail, type Link, type Reason, type Unknown } from "./trail";
import { isUnknown } from "./moment";

export interface UnknownStep {
  /** The signal, as the waves name it. */
  readonly path: string;
  /** Its bits, the most significant first. */
  readonly value: string;
  /** In femtoseconds. */
  readonly time: bigint;
  readonly reason: Reason;
  readonly text: string;
  readonly src: SourceLocation;
}

const MAX_SHOWN_BITS = 64;

const WORDINGS: Readonly<Record<Reason, string>> = {
  driven: "It is driven from an unknown value.",
  assigned: "It was assigned an unknown value.",
  condition: "The condition that decides what it is assigned was unknown.",
  delayed: "It follows an unknown value after a delay.",
  unassigned: "It has no initial value, and nothing has assigned it a known one yet.",
  undriven:
    "Nothing drives it. Look for an unconnected port, a misspelt name, or drivers that are all off.",
  conflict: "Its drivers disagree.",
  primitive: "Its primitive's table gives x for these inputs.",
  forgotten: "It was unknown already at the earliest time that is still recorded.",
  unexplained:
    "The cause lies in something that the recording does not show, such as a task or a loop of logic.",
  written: "The source gives it x.",
  floating: "The source gives it z.",
  range: "It is read with an index that is out of range.",
  division: "It comes from a division by zero.",
  call: "It comes from a function whose arguments are all known.",
};

/** From the signal asked about to the cause. Empty if the signal has no x or z at that time. */
export function tellUnknown(
  simulation: EventSimulation,
  recording: Recording,
  probe: Probe,
  time: bigint,
): UnknownStep[] {
  const { hierarchy, survey, design, system } = simulation.program;
  const { catalogue } = system;
  const ticks = system.ticks(time);
  const track = new Waves(system, recording).trackOf(probe);
  const value = track?.value(track.entryAt(ticks)) as Vector;
  const { signal } = catalogue.entries[probe.signal] ?? {};
  if (!signal || !isUnknown(value)) return [];
  const offset = probe.slice?.offset ?? 0;
  const part = extractBits(
    value,
    signal.vector?.width ?? 0,
    offset,
    probe.slice?.width ?? signal.vector?.width ?? 0,
  );
  if (!isUnknown(part)) return [];
  const first = {
    signal,
    address: catalogue.addressOf(probe) ?? 0,
    bit: offset + lowestUnknown(part),
    time: ticks,
  };
  const links = follow(
    new Trail({ hierarchy, recording }, simulation.compiled.nets, survey),
    first,
  );

  const probeOf = ({ name, address, signal: held }: Unknown): Probe | undefined => {
    const reference = name && reachOf(name.node)?.reference;
    if (!name || !reference) return probe;
    const from = (32 * (address - held.address)) / LANE_WORDS;
    const named = catalogue.covering(
      hierarchy.owner(name.at, reference.variable, reference.route),
      reference.variable,
      { from, to: from + 1 },
    );
    return named[0];
  };
  const steps: UnknownStep[] = [];
  for (const link of links) {
    const named = probeOf(link.unknown);
    const told = {
      reason: link.reason,
      text: wording(link, simulation, recording),
      src: design.locate(link.place),
    };
    // The simulator's own variables have no names, so their part is told as that of the signal before.
    if (!named) Object.assign(steps.at(-1) ?? {}, told);
    else {
      const held = recording.track(link.unknown.signal, link.unknown.address);
      const bits = logicText(held.value(held.entryAt(link.unknown.time)) as Vector, held.width);
      const path =
        signalPath(catalogue.tree, named.signal) +
        (named.row === undefined ? "" : `[${named.row}]`);
      const shown = bits.length > MAX_SHOWN_BITS ? `…${bits.slice(-MAX_SHOWN_BITS)}` : bits;
      steps.push({
        path,
        value: shown,
        time: system.femtoseconds(Math.max(link.unknown.time, 0)),
        ...told,
      });
    }
  }
  return steps;
}

function wording(
  { reason, when, unknown }: Link,
  { system }: EventSimulation,
  recording: Recording,
): string {
  const text = WORDINGS[reason];
  if (reason !== "unassigned")
    return when === undefined || when < 0 ? text : `At ${system.timeText(when)}: ${text}`;
  const track = recording.track(unknown.signal, unknown.address);
  let entry = track.entryAt(unknown.time);
  while (entry < track.length && !track.isKnown(entry)) entry++;
  if (entry === track.length)
    return `${text} It never becomes known: give it a reset or an initial value.`;
  return `${text} It first becomes known at ${system.timeText(track.times[entry])}.`;
}
