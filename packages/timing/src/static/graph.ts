import { RISE, TRANSITIONS, type Transition } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { NO_CLOCK, corner, latencyOf, type Constraints } from "../constraints/constraints";
import type { Delays } from "../delay/calculate";
import {
  BOUNDS,
  EARLY,
  LATE,
  PORT,
  movement,
  slot,
  type Bound,
  type Circuit,
  type Pin,
} from "./circuit";
import type { ClockEdge, ClockNetwork } from "./clocks";
import type { Tag, Tags } from "./exceptions";
import type { Stage } from "./stages";

/** A wire that moves one way, on the paths of one tag. */
export interface Node {
  readonly id: number;
  readonly tag: Tag;
  readonly transition: Transition;
  /** Another node of the same movement. */
  readonly next: Node | undefined;
}

/** The node at which every path starts, at the time of its launching edge. */
export const ORIGIN = 0;

/** A time before or after any other: where no path arrives. By `Bound`. */
const NEVER = [Infinity, -Infinity] as const;

interface Parts {
  readonly circuit: Circuit;
  readonly constraints: Constraints;
  readonly clocks: ClockNetwork;
  readonly delays: Delays;
  readonly tags: Tags;
}

/** Every constrained path, as edges in an order in which one sweep finds all arrival times. */
export class PathGraph {
  nodeCount = 1;
  /** By edge. An edge with a pin in place of a stage comes from outside, or is a clock used as data. */
  readonly sources: number[] = [];
  readonly targets: Node[] = [];
  readonly causes: (Stage | Pin)[] = [];
  /** By `Bound` and edge: the delay inside the cell, which varies, and the rest, which does not. */
  readonly cellDelays: readonly [number[], number[]] = [[], []];
  readonly fixedDelays: readonly [number[], number[]] = [[], []];
  private readonly targetIds: number[] = [];
  private readonly gates: number[] = [];
  private readonly firstNodes: (Node | undefined)[];

  constructor(
    private readonly parts: Parts,
    order: readonly number[],
    into: readonly (readonly Stage[])[],
  ) {
    this.firstNodes = Array.from({ length: 2 * into.length });
    this.startAtPorts();
    for (const wire of order) at(into, wire).forEach((stage, index) => this.addStage(stage, index));
  }

  *nodesAt(wire: number, transition: Transition): Iterable<Node> {
    for (let node = this.firstNodes[movement(wire, transition)]; node; node = node.next) yield node;
  }

  /** Fills `times` by node, with each gate's delays multiplied by its entry of `factors`. */
  arrive(bound: Bound, factors: Float64Array, times: Float64Array): void {
    const { sources, targetIds, gates } = this;
    const cell = this.cellDelays[bound];
    const fixed = this.fixedDelays[bound];
    times.fill(NEVER[bound])[ORIGIN] = 0;
    for (let edge = 0; edge < sources.length; edge++) {
      const delay = (fixed[edge] ?? 0) + (cell[edge] ?? 0) * (factors[gates[edge] ?? 0] ?? 1);
      const time = (times[sources[edge] ?? 0] ?? 0) + delay;
      const target = targetIds[edge] ?? 0;
      const old = times[target] ?? 0;
      if (bound === LATE ? time > old : time < old) times[target] = time;
    }
  }

  delayOf(edge: number, bound: Bound, factors: Float64Array): number {
    const factor = factors[this.gates[edge] ?? 0] ?? 1;
    return (this.fixedDelays[bound][edge] ?? 0) + (this.cellDelays[bound][edge] ?? 0) * factor;
  }

  /** By node, the edge that decides its time. */
  decidingEdges(bound: Bound, factors: Float64Array, times: Float64Array): Int32Array {
    const edges = new Int32Array(this.nodeCount);
    this.targetIds.forEach((target, edge) => {
      const time = (times[this.sources[edge] ?? 0] ?? 0) + this.delayOf(edge, bound, factors);
      if (time === times[target]) edges[target] = edge;
    });
    return edges;
  }

  private startAtPorts(): void {
    const { circuit, constraints, delays, tags } = this.parts;
    const start = (
      pin: Pin,
      launch: ClockEdge,
      transition: Transition,
      time: (bound: Bound) => number | undefined,
    ): void => {
      this.addEdge(ORIGIN, pin, pin, transition, tags.pass(tags.start(launch, pin), pin));
      for (const bound of BOUNDS) {
        const drive =
          pin.gate === PORT ? (delays.wireDelays[slot(pin, bound, transition)] ?? 0) : 0;
        this.cellDelays[bound].push(0);
        this.fixedDelays[bound].push(
          (time(bound) ?? NEVER[bound]) + drive * constraints.derates[bound],
        );
      }
    };
    const clockSources = new Set(constraints.clocks.flatMap(({ sources }) => sources));
    for (const transition of TRANSITIONS) {
      for (const [pin, settings] of constraints.portDelays) {
        for (const { clock, edge, delays: times } of pin.drives && !clockSources.has(pin)
          ? settings
          : []) {
          start(
            pin,
            { clock, edge },
            transition,
            (bound) => (corner(times, bound, transition) ?? NEVER[bound]) + latencyOf(clock, bound),
          );
        }
      }
      for (const pin of circuit.ports) {
        const isFree = pin.drives && !clockSources.has(pin) && !constraints.portDelays.has(pin);
        if (isFree && tags.isLimited(pin))
          start(pin, { clock: NO_CLOCK, edge: RISE }, transition, () => 0);
      }
      for (const clock of constraints.clocksAreImplied ? [] : constraints.clocks) {
        for (const pin of clock.sources) {
          start(pin, { clock, edge: transition }, transition, (bound) => latencyOf(clock, bound));
        }
      }
    }
  }

  private addStage(stage: Stage, index: number): void {
    const { constraints, clocks, delays, tags } = this.parts;
    const { arc, from, to, passes } = stage;
    if (!passes) return;
    const cause = movement(from.wire, arc.fromTransition);
    const early = delays.stageDelay(to.wire, index, EARLY) * constraints.derates[EARLY];
    const late = delays.stageDelay(to.wire, index, LATE) * constraints.derates[LATE];
    if (arc.role === "launch") {
      for (const launch of clocks.get(cause) ?? []) {
        this.addEdge(ORIGIN, stage, to, arc.toTransition, tags.pass(tags.start(launch, from), to));
        this.addDelays(early, late, latencyOf(launch.clock, EARLY), latencyOf(launch.clock, LATE));
      }
      return;
    }
    const earlyWire =
      (delays.wireDelays[slot(from, EARLY, arc.fromTransition)] ?? 0) * constraints.derates[EARLY];
    const lateWire =
      (delays.wireDelays[slot(from, LATE, arc.fromTransition)] ?? 0) * constraints.derates[LATE];
    for (let node = this.firstNodes[cause]; node; node = node.next) {
      this.addEdge(node.id, stage, to, arc.toTransition, tags.pass(tags.pass(node.tag, from), to));
      this.addDelays(early, late, earlyWire, lateWire);
    }
  }

  private addEdge(
    source: number,
    cause: Stage | Pin,
    to: Pin,
    transition: Transition,
    tag: Tag,
  ): void {
    const key = movement(to.wire, transition);
    let node = this.firstNodes[key];
    while (node && node.tag !== tag) node = node.next;
    node ??= this.firstNodes[key] = {
      id: this.nodeCount++,
      tag,
      transition,
      next: this.firstNodes[key],
    };
    this.sources.push(source);
    this.targets.push(node);
    this.targetIds.push(node.id);
    this.causes.push(cause);
    this.gates.push(Math.max(0, to.gate));
  }

  private addDelays(early: number, late: number, earlyFixed: number, lateFixed: number): void {
    this.cellDelays[EARLY].push(early);
    this.cellDelays[LATE].push(late);
    this.fixedDelays[EARLY].push(earlyFixed);
    this.fixedDelays[LATE].push(lateFixed);
  }
}
