// Selecting lines, and editing the list of signals.
import type { NetId } from "@lateen/netlist";
import {
  VALUE_FORMATS,
  suits,
  WAVE_COLORS,
  changeGroup,
  defaultColor,
  formatOf,
  fractionOf,
  groupRows,
  insertRows,
  moveRows,
  removeRows,
  restyle,
  revealRow,
  shiftRows,
  signalMemory,
  ungroupRows,
  type Edited,
  type Line,
  type Part,
  type RowStyle,
  type ValueFormat,
  type ViewRow,
} from "@lateen/waveform";
import { useDesign } from "../../stores/design";
import { revealSource } from "../../stores/editor";
import { select, useSelection } from "../../stores/selection";
import { useVerilogBench } from "../../stores/verilog-bench";
import { changeView, useViewer } from "./viewer";

const ORIGIN = "waves";
const MOST_UNDO_STEPS = 100;

export function activeLine(): Line | undefined {
  const { lines, active } = useViewer.getState();
  return lines.find(({ key }) => key === active);
}

export function selectedLines(): Line[] {
  const { lines, selected } = useViewer.getState();
  return lines.filter(({ key }) => selected.has(key));
}

/** Parts go where their signal goes, so edits to the list are about these. */
export function selectedSlots(): number[] {
  return selectedLines().flatMap(({ slot, suffix }) => (suffix === "" ? [slot] : []));
}

/** The net of the simulated design that a line shows, or shows a part of. */
export function netOf(line: Line | undefined): NetId | undefined {
  const isNet =
    useViewer.getState().trace?.kind !== "file" && line?.part?.signal.depth === undefined;
  const signal = isNet ? line?.part?.probe.signal : undefined;
  const { run } = useVerilogBench.getState();
  return run && signal !== undefined ? run.netOfSignal.get(signal) : signal;
}

/** Whether the line is a signal of a Verilog bench, which need not be one of the design's. */
export function isBenchSignal(line: Line | undefined): boolean {
  const isLive =
    useViewer.getState().trace?.kind !== "file" && useVerilogBench.getState().run !== undefined;
  return isLive && line?.part?.signal.kind === "bits" && !line.part.rows;
}

function selectKeys(keys: readonly string[], active = keys.at(-1), anchor = keys[0]): void {
  useViewer.setState({ selected: new Set(keys), active, anchor });
}

export function selectLine(line: Line, how: "only" | "toggle" | "range" = "only"): void {
  const { lines, selected, anchor = line.key, trace } = useViewer.getState();
  if (how === "range") {
    const ends = [anchor, line.key].map((end) =>
      Math.max(
        0,
        lines.findIndex(({ key }) => key === end),
      ),
    );
    const range = lines.slice(Math.min(...ends), Math.max(...ends) + 1);
    return selectKeys(
      range.map(({ key }) => key),
      line.key,
      anchor,
    );
  }
  const others = how === "toggle" ? [...selected].filter((key) => key !== line.key) : [];
  const isDropped = how === "toggle" && selected.has(line.key);
  selectKeys(isDropped ? others : [...others, line.key], line.key, line.key);

  const { netlist } = useDesign.getState();
  if (how === "only" && isBenchSignal(line))
    return select({ net: netOf(line), source: line.part?.signal.src }, ORIGIN);
  if (useVerilogBench.getState().run) return;
  if (how !== "only" || !line.part || !netlist || trace?.kind === "file") return;
  const { signal } = line.part.probe;
  const memory = signalMemory(netlist, signal);
  select(memory === undefined ? { net: signal } : { memory }, ORIGIN);
}

export function selectAll(): void {
  const { lines, active } = useViewer.getState();
  selectKeys(
    lines.map(({ key }) => key),
    active,
  );
}

export function stepSelection(step: number, how?: "range"): void {
  const { lines, active } = useViewer.getState();
  const from = lines.findIndex(({ key }) => key === active);
  const line = lines[from < 0 ? 0 : Math.max(0, Math.min(lines.length - 1, from + step))];
  if (line) selectLine(line, how);
}

/** The earlier lists of the view being shown, latest last. */
let undoSteps: (ViewRow[] | undefined)[] = [];

export function setRows(rows: ViewRow[] | undefined): void {
  undoSteps = [...undoSteps, useViewer.getState().view.rows].slice(-MOST_UNDO_STEPS);
  changeView({ rows });
}

export function undo(): void {
  if (undoSteps.length === 0) return;
  changeView({ rows: undoSteps.pop() });
  selectKeys([]);
}

function apply({ rows, slots }: Edited): void {
  setRows(rows);
  selectKeys(slots.map(String));
}

const currentRows = (): readonly ViewRow[] => useViewer.getState().rows;

/** Without a place they go after the active line, or at the end. */
export function addRows(added: readonly ViewRow[], before?: number): void {
  const line = activeLine();
  const next = line && !line.group?.collapsed ? line.slot + 1 : undefined;
  apply(insertRows(currentRows(), added, before ?? next));
}

export function revealPaths(paths: readonly string[]): void {
  let edited: Edited = { rows: [...currentRows()], slots: [] };
  for (const path of paths) {
    const { rows, slots } = revealRow(edited.rows, path);
    edited = { rows, slots: [...edited.slots, ...slots] };
  }
  apply(edited);
}

export function removeSelected(): void {
  const slots = selectedSlots();
  if (slots.length === 0) return;
  const place = useViewer.getState().lines.findIndex(({ slot }) => slot === slots[0]);
  setRows(removeRows(currentRows(), slots));
  const { lines } = useViewer.getState();
  const next = lines[place] ?? lines.at(-1);
  selectKeys(next ? [next.key] : []);
}

export function moveSelected(before: number): void {
  if (selectedSlots().length > 0) apply(moveRows(currentRows(), selectedSlots(), before));
}

export function shiftSelected(step: 1 | -1): void {
  if (selectedSlots().length > 0) apply(shiftRows(currentRows(), selectedSlots(), step));
}

/** Lists the selected bits, fields or memory rows as signals of their own. */
export function listParts(): void {
  addRows(selectedLines().flatMap(({ part, path, style }) => (part ? [{ ...style, path }] : [])));
}

export function groupSelected(): void {
  if (selectedSlots().length === 0) return;
  apply(groupRows(currentRows(), selectedSlots(), "Group"));
  renameGroup();
}

export function ungroupSelected(): void {
  apply({ rows: ungroupRows(currentRows(), selectedSlots()), slots: [] });
}

export function renameGroup(): void {
  const line = activeLine();
  if (!line?.group) return;
  const answer = (text: string): string | void =>
    text.trim() === ""
      ? "Give the group a name."
      : setRows(changeGroup(currentRows(), line.slot, { group: text.trim() }));
  useViewer.setState({ prompt: { label: "Group name", initial: line.path, answer } });
}

export function toggleOpen(line: Line | undefined = activeLine()): void {
  if (line?.open === undefined) return;
  if (line.group)
    setRows(changeGroup(currentRows(), line.slot, { collapsed: line.open || undefined }));
  else setRows(restyle(currentRows(), [line], { expanded: !line.open || undefined }));
}

export function setStyle(change: RowStyle): void {
  if (selectedLines().length > 0) setRows(restyle(currentRows(), selectedLines(), change));
}

export function formatsFor(part: Part | undefined): ValueFormat[] {
  return VALUE_FORMATS.filter((format) => !part || suits(format, part));
}

function after<T>(choices: readonly T[], current: T | undefined): T | undefined {
  return choices[(choices.findIndex((choice) => choice === current) + 1) % choices.length];
}

export function nextFormat(): void {
  const { part, style } = activeLine() ?? {};
  if (part) setStyle({ format: after(formatsFor(part), formatOf(part, style)) });
}

export function nextColor(): void {
  const { part, style } = activeLine() ?? {};
  if (part) setStyle({ color: after(WAVE_COLORS, style?.color ?? defaultColor(part)) });
}

export function askFraction(format?: "fixed" | "ufixed"): void {
  const { part, style = {} } = activeLine() ?? {};
  if (!part) return;
  const chosen = format ?? (style.format === "ufixed" ? "ufixed" : "fixed");
  const answer = (text: string): string | void =>
    /^\s*\d+\s*$/.test(text) && Number(text) <= 1024
      ? setStyle({ format: chosen, fraction: Number(text) })
      : "Give a whole number from 0 to 1024.";
  useViewer.setState({
    prompt: { label: "Bits after the point", initial: `${fractionOf(part, style)}`, answer },
  });
}

export function goToSource(line: Line | undefined = activeLine()): void {
  const place = line?.part?.signal.src;
  if (place) revealSource(place);
}

useViewer.subscribe(({ trace }, before) => {
  if (trace && (trace.kind !== before.trace?.kind || trace.name !== before.trace.name))
    undoSteps = [];
});

// A signal selected in another panel is selected here too, if it is listed.
useSelection.subscribe(({ net, origin }, before) => {
  const { lines, trace } = useViewer.getState();
  if (net === before.net || origin === ORIGIN || origin === "build" || trace?.kind === "file")
    return;
  const line = net === undefined ? undefined : lines.find((other) => netOf(other) === net);
  if (line) selectKeys([line.key]);
});
