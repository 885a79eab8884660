import type { Point, Rect } from "@lateen/layout";

/** What is in view: the point at the middle, and pixels for each database unit. */
export interface Camera {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
}

/** A camera with the size of its picture, in the same pixels as its scale. */
export interface View extends Camera {
  readonly width: number;
  readonly height: number;
}

/** In a small panel the margins give way. */
const LEAST_FILL = 0.72;

export function visibleArea({ x, y, scale, width, height }: View): Rect {
  const [dx, dy] = [width / 2 / scale, height / 2 / scale];
  return { x0: x - dx, y0: y - dy, x1: x + dx, y1: y + dy };
}

/** The screen's y axis points down, and the die's up. */
export function toScreen(view: View, x: number, y: number): Point {
  return {
    x: view.width / 2 + (x - view.x) * view.scale,
    y: view.height / 2 - (y - view.y) * view.scale,
  };
}

export function toDie(view: View, { x, y }: Point): Point {
  return {
    x: view.x + (x - view.width / 2) / view.scale,
    y: view.y - (y - view.height / 2) / view.scale,
  };
}

/** Shows all of a rectangle, with margins in pixels beside it and above and below it. */
export function framing(
  rect: Rect,
  size: Pick<View, "width" | "height">,
  [beside, above]: readonly [number, number],
): Camera {
  const scale = Math.min(
    Math.max(size.width * LEAST_FILL, size.width - 2 * beside) / Math.max(1, rect.x1 - rect.x0),
    Math.max(size.height * LEAST_FILL, size.height - 2 * above) / Math.max(1, rect.y1 - rect.y0),
  );
  return { x: (rect.x0 + rect.x1) / 2, y: (rect.y0 + rect.y1) / 2, scale };
}

/** At a new scale, with the die staying still under one point of the screen. */
export function zoomedAbout(view: View, point: Point, scale: number): Camera {
  const fixed = toDie(view, point);
  const shrink = view.scale / scale;
  return {
    x: fixed.x + (view.x - fixed.x) * shrink,
    y: fixed.y + (view.y - fixed.y) * shrink,
    scale,
  };
}

/** Part of the way from one camera to another, with the width of the view changing evenly in ratio. */
export function between(from: Camera, to: Camera, share: number): Camera {
  const scale = from.scale * (to.scale / from.scale) ** share;
  const span = 1 / to.scale - 1 / from.scale;
  const moved = Math.abs(span * scale) < 1e-6 ? share : (1 / scale - 1 / from.scale) / span;
  return { x: from.x + (to.x - from.x) * moved, y: from.y + (to.y - from.y) * moved, scale };
}

export function sameView(a: View, b: View): boolean {
  return (
    a.x === b.x &&
    a.y === b.y &&
    a.scale === b.scale &&
    a.width === b.width &&
    a.height === b.height
  );
}

/** The same view on a screen with more pixels. */
export function denser(view: View, ratio: number): View {
  const [width, height] = [Math.round(view.width * ratio), Math.round(view.height * ratio)];
  return { ...view, scale: view.scale * ratio, width, height };
}
