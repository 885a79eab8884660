/** Clocks for registers that other registers clock, where no constraint describes them. */
import { TRANSITIONS } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { makeClock, type Clock } from "../constraints/constraints";
import { movement, type Circuit } from "./circuit";
import { clockPins, spreadClocks, type ClockNetwork } from "./clocks";
import type { Stages } from "./stages";

/** Past this, the registers that are left stay without a clock, and are reported. */
const MOST_CLOCKS = 256;

/** One for each clocked flip-flop that leads, through logic, to a clock pin that no clock reaches. */
function nextClocks(circuit: Circuit, into: Stages, network: ClockNetwork): Clock[] {
  const isClocked = (wire: number): boolean =>
    TRANSITIONS.some((way) => network.has(movement(wire, way)));
  const all = circuit.cells.flatMap((_, gate) => clockPins(circuit, gate).map(({ wire }) => wire));
  const wires = new Set(all.filter((wire) => !isClocked(wire)));
  const clocks: Clock[] = [];
  for (const wire of wires) {
    const stages = at(into, wire);
    for (const { role, from } of stages) if (role === "logic") wires.add(from.wire);
    const launch = stages.find(({ role }) => role === "launch");
    if (!launch || stages.some(({ role }) => role !== "launch")) continue;
    const [cause, rival] = network.get(movement(launch.from.wire, launch.arc.fromTransition)) ?? [];
    if (!cause || rival) continue;
    // Nothing is known of the ratio, so it may rise or fall at any of its master's active edges.
    const { clock: master, edge } = cause;
    const time = master.edges[edge];
    const clock = makeClock(circuit.nameOf(launch.to), master.period, [launch.to]);
    clock.edges = [time, time + master.period];
    clock.derivation = { master, causes: [[edge], [edge]], isCombinational: false };
    clock.isPropagated = master.isPropagated;
    clock.uncertainty.splice(0, 2, ...master.uncertainty);
    const { slew, networkLatency, sourceLatency } = master;
    clocks.push(master.isPropagated ? clock : { ...clock, slew, networkLatency, sourceLatency });
  }
  return clocks;
}

/** Adds such clocks to `clocks`, down every ripple chain, and gives the network of all. */
export function deriveClocks(
  circuit: Circuit,
  clocks: Clock[],
  order: readonly number[],
  into: Stages,
): ClockNetwork {
  for (;;) {
    const network = spreadClocks(clocks, order, into);
    const added = nextClocks(circuit, into, network);
    if (added.length === 0 || clocks.length + added.length > MOST_CLOCKS) return network;
    clocks.push(...added);
  }
}
