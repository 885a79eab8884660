/** A* over the routing grid, where crossing another net is allowed at a price. */
import type { Rect } from "../geometry";
import {
  EAST,
  FIXEDS,
  HISTORY_SHIFT,
  KINDS,
  NORTH,
  PATCH,
  UP,
  WIRES,
  type RoutingGrid,
} from "./grid";
import { Heap } from "./heap";
import type { Regions } from "./regions";

/** The cost of an ordinary step along a track. */
export const STEP = 20;
export const VIA_COST = 3 * STEP;
export const IMPOSSIBLE = 2 ** 28;
const WRONG_WAY = 2.5;
/** Pins need the lowest levels, so long wires are nudged off them. */
const LOW_LEVEL_COSTS = [1.25, 1.1];

/** What a node is to the net that is being routed. */
export const IN_TREE = 1;
/** On a loose piece of the net, which any search may end on. */
export const LOOSE = 2;
const AT_PIN = 4;

/** How a search came to a node. */
const FROM_WEST = 0;
const FROM_EAST = 1;
const FROM_SOUTH = 2;
const FROM_NORTH = 3;
const FROM_BELOW = 4;
const FROM_ABOVE = 5;
const FROM_PIN = 6;
const FROM_TREE = 7;
const WAY = 7;
const CLOSED = 8;
const SEARCH_STEP = 16;

export interface Prices {
  /** For a move that comes too near to another net. */
  conflict: number;
  /** For each conflict that a move has had. */
  history: number;
  /** Over 1, a search is quicker and may miss the cheapest way by that factor. */
  haste: number;
}

export interface Path {
  /** From the end back to the start. */
  readonly moves: number[];
  readonly start: number;
  readonly end: number;
}

export class PathSearch {
  readonly prices: Prices = { conflict: 0, history: 0, haste: 1 };
  /** By node. */
  readonly flags: Uint8Array;
  /** By region: searches keep to those that hold `allowance`. */
  readonly allowed: Int32Array;
  allowance = 0;
  expansions = 0;
  /** By level. */
  private readonly eastCosts: Int32Array;
  private readonly northCosts: Int32Array;
  private readonly needsPatch: Uint8Array;
  /** For each node, its cost and then the search that reached it, whether it is closed, and the way. */
  private readonly labels: Int32Array;
  private readonly heap = new Heap();
  private current = 0;
  /** In columns and rows of the grid. */
  private target: Rect = { x0: 0, y0: 0, x1: 0, y1: 0 };
  private targetLevel = 0;
  private perColumn = 0;
  private perRow = 0;

  constructor(
    private readonly grid: RoutingGrid,
    private readonly regions: Regions,
  ) {
    this.flags = new Uint8Array(grid.nodeCount);
    this.labels = new Int32Array(2 * grid.nodeCount);
    this.allowed = new Int32Array(regions.count);
    this.eastCosts = new Int32Array(grid.depth);
    this.northCosts = new Int32Array(grid.depth);
    this.needsPatch = Uint8Array.from(grid.patches, (patch) => +!!patch);
    this.shun([]);
  }

  /** Sets the costs of steps, with a further factor for each level. */
  shun(factors: readonly number[]): void {
    const { levels, pitch } = this.grid;
    levels.forEach(({ rules, stride }, level) => {
      const cost = this.costOfLength((LOW_LEVEL_COSTS[level] ?? 1) * (factors[level] ?? 1));
      this.eastCosts[level] = Math.round(
        cost * stride.x * pitch.x * (rules.isHorizontal ? 1 : WRONG_WAY),
      );
      this.northCosts[level] = Math.round(
        cost * stride.y * pitch.y * (rules.isHorizontal ? WRONG_WAY : 1),
      );
    });
  }

  costOfLength(length: number): number {
    return (2 * STEP * length) / (this.grid.pitch.x + this.grid.pitch.y);
  }

  /** What a move costs beyond its metal. */
  toll(move: number): number {
    const state = this.grid.states[move]!;
    if (state === 0) return 0;
    if (state & FIXEDS) return IMPOSSIBLE;
    const past = state >> HISTORY_SHIFT;
    const { conflict, history } = this.prices;
    if (!(state & WIRES)) return past * history;
    return conflict === IMPOSSIBLE
      ? conflict
      : past * history + conflict + ((conflict * past) >> 2);
  }

  begin(target: Rect, level: number): void {
    this.current += SEARCH_STEP;
    this.heap.size = 0;
    this.target = target;
    this.targetLevel = level;
    this.perColumn = this.costOfLength(this.grid.pitch.x) * this.prices.haste;
    this.perRow = this.costOfLength(this.grid.pitch.y) * this.prices.haste;
  }

  /** A node of the tree costs nothing. One beside a pin costs its access. */
  addStart(node: number, cost: number): void {
    const { grid } = this;
    this.reach(
      node,
      cost,
      cost > 0 ? FROM_PIN : FROM_TREE,
      grid.columnOf(node),
      grid.rowOf(node),
      node % grid.depth,
    );
  }

  /** The cheapest way to a loose piece, or to one of `ends` with its further cost, within `window`. */
  run(ends: ReadonlyMap<number, number>, window: Rect): Path | undefined {
    const { heap, labels, flags } = this;
    let leastExtra = ends.size > 0 ? IMPOSSIBLE : 0;
    for (const [node, extra] of ends) {
      flags[node]! |= AT_PIN;
      leastExtra = Math.min(leastExtra, extra);
    }
    let best = IMPOSSIBLE;
    let bestNode = -1;
    while (heap.size > 0 && heap.leastKey + leastExtra < best) {
      const node = heap.pop();
      if (labels[2 * node + 1]! & CLOSED) continue;
      labels[2 * node + 1]! |= CLOSED;
      const flag = flags[node]!;
      if (flag & LOOSE) {
        bestNode = node;
        break;
      }
      if (flag & AT_PIN) {
        const cost = labels[2 * node]! + ends.get(node)! + this.stackingCost(node);
        if (cost < best) [best, bestNode] = [cost, node];
      }
      this.expand(node, window);
    }
    for (const node of ends.keys()) flags[node]! &= ~AT_PIN;
    return bestNode < 0 ? undefined : this.trace(bestNode);
  }

  /** Leaving by a via a node that was entered by one needs a patch. */
  private stackingCost(node: number): number {
    const way = this.labels[2 * node + 1]! & WAY;
    if (way < FROM_BELOW || way === FROM_TREE || !this.needsPatch[node % this.grid.depth]) return 0;
    return STEP + this.toll(node * KINDS + PATCH);
  }

  private expand(node: number, window: Rect): void {
    const { grid, regions } = this;
    const { depth, columns } = grid;
    const crossing = (node / depth) | 0;
    const level = node - crossing * depth;
    const row = (crossing / columns) | 0;
    const column = crossing - row * columns;
    if (column < window.x0 || column > window.x1 || row < window.y0 || row > window.y1) return;
    if (
      this.allowance !== 0 &&
      this.allowed[regions.ofRow[row]! + regions.ofColumn[column]!] !== this.allowance
    )
      return;
    this.expansions++;
    const { stride } = grid.levels[level]!;
    const cost = this.labels[2 * node]!;
    const east = grid.eastSteps[level]!;
    const north = grid.northSteps[level]!;
    const sideways = cost + this.eastCosts[level]!;
    const upright = cost + this.northCosts[level]!;
    this.reach(
      node + east,
      sideways + this.toll(node * KINDS + EAST),
      FROM_WEST,
      column + stride.x,
      row,
      level,
    );
    this.reach(
      node - east,
      sideways + this.toll((node - east) * KINDS + EAST),
      FROM_EAST,
      column - stride.x,
      row,
      level,
    );
    this.reach(
      node + north,
      upright + this.toll(node * KINDS + NORTH),
      FROM_SOUTH,
      column,
      row + stride.y,
      level,
    );
    this.reach(
      node - north,
      upright + this.toll((node - north) * KINDS + NORTH),
      FROM_NORTH,
      column,
      row - stride.y,
      level,
    );
    const through = cost + VIA_COST + this.stackingCost(node);
    if (this.hasNode(column, row, level + 1))
      this.reach(
        node + 1,
        through + this.toll(node * KINDS + UP),
        FROM_BELOW,
        column,
        row,
        level + 1,
      );
    if (this.hasNode(column, row, level - 1))
      this.reach(
        node - 1,
        through + this.toll((node - 1) * KINDS + UP),
        FROM_ABOVE,
        column,
        row,
        level - 1,
      );
  }

  private hasNode(column: number, row: number, level: number): boolean {
    if (level < 0 || level >= this.grid.depth) return false;
    const { x, y } = this.grid.levels[level]!.stride;
    return (x === 1 || column % x === 0) && (y === 1 || row % y === 0);
  }

  private reach(
    node: number,
    cost: number,
    way: number,
    column: number,
    row: number,
    level: number,
  ): void {
    const { labels, target } = this;
    if (cost >= IMPOSSIBLE) return;
    const label = labels[2 * node + 1]!;
    if (label >= this.current && (label & CLOSED || labels[2 * node]! <= cost)) return;
    labels[2 * node] = cost;
    labels[2 * node + 1] = this.current + way;
    const across = Math.max(0, target.x0 - column, column - target.x1);
    const up = Math.max(0, target.y0 - row, row - target.y1);
    const ahead =
      across * this.perColumn + up * this.perRow + Math.abs(level - this.targetLevel) * VIA_COST;
    this.heap.push((cost + ahead) | 0, node);
  }

  private trace(end: number): Path {
    const { grid, labels, flags } = this;
    const moves: number[] = [];
    let node = end;
    for (
      let way = labels[2 * node + 1]! & WAY;
      way < FROM_PIN && !(flags[node]! & IN_TREE);
      way = labels[2 * node + 1]! & WAY
    ) {
      const kind = way >> 1;
      const level = node % grid.depth;
      const step =
        kind === UP ? 1 : kind === EAST ? grid.eastSteps[level]! : grid.northSteps[level]!;
      const previous = way & 1 ? node + step : node - step;
      moves.push(Math.min(node, previous) * KINDS + kind);
      node = previous;
    }
    return { moves, start: node, end };
  }
}
