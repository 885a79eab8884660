import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, expect, inject, type TestContext } from "vitest";
import { requireTool } from "../../testing/tools";
import { launchChromium } from "./actions";

export * from "./actions";
export { sharedProject } from "./links";
export * from "./projects";

let browser: Promise<Browser> | undefined;
afterAll(async () => {
  await (await browser)?.close();
  browser = undefined;
});

export function siteUrl(): string {
  return inject("siteUrl");
}

export interface PageOptions extends BrowserContextOptions {
  /** Absolute, or relative to the site, such as a link's `#...`. */
  readonly url?: string;
  /** Starts the editor's TypeScript service, which costs more than all the rest of a page. */
  readonly types?: boolean;
}

/** To the page, the service is one that is still loading. */
function withholdTypeService(): void {
  globalThis.Worker = class extends Worker {
    constructor(url: string | URL, options?: WorkerOptions) {
      super(/ts\.worker/.test(String(url)) ? "data:text/javascript," : url, options);
    }
  };
}

/**
 * The site in a fresh profile, closed when the test ends. The test fails if the page lets an
 * exception escape. The service worker is off unless `serviceWorkers` is `allow`.
 */
export async function openPage(test: TestContext, options: PageOptions = {}): Promise<Page> {
  const { url = "", types = false, ...contextOptions } = options;
  browser ??= launchChromium(requireTool(test, "chromium"));
  const context = await (
    await browser
  ).newContext({
    viewport: { width: 1366, height: 768 },
    permissions: ["clipboard-read", "clipboard-write"],
    reducedMotion: "reduce",
    serviceWorkers: "block",
    ...contextOptions,
  });
  context.setDefaultTimeout(60_000);
  if (!types) await context.addInitScript(withholdTypeService);
  const errors: string[] = [];
  const page = await context.newPage();
  page.on("pageerror", (error) => {
    // Playwright's own script for blocking service workers trips over the sandbox's frame.
    if (!error.message.includes("'serviceWorker' property")) errors.push(String(error.stack));
  });
  test.onTestFinished(async () => {
    if (test.task.result?.state === "fail") {
      const path = `.cache/failures/${test.task.name.replace(/\W+/g, "-")}.png`;
      await page.screenshot({ path, timeout: 10_000 }).catch(() => {});
    }
    await context.close();
    expect(errors).toEqual([]);
  });
  await page.goto(new URL(url, siteUrl()).href);
  return page;
}
