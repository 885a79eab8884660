import type { Wave } from "../trace/types";
import type { WaveColor } from "../view/saved";
import type { Viewport } from "../view/viewport";

export type Context = Pick<
  CanvasRenderingContext2D,
  | "beginPath"
  | "clearRect"
  | "fill"
  | "fillRect"
  | "fillStyle"
  | "fillText"
  | "font"
  | "globalAlpha"
  | "lineTo"
  | "lineWidth"
  | "measureText"
  | "moveTo"
  | "stroke"
  | "strokeStyle"
  | "textAlign"
  | "textBaseline"
>;

/** CSS colours, and the monospaced font family. */
export interface WaveTheme {
  readonly font: string;
  readonly text: string;
  readonly muted: string;
  readonly grid: string;
  readonly unknown: string;
  readonly floating: string;
  readonly colors: Readonly<Record<WaveColor, string>>;
}

const FONT_SIZE = 11;

/** A canvas in device pixels, with a viewport across it. Lines on whole pixels stay crisp. */
export class Surface {
  /** The thickness of a line. */
  readonly line: number;
  readonly charWidth: number;
  private color = "";
  private readonly scale: number;
  private readonly startHigh: number;
  private readonly startLow: number;

  constructor(
    readonly context: Context,
    readonly width: number,
    readonly ratio: number,
    readonly viewport: Viewport,
    readonly theme: WaveTheme,
  ) {
    this.line = Math.max(1, Math.round(ratio * 0.99));
    this.scale = width / viewport.span;
    this.startHigh = Number(viewport.start >> 32n);
    this.startLow = Number(viewport.start & 0xffff_ffffn) + viewport.fraction;
    context.font = `${FONT_SIZE * ratio}px ${theme.font}`;
    context.textBaseline = "middle";
    context.textAlign = "left";
    context.lineWidth = this.line;
    this.charWidth = context.measureText("0").width;
  }

  /** A length in CSS pixels as whole device pixels. */
  px(length: number): number {
    return Math.round(length * this.ratio);
  }

  x(time: bigint): number {
    return this.place(Number(time >> 32n), Number(time & 0xffff_ffffn));
  }

  /** The place of each of a wave's entries. It reads their halves, since bigints are slow. */
  placer(wave: Wave): (entry: number) => number {
    const halves = new Uint32Array(wave.times.buffer, wave.times.byteOffset, 2 * wave.times.length);
    return (entry) => this.place(halves[2 * entry + 1] ?? 0, halves[2 * entry] ?? 0);
  }

  paint(color: string, alpha = 1): void {
    // A canvas parses the colour each time that it is set.
    if (color !== this.color) this.context.fillStyle = this.color = color;
    this.context.globalAlpha = alpha;
  }

  /** What lies far outside is brought near, where a canvas is still exact. */
  private place(high: number, low: number): number {
    const x = ((high - this.startHigh) * 2 ** 32 + (low - this.startLow)) * this.scale;
    return Math.max(-64, Math.min(this.width + 64, Math.round(x)));
  }
}
