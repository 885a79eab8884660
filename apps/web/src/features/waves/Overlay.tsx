import { shareOf } from "@lateen/waveform";
import type { PointerEvent, ReactNode } from "react";
import { classes } from "../../ui";
import { drag } from "./drag";
import { flagsOf } from "./flags";
import { goTo, markersOf, setMarkers, type Marker } from "./navigate";
import { useViewer } from "./viewer";

interface OverlayProps {
  readonly width: number;
  readonly ratio: number;
  /** The time under the pointer, snapped to an edge of the line there. */
  readonly timeAtPointer: (event: { clientX: number; clientY: number }) => bigint;
  /** The ends of a stretch being dragged out. */
  readonly stretch: readonly [bigint, bigint] | undefined;
}

/** What lies over the waves: the cursor, the markers, and a veil past the trace's end. */
export function Overlay({ width, ratio, timeAtPointer, stretch }: OverlayProps): ReactNode {
  const viewport = useViewer((state) => state.viewport);
  const trace = useViewer((state) => state.trace);
  const cursor = useViewer((state) => state.cursor);
  const view = useViewer((state) => state.view);
  if (!trace) return null;
  const { info } = trace;
  const xOf = (time: bigint): number => Math.round(shareOf(viewport, time) * width * ratio) / ratio;
  const inView = (time: bigint): boolean => xOf(time) >= 0 && xOf(time) <= width;
  const dragMarker = (press: PointerEvent, { name, time }: Marker): void => {
    press.stopPropagation();
    if (press.button !== 0) return;
    drag(press, {
      move: (event) =>
        setMarkers(
          markersOf().map((other) =>
            other.name === name ? { name, time: timeAtPointer(event) } : other,
          ),
        ),
      click: () => goTo(time),
    });
  };
  const [from = 0, to = 0] = stretch?.map(xOf).sort((a, b) => a - b) ?? [];
  return (
    <>
      {info.end > info.start && inView(info.end) && (
        <div className="waves-beyond" style={{ left: xOf(info.end) + 1 }} />
      )}
      {stretch && <div className="waves-stretch" style={{ left: from, width: to - from }} />}
      {flagsOf({ trace, viewport, cursor, view }, width).map(
        ({ marker: name, time, text, side }) => (
          <div
            key={name ?? ""}
            className={classes(name === undefined ? "waves-cursor" : "waves-marker", side)}
            style={{ left: xOf(time) }}
          >
            <span
              onPointerDown={(press) => name !== undefined && dragMarker(press, { name, time })}
            >
              {text}
            </span>
          </div>
        ),
      )}
    </>
  );
}
