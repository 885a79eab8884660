import { formatCycles, formatTicks } from "@lateen/waveform";
import { X } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { IconButton } from "../../ui";
import { goTo, markersOf, setMarkers } from "./navigate";
import { useViewer } from "./viewer";

/** The markers and the cursor in order of time, with the distance from each to the next. */
export function Distances(): ReactNode {
  const trace = useViewer((state) => state.trace);
  const cursor = useViewer((state) => state.cursor);
  const markers = markersOf(useViewer((state) => state.view));
  if (!trace || markers.length === 0) return null;
  const { info, period } = trace;
  const stops: { name?: string; time: bigint }[] = [...markers];
  if (cursor !== undefined && markers.every(({ time }) => time !== cursor)) {
    // It stays out from between two markers, whose own distance is what they were set for.
    if (stops.every(({ time }) => cursor < time)) stops.unshift({ time: cursor });
    else stops.push({ time: cursor });
  }
  const distance = (ticks: bigint): string => {
    const [sign, length] = ticks < 0n ? ["−", -ticks] : ["", ticks];
    return sign + formatTicks(length, info) + (period ? ` · ${formatCycles(length, period)}` : "");
  };
  return (
    <div className="waves-distances" role="group" aria-label="Markers">
      {stops.map(({ name, time }, index) => {
        const before = stops[index - 1];
        return (
          <Fragment key={name ?? ""}>
            {before && <span className="waves-distance">{distance(time - before.time)}</span>}
            <span className="waves-stop">
              <button type="button" onClick={() => goTo(time)}>
                <b className={name === undefined ? "cursor" : undefined}>{name ?? "Cursor"}</b>{" "}
                {formatTicks(time, info)}
              </button>
              {name !== undefined && (
                <IconButton
                  icon={X}
                  label={`Remove marker ${name}`}
                  onClick={() => setMarkers(markers.filter((other) => other.name !== name))}
                />
              )}
            </span>
          </Fragment>
        );
      })}
    </div>
  );
}
