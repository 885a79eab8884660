// The viewer's state, kept in step with the simulation, the open file and the saved view.
import { at } from "@lateen/netlist";
import {
  FEMTOSECONDS,
  WaveCache,
  atEnd,
  findPart,
  firstRows,
  fitViewport,
  linesOf,
  netlistTree,
  placeTime,
  shareOf,
  viewportOf,
  within,
  type Line,
  type SignalTree,
  type TraceInfo,
  type TraceReader,
  type ViewRow,
  type Viewport,
  type WaveView,
} from "@lateen/waveform";
import { create } from "zustand";
import { useDesign } from "../../stores/design";
import { useProject } from "../../stores/project";
import { useRun } from "../../stores/run";
import { runView } from "../../stores/run-view";
import { useSelection } from "../../stores/selection";
import { useVerilogBench } from "../../stores/verilog-bench";
import { useOpened } from "./opened";
import { savedView, saveView, type Subject } from "./saved";

export interface ShownTrace extends Subject {
  readonly source: TraceReader;
  readonly info: TraceInfo;
  readonly period: bigint | undefined;
}

/** A question asked in a bar above the waves. `answer` returns a complaint, or nothing. */
export interface Prompt {
  readonly label: string;
  readonly initial: string;
  readonly placeholder?: string;
  /** It stays open, and can be answered forwards and backwards. */
  readonly searches?: boolean;
  answer(text: string, direction: 1 | -1): string | void | Promise<string | void>;
}

export interface ViewerState {
  readonly trace: ShownTrace | undefined;
  readonly cache: WaveCache | undefined;
  readonly view: WaveView;
  readonly rows: readonly ViewRow[];
  readonly lines: readonly Line[];
  readonly viewport: Viewport;
  /** The view that the user chose, which a trace that is still too short cannot show yet. */
  readonly wanted: Viewport | undefined;
  readonly following: boolean;
  readonly cursor: bigint | undefined;
  /** Keys of lines. `active` is the one with the keyboard, and `anchor` where a range starts. */
  readonly selected: ReadonlySet<string>;
  readonly active: string | undefined;
  readonly anchor: string | undefined;
  readonly prompt: Prompt | undefined;
  readonly dialog: "export" | "keys" | undefined;
}

const NO_SELECTION = { selected: new Set<string>(), active: undefined, anchor: undefined };
const FIRST_CYCLES = 40n;

export const useViewer = create<ViewerState>(() => ({
  trace: undefined,
  cache: undefined,
  view: {},
  rows: [],
  lines: [],
  viewport: viewportOf(0n, 1n),
  wanted: undefined,
  following: true,
  cursor: undefined,
  prompt: undefined,
  dialog: undefined,
  ...NO_SELECTION,
}));

function currentTrace(): ShownTrace | undefined {
  const { trace: opened, inFront } = useOpened.getState();
  if (opened && inFront) return { kind: "file", period: undefined, ...opened };
  const { trace: source, start, time, period } = useRun.getState();
  const { netlist, topNetlist, bench } = useDesign.getState();
  const { run } = useVerilogBench.getState();
  if (run) {
    const info = { tree: run.tree, timescale: FEMTOSECONDS, start, end: time };
    return {
      kind: "bench",
      name: `${bench} (Verilog)`,
      source: run.source,
      period: undefined,
      info,
    };
  }
  if (!source || !netlist) return undefined;
  // A proof's trace has signals that the design lacks, so it gets a view of its own.
  const { module } = at(netlist.scopes, 0);
  const extension = bench === undefined ? undefined : runView.get().bench?.extension;
  const name = extension ? `${module} (${extension})` : module;
  const kind = name === topNetlist?.scopes[0]?.module ? "top" : "bench";
  const info = { tree: netlistTree(netlist), timescale: FEMTOSECONDS, start, end: time };
  return { kind, name, source, period, info };
}

/** A saved list none of whose signals exist belongs to another design. */
function rowsOf(tree: SignalTree, { rows }: WaveView): readonly ViewRow[] {
  const signals = rows?.flatMap((row) => ("group" in row ? row.rows : [row])) ?? [];
  const fits = signals.length === 0 || signals.some(({ path }) => findPart(tree, path));
  return rows && fits ? rows : firstRows(tree);
}

/** A file is shown whole, and a simulation with few enough cycles to read their values. */
function firstViewport({ kind, info, period }: ShownTrace): Viewport {
  if (kind === "file" || !period) return fitViewport(info);
  const isShort = info.end > 4n * period && info.end <= FIRST_CYCLES * period;
  return isShort ? fitViewport(info) : atEnd(Number(FIRST_CYCLES * period), info);
}

/** Where the view belongs now. */
export function dueViewport(
  trace: ShownTrace,
  state: Pick<ViewerState, "wanted" | "following">,
): Viewport {
  const { wanted, following } = state;
  if (!wanted) return firstViewport(trace);
  const isLeftBehind = following && shareOf(wanted, trace.info.end) > 0.99;
  return isLeftBehind ? atEnd(wanted.span, trace.info) : within(wanted, trace.info);
}

let identity = "";
let fileCursor: bigint | undefined;

function sync(): void {
  const before = useViewer.getState();
  const trace = currentTrace();
  if (!trace) return useViewer.setState({ trace, cache: undefined, lines: [] });
  const { info, source, kind } = trace;
  const view = savedView(trace);
  let next: ViewerState = { ...before, trace, view };

  const now = JSON.stringify([useProject.getState().id, kind, trace.name]);
  if (now !== identity) {
    identity = now;
    fileCursor = undefined;
    const { zoom } = view;
    const wanted = zoom && viewportOf(BigInt(zoom.from), BigInt(zoom.to));
    next = {
      ...next,
      ...NO_SELECTION,
      wanted,
      following: !zoom || zoom.follow === true,
      prompt: undefined,
    };
  }
  if (source !== before.trace?.source) next = { ...next, cache: new WaveCache(source) };
  if (info.tree !== before.trace?.info.tree || view.rows !== before.view.rows) {
    const rows = rowsOf(info.tree, view);
    next = { ...next, rows, lines: linesOf(info.tree, rows) };
  }

  const shared = useSelection.getState().cursor;
  const cursor = kind === "file" ? (fileCursor ?? info.start) : shared;
  next = { ...next, cursor: cursor !== undefined && cursor > info.end ? info.end : cursor };
  // While the design runs, the view moves on only once the waves there have been read.
  const isChasing = kind !== "file" && next.following && useRun.getState().running;
  if (!isChasing || next.cache !== before.cache)
    next = { ...next, viewport: dueViewport(trace, next) };
  useViewer.setState(next);
}

/** Brings a time into the middle of the view, unless it is in view already. */
export function revealTime(time: bigint): void {
  const { trace, viewport } = useViewer.getState();
  const share = shareOf(viewport, time);
  if (trace && (share < 0 || share > 1))
    setViewport(placeTime(time, 0.5, viewport.span, trace.info));
}

export function moveCursor(time: bigint | undefined): void {
  if (useViewer.getState().trace?.kind !== "file") return useSelection.setState({ cursor: time });
  fileCursor = time;
  sync();
}

export function changeView(change: WaveView): void {
  const { trace } = useViewer.getState();
  if (trace) saveView(trace, change);
  sync();
}

const SAVE_ZOOM_AFTER_MS = 250;
let zoomTimer: ReturnType<typeof setTimeout> | undefined;

/** A view that shows the end of a simulation goes on showing it. */
export function setViewport(viewport: Viewport, follow?: boolean): void {
  const { trace } = useViewer.getState();
  if (!trace) return;
  const following = trace.kind !== "file" && (follow ?? shareOf(viewport, trace.info.end) <= 1);
  useViewer.setState({ viewport, wanted: viewport, following });
  const from = viewport.start + BigInt(Math.round(viewport.fraction));
  const zoom = {
    from: `${from}`,
    to: `${from + BigInt(Math.round(viewport.span))}`,
    follow: following,
  };
  const owner = identity;
  clearTimeout(zoomTimer);
  zoomTimer = setTimeout(() => owner === identity && changeView({ zoom }), SAVE_ZOOM_AFTER_MS);
}

useOpened.subscribe((opened, before) => {
  if (opened.trace !== before.trace || opened.inFront !== before.inFront) sync();
});
useDesign.subscribe(sync);
useProject.subscribe(({ id, project }, before) => {
  if (id !== before.id) useOpened.setState({ inFront: false });
  if (id !== before.id || project.views !== before.project.views) sync();
});
useRun.subscribe(({ running }, before) => {
  if (running && !before.running) useViewer.setState({ following: true });
  sync();
});
useSelection.subscribe(({ cursor }, before) => {
  if (cursor === before.cursor) return;
  sync();
  const { trace } = useViewer.getState();
  if (cursor !== undefined && trace && trace.kind !== "file" && cursor <= trace.info.end)
    revealTime(cursor);
});
// The cursor is put at a bench's failure before the bench's run arrives.
useDesign.subscribe(({ bench }, before) => {
  if (bench === undefined || bench === before.bench) return;
  useOpened.setState({ inFront: false });
  queueMicrotask(() => {
    const { cursor } = useViewer.getState();
    if (cursor !== undefined) revealTime(cursor);
  });
});
sync();
