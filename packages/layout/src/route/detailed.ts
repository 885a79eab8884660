/** Detailed routing: nets may overlap at first, and then bid for the places that they share. */
import type { ProgressListener } from "../progress";
import { Random } from "../random";
import type { Settings } from "../settings";
import type { Board } from "./board";
import { shapesOf } from "./drawing";
import { FIXEDS, PATCH, UP } from "./grid";
import type { RoutedNet } from "./net";
import { IMPOSSIBLE, STEP, VIA_COST } from "./search";
import { TreeBuilder, accessCost } from "./tree";

const FIRST_CONFLICT_PRICE = 3 * STEP;
const MOST_CONFLICT_PRICE = 30 * STEP;
const PRICE_GROWTH = 1.15;
const HISTORY_PRICE = 0.5 * STEP;
const HASTE = 1.25;
const TIDY_HASTE = 1.15;
/** In tracks: how far a search may stray, and how much wire is cut out around a conflict. */
const MARGIN = 10;
const GUIDED_MARGIN = 48;
const CUT_RADIUS = 8;

/** Negotiation stops when so many rounds have not lessened the conflicts by a tenth. Rounds over few nets are cheap. */
function patienceWith(conflicts: number): number {
  return conflicts > 200 ? 8 : conflicts > 20 ? 25 : 80;
}

export class DetailedRouter {
  private readonly random: Random;
  private guides = 0;

  constructor(
    readonly board: Board,
    private readonly settings: Settings,
    private readonly onProgress: ProgressListener | undefined,
  ) {
    this.random = new Random(settings.seed);
    Object.assign(board.search.prices, {
      conflict: FIRST_CONFLICT_PRICE,
      history: HISTORY_PRICE,
      haste: HASTE,
    });
  }

  /** Routes each net along its guide, the short ones first. */
  routeAll(): void {
    const { board } = this;
    for (const net of board.nets) this.reserveAccesses(net);
    board.nets
      .toSorted((a, b) => a.guide.length - b.guide.length)
      .forEach((net, index) => {
        if (index % 64 === 0) this.report((0.4 * index) / board.nets.length);
        board.lift(net);
        this.allowNear(net.guide);
        this.finish(net, new TreeBuilder(board, net, GUIDED_MARGIN).build([], []));
      });
    board.search.allowance = 0;
  }

  /** Reroutes the nets in conflict until none is, or it is hopeless. Gives those that are left. */
  negotiate(from: number, to: number): RoutedNet[] {
    const { board } = this;
    const { prices } = board.search;
    let first = 0;
    let best = { count: Infinity, round: 0 };
    for (let round = 0; ; round++) {
      const troubled = board.nets.filter((net) => board.conflictsOf(net).length > 0);
      const count = troubled.length;
      if (count < 0.9 * best.count) best = { count, round };
      const patience = patienceWith(count);
      if (count === 0 || round >= this.settings.routingRounds || round > best.round + patience)
        return troubled;
      first ||= count;
      const done = 1 - Math.log(1 + best.count) / Math.log(1 + first);
      this.report(from + (to - from) * done, `${count} nets overlap`);
      for (const net of this.shuffled(troubled)) {
        const conflicts = board.conflictsOf(net);
        for (const move of conflicts) board.grid.addHistory(move, 1);
        if (conflicts.length > 0) this.reroute(net, conflicts);
      }
      prices.conflict = Math.min(MOST_CONFLICT_PRICE, Math.round(prices.conflict * PRICE_GROWTH));
    }
  }

  /** Cuts out the wire around some moves, and joins the net up again, with any new terminals. */
  reroute(net: RoutedNet, around: readonly number[]): void {
    const { board, random } = this;
    const { grid } = board;
    board.lift(net);
    const boldness = Math.min(4, net.rips++ / 4);
    const radius = CUT_RADIUS * (1 + random.next() * (1 + boldness));
    const spots = [...new Set(around.map((move) => board.nodeOf(move)))].map((node) => ({
      column: grid.columnOf(node),
      row: grid.rowOf(node),
    }));
    const [kept, cutNodes]: [number[], number[]] = [[], []];
    for (const move of net.moves) {
      const isOnGrid = move < grid.firstAccess;
      if (isOnGrid && (move & 3) === PATCH) continue;
      const node = board.nodeOf(move);
      const column = grid.columnOf(node);
      const row = grid.rowOf(node);
      const isCut =
        grid.states[move]! & FIXEDS ||
        spots.some(
          (spot) => Math.abs(spot.column - column) <= radius && Math.abs(spot.row - row) <= radius,
        );
      if (isCut) cutNodes.push(node, isOnGrid ? grid.endOf(move) : node);
      else kept.push(move);
    }
    this.finish(
      net,
      new TreeBuilder(board, net, Math.round(MARGIN * (1 + boldness))).build(kept, cutNodes),
    );
  }

  /** Takes out the detours that negotiation has left, where there is now a free and shorter way. */
  tidy(from: number, to: number): void {
    const { board } = this;
    const { search, regions } = board;
    const prices = { ...search.prices };
    Object.assign(search.prices, { conflict: IMPOSSIBLE, history: 0, haste: TIDY_HASTE });
    board.nets.forEach((net, index) => {
      if (index % 64 === 0) this.report(from + ((to - from) * index) / board.nets.length);
      if (net.rips === 0 || net.shunned.length > 0) return;
      const { moves, shapes, fills, faults } = net;
      board.lift(net);
      this.allowNear(new Set(moves.map((move) => regions.ofNode(board.nodeOf(move)))));
      const tree = new TreeBuilder(board, net, GUIDED_MARGIN).build([], []);
      if (Array.isArray(tree) && this.costOf(tree) < this.costOf(moves)) {
        board.draw(net, tree);
        const isClean =
          net.faults.length === 0 && net.moves.every((move) => search.toll(move) === 0);
        if (!isClean) Object.assign(net, { moves, shapes, fills, faults });
      }
      board.lay(net);
    });
    search.allowance = 0;
    Object.assign(search.prices, prices);
  }

  report(fraction: number, detail?: string): void {
    this.onProgress?.({ step: "route", fraction, detail, snapshot: () => this.board.store() });
  }

  private costOf(moves: readonly number[]): number {
    const { grid, search } = this.board;
    return moves.reduce((sum, move) => {
      if (move >= grid.firstAccess) return sum + accessCost(this.board, move);
      if ((move & 3) === UP) return sum + VIA_COST;
      const [from, to] = [move >> 2, grid.endOf(move)];
      return (
        sum + search.costOfLength(grid.xOf(to) - grid.xOf(from) + grid.yOf(to) - grid.yOf(from))
      );
    }, 0);
  }

  private finish(net: RoutedNet, tree: ReturnType<TreeBuilder["build"]>): void {
    if (!Array.isArray(tree)) {
      if (net.fences.length === 0) this.board.refuseTerminal(tree);
      // The fence has shut a pin in.
      this.board.lay(net);
      net.fences.length = 0;
      return this.reroute(net, net.moves);
    }
    this.board.draw(net, tree);
    this.board.lay(net);
  }

  /** Until its turn comes, a net holds one access of each pin, so that others do not run over them all. */
  private reserveAccesses(net: RoutedNet): void {
    const { board } = this;
    board.lift(net);
    const moves = net.terminals.map((terminal) => {
      const { firstMove, endMove } = terminal;
      let best = firstMove;
      for (let move = firstMove + 1; move < endMove; move++)
        if (accessCost(board, move) < accessCost(board, best)) best = move;
      if (accessCost(board, best) >= IMPOSSIBLE) board.refuseTerminal(terminal);
      return best;
    });
    net.shapes = shapesOf(board, moves);
    board.lay(net);
  }

  /** Keeps searches to these regions and their neighbours. */
  private allowNear(guide: Iterable<number>): void {
    const { search, regions } = this.board;
    const allowance = (search.allowance = ++this.guides);
    for (const region of guide)
      for (
        let middle = region - regions.columns;
        middle <= region + regions.columns;
        middle += regions.columns
      )
        for (
          let near = Math.max(0, middle - 1);
          near <= Math.min(regions.count - 1, middle + 1);
          near++
        )
          search.allowed[near] = allowance;
  }

  private shuffled(nets: readonly RoutedNet[]): RoutedNet[] {
    const keyed = nets.map((net) => ({ net, key: this.random.next() }));
    return keyed.sort((a, b) => a.key - b.key).map(({ net }) => net);
  }
}
