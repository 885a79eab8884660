import {
  at,
  cellOutputs,
  connectivity,
  sourceNet,
  type CellId,
  type ItemAtPlace,
  type NetId,
  type Netlist,
  type ScopeId,
} from "@lateen/netlist";
import { traceFeed } from "../circuit/wiring";
import type { PlacedNode, Placement } from "../layout/types";
import type { SignalRef } from "./types";

/** Parts of a drawing: symbols by their index, and signals by their source net. */
export interface Marks {
  readonly nodes: readonly number[];
  readonly signals: readonly NetId[];
}

/** The module whose schematic shows an item best. An instance is seen from outside. */
export function homeScope(
  netlist: Netlist,
  { net, cell, memory, scope }: ItemAtPlace,
): ScopeId | undefined {
  if (scope !== undefined) return at(netlist.scopes, scope).parent ?? scope;
  return (netlist.cells[cell ?? -1] ?? netlist.nets[net ?? -1] ?? netlist.memories[memory ?? -1])
    ?.scope;
}

/** Finds the things of a netlist in a drawing of it. */
export class Locator {
  private readonly refs = new Map<NetId, SignalRef>();
  private readonly sources = new Map<NetId, NetId>();
  /** The signals that are one wire across the ports of open instances. */
  private readonly families = new Map<NetId, NetId[]>();
  private readonly nodesByCell = new Map<CellId, number>();

  constructor(
    private readonly netlist: Netlist,
    private readonly placement: Placement,
  ) {
    placement.nodes.forEach(({ node }, index) => {
      for (const cell of node.subject.cells)
        if (!this.nodesByCell.has(cell)) this.nodesByCell.set(cell, index);
      for (const { signal } of [...node.inputs, ...node.outputs])
        if (signal) this.refs.set(signal.source, signal);
    });
    for (const { source, net, aliases } of this.refs.values()) {
      for (const alias of [net, ...aliases]) this.sources.set(alias, source);
      const root = sourceNet(netlist, source);
      this.families.set(root, [...(this.families.get(root) ?? []), source]);
    }
    for (const source of this.refs.keys()) this.sources.set(source, source);
  }

  signal(source: NetId): SignalRef | undefined {
    return this.refs.get(source);
  }

  find({ net, cell, memory, scope }: ItemAtPlace): Marks {
    const where = (test: (placed: PlacedNode) => boolean): number[] =>
      this.placement.nodes.flatMap((placed, index) => (test(placed) ? index : []));
    if (scope !== undefined)
      return { nodes: where(({ node }) => node.subject.child === scope), signals: [] };
    if (memory !== undefined)
      return { nodes: where(({ node }) => node.subject.memory === memory), signals: [] };
    const node = this.nodesByCell.get(cell ?? -1);
    const made =
      cell === undefined || node !== undefined
        ? undefined
        : cellOutputs(at(this.netlist.cells, cell))[0];
    const wanted = net ?? made;
    const signals = wanted === undefined ? [] : this.signalsOf(wanted);
    if (node !== undefined || wanted === undefined)
      return { nodes: node === undefined ? [] : [node], signals };
    const ports = where(
      ({ node: { symbol, subject } }) => subject.net === wanted && /^(in|out)put$/.test(symbol),
    );
    if (ports.length + signals.length > 0) return { nodes: ports, signals };
    // It lies within a block, or within a symbol that stands for several cells.
    const { from } = traceFeed(this.netlist, at(this.netlist.nets, wanted).scope, wanted);
    const around = from && this.nodesByCell.get(connectivity(this.netlist).driver(from.net) ?? -1);
    return { nodes: around === undefined ? [] : [around], signals };
  }

  private signalsOf(net: NetId): NetId[] {
    const { netlist } = this;
    const source = this.sources.get(net) ?? this.sources.get(sourceNet(netlist, net));
    return this.families.get(sourceNet(netlist, source ?? net)) ?? [];
  }

  /** The symbol to bring into view: a marked one, a signal's driver, or else one that reads it. */
  anchor({ nodes, signals }: Marks): PlacedNode | undefined {
    const all = this.placement.nodes;
    const touches = (pins: readonly { signal?: SignalRef | undefined }[]): boolean =>
      pins.some(({ signal }) => signal && signals.includes(signal.source));
    return (
      all[nodes[0] ?? -1] ??
      all.find(({ node }) => touches(node.outputs)) ??
      all.find(({ node }) => touches(node.inputs))
    );
  }
}
