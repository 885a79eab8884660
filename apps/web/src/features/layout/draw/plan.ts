/** Decides what of a scene is worth drawing in a view. */
import { PLACEMENT_FIELDS, boundsOf, forEachCellIn, touches, unplaceBounds } from "@lateen/layout";
import type { Batch, CellType, Rect, Scene } from "@lateen/layout";
import { visibleArea, type View } from "./camera";
import type { Look } from "./look";

/** A run of the plan's placements, all of one type. */
export interface Placed {
  readonly first: number;
  readonly count: number;
}

export interface Plan {
  /** Eight numbers for each cell in view: its turn, its place, its colour and its opacity. */
  readonly placements: Float32Array;
  readonly boxes: readonly (Placed & { readonly outline: Rect; readonly isOpen: boolean })[];
  /** By layer. */
  readonly shapes: readonly (readonly (Placed & { readonly batch: Batch })[])[];
}

/** A cell shows its insides once its shorter side has this many pixels. */
const OPEN_PIXELS = 14;
/** A cell of so few shapes, such as a via, is drawn as it is or not at all. */
const FEW_SHAPES = 8;
const SPECK_PIXELS = 0.7;
/** With more cells of a type in view, working out which part of them shows is not worth it. */
const FEW_CELLS = 16;

function detailOf(type: CellType, scale: number, look: Look): "open" | "box" | "none" {
  const { outline, bounds, shapeCount } = type;
  if (shapeCount === 0) return "none";
  const isVia = shapeCount <= FEW_SHAPES && type.batches.length > 1 && type.batches.length <= 3;
  if (isVia) return (bounds.x1 - bounds.x0) * scale < SPECK_PIXELS ? "none" : "open";
  // Cells of a row differ in width, and should open together.
  const side = Math.min(outline.y1 - outline.y0, 8 * (outline.x1 - outline.x0));
  const isBlock = type.shapeCount > 2000;
  return (isBlock || !look.isAboutCells) && side * scale >= OPEN_PIXELS ? "open" : "box";
}

export function planDrawing(scene: Scene, look: Look, view: View, pixelRatio: number): Plan {
  const area = visibleArea(view);
  const cells: number[] = [];
  const boxes: Plan["boxes"][number][] = [];
  const shapes = scene.layers.map((): Plan["shapes"][number][number][] => []);
  scene.types.forEach((type, index) => {
    const detail = index === 0 ? "open" : detailOf(type, view.scale / pixelRatio, look);
    if (detail === "none") return;
    const first = cells.length;
    forEachCellIn(scene, type, area, (cell) => cells.push(cell));
    const count = cells.length - first;
    if (count === 0) return;
    const isOpen = detail === "open";
    if (index > 0 && (!isOpen || type.shapeCount > FEW_SHAPES)) {
      boxes.push({ first, count, outline: type.outline, isOpen });
    }
    if (!isOpen) return;
    const seen =
      count > FEW_CELLS
        ? type.bounds
        : boundsOf(cells.slice(first).map((cell) => unplaceBounds(scene.placements, cell, area)));
    for (const batch of type.batches) {
      if (look.layers[batch.layer] && touches(batch.bounds, seen)) {
        shapes[batch.layer]?.push({ first, count, batch });
      }
    }
  });
  const placements = new Float32Array(cells.length * 8);
  cells.forEach((cell, place) => {
    for (let field = 0; field < PLACEMENT_FIELDS; field++) {
      placements[place * 8 + field] = scene.placements[cell * PLACEMENT_FIELDS + field] ?? 0;
    }
    placements[place * 8 + 6] = look.cellColours[cell] ?? 0;
    placements[place * 8 + 7] = look.cellOpacities[cell] ?? 0;
  });
  return { placements, boxes, shapes };
}
