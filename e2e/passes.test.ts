import { expect, test } from "vitest";
import { accessibilityFindings, built, dropFiles, openExample, openPage, panel } from "./harness";
import { setEditorText, showPanel } from "./harness";
import { writeBblif } from "../packages/bblif/src";

test("a project's passes are listed, changed, drawn and proved", async (context) => {
  const page = await openPage(context);
  await openExample(page, "Passes of your own");
  const passes = await showPanel(page, "Passes");
  await passes.getByText("ticks: bits [7:3] are unused").waitFor();
  await passes.getByRole("textbox", { name: "select" }).fill("w:ticks");
  await page.keyboard.press("Enter");
  await passes.getByText("ticks has three copies").waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);

  await passes.getByRole("button", { name: "Draw after" }).click();
  await panel(page, "Schematic").getByText("ticks_copy_a").first().waitFor();
  await (await showPanel(page, "Passes")).getByRole("button", { name: "Draw before" }).click();
  await panel(page, "Schematic").getByText("Before the passes").waitFor();
  await panel(page, "Schematic").getByText("ticks_copy_a").first().waitFor({ state: "detached" });
  await (await showPanel(page, "Passes")).getByRole("button", { name: "Prove equivalent" }).click();
  await panel(page, "Formal")
    .getByText("Equivalent", { exact: true })
    .waitFor({ timeout: 120_000 });
});

test("floats are typed and shown as numbers, and binary BLIF is a source", async (context) => {
  const page = await openPage(context);
  await built(page);
  await setEditorText(
    page,
    `import { FloatAdd, float32 } from "lateen/lib";\nexport default FloatAdd(float32, { depth: 0 });`,
  );
  const inputs = await showPanel(page, "Inputs");
  for (const [field, text] of [
    ["a", "0.1"],
    ["b", "2e-1"],
  ]) {
    await inputs.getByRole("textbox", { name: `input_data.${field}`, exact: true }).fill(text);
    await page.keyboard.press("Enter");
    await inputs.getByText(field === "a" ? "0.1" : "0.3", { exact: true }).waitFor();
  }

  const nodes = [{ fanins: [0, 1], cover: "00 1\n" }];
  await dropFiles(page, {
    "nor.bblif": writeBblif({ name: "neither", inputs: 2, nodes, outputs: [2] }),
  });
  await panel(page, "Files").getByText("nor.bblif").click({ button: "right" });
  await page.getByRole("menuitem", { name: /top/i }).click();
  const output = inputs.getByRole("list", { name: "Output ports" });
  await output.getByText("po0").waitFor({ timeout: 120_000 });
  await output.getByText("1", { exact: true }).waitFor();
  await inputs.getByRole("switch", { name: "pi1" }).click();
  await output.getByText("0", { exact: true }).waitFor();
});
