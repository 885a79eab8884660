/** Says what a timing report leaves out, so that silence is never taken for a pass. */
import { TRANSITIONS, type Gate } from "@lateen/gates";
import { at, type Diagnostic } from "@lateen/netlist";
import { movement } from "./circuit";
import { clockPins, commonStep } from "./clocks";
import type { Timer } from "./timer";

/** Clocks whose edges repeat only after more cycles than this are in effect unrelated. */
const MOST_COMMON_CYCLES = 1000;

function aboutGates(
  code: string,
  gates: readonly Gate[],
  fault: string,
  fix?: string,
): Diagnostic[] {
  const [first] = gates;
  if (!first) return [];
  const others = gates.length > 1 ? ` and ${(gates.length - 1).toLocaleString("en")} more` : "";
  return [
    {
      severity: "warning",
      code,
      message: `${fault}: ${first.name} (${first.type})${others}`,
      src: first.src,
      fix,
    },
  ];
}

function aboutClocks({ constraints, endpoints }: Timer): Diagnostic[] {
  if (constraints.clocks.length < 2) return [];
  const messages = new Set<string>();
  for (const { node, capture, followsClock } of endpoints.flatMap(
    ({ requirements }) => requirements,
  )) {
    const [from, to] = [node.tag.launch.clock, capture.clock];
    if (from === to || !followsClock) continue;
    const paths = `paths from ${from.name} to ${to.name}`;
    if (constraints.clocksAreImplied)
      messages.add(`${paths} are timed as if both had one period and phase`);
    else if (from.period > MOST_COMMON_CYCLES * commonStep(from, to))
      messages.add(`${paths} are timed, but these clocks have no short common period`);
  }
  const fix = "In an SDC file, create each clock and part unrelated ones with set_clock_groups.";
  return [...messages].map((message) => ({
    severity: "warning",
    code: "clock-crossing",
    message,
    fix,
  }));
}

export function coverageWarnings(timer: Timer): Diagnostic[] {
  const { circuit, clocks, cuts, endpoints } = timer;
  const { gates } = circuit.netlist;
  const isUnclocked = (gate: number): boolean =>
    clockPins(circuit, gate).some(
      ({ wire }) => !TRANSITIONS.some((way) => clocks.has(movement(wire, way))),
    );
  const connected = (gate: number): boolean =>
    at(circuit.gatePins, gate).some(({ name }) => !/^V[A-Z]{2,}/.test(name));
  const nothing: Diagnostic = {
    severity: "warning",
    code: "no-paths",
    message: "no path is constrained, so nothing was timed",
    fix: "A period alone times paths between registers. For ports, set input and output delays in an SDC file.",
  };
  return [
    ...aboutGates(
      "black-box",
      gates.filter((_, id) => !circuit.cells[id] && connected(id)),
      "paths through cells that the library lacks are not timed",
    ),
    ...aboutGates(
      "unclocked",
      gates.filter((_, id) => isUnclocked(id)),
      "registers that no clock reaches are not timed",
      "In an SDC file, name their clock with create_clock or create_generated_clock.",
    ),
    ...aboutGates(
      "latch",
      gates.filter((_, id) => circuit.cells[id]?.storage?.kind === "latch"),
      "latches borrow no time, so their data is due when they open",
    ),
    ...aboutGates(
      "loop",
      [...new Set(cuts.map(({ to }) => at(gates, to.gate)))],
      "combinational loops were cut for timing at",
    ),
    ...aboutClocks(timer),
    ...(endpoints.length === 0 ? [nothing] : []),
  ];
}
