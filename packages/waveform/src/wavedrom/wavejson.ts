import { at } from "@lateen/netlist";
import { readAll, type TraceReader } from "../trace/query";
import { formatTicks, type TimeBase } from "../trace/time";
import type { TraceValue } from "../trace/types";
import { sameValue, waveEntries } from "../trace/wave";
import { formatValue } from "../view/format";
import { isBit } from "../view/parts";
import type { Line } from "../view/rows";
import type { WaveColor } from "../view/saved";

export interface WaveJsonLane {
  readonly name: string;
  readonly wave: string;
  readonly data?: string[];
}

/** The part of WaveDrom's format that Lateen writes. */
export interface WaveJson {
  readonly signal: (WaveJsonLane | [string, ...WaveJsonLane[]])[];
  readonly head: { readonly tick?: string; readonly tock?: number };
  readonly foot: { readonly text: string };
  readonly config: { readonly hscale: number };
}

export interface DiagramRequest {
  readonly lines: readonly Line[];
  readonly from: bigint;
  /** A change at this very time is left out. */
  readonly to: bigint;
  readonly base: TimeBase;
}

const MOST_DIAGRAM_STEPS = 256;
const MOST_DIAGRAM_SIGNALS = 64;
const MOST_CELLS = 12_000;

/** The request cannot make a readable diagram; the message says what to change. */
export class DiagramError extends Error {}

type Changes = [time: bigint, value: TraceValue][];

/** Where each step of the diagram begins, and how long the steps are if they are all alike. */
interface Grid {
  readonly starts: bigint[];
  readonly step?: bigint;
  /** The signals that go through one whole period in each step. */
  readonly clocks: ReadonlySet<Changes>;
}

const FILLS: Record<WaveColor, string> = {
  yellow: "3",
  orange: "4",
  blue: "5",
  cyan: "6",
  green: "7",
  violet: "8",
  pink: "9",
};

/** A timing diagram of a window: a step for each clock cycle if that shows every change. */
export async function timingDiagram(
  source: TraceReader,
  request: DiagramRequest,
): Promise<WaveJson> {
  const { from, to, base } = request;
  const lines = request.lines.filter(({ part }) => part && !part.rows);
  if (lines.length === 0) throw new DiagramError("Choose at least one signal.");
  if (lines.length > MOST_DIAGRAM_SIGNALS) {
    throw new DiagramError(
      `A diagram holds at most ${MOST_DIAGRAM_SIGNALS} signals. Select fewer.`,
    );
  }
  if (to <= from) throw new DiagramError("The window must end after it starts.");
  const changes = await readChanges(source, { ...request, lines });
  const bits = changes.filter((_, index) => isBit(at(lines, index).part));
  const grid = chooseGrid(changes, bits, from, to);
  const lanes = lines.map((line, index) => laneOf(line, at(changes, index), grid));

  const signal: WaveJson["signal"] = [];
  let group: [string, ...WaveJsonLane[]] | undefined;
  for (const line of request.lines) {
    if (line.depth === 0) group = line.group && [line.path];
    const lane = lanes[lines.indexOf(line)]?.lane;
    if (lane && group?.length === 1) signal.push(group);
    if (lane) (group ?? signal).push(lane);
  }
  const range = `${formatTicks(from, base)} to ${formatTicks(to, base)}`;
  const ticks = [...grid.starts, to].map((time) => formatTicks(time, base, to).replace(" ", ""));
  const widest = Math.max(
    ...lanes.map(({ room }) => room),
    ...(grid.step ? [] : ticks.map(textRoom)),
  );
  const hscale = Math.max(1, Math.min(12, Math.ceil(widest)));
  if (hscale * grid.starts.length * lines.length > MOST_CELLS) {
    throw new DiagramError("This diagram is too large. Choose fewer signals or a shorter window.");
  }
  const unit = grid.clocks.size > 0 ? "cycle" : "step";
  return {
    signal,
    // WaveDrom appends a digit to a list of ticks, which the space keeps apart.
    head: grid.step ? { tock: 0 } : { tick: `${ticks.join(" ")} ` },
    foot: {
      text: `${range}, ${grid.step ? `${formatTicks(grid.step, base)} a ${unit}` : "not to scale"}`,
    },
    config: { hscale },
  };
}

function tooBusy(): DiagramError {
  return new DiagramError(
    `A diagram holds at most ${MOST_DIAGRAM_STEPS} steps, and these signals change more often. Choose a shorter window.`,
  );
}

/** Of several changes at one time, the last counts. */
async function readChanges(
  source: TraceReader,
  { lines, from, to }: DiagramRequest,
): Promise<Changes[]> {
  const probes = lines.flatMap(({ part }) => (part ? [part.probe] : []));
  const all = probes.map(() => new Map<bigint, TraceValue>());
  for await (const { waves } of readAll(source, { probes, from, to: to - 1n, bucket: 1n })) {
    for (const [index, wave] of waves.entries()) {
      const changes = at(all, index);
      if (changes.size + wave.times.length > 16 * MOST_DIAGRAM_STEPS) throw tooBusy();
      for (const [time, value] of waveEntries(wave).slice(changes.size && 1))
        changes.set(time, value);
    }
  }
  return all.map((changes, index) =>
    [...changes].filter(
      ([, value], place, list) =>
        place === 0 ||
        at(lines, index).part?.signal.kind === "event" ||
        !sameValue(value, at(list, place - 1)[1]),
    ),
  );
}

function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? a : gcd(b, a % b);
}

function chooseGrid(
  all: readonly Changes[],
  bits: readonly Changes[],
  from: bigint,
  to: bigint,
): Grid {
  const timesOf = (signals: readonly Changes[]): bigint[] => [
    ...BigUint64Array.from(
      new Set(signals.flatMap((changes) => changes.slice(1).map(([time]) => time))),
    ).sort(),
  ];
  const times = timesOf(all);
  const [first = from] = times;
  const finest =
    times.reduce((step, time) => gcd(time - first, step), 0n) || gcd(first - from, to - from);
  const even = (through: bigint, step: bigint, clocks: Changes[]): Grid | undefined => {
    const start = through - ((through - from + step - 1n) / step) * step;
    const length = (to - start + step - 1n) / step;
    if (length > MOST_DIAGRAM_STEPS) return undefined;
    const starts = Array.from(
      { length: Number(length) },
      (_, index) => start + BigInt(index) * step,
    );
    return { starts, step, clocks: new Set(clocks) };
  };
  const clocks = bits.filter(
    (changes) =>
      changes.length > 3 &&
      changes.length === times.length + 1 &&
      BigInt(times.length) === (at(times, times.length - 1) - first) / finest + 1n &&
      first - from <= finest &&
      to - at(times, times.length - 1) <= finest &&
      changes.every(([, value]) => value === 0n || value === 1n),
  );
  const others = timesOf(all.filter((changes) => !clocks.includes(changes)));
  const beat = others[0] ?? clocks[0]?.slice(1).find(([, value]) => value === 1n)?.[0] ?? first;
  const onBeat = clocks.length > 0 && others.every((time) => (time - beat) % (2n * finest) === 0n);
  const grid = (onBeat ? even(beat, 2n * finest, clocks) : undefined) ?? even(first, finest, []);
  // An even grid with few changes on it is mostly empty steps.
  if (grid && grid.starts.length <= Math.max(64, 8 * times.length)) return grid;
  if (times.length >= MOST_DIAGRAM_STEPS) throw tooBusy();
  return { starts: [from, ...times], clocks: new Set() };
}

/** How many of WaveDrom's steps a text needs. */
function textRoom(text: string): number {
  return (8 * text.length + 10) / 40;
}

/** A lane, and the `hscale` at which its labels fit. */
function laneOf(
  line: Line,
  changes: Changes,
  { starts, clocks }: Grid,
): { lane: WaveJsonLane; room: number } {
  const { part, style, path: name } = line;
  const changeAt = (time: bigint): number =>
    Math.max(
      0,
      changes.findLastIndex(([when]) => when <= time),
    );
  const steps = starts.map(changeAt);
  if (clocks.has(changes)) {
    const [first, second] = steps.map((step) => at(changes, step)[1]);
    const [edge, level] = second === 1n ? ["p", "l"] : ["n", "h"];
    // A window that starts in a cycle's second half has no edge in its first step.
    return {
      lane: { name, wave: (first === second ? edge : level + edge).padEnd(steps.length, ".") },
      room: 0,
    };
  }
  const data: string[] = [];
  let room = 0;
  const wave = steps.map((step, index) => {
    if (part?.signal.kind === "event") return step > 0 && step !== steps[index - 1] ? "P" : "l";
    if (step === steps[index - 1]) return ".";
    const [, value] = at(changes, step);
    const logic = typeof value === "object" && "logic" in value ? value.logic : undefined;
    if (value === undefined || !part || /^[xuw-]+$/.test(logic ?? "")) return "x";
    if (/^z+$/.test(logic ?? "")) return "z";
    if (isBit(part)) return logic === undefined ? String(value) : logic === "h" ? "u" : "d";
    const label = formatValue(value, part, style);
    data.push(label);
    room = Math.max(room, textRoom(label) / (steps.lastIndexOf(step) - index + 1));
    return style.color ? FILLS[style.color] : "=";
  });
  return { lane: { name, wave: wave.join(""), ...(data.length > 0 && { data }) }, room };
}
