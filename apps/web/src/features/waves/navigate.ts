// Moving through time: the view, the cursor and the markers.
import {
  atEnd,
  findChange,
  fitViewport,
  formatTicks,
  pan,
  parseTime,
  placeTime,
  shareOf,
  valueMatcher,
  zoom,
  type Line,
  type TraceValue,
} from "@lateen/waveform";
import { runJob } from "../../stores/jobs";
import { useRun } from "../../stores/run";
import { toast } from "../../ui";
import { activeLine } from "./list";
import { changeView, moveCursor, revealTime, setViewport, useViewer } from "./viewer";

const MARKER_NAMES = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

export interface Marker {
  readonly name: string;
  readonly time: bigint;
}

/** The time whose values are shown. */
function shownTime(): bigint {
  const { cursor, trace } = useViewer.getState();
  return cursor ?? trace?.info.end ?? 0n;
}

export function clampTime(time: bigint): bigint {
  const { start = 0n, end = 0n } = useViewer.getState().trace?.info ?? {};
  return time < start ? start : time > end ? end : time;
}

export function goTo(time: bigint): void {
  moveCursor(clampTime(time));
  revealTime(clampTime(time));
}

/** Takes `1.5 us`, or `120 c` for the time that many cycles in. Returns a complaint, or nothing. */
export function parseMoment(text: string): bigint | string {
  const { trace } = useViewer.getState();
  if (!trace) return "There is nothing to show.";
  const { info, period, kind } = trace;
  const cycles = /^\s*(\d[\d,_]*)\s*c(ycles?)?\s*$/i.exec(text)?.[1];
  // Nobody means femtoseconds by a bare number.
  const withUnit = kind !== "file" && /^[\d._\s]+$/.test(text) ? `${text} ns` : text;
  const time =
    cycles && period ? BigInt(cycles.replace(/\D/g, "")) * period : parseTime(withUnit, info);
  if (time === undefined) {
    const example = info.timescale ? "1.5 us" : "150";
    return `Write a time such as ${example}${period ? ", or cycles as 20 c" : ""}.`;
  }
  return time > info.end ? `The trace ends at ${formatTicks(info.end, info)}.` : clampTime(time);
}

export function goToTyped(text: string): string | void {
  const moment = parseMoment(text);
  return typeof moment === "string" ? moment : goTo(moment);
}

/** About the place given, or else the cursor if it is in view. A running design stays followed. */
export function zoomBy(factor: number, place?: number): void {
  const { trace, viewport, following } = useViewer.getState();
  if (!trace) return;
  const share = shareOf(viewport, shownTime());
  const next = zoom(
    viewport,
    factor,
    place ?? (share >= 0 && share <= 1 ? share : 0.5),
    trace.info,
  );
  if (following && useRun.getState().running) setViewport(atEnd(next.span, trace.info), true);
  else setViewport(next);
}

export function panBy(share: number): void {
  const { trace, viewport } = useViewer.getState();
  if (trace) setViewport(pan(viewport, share, trace.info));
}

export function fitAll(): void {
  const { trace } = useViewer.getState();
  if (trace) setViewport(fitViewport(trace.info));
}

export function zoomTo(a: bigint, b: bigint): void {
  const { trace } = useViewer.getState();
  const span = Math.abs(Number(b - a));
  if (trace && span > 0)
    setViewport(placeTime(a < b ? a : b, 0.05, Math.max(4, span / 0.9), trace.info));
}

export function centreCursor(): void {
  const { trace, viewport } = useViewer.getState();
  if (trace) setViewport(placeTime(shownTime(), 0.5, viewport.span, trace.info));
}

/** Shows the present and keeps showing it, or stops doing so. */
export function setFollowing(follow: boolean): void {
  const { trace, viewport } = useViewer.getState();
  if (!trace || trace.kind === "file") return;
  if (follow) moveCursor(undefined);
  setViewport(follow ? atEnd(viewport.span, trace.info) : viewport, follow);
}

export function stepCycles(count: bigint): void {
  goTo(shownTime() + count * (useViewer.getState().trace?.period ?? 1n));
}

/** Searches run one after another, so that each key press starts where the last one ended. */
let searches: Promise<unknown> = Promise.resolve();

function seek(
  line: Line,
  direction: 1 | -1,
  matches?: (value: TraceValue) => boolean,
): Promise<boolean> {
  const search = async (): Promise<boolean> => {
    const { trace, cursor, viewport } = useViewer.getState();
    if (!trace || !line.part) return false;
    // With no cursor, a search forwards would start at the present, where nothing follows.
    const first = matches ? trace.info.start : viewport.start;
    const from = cursor ?? (direction > 0 ? first : trace.info.end);
    const { probe } = line.part;
    const until = direction > 0 ? trace.info.end : trace.info.start;
    const found = await runJob(`Searching ${line.path}`, ({ signal, onProgress }) =>
      findChange(trace.source, {
        probe,
        from,
        until,
        matches,
        abort: signal,
        onProgress: (fraction) => onProgress({ fraction }),
      }),
    );
    if (found !== undefined) goTo(found);
    return found !== undefined;
  };
  const result = searches.then(search);
  searches = result.catch(() => undefined);
  return result;
}

/** The active line, or the first that has a value. */
function lineToSearch(): Line | undefined {
  const hasValue = (line: Line | undefined): boolean => line?.part !== undefined && !line.part.rows;
  return [activeLine(), ...useViewer.getState().lines].find(hasValue);
}

export async function goToEdge(direction: 1 | -1): Promise<void> {
  const line = lineToSearch();
  if (line && !(await seek(line, direction))) {
    toast(`${line.path} has no ${direction > 0 ? "later" : "earlier"} change`);
  }
}

let lastSought = "";

async function goToValue(text: string, direction: 1 | -1): Promise<string | void> {
  const line = lineToSearch();
  if (!line?.part || text.trim() === "") return "Type a value.";
  lastSought = text;
  if (await seek(line, direction, valueMatcher(text, line.part, line.style))) return;
  return `${line.path} does not become ${text.trim()} ${direction > 0 ? "after" : "before"} the cursor.`;
}

export function askValue(): void {
  useViewer.setState({
    prompt: {
      label: "Find value",
      initial: lastSought,
      placeholder: "As shown, or 0x1f, -3, IDLE, x",
      searches: true,
      answer: goToValue,
    },
  });
}

export async function findAgain(direction: 1 | -1): Promise<void> {
  if (lastSought === "") return askValue();
  const complaint = await goToValue(lastSought, direction);
  if (complaint) toast(complaint);
}

/** In order of time. */
export function markersOf(view = useViewer.getState().view): Marker[] {
  return (view.markers ?? [])
    .map(({ name, time }) => ({ name, time: BigInt(time) }))
    .sort((a, b) => Number(a.time - b.time));
}

export function setMarkers(markers: readonly Marker[]): void {
  changeView({ markers: markers.map(({ name, time }) => ({ name, time: `${time}` })) });
}

/** Adds a marker at the cursor, or removes the one that is there. */
export function toggleMarker(): void {
  const time = shownTime();
  const markers = markersOf();
  const others = markers.filter((marker) => marker.time !== time);
  if (others.length < markers.length) return setMarkers(others);
  const name = [...MARKER_NAMES].find((free) => markers.every((marker) => marker.name !== free));
  if (name) setMarkers([...markers, { name, time }]);
  else toast(`There can be at most ${MARKER_NAMES.length} markers`);
}

export function goToMarker(direction: 1 | -1): void {
  const time = shownTime();
  const marker =
    direction > 0
      ? markersOf().find((other) => other.time > time)
      : markersOf().findLast((other) => other.time < time);
  if (marker) goTo(marker.time);
}

/** From the first marker to the last, or from a lone marker to the cursor. */
export function markedRange(): [from: bigint, to: bigint] | undefined {
  const [first, ...others] = markersOf().map(({ time }) => clampTime(time));
  const last = others.at(-1) ?? shownTime();
  if (first === undefined || first === last) return undefined;
  return first < last ? [first, last] : [last, first];
}
