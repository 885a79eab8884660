import { at, cellInputs, type Netlist } from "@lateen/netlist";
import type { Circuit } from "../circuit/circuit";
import type { Demand } from "../lower/demand";

/** The nets that decide the next state and the events. */
export function stateRoots(netlist: Netlist, circuit: Circuit): Demand[] {
  const roots: Demand[] = [];
  for (const cell of netlist.cells) {
    if (cell.kind === "register") {
      const { width } = at(netlist.nets, cell.out);
      for (const net of cellInputs(cell)) roots.push([net, width]);
    } else if (cell.kind === "memoryWrite") {
      roots.push([cell.data, at(netlist.memories, cell.memory).width]);
      for (const net of [cell.address, cell.enable, cell.clock]) roots.push([net, Infinity]);
    } else if (cell.kind === "check" || cell.kind === "print") {
      for (const net of cellInputs(cell)) roots.push([net, Infinity]);
    } else if (cell.kind === "latch") roots.push([cell.enable, 1]);
  }
  const inLoops = circuit.loops.flatMap((loop) => [...loop.cuts, ...loop.latches]);
  for (const { next } of [...circuit.latches, ...inLoops]) roots.push([next, Infinity]);
  return roots;
}
