import type { Point, Rect } from "@lateen/layout";
import { sameView, visibleArea, type View } from "./camera";
import { Sheet } from "./sheet";

/** Wires, cells and straight links between them, in one colour. */
export interface Highlight {
  readonly colour: string;
  readonly wires: readonly Rect[];
  readonly cells: readonly Rect[];
  readonly links?: readonly (readonly [Point, Point])[];
}

/** More rectangles than this take too long to draw in every frame. */
const MANY = 3000;

let kept: { highlights: readonly Highlight[]; view: View; image: HTMLCanvasElement } | undefined;

/** A large highlight, such as a clock tree, is drawn once and moved along until the camera rests. */
export function drawHighlights(
  sheet: Sheet,
  highlights: readonly Highlight[],
  isMoving: boolean,
): void {
  const { context, view, tokens } = sheet;
  const count = highlights.reduce((sum, { wires, cells }) => sum + wires.length + cells.length, 0);
  if (count <= MANY) {
    kept = undefined;
    return highlights.forEach((highlight) => drawHighlight(sheet, highlight));
  }
  const { width, height } = context.canvas;
  const isSame =
    kept?.image.width === width &&
    kept.highlights.length === highlights.length &&
    kept.highlights.every((one, index) => one === highlights[index]);
  if (!kept || !isSame || !(isMoving || sameView(kept.view, view))) {
    const image = Object.assign(document.createElement("canvas"), { width, height });
    const own = image.getContext("2d");
    if (!own) return;
    own.setTransform(context.getTransform());
    for (const highlight of highlights) drawHighlight(new Sheet(own, view, tokens), highlight);
    kept = { highlights, view, image };
  }
  const { x0, y0, x1, y1 } = visibleArea(kept.view);
  const corner = sheet.at({ x: x0, y: y1 });
  context.drawImage(kept.image, corner.x, corner.y, (x1 - x0) * view.scale, (y1 - y0) * view.scale);
}

function drawHighlight(sheet: Sheet, { colour, wires, cells, links = [] }: Highlight): void {
  const { context, tokens } = sheet;
  if (cells.length + wires.length > MANY) {
    sheet.paint(cells, colour, 0.6);
    sheet.paint(wires, colour, 1);
  } else {
    sheet.trace(cells, 3);
    sheet.fill(colour, 0.3);
    sheet.stroke(colour, 1.5);
    sheet.trace(wires, 1.5);
    sheet.fill(colour, 0.9);
  }
  context.beginPath();
  for (const [from, to] of links.map((ends) => ends.map((end) => sheet.at(end)))) {
    if (!from || !to) continue;
    const angle = Math.atan2(to.y - from.y, to.x - from.x);
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
    for (const barb of Math.hypot(to.x - from.x, to.y - from.y) > 18 ? [-0.45, 0.45] : []) {
      context.moveTo(to.x, to.y);
      context.lineTo(to.x - 8 * Math.cos(angle + barb), to.y - 8 * Math.sin(angle + barb));
    }
  }
  sheet.stroke(tokens.surface, 3.5);
  sheet.stroke(tokens.text, 1.25);
}
