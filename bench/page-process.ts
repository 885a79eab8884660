import { readFileSync } from "node:fs";
import type { Browser } from "playwright-core";

/**
 * The memory of the page, its frames and its workers, with shared pages counted once. That is every
 * renderer except the one that draws the browser's own toolbar. Linux only.
 */
export async function pageMegabytes(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  const about = (id: number, file: string): string => readFileSync(`/proc/${id}/${file}`, "utf8");
  const kibibytes = processInfo
    .filter(({ type, id }) => type === "renderer" && !about(id, "cmdline").includes("webui"))
    .map(({ id }) => Number(/^Pss:\s+(\d+)/m.exec(about(id, "smaps_rollup"))?.[1]));
  return Math.round((kibibytes.reduce((sum, size) => sum + size, 0) * 1024) / 1e6);
}
