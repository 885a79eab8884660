// Edits and re-runs the RV32I example many times, and prints the page's memory as it goes. Each edit
// changes the netlist, so each needs new WebAssembly, waves, a schematic, types and a run of the benches.
//
//   npx tsx bench/page-memory.ts [EDITS]
import { readFileSync } from "node:fs";
import {
  built,
  launchChromium,
  openExample,
  panel,
  runUntil,
  setEditorText,
} from "../e2e/harness/actions";
import { startSite } from "../e2e/harness/site";
import { findTool } from "../testing/tools";
import { pageMegabytes } from "./page-process";

const edits = Number(process.argv[2] ?? 720);
const READINGS = 8;
const source = readFileSync(new URL("../examples/rv32i/computer.ts", import.meta.url), "utf8");

const site = await startSite();
const browser = await launchChromium(findTool("chromium") ?? "chromium");
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.goto(site.url);
  await built(page);
  await openExample(page, "RISC-V processor");
  await runUntil(page, "50us");
  await page.getByRole("timer").getByText("cycle 5,000").waitFor();
  const session = await page.context().newCDPSession(page);

  for (let edit = 1; edit <= edits; edit++) {
    const mark = (0xabc00000 + edit).toString(16);
    const marked = source
      .replace("result = m.output(32)", `result = m.output(32, { init: 0x${mark} })`)
      .replace("reports.add(1)", `reports.add(${edit})`);
    if (edit % 10 === 0) {
      await setEditorText(page, `${marked} broken`);
      await built(page, "failed");
    }
    await setEditorText(page, marked);
    await panel(page, "Waveforms").getByText(mark).first().waitFor();
    await page.locator("html[data-types]").waitFor({ state: "attached" });
    if (edit % Math.ceil(edits / READINGS) !== 0) continue;
    await session.send("HeapProfiler.collectGarbage");
    const { usedSize } = await session.send("Runtime.getHeapUsage");
    const { nodes } = await session.send("Memory.getDOMCounters");
    const heap = `main heap ${(usedSize / 1e6).toFixed(1)} MB`;
    console.log(`${edit} edits: page ${await pageMegabytes(browser)} MB, ${heap}, ${nodes} nodes`);
  }
} finally {
  await browser.close();
  await site.close();
}
