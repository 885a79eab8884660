/** What is under the pointer. */
import { cellsAt, shapesIn, type FoundShape, type Point, type Scene } from "@lateen/layout";
import type { Look } from "../draw/look";
import type { Picked } from "../state";

/** In pixels: how near a wire the pointer must be, and how near an edge a ruler snaps to it. */
const REACH = 2;
const SNAP = 7;
/** A narrower wire is too fine to aim at, and the cell under it is meant. */
const LEAST_WIRE = 1.5;

function shapesNear(scene: Scene, look: Look, { x, y }: Point, reach: number): FoundShape[] {
  const area = { x0: x - reach, y0: y - reach, x1: x + reach, y1: y + reach };
  return shapesIn(scene, area, (layer) => !!look.layers[layer]);
}

export function samePick(a: Picked | undefined, b: Picked | undefined): boolean {
  return a?.kind === b?.kind && a?.kind !== "group" && JSON.stringify(a) === JSON.stringify(b);
}

/** The likeliest first. Clicking again goes on to the next. */
export function picksAt(scene: Scene, look: Look, point: Point, scale: number): Picked[] {
  const isWide = ({ rect }: FoundShape): boolean =>
    Math.min(rect.x1 - rect.x0, rect.y1 - rect.y0) * scale >= LEAST_WIRE;
  const cells = cellsAt(scene, point.x, point.y).map((cell): Picked => ({ kind: "cell", cell }));
  const shapes = shapesNear(scene, look, point, REACH / scale).filter(isWide);
  const nets = [...new Set(shapes.map(({ net }) => net))]
    .filter((net) => net >= 0)
    .map((net): Picked => ({ kind: "net", net }));
  const [own = [], inner = []] = [true, false].map((isOwn) =>
    shapes
      .filter(({ net, cell }) => net < 0 && (cell === 0) === isOwn)
      .map((shape): Picked => ({ kind: "shape", shape })),
  );
  return look.isAboutCells
    ? [...cells, ...nets]
    : [...nets, ...own.slice(0, 3), ...cells, ...inner];
}

/** The point moved onto any edge that is near, and otherwise onto a whole unit. */
export function snapped(scene: Scene, look: Look, point: Point, scale: number): Point {
  const reach = SNAP / scale;
  // From far away the pointer is near a great many edges, none of which it means.
  const isClose = reach < scene.unitsPerMicron;
  const rects = (isClose ? shapesNear(scene, look, point, reach) : [])
    .map(({ rect }) => rect)
    .concat(scene.die);
  const nearest = (value: number, edges: number[]): number =>
    edges
      .filter((edge) => Math.abs(edge - value) <= reach)
      .sort((a, b) => Math.abs(a - value) - Math.abs(b - value))[0] ?? Math.round(value);
  return {
    x: nearest(
      point.x,
      rects.flatMap(({ x0, x1 }) => [x0, x1]),
    ),
    y: nearest(
      point.y,
      rects.flatMap(({ y0, y1 }) => [y0, y1]),
    ),
  };
}

/** A ruler that is nearly level or upright is made exactly so. */
export function straightened(from: Point, to: Point): Point {
  const [dx, dy] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
  if (dy < dx / 6) return { x: to.x, y: from.y };
  return dx < dy / 6 ? { x: from.x, y: to.y } : to;
}
