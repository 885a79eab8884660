/** When each clock's edges reach the pins that use them, as the first nodes of the graph. */
import { TRANSITIONS, type Transition } from "@lateen/gates";
import { at } from "@lateen/netlist";
import {
  corner,
  type Clock,
  type Constraints,
  type Corners,
  type PortDelay,
} from "../constraints/constraints";
import { EARLY, LATE, movement, type Circuit, type Pin } from "./circuit";
import type { ClockEdge, ClockNetwork } from "./clocks";
import type { Constants } from "./constants";
import { NO_TIME, ORIGIN, type Pair, type PathGraph } from "./graph";
import type { Stage, Stages } from "./stages";

/** A clock's edge at a pin or outside a port. It comes `latency` after the time of `node`. */
export interface ClockTap extends ClockEdge {
  readonly node: number;
  readonly latency: Pair;
}

interface Parts {
  readonly circuit: Circuit;
  readonly constraints: Constraints;
  readonly constants: Constants;
  readonly clocks: ClockNetwork;
  readonly order: readonly number[];
  readonly into: Stages;
  readonly graph: PathGraph;
}

/** By the clock's edge, and then by `movement`. */
type Nodes = readonly [Map<number, number>, Map<number, number>];

const NO_TAPS: readonly ClockTap[] = [];
/** The most cells from a master to a clock that is generated from it. */
const DEEPEST_DIVIDER = 300;

const pairOf = (values: Corners, edge: Transition): Pair => [
  corner(values, EARLY, edge) ?? 0,
  corner(values, LATE, edge) ?? 0,
];

export class ClockTree {
  /** By node: a number that the nodes of one wire, or of one pin, have in common. */
  readonly sites: number[] = [-1];
  /** Generated clocks that are propagated, though no path leads to them from their masters. */
  readonly unreached = new Set<Clock>();
  private readonly nodes = new Map<Clock, Nodes>();
  private readonly taps = new Map<number, ClockTap[]>();

  constructor(private readonly parts: Parts) {
    const { circuit, constraints, constants, clocks, graph } = parts;
    constraints.clocks.forEach((clock) => this.nodesOf(clock));
    const idealTaps = new Map<ClockEdge, ClockTap>();
    for (const [key, edges] of clocks) {
      const transition = (key % 2) as Transition;
      for (const pin of at(circuit.loads, key >> 1)) {
        if (constants.isStill(pin)) continue;
        const taps = edges.map((edge) => {
          if (edge.clock.isPropagated) return this.tapAt(pin, transition, edge);
          const tap = idealTaps.get(edge) ?? this.idealTap(edge);
          idealTaps.set(edge, tap);
          return tap;
        });
        this.taps.set(movement(pin.id, transition), taps);
      }
    }
    graph.endClocks();
  }

  /** The clock edges that move a pin this way. */
  at(pin: Pin, transition: Transition): readonly ClockTap[] {
    return this.taps.get(movement(pin.id, transition)) ?? NO_TAPS;
  }

  reaches(pin: Pin): boolean {
    return TRANSITIONS.some((way) => this.at(pin, way).length > 0);
  }

  /** As the logic outside the ports has it, or at `source` as the start of a path of data. */
  outside(
    { clock, edge }: ClockEdge,
    includes?: PortDelay["includes"],
    source = clock.sources[0],
  ): ClockTap {
    const isDerived = clock.isPropagated && clock.derivation && source && !includes?.source;
    const node = isDerived
      ? this.nodes.get(clock)?.[edge].get(movement(source.wire, edge))
      : undefined;
    const first = includes?.source || node ? NO_TIME : pairOf(clock.sourceLatency, edge);
    const second =
      includes?.network || clock.isPropagated ? NO_TIME : pairOf(clock.networkLatency, edge);
    return {
      clock,
      edge,
      node: node ?? ORIGIN,
      latency: [first[EARLY] + second[EARLY], first[LATE] + second[LATE]],
    };
  }

  private addNode(site: number, transition: Transition): number {
    this.sites.push(site);
    return this.parts.graph.addNode(transition);
  }

  private addStage(source: number, target: number, stage: Stage): void {
    const { graph, constraints } = this.parts;
    const edge = graph.addEdge(source, target, stage, NO_TIME);
    graph.addWire(edge, stage.from, stage.arc.fromTransition, constraints.derates.clock);
    graph.addCell(edge, stage, constraints.derates.clock);
  }

  private idealTap({ clock, edge }: ClockEdge): ClockTap {
    const [node = ORIGIN] = this.nodesOf(clock)[edge].values();
    return { clock, edge, node, latency: pairOf(clock.networkLatency, edge) };
  }

  private tapAt(pin: Pin, transition: Transition, { clock, edge }: ClockEdge): ClockTap {
    const { graph, constraints, into } = this.parts;
    const source = this.nodesOf(clock)[edge].get(movement(pin.wire, transition)) ?? ORIGIN;
    const node = this.addNode(into.length + pin.id, transition);
    graph.addWire(
      graph.addEdge(source, node, pin, NO_TIME),
      pin,
      transition,
      constraints.derates.clock,
    );
    return { clock, edge, node, latency: NO_TIME };
  }

  private nodesOf(clock: Clock): Nodes {
    const known = this.nodes.get(clock);
    if (known) return known;
    const nodes: Nodes = [new Map(), new Map()];
    this.nodes.set(clock, nodes);
    for (const edge of TRANSITIONS) {
      for (const { wire } of clock.sources)
        nodes[edge].set(movement(wire, edge), this.startOf(clock, edge, wire));
      if (clock.isPropagated) this.spread(nodes[edge], clock);
    }
    return nodes;
  }

  private spread(nodes: Map<number, number>, clock: Clock): void {
    const { order, into, clocks } = this.parts;
    const carries = (key: number): boolean =>
      clocks.get(key)?.some((edge) => edge.clock === clock) ?? false;
    for (const wire of order) {
      if (!carries(movement(wire, 0)) && !carries(movement(wire, 1))) continue;
      if (clock.sources.some((source) => source.wire === wire)) continue;
      for (const stage of at(into, wire)) {
        const { arc, role, from, passes } = stage;
        const source = nodes.get(movement(from.wire, arc.fromTransition));
        if (source === undefined || role !== "logic" || !passes) continue;
        const key = movement(wire, arc.toTransition);
        const target = nodes.get(key) ?? this.addNode(wire, arc.toTransition);
        nodes.set(key, target);
        this.addStage(source, target, stage);
      }
    }
  }

  /** A generated clock that is propagated starts as late as its master makes it, unless it has a latency. */
  private startOf(clock: Clock, edge: Transition, wire: number): number {
    const { derivation, sourceLatency } = clock;
    if (derivation && clock.isPropagated && sourceLatency.length === 0) {
      const { master, causes, isCombinational } = derivation;
      const roots = causes[edge].map((cause) => this.throughCells(master, cause));
      const follow = (crosses: boolean): number | undefined =>
        this.derive(roots, wire, edge, crosses, new Map(), 0);
      const node = (isCombinational ? follow(false) : undefined) ?? follow(true);
      if (node !== undefined) return node;
      this.unreached.add(clock);
    }
    const node = this.addNode(wire, edge);
    this.parts.graph.addEdge(ORIGIN, node, undefined, pairOf(sourceLatency, edge));
    return node;
  }

  /** The nodes of a master's edge along its tree, even if it is ideal itself. */
  private throughCells(master: Clock, edge: Transition): Map<number, number> {
    const nodes = this.nodesOf(master)[edge];
    if (master.isPropagated) return nodes;
    const real = new Map(nodes);
    this.spread(real, master);
    return real;
  }

  /** A node for a wire's movement as `roots` cause it, through logic and perhaps registers. */
  private derive(
    roots: readonly Map<number, number>[],
    wire: number,
    transition: Transition,
    crossesRegisters: boolean,
    seen: Map<number, number | undefined>,
    depth: number,
  ): number | undefined {
    const key = movement(wire, transition);
    if (seen.has(key) || depth > DEEPEST_DIVIDER) return seen.get(key);
    seen.set(key, undefined);
    const ways = at(this.parts.into, wire).flatMap((stage) => {
      const { arc, role, from, passes } = stage;
      if (arc.toTransition !== transition || !passes) return [];
      if (role !== "logic" && !(role === "launch" && crossesRegisters)) return [];
      const own = roots.flatMap(
        (nodes) => nodes.get(movement(from.wire, arc.fromTransition)) ?? [],
      );
      const further =
        own.length > 0
          ? own
          : [this.derive(roots, from.wire, arc.fromTransition, crossesRegisters, seen, depth + 1)];
      return further.flatMap((source) => (source === undefined ? [] : [{ source, stage }]));
    });
    if (ways.length === 0)
      return depth === 0 ? roots.map((nodes) => nodes.get(key)).find(Boolean) : undefined;
    const node = this.addNode(wire, transition);
    for (const { source, stage } of ways) this.addStage(source, node, stage);
    seen.set(key, node);
    return node;
  }
}
