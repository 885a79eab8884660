import type { GridMap } from "../progress";
import { placeBounds } from "./queries";
import { CELL_ROLES, type Scene } from "./scene";

const MOST_SQUARES = 200;
/** A smaller square would show single cells, not their crowding. */
const LEAST_ROWS = 3;

/** The share of each square that cells cover, fillers aside. */
export function densityMap({ die, types, placements, roles }: Scene): GridMap {
  const drawn = types.slice(1);
  const commonest = drawn.toSorted(
    (a, b) => b.cellCount * b.shapeCount - a.cellCount * a.shapeCount,
  )[0];
  const rowHeight = commonest ? commonest.outline.y1 - commonest.outline.y0 : 1;
  const [width, height] = [die.x1 - die.x0, die.y1 - die.y0];
  const step = Math.max(1, LEAST_ROWS * rowHeight, Math.max(width, height) / MOST_SQUARES);
  const [columns, rows] = [
    Math.max(1, Math.ceil(width / step)),
    Math.max(1, Math.ceil(height / step)),
  ];
  const values = new Float32Array(columns * rows);
  for (const { outline, firstCell, cellCount } of drawn) {
    for (let cell = firstCell; cell < firstCell + cellCount; cell++) {
      if (CELL_ROLES[roles[cell] ?? 0] === "filler") continue;
      const placed = placeBounds(placements, cell, outline);
      const [x0, x1] = [(placed.x0 - die.x0) / step, (placed.x1 - die.x0) / step];
      const [y0, y1] = [(placed.y0 - die.y0) / step, (placed.y1 - die.y0) / step];
      for (let row = Math.max(0, Math.floor(y0)); row < Math.min(rows, y1); row++) {
        const high = Math.min(y1, row + 1) - Math.max(y0, row);
        for (let column = Math.max(0, Math.floor(x0)); column < Math.min(columns, x1); column++) {
          const at = row * columns + column;
          values[at] = (values[at] ?? 0) + high * (Math.min(x1, column + 1) - Math.max(x0, column));
        }
      }
    }
  }
  return { x: die.x0, y: die.y0, step, columns, rows, values };
}
