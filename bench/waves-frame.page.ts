// The half of waves-frame.ts that runs in the browser.
import * as waves from "@lateen/waveform";
import { writeSample } from "./vcd-sample";

const [WIDTH, ROW, RULER] = [1600, 22, 24];
const widths = Array.from({ length: 50 }, (_, id) => [1, 32, 8, 1, 16][id % 5] ?? 1);
const colors = Object.fromEntries(
  waves.WAVE_COLORS.map((color) => [color, color]),
) as waves.WaveTheme["colors"];
const theme = {
  font: "monospace",
  text: "black",
  muted: "gray",
  grid: "silver",
  unknown: "red",
  floating: "olive",
  colors,
};

let trace: waves.VcdTrace;
let frame: waves.Frame;
let context: CanvasRenderingContext2D;

export async function open(changes: number): Promise<number> {
  const pieces: Uint8Array[] = [];
  writeSample(
    { widths, perStep: 25 },
    (bytes) => pieces.push(bytes),
    (written) => written.changes >= changes,
  );
  trace = await waves.readVcd("sample.vcd", pieces);
  return Number((await trace.info()).end);
}

/** Reads what a view of `span` ticks in the middle of the trace needs, as the worker would. */
export async function load(span: number, pixelRatio: number): Promise<void> {
  const info = await trace.info();
  const lines = waves.linesOf(
    info.tree,
    widths.map((_, id) => ({ path: `top.s${id}` })),
  );
  const viewport = waves.placeTime(info.end / 2n, 0.5, span, info);
  const cache = new waves.WaveCache(trace);
  const probes = lines.flatMap((line) => waves.probeOf(line) ?? []);
  if (probes.length !== widths.length) throw new Error("some signals were not found");
  while (await cache.step({ probes, viewport, pixels: WIDTH, range: info }));
  const rows = lines.map((line, index) => ({
    line,
    top: RULER + index * ROW,
    height: ROW,
    strips: probes[index] ? cache.stripsOf(probes[index]) : [],
  }));
  const height = RULER + rows.length * ROW;
  frame = {
    width: WIDTH,
    height,
    pixelRatio,
    rulerHeight: RULER,
    viewport,
    end: info.end,
    base: info,
    theme,
    rows,
  };
  const canvas = Object.assign(document.createElement("canvas"), {
    width: WIDTH * pixelRatio,
    height: height * pixelRatio,
  });
  context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
}

/** Pans a little for each frame. Reading a pixel back makes the browser finish the picture. */
export function draw(count: number): void {
  for (let index = 0; index < count; index++) {
    const viewport = waves.pan(frame.viewport, index / WIDTH, { start: 0n, end: frame.end });
    waves.drawFrame(context, { ...frame, viewport });
    context.getImageData(0, 0, 1, 1);
  }
}
