/** Joins a net's terminals, and what is left of its old wires, into one tree. */
import { boundsOf, grown, type Rect } from "../geometry";
import { DisjointSets } from "./disjoint-sets";
import type { RoutingGrid } from "./grid";
import { NetGraph, type RoutedNet } from "./net";
import { IMPOSSIBLE, IN_TREE, LOOSE, VIA_COST, type Path, type PathSearch } from "./search";
import type { Accesses, Terminal } from "./terminals";

export interface RoutingTools {
  readonly grid: RoutingGrid;
  readonly accesses: Accesses;
  readonly search: PathSearch;
}

/** Wires and terminals that are joined to each other. */
interface Piece {
  readonly nodes: number[];
  readonly terminals: Terminal[];
  isJoined: boolean;
}

/** A place where a piece is waiting to be joined, and the place on the tree that is nearest to it. */
interface Aim {
  readonly piece: Piece;
  readonly node: number;
  readonly column: number;
  readonly row: number;
  distance: number;
  nearColumn: number;
  nearRow: number;
}

/** A piece of wire without a terminal is worth keeping from this many nodes on. */
const LEAST_LOOSE_NODES = 12;
/** A search starts from the parts of the tree that are up to so many steps further than the nearest. */
const START_SLACK = 24;

export function accessCost({ accesses, search }: RoutingTools, move: number): number {
  const { wiring, awkwardness } = accesses.of(move).pattern;
  return (
    1 +
    (wiring.vias.length / 3) * VIA_COST +
    Math.round(search.costOfLength(awkwardness)) +
    search.toll(move)
  );
}

export class TreeBuilder {
  private readonly moves: number[] = [];
  private readonly pieces: Piece[] = [];
  private readonly pieceAt = new Map<number, Piece>();
  private aims: Aim[] = [];
  /** `node, column, row` for each node of the tree. */
  private readonly tree: number[] = [];
  /** The joined terminals that a further wire may start from. */
  private readonly outlets: Terminal[] = [];

  constructor(
    private readonly tools: RoutingTools,
    private readonly net: RoutedNet,
    /** How many tracks a search may stray beyond the box of its two ends. */
    private readonly margin: number,
  ) {}

  /** The moves of the whole tree, or the terminal that cannot be reached. */
  build(kept: readonly number[], cutNodes: readonly number[]): number[] | Terminal {
    const { grid, accesses, search } = this.tools;
    this.findPieces(kept, cutNodes);
    this.join(
      this.pieces.reduce((best, piece) => (piece.nodes.length > best.nodes.length ? piece : best)),
    );
    let unreached: Terminal | undefined;
    while (this.aims.length > 0 && !unreached) {
      const aim = this.aims.reduce((best, other) =>
        other.distance < best.distance ? other : best,
      );
      if (!this.connect(aim, this.margin) && !this.connectAnyhow(aim))
        unreached = aim.piece.terminals[0] ?? this.net.terminals[0];
    }
    for (let at = 0; at < this.tree.length; at += 3) search.flags[this.tree[at]!] = 0;
    for (const node of this.pieceAt.keys()) search.flags[node] = 0;
    if (unreached) return unreached;
    if (kept.length === 0) return this.moves;
    const isDead = new NetGraph(grid, accesses, this.net.terminals, this.moves).deadEnds();
    return this.moves.filter((_, index) => !isDead[index]);
  }

  private findPieces(kept: readonly number[], cutNodes: readonly number[]): void {
    const { grid, accesses, search } = this.tools;
    const { terminals } = this.net;
    const graph = new NetGraph(grid, accesses, terminals, kept);
    const sets = new DisjointSets(graph.nodes.length);
    for (let at = 0; at < graph.ends.length; at += 2)
      sets.join(graph.ends[at]!, graph.ends[at + 1]!);
    const pieces = new Map<number, Piece>();
    const pieceOf = (vertex: number): Piece => pieces.get(sets.find(vertex))!;
    graph.nodes.forEach((node, vertex) => {
      if (!pieceOf(vertex))
        pieces.set(sets.find(vertex), { nodes: [], terminals: [], isJoined: false });
      if (node < 0) pieceOf(vertex).terminals.push(terminals[vertex]!);
      else pieceOf(vertex).nodes.push(node);
    });
    const isKept = (piece: Piece): boolean =>
      piece.terminals.length > 0 || piece.nodes.length >= LEAST_LOOSE_NODES;
    kept.forEach((move, index) => isKept(pieceOf(graph.ends[2 * index]!)) && this.moves.push(move));
    for (const piece of pieces.values()) {
      if (!isKept(piece)) continue;
      this.pieces.push(piece);
      for (const node of piece.nodes) {
        this.pieceAt.set(node, piece);
        search.flags[node] = LOOSE;
      }
    }
    for (const node of cutNodes)
      if (this.pieceAt.has(node)) this.addAim(this.pieceAt.get(node)!, node);
    const aimed = new Set(this.aims.map(({ piece }) => piece));
    for (const piece of this.pieces)
      if (!aimed.has(piece))
        this.addAim(piece, piece.nodes[0] ?? accesses.of(piece.terminals[0]!.firstMove).node);
  }

  private addAim(piece: Piece, node: number): void {
    const { grid } = this.tools;
    const [column, row] = [grid.columnOf(node), grid.rowOf(node)];
    this.aims.push({ piece, node, column, row, distance: Infinity, nearColumn: 0, nearRow: 0 });
  }

  private join(piece: Piece): void {
    const { accesses } = this.tools;
    piece.isJoined = true;
    this.aims = this.aims.filter((aim) => !aim.piece.isJoined);
    for (const node of piece.nodes) this.addToTree(node);
    for (const terminal of piece.terminals) {
      if (!terminal.isJunction && this.tree.length > 0) continue;
      this.outlets.push(terminal);
      if (piece.nodes.length === 0) this.approach(accesses.of(terminal.firstMove).node);
    }
  }

  private addToTree(node: number): void {
    const { grid, search } = this.tools;
    if (search.flags[node] === IN_TREE) return;
    search.flags[node] = IN_TREE;
    this.tree.push(node, grid.columnOf(node), grid.rowOf(node));
    this.approach(node);
  }

  private approach(node: number): void {
    const { grid } = this.tools;
    const column = grid.columnOf(node);
    const row = grid.rowOf(node);
    for (const aim of this.aims) {
      const distance =
        Math.abs(aim.column - column) * grid.pitch.x + Math.abs(aim.row - row) * grid.pitch.y;
      if (distance >= aim.distance) continue;
      aim.distance = distance;
      aim.nearColumn = column;
      aim.nearRow = row;
    }
  }

  /** For each node beside a terminal, its cheapest access. */
  private accessesOf(
    { firstMove, endMove }: Terminal,
    into = new Map<number, [move: number, cost: number]>(),
  ): typeof into {
    for (let move = firstMove; move < endMove; move++) {
      const { node } = this.tools.accesses.of(move);
      const cost = accessCost(this.tools, move);
      if (cost < (into.get(node)?.[1] ?? IMPOSSIBLE)) into.set(node, [move, cost]);
    }
    return into;
  }

  /** For when the guide or the window holds no way at all. */
  private connectAnyhow(aim: Aim): boolean {
    const { search, grid } = this.tools;
    const { allowance } = search;
    if (search.prices.conflict === IMPOSSIBLE) return false;
    search.allowance = 0;
    const isJoined =
      this.connect(aim, 4 * this.margin) || this.connect(aim, grid.columns + grid.rows);
    search.allowance = allowance;
    return isJoined;
  }

  private connect(aim: Aim, margin: number): boolean {
    const { grid, search } = this.tools;
    const { tree } = this;
    const { piece } = aim;
    const entries =
      piece.nodes.length === 0
        ? this.accessesOf(piece.terminals[0]!)
        : new Map<number, [number, number]>();
    const targets = entries.size > 0 ? [...entries.keys()] : [aim.node];
    const spot = (x: number, y: number): Rect => ({ x0: x, y0: y, x1: x, y1: y });
    const target = boundsOf(targets.map((node) => spot(grid.columnOf(node), grid.rowOf(node))));
    search.begin(target, Math.min(...targets.map((node) => node % grid.depth)));
    const farthest = aim.distance + (START_SLACK + margin) * grid.pitch.x;
    for (let at = 0; at < tree.length; at += 3) {
      const distance =
        Math.abs(tree[at + 1]! - aim.column) * grid.pitch.x +
        Math.abs(tree[at + 2]! - aim.row) * grid.pitch.y;
      if (distance <= farthest) search.addStart(tree[at]!, 0);
    }
    const exits = new Map<number, [number, number]>();
    for (const outlet of this.outlets) {
      const distance =
        Math.abs(outlet.x - grid.xOf(aim.node)) + Math.abs(outlet.y - grid.yOf(aim.node));
      if (tree.length === 0 || (outlet.isJunction && distance <= farthest))
        this.accessesOf(outlet, exits);
    }
    for (const [node, [, cost]] of exits) search.addStart(node, cost);
    const ends = new Map([...entries].map(([node, [, cost]]) => [node, cost]));
    const path = search.run(
      ends,
      grown(boundsOf([target, spot(aim.nearColumn, aim.nearRow)]), margin),
    );
    if (!path) return false;
    if (search.flags[path.start] !== IN_TREE) this.moves.push(exits.get(path.start)![0]);
    const met = search.flags[path.end] === LOOSE ? this.pieceAt.get(path.end)! : piece;
    if (met.nodes.length === 0) this.moves.push(entries.get(path.end)![0]);
    this.addPath(path);
    this.join(met);
    return true;
  }

  private addPath({ moves, start }: Path): void {
    this.addToTree(start);
    for (const move of moves) {
      this.moves.push(move);
      this.addToTree(move >> 2);
      this.addToTree(this.tools.grid.endOf(move));
    }
  }
}
