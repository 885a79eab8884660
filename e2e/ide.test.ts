import { formatTime } from "@lateen/sim-wasm";
import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import {
  accessibilityFindings,
  built,
  focusEditor,
  openExample,
  openPage,
  panel,
  runCommand,
  runUntil,
  setEditorText,
  sharedProject,
  showPanel,
} from "./harness";

const example = (path: string) =>
  readFileSync(new URL(`../examples/${path}`, import.meta.url), "utf8");
const output = (page: Page, name: string) =>
  panel(page, "Inputs")
    .getByRole("list", { name: "Output ports" })
    .getByRole("listitem")
    .filter({ hasText: name });
const reaches = (page: Page, text: string) =>
  page.getByRole("timer").getByText(text, { exact: true }).waitFor();

/** The line at which the editor draws its first error. */
async function underlinedLine(page: Page) {
  const editor = panel(page, "Editor");
  const box = (await editor.locator(".squiggly-error").first().boundingBox())!;
  for (const number of await editor.locator(".line-numbers").all()) {
    if (Math.abs((await number.boundingBox())!.y - box.y) < 5)
      return Number(await number.textContent());
  }
  return undefined;
}

test("edit the processor, see the waves change, break it, and share it", async (context) => {
  const page = await openPage(context);
  await built(page);
  await openExample(page, "RISC-V processor");
  const waves = panel(page, "Waveforms");
  const drawing = () =>
    waves
      .locator("canvas")
      .first()
      .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  await waves.getByText("result").first().waitFor();
  await runUntil(page, "reports == 1");
  await output(page, "reports").getByText("0x00000001").waitFor();
  await runCommand(page, "Step 100 cycles");
  const reported = (await output(page, "result").locator(".mono").textContent())!.slice(2);
  await waves.getByText(reported).first().waitFor();
  const before = await drawing();

  const source = example("rv32i/computer.ts");
  const edited = source.replace("cpu.bus.writeData)", "cpu.bus.writeData.not())");
  const inverted = (BigInt(`0x${reported}`) ^ 0xffffffffn).toString(16).padStart(8, "0");
  await setEditorText(page, edited);
  await waves.getByText(inverted).first().waitFor();
  await expect.poll(drawing).not.toBe(before);

  // Two drivers: a fault that only elaboration can find.
  const broken = edited.replace("m.sync(reports, reports.add(1));", "m.comb(result, 1);");
  const line = broken.split("\n").findIndex((text) => text.includes("m.comb(result, 1)")) + 1;
  await setEditorText(page, broken);
  await built(page, "failed");
  await waves.getByText("Stale: last good build").waitFor();
  await waves.getByText(inverted).first().waitFor();
  await (await showPanel(page, "Problems")).getByText(`computer.ts:${line}:`).first().click();
  await page.getByText(`Ln ${line},`).waitFor();
  await expect.poll(() => underlinedLine(page)).toBe(line);

  await setEditorText(page, edited);
  await built(page);
  await page.getByRole("button", { name: "Share" }).click();
  const url = await page.getByRole("dialog").getByRole("textbox").first().inputValue();
  const reader = await openPage(context, { url });
  await panel(reader, "Waveforms").getByText(inverted).first().waitFor();
  await reader.reload();
  await panel(reader, "Waveforms").getByText(inverted).first().waitFor();
});

test("a first visit shows the blinker running, and it can be driven by hand", async (context) => {
  const page = await openPage(context, { types: true });
  await reaches(page, "cycle 40");
  await panel(page, "Waveforms").getByText("led").first().waitFor();
  await panel(page, "Schematic").getByText("ticks").first().waitFor();

  // The LED is the top bit of a four-bit count of the cycles that were not paused.
  const led = (level: string) => output(page, "led").getByText(level, { exact: true }).waitFor();
  await led("1");
  await page.keyboard.press("F9");
  await reaches(page, "cycle 39");
  await led("0");
  await page.getByRole("switch", { name: "pause" }).click();
  await runCommand(page, "Step 100 cycles");
  await reaches(page, "cycle 139");
  await led("0");
  await page.getByRole("switch", { name: "pause" }).click();
  await page.keyboard.press("F10");
  await led("1");
  await runCommand(page, "Pulse the reset input");
  await led("0");

  await page.getByRole("textbox", { name: "clk period" }).fill("1MHz");
  await page.keyboard.press("Enter");
  await reaches(page, formatTime(142n * 10n ** 9n));

  await runUntil(page, "ticks.cont == 3");
  await page.getByRole("alert").getByText("ticks.count").waitFor();
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Run", exact: true }).click();
  await led("1");
  await page.getByRole("button", { name: "Pause", exact: true }).click();
  await page.getByRole("button", { name: "Run", exact: true }).waitFor();

  // The editor knows the language's types and its comments.
  await page.locator("html[data-types]").waitFor({ state: "attached" });
  await page.getByRole("button", { name: /^Errors ?0 ?Warnings ?0$/ }).waitFor();
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme="${colorScheme}"]`).waitFor({ state: "attached" });
    expect(await accessibilityFindings(page)).toEqual([]);
  }
  await setEditorText(page, example("blinky/blinky.ts").replace("Counter(bits)", 'Counter("4")'));
  await (await showPanel(page, "Problems")).getByText("not assignable to parameter").waitFor();
  await focusEditor(page);
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("component('x', (m) => { m.input(1).bitS");
  await page.getByRole("option", { name: /bitSelect/ }).waitFor();
});

test("a failed bench leads to its line and its moment", async (context) => {
  const bench = [
    'import { test } from "lateen/sim";',
    'import { Counter } from "./counter";',
    'test("counts", Counter(8), async (t, dut) => {',
    "  t.set(dut.en, 1);",
    "  await t.tick(7);",
    '  console.log("count", t.get(dut.count));',
    "  t.expect(dut.count, 8);",
    "});",
    'test("waits", Counter(2), async (t, dut) => t.expect(dut.count, 0));',
  ].join("\n");
  const files = {
    "blinky.ts": example("blinky/blinky.ts"),
    "counter.ts": example("blinky/counter.ts"),
    "counter.test.ts": bench,
  };
  const page = await openPage(context, { url: await sharedProject(files) });
  const tests = await showPanel(page, "Tests");
  await tests.getByText("1 of 2 failed").waitFor();
  await tests.getByRole("button", { name: /Failed counts/ }).click();
  await page.getByText("Ln 7,").waitFor();
  await page.getByRole("button", { name: "Back to the design" }).waitFor();
  await showPanel(page, "Inputs");
  await output(page, "count").getByText("0x07").waitFor();
  await (await showPanel(page, "Console")).getByText("count 7n").waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);

  await setEditorText(page, bench.replace("count, 8", "count, 7"));
  await (await showPanel(page, "Tests")).getByText("2 passed").waitFor();
  await page.getByRole("button", { name: "Back to the design" }).click();
  await reaches(page, "cycle 40");
});

test("a link is readable on a phone", async (context) => {
  const page = await openPage(context, { viewport: { width: 390, height: 740 }, hasTouch: true });
  await built(page);
  await page.getByRole("tab", { name: "Waveforms" }).tap();
  await panel(page, "Waveforms").getByText("led").first().waitFor();
  expect((await panel(page, "Waveforms").boundingBox())!.height).toBeGreaterThan(550);
  for (const button of await page.locator(".top-bar").getByRole("button").all()) {
    const { x, width } = (await button.boundingBox())!;
    expect(x + width).toBeLessThanOrEqual(390);
  }
  expect(await accessibilityFindings(page)).toEqual([]);
});

test("the library runs from its source, which opens read-only", async (context) => {
  const source = 'import { Fifo } from "lateen/lib";\nexport default Fifo(8, 4);';
  const page = await openPage(context, {
    url: await sharedProject({ "top.ts": source }),
    types: true,
  });
  await page.getByRole("switch", { name: "input_valid" }).click();
  // `level` is a port, but `items` is known only by the name of its `const` in the library.
  await runUntil(page, "level == 2 && items[0] == 0");
  await reaches(page, "415 ns");

  const editor = panel(page, "Editor");
  await page.locator("html[data-types]").waitFor({ state: "attached" });
  await editor.getByText("Fifo", { exact: true }).last().click();
  await page.keyboard.press("F12");
  await editor.getByRole("button", { name: "Read-only fifo.ts" }).waitFor();
  await editor.getByText("export function Fifo<").waitFor();
  await page.keyboard.type("x");
  await page.getByText("cannot be edited").first().waitFor();
});
