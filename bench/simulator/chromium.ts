import { join } from "node:path";
import { build } from "esbuild";
import type { Browser } from "playwright-core";
import type * as InPage from "./in-page";
import type { AsyncEngine, Subject } from "./subject";

declare const bench: typeof InPage;

/** Lateen with one design, in a new page. */
export async function inChromium(browser: Browser, subject: Subject): Promise<AsyncEngine> {
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, "in-page.ts")],
    bundle: true,
    write: false,
    globalName: "bench",
  });
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles.map(({ text }) => text).join("") });
  // As text, because Playwright takes far longer to pass a large object.
  const json = JSON.stringify(subject, (_, value: unknown) =>
    typeof value === "bigint" ? { bigint: String(value) } : value,
  );
  const engine = await page.evaluateHandle((text) => bench.engineFor(text), json);
  // A page has only the wall clock; the debugger gives processor time, as for the others.
  const debug = await page.context().newCDPSession(page);
  await debug.send("Performance.enable");
  const now = async (): Promise<number> => {
    const { metrics } = await debug.send("Performance.getMetrics");
    return metrics.find(({ name }) => name === "ThreadTime")?.value ?? NaN;
  };
  return async (cycles) => {
    const start = await now();
    const run = await engine.evaluate((runFor, count) => runFor(count), cycles);
    return { ...run, seconds: (await now()) - start };
  };
}
