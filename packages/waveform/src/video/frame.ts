import { at } from "@lateen/netlist";
import { readAll, type TraceReader } from "../trace/query";
import type { VideoSignals } from "./signals";

/** One picture, as a monitor would have drawn it between two vertical sync pulses. */
export interface VideoFrame {
  readonly width: number;
  readonly height: number;
  /** Red, green, blue and alpha, row by row. */
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  readonly start: bigint;
  readonly end: bigint;
}

/** The times at which a frame is looked for, and the length of a clock cycle. */
export interface FrameRequest {
  readonly earliest: bigint;
  readonly latest: bigint;
  readonly period: bigint;
}

/** Bounds the work and the memory: 1080p takes 2.5 million. */
export const MAX_FRAME_CYCLES = 4_000_000;
const FIRST_SEARCH_CYCLES = 1_000_000n;

/** The visible part of common modes by their number of lines, counted from the start of sync. */
const MODES = new Map([
  [525, { total: 800, left: 144, width: 640, top: 35, height: 480 }],
  [628, { total: 1056, left: 216, width: 800, top: 27, height: 600 }],
  [806, { total: 1344, left: 296, width: 1024, top: 35, height: 768 }],
]);

/** A signal's changes, in cycles from the start of the stretch that was read. */
interface Steps {
  readonly cycles: number[];
  readonly values: number[];
  width: number;
}

async function readSteps(
  source: TraceReader,
  nets: readonly number[],
  from: bigint,
  to: bigint,
  period: bigint,
  bits: readonly (readonly number[] | undefined)[] = [],
): Promise<Steps[]> {
  const all = nets.map((): Steps => ({ cycles: [], values: [], width: 1 }));
  const probes = nets.map((signal) => ({ signal }));
  for await (const { waves } of readAll(source, { probes, from, to, bucket: 1n })) {
    waves.forEach(({ times, words, width }, index) => {
      const picked = bits[index];
      const steps = Object.assign(at(all, index), { width: picked?.length ?? width });
      times.forEach((time, entry) => {
        const word = at(words, entry);
        const value = picked?.reduce((sum, bit) => 2 * sum + ((word >> bit) & 1), 0) ?? word;
        if (steps.values.at(-1) === value) return;
        steps.cycles.push(Number(time - from) / Number(period));
        steps.values.push(value);
      });
    });
  }
  return all;
}

/** Where each sync pulse begins. Of the two levels, the pulse is the one that is held for less long. */
function pulseStarts({ cycles, values }: Steps, length: number): number[] {
  let high = 0;
  cycles.forEach(
    (start, index) => (high += at(values, index) * ((cycles[index + 1] ?? length) - start)),
  );
  const level = Number(2 * high < length);
  return cycles.filter((_, index) => index > 0 && values[index] === level);
}

/** The value at each of a series of times that never goes back. */
function sampler({ cycles, values }: Steps): (cycle: number) => number {
  let index = 0;
  return (cycle) => {
    while ((cycles[index + 1] ?? Infinity) <= cycle) index++;
    return values[index] ?? 0;
  };
}

/** The rows of a picture: where each begins, and how many cycles the longest lasts. */
interface Raster {
  readonly starts: readonly number[];
  readonly width: number;
}

function visibleRaster({ cycles, values }: Steps, length: number): Raster {
  const starts: number[] = [];
  let width = 0;
  cycles.forEach((start, index) => {
    if (!values[index]) return;
    starts.push(start);
    width = Math.max(width, Math.round((cycles[index + 1] ?? length) - start));
  });
  return { starts, width };
}

function syncRaster(hsync: Steps, length: number): Raster {
  const starts = pulseStarts(hsync, length);
  const line = Math.round((starts[1] ?? 0) - (starts[0] ?? 0));
  const mode = MODES.get(Math.round(length / line));
  if (!mode) return { starts, width: line };
  const scale = line / mode.total;
  const shown = starts
    .map((start) => start + mode.left * scale)
    .filter((start) => start >= mode.top * line)
    .slice(0, mode.height);
  return { starts: shown, width: Math.round(mode.width * scale) };
}

async function lastFrameTimes(
  source: TraceReader,
  { vsync, bits }: VideoSignals,
  { earliest, latest, period }: FrameRequest,
): Promise<[bigint, bigint] | undefined> {
  for (const cycles of [FIRST_SEARCH_CYCLES, 2n * BigInt(MAX_FRAME_CYCLES)]) {
    const from = latest - cycles * period > earliest ? latest - cycles * period : earliest;
    const steps = at(await readSteps(source, [vsync], from, latest, period, [bits?.vsync]), 0);
    const times = pulseStarts(steps, Number(latest - from) / Number(period))
      .slice(-2)
      .map((cycle) => from + BigInt(Math.round(cycle * Number(period))));
    const [start, end] = times;
    if (start !== undefined && end !== undefined) {
      return (end - start) / period <= MAX_FRAME_CYCLES ? [start, end] : undefined;
    }
    if (from === earliest) break;
  }
  return undefined;
}

/** The last whole frame, one pixel for each clock cycle; none if there has not yet been one. */
export async function readVideoFrame(
  source: TraceReader,
  signals: VideoSignals,
  request: FrameRequest,
): Promise<VideoFrame | undefined> {
  const { hsync, colours, visible, bits } = signals;
  const times = await lastFrameTimes(source, signals, request);
  if (!times) return undefined;
  const [start, end] = times;
  const length = Number(end - start) / Number(request.period);
  const nets = [...colours, visible ?? hsync];
  const steps = await readSteps(
    source,
    nets,
    start,
    end,
    request.period,
    bits && [...bits.colours, bits.hsync],
  );
  const { starts, width } = (visible === undefined ? syncRaster : visibleRaster)(
    at(steps, 3),
    length,
  );
  if (width < 1 || starts.length === 0 || width * starts.length > 2 * MAX_FRAME_CYCLES)
    return undefined;

  const pixels = new Uint8ClampedArray(4 * width * starts.length).fill(255);
  steps.slice(0, 3).forEach((colour, channel) => {
    const valueAt = sampler(colour);
    const scale = 255 / (2 ** colour.width - 1);
    starts.forEach((rowStart, row) => {
      for (let column = 0; column < width; column++) {
        pixels[4 * (row * width + column) + channel] = scale * valueAt(rowStart + column + 0.5);
      }
    });
  });
  return { width, height: starts.length, pixels, start, end };
}
