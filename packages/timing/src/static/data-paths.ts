/** Adds to the graph every path of data, from where it starts. */
import { RISE, TRANSITIONS, opposite, type Transition } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { NO_CLOCK, corner, type Constraints } from "../constraints/constraints";
import { isStartpoint } from "../constraints/exception-commands";
import { EARLY, LATE, movement, type Bound, type Circuit, type Pin } from "./circuit";
import type { ClockTap, ClockTree } from "./clock-tree";
import type { ClockEdge } from "./clocks";
import type { Constants } from "./constants";
import type { Tag, Tags } from "./exceptions";
import { NEVER, NO_TIME, ORIGIN, type Pair, type PathGraph } from "./graph";
import type { Stage, Stages } from "./stages";

/** A wire that moves one way, on the paths of one tag. */
export interface Node {
  readonly id: number;
  readonly tag: Tag;
  /** It is a clock that has passed only logic, and is derated as one. */
  readonly isClock: boolean;
  /** Another node of the same movement. */
  readonly next: Node | undefined;
}

interface Parts {
  readonly circuit: Circuit;
  readonly constraints: Constraints;
  readonly constants: Constants;
  readonly order: readonly number[];
  readonly into: Stages;
  readonly tags: Tags;
  readonly graph: PathGraph;
  readonly tree: ClockTree;
}

export const UNCLOCKED: ClockTap = { clock: NO_CLOCK, edge: RISE, node: ORIGIN, latency: NO_TIME };

export class DataPaths {
  private readonly firstNodes: (Node | undefined)[];
  /** By a latch's data pin and its direction: a node for when data passes it after each opening edge. */
  private readonly departures = new Map<number, (ClockEdge & { node: number })[]>();
  /** Inputs of cells at which a delay limit starts paths. */
  private readonly innerStarts = new Set<Pin>();

  constructor(private readonly parts: Parts) {
    const { order, into, tags } = parts;
    this.firstNodes = new Array<Node | undefined>(2 * into.length).fill(undefined);
    this.startAtPorts();
    const inner = tags.hasLimits ? this.findInnerStarts() : undefined;
    for (const wire of order) {
      // Before the stages, so that a node comes after all that lead to it.
      for (const stage of at(into, wire)) if (stage.role === "latch") this.departuresAt(stage);
      for (const stage of at(into, wire)) if (stage.passes) this.addStage(stage);
      for (const pin of inner?.get(wire) ?? []) this.startWithoutClock(pin);
    }
  }

  /** The first of the nodes of a wire's movement. */
  nodesAt(wire: number, transition: Transition): Node | undefined {
    return this.firstNodes[movement(wire, transition)];
  }

  departureOf(pin: Pin, transition: Transition, { clock, edge }: ClockEdge): number | undefined {
    const all = this.departures.get(movement(pin.id, transition));
    return all?.find((one) => one.clock === clock && one.edge === edge)?.node;
  }

  /** Notes the inputs of cells, and gives the outputs by wire. */
  private findInnerStarts(): Map<number, Pin[]> {
    const { constraints, circuit } = this.parts;
    const named = constraints.exceptions
      .flatMap(({ kind, from }) => (kind === "delay" && from ? [...from.objects] : []))
      .flatMap(({ kind, pins }) => (kind === "pin" ? pins : []));
    const outputs = new Map<number, Pin[]>();
    for (const pin of new Set(named)) {
      if (pin.drives) outputs.set(pin.wire, [...(outputs.get(pin.wire) ?? []), pin]);
      else if (!isStartpoint(circuit, pin)) this.innerStarts.add(pin);
    }
    return outputs;
  }

  private startAt(
    pin: Pin,
    tap: ClockTap,
    transition: Transition,
    delay: Pair,
    isClock = false,
  ): void {
    const { graph, tags, constants } = this.parts;
    if (constants.isStill(pin)) return;
    const target = this.nodeFor(pin.wire, transition, tags.start(tap, pin, transition), isClock);
    graph.addEdge(tap.node, target, pin, [
      tap.latency[EARLY] + delay[EARLY],
      tap.latency[LATE] + delay[LATE],
    ]);
  }

  private startWithoutClock(pin: Pin): void {
    for (const way of TRANSITIONS) this.startAt(pin, UNCLOCKED, way, NO_TIME);
  }

  private startAtPorts(): void {
    const { circuit, constraints, tree, tags } = this.parts;
    const { clocks, portDelays } = constraints;
    for (const pin of circuit.ports.filter(({ drives }) => drives)) {
      const own = clocks.filter(({ sources }) => sources.includes(pin));
      const settings = portDelays.get(pin);
      if (!settings && own.length === 0 && tags.hasLimits) this.startWithoutClock(pin);
      for (const setting of settings?.filter(({ clock }) => !own.includes(clock)) ?? []) {
        for (const way of TRANSITIONS) {
          const time = (bound: Bound): number => corner(setting.delays, bound, way) ?? NEVER[bound];
          this.startAt(pin, tree.outside(setting, setting.includes), way, [
            time(EARLY),
            time(LATE),
          ]);
        }
      }
    }
    for (const clock of constraints.clocksAreImplied ? [] : clocks) {
      for (const pin of clock.sources) {
        for (const edge of TRANSITIONS)
          this.startAt(pin, tree.outside({ clock, edge }, undefined, pin), edge, NO_TIME, true);
      }
    }
  }

  private addStage(stage: Stage): void {
    const { constraints, graph, tags, tree } = this.parts;
    const { arc, role, from } = stage;
    const way = arc.fromTransition;
    if (role === "launch") {
      for (const tap of tree.at(from, way))
        this.leave(tap.node, stage, tags.start(tap, from, way), tap.latency);
      if (tags.hasLimits && !tree.reaches(from))
        this.leave(ORIGIN, stage, tags.start(UNCLOCKED, from, way));
    } else if (role === "latch") {
      for (const departure of this.departuresAt(stage))
        this.leave(departure.node, stage, tags.start(departure, from, way, this.enableOf(from)));
    } else {
      for (let node = this.nodesAt(from.wire, way); node; node = node.next) {
        const isClock = node.isClock && role === "logic";
        const edge = this.leave(node.id, stage, tags.pass(node.tag, from, way), NO_TIME, isClock);
        graph.addWire(
          edge,
          from,
          way,
          node.isClock ? constraints.derates.clock : constraints.derates.data,
        );
      }
      if (this.innerStarts.size > 0 && this.innerStarts.has(from))
        this.leave(ORIGIN, stage, tags.start(UNCLOCKED, from, way));
    }
  }

  /** Adds an edge through a stage, for a path that has `tag` at the stage's input. */
  private leave(source: number, stage: Stage, tag: Tag, fixed = NO_TIME, isClock = false): number {
    const { graph, tags, constraints } = this.parts;
    const { to, arc } = stage;
    const target = this.nodeFor(
      to.wire,
      arc.toTransition,
      tags.pass(tag, to, arc.toTransition),
      isClock,
    );
    const edge = graph.addEdge(source, target, stage, fixed);
    graph.addCell(edge, stage, isClock ? constraints.derates.clock : constraints.derates.data);
    return edge;
  }

  /** The pin that opens a latch, and which way. */
  private enableOf(data: Pin): [Pin, Transition] | undefined {
    const { circuit } = this.parts;
    const check = circuit.cells[data.gate]?.checks.find(
      (one) => one.kind === "setup" && one.data === data.name,
    );
    const pin = check && circuit.pinOf(data.gate, check.clock);
    return pin && [pin, opposite(check.clockTransition)];
  }

  private departuresAt({ from, arc }: Stage): readonly (ClockEdge & { node: number })[] {
    const { tree, graph } = this.parts;
    const [key, enable] = [movement(from.id, arc.fromTransition), this.enableOf(from)];
    const departures =
      this.departures.get(key) ??
      (enable ? tree.at(...enable) : []).map(({ clock, edge }) => ({
        clock,
        edge,
        node: graph.addNode(arc.fromTransition),
      }));
    this.departures.set(key, departures);
    return departures;
  }

  private nodeFor(wire: number, transition: Transition, tag: Tag, isClock: boolean): number {
    const key = movement(wire, transition);
    const next = this.firstNodes[key];
    let node = next;
    while (node && (node.tag !== tag || node.isClock !== isClock)) node = node.next;
    node ??= this.firstNodes[key] = {
      id: this.parts.graph.addNode(transition),
      tag,
      isClock,
      next,
    };
    return node.id;
  }
}
