import { readFileSync } from "node:fs";
import type { Browser } from "playwright-core";

/** The memory of every renderer, with shared pages counted once. Linux only. */
export async function pageMegabytes(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  const sizes = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => /^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, "utf8"))?.[1]);
  return Math.round(sizes.reduce((sum, size) => sum + Number(size), 0) / 1000);
}
