import { readFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { illustrativeLiberty } from "@lateen/gates";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import {
  accessibilityFindings,
  built,
  downloadedFiles,
  dropFiles,
  openPage,
  panel,
  saved,
  setEditorText,
  showPanel,
} from "./harness";

const CORE = await readFile(new URL("../testing/timing/tiller.v", import.meta.url), "utf8");
const lineOf = (text: string) => CORE.split("\n").findIndex((line) => line.includes(text)) + 1;

const BENCH = `import { test, verilog } from "lateen/sim";
test("sums the squares", verilog("tiller"), async (t, dut) => {
  t.set(dut.rst_n, 1);
  await t.until(dut.halted, { within: 100 });
  t.expect(dut.result, 55);
});
`;

/** Stands for a PDK's file. */
const FOUNDRY = illustrativeLiberty()
  .replace("lateen_generic", "harbour130")
  .replace(/comment : .*/, "");

async function downloaded(page: Page, start: () => Promise<void>): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent("download"), start()]);
  return readFile(await download.path(), "utf8");
}

test("a Verilog core is dropped in, simulated, traced, synthesised and timed", async (context) => {
  const page = await openPage(context);
  const [synthesis, timing] = [panel(page, "Synthesis"), panel(page, "Timing")];
  await built(page);
  await dropFiles(page, { "tiller.v": CORE, "tiller.test.ts": BENCH });

  // Its bench runs it to the end, and the waves lead to what drives the result.
  const tests = await showPanel(page, "Tests");
  await tests.getByText("3 passed").waitFor();
  await tests.getByText("sums the squares").click();
  await panel(page, "Waveforms").getByText("result", { exact: true }).first().click();
  await page.keyboard.press("Alt+Y");
  await panel(page, "Why this value?")
    .getByRole("button", { name: /^acc = 55/ })
    .first()
    .waitFor();

  await dropFiles(page, { "harbour130.lib.gz": gzipSync(FOUNDRY) });
  await page.getByText("Added harbour130", { exact: true }).waitFor();
  await page.getByRole("radio", { name: "Timing" }).click();
  await synthesis.getByLabel("Clock").fill("400 MHz");
  await synthesis.getByRole("button", { name: "Synthesise", exact: true }).click();
  await synthesis.getByText("Met", { exact: true }).waitFor();
  await synthesis.getByRole("table", { name: "Modules" }).getByText("tiller_alu").click();
  await synthesis.getByRole("table", { name: "Cells in alu" }).getByText("NAND2_X1").waitFor();
  const netlist = await downloaded(page, () =>
    synthesis.getByRole("button", { name: "Download the gate netlist" }).click(),
  );
  expect(netlist).toMatch(/harbour130.*module tiller.*DFFR_X\d \\acc_reg\[0\]/s);

  await synthesis.getByRole("button", { name: "Run the benches on the gates" }).click();
  await synthesis.getByText("3 passed, 0 failed").waitFor();
  await timing.getByText(/^Estimates before layout.*harbour130/).waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);

  // The critical path, by keyboard: lit in the schematic, and traced to the multiplier.
  const worst = timing.getByRole("table", { name: "Worst paths" }).getByRole("row").nth(1);
  expect(await worst.textContent()).toMatch(/acc_reg\[\d\]\/D/);
  await worst.press("Enter");
  const steps = await timing
    .getByRole("table", { name: /^Path from/ })
    .locator("tbody tr")
    .count();
  await expect.poll(() => panel(page, "Schematic").locator(".node.lit").count()).toBe(steps);
  await page.getByText(`Ln ${lineOf("a * b")},`).waitFor();

  // Constraints take effect as they are typed.
  await timing.getByRole("button", { name: /^Constraints/ }).click();
  await page.getByRole("menuitem", { name: "New SDC file" }).click();
  await panel(page, "Editor").getByText("set_input_delay").first().waitFor();
  await setEditorText(page, "create_clock -period soon clk");
  await timing.getByText(/constraints\.sdc:1:1: create_clock needs a number/).waitFor();
  await setEditorText(page, "create_clock -period 2.2 clk");
  await timing.getByRole("radio", { name: /^Setup \(\d+ failing\)/ }).waitFor();

  await timing.getByRole("radio", { name: "Yield" }).click();
  await timing.getByRole("button", { name: "Sample", exact: true }).click();
  await timing.getByRole("button", { name: "More samples" }).click();
  await timing.getByText("Yield of 2,000 samples").waitFor();
  await timing.getByRole("img", { name: /^Yield by period/ }).waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);
  await timing.getByRole("button", { name: "Export CSV" }).click();
  const csv = await downloaded(page, () =>
    page.getByRole("menuitem", { name: "Every sample" }).click(),
  );
  expect(csv.trimEnd().split("\n")).toHaveLength(2001);
  const worstSample = timing
    .getByRole("table", { name: "Failing endpoints" })
    .getByRole("button")
    .first();
  const slack = await worstSample.textContent();
  await worstSample.click();
  await timing.getByText(/^The sample with seed \d+/).waitFor();
  await timing.getByText(`Slack ${slack}`).waitFor();

  // The library stays with the browser, and not with the project.
  expect(JSON.stringify(await downloadedFiles(page))).not.toContain("harbour130");
  await saved(page);
  await page.reload();
  await showPanel(page, "Synthesis");
  await synthesis.getByRole("button", { name: "Target: harbour130" }).waitFor();
});
