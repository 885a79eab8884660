import { readFile } from "node:fs/promises";
import { strFromU8, unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { panel, runCommand } from "./actions";

/** Waits until the status bar says that everything is stored. */
export async function saved(page: Page): Promise<void> {
  await page.getByText(/^Saved (in this browser|on disk)$/).waitFor();
}

export function projectButton(page: Page, name: string) {
  return page.getByRole("button", { name: `Project: ${name}`, exact: true });
}

export function fileRow(page: Page, path: string) {
  return panel(page, "Files").getByTitle(path, { exact: true });
}

/** Waits until the editor shows some text. */
export async function editorShows(page: Page, text: string): Promise<void> {
  await panel(page, "Editor").locator(".view-lines").getByText(text).first().waitFor();
}

/** Types at the start of the editor's current file. */
export async function typeInEditor(page: Page, text: string, delay = 0): Promise<void> {
  await panel(page, "Editor")
    .locator(".view-lines")
    .click({ position: { x: 2, y: 2 } });
  await page.keyboard.press("ControlOrMeta+Home");
  await page.keyboard.type(text, { delay });
}

/** The texts in the zip that `start` downloads, by default the open project's. */
export async function downloadedFiles(
  page: Page,
  start = () => runCommand(page, "Download as zip"),
): Promise<Record<string, string>> {
  const [download] = await Promise.all([page.waitForEvent("download"), start()]);
  const entries = Object.entries(unzipSync(await readFile(await download.path())));
  return Object.fromEntries(entries.map(([path, bytes]) => [path, strFromU8(bytes)]));
}

/** Presses Share, and returns the link that it copied. */
export async function shareLink(page: Page): Promise<string> {
  await page.getByRole("button", { name: "Share", exact: true }).click();
  const dialog = page.getByRole("dialog", { name: "Share" });
  await dialog.getByRole("button", { name: "Copied" }).waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await dialog.getByRole("button", { name: "Done" }).click();
  return link;
}

/** Puts a fixture's database into the browser. `{ "bytes": [...] }` there is a `Uint8Array`. */
export async function storeDatabase(page: Page, json: string): Promise<void> {
  await page.evaluate(`new Promise((resolve) => {
    const revive = (key, value) => (value?.bytes ? Uint8Array.from(value.bytes) : value);
    const { name, version, stores } = JSON.parse(${JSON.stringify(json)}, revive);
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
      for (const { name, keyPath, entries } of stores) {
        const store = request.result.createObjectStore(name, { keyPath });
        for (const [key, value] of entries) store.put(value, keyPath ? undefined : key);
      }
    };
    request.onsuccess = () => resolve(request.result.close());
  })`);
}
