/** Says what a timing report leaves out, so that silence is never taken for a pass. */
import { TRANSITIONS, namesIn, type LibraryCell } from "@lateen/gates";
import { at, problemCatalogue, type Diagnostic, type Wording } from "@lateen/netlist";
import { NO_CLOCK, corner, type Clock } from "../constraints/constraints";
import { isExtracted } from "../wires/wiring";
import { BOUNDS, type Pin } from "./circuit";
import { clockPins, commonStep } from "./clocks";
import { limitWarnings } from "./limits";
import type { Timer } from "./timer";

/** Clocks whose edges repeat only after more cycles than this are in effect unrelated. */
const MOST_COMMON_CYCLES = 1000;

/** With one of these warnings timing cannot pass. The user may accept those that are `untimed`. */
export const GAPS = {
  faults: ["no-paths", "sdc-unmatched", "wire-gap", "clock-source"],
  untimed: ["black-box", "unclocked", "loop"],
};

type Some = { readonly first: string; readonly count: number };

const about =
  (fault: string, fix?: string) =>
  ({ first, count }: Some): Wording => ({
    severity: "warning",
    message: `${fault}: ${first}${count > 1 ? ` and ${(count - 1).toLocaleString("en")} more` : ""}`,
    fix,
  });

const problem = problemCatalogue({
  "black-box": about(
    "paths through cells that the library lacks, or gives no times for, are not timed",
  ),
  unclocked: about(
    "registers that no clock reaches are not timed",
    "In an SDC file, name their clock with create_clock or create_generated_clock.",
  ),
  loop: about(
    "combinational loops were cut for timing at",
    "Choose where with set_disable_timing.",
  ),
  "clock-switch": about("a clock is switched where no gating check applies, so it may glitch at"),
  "repeated-cell": about(
    "several libraries define these cells, and only the first is used",
    "Time each corner in a run of its own.",
  ),
  "wire-gap": about(
    "the extracted wires lack these nets or some of their pins",
    "Extract them from this very netlist.",
  ),
  "clock-source": about(
    "no path leads to these generated clocks from their masters, so their latency is not known",
    "Check each -source, or give the latency with set_clock_latency -source.",
  ),
  "ideal-clocks": (): Wording => ({
    severity: "warning",
    message:
      "set_propagated_clock waits for layout: these gates have no clock tree, so clocks stay ideal",
  }),
  "ideal-tree": about(
    "the wires are extracted, but these clocks are ideal, so their skew is not timed",
    "Add set_propagated_clock [all_clocks] to the constraints.",
  ),
  "no-paths": (): Wording => ({
    severity: "warning",
    message: "no path is constrained, so nothing was timed",
    fix: "A period alone times paths between registers. For ports, set input and output delays in an SDC file.",
  }),
  "sdc-unmatched": ({ command }: { command: string }): Wording => ({
    severity: "warning",
    message: `${command} matches no path`,
    fix: "This could have tightened a check, so timing cannot pass. Mend its ends, or remove it.",
  }),
  "clock-crossing": ({
    from,
    to,
    implied,
  }: {
    from: string;
    to: string;
    implied: number;
  }): Wording => ({
    severity: "warning",
    message: `paths from ${from} to ${to} are timed${implied ? " as if both had one period and phase" : ", but these clocks have no short common period"}`,
    fix: "In an SDC file, create each clock and part unrelated ones with set_clock_groups.",
  }),
});

const rootOf = (clock: Clock): Clock =>
  clock.derivation ? rootOf(clock.derivation.master) : clock;

function aboutCrossings({ constraints, endpoints }: Timer): Diagnostic[] {
  if (constraints.clocks.length < 2) return [];
  const implied = constraints.clocksAreImplied ? 1 : 0;
  const found = new Map<string, Diagnostic>();
  for (const { launch, capture, followsClock } of endpoints.flatMap(
    ({ requirements }) => requirements,
  )) {
    const [from, to] = [launch.clock, capture.clock];
    if (rootOf(from) === rootOf(to) || !followsClock) continue;
    if (implied || from.period > MOST_COMMON_CYCLES * commonStep(from, to))
      found.set(
        `${from.name} ${to.name}`,
        problem("clock-crossing", { from: from.name, to: to.name, implied }),
      );
  }
  return [...found.values()];
}

/** It has an output that moves with no delay given, or stores a bit with no setup or hold time given. */
function lacksTimes(cell: LibraryCell): boolean {
  const lacks = (check: string): boolean => !cell.checks.some(({ kind }) => kind === check);
  if (cell.storage?.clock && (lacks("setup") || lacks("hold"))) return true;
  return [...cell.pins.values()].some(
    ({ name, direction, logic }) =>
      direction === "output" &&
      (!logic || namesIn(logic).length > 0) &&
      !cell.arcs.some(({ to }) => to === name),
  );
}

function aboutGates(timer: Timer): Diagnostic[] {
  const { circuit, constants, tree, cuts, gatings } = timer;
  const { gates } = circuit.netlist;
  const untimedTypes = new Set(
    [...new Set(circuit.cells)].filter((cell) => !cell || lacksTimes(cell)),
  );
  const isBlackBox = (gate: number): boolean =>
    untimedTypes.has(circuit.cells[gate]) &&
    at(circuit.gatePins, gate).some(({ name }) => !SUPPLY.test(name));
  const lacksClockPin = (gate: number): boolean =>
    circuit.cells[gate]?.storage !== undefined &&
    clockPins(circuit, gate).length === 0 &&
    circuit.cells[gate].checks.length > 0;
  const isUnclocked = (gate: number): boolean =>
    lacksClockPin(gate) ||
    clockPins(circuit, gate).some((pin) => !tree.reaches(pin) && !constants.isStill(pin));
  const all = gates.map((_, id) => id);
  const lists = {
    "black-box": all.filter(isBlackBox),
    unclocked: all.filter(isUnclocked),
    loop: cuts.map(({ to }) => to.gate),
    "clock-switch": gatings.flatMap(({ leading, enable }) =>
      leading === undefined ? enable.gate : [],
    ),
    "repeated-cell": all.filter((id) => circuit.library.repeatedCells?.has(at(gates, id).type)),
  };
  return (Object.keys(lists) as (keyof typeof lists)[]).flatMap((code) => {
    const first = gates[lists[code][0] ?? -1];
    if (!first) return [];
    return [
      problem(
        code,
        { first: `${first.name} (${first.type})`, count: new Set(lists[code]).size },
        { src: first.src },
      ),
    ];
  });
}

const SUPPLY = /^(V(PWR|GND|PB|NB|DD|SS|CC)|GND$)/i;

function aboutWires({ circuit, constraints, wiring, delays, constants }: Timer): Diagnostic[] {
  if (!wiring || !isExtracted(wiring)) return [];
  const names = circuit.netlist.wires.filter((_, wire) => {
    const [driver] = at(circuit.drivers, wire);
    if (!driver || constants.isStill(driver) || !at(circuit.loads, wire).length) return false;
    return !wiring.wires[wire] || delays.brokenWires.has(wire);
  });
  const ideal = constraints.clocks.filter(
    ({ isPropagated, sources }) => !isPropagated && sources.length > 0,
  );
  return [
    ...names.slice(0, 1).map((first) => problem("wire-gap", { first, count: names.length })),
    ...ideal
      .slice(0, 1)
      .map(({ name }) => problem("ideal-tree", { first: name, count: ideal.length })),
  ];
}

export function coverageWarnings(timer: Timer): Diagnostic[] {
  const { constraints, endpoints, tree } = timer;
  const limits = new Set(
    constraints.exceptions.flatMap(({ kind, source }) => (kind === "delay" ? source : [])),
  );
  const unreached = [...tree.unreached];
  return [
    ...[...limits]
      .filter(({ isAccountedFor }) => !isAccountedFor)
      .slice(0, 200)
      .map((source) =>
        problem("sdc-unmatched", { command: source.command }, { src: source.place() }),
      ),
    ...aboutGates(timer),
    ...aboutWires(timer),
    ...unreached
      .slice(0, 1)
      .map(({ name }) => problem("clock-source", { first: name, count: unreached.length })),
    ...(timer.ignoresPropagation ? [problem("ideal-clocks", {})] : []),
    ...aboutCrossings(timer),
    ...limitWarnings(timer),
    ...(endpoints.length === 0 ? [problem("no-paths", {})] : []),
  ];
}

/** The ports in use that lack a delay against a clock, for setup or for hold. */
export function untimedPorts({ circuit, constraints, constants }: Timer): {
  inputs: string[];
  outputs: string[];
} {
  const clocks = new Set(constraints.clocks.flatMap(({ sources }) => sources));
  const hasDelays = (pin: Pin): boolean => {
    const settings =
      constraints.portDelays.get(pin)?.filter(({ clock }) => clock !== NO_CLOCK) ?? [];
    return BOUNDS.every((bound) =>
      TRANSITIONS.every((way) =>
        settings.some(({ delays }) => corner(delays, bound, way) !== undefined),
      ),
    );
  };
  const untimed = circuit.ports.filter((pin) => {
    const others = at(pin.drives ? circuit.loads : circuit.drivers, pin.wire);
    return others.length > 0 && !clocks.has(pin) && !constants.isStill(pin) && !hasDelays(pin);
  });
  const names = (drives: boolean): string[] =>
    untimed.filter((pin) => pin.drives === drives).map(({ name }) => name);
  return { inputs: names(true), outputs: names(false) };
}
