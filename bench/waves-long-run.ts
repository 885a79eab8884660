// Runs the RISC-V example in the page, then jumps to 1,000-cycle windows all over the run and times
// each until its waves are there. Usage: npx tsx bench/waves-long-run.ts [CYCLES]
import { built, launchChromium, openExample, panel, runCommand } from "../e2e/harness/actions";
import { startSite } from "../e2e/harness/site";
import { findTool } from "../testing/tools";
import { pageMegabytes } from "./page-process";

const cycles = Number(process.argv[2] ?? 100e6);
const JUMPS = 20;

/** An idle page's garbage is collected after some seconds. Nothing here forces that. */
const REST_MS = 15_000;

const site = await startSite();
const browser = await launchChromium(findTool("chromium") ?? "chromium");
try {
  const page = await browser.newPage({ viewport: { width: 1600, height: 1000 } });
  page.setDefaultTimeout(120_000);
  await page.addInitScript("globalThis.__name = (fn) => fn");
  await page.goto(site.url);
  await built(page);
  await openExample(page, "RISC-V processor");
  await page.locator('html[data-types="checked"]').waitFor({ state: "attached" });
  const atRest = async (): Promise<number> => {
    await page.waitForTimeout(REST_MS);
    return pageMegabytes(browser);
  };
  const before = await atRest();

  await page.getByRole("combobox", { name: "Speed" }).click();
  await page.getByRole("option").last().click();
  await runCommand(page, "Run");
  const reached = (): Promise<number> =>
    page
      .locator(".waves-cycle")
      .innerText()
      .then((text) => Number(text.replace(/\D/g, "")));
  while ((await reached()) < cycles) await page.waitForTimeout(500);
  await runCommand(page, "Pause");
  const paused = await pageMegabytes(browser);

  const field = panel(page, "Waveforms").getByLabel("Cursor time");
  const list = panel(page, "Waveforms").getByRole("treegrid");
  for (const cycle of [50, 950]) {
    await field.fill(`${cycle} c`);
    await field.press("Enter");
    await list.press("m");
  }
  await list.press("z");
  const times: number[] = [];
  for (let jump = 1; jump <= JUMPS; jump++) {
    await field.fill(`${Math.floor(cycles * ((jump * 0.618) % 1))} c`);
    const milliseconds = await field.evaluate(async (input) => {
      const canvas = document.querySelector<HTMLCanvasElement>(".waves-plot canvas");
      // Halfway up the clock's row, where nothing but the grid is drawn until its wave arrives.
      const isDrawn = (): boolean => {
        const pixels = [
          ...(canvas?.getContext("2d")?.getImageData(canvas.width - 40, 35, 8, 1).data ?? []),
        ];
        return pixels.length > 0 && pixels.every((channel, index) => index % 4 < 3 || channel > 0);
      };
      const start = performance.now();
      input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
      do await new Promise(requestAnimationFrame);
      while (!isDrawn());
      return performance.now() - start;
    });
    times.push(Math.round(milliseconds));
  }
  times.sort((a, b) => a - b);
  console.table({
    "window, median ms": { measured: times[JUMPS / 2] },
    "window, worst ms": { measured: times.at(-1) },
    "before the run, at rest, MB": { measured: before },
    "as the run ends, MB": { measured: paused },
    "after the jumps, MB": { measured: await pageMegabytes(browser) },
    "at rest again, MB": { measured: await atRest() },
  });
} finally {
  await browser.close();
  await site.close();
}
