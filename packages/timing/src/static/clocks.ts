import { TRANSITIONS, opposite, type Transition } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { makeClock, type Clock } from "../constraints/constraints";
import { PORT, movement, type Circuit, type Pin } from "./circuit";
import type { Stages } from "./stages";

export interface ClockEdge {
  readonly clock: Clock;
  readonly edge: Transition;
}

/** By `movement`, the clock edges that cause it. */
export type ClockNetwork = ReadonlyMap<number, readonly ClockEdge[]>;

/** Follows clocks through logic. A clock defined on a wire replaces those that reach it. */
export function spreadClocks(
  clocks: readonly Clock[],
  order: readonly number[],
  into: Stages,
): ClockNetwork {
  const network = new Map<number, ClockEdge[]>();
  const add = (key: number, edges: readonly ClockEdge[]): void =>
    void network.set(key, [...new Set([...(network.get(key) ?? []), ...edges])]);
  const isClock = new Uint8Array(into.length);
  for (const clock of clocks) {
    for (const edge of TRANSITIONS) {
      const own = [{ clock, edge }];
      for (const { wire } of clock.sources) {
        add(movement(wire, edge), own);
        isClock[wire] = 1;
      }
    }
  }
  for (const wire of order) {
    if (isClock[wire]) continue;
    for (const { arc, role, from, passes } of at(into, wire)) {
      if (!isClock[from.wire] || role !== "logic" || !passes) continue;
      add(
        movement(wire, arc.toTransition),
        network.get(movement(from.wire, arc.fromTransition)) ?? [],
      );
      isClock[wire] = 1;
    }
  }
  return network;
}

/** The pins at which a gate's outputs are launched or its inputs captured. */
export function clockPins(circuit: Circuit, gate: number): Pin[] {
  const cell = circuit.cells[gate];
  if (!cell || (!cell.storage && cell.checks.length === 0)) return [];
  return at(circuit.gatePins, gate).filter(
    ({ name }) =>
      cell.checks.some(({ clock, kind }) => clock === name && kind === "setup") ||
      cell.arcs.some(({ from, role }) => from === name && role === "launch"),
  );
}

/** The input ports that reach a wire through logic alone. */
function portsBehind(circuit: Circuit, start: number): Pin[] {
  const ports: Pin[] = [];
  const wires = new Set([start]);
  for (const wire of wires) {
    for (const driver of at(circuit.drivers, wire)) {
      if (driver.gate === PORT) ports.push(driver);
      for (const { role, from, to } of circuit.cells[driver.gate]?.arcs ?? []) {
        const input = role === "logic" && to === driver.name && circuit.pinOf(driver.gate, from);
        if (input) wires.add(input.wire);
      }
    }
  }
  return ports;
}

/** A clock of this period on each input that clocks a register. The enable of a gated clock is none. */
export function impliedClocks(circuit: Circuit, period: number): Clock[] {
  const wires = new Set(
    circuit.cells.flatMap((_, gate) => clockPins(circuit, gate).map(({ wire }) => wire)),
  );
  const choices = [...wires].map((wire) => portsBehind(circuit, wire));
  const sources = new Set(choices.filter((ports) => ports.length === 1).flat());
  for (const ports of choices) {
    const named = ports.filter(({ name }) => /cl(oc)?k(?!_?en)|sck|tck/i.test(name));
    if (named.length === 0 && ports.some((port) => sources.has(port))) continue;
    for (const port of named.length > 0 ? named : ports) sources.add(port);
  }
  return [...sources].map((port) => makeClock(port.name, period, [port]));
}

const TICKS_PER_NS = 1e6;
const ticks = (time: number): number => Math.round(time * TICKS_PER_NS);

/** The longest time of which both periods are multiples. */
export function commonStep(a: Clock, b: Clock): number {
  let [x, y] = [ticks(a.period), ticks(b.period)];
  while (y > 0) [x, y] = [y, x % y];
  return x / TICKS_PER_NS;
}

/** How long before this edge the clock made its other one. */
export function pulseBefore({ clock, edge }: ClockEdge): number {
  const gap = clock.edges[edge] - clock.edges[opposite(edge)];
  // Both edges of a clock that a register makes may come at one point of its period.
  return gap > 0 ? gap : gap + clock.period > 1e-9 ? gap + clock.period : clock.period;
}

/** The shortest time from a launching edge to a capturing edge after it. */
export function closestCapture(launch: ClockEdge, capture: ClockEdge): number {
  const step = ticks(commonStep(launch.clock, capture.clock));
  const gap = ticks(capture.clock.edges[capture.edge]) - ticks(launch.clock.edges[launch.edge]);
  return (((gap % step) + step) % step || step) / TICKS_PER_NS;
}
