import { formatTicks, shareOf } from "@lateen/waveform";
import { markersOf } from "./navigate";
import type { ViewerState } from "./viewer";

/** The label in the ruler of the cursor or a marker. Lengths are in CSS pixels. */
export interface Flag {
  /** Absent for the cursor. */
  readonly marker?: string;
  readonly time: bigint;
  readonly text: string;
  readonly x: number;
  readonly width: number;
  readonly side: "left" | "right";
}

const flagWidth = (text: string): number => 6.6 * text.length + 10;

/** The flags in view. The cursor's points right and markers' left, unless there is no room. */
export function flagsOf(
  { trace, viewport, cursor, view }: Pick<ViewerState, "trace" | "viewport" | "cursor" | "view">,
  across: number,
): Flag[] {
  const flags = markersOf(view).map(({ name, time }): Flag => {
    const [x, width] = [shareOf(viewport, time) * across, flagWidth(name)];
    return { marker: name, time, text: name, x, width, side: x < width ? "right" : "left" };
  });
  if (trace && cursor !== undefined) {
    const text = formatTicks(cursor, trace.info);
    const [x, width] = [shareOf(viewport, cursor) * across, flagWidth(text)];
    flags.unshift({ time: cursor, text, x, width, side: x > across - width ? "left" : "right" });
  }
  return flags.filter(({ x }) => x >= 0 && x <= across);
}
