/** The pins that wires must reach, and the accesses that lead to them. */
import { macroPinOf, pinName, pinPosition, type InstancePin } from "../database/connections";
import { placeShape, type Port } from "../database/layout";
import { boundsOf, centreOf, grown, type Point, type Shape } from "../geometry";
import { isSupply, type Macro } from "../technology/technology";
import { AccessFinder, type AccessPattern } from "./access-finder";
import { isNear, type RoutingGrid } from "./grid";

export interface Terminal extends Point {
  readonly name: string;
  /** Its accesses are the moves from `firstMove` up to `endMove`. */
  readonly firstMove: number;
  readonly endMove: number;
  /** Those of its shapes that are on layers where the net may draw. */
  readonly shapes: readonly Shape[];
  /** Several wires may leave it. An input's pin may be too thin to carry others' current. */
  readonly isJunction: boolean;
  readonly gateUm2: number;
  readonly diffusionUm2: number;
}

export interface Access {
  readonly node: number;
  readonly x: number;
  readonly y: number;
  readonly pattern: AccessPattern;
  /** The next access at the same crossing of tracks, or -1. */
  readonly next: number;
}

/** How far along its rail a tied pin may meet it. */
const RAIL_TRACKS = 4;

/** Parts of a pin that do not touch are joined only inside the cell, perhaps through a resistor of poly. */
function isOnePiece(shapes: readonly Shape[]): boolean {
  const reached = new Set(shapes.slice(0, 1));
  for (const shape of reached)
    for (const other of shapes) if (isNear(shape, other, 1)) reached.add(other);
  return reached.size === shapes.length;
}

export class Accesses {
  /** By move, less the grid's `firstAccess`. */
  readonly all: Access[] = [];
  private readonly finder: AccessFinder;
  /** By crossing of tracks: the last access there, or -1. */
  private readonly lasts: Int32Array;
  /** By layer: how far any access's metal reaches from its node. */
  private readonly reaches: { x: number; y: number }[];
  /** Patterns by cell, pin, orientation and place within the grid's period, with where they were found. */
  private readonly known = new Map<
    string,
    Point & { patterns: AccessPattern[]; isOnePiece: boolean }
  >();

  constructor(private readonly grid: RoutingGrid) {
    this.finder = new AccessFinder(grid);
    this.lasts = new Int32Array(grid.columns * grid.rows).fill(-1);
    this.reaches = grid.layout.technology.layers.map(() => ({ x: 0, y: 0 }));
  }

  of(move: number): Access {
    return this.all[move - this.grid.firstAccess]!;
  }

  addPin(pin: InstancePin): Terminal {
    const { origin, pitch, levels } = this.grid;
    const { instance } = pin;
    const { macro } = instance;
    const own = macroPinOf(pin);
    const placed = (shapes: readonly Shape[]): Shape[] =>
      shapes.map((shape) => placeShape(shape, instance));
    const highest = Math.max(...own.shapes.map(({ layer }) => layer));
    const reached = levels.filter((_, level) => level < 2 || levels[level - 1]!.layer <= highest);
    const phase = (axis: "x" | "y"): number =>
      (instance[axis] - origin[axis]) %
      reached.reduce((period, { stride }) => period * stride[axis], pitch[axis]);
    const key = `${macro.name} ${pin.index} ${instance.orientation} ${phase("x")} ${phase("y")}`;
    let found = this.known.get(key);
    if (!found) {
      const others = [
        ...macro.obstructions,
        ...macro.pins.flatMap((other) => (other === own ? [] : other.shapes)),
        ...this.neighboursUnderGrid(macro),
      ];
      found = {
        x: instance.x,
        y: instance.y,
        isOnePiece: isOnePiece(own.shapes.filter(({ layer }) => layer === highest)),
        patterns: this.finder.find(placed(own.shapes), placed(others)),
      };
      this.known.set(key, found);
    }
    const { x, y } = pinPosition(pin);
    const firstMove = this.enter(
      found.patterns,
      (instance.x - found.x) / pitch.x,
      (instance.y - found.y) / pitch.y,
    );
    const overhangs = found.patterns.some((pattern) =>
      pattern.shapes.some(({ layer }) => layer === highest),
    );
    const shapes = placed(
      own.shapes.filter((shape) => this.isOnGrid(shape) || (overhangs && shape.layer === highest)),
    );
    const mayCarry = own.direction === "output" || shapes.some((shape) => this.isOnGrid(shape));
    const isJunction = mayCarry && found.isOnePiece;
    const { gateUm2, diffusionUm2 } = own;
    const endMove = firstMove + found.patterns.length;
    return {
      name: pinName(pin),
      x,
      y,
      firstMove,
      endMove,
      shapes,
      isJunction,
      gateUm2,
      diffusionUm2,
    };
  }

  /** The rail of the cell whose pin is tied to it. Vias stand wholly on the rail, and add no metal there. */
  addRail(pin: InstancePin, net: number): Terminal {
    const { instance } = pin;
    const { x, y } = pinPosition(pin);
    const window = grown(
      { x0: x, y0: y, x1: x, y1: y },
      RAIL_TRACKS * this.grid.pitch.x,
      instance.macro.height,
    );
    const rails = instance.macro.pins
      .filter((supply, index) => isSupply(supply) && instance.nets[index] === net)
      .flatMap(({ shapes }) => shapes.filter(({ x0, x1 }) => x0 <= 0 && x1 >= instance.macro.width))
      .map((shape) => placeShape(shape, instance))
      .map((rail) => ({
        ...rail,
        x0: Math.max(rail.x0, window.x0),
        x1: Math.min(rail.x1, window.x1),
      }));
    return this.plainTerminal(
      `the rail beside ${pinName(pin)}`,
      { x, y },
      this.finder.find(rails, [], true),
      [],
    );
  }

  addPort({ name, shapes: all }: Port): Terminal {
    const shapes = all.filter((shape) => this.isOnGrid(shape));
    return this.plainTerminal(name, centreOf(boundsOf(all)), this.finder.find(all, []), shapes);
  }

  /** As the grid's `stamp`, for the accesses from `first` on. */
  stamp(shape: Shape, spacing: number, amount: number, first = 0): void {
    const { origin, pitch, columns, rows, states, firstAccess } = this.grid;
    const reach = this.reaches[shape.layer]!;
    if (reach.x === 0) return;
    const firstColumn = Math.max(0, Math.ceil((shape.x0 - spacing - reach.x - origin.x) / pitch.x));
    const lastColumn = Math.min(
      columns - 1,
      Math.floor((shape.x1 + spacing + reach.x - origin.x) / pitch.x),
    );
    const firstRow = Math.max(0, Math.ceil((shape.y0 - spacing - reach.y - origin.y) / pitch.y));
    const lastRow = Math.min(
      rows - 1,
      Math.floor((shape.y1 + spacing + reach.y - origin.y) / pitch.y),
    );
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        for (
          let index = this.lasts[row * columns + column]!;
          index >= first;
          index = this.all[index]!.next
        ) {
          const { x, y, pattern } = this.all[index]!;
          for (const own of pattern.shapes) {
            if (own.layer !== shape.layer) continue;
            const dx = Math.max(0, x + own.x0 - shape.x1, shape.x0 - x - own.x1);
            const dy = Math.max(0, y + own.y0 - shape.y1, shape.y0 - y - own.y1);
            if (dx * dx + dy * dy >= spacing * spacing) continue;
            states[firstAccess + index]! += amount;
            break;
          }
        }
      }
    }
  }

  private plainTerminal(
    name: string,
    { x, y }: Point,
    patterns: readonly AccessPattern[],
    shapes: readonly Shape[],
  ): Terminal {
    const firstMove = this.enter(patterns, 0, 0);
    const endMove = firstMove + patterns.length;
    return {
      name,
      x,
      y,
      firstMove,
      endMove,
      shapes,
      isJunction: false,
      gateUm2: 0,
      diffusionUm2: 0,
    };
  }

  /** Stands for the metal of the next cells on the layers that the grid does not watch. */
  private neighboursUnderGrid({ width, height }: Macro): Shape[] {
    const { layout, levels } = this.grid;
    return layout.technology.layers.slice(0, levels[0]!.layer).flatMap(({ kind, spacing }, layer) =>
      (kind === "routing" ? [-spacing / 2, width + spacing / 2] : []).map((x) => ({
        layer,
        x0: x,
        x1: x,
        y0: 0,
        y1: height,
      })),
    );
  }

  private isOnGrid(shape: Shape): boolean {
    return this.grid.levels.some(({ layer }) => layer === shape.layer);
  }

  /** Gives the first of the new moves. */
  private enter(patterns: readonly AccessPattern[], columnShift: number, rowShift: number): number {
    const { grid, all, lasts } = this;
    const firstMove = grid.firstAccess + all.length;
    for (const pattern of patterns) {
      const [column, row] = [
        pattern.column + Math.round(columnShift),
        pattern.row + Math.round(rowShift),
      ];
      const node = grid.nodeAt(column, row, pattern.level);
      const crossing = row * grid.columns + column;
      lasts[crossing] =
        all.push({ node, x: grid.xOf(node), y: grid.yOf(node), pattern, next: lasts[crossing]! }) -
        1;
      for (const { layer, x0, y0, x1, y1 } of pattern.shapes) {
        const reach = this.reaches[layer]!;
        reach.x = Math.max(reach.x, -x0, x1);
        reach.y = Math.max(reach.y, -y0, y1);
      }
    }
    return firstMove;
  }
}
