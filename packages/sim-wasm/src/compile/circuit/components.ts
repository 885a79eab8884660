import { at, stronglyConnected, type NetId } from "@lateen/netlist";
import type { Circuit } from "./circuit";

export interface Components {
  /** The strongly connected sets of nets that hold a cycle, those upstream first. */
  readonly cycles: readonly (readonly NetId[])[];
  /** For each cycle, the greatest number of other cycles on a path that leads to it. */
  readonly levels: readonly number[];
}

export function findCycles({ inputs }: Circuit): Components {
  const cycles: NetId[][] = [];
  const levels: number[] = [];
  const cyclesBefore = new Int32Array(inputs.length);
  for (const members of stronglyConnected(inputs.length, (net) => at(inputs, net))) {
    let level = 0;
    let isCycle = members.length > 1;
    for (const net of members) {
      for (const input of at(inputs, net)) {
        level = Math.max(level, cyclesBefore[input] ?? 0);
        isCycle ||= input === net;
      }
    }
    if (isCycle) {
      cycles.push(members);
      levels.push(level++);
    }
    for (const net of members) cyclesBefore[net] = level;
  }
  return { cycles, levels };
}
