/**
 * A check takes one clock as early and the other as late, though the part of the tree that they share
 * can only be one of these. What is given back depends on where a path starts, so the worst path is
 * found by a search back from the endpoint, among the paths that the difference could make worst.
 */
import { at } from "@lateen/netlist";
import { BOUNDS, EARLY, LATE, otherBound, type Bound } from "./circuit";
import { ORIGIN, type Chip, type PathGraph } from "./graph";

/** Differences below this are not pursued. */
const TOLERANCE = 1e-6;

export interface WorstPath {
  /** What the slack of the path that arrives worst gains. */
  readonly credit: number;
  /** By node, the edge by which the path leaves it. Upstream of these it is the one that arrives worst. */
  readonly onward: ReadonlyMap<number, number>;
  readonly turn: number;
}

export class CommonClock {
  /** By `Bound` and clock node, the one before it. */
  private readonly parents: readonly Int32Array[];
  /** By `Bound` and node, the last clock node through which all its paths pass. */
  private readonly ancestors: readonly Int32Array[];
  /** The edges into a node, as a chain. */
  private readonly lastEdge: Int32Array;
  private readonly earlierEdge: Int32Array;

  /** Nothing if no clock is ever both early and late. */
  static of(graph: PathGraph, sites: readonly number[], chip: Chip): CommonClock | undefined {
    const isSpread = sites.some((_, node) => spreadOf(chip, node) > TOLERANCE);
    return isSpread ? new CommonClock(graph, sites, chip) : undefined;
  }

  private constructor(
    private readonly graph: PathGraph,
    private readonly sites: readonly number[],
    private readonly chip: Chip,
  ) {
    this.parents = BOUNDS.map((bound) =>
      graph
        .decidingEdges(bound, chip, graph.firstDataEdge)
        .map((edge) => graph.sources[edge] ?? ORIGIN),
    );
    this.ancestors = BOUNDS.map((bound) => this.findAncestors(bound));
    this.lastEdge = new Int32Array(graph.nodeCount).fill(-1);
    this.earlierEdge = new Int32Array(graph.targets.length);
    graph.targets.forEach((target, edge) => {
      this.earlierEdge[edge] = this.lastEdge[target] ?? -1;
      this.lastEdge[target] = edge;
    });
  }

  /** Between a clock node timed at `bound` and one timed at the other. */
  credit(launch: number, capture: number, bound: Bound): number {
    const [ours, theirs] = [at(this.parents, bound), at(this.parents, otherBound(bound))];
    const { sites, chip } = this;
    for (let one = launch; one !== ORIGIN; one = ours[one] ?? ORIGIN) {
      for (let other = capture; other !== ORIGIN; other = theirs[other] ?? ORIGIN) {
        if (sites[one] === sites[other])
          return Math.max(0, Math.min(spreadOf(chip, one), spreadOf(chip, other)));
      }
    }
    return 0;
  }

  worstPath(end: number, capture: number, bound: Bound): WorstPath {
    const { graph, chip, lastEdge, earlierEdge } = this;
    const ancestors = at(this.ancestors, bound);
    const credits = new Map<number, number>();
    const leastCredit = (node: number): number => {
      const ancestor = ancestors[node] ?? ORIGIN;
      const credit = credits.get(ancestor) ?? this.credit(ancestor, capture, bound);
      credits.set(ancestor, credit);
      return credit;
    };
    // By node: how much better than the worst the worst path through it arrives.
    const leads = new Map([[end, 0]]);
    const onward = new Map<number, number>();
    const waiting = [end];
    let [credit, turn] = [Infinity, end];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      const lead = leads.get(node) ?? 0;
      const floor = lead + leastCredit(node);
      if (floor >= credit - TOLERANCE) continue;
      let edge = lastEdge[node] ?? -1;
      if (node < graph.firstDataNode || edge < 0) [credit, turn, edge] = [floor, node, -1];
      const next: [node: number, lead: number][] = [];
      for (; edge >= 0; edge = earlierEdge[edge] ?? -1) {
        const [source, further] = [
          graph.sources[edge] ?? ORIGIN,
          lead + graph.leadOver(edge, bound, chip),
        ];
        if (!(further < credit && further < (leads.get(source) ?? Infinity))) continue;
        leads.set(source, further);
        onward.set(source, edge);
        next.push([source, further]);
      }
      // The worst arrival is followed first, which soon bounds the rest.
      for (const [source] of next.sort((a, b) => b[1] - a[1])) waiting.push(source);
    }
    return { credit: Number.isFinite(credit) ? credit : 0, onward, turn };
  }

  private findAncestors(bound: Bound): Int32Array {
    const { graph } = this;
    const parents = at(this.parents, bound);
    const ancestors = new Int32Array(graph.nodeCount).map((_, node) =>
      node < graph.firstDataNode ? node : -1,
    );
    for (let edge = graph.firstDataEdge; edge < graph.targets.length; edge++) {
      const target = graph.targets[edge] ?? ORIGIN;
      // Data that passes an open latch has no edge into it, and no credit.
      let a = Math.max(ORIGIN, ancestors[graph.sources[edge] ?? ORIGIN] ?? ORIGIN);
      let b = ancestors[target] ?? -1;
      while (b >= 0 && a !== b) {
        if (a > b) a = parents[a] ?? ORIGIN;
        else b = parents[b] ?? ORIGIN;
      }
      ancestors[target] = a;
    }
    return ancestors.map((ancestor) => Math.max(ORIGIN, ancestor));
  }
}

function spreadOf({ times }: Chip, node: number): number {
  return (times[LATE][node] ?? 0) - (times[EARLY][node] ?? 0);
}
