import { clipDecimal } from "@lateen/netlist";
import { entryValue } from "../trace/wave";
import { formatOf, formatValue } from "../view/format";
import type { Part } from "../view/parts";
import type { RowStyle } from "../view/saved";
import { runsOf, type Run, type Stretch } from "./runs";
import type { Surface } from "./surface";

/** Where and how to draw one signal. `top` and `bottom` are its levels, in device pixels. */
export interface Lane {
  readonly top: number;
  readonly bottom: number;
  readonly color: string;
  readonly part: Part;
  readonly style: RowStyle;
  /** This lane's share of the runs that a frame has time for. */
  readonly mostRuns: number;
}

const TINT = 0.13;
const BAND_TINT = 0.4;

/** A band is never thinner than two lines, so that a lone glitch shows at any zoom. */
function drawBands(surface: Surface, { top, bottom, color }: Lane, runs: readonly Run[]): void {
  const { context, line, theme } = surface;
  for (const { left, right, entry, unknown } of runs) {
    if (entry >= 0) continue;
    const width = Math.max(2 * line, right - left + line);
    const isWide = width > 4 * line;
    surface.paint(unknown ? theme.unknown : color, isWide ? BAND_TINT : 1);
    context.fillRect(left, top, width, bottom - top + line);
    if (!isWide) continue;
    context.globalAlpha = 1;
    context.fillRect(left, top, width, line);
    context.fillRect(left, bottom, width, line);
  }
}

/** The runs that share a colour are drawn together, since changing colour is slow. */
function byColor(
  surface: Surface,
  lane: Lane,
  { wave }: Stretch,
  runs: readonly Run[],
): [string, Run[]][] {
  const isFloating = (run: Run): boolean => /^[01zhl]+$/.test(String(wave.others?.get(run.entry)));
  const shown = runs.filter(({ entry }) => entry >= 0);
  const odd = shown.filter(({ unknown }) => unknown);
  return [
    [lane.color, shown.filter(({ unknown }) => !unknown)],
    [surface.theme.floating, odd.filter(isFloating)],
    [surface.theme.unknown, odd.filter((run) => !isFloating(run))],
  ];
}

export function drawBit(surface: Surface, lane: Lane, stretch: Stretch): void {
  const { context, line } = surface;
  const { top, bottom } = lane;
  const { words, others } = stretch.wave;
  const runs = runsOf(surface, stretch, 3 * line, lane.mostRuns);
  const stateOf = ({ entry, unknown }: Run): unknown =>
    unknown ? others?.get(entry) : words[entry];
  for (const [color, group] of byColor(surface, lane, stretch, runs)) {
    surface.paint(color, color === surface.theme.unknown ? 2 * TINT : TINT);
    for (const run of group) {
      const state = stateOf(run);
      if (state === 0 || state === "l" || state === "z") continue;
      context.fillRect(run.left, top, run.right - run.left, bottom - top);
    }
    context.globalAlpha = 1;
    for (const run of group) {
      const { left, right, opens } = run;
      const state = stateOf(run);
      const width = right - left + line;
      if (state === "z") context.fillRect(left, (top + bottom) >> 1, width, line);
      else {
        if (state !== 0 && state !== "l") context.fillRect(left, top, width, line);
        if (state !== 1 && state !== "h") context.fillRect(left, bottom, width, line);
      }
      if (opens) context.fillRect(left, top, line, bottom - top + line);
    }
  }
  drawBands(surface, lane, runs);
}

export function drawBus(surface: Surface, lane: Lane, stretch: Stretch): void {
  const { context, line } = surface;
  const { wave } = stretch;
  const runs = runsOf(surface, stretch, 4 * line, lane.mostRuns);
  const isUndriven = (run: Run): boolean =>
    run.unknown && /^z+$/.test(String(wave.others?.get(run.entry)));
  for (const [color, group] of byColor(surface, lane, stretch, runs)) {
    drawCells(
      surface,
      lane,
      color,
      group.filter((run) => !isUndriven(run)),
    );
    for (const { left, right } of group.filter(isUndriven)) {
      context.fillRect(left, (lane.top + lane.bottom) >> 1, right - left, line);
    }
  }
  drawBands(surface, lane, runs);
  surface.paint(surface.theme.text);
  for (const run of runs) {
    if (run.entry >= 0 && !isUndriven(run)) drawLabel(surface, lane, stretch, run);
  }
}

/** A value's cell has pointed ends where there is room for them, and otherwise upright ones. */
function drawCells(
  surface: Surface,
  { top, bottom, mostRuns }: Lane,
  color: string,
  runs: readonly Run[],
): void {
  const { context, line } = surface;
  const slant = surface.px(2.5);
  const height = bottom - top + line;
  const roomy = (2 * runs.length > mostRuns ? 10 : 4) * slant;
  const isRoomy = (run: Run | undefined): boolean => !run || run.right - run.left >= roomy;
  const pointed: [x: number, inwards: number][] = [];
  const upright: number[] = [];
  const spans: [left: number, right: number][] = [];
  for (const [index, run] of runs.entries()) {
    const before = runs[index - 1]?.right === run.left ? runs[index - 1] : undefined;
    const after = runs[index + 1]?.left === run.right ? runs[index + 1] : undefined;
    const leftSlant = run.opens && isRoomy(run) && isRoomy(before) ? slant : 0;
    const rightSlant = run.closes && isRoomy(run) && isRoomy(after) ? slant : 0;
    if (leftSlant) pointed.push([run.left, slant]);
    else if (run.opens) upright.push(run.left);
    if (rightSlant) pointed.push([run.right, -slant]);
    else if (run.closes && !after) upright.push(run.right);
    const last = spans.at(-1);
    if (last?.[1] === run.left + leftSlant) last[1] = run.right - rightSlant;
    else spans.push([run.left + leftSlant, run.right - rightSlant]);
  }
  surface.paint(color, color === surface.theme.unknown ? 2 * TINT : TINT);
  for (const [left, right] of spans) context.fillRect(left, top, right - left + line, height);
  context.globalAlpha = 1;
  for (const [left, right] of spans) {
    context.fillRect(left, top, right - left + line, line);
    context.fillRect(left, bottom, right - left + line, line);
  }
  for (const x of upright) context.fillRect(x, top, line, height);
  const half = line / 2;
  context.strokeStyle = color;
  context.beginPath();
  for (const [x, inwards] of pointed) {
    context.moveTo(x + half + inwards, top + half);
    context.lineTo(x + half, top + height / 2);
    context.lineTo(x + half + inwards, bottom + half);
  }
  context.stroke();
}

/** Text that does not fit loses its end, or a number its leading zeros and then its start. */
function drawLabel(surface: Surface, lane: Lane, { wave }: Stretch, run: Run): void {
  const { charWidth, context } = surface;
  const left = Math.max(0, run.left);
  const right = Math.min(surface.width, run.right);
  const room = Math.floor((right - left - surface.px(7)) / charWidth);
  if (room < 1) return;
  const text = fitLabel(
    formatValue(entryValue(wave, run.entry), lane.part, lane.style),
    room,
    lane,
  );
  if (text === "") return;
  const x = Math.round((left + right + surface.line - text.length * charWidth) / 2);
  const y = ((lane.top + lane.bottom) >> 1) + surface.line;
  context.fillText(text, x, y, right - left);
}

function fitLabel(text: string, room: number, { part, style }: Lane): string {
  if (text.length <= room) return text;
  if (formatOf(part, style) === "float") return clipDecimal(text, room);
  const isDigits =
    part.signal.kind === "bits" && ["hex", "binary", "octal"].includes(formatOf(part, style));
  const short = isDigits ? text.replace(/^0+(?=.)/, "") : text;
  if (short.length <= room) return short;
  if (room < (isDigits ? 3 : 2)) return "";
  return isDigits ? `…${short.slice(1 - room)}` : `${short.slice(0, room - 1)}…`;
}

/** An event has no level, only moments. */
export function drawEvents(surface: Surface, lane: Lane, stretch: Stretch): void {
  const { context, line } = surface;
  const { top, bottom } = lane;
  const runs = runsOf(surface, stretch, 3 * line, lane.mostRuns);
  const head = surface.px(3);
  surface.paint(lane.color);
  context.beginPath();
  for (const { left, entry, opens } of runs) {
    if (entry < 0 || !opens) continue;
    context.fillRect(left, top, line, bottom - top + line);
    context.moveTo(left + line / 2, top - line);
    context.lineTo(left + line + head, top + 2 * head);
    context.lineTo(left - head, top + 2 * head);
  }
  context.fill();
  drawBands(surface, lane, runs);
}
