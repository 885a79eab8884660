// Measures the built page in Chromium: the transfer of a first visit, and how soon an edit of the
// RV32I example shows in the waves. Icarus doing the same job from the exported Verilog is the peer.
//
//   npm run bench:page
import { elaborate, toVerilog } from "@lateen/hdl-core";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { gzipSync } from "node:zlib";
import {
  built,
  launchChromium,
  openExample,
  panel,
  runUntil,
  setEditorText,
} from "../e2e/harness/actions";
import { startSite } from "../e2e/harness/site";
import computer from "../examples/rv32i/computer";
import { findTool, runTool } from "../testing/tools";

const EDITS = 15;

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

async function newPage(browser: Browser): Promise<Page> {
  const viewport = { width: 1366, height: 768 };
  const page = await browser.newPage({ viewport, serviceWorkers: "block" });
  // tsx wraps named functions in this helper, also those that are sent to the page.
  await page.addInitScript("globalThis.__name = (fn) => fn");
  return page;
}

/** Counts every file whose download had begun when the first result came, as gzip would send it. */
async function firstVisit(browser: Browser, url: string): Promise<void> {
  const page = await newPage(browser);
  const started = new Map<string, number>();
  page.context().on("request", (request) => started.set(request.url(), Date.now()));
  await page.addInitScript(() => {
    new MutationObserver(() => {
      const { dataset } = document.documentElement;
      if (dataset.build === "ready") dataset.readyAt ??= String(Date.now());
    }).observe(document, { subtree: true, attributeFilter: ["data-build"] });
  });
  await page.goto(url);
  await page.locator("html[data-types]").waitFor({ state: "attached" });
  const readyAt = Number(await page.locator("html").getAttribute("data-ready-at"));
  await page.close();

  const total = { untilSimulated: 0, untilTypes: 0 };
  for (const [address, time] of started) {
    if (!address.startsWith(url)) continue;
    const bytes = gzipSync(await (await fetch(address)).arrayBuffer()).length;
    total.untilTypes += bytes;
    if (time <= readyAt) total.untilSimulated += bytes;
  }
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(2)} MB`;
  console.log(`First visit, gzip, until simulated: ${megabytes(total.untilSimulated)}`);
  console.log(
    `First visit, gzip, with ELK and the TypeScript service: ${megabytes(total.untilTypes)}`,
  );
}

/** From the next key press until a frame has been drawn after `text` appeared in the waves. */
function timeUntilShown(text: string): { milliseconds: Promise<number> } {
  const waves = document.querySelector('[data-panel="waves"]') as HTMLElement;
  let pressed = 0;
  addEventListener("keydown", (event) => (pressed = event.timeStamp), {
    capture: true,
    once: true,
  });
  const milliseconds = new Promise<number>((resolve) => {
    const observer = new MutationObserver(() => {
      if (!waves.textContent.includes(text)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
    });
    observer.observe(waves, { subtree: true, childList: true, characterData: true });
  });
  return { milliseconds };
}

/** Each edit is one keystroke, which changes a digit of the value that `result` starts with. */
async function editToWaves(
  browser: Browser,
  url: string,
): Promise<{ times: number[]; cycles: number }> {
  const page = await newPage(browser);
  await page.goto(url);
  await built(page);
  await openExample(page, "RISC-V processor");
  await runUntil(page, "50us");
  await page.getByRole("timer").getByText("cycle 5,000").waitFor();
  const source = readFileSync(new URL("../examples/rv32i/computer.ts", import.meta.url), "utf8");
  const marked = source.replace("result = m.output(32)", "result = m.output(32, { init: mark() })");
  await setEditorText(page, `${marked}function mark() { return 0xabcdef00 }`);
  await panel(page, "Waveforms").getByText("abcdef00").first().waitFor();
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowLeft");

  const times: number[] = [];
  for (let edit = 1; edit <= EDITS; edit++) {
    const digit = edit.toString(16);
    await page.locator("html[data-types]").waitFor({ state: "attached" });
    await page.keyboard.press("Shift+ArrowLeft");
    await page.waitForTimeout(1000);
    const watch = await page.evaluateHandle(timeUntilShown, `abcdef0${digit}`);
    await page.keyboard.press(digit);
    times.push(await watch.evaluate(({ milliseconds }) => milliseconds));
  }
  const status = await page.getByRole("timer").getByText("cycle ").textContent();
  await page.close();
  return { times, cycles: Number(status?.replace(/\D/g, "")) };
}

/** Compiling and running for as many cycles, writing a VCD file. No viewer is started. */
function icarusMilliseconds(cycles: number): number | undefined {
  const [iverilog, vvp] = [findTool("iverilog"), findTool("vvp")];
  if (!iverilog || !vvp) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "lateen-"));
  const bench = `module bench; reg clk = 0; always #5 clk = !clk; computer dut(.clk(clk), .rst(1'b0));
    initial begin $dumpfile("run.vcd"); $dumpvars; #${cycles * 10} $finish; end endmodule`;
  writeFileSync(join(folder, "all.v"), toVerilog(elaborate(computer).netlist) + bench);
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    runTool(iverilog, ["-g2012", "-o", "run", "all.v"], folder);
    runTool(vvp, ["run"], folder);
    return performance.now() - start;
  });
  rmSync(folder, { recursive: true });
  return median(times);
}

const site = await startSite();
const browser = await launchChromium(findTool("chromium") ?? "chromium");
try {
  await firstVisit(browser, site.url);
  const { times, cycles } = await editToWaves(browser, site.url);
  const range = `${Math.min(...times).toFixed(0)} to ${Math.max(...times).toFixed(0)}`;
  console.log(`Keystroke to new waves, RV32I, ${cycles} cycles, the 100 ms pause included:`);
  console.log(`  median ${median(times).toFixed(0)} ms of ${EDITS} edits (${range})`);
  const peer = icarusMilliseconds(cycles);
  if (peer === undefined) console.log("  Icarus is not installed, so there is no ratio.");
  else
    console.log(
      `  Icarus to a VCD file: ${peer.toFixed(0)} ms; ratio ${(median(times) / peer).toFixed(2)}`,
    );
} finally {
  await browser.close();
  await site.close();
}
