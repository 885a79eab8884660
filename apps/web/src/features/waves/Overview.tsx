import { fitViewport, formatTicks, placeTime, shareOf, timeAt } from "@lateen/waveform";
import type { PointerEvent, ReactNode } from "react";
import { drag } from "./drag";
import { useLoaded } from "./loader";
import { markersOf } from "./navigate";
import { setViewport, useViewer } from "./viewer";

/** The whole trace as a scroll bar, with the cursor and the markers on it. */
export function Overview(): ReactNode {
  const info = useViewer((state) => state.trace?.info);
  const viewport = useViewer((state) => state.viewport);
  const cursor = useViewer((state) => state.cursor);
  const view = useViewer((state) => state.view);
  const progress = useLoaded((state) => state.progress);
  if (!info) return null;
  const whole = fitViewport(info);
  const size = Math.min(1, viewport.span / whole.span);
  const percent = (time: bigint): string => `${Math.min(1, shareOf(whole, time)) * 100}%`;
  const travel = size < 1 ? Math.min(1, shareOf(whole, viewport.start) / (1 - size)) : 0;

  const onPointerDown = (press: PointerEvent): void => {
    const box = press.currentTarget.getBoundingClientRect();
    const shareAt = (x: number): number => (x - box.left) / box.width;
    const isOnThumb = press.target !== press.currentTarget;
    const grip = isOnThumb ? shareAt(press.clientX) - shareOf(whole, viewport.start) : size / 2;
    const move = ({ clientX }: { clientX: number }): void =>
      setViewport(placeTime(timeAt(whole, shareAt(clientX) - grip), 0, viewport.span, info));
    if (!isOnThumb) move(press);
    drag(press, { move });
  };
  return (
    <div className="waves-overview">
      <span className="truncate" role="status" aria-busy={progress < 1}>
        {progress < 1 && (
          <span className="waves-reading">Reading {Math.floor(progress * 100)}%</span>
        )}
      </span>
      <div
        className="waves-track"
        aria-hidden
        title={`${formatTicks(info.start, info)} to ${formatTicks(info.end, info)}`}
        onPointerDown={onPointerDown}
      >
        <div
          className="waves-thumb"
          style={{
            width: `${size * 100}%`,
            left: `${travel * 100}%`,
            translate: `${-travel * 100}%`,
          }}
        />
        {markersOf(view).map(({ name, time }) => (
          <i key={name} style={{ left: percent(time) }} />
        ))}
        {cursor !== undefined && <i className="cursor" style={{ left: percent(cursor) }} />}
      </div>
    </div>
  );
}
