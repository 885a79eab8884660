import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ServedFolder } from "../apps/cli/src/serve/folder";
import { startServer } from "../apps/cli/src/serve/server";
import { folderWith } from "../apps/cli/test/run";
import {
  accessibilityFindings,
  built,
  downloadedFiles,
  editorShows,
  fileRow,
  openPage,
  projectButton,
  runCommand,
  saved,
  setEditorText,
  siteUrl,
  typeInEditor,
} from "./harness";
import { SITE_FOLDER } from "./harness/site";

async function anotherTab(page, url = siteUrl()) {
  const tab = await page.context().newPage();
  await tab.goto(url);
  return tab;
}

async function crash(page) {
  const cdp = await page.context().newCDPSession(page);
  await Promise.all([page.waitForEvent("crash"), void cdp.send("Page.crash").catch(() => {})]);
}

test("projects survive an instant reload, and can be renamed, copied, deleted and restored", async (context) => {
  const page = await openPage(context);
  await built(page);
  await runCommand(page, "New project");
  await editorShows(page, "pause");
  await saved(page);
  await typeInEditor(page, "// mine");
  await page.reload();
  await editorShows(page, "// mine");

  await projectButton(page, "Untitled").click();
  const dialog = page.getByRole("dialog", { name: "Projects" });
  const act = async (name, action) => {
    await dialog.getByRole("button", { name: `Actions for ${name}`, exact: true }).click();
    await page.getByRole("menuitem", { name: action }).click();
  };
  await act("Untitled", "Rename");
  await dialog.getByRole("textbox").fill("<i>UART</i>");
  await dialog.getByRole("textbox").press("Enter");
  await act("<i>UART</i>", "Duplicate");
  await act("<i>UART</i> copy", "Delete");
  await dialog.getByRole("list", { name: "Deleted projects" }).waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);
  await dialog.getByRole("button", { name: "Restore" }).click();
  await dialog.getByRole("button", { name: /^<i>UART<\/i> copy/ }).click();
  await projectButton(page, "<i>UART</i> copy").waitFor();

  await runCommand(page, "Delete the project");
  await projectButton(page, "<i>UART</i>").waitFor();
  await page.getByRole("button", { name: "Undo" }).click();
  await projectButton(page, "<i>UART</i> copy").waitFor();

  await setEditorText(page, "// oops");
  await saved(page);
  await runCommand(page, "Earlier versions");
  await page.getByRole("dialog").locator("mark", { hasText: "// mine" }).waitFor();
  await page.getByRole("button", { name: "Restore", exact: true }).click();
  await editorShows(page, "// mine");
  await runCommand(page, "Earlier versions");
  await page.getByRole("dialog").locator("mark", { hasText: "// oops" }).waitFor();
});

test("two tabs follow each other, and edits that collide are both kept", async (context) => {
  const first = await openPage(context);
  await typeInEditor(first, "// one");
  await saved(first);
  const second = await anotherTab(first);
  await editorShows(second, "// one");
  await typeInEditor(second, "// two ");
  await editorShows(first, "// two // one");

  // While a transaction stays open, neither tab can save or hear of the other.
  await first.evaluate(`new Promise((resolve) => {
    indexedDB.open("lateen").onsuccess = ({ target }) => {
      const store = target.result.transaction("projects", "readwrite").objectStore("projects");
      const spin = () => (resolve(), window.released || (store.count().onsuccess = spin));
      store.count().onsuccess = spin;
    };
  })`);
  await setEditorText(first, "// left");
  await setEditorText(second, "// right");
  await first.evaluate("window.released = true");

  for (const tab of [first, second])
    await tab.getByText("was edited in two tabs at once").waitFor();
  const files = await downloadedFiles(second);
  expect([files["blinky.ts"], files["blinky.ts.conflict"]].sort()).toEqual(["// left", "// right"]);
  await second.getByRole("button", { name: "Take the other" }).click();
  await fileRow(first, "blinky.ts.conflict").waitFor({ state: "detached" });
  await editorShows(first, files["blinky.ts.conflict"]);
});

test("a crash keeps what was typed, and a project that took its tab down opens unrun", async (context) => {
  const page = await openPage(context);
  await built(page);
  // Typing goes on with no pause, up to the crash.
  await typeInEditor(page, "while (true); // kept" + ".".repeat(20), 60);
  await crash(page);

  const hung = await anotherTab(page);
  await editorShows(hung, "// kept");
  if (await hung.getByText("Safe mode.").isVisible())
    await hung.getByRole("button", { name: "Run it" }).click();
  await hung.waitForTimeout(500);
  await crash(hung);

  const safe = await anotherTab(page);
  await safe.getByText("Safe mode.").waitFor();
  await typeInEditor(safe, "// ");
  await safe.getByRole("button", { name: "Run it" }).click();
  await setEditorText(safe, `import { Counter } from "./counter";\nexport default Counter();`);
  await built(safe);
});

test("a full store says so, offers the work, and saves it once there is room", async (context) => {
  const page = await openPage(context, { url: "icon.svg" });
  const cdp = await page.context().newCDPSession(page);
  const { origin } = new URL(siteUrl());
  await cdp.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  await page.goto(siteUrl());
  await typeInEditor(page, "// precious");
  const alert = page.getByRole("alert").filter({ hasText: "storage is full" });
  const files = await downloadedFiles(page, () => alert.getByRole("button").click());
  expect(files["blinky.ts"]).toMatch(/^\/\/ precious/);

  await cdp.send("Storage.overrideQuotaForOrigin", { origin });
  await saved(page);
  await editorShows(await anotherTab(page), "// precious");
});

test("with storage blocked the page still works, and says that nothing is saved", async (context) => {
  const page = await openPage(context, { url: "icon.svg" });
  await page.addInitScript(
    `indexedDB.open = () => { throw new DOMException("", "SecurityError"); }`,
  );
  await page.goto(siteUrl());
  await page.getByRole("alert").filter({ hasText: "storage is unavailable" }).waitFor();
  await built(page);
});

test("a folder on disk is edited from the page, and the page follows the disk", async (context) => {
  const root = folderWith({ "top.ts": "// from disk\r\n", "run.vcd": "" });
  const server = await startServer({ site: SITE_FOLDER, port: 0, folder: new ServedFolder(root) });
  context.onTestFinished(server.close);
  const page = await openPage(context, { url: server.url });
  await editorShows(page, "from disk");
  await page.getByText("1 file not shown").waitFor();
  await typeInEditor(page, "// page ");
  await expect
    .poll(() => readFileSync(join(root, "top.ts"), "utf8"))
    .toBe("// page // from disk\r\n");

  writeFileSync(join(root, "top.ts"), "// from vim\n");
  writeFileSync(join(root, "new.txt"), "");
  await editorShows(page, "from vim");
  await fileRow(page, "new.txt").waitFor();

  server.close();
  await typeInEditor(page, "// late ");
  await page.getByRole("alert").filter({ hasText: "lateen serve is not running" }).waitFor();
  const port = Number(new URL(server.url).port);
  const restarted = await startServer({ site: SITE_FOLDER, port, folder: new ServedFolder(root) });
  context.onTestFinished(restarted.close);
  await page.goto(restarted.url);
  await expect.poll(() => readFileSync(join(root, "top.ts"), "utf8")).toBe("// late // from vim\n");
});
