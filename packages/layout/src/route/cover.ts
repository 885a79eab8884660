import { overlaps, type Rect } from "../geometry";

/** The parts of `rect` that lie outside `hole`. */
function without(rect: Rect, hole: Rect): Rect[] {
  if (!overlaps(rect, hole)) return [rect];
  const { x0, x1 } = rect;
  const [y0, y1] = [Math.max(rect.y0, hole.y0), Math.min(rect.y1, hole.y1)];
  const parts: Rect[] = [];
  if (rect.y0 < y0) parts.push({ x0, y0: rect.y0, x1, y1: y0 });
  if (y1 < rect.y1) parts.push({ x0, y0: y1, x1, y1: rect.y1 });
  if (x0 < hole.x0) parts.push({ x0, y0, x1: hole.x0, y1 });
  if (hole.x1 < x1) parts.push({ x0: hole.x1, y0, x1, y1 });
  return parts;
}

/** The area of `rect` that none of `covers` lies on. */
export function bareArea(rect: Rect, covers: readonly Rect[]): number {
  let parts = [rect];
  for (const cover of covers) {
    if (!overlaps(rect, cover)) continue;
    const left: Rect[] = [];
    for (const part of parts) left.push(...without(part, cover));
    parts = left;
  }
  return parts.reduce((sum, { x0, y0, x1, y1 }) => sum + (x1 - x0) * (y1 - y0), 0);
}

export function unionArea(rects: readonly Rect[]): number {
  return rects.reduce((sum, rect, index) => sum + bareArea(rect, rects.slice(0, index)), 0);
}
