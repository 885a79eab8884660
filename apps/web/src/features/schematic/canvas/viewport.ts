import type { Point, Rect, Size } from "@lateen/netlist-viewer";

/** A point `p` of the drawing is at `p * scale + (x, y)` on the screen. */
export interface Transform extends Point {
  readonly scale: number;
}

const MAX_SCALE = 4;
const MAX_FIT_SCALE = 1.35;
const READABLE_SCALE = 0.75;
/** The status line lies within the bottom margin. */
const MARGIN = { x: 16, y: 28 };

/** Pan and zoom. It lives outside React, so that a drag renders nothing but the transform. */
export class Viewport {
  transform: Transform = { x: 0, y: 0, scale: 1 };
  screen: Size = { width: 0, height: 0 };
  content: Size = { width: 0, height: 0 };
  /** Until the user moves it, the view follows the panel's size. */
  isFitted = true;
  private readonly listeners = new Set<() => void>();

  subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  private set(transform: Transform, isFitted = false): void {
    this.transform = transform;
    this.isFitted = isFitted;
    for (const listener of this.listeners) listener();
  }

  private fitScale({ width, height }: Size): number {
    const room = (length: number, margin: number): number => Math.max(1, length - 2 * margin);
    return Math.min(
      MAX_FIT_SCALE,
      room(this.screen.width, MARGIN.x) / (width || 1),
      room(this.screen.height, MARGIN.y) / (height || 1),
    );
  }

  private centred(point: Point, scale: number): Transform {
    return {
      x: this.screen.width / 2 - point.x * scale,
      y: this.screen.height / 2 - point.y * scale,
      scale,
    };
  }

  /** Notes the size of the screen, without moving anything yet. */
  measure(screen: Size): void {
    this.screen = screen;
  }

  resize(screen: Size): void {
    this.measure(screen);
    if (this.isFitted) this.fit();
    else this.set(this.transform);
  }

  fit(): void {
    const { width, height } = this.content;
    this.set(this.centred({ x: width / 2, y: height / 2 }, this.fitScale(this.content)), true);
  }

  fitTo(rect: Rect): void {
    this.set(this.centred(centreOf(rect), this.fitScale(rect)));
  }

  centreOn(point: Point): void {
    this.set(this.centred(point, this.transform.scale));
  }

  panBy(dx: number, dy: number): void {
    const { x, y, scale } = this.transform;
    this.set({ x: x + dx, y: y + dy, scale });
  }

  zoomBy(
    factor: number,
    about: Point = { x: this.screen.width / 2, y: this.screen.height / 2 },
  ): void {
    const { x, y, scale } = this.transform;
    const next = Math.min(MAX_SCALE, Math.max(this.fitScale(this.content) / 2, scale * factor));
    const ratio = next / scale;
    this.set({
      x: about.x - (about.x - x) * ratio,
      y: about.y - (about.y - y) * ratio,
      scale: next,
    });
  }

  /** The part of the drawing that is on the screen. */
  get visible(): Rect {
    const { x, y, scale } = this.transform;
    return {
      x: -x / scale,
      y: -y / scale,
      width: this.screen.width / scale,
      height: this.screen.height / scale,
    };
  }

  shows(rect: Rect): boolean {
    const { x, y, width, height } = this.visible;
    return (
      rect.x >= x &&
      rect.y >= y &&
      rect.x + rect.width <= x + width &&
      rect.y + rect.height <= y + height
    );
  }

  /** Brings a rectangle into view at a size that can be read, moving only if need be. */
  reveal(rect: Rect): void {
    const isReadable = this.transform.scale >= READABLE_SCALE * 0.8;
    if (isReadable && this.shows(rect)) return;
    const scale = isReadable
      ? this.transform.scale
      : Math.max(this.transform.scale, Math.min(1, this.fitScale(rect)));
    this.set(this.centred(centreOf(rect), scale));
  }

  /** Takes a new version of the drawing, in which what was at `from` is now at `to`. */
  replace(content: Size, moved?: { readonly from: Point; readonly to: Point }): void {
    const { isFitted, transform } = this;
    this.content = content;
    if (!moved) return this.fit();
    const { x, y, scale } = transform;
    this.set(
      {
        x: x + (moved.from.x - moved.to.x) * scale,
        y: y + (moved.from.y - moved.to.y) * scale,
        scale,
      },
      isFitted,
    );
    const hasShrunk = this.fitScale(content) > 1.4 * scale;
    if (isFitted && (hasShrunk || !this.shows({ x: 0, y: 0, ...content }))) this.fit();
  }
}

export function centreOf({ x, y, width, height }: Rect): Point {
  return { x: x + width / 2, y: y + height / 2 };
}
