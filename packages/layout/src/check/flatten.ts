import { gdsLayersOf } from "../gds/from-layout";
import { keepsAxes, placedCells, refuseExpansionOver, transformPoint } from "../gds/hierarchy";
import type { PlacedCell, Transform } from "../gds/hierarchy";
import type { GdsCell, GdsLibrary } from "../gds/library";
import { piecesOf, type Pieces } from "../gds/pieces";
import type { Rect, Shape } from "../geometry";
import type { Layer, Macro, Technology } from "../technology/technology";
import { Boxes, IntList } from "./boxes";

/** The owner of a shape that is in no library cell. */
export const WIRING = -1;

const MOST_SHAPES = { most: 40_000_000, what: "shapes" };

/** All that is drawn on one layer of metal or of cuts. */
export interface FlatLayer {
  /** Its index among the technology's layers. */
  readonly id: number;
  readonly rules: Layer;
  readonly boxes: Boxes;
  /** By box, an index into the flat layout's cells, or `WIRING`. */
  readonly owners: IntList;
}

/** A library cell where the GDS has it. */
export interface FlatCell {
  readonly name: string | undefined;
  readonly macro: Macro;
  readonly outline: Rect;
  /** The cell's own drawing. Its boxes stand in the same order here, from these numbers on. */
  readonly inside: FlatLayout;
  readonly firstBoxes: readonly number[];
}

export interface FlatLayout {
  /** From the lowest metal up. */
  readonly layers: readonly FlatLayer[];
  readonly cells: readonly FlatCell[];
  /** The bounds of shapes that are not made of level and upright edges on whole coordinates. */
  readonly irregular: readonly Shape[];
}

export function transformRect({ xx, xy, yx, yy, dx, dy }: Transform, rect: Rect): Rect {
  const xa = xx * rect.x0 + xy * rect.y0 + dx;
  const ya = yx * rect.x0 + yy * rect.y0 + dy;
  const xb = xx * rect.x1 + xy * rect.y1 + dx;
  const yb = yx * rect.x1 + yy * rect.y1 + dy;
  return { x0: Math.min(xa, xb), y0: Math.min(ya, yb), x1: Math.max(xa, xb), y1: Math.max(ya, yb) };
}

function isRegular({ x0, y0, x1, y1 }: Rect): boolean {
  const { isInteger } = Number;
  return x0 < x1 && y0 < y1 && isInteger(x0) && isInteger(y0) && isInteger(x1) && isInteger(y1);
}

function isRigid(by: Transform): boolean {
  const isWhole = Number.isInteger(by.dx) && Number.isInteger(by.dy);
  return isWhole && keepsAxes(by) && Math.abs(by.xx + by.xy) === 1;
}

/** Expands a GDS cell into rectangles, and remembers which of them belong to library cells. */
export class Flattener {
  private readonly keys: (number | undefined)[];
  private readonly stack: readonly number[];
  private readonly pieces = new Map<GdsCell, (Pieces | undefined)[]>();
  private readonly insides = new Map<string, FlatLayout>();

  constructor(
    private readonly gds: GdsLibrary,
    private readonly technology: Technology,
  ) {
    this.keys = gdsLayersOf(technology, "drawing");
    const lowest = technology.layers.findIndex(({ kind }) => kind === "routing");
    this.stack = technology.layers.flatMap(({ kind }, id) =>
      id >= lowest && kind !== "other" && this.keys[id] !== undefined ? [id] : [],
    );
  }

  flatten(top: string, macros = this.technology.macros): FlatLayout {
    refuseExpansionOver(this.gds, top, MOST_SHAPES, (cell) =>
      this.piecesIn(cell).reduce((sum, pieces) => sum + (pieces?.rects.length ?? 0) / 4, 0),
    );
    const layers = this.stack.flatMap((id) => {
      const rules = this.technology.layers[id];
      return rules ? [{ id, rules, boxes: new Boxes(), owners: new IntList() }] : [];
    });
    const cells: FlatCell[] = [];
    const irregular: Shape[] = [];
    const isInLibraryCell: boolean[] = [];
    for (const placed of placedCells(this.gds, top)) {
      const isInside = isInLibraryCell[placed.parent] ?? false;
      const macro = placed.parent >= 0 && isRigid(placed.transform) && macros.get(placed.cell.name);
      isInLibraryCell.push(isInside || !!macro);
      if (isInside) continue;
      if (macro) cells.push(this.addLibraryCell(layers, placed, macro, cells.length));
      else this.addWiring(layers, placed, irregular);
    }
    return { layers, cells, irregular };
  }

  private piecesIn(cell: GdsCell): (Pieces | undefined)[] {
    let pieces = this.pieces.get(cell);
    if (!pieces) {
      const shapes = this.stack.map((id) => cell.layers.get(this.keys[id] ?? -1));
      this.pieces.set(cell, (pieces = shapes.map((some) => some && piecesOf(some))));
    }
    return pieces;
  }

  private addWiring(
    layers: FlatLayer[],
    { cell, transform }: PlacedCell,
    irregular: Shape[],
  ): void {
    const pieces = this.piecesIn(cell);
    const isUpright = keepsAxes(transform);
    layers.forEach(({ id, boxes, owners }, level) => {
      const { rects = [], quads = [] } = pieces[level] ?? {};
      for (let at = 0; at < rects.length; at += 4) {
        const own = {
          x0: rects[at] ?? 0,
          y0: rects[at + 1] ?? 0,
          x1: rects[at + 2] ?? 0,
          y1: rects[at + 3] ?? 0,
        };
        const rect = transformRect(transform, own);
        if (!isUpright || !isRegular(rect)) irregular.push({ layer: id, ...rect });
        else {
          boxes.add(rect.x0, rect.y0, rect.x1, rect.y1);
          owners.push(WIRING);
        }
      }
      for (let at = 0; at < quads.length; at += 8) {
        const corners = [0, 2, 4, 6].map((corner) =>
          transformPoint(transform, quads[at + corner] ?? 0, quads[at + corner + 1] ?? 0),
        );
        const [xs, ys] = [corners.map(([x]) => x), corners.map(([, y]) => y)];
        const [x0, y0, x1, y1] = [
          Math.min(...xs),
          Math.min(...ys),
          Math.max(...xs),
          Math.max(...ys),
        ];
        irregular.push({ layer: id, x0, y0, x1, y1 });
      }
    });
  }

  private addLibraryCell(
    layers: FlatLayer[],
    { name, transform }: PlacedCell,
    macro: Macro,
    owner: number,
  ): FlatCell {
    const inside = this.insides.get(macro.name) ?? this.flatten(macro.name, new Map());
    this.insides.set(macro.name, inside);
    const firstBoxes = layers.map(({ boxes }) => boxes.count);
    layers.forEach(({ boxes, owners }, level) => {
      const own = inside.layers[level]?.boxes;
      for (let box = 0; own && box < own.count; box++) {
        const { x0, y0, x1, y1 } = transformRect(transform, own.rect(box));
        boxes.add(x0, y0, x1, y1);
        owners.push(owner);
      }
    });
    const { x, y } = macro.origin;
    const box = { x0: -x, y0: -y, x1: macro.width - x, y1: macro.height - y };
    return { name, macro, outline: transformRect(transform, box), inside, firstBoxes };
  }
}
