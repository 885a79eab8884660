import { EntryFlag } from "../trace/types";
import { analogScale } from "../view/format";
import type { Lane } from "./digital";
import { entriesInView, type Stretch } from "./runs";
import type { Surface } from "./surface";

/** A step plot, scaled to the values in view. Each column spans the least and greatest in it. */
export function drawAnalog(surface: Surface, lane: Lane, stretches: readonly Stretch[]): void {
  let least = Infinity;
  let greatest = -Infinity;
  for (const stretch of stretches) {
    const [first, last] = entriesInView(surface, stretch);
    for (const number of stretch.wave.extremes?.subarray(2 * first, 2 * last + 2) ?? []) {
      if (!Number.isFinite(number)) continue;
      least = Math.min(least, number);
      greatest = Math.max(greatest, number);
    }
  }
  const { top, bottom } = lane;
  const yOf = (number: number): number => {
    const share = greatest > least ? (number - least) / (greatest - least) : 0.5;
    return Math.round(bottom - Math.max(0, Math.min(1, share)) * (bottom - top));
  };
  const zero = greatest > least ? yOf(0) : bottom;
  for (const stretch of stretches) drawSteps(surface, lane, stretch, yOf, zero);
  if (least > greatest) return;
  const scale = analogScale(lane.part, lane.style);
  const label = (number: number): string => String(Number((number * scale).toPrecision(10)));
  surface.paint(surface.theme.muted);
  surface.context.fillText(label(greatest), surface.px(4), top + surface.px(6));
  if (least < greatest)
    surface.context.fillText(label(least), surface.px(4), bottom - surface.px(5));
}

function drawSteps(
  surface: Surface,
  lane: Lane,
  stretch: Stretch,
  yOf: (number: number) => number,
  zero: number,
): void {
  const { context, line } = surface;
  const { extremes, flags } = stretch.wave;
  const [first, last] = entriesInView(surface, stretch);
  const xOf = surface.placer(stretch.wave);
  const end = surface.x(stretch.to);
  const steps: { left: number; right: number; high: number; low: number }[] = [];
  let left = Math.max(surface.x(stretch.from), xOf(first));
  for (let entry = first; entry <= last; entry++) {
    const right = entry + 1 < flags.length ? Math.min(end, xOf(entry + 1)) : end;
    const [least = NaN, greatest = NaN] = [extremes?.[2 * entry], extremes?.[2 * entry + 1]];
    const previous = steps.at(-1);
    if (Number.isNaN(least)) {
      if (flags[entry] !== EntryFlag.absent) {
        surface.paint(surface.theme.unknown, 0.25);
        context.fillRect(left, lane.top, Math.max(line, right - left), lane.bottom - lane.top);
      }
    } else if (previous && right - previous.left <= 2 * line) {
      previous.right = right;
      previous.high = Math.min(previous.high, yOf(greatest));
      previous.low = Math.max(previous.low, yOf(least));
    } else steps.push({ left, right, high: yOf(greatest), low: yOf(least) });
    left = right;
  }
  surface.paint(lane.color, 0.13);
  for (const { left, right, high, low } of steps) {
    const top = Math.min(high, zero);
    context.fillRect(left, top, right - left, Math.max(low, zero) - top);
  }
  context.globalAlpha = 1;
  for (const [index, { left, right, high, low }] of steps.entries()) {
    context.fillRect(left, high, right - left + line, low - high + line);
    const previous = steps[index - 1];
    if (previous?.right !== left || (previous.high <= low && high <= previous.low)) continue;
    const top = Math.min(previous.low, low);
    context.fillRect(left, top, line, Math.max(previous.high, high) - top + line);
  }
}
