/** What is where in a scene. These run at each move of the pointer, so they allocate little. */
import { boundsOf, type Rect } from "../geometry";
import { PLACEMENT_FIELDS, type Batch, type CellType, type Scene } from "./scene";

export const touches = (a: Rect, b: Rect): boolean =>
  a.x0 <= b.x1 && b.x0 <= a.x1 && a.y0 <= b.y1 && b.y0 <= a.y1;

/** The bounds on the die of a rectangle of a placed cell. */
export function placeBounds(placements: Float32Array, cell: number, rect: Rect): Rect {
  const at = cell * PLACEMENT_FIELDS;
  const xx = placements[at] ?? 0;
  const xy = placements[at + 1] ?? 0;
  const yx = placements[at + 2] ?? 0;
  const yy = placements[at + 3] ?? 0;
  const halfWidth = (rect.x1 - rect.x0) / 2;
  const halfHeight = (rect.y1 - rect.y0) / 2;
  const x = xx * (rect.x0 + halfWidth) + xy * (rect.y0 + halfHeight) + (placements[at + 4] ?? 0);
  const y = yx * (rect.x0 + halfWidth) + yy * (rect.y0 + halfHeight) + (placements[at + 5] ?? 0);
  const dx = Math.abs(xx) * halfWidth + Math.abs(xy) * halfHeight;
  const dy = Math.abs(yx) * halfWidth + Math.abs(yy) * halfHeight;
  return { x0: x - dx, y0: y - dy, x1: x + dx, y1: y + dy };
}

/** The bounds inside a placed cell of a rectangle on the die. */
export function unplaceBounds(placements: Float32Array, cell: number, rect: Rect): Rect {
  const [xx = 1, xy = 0, yx = 0, yy = 1, dx = 0, dy = 0] = placements.subarray(
    cell * PLACEMENT_FIELDS,
  );
  const size = xx * yy - xy * yx;
  const inverse = Float32Array.of(yy / size, -xy / size, -yx / size, xx / size, 0, 0);
  const { x0, y0, x1, y1 } = rect;
  return placeBounds(inverse, 0, { x0: x0 - dx, y0: y0 - dy, x1: x1 - dx, y1: y1 - dy });
}

/** The index of a placed cell's type. */
export function typeIndexOf({ types }: Scene, cell: number): number {
  let [low, high] = [0, types.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((types[middle]?.firstCell ?? 0) <= cell) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function outlineOfCell(scene: Scene, cell: number): Rect {
  const outline = scene.types[typeIndexOf(scene, cell)]?.outline ?? scene.die;
  return placeBounds(scene.placements, cell, outline);
}

/** Visits the placed cells of a type whose bounds touch a rectangle. */
export function forEachCellIn(
  { placements }: Scene,
  { firstCell, cellCount, bounds }: CellType,
  area: Rect,
  visit: (cell: number) => void,
): void {
  for (let cell = firstCell; cell < firstCell + cellCount; cell++) {
    if (touches(placeBounds(placements, cell, bounds), area)) visit(cell);
  }
}

export interface FoundShape {
  readonly layer: number;
  /** On the die. Of a slanted shape, its bounds. */
  readonly rect: Rect;
  readonly net: number;
  readonly cell: number;
}

function boundsOfShape({ shapes }: Scene, { first, isQuads }: Batch, index: number): Rect {
  const at = (first + (isQuads ? 2 * index : index)) * 4;
  if (!isQuads) {
    return {
      x0: shapes[at] ?? 0,
      y0: shapes[at + 1] ?? 0,
      x1: shapes[at + 2] ?? 0,
      y1: shapes[at + 3] ?? 0,
    };
  }
  const corners = [0, 2, 4, 6].map((corner) => {
    const [x = 0, y = 0] = shapes.subarray(at + corner);
    return { x0: x, y0: y, x1: x, y1: y };
  });
  return boundsOf(corners);
}

/** The shapes that touch a small area, the uppermost first. */
export function shapesIn(
  scene: Scene,
  area: Rect,
  isShown: (layer: number) => boolean,
): FoundShape[] {
  const { placements, shapeNets } = scene;
  const found: FoundShape[] = [];
  for (const type of scene.types) {
    forEachCellIn(scene, type, area, (cell) => {
      const inside = unplaceBounds(placements, cell, area);
      for (const batch of type.batches) {
        if (!isShown(batch.layer) || !touches(batch.bounds, inside)) continue;
        for (let index = 0; index < batch.count; index++) {
          const shape = boundsOfShape(scene, batch, index);
          if (!touches(shape, inside)) continue;
          const net = batch.isQuads ? -1 : (shapeNets[batch.first + index] ?? -1);
          found.push({ layer: batch.layer, rect: placeBounds(placements, cell, shape), net, cell });
        }
      }
    });
  }
  return found.sort((a, b) => b.layer - a.layer);
}

/** The placed cells whose outlines hold a point, the smallest first. The top cell is not one. */
export function cellsAt(scene: Scene, x: number, y: number): number[] {
  const point = { x0: x, y0: y, x1: x, y1: y };
  const found: { cell: number; area: number }[] = [];
  for (const type of scene.types.slice(1)) {
    const { x0, y0, x1, y1 } = type.outline;
    const area = (x1 - x0) * (y1 - y0);
    if (area === 0) continue;
    forEachCellIn(scene, { ...type, bounds: type.outline }, point, (cell) =>
      found.push({ cell, area }),
    );
  }
  return found.sort((a, b) => a.area - b.area).map(({ cell }) => cell);
}

/** The wires and pads of some nets, without their cuts. */
export function shapesOfNets(scene: Scene, nets: ReadonlySet<number>): FoundShape[] {
  const wanted = new Uint8Array(scene.netlist?.nets.length ?? 0);
  for (const net of nets) wanted[net] = 1;
  const found: FoundShape[] = [];
  for (const batch of nets.size > 0 ? (scene.types[0]?.batches ?? []) : []) {
    if (batch.isQuads || scene.layers[batch.layer]?.kind === "cut") continue;
    for (let index = 0; index < batch.count; index++) {
      const net = scene.shapeNets[batch.first + index] ?? -1;
      if (net < 0 || !wanted[net]) continue;
      found.push({ layer: batch.layer, rect: boundsOfShape(scene, batch, index), net, cell: 0 });
    }
  }
  return found;
}

/**
 * The metal that a shape is joined to through cuts, in a scene without a netlist. `isWhole` is
 * false if it has more than `most` shapes, as a supply does.
 */
export function conductorOf(
  scene: Scene,
  start: FoundShape,
  most: number,
): { rects: Rect[]; isWhole: boolean } {
  const { layers } = scene;
  // A cut has the rank of the metal above it, and so goes just before it.
  const levelOf = (layer: number): number => {
    const { kind, rank = 0 } = layers[layer] ?? {};
    return kind === "metal" ? 2 * rank : kind === "cut" && rank > 0 ? 2 * rank - 1 : NaN;
  };
  const keyOf = ({ layer, rect }: FoundShape): string =>
    `${layer} ${rect.x0} ${rect.y0} ${rect.x1} ${rect.y1}`;
  const found = new Map([[keyOf(start), start]]);
  // The map grows as it is walked.
  for (const { layer, rect } of found.values()) {
    if (found.size > most) break;
    for (const shape of shapesIn(
      scene,
      rect,
      (other) => Math.abs(levelOf(other) - levelOf(layer)) <= 1,
    )) {
      found.set(keyOf(shape), shape);
    }
  }
  return { rects: [...found.values()].map(({ rect }) => rect), isWhole: found.size <= most };
}
