import type { Transition } from "@lateen/gates";
import { designError } from "@lateen/netlist";
import type { Derates } from "../constraints/constraints";
import type { Delays } from "../delay/calculate";
import { EARLY, LATE, slot, type Bound, type Pin } from "./circuit";
import type { Stage } from "./stages";

/** The node at which every path starts, at the time of its launching edge. */
export const ORIGIN = 0;

/** A time before or after any other: where no path arrives. By `Bound`. */
export const NEVER = [Infinity, -Infinity] as const;

/** By `Bound`. */
export type Pair = readonly [number, number];
export const NO_TIME: Pair = [0, 0];

/** One chip: factors on the delays of its gates and wires, and what follows from them. */
export interface Chip {
  readonly factors: Float64Array;
  readonly wireFactors: Float64Array;
  /** At `2 * edge + bound`. */
  readonly delays: Float64Array;
  /** By `Bound` and node. */
  readonly times: readonly [Float64Array, Float64Array];
}

const MOST_EDGES = 30_000_000;

function grown(values: Float64Array): Float64Array {
  const larger = new Float64Array(2 * values.length);
  larger.set(values);
  return larger;
}

/**
 * The clock trees and then every constrained path. A node is a wire or a pin that moves one way, and
 * comes after those that lead to it. One sweep over the edges finds all arrival times.
 */
export class PathGraph {
  /** By node. */
  readonly transitions: Transition[] = [0];
  /** By edge. Its cause is a stage, or the pin at which it ends, or nothing for a clock's own start. */
  readonly sources: number[] = [];
  readonly targets: number[] = [];
  readonly causes: (Stage | Pin | undefined)[] = [];
  /** At `2 * edge + bound`: the whole delay, and its parts inside a cell and along a wire. */
  delays: Float64Array;
  cellDelays: Float64Array;
  wireDelays: Float64Array;
  /** Those before these belong to the clocks. */
  firstDataNode = 1;
  firstDataEdge = 0;

  constructor(private readonly measured: Delays) {
    const size = measured.stageDelays.length + 1024;
    this.delays = new Float64Array(size);
    this.cellDelays = new Float64Array(size);
    this.wireDelays = new Float64Array(size);
  }

  get nodeCount(): number {
    return this.transitions.length;
  }

  addNode(transition: Transition): number {
    return this.transitions.push(transition) - 1;
  }

  endClocks(): void {
    this.firstDataNode = this.nodeCount;
    this.firstDataEdge = this.sources.length;
  }

  /** Adds an edge that takes a fixed time, and gives it. */
  addEdge(source: number, target: number, cause: Stage | Pin | undefined, fixed: Pair): number {
    const edge = this.sources.push(source) - 1;
    this.targets.push(target);
    this.causes.push(cause);
    if (2 * edge >= this.delays.length) this.makeRoom();
    this.delays[2 * edge + EARLY] = fixed[EARLY];
    this.delays[2 * edge + LATE] = fixed[LATE];
    return edge;
  }

  /** Adds to an edge the delay inside a cell. */
  addCell(edge: number, { id }: Stage, { cell }: Derates): void {
    const { stageDelays } = this.measured;
    this.addPart(
      this.cellDelays,
      2 * edge + EARLY,
      (stageDelays[2 * id + EARLY] ?? 0) * cell[EARLY],
    );
    this.addPart(this.cellDelays, 2 * edge + LATE, (stageDelays[2 * id + LATE] ?? 0) * cell[LATE]);
  }

  /** Adds to an edge the delay along a wire to one of its loads. */
  addWire(edge: number, load: Pin, transition: Transition, { wire }: Derates): void {
    const { wireDelays } = this.measured;
    this.addPart(
      this.wireDelays,
      2 * edge + EARLY,
      (wireDelays[slot(load, EARLY, transition)] ?? 0) * wire[EARLY],
    );
    this.addPart(
      this.wireDelays,
      2 * edge + LATE,
      (wireDelays[slot(load, LATE, transition)] ?? 0) * wire[LATE],
    );
  }

  /** The part of an edge's delay that never varies. */
  fixedDelay(edge: number, bound: Bound): number {
    const place = 2 * edge + bound;
    return (
      (this.delays[place] ?? 0) - (this.cellDelays[place] ?? 0) - (this.wireDelays[place] ?? 0)
    );
  }

  /** Raises a chip's times, or for `EARLY` lowers them, to what its edges give. */
  sweep(bound: Bound, chip: Chip): void {
    const { sources, targets } = this;
    const { delays } = chip;
    const times = chip.times[bound];
    for (let edge = 0; edge < sources.length; edge++) {
      const time = (times[sources[edge] ?? 0] ?? 0) + (delays[2 * edge + bound] ?? 0);
      const target = targets[edge] ?? 0;
      const old = times[target] ?? 0;
      if (bound === LATE ? time > old : time < old) times[target] = time;
    }
  }

  /** By how much the worst path to an edge's target is worse than the worst through this edge. */
  leadOver(edge: number, bound: Bound, { times, delays }: Chip): number {
    const through = (times[bound][this.sources[edge] ?? 0] ?? 0) + (delays[2 * edge + bound] ?? 0);
    if (!Number.isFinite(through)) return Infinity;
    return Math.abs((times[bound][this.targets[edge] ?? 0] ?? 0) - through);
  }

  /** By node, the edge that decides its time, or -1. */
  decidingEdges(bound: Bound, chip: Chip, edgeCount = this.sources.length): Int32Array {
    const edges = new Int32Array(this.nodeCount).fill(-1);
    for (let edge = 0; edge < edgeCount; edge++)
      if (this.leadOver(edge, bound, chip) === 0) edges[this.targets[edge] ?? 0] = edge;
    return edges;
  }

  private addPart(parts: Float64Array, place: number, delay: number): void {
    // Every comparison with such a delay is false, so its paths would vanish.
    if (!Number.isFinite(delay))
      throw designError({
        code: "liberty",
        message: "the library's tables or the wires give a delay that is no number",
      });
    parts[place] = delay;
    this.delays[place] = (this.delays[place] ?? 0) + delay;
  }

  private makeRoom(): void {
    if (this.sources.length > MOST_EDGES) {
      throw designError({
        code: "too-large",
        message: "the clocks and exceptions part the paths into too many kinds to time",
        fix: "Join exceptions that differ only in their -through or -from into one.",
      });
    }
    this.delays = grown(this.delays);
    this.cellDelays = grown(this.cellDelays);
    this.wireDelays = grown(this.wireDelays);
  }
}
