// Takes screenshots of the page in both themes. See "Looking at the page" in docs/contributing.md.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { findTool } from "../../testing/tools";
import * as actions from "./actions";
import { startSite } from "./site";

const { values } = parseArgs({
  options: {
    out: { type: "string", default: ".cache/page" },
    size: { type: "string", default: "1366x768" },
    example: { type: "string" },
    command: { type: "string", multiple: true, default: [] },
    script: { type: "string" },
    wait: { type: "string", default: "1500" },
  },
});
const [width = 0, height = 0] = values.size.split("x").map(Number);

const site = await startSite();
const browser = await actions.launchChromium(findTool("chromium") ?? "chromium");
try {
  const page = await browser.newPage({ viewport: { width, height }, reducedMotion: "reduce" });
  page.setDefaultTimeout(90_000);
  page.on("pageerror", (error) => console.error("exception:", error.stack));
  page.on("console", (line) => line.type() === "error" && console.error("console:", line.text()));
  // tsx wraps named functions in this helper, also those that are sent to the page.
  await page.addInitScript("globalThis.__name = (fn) => fn");
  await page.goto(site.url);
  try {
    await page.locator(".top-bar").waitFor();
    if (values.example) await actions.openExample(page, values.example);
    for (const command of values.command) await actions.runCommand(page, command);
    if (values.script) {
      const script = await import(pathToFileURL(resolve(values.script)).href);
      await script.default(page, actions);
    }
    await page.waitForTimeout(Number(values.wait));
  } finally {
    await actions.screenshotThemes(page, values.out);
    console.log(`${values.out}-light.png ${values.out}-dark.png`);
  }
} finally {
  await browser.close();
  await site.close();
}
