import type { TimeBase } from "../trace/time";
import type { Strip } from "../view/cache";
import type { Line } from "../view/rows";
import type { WaveColor } from "../view/saved";
import { isBit, type Part } from "../view/parts";
import { viewportEnd, type Viewport } from "../view/viewport";
import { isPlotted } from "../view/format";
import { drawAnalog } from "./analog";
import { drawBit, drawBus, drawEvents } from "./digital";
import { drawRuler, ticksOf } from "./ruler";
import { stretchesOf } from "./runs";
import { Surface, type Context, type WaveTheme } from "./surface";

export interface FrameRow {
  readonly line: Line;
  /** From the top of the canvas. */
  readonly top: number;
  readonly height: number;
  readonly strips: readonly Strip[];
}

/** Everything that one picture of the waves depends on. Lengths are in CSS pixels. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
  readonly rulerHeight: number;
  /** Stretches of the ruler that something else is shown over, from left to right. */
  readonly covered?: readonly (readonly [number, number])[] | undefined;
  readonly viewport: Viewport;
  /** The trace's last time. The values there are drawn on past it, or they would have no width. */
  readonly end: bigint;
  readonly base: TimeBase;
  readonly theme: WaveTheme;
  readonly rows: readonly FrameRow[];
}

const PADDING = 4;
/** About what a browser draws in 10 ms with no graphics card. */
const RUNS_PER_FRAME = 8000;

/** The colour of a line whose style names none. */
export function defaultColor(part: Part): WaveColor {
  if (part.type?.kind === "enum" || part.signal.kind === "text") return "violet";
  return part.width === 1 && part.signal.kind !== "real" ? "green" : "blue";
}

/** Draws the ruler, the grid and the waves on a canvas of `pixelRatio` times the frame's size. */
export function drawFrame(context: Context, frame: Frame): void {
  const { pixelRatio, viewport, theme } = frame;
  const surface = new Surface(
    context,
    Math.round(frame.width * pixelRatio),
    pixelRatio,
    viewport,
    theme,
  );
  const height = surface.px(frame.height);
  const ticks = ticksOf(surface, frame.base);
  context.clearRect(0, 0, surface.width, height);
  surface.paint(theme.grid);
  for (const { x, label } of ticks) {
    if (label !== undefined) context.fillRect(x, 0, surface.line, height);
  }
  const beyond = viewportEnd(viewport) + frame.end;
  const drawnOn = (strip: Strip): Strip =>
    strip.to >= frame.end ? { ...strip, to: beyond } : strip;
  for (const row of frame.rows) {
    drawRow(
      surface,
      { ...row, strips: row.strips.map(drawnOn) },
      RUNS_PER_FRAME / frame.rows.length,
    );
  }
  drawRuler(surface, ticks, surface.px(frame.rulerHeight), frame.covered);
}

function drawRow(
  surface: Surface,
  { line: { part, style }, top, height, strips }: FrameRow,
  mostRuns: number,
): void {
  if (!part) return;
  const lane = {
    top: surface.px(top + PADDING),
    bottom: surface.px(top + height - PADDING) - surface.line,
    color: surface.theme.colors[style.color ?? defaultColor(part)],
    part,
    style,
    mostRuns,
  };
  const stretches = stretchesOf(strips);
  if (isPlotted(part, style) && part.signal.kind !== "text")
    return drawAnalog(surface, lane, stretches);
  const draw = part.signal.kind === "event" ? drawEvents : isBit(part) ? drawBit : drawBus;
  for (const stretch of stretches) draw(surface, lane, stretch);
}
