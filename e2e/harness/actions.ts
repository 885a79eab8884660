import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";

export function launchChromium(executablePath: string, ...flags: string[]): Promise<Browser> {
  return chromium.launch({ executablePath, args: ["--disable-gpu", ...flags] });
}

/** A panel, by its name. */
export function panel(page: Page, name: string): Locator {
  return page.getByRole("region", { name, exact: true });
}

/** Runs the palette's best match for `title`. */
export async function runCommand(page: Page, title: string): Promise<void> {
  await page.locator(".top-bar").waitFor();
  await page.keyboard.press("ControlOrMeta+K");
  const palette = page.getByRole("dialog", { name: "Command palette" });
  await palette.getByRole("combobox").fill(title);
  await palette.getByRole("option").first().click();
  await palette.waitFor({ state: "detached" });
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
}

/** Opens a panel and returns it. */
export async function showPanel(page: Page, name: string): Promise<Locator> {
  await runCommand(page, `Show ${name}`);
  await panel(page, name).waitFor();
  return panel(page, name);
}

/** Waits until the results belong to the present files: `ready`, or `failed` for a broken design. */
export async function built(page: Page, state: "ready" | "failed" = "ready"): Promise<void> {
  await page.locator(`html[data-build="${state}"]`).waitFor({ state: "attached" });
}

/** Opens an example, by its title, and waits for its results. */
export async function openExample(page: Page, title: string): Promise<void> {
  const before = await page.locator("html[data-project]").getAttribute("data-project");
  await runCommand(page, `Open example: ${title}`);
  await page.locator(`html:not([data-project="${before}"])`).waitFor({ state: "attached" });
  await built(page);
}

/** Starts a run to a time or a condition. */
export async function runUntil(page: Page, condition: string): Promise<void> {
  await runCommand(page, "Run until");
  await page.getByRole("textbox", { name: "Run until" }).fill(condition);
  await page.keyboard.press("Enter");
}

export async function focusEditor(page: Page): Promise<void> {
  await panel(page, "Editor").locator(".view-lines").waitFor();
  await panel(page, "Editor").locator(".editor-host").focus();
}

/** Replaces the text of the editor's current file, as pasting over it would. */
export async function setEditorText(page: Page, text: string): Promise<void> {
  await focusEditor(page);
  await page.keyboard.press("ControlOrMeta+A");
  await paste(page, text);
}

/** Unlike typing, this makes the editor neither indent nor close brackets. */
export async function paste(page: Page, text: string): Promise<void> {
  await page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
    document.activeElement?.dispatchEvent(event);
  }, text);
}

/** Drops files on the page, as from a file manager. */
export async function dropFiles(page: Page, files: Record<string, string | Uint8Array>) {
  const encoded = Object.entries(files).map(([name, content]) => ({
    name,
    base64: Buffer.from(content).toString("base64"),
  }));
  await page.locator(".top-bar").waitFor();
  await page.evaluate((list) => {
    const dataTransfer = new DataTransfer();
    for (const { name, base64 } of list) {
      const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
      dataTransfer.items.add(new File([bytes], name));
    }
    const init = { dataTransfer, bubbles: true, cancelable: true };
    document.body.dispatchEvent(new DragEvent("drop", init));
  }, encoded);
}

/** The serious and critical findings of axe-core, one line each. */
export async function accessibilityFindings(page: Page): Promise<string[]> {
  const script = createRequire(import.meta.url).resolve("axe-core/axe.min.js");
  await page.evaluate(await readFile(script, "utf8"));
  const { violations } = await page.evaluate<import("axe-core").AxeResults>(
    `axe.run({ iframes: false, resultTypes: ["violations"] })`,
  );
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 200)}`));
}

/** Writes `PREFIX-light.png` and `PREFIX-dark.png`. */
export async function screenshotThemes(page: Page, prefix: string): Promise<void> {
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme="${colorScheme}"]`).waitFor({ state: "attached" });
    await page.waitForTimeout(200);
    await page.screenshot({ path: `${prefix}-${colorScheme}.png` });
  }
}
