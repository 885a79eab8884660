import { expect, test } from "vitest";
import {
  WAVE_COLORS,
  WaveCache,
  drawFrame,
  linesOf,
  probeOf,
  viewportOf,
  type SignalRow,
  type WaveTheme,
} from "../src";
import { read, vcd } from "./helpers";

const colors = Object.fromEntries(
  WAVE_COLORS.map((color) => [color, color]),
) as WaveTheme["colors"];
const theme = {
  font: "mono",
  text: "text",
  muted: "muted",
  grid: "grid",
  unknown: "unknown",
  floating: "floating",
  colors,
};

/** Draws one signal 1,000 pixels wide, and gives the solid rectangles and the text in its row. */
async function draw(variable: string, body: string, row: SignalRow, from: bigint, to: bigint) {
  const trace = await read(vcd([variable], body));
  const base = await trace.info();
  const line = linesOf(base.tree, [row])[0]!;
  const viewport = viewportOf(from, to);
  const cache = new WaveCache(trace);
  while (await cache.step({ probes: [probeOf(line)!], viewport, pixels: 1000, range: base }));
  const boxes: { x: number; y: number; width: number; height: number; color: string }[] = [];
  const texts: string[] = [];
  const ignore = () => {};
  const context: any = {
    ...Object.fromEntries(
      ["beginPath", "clearRect", "fill", "lineTo", "moveTo", "stroke"].map((name) => [
        name,
        ignore,
      ]),
    ),
    measureText: () => ({ width: 7 }),
    fillText: (text: string, _: number, y: number) => y > 24 && texts.push(text),
    fillRect(x: number, y: number, width: number, height: number) {
      if (y >= 24 && context.globalAlpha === 1)
        boxes.push({ x, y, width, height, color: context.fillStyle });
    },
  };
  const rows = [{ line, top: 24, height: 22, strips: cache.stripsOf(probeOf(line)!) }];
  drawFrame(context, {
    width: 1000,
    height: 46,
    pixelRatio: 1,
    rulerHeight: 24,
    viewport,
    end: base.end,
    base,
    theme,
    rows,
  });
  return { boxes, texts, upright: boxes.filter(({ height }) => height > 10) };
}

test.each([false, true])(
  "a glitch of one tick in a billion shows where it is (analog: %s)",
  async (analog) => {
    const body = "#0 b0 !\n#250000000 b1 !\n#250000001 b0 !\n#1000000000\n";
    for (const width of [1, 8]) {
      const { upright } = await draw(
        `wire ${width} ! a`,
        body,
        { path: "a", analog },
        0n,
        10n ** 9n,
      );
      expect(upright.length).toBeGreaterThan(0);
      expect(upright.every(({ x, width }) => x === 250 && width >= 1)).toBe(true);
    }
  },
);

test("an unknown value hidden among other changes still shows as one", async () => {
  const body = "#0 0!\n#500000 1!\n#500001 x!\n#500002 0!\n#1000000\n";
  const { upright } = await draw("wire 1 ! a", body, { path: "a" }, 0n, 10n ** 6n);
  expect(upright.at(-1)).toMatchObject({ x: 500, color: "unknown" });
});

test("edges fall on the right pixels past 2^53", async () => {
  const start = 2n ** 60n + 1n;
  const body = `#0 0!\n#${start + 3n} 1!\n#${start + 7n} 0!\n#${start + 20n}\n`;
  const { upright } = await draw("wire 1 ! a", body, { path: "a" }, start, start + 10n);
  expect(upright.map(({ x }) => x)).toEqual([300, 700]);
});

test("a label that is cut says so", async () => {
  const body =
    "#0 b11011110101011011011111011101111 !\n#100 b11011110101011011011111011100000 !\n#145 b101 !\n#165 b0 !\n#1000\n";
  const { texts } = await draw("wire 32 ! a", body, { path: "a" }, 0n, 1000n);
  expect(texts).toEqual(["deadbeef", "…bee0", "5", "00000000"]);
});
