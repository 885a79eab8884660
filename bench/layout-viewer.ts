// Opens a layout of 100,000 gates in the page, in Chromium with no graphics card, drags it about at
// several zooms, and compares the main thread's CPU time for a frame with 16 ms.
// Usage: npm run bench:viewer -- DATA [COPIES]
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sky130In } from "../conformance/layout/references";
import { launchChromium, runCommand } from "../e2e/harness/actions";
import { startSite } from "../e2e/harness/site";
import { findTool } from "../testing/tools";
import { tiledLayout } from "./tiled-layout";

const [data = "", copies = "77"] = process.argv.slice(2);
const MOVES = 20;
const BUDGET_MS = 16;
/** Each zooms in by about four times. */
const WHEEL_STEPS = [0, -550, -550, -550];

const folder = mkdtempSync(join(tmpdir(), "lateen-bench-"));
const file = join(folder, "tiled.gds");
const { gds, netlist } = tiledLayout(data, sky130In(data), Number(copies));
writeFileSync(file, gds);
const site = await startSite();
const browser = await launchChromium(findTool("chromium") ?? "chromium");
try {
  const page = await browser.newPage({ viewport: { width: 1600, height: 900 } });
  page.setDefaultTimeout(600_000);
  await page.goto(site.url);
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async (): Promise<number> => {
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * (metrics.find(({ name }) => name === "ThreadTime")?.value ?? NaN);
  };
  const drawn = (): Promise<void> =>
    page.locator('canvas[data-drawn="true"]').waitFor({ state: "attached" });
  const chooser = page.waitForEvent("filechooser");
  await runCommand(page, "Open a GDS or DEF file");
  const start = performance.now();
  await (await chooser).setFiles(file);
  await page.getByText("Viewing").waitFor();
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(
    `${netlist.gates.length} gates and their fillers, ${Math.round(gds.length / 1e6)} MB, read in ${seconds} s`,
  );
  const {
    x = 0,
    y = 0,
    width = 0,
    height = 0,
  } = (await page.locator(".layout-canvases").boundingBox()) ?? {};
  const [middleX, middleY] = [x + width / 2, y + height / 2];
  const rows = [];
  for (const [level, step] of WHEEL_STEPS.entries()) {
    await page.mouse.move(middleX, middleY);
    const beforePainting = await busy();
    await page.mouse.wheel(0, step);
    await page.evaluate("new Promise(requestAnimationFrame)");
    await drawn();
    const painting = (await busy()) - beforePainting;
    await page.screenshot({ path: `.cache/viewer-${level}.png` });
    await page.mouse.down();
    const before = await busy();
    await page.mouse.move(middleX + 5 * MOVES, middleY, { steps: MOVES });
    const frame = ((await busy()) - before) / MOVES;
    await page.mouse.up();
    rows.push({
      zoom: `${4 ** level}×`,
      "painting, ms": Math.round(painting),
      "frame of a drag, ms": frame.toFixed(1),
      "frame / 16 ms": (frame / BUDGET_MS).toFixed(2),
    });
  }
  console.table(rows);
} finally {
  await browser.close();
  await site.close();
  rmSync(folder, { recursive: true });
}
