/** Points and rectangles in database units. The y axis points up. */

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** From the lower left corner to the upper right. */
export interface Rect {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

export interface Shape extends Rect {
  /** An index into the technology's layers. */
  readonly layer: number;
}

/** As DEF names them. `FN` mirrors left and right, `FS` top and bottom, and `W` turns to the left. */
export type Orientation = "N" | "S" | "W" | "E" | "FN" | "FS" | "FW" | "FE";

/** `[a, b, c, d]` takes (x, y) to (ax + by, cx + dy). */
export const ORIENTATIONS: Readonly<
  Record<Orientation, readonly [number, number, number, number]>
> = {
  N: [1, 0, 0, 1],
  S: [-1, 0, 0, -1],
  W: [0, -1, 1, 0],
  E: [0, 1, -1, 0],
  FN: [-1, 0, 0, 1],
  FS: [1, 0, 0, -1],
  FW: [0, 1, 1, 0],
  FE: [0, -1, -1, 0],
};

/** As in DEF, the point is the lower left corner of the outline once it has been turned. */
export interface Placement extends Point {
  readonly orientation: Orientation;
}

/** Where the origin of a cell of this size lands. */
export function originOf({ x, y, orientation }: Placement, { width, height }: Size): Point {
  const [a, b, c, d] = ORIENTATIONS[orientation];
  return { x: x - Math.min(0, a * width + b * height), y: y - Math.min(0, c * width + d * height) };
}

/** A rectangle of a cell of this size, in the coordinates of the die. */
export function placeRect(rect: Rect, placement: Placement, size: Size): Rect {
  const [a, b, c, d] = ORIENTATIONS[placement.orientation];
  const { x, y } = originOf(placement, size);
  return rectBetween(
    x + a * rect.x0 + b * rect.y0,
    y + c * rect.x0 + d * rect.y0,
    x + a * rect.x1 + b * rect.y1,
    y + c * rect.x1 + d * rect.y1,
  );
}

/** From any two opposite corners. */
export function rectBetween(xa: number, ya: number, xb: number, yb: number): Rect {
  return { x0: Math.min(xa, xb), y0: Math.min(ya, yb), x1: Math.max(xa, xb), y1: Math.max(ya, yb) };
}

export function moved({ x0, y0, x1, y1 }: Rect, dx: number, dy: number): Rect {
  return { x0: x0 + dx, y0: y0 + dy, x1: x1 + dx, y1: y1 + dy };
}

export function movedShape({ layer, x0, y0, x1, y1 }: Shape, dx: number, dy: number): Shape {
  return { layer, x0: x0 + dx, y0: y0 + dy, x1: x1 + dx, y1: y1 + dy };
}

export function grown({ x0, y0, x1, y1 }: Rect, dx: number, dy = dx): Rect {
  return { x0: x0 - dx, y0: y0 - dy, x1: x1 + dx, y1: y1 + dy };
}

/** They share some area. Touching is not enough. */
export function overlaps(a: Rect, b: Rect): boolean {
  return a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1;
}

export function contains(outer: Rect, inner: Rect): boolean {
  return (
    outer.x0 <= inner.x0 && outer.y0 <= inner.y0 && inner.x1 <= outer.x1 && inner.y1 <= outer.y1
  );
}

export function centreOf({ x0, y0, x1, y1 }: Rect): Point {
  return { x: (x0 + x1) / 2, y: (y0 + y1) / 2 };
}

export function areaOf({ x0, y0, x1, y1 }: Rect): number {
  return (x1 - x0) * (y1 - y0);
}

export function boundsOf(rects: Iterable<Rect>): Rect {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const rect of rects) {
    x0 = Math.min(x0, rect.x0);
    y0 = Math.min(y0, rect.y0);
    x1 = Math.max(x1, rect.x1);
    y1 = Math.max(y1, rect.y1);
  }
  return { x0, y0, x1, y1 };
}

/** The rectangles that make up a polygon whose edges are all level or upright. */
export function rectsOfPolygon(corners: readonly Point[]): Rect[] {
  const levels = [...new Set(corners.map(({ y }) => y))].sort((a, b) => a - b);
  return levels.slice(1).flatMap((y1, index) => {
    const y0 = levels[index] ?? y1;
    const crossings = corners
      .filter((from, at) => {
        const to = corners[(at + 1) % corners.length] ?? from;
        return Math.min(from.y, to.y) <= y0 && Math.max(from.y, to.y) >= y1;
      })
      .map(({ x }) => x)
      .sort((a, b) => a - b);
    return crossings.flatMap((x0, at) =>
      at % 2 === 0 ? [{ x0, y0, x1: crossings[at + 1] ?? x0, y1 }] : [],
    );
  });
}
