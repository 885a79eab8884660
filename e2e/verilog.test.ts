import { readFile } from "node:fs/promises";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { built, dropFiles, openExample, openPage } from "./harness";
import { panel, setEditorText, showPanel } from "./harness";

const COUNTERS = `module up #(parameter STEP = 1) (input clk, input rst_n, output reg [15:0] count);
  always @(posedge clk or negedge rst_n) if (!rst_n) count <= 0; else count <= count + STEP;
endmodule
module fixed #(parameter VALUE = 7) (input clk, output reg [15:0] constant);
  always @(posedge clk) constant <= VALUE;
endmodule
`;

async function type(page: Page, line: string) {
  const prompt = page.getByRole("textbox", { name: "Yosys command" });
  await prompt.fill(line);
  await prompt.press("Enter");
  await page.getByRole("button", { name: "Stop Yosys" }).waitFor({ state: "detached" });
}

test("dropped Verilog runs, with a chosen top and parameter, and errors at their lines", async (context) => {
  const page = await openPage(context);
  await built(page);
  await dropFiles(page, { "counters.v": COUNTERS });
  await panel(page, "Waveforms").getByText("count", { exact: true }).first().waitFor();

  await page.getByRole("button", { name: "Verilog settings" }).click();
  await page.getByRole("combobox", { name: "Top module" }).click();
  await page.getByRole("option", { name: "fixed" }).click();
  const value = panel(page, "Verilog").getByLabel("VALUE");
  await value.fill("16'hbeef");
  await value.press("Enter");
  await panel(page, "Waveforms")
    .getByText(/beef|48879/i)
    .first()
    .waitFor();

  await setEditorText(page, COUNTERS.replace("<= VALUE;", "<= VALUE +;"));
  await built(page, "failed");
  const problems = await showPanel(page, "Problems");
  await expect.poll(() => problems.textContent()).toMatch(/syntax error.*counters\.v:5/s);
  await panel(page, "Editor").locator(".squiggly-error").first().waitFor({ state: "attached" });
});

test("the console keeps its design, shows it, can be stopped and gives files", async (context) => {
  const page = await openPage(context);
  await openExample(page, "Verilog and TypeScript together");
  const yosys = await showPanel(page, "Yosys");
  const log = yosys.getByRole("log");
  const prompt = yosys.getByRole("textbox", { name: "Yosys command" });
  await yosys.getByRole("button", { name: "Read design" }).click();
  await log
    .getByText(/Removed \d+ unused modules/)
    .first()
    .waitFor();

  await prompt.fill("synth_ice40");
  await prompt.press("Enter");
  await yosys.getByRole("button", { name: "Stop Yosys" }).click();
  await log.getByText("Stopped.").waitFor();
  await type(page, "ls");
  expect(await log.textContent()).toMatch(/3 modules:.*pwm.*sine.*synthesiser/s);
  await prompt.press("ArrowUp");
  await prompt.press("ArrowUp");
  expect(await prompt.inputValue()).toBe("synth_ice40");

  await type(page, "opt; show pwm");
  await panel(page, "Schematic").getByText("Yosys, after opt").waitFor();

  await type(page, "write_verilog -noattr out.v");
  await yosys.getByRole("button", { name: "Output files (1)" }).click();
  await page.getByRole("menuitem", { name: /^out\.v/ }).click();
  const download = page.waitForEvent("download");
  await page.getByRole("menuitem", { name: "Download" }).press("Enter");
  expect(await readFile(await (await download).path(), "utf8")).toContain("module synthesiser(");
});
