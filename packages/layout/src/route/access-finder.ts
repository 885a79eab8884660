/** Finds the ways from the grid onto a pin, which is seldom on it. */
import { WiringBuilder, forEachShape, type Wiring } from "../database/wiring";
import {
  boundsOf,
  contains,
  grown,
  moved,
  movedShape,
  overlaps,
  type Point,
  type Rect,
  type Shape,
} from "../geometry";
import { snap } from "../units";
import { bareArea } from "./cover";
import { exitsFrom, overhangingExits, railExits, type Exit } from "./exits";
import { isNear, spacingAround, type RoutingGrid } from "./grid";
import { checkOwnRules } from "./own-rules";

interface Node {
  readonly column: number;
  readonly row: number;
  readonly level: number;
}

/** Vias and a stub of wire between a pin and a node. Its metal lies about that node. */
export interface AccessPattern extends Node {
  readonly wiring: Wiring;
  readonly shapes: readonly Shape[];
  /** The length of the stub, with more for what is likely to crowd the next tracks. */
  readonly awkwardness: number;
}

/** An exit that fits on the pin at `x` and `y` from a node, and has yet to be checked against the rules. */
interface Candidate extends Node, Point {
  readonly exit: Exit;
  readonly awkwardness: number;
  /** Steps to the nearest access that has been chosen. */
  apart: number;
}

export const MOST_ACCESSES = 14;
const ENOUGH_ACCESSES = 2;
/** How far off its node an access may lie, as a share of the distance between nodes. */
const REACH = 0.66;
/** Beside a track, a via blocks the next one too. */
const OFF_TRACK_COST = 6;
const FAR_APART = 6;

export class AccessFinder {
  private readonly exits = new Map<number, Exit[]>();

  constructor(private readonly grid: RoutingGrid) {}

  /** The best few patterns for a pin's shapes that keep clear of `others`. */
  find(shapes: readonly Shape[], others: readonly Shape[], isRail = false): AccessPattern[] {
    const { layout, pitch } = this.grid;
    const metal = shapes.filter(({ layer }) => layout.technology.layers[layer]!.kind === "routing");
    if (metal.length === 0) return [];
    // Under a pin's own higher metal there are cuts that the LEF may not show.
    const layer = Math.max(...metal.map((shape) => shape.layer));
    const pin = metal.filter((shape) => shape.layer === layer);
    const near = grown(boundsOf(pin), 4 * Math.max(pitch.x, pitch.y));
    const cuts = shapes.filter((shape) => !metal.includes(shape));
    const obstacles = [...others, ...cuts].filter(
      (shape) => shape.layer >= layer && overlaps(shape, near),
    );
    if (!this.exits.has(layer)) this.exits.set(layer, exitsFrom(this.grid, layer));
    const chosen = this.choose(
      isRail ? railExits(this.grid, layer) : this.exits.get(layer)!,
      pin,
      obstacles,
    );
    if (chosen.length >= ENOUGH_ACCESSES || isRail || layer >= this.grid.levels[0]!.layer)
      return chosen;
    return [...chosen, ...this.choose(overhangingExits(this.grid, layer), pin, obstacles)].slice(
      0,
      MOST_ACCESSES,
    );
  }

  /** The least awkward, favouring those far from the ones already chosen so that all of a long pin serves. */
  private choose(
    exits: readonly Exit[],
    pin: readonly Shape[],
    obstacles: readonly Shape[],
  ): AccessPattern[] {
    const { pitch } = this.grid;
    let candidates = exits.flatMap((exit) => this.candidatesOf(exit, pin));
    const chosen: AccessPattern[] = [];
    const scoreOf = ({ awkwardness, apart }: Candidate): number =>
      awkwardness - (apart * pitch.x) / 4;
    while (chosen.length < MOST_ACCESSES && candidates.length > 0) {
      const best = candidates.reduce((a, b) => (scoreOf(b) < scoreOf(a) ? b : a));
      const pattern = this.patternOf(best, pin, obstacles);
      if (pattern) chosen.push(pattern);
      for (const other of pattern ? candidates : []) {
        const steps =
          Math.abs(other.column - best.column) +
          Math.abs(other.row - best.row) +
          Math.abs(other.level - best.level);
        other.apart = Math.min(other.apart, steps);
      }
      candidates = candidates.filter((other) => other !== best && other.apart > 0);
    }
    return chosen;
  }

  private candidatesOf(exit: Exit, pin: readonly Rect[]): Candidate[] {
    const { origin, pitch, levels, columns, rows } = this.grid;
    const { stride } = levels[exit.level]!;
    const { x0, y0, x1, y1 } = moved(boundsOf(pin), -origin.x, -origin.y);
    const [endColumn, endRow] = [
      Math.min(columns, x1 / pitch.x + stride.x),
      Math.min(rows, y1 / pitch.y + stride.y),
    ];
    const candidates: Candidate[] = [];
    for (let row = Math.max(0, snap(y0 / pitch.y, stride.y, "down")); row < endRow; row += stride.y)
      for (
        let column = Math.max(0, snap(x0 / pitch.x, stride.x, "down"));
        column < endColumn;
        column += stride.x
      )
        this.addCandidates(exit, pin, column, row, candidates);
    return candidates;
  }

  /** The node itself, and the places near it where the exit's foot just fits on the pin. */
  private addCandidates(
    exit: Exit,
    pin: readonly Rect[],
    column: number,
    row: number,
    candidates: Candidate[],
  ): void {
    const { origin, pitch, levels } = this.grid;
    const { level, foot } = exit;
    const { stride } = levels[level]!;
    const reachX = REACH * stride.x * pitch.x;
    const reachY = REACH * stride.y * pitch.y;
    const onNode = moved(foot, origin.x + column * pitch.x, origin.y + row * pitch.y);
    const area = grown(onNode, reachX, reachY);
    const rects = pin.filter((rect) => overlaps(rect, area));
    if (rects.length === 0) return;
    const [xs, ys] = [[0], [0]];
    for (const rect of rects) {
      // Only a shift that pulls the foot back onto the pin is of use.
      for (const x of [Math.max(0, rect.x0 - onNode.x0), Math.min(0, rect.x1 - onNode.x1)])
        if (Math.abs(x) <= reachX && !xs.includes(x)) xs.push(x);
      for (const y of [Math.max(0, rect.y0 - onNode.y0), Math.min(0, rect.y1 - onNode.y1)])
        if (Math.abs(y) <= reachY && !ys.includes(y)) ys.push(y);
    }
    const isStacked = exit.vias.length > 1;
    const { isHorizontal } = levels[isStacked ? 0 : level]!.rules;
    for (const x of xs) {
      for (const y of ys) {
        const placed = moved(onNode, x, y);
        if (
          !rects.some((rect) => contains(rect, placed)) &&
          (rects.length === 1 || bareArea(placed, rects) > 0)
        )
          continue;
        // On the node, the grid's own via does the same.
        if (isStacked && x === 0 && y === 0) return;
        const [along, across] = isHorizontal ? [x, y] : [y, x];
        const awkwardness = exit.awkwardness + Math.abs(along) + Math.abs(across) * OFF_TRACK_COST;
        candidates.push({ column, row, level, x, y, exit, awkwardness, apart: FAR_APART });
      }
    }
  }

  private patternOf(
    candidate: Candidate,
    pin: readonly Shape[],
    obstacles: readonly Shape[],
  ): AccessPattern | undefined {
    const { origin, pitch, levels, layout } = this.grid;
    const { layers, vias } = layout.technology;
    const { column, row, level, awkwardness } = candidate;
    const wiring = this.wiringOf(candidate);
    const shapes: Shape[] = [];
    forEachShape(wiring, layers, vias, (layer, x0, y0, x1, y1) => {
      if (layer !== candidate.exit.hiddenLayer) shapes.push({ layer, x0, y0, x1, y1 });
    });
    const placed = shapes.map((shape) =>
      movedShape(shape, origin.x + column * pitch.x, origin.y + row * pitch.y),
    );
    const isBlocked = obstacles.some((other) =>
      placed.some(
        (shape) =>
          shape.layer === other.layer &&
          isNear(shape, other, spacingAround(layers[other.layer]!, other)),
      ),
    );
    if (isBlocked) return undefined;
    const { fills, faults, scraps } = checkOwnRules(layers, pin, placed);
    const isSound =
      faults.length === 0 &&
      fills.every(({ layer }) => layer >= levels[0]!.layer) &&
      scraps.every(({ layer }) => layer === levels[level]!.layer);
    return isSound ? { column, row, level, wiring, shapes, awkwardness } : undefined;
  }

  /** The stub runs across to the node's track, and then along it. */
  private wiringOf({ exit, x, y }: Candidate): Wiring {
    const { layer, rules } = this.grid.levels[exit.level]!;
    const wiring = new WiringBuilder();
    for (const via of exit.vias) wiring.via(via, x, y);
    const [bendX, bendY] = rules.isHorizontal ? [x, 0] : [0, y];
    if (bendX !== x || bendY !== y) wiring.wire(layer, x, y, bendX, bendY);
    if (bendX !== 0 || bendY !== 0) wiring.wire(layer, bendX, bendY, 0, 0);
    return wiring.finish();
  }
}
