import { readFileSync } from "node:fs";
import { rv32im } from "@lateen/isa";
import { expect, test } from "vitest";
import { openPage } from "./harness";
import {
  accessibilityFindings,
  built,
  dropFiles,
  openExample,
  panel,
  setEditorText,
  showPanel,
} from "./harness/actions";

const example = (path: string) =>
  readFileSync(new URL(`../examples/${path}`, import.meta.url), "utf8");

test("a custom instruction is stepped both ways, and rebuilt as its description changes", async (context) => {
  const page = await openPage(context);
  await built(page);
  await openExample(page, "Custom instruction");
  const program = panel(page, "Program");
  const register = (name: string) => program.locator(`[data-register="${name}"] dd`).textContent();
  const press = (name: string) => program.getByRole("button", { name, exact: true }).click();
  await program.getByText("45 agree in lockstep").waitFor();
  await expect.poll(() => register("x11")).toBe("0f0f0f0f");

  // Going back moves the waves' cursor, where the row shows assembly.
  await program.getByRole("option", { name: /hamming/ }).click();
  await page.keyboard.press("Space");
  await press("Back to a breakpoint");
  await program.getByText("After 39 instructions").waitFor();
  await panel(page, "Waveforms").getByText("lw t0, 0(s0)").waitFor();

  await program.getByRole("radio", { name: "Simulator" }).click();
  await press("On to a breakpoint");
  await program.getByText("After 8 instructions").waitFor();
  await page.keyboard.press(".");
  await expect.poll(() => register("x6")).toBe("00000010");
  await page.keyboard.press(",");
  await expect.poll(() => register("x6")).toBe("00000000");
  expect(await accessibilityFindings(page)).toEqual([]);

  const description = example("custom-instruction/hamming.md");
  await setEditorText(page, description.replace("rd <- count", "rd <- count + 1"));
  await program.getByText("After 0 instructions").waitFor();
  await press("On to a breakpoint");
  await program.getByText("After 8 instructions").waitFor();
  await press("One instruction");
  await expect.poll(() => register("x6")).toBe("00000011");

  await setEditorText(page, description.replace("0 to 31", "0 to 32"));
  const line = description.split("\n").findIndex((text) => text.includes("different[i]")) + 1;
  await (await showPanel(page, "Problems")).getByText(`hamming.md:${line}:`).first().waitFor();
});

test("the RV32I example runs a dropped ELF, and lockstep shows where it differs", async (context) => {
  const page = await openPage(context);
  await built(page);
  await openExample(page, "RISC-V processor");
  const source = ".org 0x80000000\n_start: li a0, 0x1234\nsw a0, -4(zero)\nsquare: mul a0, a0, a0";
  await dropFiles(page, { "mine.elf": rv32im.assemble(source).toElf() });
  await panel(page, "Inputs").getByText("0x00001234").waitFor();
  // The example has no multiplier, and traps where RV32IM goes on.
  const program = panel(page, "Program");
  await program.getByText("The processor differs at instruction 4, at 0x8000000c").waitFor();
  expect(await program.getByRole("row", { name: /traps/ }).innerText()).toMatch(/no\s+yes/);
  await program.getByText("square:").waitFor();
});

test("firmware in assembly sets up Caravel's pads while the panel shows it", async (context) => {
  const page = await openPage(context);
  await built(page);
  await openExample(page, "Caravel: firmware");
  const caravel = panel(page, "Caravel");
  await caravel.getByRole("button", { name: /^[1-9]\d* warnings?$/ }).waitFor();
  await caravel.getByRole("button", { name: "Run firmware" }).click();
  await page.getByText("UART: All lit").first().waitFor();
  await caravel.getByRole("button", { name: "0 warnings" }).waitFor();
  await panel(page, "Waveforms").getByText("11111111").first().waitFor();
});
