import { at } from "@lateen/netlist";
import { FONT, textWidth } from "./measure";
import {
  combined,
  shifted,
  type PlacedFrame,
  type Placement,
  type Point,
  type Size,
} from "./types";

export const FRAME_STYLE = {
  card: { padding: 12, header: 20, font: FONT.title, gap: 12 },
  section: { padding: 24, header: 84, font: 68, gap: 48 },
} as const;

/** A placement inside a titled frame. */
export function framed(kind: PlacedFrame["kind"], title: string, contents: Placement): Placement {
  const { padding, header, font } = FRAME_STYLE[kind];
  const width = Math.max(contents.width, textWidth(title, font)) + 2 * padding;
  const height = contents.height + header + 2 * padding;
  const frame = { kind, title, x: 0, y: 0, width, height };
  const inner = shifted(contents, { x: padding, y: padding + header });
  return combined(frame, [{ nodes: [], wires: [], frames: [frame] }, inner]);
}

const ASPECT = 1.6;
/** Page widths to try, as multiples of the width that a perfect packing would have. */
const TRIALS = [0.8, 0.9, 1, 1.1, 1.2, 1.35, 1.5];

/** Packs placements into the smallest page of about a screen's shape, the tall ones first. */
export function packed(items: readonly Placement[], gap: number): Placement {
  const sorted = items.toSorted((a, b) => b.height - a.height);
  const sizes = sorted.map((item) => ({ width: item.width + gap, height: item.height + gap }));
  const area = sizes.reduce((sum, size) => sum + size.width * size.height, 0);
  const widest = sizes.reduce((most, size) => Math.max(most, size.width), 0);
  const waste = ({ width, height }: Size): number =>
    width * height + 0.3 * Math.max(width, height * ASPECT) ** 2;
  const best = TRIALS.map((trial) =>
    skyline(sizes, Math.max(widest, trial * Math.sqrt(area * ASPECT))),
  ).reduce((a, b) => (waste(b) < waste(a) ? b : a));
  const size = { width: Math.max(0, best.width - gap), height: Math.max(0, best.height - gap) };
  return combined(
    size,
    sorted.map((item, index) => shifted(item, at(best.places, index))),
  );
}

/** Drops each box where it rests highest. The skyline is its steps' left corners, left to right. */
function skyline(sizes: readonly Size[], pageWidth: number): Size & { places: Point[] } {
  let steps: Point[] = [{ x: 0, y: 0 }];
  let width = 0;
  let height = 0;
  const places = sizes.map((size) => {
    let place = { x: 0, y: Infinity };
    for (const [first, { x }] of steps.entries()) {
      if (x > 0 && x + size.width > pageWidth) break;
      let y = 0;
      for (let i = first; i < steps.length && at(steps, i).x < x + size.width; i++)
        y = Math.max(y, at(steps, i).y);
      if (y < place.y) place = { x, y };
    }
    const right = place.x + size.width;
    const levelAtRight = steps.findLast((step) => step.x <= right)?.y ?? 0;
    steps = [
      ...steps.filter((step) => step.x < place.x),
      { x: place.x, y: place.y + size.height },
      { x: right, y: levelAtRight },
      ...steps.filter((step) => step.x > right),
    ];
    width = Math.max(width, right);
    height = Math.max(height, place.y + size.height);
    return place;
  });
  return { width, height, places };
}
