// What the pointer does on the list and on the waves.
import { probeOf, timeAt, type Line } from "@lateen/waveform";
import type { PointerEvent } from "react";
import { drag } from "./drag";
import { RULER_HEIGHT, lineAt, type Placed } from "./geometry";
import { moveSelected, selectLine } from "./list";
import { clampTime, panBy, zoomBy, zoomTo } from "./navigate";
import { moveCursor, useViewer } from "./viewer";

interface Point {
  readonly clientX: number;
  readonly clientY: number;
}

/** The scrolling element, and how it is laid out. */
export interface Stage {
  readonly element: HTMLElement;
  readonly placed: readonly Placed[];
  /** Where the waves start, and their width. */
  readonly left: number;
  readonly width: number;
}

/** A gap between lines: where to mark it, and the slot that follows it. */
export interface Gap {
  readonly top: number;
  readonly before: number;
}

const SNAP_PIXELS = 6;
const SCROLL_EDGE = 16;

function locate(
  { element, left, width }: Stage,
  point: Point,
): { share: number; y: number; inRuler: boolean } {
  const box = element.getBoundingClientRect();
  const y = point.clientY - box.top - RULER_HEIGHT;
  return {
    share: (point.clientX - box.left - left) / width,
    y: y + element.scrollTop,
    inRuler: y < 0,
  };
}

export function lineUnder(stage: Stage, point: Point): Line | undefined {
  const { y, inRuler } = locate(stage, point);
  return inRuler ? undefined : stage.placed[lineAt(stage.placed, y)]?.line;
}

export function isOverWaves(stage: Stage, point: Point): boolean {
  return locate(stage, point).share >= 0;
}

/** Snaps to a nearby edge of the line under the pointer, or of any line, or else to a round time. */
export function timeUnder(stage: Stage, point: Point): bigint {
  const { viewport, cache, lines } = useViewer.getState();
  const time = timeAt(viewport, Math.max(0, Math.min(1, locate(stage, point).share)));
  const perPixel = viewport.span / stage.width;
  for (const line of [lineUnder(stage, point), ...lines.slice(0, 200)]) {
    const probe = line && probeOf(line);
    const edge = probe && cache?.nearestChange(probe, time, SNAP_PIXELS * perPixel);
    if (edge !== undefined) return edge;
  }
  const round = 10n ** BigInt(Math.max(0, Math.floor(Math.log10(perPixel))));
  return clampTime(((time + round / 2n) / round) * round);
}

/** Parts stay with their signal, so there is no gap among them. */
export function gapUnder(stage: Stage, point: Point): Gap {
  const { y } = locate(stage, point);
  const { placed } = stage;
  const next = placed.find(({ line, top, height }) => line.suffix === "" && y < top + height / 2);
  const last = placed.at(-1);
  return next
    ? { top: next.top, before: next.line.slot }
    : { top: last ? last.top + last.height : 0, before: Infinity };
}

export function pressOnName(stage: Stage, press: PointerEvent, showGap: (gap?: Gap) => void): void {
  const line = lineUnder(stage, press);
  if (!line) return;
  if (press.shiftKey) return selectLine(line, "range");
  if (press.ctrlKey || press.metaKey) return selectLine(line, "toggle");
  // A press on one of several selected lines may be the start of dragging them all.
  if (!useViewer.getState().selected.has(line.key)) selectLine(line);
  drag(press, {
    move(event) {
      const { top, bottom } = stage.element.getBoundingClientRect();
      if (event.clientY < top + RULER_HEIGHT + SCROLL_EDGE) stage.element.scrollTop -= 8;
      if (event.clientY > bottom - SCROLL_EDGE) stage.element.scrollTop += 8;
      if (line.suffix === "") showGap(gapUnder(stage, event));
    },
    drop: (event) => line.suffix === "" && moveSelected(gapUnder(stage, event).before),
    click: () => selectLine(line),
    finish: showGap,
  });
}

export function pressOnWaves(
  stage: Stage,
  press: PointerEvent,
  showStretch: (ends?: [bigint, bigint]) => void,
): void {
  const time = timeUnder(stage, press);
  if (press.shiftKey) {
    return drag(press, {
      move: (event) => showStretch([time, timeUnder(stage, event)]),
      drop: (event) => zoomTo(time, timeUnder(stage, event)),
      finish: showStretch,
    });
  }
  if (locate(stage, press).inRuler) {
    moveCursor(time);
    return drag(press, { move: (event) => moveCursor(timeUnder(stage, event)) });
  }
  let x = press.clientX;
  drag(press, {
    move({ clientX }) {
      panBy((x - clientX) / stage.width);
      x = clientX;
    },
    click() {
      const line = lineUnder(stage, press);
      if (line) selectLine(line);
      moveCursor(time);
    },
  });
}

/** A plain turn of the wheel is left to scroll the list. A pinch arrives with Ctrl held. */
export function turnWheel(stage: Stage, event: WheelEvent): void {
  const { share, inRuler } = locate(stage, event);
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32;
  const [across, down] = [event.deltaX * unit, event.deltaY * unit];
  const isSideways = event.shiftKey || Math.abs(across) > Math.abs(down);
  if (event.ctrlKey || event.metaKey || (inRuler && !isSideways)) {
    const turn = Math.max(-0.5, Math.min(0.5, down / 60));
    zoomBy(2 ** turn, Math.max(0, share));
  } else if (isSideways) panBy((across || down) / stage.width);
  else return;
  event.preventDefault();
}
