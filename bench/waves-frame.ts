// Draws 50 signals with 10 million changes at every zoom, 1,600 pixels wide, in Chromium with no
// graphics card, and compares the CPU time of a frame with 16 ms.
// Usage: npx tsx bench/waves-frame.ts [CHANGES] [PIXEL_RATIO]
import { join } from "node:path";
import { buildSync } from "esbuild";
import { launchChromium } from "../e2e/harness/actions";
import { findTool } from "../testing/tools";

const [changes = 10e6, pixelRatio = 1] = process.argv.slice(2).map(Number);
const FRAMES = 20;
const BUDGET_MS = 16;

const { outputFiles } = buildSync({
  entryPoints: [join(import.meta.dirname, "waves-frame.page.ts")],
  bundle: true,
  globalName: "bench",
  write: false,
});
const browser = await launchChromium(findTool("chromium") ?? "chromium");
try {
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0]?.text });
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async (): Promise<number> => {
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * (metrics.find(({ name }) => name === "ThreadTime")?.value ?? NaN);
  };
  const timed = async (code: string): Promise<number> => {
    const before = await busy();
    await page.evaluate(code);
    return (await busy()) - before;
  };
  const end = await page.evaluate<number>(`bench.open(${changes})`);
  const rows = [];
  for (let span = end; span > 30_000; span /= span > 2e7 ? 5 : 2) {
    const read = await timed(`bench.load(${span}, ${pixelRatio})`);
    await page.evaluate("bench.draw(5)");
    const frame = (await timed(`bench.draw(${FRAMES})`)) / FRAMES;
    rows.push({
      "changes in view": Math.round((changes * span) / end),
      "read ms (worker)": Math.round(read),
      "frame ms": frame.toFixed(1),
      "frame / 16 ms": (frame / BUDGET_MS).toFixed(2),
    });
  }
  console.table(rows);
} finally {
  await browser.close();
}
