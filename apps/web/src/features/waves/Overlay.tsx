import { formatTime, shareOf } from "@lateen/waveform";
import type { PointerEvent, ReactNode } from "react";
import { classes } from "../../ui";
import { drag } from "./drag";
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
  const info = useViewer((state) => state.trace?.info);
  const cursor = useViewer((state) => state.cursor);
  const view = useViewer((state) => state.view);
  if (!info) return null;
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
      {cursor !== undefined && inView(cursor) && (
        <div
          className={classes("waves-cursor", xOf(cursor) > width - 110 && "flipped")}
          style={{ left: xOf(cursor) }}
        >
          <span>{formatTime(cursor, info)}</span>
        </div>
      )}
      {markersOf(view)
        .filter(({ time }) => inView(time))
        .map((marker) => (
          <div
            key={marker.name}
            className={classes("waves-marker", xOf(marker.time) < 20 && "flipped")}
            style={{ left: xOf(marker.time) }}
          >
            <span onPointerDown={(press) => dragMarker(press, marker)}>{marker.name}</span>
          </div>
        ))}
    </>
  );
}
