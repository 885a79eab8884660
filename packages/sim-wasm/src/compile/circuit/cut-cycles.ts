import { at, type NetId } from "@lateen/netlist";
import { addNet, setDriver, type Circuit, type Feedback, type Latch } from "./circuit";
import type { Components } from "./components";

/**
 * Makes some nets of each cycle stored ones, so that the rest is a function of the state. The
 * generated code then recomputes those nets until they stay the same.
 */
export function cutCycles(circuit: Circuit, { cycles, levels }: Components): void {
  if (cycles.length === 0) return;
  const openLatches = new Map(circuit.latches.map((latch) => [latch.next, latch]));
  cycles.forEach((members, index) => {
    const latches: Latch[] = [];
    for (const net of members) {
      const cell = openLatches.get(net)?.cell;
      if (!cell) continue;
      openLatches.delete(net);
      // It holds its own latest value, so a latch that closes itself stays closed.
      const { scope, enable: select, data: whenTrue } = cell;
      setDriver(circuit, net, { kind: "mux", scope, out: net, select, whenTrue, whenFalse: net });
      latches.push({ ...cut(circuit, net), cell });
    }
    const cuts = feedbackNets(circuit, members).map((net) => cut(circuit, net));
    const origins = members.flatMap((net) =>
      net < circuit.netlistNets ? net : (at(circuit.nets, net).partOf ?? []),
    );
    circuit.loops.push({
      nets: [...new Set(origins)].sort((a, b) => a - b),
      level: at(levels, index),
      cuts,
      latches,
    });
  });
  circuit.latches = [...openLatches.values()];
}

function cut(circuit: Circuit, stored: NetId): Feedback {
  const next = addNet(circuit, at(circuit.nets, stored));
  const cell = circuit.drivers[stored];
  setDriver(circuit, next, cell && { ...cell, out: next });
  setDriver(circuit, stored, undefined);
  return { stored, next };
}

/** The nets that a depth-first search comes back to. Every cycle has one. */
function feedbackNets({ inputs }: Circuit, members: readonly NetId[]): NetId[] {
  const unvisited = new Set(members);
  const onPath = new Set<NetId>();
  const found = new Set<NetId>();
  // A net goes back on the stack, inverted, to leave the path after its operands.
  const stack = members.toReversed();
  for (let net = stack.pop(); net !== undefined; net = stack.pop()) {
    if (net < 0) onPath.delete(~net);
    else if (unvisited.delete(net)) {
      onPath.add(net);
      stack.push(~net);
      for (const input of at(inputs, net)) {
        if (onPath.has(input)) found.add(input);
        else if (unvisited.has(input)) stack.push(input);
      }
    }
  }
  return [...found];
}
