/** Finds and cures antennas: metal that gathers enough charge while it is etched to harm a gate. */
import { Editor, connect, signalPin } from "../database/editor";
import { areaOf, type Rect } from "../geometry";
import { SiteMap } from "../place/sites";
import { macrosNamed } from "../technology/kit";
import { antennaLimit, isSupply } from "../technology/technology";
import type { Board } from "./board";
import type { DetailedRouter } from "./detailed";
import { DisjointSets } from "./disjoint-sets";
import { shapesOf } from "./drawing";
import { UP, isNear } from "./grid";
import { NetGraph, type RoutedNet } from "./net";
import type { Terminal } from "./terminals";

export interface Antenna {
  readonly net: RoutedNet;
  readonly level: number;
  readonly gates: readonly Terminal[];
  readonly hasDiffusion: boolean;
}

/** Gate areas in a LEF are rounded, so a little of each limit is left unused. */
const SAFETY = 0.97;
/** Each gate of a piece needs its own hop, so a diode is better for more than these. */
const MOST_HOPPED_GATES = 3;
const MOST_HOPS = 3;
export const MOST_CURES = 8;
/** In tracks. */
const FENCE_RADIUS = 7;
/** In rows. */
const DIODE_REACH = 12;
const SHUNNING = 2;

interface Piece {
  area: number;
  perimeter: number;
  readonly terminals: number[];
}

/** Two vertices whose metal meets on a layer. */
interface Touch {
  readonly layer: number;
  readonly a: number;
  readonly b: number;
}

/** A pad or a patch may reach metal of its net that no move leads to, and so bridge a hop. */
function touchesIn(board: Board, net: RoutedNet, { ends, nodes }: NetGraph): Touch[] {
  const { levels, depth, firstAccess } = board.grid;
  const drawn = net.moves.flatMap((move, index) => {
    const [from, to] = [ends[2 * index]!, ends[2 * index + 1]!];
    const isStep = move < firstAccess && (move & 3) < UP;
    const layerAtEnd = levels[nodes[to]! % depth]!.layer;
    return shapesOf(board, [move])
      .filter(({ layer }) => levels.some((level) => level.layer === layer))
      .map((shape) => ({ shape, isStep, vertex: shape.layer === layerAtEnd ? to : from }));
  });
  const pins = net.terminals.flatMap(({ shapes }, vertex) =>
    shapes.map((shape) => ({ shape, isStep: false, vertex })),
  );
  const all = [...drawn, ...pins];
  const touches: Touch[] = [];
  for (const { shape, isStep, vertex } of all) {
    if (isStep) continue;
    for (const other of all)
      if (
        other.shape.layer === shape.layer &&
        other.vertex !== vertex &&
        isNear(shape, other.shape, 1)
      )
        touches.push({ layer: shape.layer, a: vertex, b: other.vertex });
  }
  return touches;
}

/** What is joined when a level has just been etched, by the vertex that stands for each piece. */
function piecesAt(
  board: Board,
  net: RoutedNet,
  graph: NetGraph,
  level: number,
  touches: readonly Touch[],
): Piece[] {
  const { grid, accesses } = board;
  const { layer, rules } = grid.levels[level]!;
  const sets = new DisjointSets(graph.nodes.length);
  const levelOf = (vertex: number): number => graph.nodes[vertex]! % grid.depth;
  net.moves.forEach((move, index) => {
    const [a, b] = [graph.ends[2 * index]!, graph.ends[2 * index + 1]!];
    const isMade =
      move < grid.firstAccess
        ? levelOf(b) <= level
        : accesses.of(move).pattern.shapes.every((shape) => shape.layer <= layer) &&
          levelOf(b) <= level;
    if (isMade) sets.join(a, b);
  });
  for (const touch of touches) if (touch.layer <= layer) sets.join(touch.a, touch.b);
  const pieces = new Map<number, Piece>();
  net.terminals.forEach((_, vertex) => {
    if (!pieces.get(sets.find(vertex))?.terminals.push(vertex))
      pieces.set(sets.find(vertex), { area: 0, perimeter: 0, terminals: [vertex] });
  });
  const add = (vertex: number, rect: Rect, overlap: number): void => {
    const piece = pieces.get(sets.find(vertex));
    if (!piece) return;
    piece.area += areaOf(rect) - overlap * overlap;
    piece.perimeter += 2 * (rect.x1 - rect.x0 + rect.y1 - rect.y0) - 4 * overlap;
  };
  net.terminals.forEach(({ shapes }, vertex) =>
    shapes.forEach((shape) => shape.layer === layer && add(vertex, shape, 0)),
  );
  net.moves.forEach((move, index) => {
    const [a, b] = [graph.ends[2 * index]!, graph.ends[2 * index + 1]!];
    if (move < grid.firstAccess && levelOf(a) !== level && levelOf(b) !== level) return;
    const isStep = move < grid.firstAccess && (move & 3) < UP;
    for (const shape of shapesOf(board, [move]))
      if (shape.layer === layer) add(levelOf(b) === level ? b : a, shape, isStep ? rules.width : 0);
  });
  return [...pieces.values()];
}

/** The antennas of a net on the lowest level that has any. */
export function antennasOf(board: Board, net: RoutedNet): Antenna[] {
  const { grid, accesses, layout } = board;
  const { terminals } = net;
  if (isSupply(layout.nets[net.index]!)) return [];
  const squareMicron = layout.technology.units.perMicron ** 2;
  const measured = (
    rules: (typeof grid.levels)[number]["rules"],
    measure: string,
    area: number,
    perimeter: number,
  ): number => (measure === "area" ? area : perimeter * rules.thickness) / squareMicron;
  // Most nets are too short to matter even if all their metal were on their smallest gate.
  const leastGate = terminals.reduce(
    (least, { gateUm2 }) => Math.min(least, gateUm2 || Infinity),
    Infinity,
  );
  const metal = [...net.shapes, ...net.pinShapes];
  const mayBreak = grid.levels.some(({ layer, rules }) =>
    rules.antennaRules.some((rule) => {
      const counted = metal.filter((shape) =>
        rule.isCumulative ? shape.layer <= layer : shape.layer === layer,
      );
      const all = counted.reduce(
        (sum, shape) =>
          sum +
          measured(
            rules,
            rule.measure,
            areaOf(shape),
            2 * (shape.x1 - shape.x0 + shape.y1 - shape.y0),
          ),
        0,
      );
      return all / leastGate > SAFETY * antennaLimit(rule, 0);
    }),
  );
  if (!mayBreak) return [];
  const graph = new NetGraph(grid, accesses, terminals, net.moves);
  const touches = touchesIn(board, net, graph);
  const soFar = { area: terminals.map(() => 0), side: terminals.map(() => 0) };
  for (const [level, { rules }] of grid.levels.entries()) {
    const antennas = piecesAt(board, net, graph, level, touches).flatMap((piece): Antenna[] => {
      const own = piece.terminals.map((index) => terminals[index]!);
      const gateUm2 = own.reduce((sum, terminal) => sum + terminal.gateUm2, 0);
      const diffusionUm2 = own.reduce((sum, terminal) => sum + terminal.diffusionUm2, 0);
      if (gateUm2 === 0) return [];
      const ratioOf = (measure: string): number =>
        measured(rules, measure, piece.area, piece.perimeter) / gateUm2;
      for (const measure of ["area", "side"] as const)
        for (const index of piece.terminals) soFar[measure][index]! += ratioOf(measure);
      const isBroken = rules.antennaRules.some((rule) => {
        const ratios = rule.isCumulative
          ? piece.terminals.map((index) => soFar[rule.measure][index]!)
          : [ratioOf(rule.measure)];
        return ratios.some((ratio) => ratio > SAFETY * antennaLimit(rule, diffusionUm2));
      });
      return isBroken
        ? [
            {
              net,
              level,
              gates: own.filter((one) => one.gateUm2 > 0),
              hasDiffusion: diffusionUm2 > 0,
            },
          ]
        : [];
    });
    if (antennas.length > 0) return antennas;
  }
  return [];
}

/** Cures antennas by a hop to a higher layer beside the gate, else by a diode, else by other layers. */
export class AntennaCure {
  private readonly editor: Editor;
  private readonly sites: SiteMap;
  private readonly attempts = new Map<Terminal, number>();

  constructor(private readonly router: DetailedRouter) {
    this.editor = new Editor(router.board.layout);
    this.sites = new SiteMap(router.board.layout);
    this.sites.holdPlacedCells();
  }

  apply(antenna: Antenna): void {
    const { net, level, gates, hasDiffusion } = antenna;
    const { grid, accesses } = this.router.board;
    const attempt = this.attempts.get(gates[0]!) ?? 0;
    this.attempts.set(gates[0]!, attempt + 1);
    const mayHop = level < grid.depth - 1 && attempt < MOST_HOPS;
    if (
      !(mayHop && gates.length <= MOST_HOPPED_GATES) &&
      (!hasDiffusion || attempt >= MOST_HOPS) &&
      this.addDiode(antenna)
    )
      return this.router.reroute(net, []);
    if (!mayHop) {
      net.shunned[level] = (net.shunned[level] ?? 1) * SHUNNING;
      return this.router.reroute(net, net.moves);
    }
    for (const { firstMove } of gates) {
      const { node } = accesses.of(firstMove);
      const [column, row, radius] = [grid.columnOf(node), grid.rowOf(node), FENCE_RADIUS + attempt];
      net.fences.push({
        level,
        x0: column - radius,
        y0: row - radius,
        x1: column + radius,
        y1: row + radius,
      });
    }
    this.router.reroute(
      net,
      gates.map(({ firstMove }) => firstMove),
    );
  }

  /** In the free sites nearest to one of the gates. */
  private addDiode({ net, gates }: Antenna): boolean {
    const { sites, editor } = this;
    const { technology, core } = sites.layout;
    const [macro] = macrosNamed(technology, [technology.process.cells.diode]);
    if (!macro) return false;
    const { site } = sites;
    const width = Math.ceil(macro.width / site.width);
    const sideways = Math.round((DIODE_REACH * site.height) / site.width);
    let best = { distance: Infinity, row: 0, column: 0 };
    for (const { x, y } of gates) {
      const [gateRow, gateColumn] = [sites.rowAt(y - site.height / 2), sites.columnAt(x)];
      for (let row = gateRow - DIODE_REACH; row <= gateRow + DIODE_REACH; row++) {
        for (let column = gateColumn - sideways; column <= gateColumn + sideways; column++) {
          const distance =
            Math.abs(row - gateRow) * site.height + Math.abs(column - gateColumn) * site.width;
          if (distance < best.distance && sites.isFree(row, column, width))
            best = { distance, row, column };
        }
      }
    }
    if (best.distance === Infinity) return false;
    const instance = editor.addInstance("diode_#", macro, "diode");
    instance.x = core.x0 + best.column * site.width;
    instance.y = core.y0 + best.row * site.height;
    instance.orientation = sites.isUpsideDown[best.row] ? "FS" : "N";
    instance.status = "placed";
    sites.block(instance);
    const pin = signalPin(instance);
    connect(pin, net.index);
    this.router.board.addTerminal(net, pin);
    return true;
  }
}
