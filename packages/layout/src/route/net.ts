import type { Rect, Shape } from "../geometry";
import type { RoutingGrid } from "./grid";
import type { Accesses, Terminal } from "./terminals";

/** A net's wires may cross this box's edge only above `level`. It is in columns and rows of the grid. */
export interface Fence extends Rect {
  readonly level: number;
}

/** A net while it is being routed. */
export class RoutedNet {
  moves: number[] = [];
  /** For each move, what the net's own shapes add to its state. Any more is a conflict. */
  ownStates: number[] = [];
  /** What is stamped on the grid. */
  shapes: Shape[] = [];
  fills: Shape[] = [];
  /** The moves at places where the net breaks a rule with itself. */
  faults: number[] = [];
  /** How often it has been ripped up. */
  rips = 0;
  /** The regions that global routing gave it. */
  guide: number[] = [];
  readonly fences: Fence[] = [];
  /** By level, a factor on the cost of its wires. */
  readonly shunned: number[] = [];

  constructor(
    readonly index: number,
    readonly terminals: Terminal[],
  ) {}

  get pinShapes(): Shape[] {
    return this.terminals.flatMap(({ shapes }) => shapes);
  }
}

/** Moves as a graph. Its vertices are the terminals, and then the nodes that the moves touch. */
export class NetGraph {
  /** By vertex: its node, or -1 for a terminal. */
  readonly nodes: number[];
  /** Two vertices for each move. For an access, the terminal comes first. */
  readonly ends: number[] = [];
  private readonly vertices = new Map<number, number>();

  constructor(
    grid: RoutingGrid,
    accesses: Accesses,
    terminals: readonly Terminal[],
    moves: readonly number[],
  ) {
    this.nodes = terminals.map(() => -1);
    const terminalAt = new Map(terminals.map(({ firstMove }, index) => [firstMove, index]));
    for (const move of moves) {
      if (move < grid.firstAccess) this.ends.push(this.add(move >> 2), this.add(grid.endOf(move)));
      else {
        let first = move;
        while (!terminalAt.has(first)) first--;
        this.ends.push(terminalAt.get(first)!, this.add(accesses.of(move).node));
      }
    }
  }

  vertexOf(node: number): number | undefined {
    return this.vertices.get(node);
  }

  /** How many moves meet at each vertex. */
  degrees(): Int32Array {
    const degrees = new Int32Array(this.nodes.length);
    for (const vertex of this.ends) degrees[vertex]!++;
    return degrees;
  }

  /** For each move, whether it leads to no terminal. */
  deadEnds(): Uint8Array {
    const { ends, nodes } = this;
    const degrees = this.degrees();
    // The exclusive or of a vertex's moves is its last move once the others have gone.
    const lastMoves = new Int32Array(nodes.length);
    ends.forEach((vertex, at) => (lastMoves[vertex]! ^= at >> 1));
    const isDead = new Uint8Array(ends.length / 2);
    for (let start = 0; start < nodes.length; start++) {
      for (let vertex = start; nodes[vertex]! >= 0 && degrees[vertex] === 1;) {
        const move = lastMoves[vertex]!;
        isDead[move] = 1;
        degrees[vertex] = 0;
        vertex = ends[2 * move]! + ends[2 * move + 1]! - vertex;
        degrees[vertex]!--;
        lastMoves[vertex]! ^= move;
      }
    }
    return isDead;
  }

  private add(node: number): number {
    let vertex = this.vertices.get(node);
    if (vertex === undefined) this.vertices.set(node, (vertex = this.nodes.push(node) - 1));
    return vertex;
  }
}
