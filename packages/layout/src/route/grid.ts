/**
 * The routing grid. A node is a crossing of tracks on one level, and a move is a piece of metal that
 * starts there. Each move counts the shapes that it would come too close to, so the design rules cost
 * a search one look-up.
 */
import type { Layout } from "../database/layout";
import { grown, type Point, type Rect, type Shape } from "../geometry";
import { padOf, type Level, type Stack } from "../technology/stack";
import type { Layer } from "../technology/technology";
import { snap } from "../units";

/** A move is `node * KINDS + kind`. After those come the accesses, which lead from a node to a pin. */
export const KINDS = 4;
export const EAST = 0;
export const NORTH = 1;
export const UP = 2;
/** Metal along the track, which brings a small piece up to the least area. */
export const PATCH = 3;

/** A move's state holds three counts: wires too near, fixed shapes too near, and past conflicts. */
export const WIRE = 1;
export const FIXED = 1 << 10;
export const HISTORY_SHIFT = 20;
export const WIRES = FIXED - 1;
export const NEIGHBOURS = (1 << HISTORY_SHIFT) - 1;
export const FIXEDS = NEIGHBOURS - WIRES;
const MOST_HISTORY = 2000;

/** The metal of one kind of move on one layer, about its node. */
interface Probe extends Rect {
  readonly level: number;
  readonly kind: number;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

export function isNear(a: Rect, b: Rect, spacing: number): boolean {
  const dx = Math.max(0, a.x0 - b.x1, b.x0 - a.x1);
  const dy = Math.max(0, a.y0 - b.y1, b.y0 - a.y1);
  return dx * dx + dy * dy < spacing * spacing;
}

/** The room that other metal must leave around a shape. */
export function spacingAround({ spacing, wideSpacings }: Layer, { x0, y0, x1, y1 }: Rect): number {
  let room = Math.max(1, spacing);
  for (const wide of wideSpacings)
    if (Math.min(x1 - x0, y1 - y0) > wide.width) room = Math.max(room, wide.spacing);
  return room;
}

export class RoutingGrid {
  readonly levels: readonly Level[];
  readonly depth: number;
  readonly columns: number;
  readonly rows: number;
  readonly origin: Point;
  readonly pitch: Point;
  readonly nodeCount: number;
  readonly firstAccess: number;
  /** By move. */
  readonly states: Int32Array;
  /** By level: how far away the next node is. */
  readonly eastSteps: Int32Array;
  readonly northSteps: Int32Array;
  /** By level, about a node. None where the pads of two stacked vias are large enough. */
  readonly patches: readonly (Shape | undefined)[];
  /** By layer. */
  private readonly probes: Probe[][];

  constructor(
    readonly layout: Layout,
    { levels, pitch, offset }: Stack,
    mostAccesses: number,
  ) {
    const { die, core, technology } = layout;
    this.levels = levels;
    this.depth = levels.length;
    this.pitch = pitch;
    // A border outside the die, where every move is blocked, spares searches a test for the edge.
    const span = (axis: "x" | "y"): [first: number, lines: number] => {
      const period = levels.reduce(
        (all, { stride }) => (all * stride[axis]) / gcd(all, stride[axis]),
        1,
      );
      const step = period * pitch[axis];
      const first = snap(die[`${axis}0`], step, "down", core[`${axis}0`] + offset[axis]) - step;
      return [first, Math.ceil((die[`${axis}1`] - first) / pitch[axis]) + period + 1];
    };
    const [[x, columns], [y, rows]] = [span("x"), span("y")];
    [this.origin, this.columns, this.rows] = [{ x, y }, columns, rows];
    this.nodeCount = columns * rows * this.depth;
    this.firstAccess = this.nodeCount * KINDS;
    this.states = new Int32Array(this.firstAccess + mostAccesses);
    this.eastSteps = Int32Array.from(levels, ({ stride }) => stride.x * this.depth);
    this.northSteps = Int32Array.from(levels, ({ stride }) => stride.y * this.depth * columns);
    this.probes = technology.layers.map(() => []);
    this.patches = levels.map((_, level) => this.addProbes(level));
    this.blockBorder();
  }

  nodeAt(column: number, row: number, level: number): number {
    return (row * this.columns + column) * this.depth + level;
  }

  columnOf(node: number): number {
    return ((node / this.depth) | 0) % this.columns;
  }

  rowOf(node: number): number {
    return (node / (this.depth * this.columns)) | 0;
  }

  xOf(node: number): number {
    return this.origin.x + this.columnOf(node) * this.pitch.x;
  }

  yOf(node: number): number {
    return this.origin.y + this.rowOf(node) * this.pitch.y;
  }

  /** The node that a move along the grid leads to. */
  endOf(move: number): number {
    const node = move >> 2;
    const kind = move & 3;
    if (kind === EAST) return node + this.eastSteps[node % this.depth]!;
    if (kind === NORTH) return node + this.northSteps[node % this.depth]!;
    return kind === UP ? node + 1 : node;
  }

  /** Makes a move dearer from now on, so that one of the nets that want it goes elsewhere. */
  addHistory(move: number, amount: number): void {
    if (this.states[move]! >> HISTORY_SHIFT < MOST_HISTORY)
      this.states[move]! += amount << HISTORY_SHIFT;
  }

  /** Adds `amount` to the state of each move along the grid that would come within `spacing`. */
  stamp(shape: Shape, spacing: number, amount: number): void {
    const { states, columns, rows, depth, origin, pitch } = this;
    for (const probe of this.probes[shape.layer]!) {
      const { stride } = this.levels[probe.level]!;
      // The places of a node from which the probe would touch the shape.
      const x0 = shape.x0 - probe.x1 - origin.x;
      const x1 = shape.x1 - probe.x0 - origin.x;
      const y0 = shape.y0 - probe.y1 - origin.y;
      const y1 = shape.y1 - probe.y0 - origin.y;
      const firstColumn =
        Math.max(0, Math.floor((x0 - spacing) / (pitch.x * stride.x)) + 1) * stride.x;
      const firstRow =
        Math.max(0, Math.floor((y0 - spacing) / (pitch.y * stride.y)) + 1) * stride.y;
      for (let row = firstRow; row < rows && row * pitch.y < y1 + spacing; row += stride.y) {
        const dy = Math.max(0, y0 - row * pitch.y, row * pitch.y - y1);
        for (
          let column = firstColumn;
          column < columns && column * pitch.x < x1 + spacing;
          column += stride.x
        ) {
          const dx = Math.max(0, x0 - column * pitch.x, column * pitch.x - x1);
          if (dx * dx + dy * dy < spacing * spacing)
            states[((row * columns + column) * depth + probe.level) * KINDS + probe.kind]! +=
              amount;
        }
      }
    }
  }

  /** Gives the level's patch. */
  private addProbes(level: number): Shape | undefined {
    const { vias, units } = this.layout.technology;
    const { layer, rules, stride, viaUp } = this.levels[level]!;
    const add = (kind: number, on: number, { x0, y0, x1, y1 }: Rect): void =>
      void this.probes[on]!.push({ level, kind, x0, y0, x1, y1 });
    const dot = grown({ x0: 0, y0: 0, x1: 0, y1: 0 }, rules.width / 2);
    add(EAST, layer, { ...dot, x1: dot.x1 + stride.x * this.pitch.x });
    add(NORTH, layer, { ...dot, y1: dot.y1 + stride.y * this.pitch.y });
    for (const shape of vias[viaUp ?? -1]?.shapes ?? []) add(UP, shape.layer, shape);
    const pads = [viaUp, this.levels[level - 1]?.viaUp].flatMap((via) =>
      via === undefined ? [] : [padOf(vias[via]!, layer)],
    );
    if (pads.every(({ x0, y0, x1, y1 }) => (x1 - x0) * (y1 - y0) >= rules.leastArea))
      return undefined;
    const reach = snap((rules.leastArea / rules.width - rules.width) / 2, units.grid, "up");
    const patch = rules.isHorizontal ? grown(dot, reach, 0) : grown(dot, 0, reach);
    add(PATCH, layer, patch);
    return { layer, ...patch };
  }

  /** Wires keep half a space from the edge, so that layouts can stand side by side. */
  private blockBorder(): void {
    const { die } = this.layout;
    const all = grown(die, (this.columns + this.rows) * Math.max(this.pitch.x, this.pitch.y));
    const sides = [
      { ...all, x1: die.x0 },
      { ...all, x0: die.x1 },
      { ...all, y1: die.y0 },
      { ...all, y0: die.y1 },
    ];
    for (const { layer, rules } of this.levels)
      for (const side of sides)
        this.stamp({ layer, ...side }, Math.max(1, rules.spacing / 2), FIXED);
  }
}
