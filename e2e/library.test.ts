import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openPage } from "./harness";
import {
  accessibilityFindings,
  built,
  openExample,
  panel,
  runCommand,
  showPanel,
} from "./harness/actions";

test("the VGA example shows its picture, which moves while it runs", async (context) => {
  const page = await openPage(context);
  await built(page);
  await openExample(page, "VGA pattern");
  const canvas = panel(page, "Display").getByRole("img", { name: /640 × 480/ });
  const pixel = (x: number, y: number) =>
    canvas.evaluate(
      (c: HTMLCanvasElement, at) =>
        c.getContext("2d")!.getImageData(at[0], at[1], 1, 1).data.join(),
      [x, y],
    );
  await expect.poll(() => pixel(100, 10), { timeout: 60_000 }).toBe("255,255,0,255");
  const before = await pixel(300, 300);
  await runCommand(page, "Run");
  await expect.poll(() => pixel(300, 300), { timeout: 60_000 }).not.toBe(before);
});

test("the processor system prints to the console through its UART", async (context) => {
  const page = await openPage(context);
  await built(page);
  await openExample(page, "RISC-V system");
  await expect
    .poll(async () => (await showPanel(page, "Console")).innerText(), { timeout: 60_000 })
    .toContain("479001600");
});

test("a register map shows its diagrams and values, and gives a C header", async (context) => {
  const page = await openPage(context);
  await built(page);
  await openExample(page, "Timer with control registers");
  const maps = await showPanel(page, "Register maps");
  await maps.locator("svg").getByText("period").waitFor();
  await maps
    .getByRole("row", { name: /period/ })
    .getByText("0xc", { exact: true })
    .waitFor();
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    maps.getByRole("button", { name: "C header" }).click(),
  ]);
  expect(readFileSync(await file.path(), "utf8")).toContain(
    "#define TIMER_CONTROL_PERIOD_MASK 0xffff0000u",
  );
  expect(await accessibilityFindings(page)).toEqual([]);
});
