import { expect, test } from "vitest";
import {
  accessibilityFindings,
  built,
  editorShows,
  fileRow,
  openPage,
  panel,
  paste,
  runCommand,
  setEditorText,
  showPanel,
} from "./harness";

/** With three mistakes that stop the build, and one that only a bench finds. */
const FIRST_TRY = `import { component } from "lateen";

export const Uart = component("uart", (m, divisor: number = 4) => {
  const data = m.input(8);
  const start = m.input(1);
  const tx = m.output(1, { init: 1 });

  const timer = m.signal(2);
  const shifter = m.signal(8);
  const sent = m.signal(3);
  const tick = timer.eq(divisor - 1);
  m.sync(timer, timer + 1);

  const fsm = m.fsm(["idle", "start", "data", "stop"]);
  fsm.state("idle", () => {
    m.sync(timer, 0);
    m.sync(shifter, data);
    m.if(start, () => fsm.goto("strat"));
  });
  fsm.state("start", () => {
    m.comb(tx, 0);
    m.if(tick, () => fsm.goto("data"));
  });
  fsm.state("data", () => {
    m.sync(tx, shifter.bit(0));
    m.if(tick, () => {
      m.sync(shifter, shifter.shl(1));
      m.sync(sent, sent.add(1));
      m.if(sent.eq(7), () => fsm.goto("stop"));
    });
  });
  fsm.state("stop", () => m.if(tick, () => fsm.goto("idle")));
  return { data, start, tx };
});

export default Uart();
`;

const BENCH_BODY = `t.set(dut.data, 0x53);
  t.set(dut.start, 1);
  await t.tick();
  t.set(dut.start, 0);
  for (const level of [0, 1, 1, 0, 0, 1, 0, 1, 0, 1]) {
    t.expect(dut.tx, level);
    await t.tick(4);
  }`;

test("write a UART with the editor's help, and debug its bench", async (context) => {
  const page = await openPage(context, { types: true });
  await built(page);
  await runCommand(page, "New project");
  for (const path of ["counter.test.ts", "counter.ts"]) await fileRow(page, path).press("Delete");
  await panel(page, "Files").getByText("No files").waitFor();

  const complete = async (typed: string, option: RegExp) => {
    await page.keyboard.type(typed);
    await page.keyboard.press("Control+Space");
    await page.locator(".suggest-widget .focused", { hasText: option }).waitFor();
    await page.keyboard.press("Tab");
  };
  const newFile = async (name: string, word: string) => {
    await runCommand(page, "New file");
    await panel(page, "Files").getByRole("textbox").fill(name);
    await page.keyboard.press("Enter");
    await panel(page, "Editor").getByText(`Type “${word}”`).waitFor();
    await panel(page, "Editor").locator(".monaco-editor.focused").waitFor();
    await complete(word.slice(0, 4), /a new/);
  };

  // The skeleton is a whole design, named after its file.
  await newFile("uart", "component");
  await built(page);
  await panel(page, "Inputs").getByRole("switch", { name: "en" }).waitFor();
  await editorShows(page, "export default Uart();");

  let source = FIRST_TRY;
  const edit = (from: string, to: string) =>
    setEditorText(page, (source = source.replace(from, to)));
  const problems = await showPanel(page, "Problems");
  const shows = async (message: string, line: number) => {
    await problems.getByText(message).waitFor();
    await problems.getByText(`uart.ts:${line}:`).first().waitFor();
  };
  await setEditorText(page, source);
  await shows("use the methods, such as a.add(b)", 12);
  await edit("timer + 1", "timer.add(1)");
  await shows('no state called "strat"', 18);
  await edit("strat", "start");
  await shows("tx is driven both by m.comb and by the clock", 25);
  await edit("m.sync(tx", "m.comb(tx");
  await built(page);

  // Completion brings the imports.
  await newFile("uart.test.ts", "test");
  await page.keyboard.type("sends a byte");
  await page.keyboard.press("Tab");
  await complete("Uar", /Uart.*\.\/uart/);
  await page.keyboard.type("()");
  await editorShows(page, 'import { Uart } from "./uart";');
  await page.keyboard.press("Escape");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("End");
  await paste(page, BENCH_BODY);

  const tests = await showPanel(page, "Tests");
  await tests.getByText("expected tx to be 1, but it is 0 at 185 ns (cycle 19)").click();
  const waves = panel(page, "Waveforms");
  await waves.getByText("cycle 19").waitFor();
  await waves.getByText("tx", { exact: true }).first().click();
  await panel(page, "Schematic").locator(".signal.selected").first().waitFor({ state: "attached" });
  await page.keyboard.press("Alt+Y");
  const why = panel(page, "Why this value?");
  await why.getByRole("button", { name: "shifter = 166 (0xa6)" }).click();
  await why.getByText("m.sync(shifter, shifter.shl(1));").waitFor();
  await page.getByText("Ln 27,").waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);

  await edit("shl", "shr");
  await tests.getByText("1 passed").waitFor();
});

test("the manual is searched and read in the page, and its samples run", async (context) => {
  const page = await openPage(context);
  await built(page);
  await page.keyboard.press("Shift+F1");
  const manual = panel(page, "Manual");
  await manual.getByRole("searchbox").fill("transparent readSync");
  await manual.getByRole("button", { name: "The language › Memories" }).click();
  const top = async (heading: string) => {
    const { y } = (await manual.getByRole("heading", { name: heading }).boundingBox())!;
    return Math.abs(y - (await manual.locator(".manual").boundingBox())!.y);
  };
  await expect.poll(() => top("Memories")).toBeLessThan(2);
  expect(await accessibilityFindings(page)).toEqual([]);

  await manual.getByRole("link", { name: "Verilog module" }).click();
  await manual.getByRole("heading", { name: "What the Verilog means here" }).waitFor();
  await manual.getByRole("button", { name: "Back" }).click();
  // This sample imports an earlier one.
  const sample = manual.locator(".manual-code", { hasText: "slowCount" });
  await sample.getByRole("button", { name: "Try it" }).click();
  await panel(page, "Waveforms").getByText("slowCount").first().waitFor();
  await manual.getByRole("heading", { name: "Clock domains" }).waitFor();
});
