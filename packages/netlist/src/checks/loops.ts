import { cellInputs } from "../cell-table";
import type { Diagnostic } from "../diagnostic";
import { driverOf } from "../graph";
import { at } from "../lookup";
import { netPath } from "../paths";
import type { Cell, NetId, Netlist } from "../types";
import { stronglyConnected } from "./components";
import { logicInputs } from "./logic";
import { problem, type Language } from "./problems";

/**
 * The bits of a group of nets that form a cycle as words. Each bit has two vertices: the bit, and
 * "any bit of this net up to here", which keeps carry chains and reductions linear in size.
 */
class BitGraph {
  readonly bits: { readonly net: NetId; readonly index: number }[] = [];
  readonly #netlist: Netlist;
  readonly #firstBit = new Map<NetId, number>();
  readonly #concatSources = new Map<Cell, number[][]>();

  constructor(netlist: Netlist, group: readonly NetId[]) {
    this.#netlist = netlist;
    for (const net of group) {
      this.#firstBit.set(net, this.bits.length);
      for (let index = 0; index < this.#width(net); index++) this.bits.push({ net, index });
    }
  }

  #width(net: NetId): number {
    return at(this.#netlist.nets, net).width;
  }

  /** The vertex for a bit of a net's number: past the top it is the sign, or nothing. */
  #bit(net: NetId, index: number): number[] {
    const first = this.#firstBit.get(net);
    const { width, signed } = at(this.#netlist.nets, net);
    if (first === undefined || (index >= width && !signed)) return [];
    return [2 * (first + Math.min(index, width - 1))];
  }

  #upTo(net: NetId, index: number = Infinity): number[] {
    return this.#bit(net, Math.min(index, this.#width(net) - 1)).map((vertex) => vertex + 1);
  }

  edges(vertex: number): number[] {
    const { net, index } = at(this.bits, vertex >> 1);
    if (vertex % 2 === 1) return index > 0 ? [vertex - 1, vertex - 2] : [vertex - 1];
    const cell = driverOf(this.#netlist, net);
    return cell ? this.#sources(cell, index) : [];
  }

  #sources(cell: Cell, index: number): number[] {
    const inputs = cellInputs(cell);
    switch (cell.kind) {
      case "slice":
        return this.#bit(cell.a, index + cell.offset);
      case "concat": {
        const sources =
          this.#concatSources.get(cell) ??
          inputs.flatMap((part) =>
            Array.from({ length: this.#width(part) }, (_, i) => this.#bit(part, i)),
          );
        this.#concatSources.set(cell, sources);
        return at(sources, index);
      }
      case "buf":
      case "not":
      case "and":
      case "or":
      case "xor":
        return inputs.flatMap((input) => this.#bit(input, index));
      case "mux":
      case "switch":
        return inputs.flatMap((input, i) =>
          i === 0 ? this.#upTo(input) : this.#bit(input, index),
        );
      case "tristate": {
        const enable = this.#bit(cell.enable, Math.min(index, this.#width(cell.enable) - 1));
        return [...this.#bit(cell.data, index), ...enable];
      }
      case "add":
      case "sub":
      case "neg":
      case "mul":
        return inputs.flatMap((input) => this.#upTo(input, index));
      case "shl":
        return [...this.#upTo(cell.a, index), ...this.#upTo(cell.b)];
      default:
        return inputs.flatMap((input) => this.#upTo(input));
    }
  }
}

/** A shortest cycle through the first vertex of a strongly connected component, along the flow. */
function cycleIn(graph: BitGraph, component: readonly number[]): number[] {
  const members = new Set(component);
  const start = at(component, 0);
  const feeds = new Map<number, number>();
  const queue = [start];
  for (const vertex of queue) {
    for (const source of graph.edges(vertex)) {
      if (!members.has(source) || feeds.has(source)) continue;
      feeds.set(source, vertex);
      queue.push(source);
    }
  }
  const cycle = [start];
  for (let next = feeds.get(start); next !== undefined && next !== start; next = feeds.get(next)) {
    cycle.push(next);
  }
  return cycle;
}

function describeLoop(netlist: Netlist, bits: BitGraph["bits"], language: Language): Diagnostic {
  const named = bits.filter(({ net }) => at(netlist.nets, net).name !== undefined);
  const steps = (named.length > 0 ? named : bits).map(({ net, index }) => ({
    label: netPath(netlist, net) + (at(netlist.nets, net).width > 1 ? `[${index}]` : ""),
    src: driverOf(netlist, net)?.src,
  }));
  const labels = steps.map((step) => step.label);
  const loop = [...labels, labels[0]].join(" → ");
  const related = steps
    .slice(1)
    .map(({ label, src }) => ({ message: `${label} is driven here`, src }));
  return problem("combinational-loop", { loop, language }, { src: steps[0]?.src, related });
}

/** One error for each group of nets in which some bit depends on itself with no register between. */
export function findLoops(
  netlist: Netlist,
  groups: readonly (readonly NetId[])[],
  language: Language,
): Diagnostic[] {
  return groups.flatMap((group) => {
    const only = at(group, 0);
    if (group.length === 1 && !logicInputs(netlist, only).includes(only)) return [];
    const graph = new BitGraph(netlist, group);
    const loop = stronglyConnected(2 * graph.bits.length, (vertex) => graph.edges(vertex)).find(
      (members) => members.length > 1 || graph.edges(at(members, 0)).includes(at(members, 0)),
    );
    if (!loop) return [];
    const bits = cycleIn(graph, loop).filter((vertex) => vertex % 2 === 0);
    return [
      describeLoop(
        netlist,
        bits.map((vertex) => at(graph.bits, vertex >> 1)),
        language,
      ),
    ];
  });
}
