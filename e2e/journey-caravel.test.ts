import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { writeUserDefines } from "@lateen/caravel-model";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../testing/tools";
import {
  accessibilityFindings,
  built,
  downloadedFiles,
  openPage,
  panel,
  runCommand,
  sharedProject,
  shareLink,
} from "./harness";

const DECODER = `import { component, constant } from "lateen";
export default component("decoder", (m) => {
  const choice = m.input(1);
  const leds = m.output(2);
  m.sync(leds, constant(1).shl(choice));
  return { choice, leds };
})();
`;

function caravelPanel(page: Page) {
  const region = panel(page, "Caravel");
  const texts = (selector: string, attribute: string) => () =>
    region
      .locator(selector)
      .evaluateAll((all, name) => all.map((one) => one.getAttribute(name)), attribute);
  return {
    region,
    button: (name: string) => region.getByRole("button", { name, exact: true }),
    tab: (name: string) => region.getByRole("tab", { name }).click(),
    pad: (pad: number) => region.locator(`[data-pad="${pad}"]`),
    level: (pad: number, level: string) =>
      region.getByRole("button", { name: `Level of pad ${pad}: ${level}` }),
    warns: (...codes: string[]) => expect.poll(texts("[data-code]", "data-code")).toEqual(codes),
  };
}

test("a design goes into Caravel, gets its pads right, and is handed off", async (context) => {
  const page = await openPage(context, { url: await sharedProject({ "decoder.ts": DECODER }) });
  const { region, button, tab, pad, level, warns } = caravelPanel(page);
  await built(page);
  await page.getByRole("radio", { name: "Caravel", exact: true }).click();
  await button("Put its ports on pads").click();
  await warns("drives-managed", "reads-floating");
  await region.getByText("The design drives pads 9–10, which management owns").waitFor();

  // A staged mode does nothing until it is transferred.
  await pad(9).click();
  await pad(10).click({ modifiers: ["Shift"] });
  await region.getByRole("combobox", { name: "Staged mode" }).click();
  await page.getByRole("option", { name: "User output", exact: true }).click();
  await warns("drives-managed", "reads-floating", "not-transferred");
  expect(await accessibilityFindings(page)).toEqual([]);
  await tab("Modes");
  await expect.poll(() => region.getByRole("img", { name: "differs from" }).count()).toBe(2);
  await button("Transfer").click();
  await tab("Pads");
  await warns("reads-floating");

  // The board drives the input, by keyboard, and then fights an output, by mouse.
  await pad(10).focus();
  for (const key of ["ArrowDown", "ArrowDown", "1"]) await page.keyboard.press(key);
  await level(10, "1").waitFor();
  await warns();
  await level(9, "0").click();
  await warns("contention");
  await level(9, "X").click();
  await level(9, "0").click();
  await warns();

  // Registers, over SPI
  await region.getByRole("radio", { name: "SPI" }).click();
  await tab("Registers");
  await region.getByRole("searchbox").fill("2620000c");
  await region.getByRole("cell", { name: "reg_irq_source" }).click();
  await region.locator(".caravel-diagram svg").getByText("pad12").waitFor();
  await region.getByRole("checkbox", { name: "pad12" }).click();
  await region.getByRole("checkbox", { name: "pad12", checked: true }).waitFor();
  await tab("Bus");
  await button("Send").click();
  await region.getByRole("row", { name: "-- -- 04 56 11 00 00 00 00" }).waitFor();
  await region.getByRole("row", { name: "SPI write reg_irq_source 80 1c 02" }).waitFor();

  // The log leads to the waves, and the panel follows the cursor back to before the transfer.
  await region.getByRole("row", { name: "write reg_mprj_xfer" }).click();
  await panel(page, "Waveforms").getByText("0x26000000").first().waitFor();
  await tab("Pads");
  await level(10, "Z").waitFor();
  await button("Back to the present").click();
  await level(10, "1").waitFor();

  // Power-on modes from a file. The run is repeated on the new chip, whose transfer wipes one out.
  const defines = writeUserDefines({ 20: 0x0801 });
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    runCommand(page, "Import user_defines.v"),
  ]);
  const buffer = Buffer.from(`\ufeff${defines.replaceAll("\n", "\r\n")}`, "utf16le");
  await chooser.setFiles({ name: "user_defines.v", mimeType: "text/plain", buffer });
  await tab("Hand-off");
  await region.getByText("The firmware and the simulated chip differ on pad 20.").waitFor();
  await built(page);
  await button("Run start-up").click();
  await region.getByText("there are no warnings").waitFor();

  const files = await downloadedFiles(page, () => button("Download the zip").click());
  expect(files["verilog/rtl/user_defines.v"]).toBe(defines);
  expect(files["verilog/dv/set_up_pads/set_up_pads.c"]).toContain(
    "reg_mprj_io_10 = GPIO_MODE_USER_STD_OUTPUT;",
  );
  const folder = scratchFolder();
  const sources = Object.keys(files).filter((path) => path.endsWith(".v"));
  for (const path of sources) writeFileSync(join(folder, basename(path)), files[path]!);
  runTool(
    requireTool(context, "iverilog"),
    ["-DUSE_POWER_PINS", "-s", "user_project_wrapper", ...sources.map((path) => basename(path))],
    folder,
  );
  expect(readFileSync(join(folder, "a.out"), "utf8")).toContain('"decoder"');

  // A link brings the layout, the set-up and the state of the chip.
  const reader = caravelPanel(await openPage(context, { url: await shareLink(page) }));
  await reader.level(10, "1").waitFor();
  await reader.level(20, "H").waitFor();
  await reader.tab("Modes");
  await reader.region
    .getByRole("row", { name: /^Pad 20 20 0801 Mgmt input, pull-up the same/ })
    .waitFor();
});
