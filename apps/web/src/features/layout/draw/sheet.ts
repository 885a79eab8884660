import { touches, type Point, type Rect } from "@lateen/layout";
import type { Tokens } from "../../../theme";
import { toScreen, visibleArea, type View } from "./camera";

/** A 2D canvas over the layout, on which places are given in the die's coordinates. */
export class Sheet {
  readonly area: Rect;

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly view: View,
    readonly tokens: Tokens,
  ) {
    this.area = visibleArea(view);
    context.font = `11px ${tokens.fontMono}`;
    context.textBaseline = "middle";
    context.lineJoin = context.lineCap = "round";
  }

  at({ x, y }: Point): Point {
    return toScreen(this.view, x, y);
  }

  /** Makes a path of the rectangles in view, each at least `least` pixels each way. */
  trace(rects: readonly Rect[], least = 0, grow = 0): void {
    const { context, view, area } = this;
    context.beginPath();
    for (const rect of rects) {
      if (!touches(rect, area)) continue;
      // Cut to the screen, since a canvas is slow with paths far outside it.
      const low = toScreen(view, rect.x0, rect.y1);
      const high = toScreen(view, rect.x1, rect.y0);
      const [x0, y0] = [Math.max(-9, low.x), Math.max(-9, low.y)];
      const [x1, y1] = [Math.min(view.width + 9, high.x), Math.min(view.height + 9, high.y)];
      const [width, height] = [
        Math.max(least, x1 - x0) + 2 * grow,
        Math.max(least, y1 - y0) + 2 * grow,
      ];
      context.rect((x0 + x1 - width) / 2, (y0 + y1 - height) / 2, width, height);
    }
  }

  /** Fills very many rectangles, for which one path would be slow. */
  paint(rects: readonly Rect[], colour: string, opacity: number): void {
    const { context, view, area } = this;
    context.fillStyle = colour;
    context.globalAlpha = opacity;
    for (const rect of rects) {
      if (!touches(rect, area)) continue;
      const { x, y } = toScreen(view, rect.x0, rect.y1);
      const width = Math.max(1, (rect.x1 - rect.x0) * view.scale);
      context.fillRect(x, y, width, Math.max(1, (rect.y1 - rect.y0) * view.scale));
    }
    context.globalAlpha = 1;
  }

  fill(colour: string, opacity = 1): void {
    const { context } = this;
    context.fillStyle = colour;
    context.globalAlpha = opacity;
    context.fill();
    context.globalAlpha = 1;
  }

  stroke(colour: string, width: number): void {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width;
    this.context.stroke();
  }

  /** Text on a plate, which reads on any layer. The point is on the screen. */
  tag(text: string, { x, y }: Point, colour = this.tokens.text): void {
    const { context } = this;
    const width = context.measureText(text).width + 8;
    context.beginPath();
    context.roundRect(x - width / 2, y - 8, width, 16, 3);
    this.fill(this.tokens.surface, 0.85);
    context.fillStyle = colour;
    context.textAlign = "center";
    context.fillText(text, x, y + 0.5);
  }
}
