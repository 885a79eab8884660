import { readFileSync } from "node:fs";
import type { Locator, Page } from "playwright-core";
import { expect, test } from "vitest";
import {
  accessibilityFindings,
  built,
  openExample,
  openPage,
  panel,
  setEditorText,
  sharedProject,
  showPanel,
} from "./harness";

const POLL = { timeout: 60_000 };

/** A symbol, by its kind and any text on it. */
function symbol(page: Page, kind: string, text = ""): Locator {
  return panel(page, "Schematic").locator(`svg[aria-busy="false"] .node.${kind}`, {
    hasText: text,
  });
}

async function choose(page: Page, button: string, item: string): Promise<void> {
  await panel(page, "Schematic").getByRole("button", { name: button }).click();
  await page.getByRole("menu").getByText(item, { exact: true }).click();
  await page.getByRole("menu").waitFor({ state: "detached" });
}

async function clickWord(page: Page, line: string, word: string): Promise<void> {
  const lines = panel(page, "Editor").locator(".view-lines");
  await lines.getByText(word).first().waitFor();
  // Monaco replaces a line's element when its grammar arrives, and a replaced one measures as
  // nothing. So the line is found and measured in one step.
  const point = await lines.evaluate(
    (all, [inLine, wanted]) => {
      const element = [...all.children].find((row) =>
        row.textContent!.replaceAll("\u00a0", " ").includes(inLine),
      )!;
      const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      while (!texts.nextNode()!.textContent!.includes(wanted));
      const range = document.createRange();
      const start = texts.currentNode.textContent!.indexOf(wanted);
      range.setStart(texts.currentNode, start);
      range.setEnd(texts.currentNode, start + wanted.length);
      const { x, y, width, height } = range.getBoundingClientRect();
      return { x: x + width / 2, y: y + height / 2 };
    },
    [line, word],
  );
  await page.mouse.click(point.x, point.y);
}

function waveRow(page: Page, name: string): Locator {
  return panel(page, "Waveforms")
    .getByLabel("Signals and their values")
    .locator("[aria-selected]", { hasText: name });
}

/** Waits until all three panels show a signal as selected. */
async function selectedEverywhere(page: Page, name: string, line?: number): Promise<void> {
  const schematic = panel(page, "Schematic");
  await schematic.locator(".schematic-status", { hasText: new RegExp(`^${name} `) }).waitFor();
  await schematic.locator(".signal.selected").first().waitFor({ state: "attached" });
  await expect.poll(() => waveRow(page, name).getAttribute("aria-selected"), POLL).toBe("true");
  if (line) await page.getByText(`Ln ${line},`).waitFor();
}

async function setCursor(page: Page, time: string): Promise<void> {
  await page.getByLabel("Cursor time").fill(time);
  await page.keyboard.press("Enter");
}

test("one selection, live values, hierarchy and “Why this value?”", async (context) => {
  const page = await openPage(context);
  await built(page);
  const schematic = panel(page, "Schematic");

  await symbol(page, "input", "pause").locator(".title").click();
  await selectedEverywhere(page, "pause", 6);
  await waveRow(page, "led").getByText("led").click();
  await selectedEverywhere(page, "led", 7);
  await clickWord(page, "the top bit", "count");
  await selectedEverywhere(page, "ticks.count");

  await symbol(page, "instance").locator("[data-toggle]").click();
  const count = symbol(page, "register").locator(".value");
  await expect.poll(() => count.textContent(), POLL).toBe("8");
  await setCursor(page, "52 ns");
  await expect.poll(() => count.textContent(), POLL).toBe("5");
  expect(await accessibilityFindings(page)).toEqual([]);

  await symbol(page, "instance").getByText("ticks").dblclick();
  await schematic
    .getByRole("button", { name: "ticks" })
    .and(page.locator("[aria-current]"))
    .waitFor();
  await symbol(page, "instance").waitFor({ state: "detached" });
  await symbol(page, "register").locator(".body").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Why this value?" }).click();
  const why = panel(page, "Why this value?");
  await why.getByText("It was stored by the clock edge at 45 ns").waitFor();
  await why.getByText("← count + 1").waitFor();
  await why.getByRole("button", { name: "ticks.count = 4" }).click();
  await why.getByText("It was stored by the clock edge at 35 ns").waitFor();
  await why.getByRole("button", { name: "ticks.en = 1" }).click();
  await why.getByText("← !pause").waitFor();
  await page.getByText("Ln 10,").waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);
});

test("an edit leaves the view where it was, and exports hold the drawing", async (context) => {
  const design = (extra: string) => `import { component } from "lateen";
    export default component("sum", (m) => {
      const x = m.input(8), total = m.output(8);
      const marked = m.signal(8, { name: "<b>&" });
      m.comb(marked, x${extra});
      m.sync(total, total.add(marked.xor(3)));
      return { x, total };
    })();`;
  const page = await openPage(context, {
    url: await sharedProject({ "sum.ts": design(".not()") }),
  });
  await symbol(page, "buffer", "<b>&").waitFor();
  const drawing = panel(page, "Schematic").getByRole("application");
  await drawing.focus();
  await page.keyboard.press("+");
  await page.keyboard.press("+");
  await page.keyboard.press("ArrowRight");
  await panel(page, "Schematic").getByRole("img", { name: "Minimap" }).waitFor();
  const before = await symbol(page, "register").locator(".body").boundingBox();
  await setEditorText(page, design(".neg().not()"));
  await symbol(page, "test", "negate").waitFor({ state: "attached" });
  const after = await symbol(page, "register").locator(".body").boundingBox();
  expect(Math.hypot(after!.x - before!.x, after!.y - before!.y)).toBeLessThan(1);

  const exported = async (format: string) => {
    const [file] = await Promise.all([
      page.waitForEvent("download"),
      choose(page, "Export the schematic", `Export as ${format}`),
    ]);
    return readFileSync(await file.path());
  };
  const svg = (await exported("SVG")).toString();
  const texts = await page.evaluate((source) => {
    const parsed = new DOMParser().parseFromString(source, "image/svg+xml");
    return [...parsed.querySelectorAll("text")].map((text) => text.textContent);
  }, svg);
  expect(texts).toEqual(expect.arrayContaining(["<b>&", "total", "255"]));
  const png = await exported("PNG");
  expect(png.subarray(1, 4).toString()).toBe("PNG");
  expect(png.readUInt32BE(16)).toBe(2 * Number(/ width="(\d+)"/.exec(svg)![1]));
});

test("search, cones, filters and the state diagram of the processor", async (context) => {
  const page = await openPage(context);
  await built(page);
  await openExample(page, "RISC-V processor");
  const schematic = panel(page, "Schematic");
  await symbol(page, "instance", "ram").waitFor();
  await schematic.getByRole("combobox").fill("following");
  await page.keyboard.press("Enter");
  await schematic.locator(".selected .net", { hasText: "following" }).click({ button: "right" });
  await page.getByRole("menuitem", { name: "Show fan-in cone" }).click();
  await expect.poll(() => symbol(page, "block").or(symbol(page, "operator")).count(), POLL).toBe(1);
  expect(await symbol(page, "register").count()).toBe(0);
  await schematic.getByRole("button", { name: "Grow the fan-in cone" }).click();
  await symbol(page, "register", "pc").waitFor();

  await schematic.getByRole("button", { name: "Filter by a Yosys selection" }).click();
  const filter = async (text: string) => {
    await schematic.getByRole("textbox", { name: "Selection", exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  await filter("t:$*dff* %u");
  await schematic.getByRole("alert").getByText("column 10, %u: it needs two selections").waitFor();
  await filter("t:$*dff*");
  await expect.poll(() => symbol(page, "register").count(), POLL).toBe(3);
  await choose(page, "Saved selections", "Save this selection as…");
  await schematic.getByLabel("Name of the selection").fill("flops");
  await schematic.getByRole("button", { name: "Save", exact: true }).click();
  await filter("@flops pc %ci %d");
  await expect.poll(() => symbol(page, "register").count(), POLL).toBe(2);

  await choose(page, "State diagrams", "cpu.state");
  const current = schematic.locator(".current");
  await setCursor(page, "2 ns");
  await expect.poll(() => current.textContent(), POLL).toBe("fetch");
  await setCursor(page, "20 ns");
  await expect.poll(() => current.textContent(), POLL).toBe("execute");
});

test("Verilog shares the selection too, and Yosys's passes can be compared", async (context) => {
  const text = `module acc(input clk, input enable,
  input [3:0] addend,
  output reg [3:0] total);
  always @(posedge clk)
    if (enable) total <= total + addend;
endmodule
`;
  const page = await openPage(context, { url: await sharedProject({ "acc.v": text }) });
  await built(page);
  await symbol(page, "input", "addend").locator(".title").click();
  await selectedEverywhere(page, "addend", 2);
  await waveRow(page, "total").getByText("total").click();
  await selectedEverywhere(page, "total", 3);
  await clickWord(page, "total <=", "enable");
  await selectedEverywhere(page, "enable");
  await symbol(page, "operator")
    .locator(".body")
    .click({ position: { x: 8, y: 12 } });
  await page.getByText("Ln 5,").waitFor();

  const yosys = await showPanel(page, "Yosys");
  const run = async (command: string, label: string) => {
    await yosys.getByLabel("Yosys command").fill(command);
    await page.keyboard.press("Enter");
    await panel(page, "Schematic").getByText(label).waitFor();
  };
  await run("read_verilog acc.v; proc; show", "after proc");
  await symbol(page, "mux").waitFor();
  await run("opt; show", "after opt");
  await symbol(page, "register", "EN").waitFor();
  expect(await symbol(page, "mux").count()).toBe(0);
  await panel(page, "Schematic").getByRole("combobox", { name: "Netlist" }).click();
  await page.getByRole("option", { name: "after proc" }).click();
  await symbol(page, "mux").waitFor();
});

test("a module too large to draw opens on a summary that leads to cones", async (context) => {
  const text = `import { component, type Value } from "lateen";
    export default component("big", (m) => {
      const x = m.input(8), y = m.output(8);
      let value: Value = x;
      for (let i = 0; i < 2600; i++) value = value.add(x).slice(0, 8);
      m.comb(y, value);
      return { x, y };
    })();`;
  const page = await openPage(context, { url: await sharedProject({ "big.ts": text }) });
  const schematic = panel(page, "Schematic");
  await schematic.getByText("symbols are too many to draw at once").waitFor();
  await schematic.getByRole("group", { name: "Outputs" }).getByRole("button").click();
  await expect.poll(() => symbol(page, "operator").count(), POLL).toBe(3);
});
