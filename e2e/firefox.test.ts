// Playwright drives only its own build of Firefox, and Puppeteer the one that people install.
import { launch } from "puppeteer-core";
import { expect, test } from "vitest";
import { requireTool } from "../testing/tools";
import { sharedProject, siteUrl } from "./harness";

const DESIGN = `import { component } from "lateen";
interface Gone {}
export default component("lamp", (m, bits: number = 4) => {
  const led = m.output(1);
  const prescaler = m.signal(bits);
  m.sync(prescaler, prescaler.add(1));
  m.comb(led, prescaler.bit(-1));
  return { led };
})();
`;

test("the main path works in Firefox", async (context) => {
  const executablePath = requireTool(context, "firefox-esr");
  const defaultViewport = { width: 1366, height: 768 };
  const browser = await launch({
    browser: "firefox",
    executablePath,
    defaultViewport,
    timeout: 90_000,
  });
  context.onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  const textOf = (selector) =>
    page.$$eval(selector, (found) => found.map((element) => element.textContent).join());
  const shows = (selector, text) => expect.poll(() => textOf(selector)).toMatch(text);

  await page.goto(siteUrl() + (await sharedProject({ "lamp.ts": DESIGN }, { name: "Lamp" })));
  await page.waitForSelector('html[data-build="ready"]');
  // The name comes from the source text, by way of Firefox's own stack traces.
  await shows('[aria-label="Schematic"]', /prescaler/);
  await shows('[aria-label="Waveforms"]', /led/);

  await shows(".view-lines", /component/);
  await page.click(".view-lines", { offset: { x: 1, y: 10 } });
  await page.keyboard.press("Home");
  await page.keyboard.type("let x: 1 = missing;");
  await shows("footer", /missing is not defined/);
  await page.locator("footer button:first-of-type").click();
  await shows('[aria-label="Problems"]', /missing is not defined\s*lamp.ts:1:12/);

  await shows("footer", /Saved in this browser/);
  await page.reload();
  await shows(".view-lines", /missing;/);
  await page.locator('button[aria-label="Share"]').click();
  const field = await page.waitForSelector(".share input");
  await field.evaluate((input) => void (location.href = input.value));
  await page.waitForSelector('button[aria-label="Project: Lamp (2)"]');
});
