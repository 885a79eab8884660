import { readFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { inspectVcd, readVcd } from "@lateen/waveform";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { accessibilityFindings, built, dropFiles, openPage, panel, setEditorText } from "./harness";

const poll = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 30_000 });
const list = (page: Page) => panel(page, "Waveforms").getByRole("treegrid");
const row = (page: Page, path: string) => list(page).locator(`[data-path="${path}"]`);
const value = (page: Page, path: string) =>
  poll(() => row(page, path).getByRole("gridcell").textContent());
const paths = (page: Page) =>
  list(page)
    .getByRole("row")
    .evaluateAll((rows) => rows.map((one) => one.dataset.path));
const cursor = (page: Page) => poll(() => page.getByLabel("Cursor time").inputValue());
const thumb = (page: Page) => page.locator(".waves-thumb").getAttribute("style");

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

async function answer(page: Page, key: string, label: string, text: string) {
  await page.keyboard.press(key);
  await panel(page, "Waveforms").getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

async function saved(page: Page, start: () => Promise<unknown>, extension: string) {
  const download = page.waitForEvent("download", (one) =>
    one.suggestedFilename().endsWith(extension),
  );
  await start();
  return readFile(await (await download).path());
}

const DESIGN = `import { component } from "lateen";
export default component("demo", (m) => {
  const count = m.output(8);
  const odd = m.output(1);
  m.sync(count, count.add(3));
  m.comb(odd, count.bit(0));
  return { count, odd };
})();
`;

test("a design's waves can be worked by keyboard, and the view outlives a reload", async (context) => {
  const page = await openPage(context, { viewport: { width: 1400, height: 1000 } });
  await built(page);
  await value(page, "ticks.count").toMatch(/^0x/);
  await setEditorText(page, DESIGN);
  await poll(() => paths(page)).toEqual(["clk", "rst", "count", "odd"]);

  await row(page, "count").getByRole("rowheader").click();
  await answer(page, "t", "Go to", "10 c");
  await value(page, "count").toBe("0x1e");
  await press(page, "m", "ArrowRight", "ArrowRight", "r", "r", "r");
  await cursor(page).toBe("115 ns");
  await value(page, "count").toBe("36");
  await poll(() => page.locator(".waves-distance").innerText()).toBe("15 ns · 1.5 cycles");

  await answer(page, "v", "Find value", "60");
  await cursor(page).toBe("195 ns");
  await press(page, "Escape", "Alt+ArrowUp", "Shift+ArrowUp");
  await answer(page, "g", "Group name", "<b>mine</b>");
  await poll(() => paths(page)).toEqual(["<b>mine</b>", "clk", "count", "rst", "odd"]);
  await press(page, "+", "+");

  await panel(page, "Editor").getByText("count", { exact: true }).first().hover();
  await page.getByText("count = 0x3c (60)").waitFor();

  const zoomed = await thumb(page);
  await page.getByText("Saved in this browser").waitFor();
  await page.reload();
  await value(page, "count").toBe("60");
  expect(await paths(page)).toEqual(["<b>mine</b>", "clk", "count", "rst", "odd"]);
  const width = (style: string | null) => Math.round(parseFloat(style!.split("width:")[1]!));
  expect([width(zoomed), width(await thumb(page))]).toEqual([25, 25]);

  await row(page, "odd").getByRole("rowheader").dblclick();
  await page.getByText(/^Ln 4,/).waitFor();
});

const STEPS = 4000;
const FILE = `$timescale 1 ns $end $scope module tb $end
$var wire 1 c clk $end $var wire 12 n count [11:0] $end $var wire 1 g <i>glitch $end
$upscope $end $enddefinitions $end 0g
${Array.from({ length: STEPS }, (_, n) => `#${5 * n} ${n % 2}c b${(n >> 1).toString(2)} n ${n === 3000 ? "1g" : n === 3001 ? "0g" : ""}\n`).join("")}#20000 b1`;

test("a dropped file shows its glitch and its warning, and becomes a diagram and a VCD file", async (context) => {
  const page = await openPage(context, { viewport: { width: 1400, height: 1000 } });
  await built(page);
  await dropFiles(page, { "run.vcd.gz": gzipSync(FILE) });
  await value(page, "tb.count").toBe("0x000");
  await page.getByText("run.vcd.gz:4004:1: warning: the file seems cut short").waitFor();

  // The places, from 0 to 1, of the solid pixels halfway up the glitch's row.
  const middle = await row(page, "tb.<i>glitch").evaluate((one: HTMLElement) => one.offsetTop + 11);
  const solid = () =>
    page.locator(".waves-plot canvas").evaluate((canvas: HTMLCanvasElement, y) => {
      const { data } = canvas.getContext("2d")!.getImageData(0, y, canvas.width, 1);
      const columns = Array.from({ length: canvas.width }, (_, x) => x);
      const green = columns.filter(
        (x) => data[4 * x + 3] === 255 && data[4 * x + 1]! > 2 * data[4 * x]!,
      );
      return [...new Set(green.map((x) => (x / canvas.width).toFixed(1)))];
    }, middle);
  await poll(solid).toEqual(["0.7"]);

  await row(page, "tb.<i>glitch").getByRole("rowheader").click();
  await press(page, "ArrowRight");
  await cursor(page).toBe("15 µs");
  await press(page, "m", ".", ".", "m", "d");
  const diagram = panel(page, "Timing diagram");
  await diagram.getByRole("img", { name: /15 µs to 15.02 µs/ }).waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);
  const exported = (name: string, extension: string) =>
    saved(
      page,
      async () => {
        await diagram.getByRole("button", { name: "Export" }).click();
        await page.getByRole("menuitem", { name, exact: true }).click();
      },
      extension,
    );
  expect(JSON.parse(`${await exported("WaveJSON", ".json")}`).signal).toEqual([
    { name: "tb.clk", wave: "0101" },
    { name: "tb.count", wave: "=.=.", data: ["5dc", "5dd"] },
    { name: "tb.<i>glitch", wave: "10.." },
  ]);
  expect(`${await exported("SVG", ".svg")}`).toContain("tb.&lt;i&gt;glitch");
  expect((await exported("PNG", ".png")).readUInt32BE(16)).toBeGreaterThan(400);

  await list(page).press("e");
  const vcd = await saved(
    page,
    () => page.getByRole("dialog").getByRole("button", { name: "Export" }).click(),
    ".vcd",
  );
  expect(
    await inspectVcd(await readVcd("run.vcd", [vcd]), [{ path: "tb.count", time: "15010" }]),
  ).toMatchObject({
    varCount: 3,
    lastTimestamp: "20000",
    values: [(1501).toString(2).padStart(12, "0")],
  });

  await list(page).press("/");
  await page.getByLabel("Search signals").fill("cnt");
  await page.getByText("No signal matches").waitFor();
  await page.getByLabel("Search signals").fill("cou");
  await press(page, "Enter");
  await poll(() => paths(page)).toEqual(["tb.clk", "tb.count", "tb.<i>glitch", "tb.count"]);

  await dropFiles(page, { "bad.vcd": "$var wire one ! a $end\n" });
  await page.getByText('bad.vcd:1:1: "one" is not a width').first().waitFor();
});
