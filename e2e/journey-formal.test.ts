import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, test, vi } from "vitest";
import {
  accessibilityFindings,
  built,
  openExample,
  openPage,
  panel,
  setEditorText,
  shareLink,
  sharedProject,
  showPanel,
} from "./harness";

// Each test loads the page twice, and Yosys as well.
vi.setConfig({ testTimeout: 300_000 });

const FIFO = readFileSync(new URL("../examples/fifo-bug/fifo.ts", import.meta.url), "utf8");
const formal = (page: Page) => panel(page, "Formal");
const button = (page: Page, name: string | RegExp) =>
  formal(page).getByRole("button", { name, exact: true });
const says = (page: Page, text: string) =>
  formal(page).getByRole("status").filter({ hasText: text }).waitFor();
const wave = (page: Page, path: string) =>
  expect.poll(() =>
    panel(page, "Waveforms")
      .locator(`[data-path="${path}"]`)
      .getByRole("gridcell")
      .textContent()
      .then((text) => text!.replace("0x", "")),
  );

test("a proof finds a FIFO's bug, and a link shows its counterexample to someone else", async (context) => {
  const author = await openPage(context);
  await openExample(author, "Find a FIFO bug");
  await button(author, /^Open level counts the items/).waitFor();
  await author.keyboard.press("Alt+P");
  await says(author, "Fail 2 assertions fail, 2 assertions proved for all time, 1 cover reached");
  await button(author, /^Failed level counts the items Fails in cycle 2/).waitFor();
  await wave(author, "level").toBe("0");
  await wave(author, "inside").toBe("1");
  await expect.poll(() => panel(author, "Editor").locator(".gutter-mark.danger").count()).toBe(2);
  expect(await accessibilityFindings(author)).toEqual([]);

  const requests: string[] = [];
  const reader = await openPage(context, { url: "icon.svg", colorScheme: "dark" });
  reader.context().on("request", (request) => requests.push(request.url()));
  await reader.goto(await shareLink(author));
  await says(reader, "“level counts the items” fails");
  await wave(reader, "level").toBe("0");
  await wave(reader, "inside").toBe("1");
  expect(await reader.getByLabel("Cursor time").inputValue()).toBe("14 ns");
  expect(requests.filter((url) => url.includes("yosys.core"))).toEqual([]);
  expect(await accessibilityFindings(reader)).toEqual([]);

  // The reader mends it, and sees the same trace on the mended design before proving it.
  await setEditorText(
    reader,
    FIFO.replace("(pop.not())", "(reads.not())").replace("(push.not())", "(writes.not())"),
  );
  await says(reader, "No longer fails");
  await wave(reader, "level").toBe("1");

  await button(author, "Save the trace of “level counts the items” as a test bench").click();
  await panel(author, "Editor").getByText("counterexample.test.ts").first().waitFor();
  await author.getByRole("tab", { name: /^Tests/ }).click();
  await panel(author, "Tests")
    .getByRole("button", { name: /^Failed counterexample: level counts/ })
    .waitFor();
  await author.getByRole("treeitem", { name: "fifo.ts" }).click();
  await setEditorText(
    author,
    FIFO.replace("(pop.not())", "(reads.not())").replace("(push.not())", "(writes.not())"),
  );
  await built(author);
  await button(author, "Prove").click();
  await says(author, "Pass 4 assertions proved for all time");
  await panel(author, "Tests").getByText("3 passed").waitFor();
});

test("a SymbiYosys task is cancelled or shared, two designs are compared, and inputs are found", async (context) => {
  const files = {
    "max.ts": `import { component, mux } from "lateen";
export default component("max", (m) => {
  const a = m.input(3), b = m.input(3), y = m.output(3);
  m.comb(y, mux(a.gt(b), a, b));
  return { a, b, y };
})();`,
    "rewrite.v":
      "module rewrite(input [2:0] a, b, output [2:0] y); assign y = a == 6 && b == 5 ? b : a < b ? b : a; endmodule",
    "job.sby": `[tasks]\nendless\nshort\n[options]\nmode bmc\n[script]\nread -formal t.sv\nprep -top t\n[file t.sv]
module t(input clk, input [30:0] a, b); reg [2:0] n = 0; always @(posedge clk) n <= n + 1;
endless: always @* assert(a * b != 62'd${1_500_450_271n * 2_038_074_743n});
short: always @* low: assert(n < 3);
endmodule`,
  };
  const views = { layout: { version: 1, preset: "formal" } };
  const page = await openPage(context, { url: await sharedProject(files, { views }) });
  const choose = async (select: string, option: string) => {
    await formal(page).getByRole("combobox", { name: select }).click();
    await page.getByRole("option", { name: option }).click();
  };
  await formal(page).getByText("No properties yet").waitFor();
  await choose("What to prove", "job.sby: endless");
  await button(page, "Prove").click();
  await says(page, "Searching");
  await button(page, "Cancel").click();
  await says(page, "Cancelled");
  await choose("What to prove", "job.sby: short");
  await button(page, "Prove").click();
  await button(page, /^Failed low Fails in cycle 4 job.sby:12/).waitFor();
  await wave(page, "n").toBe("3");
  const reader = await openPage(context, { url: await shareLink(page) });
  await says(reader, "“low” fails");
  await wave(reader, "n").toBe("3");
  await reader.close();

  await formal(page).getByRole("tab", { name: "Equivalence" }).click();
  await choose("Second design", "rewrite (rewrite.v)");
  await button(page, "Compare").click();
  await says(page, "Different y is 6 in the first design and 5 in the second");
  await wave(page, "second.y").toBe("5");
  expect(await accessibilityFindings(page)).toEqual([]);

  await formal(page).getByRole("tab", { name: "Truth table" }).click();
  const rows = (name: string) => formal(page).getByRole("table", { name }).locator("tbody tr");
  await expect.poll(() => rows("Truth table").count()).toBe(64);
  await formal(page).getByRole("textbox", { name: "y" }).fill("0");
  await page.keyboard.press("Enter");
  await expect.poll(() => rows("Inputs found").allTextContents()).toEqual(["000"]);
  await button(page, "Find another").click();
  await says(page, "No other inputs");
  expect(await accessibilityFindings(page)).toEqual([]);
});

test("a netlist of cells is compared with the top, and a signal in a condition is reported", async (context) => {
  const files = {
    "top.ts": `import { component } from "lateen";
export default component("top", (m) => {
  const a = m.input(1), y = m.output(1), all = [a];
  if (all[0]) m.comb(y, a.not());
  return { a, y };
})();`,
  };
  const views = { layout: { version: 1, preset: "formal" } };
  const page = await openPage(context, { url: await sharedProject(files, { views }) });
  await formal(page).getByRole("tab", { name: "Equivalence" }).click();
  await formal(page).getByRole("combobox", { name: "Second design" }).click();
  await page.getByRole("option", { name: "A netlist of cells" }).click();
  const compare = async (shown: string, name: string, cell: string) => {
    const chooser = page.waitForEvent("filechooser");
    await button(page, shown).click();
    const buffer = Buffer.from(`module top(input a, output y); ${cell} g(.A(a), .Y(y)); endmodule`);
    await (await chooser).setFiles({ name, mimeType: "text/plain", buffer });
    await button(page, name).waitFor();
    await button(page, "Compare").click();
  };
  await compare("Choose a file…", "right.v", "INV_X1");
  await says(page, "agree on 1 output");
  await compare("right.v", "wrong.v", "BUF_X1");
  await says(page, "Different y is");
  expect(await accessibilityFindings(page)).toEqual([]);
  await showPanel(page, "Problems");
  await panel(page, "Problems").getByText("JavaScript's if looks at the signal object").waitFor();
});
