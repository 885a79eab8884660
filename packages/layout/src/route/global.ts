/** Global routing: a tree of regions for each net, negotiated so that few regions lack tracks. */
import type { GridMap, ProgressListener } from "../progress";
import { spanningTree } from "../spanning-tree";
import type { Board } from "./board";
import { EAST, FIXEDS, KINDS, NORTH } from "./grid";
import { Heap } from "./heap";
import type { RoutedNet } from "./net";

const ROUNDS = 5;
const STEP = 16;
/** The tracks across a region that a pin's via and its way out use up, each way. */
const TRACKS_PER_PIN = 0.3;
/** From this share of the tracks on, a region grows dearer. */
const EASY_USE = 0.6;
const MARGIN = 6;

/** An edge is `region * 2`, to the east, or `region * 2 + 1`, to the north. */
class GlobalRouter {
  private readonly capacities: Float32Array;
  private readonly uses: Float32Array;
  private readonly costs: Int32Array;
  private readonly reachedBy: Int32Array;
  private readonly searchedIn: Int32Array;
  private readonly heap = new Heap();
  private readonly edges = new Map<RoutedNet, number[]>();
  private searches = 0;
  private steepness = 20;

  constructor(private readonly board: Board) {
    const { count } = board.regions;
    this.capacities = new Float32Array(2 * count);
    this.uses = new Float32Array(2 * count);
    this.costs = new Int32Array(count);
    this.reachedBy = new Int32Array(count);
    this.searchedIn = new Int32Array(count);
    this.countTracks();
    for (const { x, y } of board.nets.flatMap(({ terminals }) => terminals))
      for (const way of [EAST, NORTH])
        this.uses[2 * board.regions.at(x, y) + way]! += TRACKS_PER_PIN;
  }

  run(onProgress: ProgressListener | undefined): GridMap {
    const { nets, regions, layout } = this.board;
    for (let round = 0; round < ROUNDS; round++) {
      onProgress?.({ step: "globalRoute", fraction: round / ROUNDS, snapshot: () => layout });
      for (const net of nets) {
        const old = this.edges.get(net);
        if (old?.every((edge) => this.useOf(edge) <= EASY_USE + 0.1)) continue;
        for (const edge of old ?? []) this.uses[edge]!--;
        this.route(net);
      }
      this.steepness *= 1.5;
    }
    return regions.mapOf(
      new Float32Array(regions.count).map((_, region) =>
        Math.max(this.useOf(2 * region), this.useOf(2 * region + 1)),
      ),
    );
  }

  private useOf(edge: number): number {
    return this.uses[edge]! / Math.max(2, this.capacities[edge]!);
  }

  private countTracks(): void {
    const { grid, regions } = this.board;
    grid.levels.forEach(({ rules, stride }, level) => {
      const way = rules.isHorizontal ? EAST : NORTH;
      const share =
        (rules.isHorizontal ? stride.x * grid.pitch.x : stride.y * grid.pitch.y) / regions.step;
      for (let row = 0; row < grid.rows; row += stride.y)
        for (let column = 0; column < grid.columns; column += stride.x)
          if (!(grid.states[grid.nodeAt(column, row, level) * KINDS + way]! & FIXEDS))
            this.capacities[2 * (regions.ofRow[row]! + regions.ofColumn[column]!) + way]! += share;
    });
  }

  private route(net: RoutedNet): void {
    const { regions, accesses } = this.board;
    const wanted = [
      ...new Set(net.terminals.map(({ firstMove }) => regions.ofNode(accesses.of(firstMove).node))),
    ];
    const { order, parents } = spanningTree(
      wanted.map((region) => region % regions.columns),
      wanted.map((region) => Math.floor(region / regions.columns)),
    );
    const tree = new Set(wanted.slice(0, 1));
    const edges: number[] = [];
    for (const index of order) {
      if (tree.has(wanted[index]!)) continue;
      const path: number[] = [];
      for (
        let region = this.search(wanted[index]!, wanted[parents[index]!]!, tree);
        region !== wanted[index];
      ) {
        const edge = this.reachedBy[region]!;
        const other = (edge >> 1) + (edge & 1 ? regions.columns : 1);
        region = region === other ? edge >> 1 : other;
        path.push(region);
        edges.push(edge);
        this.uses[edge]!++;
      }
      for (const region of path) tree.add(region);
    }
    this.edges.set(net, edges);
    net.guide = [...tree];
  }

  /** From a region towards one of the tree. Gives the first region of the tree that it meets. */
  private search(start: number, aim: number, tree: ReadonlySet<number>): number {
    const { columns, rows } = this.board.regions;
    const { heap, costs, reachedBy, searchedIn } = this;
    const search = ++this.searches;
    const [aimColumn, aimRow] = [aim % columns, (aim / columns) | 0];
    const [startColumn, startRow] = [start % columns, (start / columns) | 0];
    const reach = (column: number, row: number, edge: number, from: number): void => {
      const region = row * columns + column;
      const over = Math.max(
        0,
        (this.uses[edge]! + 1) / Math.max(0.1, this.capacities[edge]!) - EASY_USE,
      );
      const cost = from + Math.round(STEP * (1 + this.steepness * Math.min(4, over * over)));
      if (searchedIn[region] === search && costs[region]! <= cost) return;
      searchedIn[region] = search;
      costs[region] = cost;
      reachedBy[region] = edge;
      heap.push(cost + STEP * (Math.abs(column - aimColumn) + Math.abs(row - aimRow)), region);
    };
    heap.size = 0;
    searchedIn[start] = search;
    costs[start] = 0;
    for (let region = start; ; region = heap.pop()) {
      if (tree.has(region)) return region;
      const column = region % columns;
      const row = (region / columns) | 0;
      const cost = costs[region]!;
      if (column < Math.min(columns - 1, Math.max(startColumn, aimColumn) + MARGIN))
        reach(column + 1, row, 2 * region, cost);
      if (column > Math.max(0, Math.min(startColumn, aimColumn) - MARGIN))
        reach(column - 1, row, 2 * (region - 1), cost);
      if (row < Math.min(rows - 1, Math.max(startRow, aimRow) + MARGIN))
        reach(column, row + 1, 2 * region + 1, cost);
      if (row > Math.max(0, Math.min(startRow, aimRow) - MARGIN))
        reach(column, row - 1, 2 * (region - columns) + 1, cost);
    }
  }
}

/** Gives each net its guide. The result has, for each region, the share of its tracks that is wanted. */
export function routeGlobally(board: Board, onProgress?: ProgressListener): GridMap {
  return new GlobalRouter(board).run(onProgress);
}
