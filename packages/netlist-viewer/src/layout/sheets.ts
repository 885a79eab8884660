import { at, type NetId } from "@lateen/netlist";
import type { ElkExtendedEdge, ElkNode, ElkPort } from "elkjs/lib/elk-api";
import type { Sheet, SheetNode, SignalRef } from "../view/types";
import type { CachingEngine } from "./engine";
import { footprintOf, innerOrigin } from "./measure";
import { flowOrder } from "./order";
import {
  combined,
  shifted,
  type Footprint,
  type PlacedNode,
  type PlacedWire,
  type Placement,
  type Point,
} from "./types";

const OPTIONS = {
  "elk.algorithm": "layered",
  "elk.direction": "RIGHT",
  "elk.edgeRouting": "ORTHOGONAL",
  "elk.padding": "[top=0,left=0,bottom=0,right=0]",
  "elk.separateConnectedComponents": "false",
  "elk.spacing.nodeNode": "12",
  "elk.spacing.edgeNode": "8",
  "elk.spacing.edgeEdge": "8",
  "elk.spacing.nodeSelfLoop": "8",
  "elk.layered.spacing.nodeNodeBetweenLayers": "14",
  "elk.layered.spacing.edgeNodeBetweenLayers": "8",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "8",
  "elk.layered.cycleBreaking.strategy": "MODEL_ORDER",
};

/** With more wires than this, ELK's most careful settings cost more time than they are worth. */
const CAREFUL_WIRES = 120;
/** With this share of its nodes seen before, a sheet keeps their order from top to bottom. */
const FAMILIAR_SHARE = 0.7;
const COLUMN_GAP = 6;

interface Link {
  readonly signal: SignalRef;
  readonly from: { readonly node: number; readonly pin: number };
  readonly to: { readonly node: number; readonly pin: number };
}

/** Lays out sheets, the contents of open boxes first. */
export class SheetLayouter {
  private readonly lastPlaces = new Map<string, Map<string, Point>>();

  constructor(private readonly engine: CachingEngine) {}

  async place(sheet: Sheet): Promise<Placement> {
    const nodes = inFlowOrder(sheet.nodes);
    const inners = await Promise.all(
      nodes.map((node) => (node.inner ? this.place(node.inner) : undefined)),
    );
    const footprints = nodes.map((node, index) => footprintOf(node, inners[index]));
    const links = linksOf(nodes);
    const graph = elkGraph(nodes, footprints, links);
    const result =
      links.length === 0
        ? column(graph)
        : await this.engine.layout(graph, (plain) => this.guided(plain, sheet, nodes));

    const placed = nodes.map(({ inner, ...node }, index): PlacedNode => {
      const { x = 0, y = 0 } = at(result.children ?? [], index);
      return { ...at(footprints, index), x, y, node, depth: 0, isOpen: inner !== undefined };
    });
    this.lastPlaces.set(sheet.id, new Map(placed.map(({ node, x, y }) => [node.id, { x, y }])));
    const contents = inners.flatMap((inner, index) =>
      inner ? [inside(at(placed, index), at(nodes, index), inner)] : [],
    );
    const size = { width: result.width ?? 0, height: result.height ?? 0 };
    return combined(size, [
      { nodes: placed, wires: wiresOf(links, result), frames: [] },
      ...contents,
    ]);
  }

  private guided(graph: ElkNode, sheet: Sheet, nodes: readonly SheetNode[]): ElkNode {
    const last = this.lastPlaces.get(sheet.id);
    const places = nodes.map((node) => last?.get(node.id));
    if (places.filter(Boolean).length < FAMILIAR_SHARE * Math.max(nodes.length, last?.size ?? 0))
      return graph;
    const children = (graph.children ?? []).map((child, index) => {
      const place = places[index];
      return place
        ? {
            ...child,
            layoutOptions: { ...child.layoutOptions, "elk.position": `(${place.x},${place.y})` },
          }
        : child;
    });
    const layoutOptions = {
      ...graph.layoutOptions,
      "elk.layered.crossingMinimization.semiInteractive": "true",
    };
    return { ...graph, children, layoutOptions };
  }
}

function linksOf(nodes: readonly SheetNode[]): Link[] {
  const drivers = new Map<NetId, Link["from"]>();
  nodes.forEach(({ outputs }, node) =>
    outputs.forEach(({ signal }, pin) => drivers.set(signal.source, { node, pin })),
  );
  return nodes.flatMap(({ inputs }, node) =>
    inputs.flatMap(({ link, signal }, pin) => {
      const from = link === "wire" && signal ? drivers.get(signal.source) : undefined;
      return from && signal ? [{ signal, from, to: { node, pin } }] : [];
    }),
  );
}

function inFlowOrder(nodes: readonly SheetNode[]): SheetNode[] {
  const links = linksOf(nodes);
  if (links.length === 0) return [...nodes];
  const drivers = nodes.map((): number[] => []);
  for (const { from, to } of links) at(drivers, to.node).push(from.node);
  const stateful = nodes.map((node) => node.stateful === true);
  return flowOrder(drivers, stateful).map((index) => at(nodes, index));
}

function sideOf(node: SheetNode): string {
  if (node.symbol === "input" || (node.symbol === "terminal" && node.outputs.length > 0))
    return "FIRST_SEPARATE";
  return node.symbol === "output" || node.symbol === "terminal" ? "LAST_SEPARATE" : "NONE";
}

/** Ids are positions, so graphs of the same shape are equal whatever their signals are called. */
function elkGraph(
  nodes: readonly SheetNode[],
  footprints: readonly Footprint[],
  links: readonly Link[],
): ElkNode {
  const ports = nodes.map(() => new Map<string, ElkPort>());
  const port = ({ node, pin }: Link["to"], side: "WEST" | "EAST"): string => {
    const { width, inputs, outputs } = at(footprints, node);
    const id = `${node}${side}${pin}`;
    const place =
      side === "WEST" ? { x: 0, y: at(inputs, pin) } : { x: width, y: at(outputs, pin) };
    at(ports, node).set(id, {
      id,
      ...place,
      width: 0,
      height: 0,
      layoutOptions: { "elk.port.side": side },
    });
    return id;
  };
  const edges = links.map(({ from, to, signal }, index): ElkExtendedEdge => ({
    id: `e${index}`,
    sources: [port(from, "EAST")],
    targets: [port(to, "WEST")],
    // Buses run straight in preference to single wires.
    layoutOptions: { "elk.layered.priority.straightness": signal.width > 1 ? "2" : "1" },
  }));
  const children = nodes.map((node, index) => ({
    id: `n${index}`,
    width: at(footprints, index).width,
    height: at(footprints, index).height,
    ports: [...at(ports, index).values()],
    layoutOptions: {
      "elk.portConstraints": "FIXED_POS",
      "elk.layered.layering.layerConstraint": sideOf(node),
    },
  }));
  const isCareful = links.length <= CAREFUL_WIRES;
  const effort = {
    "elk.layered.thoroughness": isCareful ? "7" : "2",
    "elk.layered.nodePlacement.strategy": isCareful ? "NETWORK_SIMPLEX" : "BRANDES_KOEPF",
  };
  return { id: "sheet", layoutOptions: { ...OPTIONS, ...effort }, children, edges };
}

/** Nodes with no wire between them need no router. */
function column(graph: ElkNode): ElkNode {
  let height = 0;
  const children = (graph.children ?? []).map((child) => {
    const y = height;
    height += (child.height ?? 0) + COLUMN_GAP;
    return { ...child, x: 0, y };
  });
  const width = children.reduce((most, child) => Math.max(most, child.width ?? 0), 0);
  return { ...graph, children, width, height: Math.max(0, height - COLUMN_GAP) };
}

function wiresOf(links: readonly Link[], result: ElkNode): PlacedWire[] {
  const wires = new Map<NetId, { signal: SignalRef; routes: Point[][] }>();
  for (const edge of result.edges ?? []) {
    const { signal } = at(links, Number(edge.id.slice(1)));
    const wire = wires.get(signal.source) ?? { signal, routes: [] };
    wires.set(signal.source, wire);
    for (const { startPoint, bendPoints = [], endPoint } of edge.sections ?? []) {
      wire.routes.push([startPoint, ...bendPoints, endPoint].map(({ x, y }) => ({ x, y })));
    }
  }
  return [...wires.values()];
}

/** An open box's contents in place, with a wire from each of its pins to the terminal inside. */
function inside(box: PlacedNode, node: SheetNode, inner: Placement): Placement {
  const origin = innerOrigin(node);
  const left = box.x + box.body.x;
  const contents = shifted(inner, { x: left + origin.x, y: box.y + box.body.y + origin.y }, 1);
  const terminals = new Map(contents.nodes.map((placed) => [placed.node.id, placed]));
  const leads: PlacedWire[] = [];
  node.inputs.forEach((pin, index) => {
    const terminal = terminals.get(pin.terminal ?? "");
    const signal = terminal?.node.outputs[0]?.signal;
    const y = box.y + at(box.inputs, index);
    if (signal)
      leads.push({
        signal,
        routes: [
          [
            { x: left, y },
            { x: terminal.x + terminal.body.x, y },
          ],
        ],
      });
  });
  node.outputs.forEach(({ signal, terminal: id }, index) => {
    const terminal = terminals.get(id ?? "");
    if (!terminal) return;
    const y = box.y + at(box.outputs, index);
    const x = terminal.x + terminal.body.x + terminal.body.width;
    leads.push({
      signal,
      routes: [
        [
          { x, y },
          { x: left + box.body.width, y },
        ],
      ],
    });
  });
  return { ...contents, wires: [...contents.wires, ...leads] };
}
