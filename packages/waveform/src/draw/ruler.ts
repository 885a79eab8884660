import { formatTicks, type TimeBase } from "../trace/time";
import { viewportEnd } from "../view/viewport";
import type { Surface } from "./surface";

export interface Tick {
  readonly x: number;
  /** Absent for a minor tick. */
  readonly label?: string | undefined;
}

/** Ticks at round times, as close together as their labels allow. */
export function ticksOf(surface: Surface, base: TimeBase): Tick[] {
  const { viewport, width, charWidth } = surface;
  const end = viewportEnd(viewport);
  const label = (time: bigint): string => (time === 0n ? "0" : formatTicks(time, base, end));
  let step = 1n;
  let minor = 1n;
  for (let round = 0; ; round++) {
    const sample = end - (end % step);
    const longest = Math.max(label(sample).length, label(sample + step).length);
    const needed = Math.max(surface.px(72), longest * charWidth + surface.px(24));
    if ((Number(step) / viewport.span) * width >= needed || step > end) break;
    step = round % 3 === 1 ? (step * 5n) / 2n : step * 2n;
    minor = round % 3 === 0 ? step / 2n : step / 5n;
  }
  const ticks: Tick[] = [];
  for (let time = viewport.start - (viewport.start % step); time <= end; time += minor) {
    const x = surface.x(time);
    if (x > -64) ticks.push({ x, label: time % step === 0n ? label(time) : undefined });
  }
  return ticks;
}

/** A label that would be cut off or partly covered is left out, since it would read as another time. */
export function drawRuler(
  surface: Surface,
  ticks: readonly Tick[],
  height: number,
  covered: readonly (readonly [number, number])[] = [],
): void {
  const { context, line, theme } = surface;
  const isClear = (left: number, right: number): boolean =>
    left >= 0 &&
    right <= surface.width &&
    covered.every(([from, to]) => right < surface.px(from) || left > surface.px(to));
  context.clearRect(0, 0, surface.width, height);
  for (const { x, label } of ticks) {
    const length = surface.px(label === undefined ? 3 : 8);
    surface.paint(theme.muted, 0.55);
    context.fillRect(x, height - length, line, length);
    surface.paint(theme.muted);
    const left = x + surface.px(4);
    if (label !== undefined && isClear(left, left + label.length * surface.charWidth)) {
      context.fillText(label, left, height - surface.px(12));
    }
  }
}
