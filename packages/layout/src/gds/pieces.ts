import type { GdsPath, GdsShapes } from "./library";

/** A layer's shapes in the two forms that are easy to draw and to measure. */
export interface Pieces {
  /** Left, bottom, right and top of each. */
  readonly rects: number[];
  /** What has a slanted edge, as the x and y of four corners each, convex. */
  readonly quads: number[];
}

interface Edge {
  readonly lowX: number;
  readonly lowY: number;
  readonly highX: number;
  readonly highY: number;
  readonly winding: number;
  /** The piece that is open on this edge's right: the edge that closes it, and its bottom. */
  partner?: Edge | undefined;
  since: number;
  reached: number;
}

/** Cuts polygons and paths into rectangles and, where an edge slants, trapezoids. */
export function piecesOf({ rects, polygons, paths }: GdsShapes): Pieces {
  if (polygons.length + paths.length === 0) return { rects, quads: [] };
  const pieces: Pieces = { rects: rects.slice(), quads: [] };
  for (const polygon of polygons) addPolygon(pieces, polygon);
  for (const path of paths) addPath(pieces, path);
  return pieces;
}

function risingEdges(points: readonly number[]): Edge[] {
  const edges: Edge[] = [];
  for (let at = 0; at < points.length; at += 2) {
    const next = (at + 2) % points.length;
    const [ax, ay] = [points[at] ?? 0, points[at + 1] ?? 0];
    const [bx, by] = [points[next] ?? 0, points[next + 1] ?? 0];
    if (ay === by) continue;
    const [lowX, lowY, highX, highY] = ay < by ? [ax, ay, bx, by] : [bx, by, ax, ay];
    edges.push({ lowX, lowY, highX, highY, winding: ay < by ? 1 : -1, since: 0, reached: 0 });
  }
  return edges.sort((a, b) => a.lowY - b.lowY);
}

function xAt({ lowX, lowY, highX, highY }: Edge, y: number): number {
  return lowX === highX ? lowX : lowX + ((highX - lowX) * (y - lowY)) / (highY - lowY);
}

/** Sweeps upwards. A piece lasts as long as the same two edges bound it. */
function addPolygon(pieces: Pieces, points: readonly number[]): void {
  const edges = risingEdges(points);
  const heights = [...new Set(edges.flatMap((edge) => [edge.lowY, edge.highY]))];
  heights.sort((a, b) => a - b);
  let active: Edge[] = [];
  let waiting = 0;
  heights.forEach((top, index) => {
    const bottom = heights[index - 1];
    if (bottom === undefined) return;
    active = active.filter((edge) => edge.highY > bottom);
    for (let edge = edges[waiting]; edge?.lowY === bottom; edge = edges[++waiting]) {
      active.push(edge);
    }
    active.sort((a, b) => xAt(a, (bottom + top) / 2) - xAt(b, (bottom + top) / 2));
    let depth = 0;
    let left: Edge | undefined;
    for (const edge of active) {
      if (depth === 0) left = edge;
      depth += edge.winding;
      if (depth !== 0 || !left) continue;
      if (left.partner !== edge || left.reached !== bottom) {
        closePiece(pieces, left);
        left.partner = edge;
        left.since = bottom;
      }
      left.reached = top;
    }
  });
  for (const edge of edges) closePiece(pieces, edge);
}

function closePiece({ rects, quads }: Pieces, left: Edge): void {
  const { partner: right, since: bottom, reached: top } = left;
  if (!right) return;
  if (left.lowX !== left.highX || right.lowX !== right.highX) {
    quads.push(xAt(left, bottom), bottom, xAt(right, bottom), bottom);
    quads.push(xAt(right, top), top, xAt(left, top), top);
  } else if (left.lowX < right.lowX) rects.push(left.lowX, bottom, right.lowX, top);
}

/** One piece for each segment. Round ends are taken as square ones. */
function addPath({ rects, quads }: Pieces, { points, width, extensions }: GdsPath): void {
  const half = width / 2;
  const segments: [number, number, number, number][] = [];
  for (let at = 0; at + 2 < points.length; at += 2) {
    const [ax = 0, ay = 0, bx = 0, by = 0] = points.slice(at, at + 4);
    if (ax !== bx || ay !== by) segments.push([ax, ay, bx, by]);
  }
  if (segments.length === 0) {
    const [x = 0, y = 0] = points;
    rects.push(x - extensions[0], y - half, x + extensions[1], y + half);
  }
  const directions = segments.map(([ax, ay, bx, by]): [number, number] => {
    const length = Math.hypot(bx - ax, by - ay);
    return [(bx - ax) / length, (by - ay) / length];
  });
  segments.forEach(([ax, ay, bx, by], index) => {
    const [ux, uy] = directions[index] ?? [1, 0];
    // To the tip of the mitre, which at a right angle is half the width.
    const mitre = (other: [number, number] | undefined): number | undefined => {
      const cos = other && Math.max(0, ux * other[0] + uy * other[1]);
      return cos === undefined ? cos : half * Math.sqrt(Math.max(0, 1 - cos) / (1 + cos));
    };
    const before = mitre(directions[index - 1]) ?? extensions[0];
    const after = mitre(directions[index + 1]) ?? extensions[1];
    const [sx, sy, ex, ey] = [ax - ux * before, ay - uy * before, bx + ux * after, by + uy * after];
    const [nx, ny] = [-uy * half, ux * half];
    if (ux !== 0 && uy !== 0) {
      quads.push(sx - nx, sy - ny, ex - nx, ey - ny, ex + nx, ey + ny, sx + nx, sy + ny);
    } else {
      const [x0, y0, x1, y1] = [sx - nx, sy - ny, ex + nx, ey + ny];
      rects.push(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
    }
  });
}
