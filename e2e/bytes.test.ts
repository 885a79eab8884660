import { appendFileSync, chmodSync, existsSync, readFileSync, renameSync, statSync } from "node:fs";
import { join } from "node:path";
import { decodeFragment, storeProject } from "@lateen/project";
import { expect, test } from "vitest";
import { ServedFolder } from "../apps/cli/src/serve/folder";
import { startServer } from "../apps/cli/src/serve/server";
import { folderWith } from "../apps/cli/test/run";
import { requireTool } from "../testing/tools";
import {
  accessibilityFindings,
  built,
  dropFiles,
  editorShows,
  fileRow,
  launchChromium,
  openPage,
  panel,
  paste,
  projectButton,
  runCommand,
  saved,
  setEditorText,
  shareLink,
  sharedProject,
  siteUrl,
  storeDatabase,
  typeInEditor,
} from "./harness";
import { SITE_FOLDER } from "./harness/site";

async function serve(context, files) {
  const root = folderWith(files);
  const server = await startServer({ site: SITE_FOLDER, port: 0, folder: new ServedFolder(root) });
  context.onTestFinished(server.close);
  const page = await openPage(context, { url: server.url });
  const at = (path) => join(root, path);
  return {
    page,
    at,
    onDisk: (path, encoding = "utf8") =>
      expect.poll(() => readFileSync(at(path), encoding), { timeout: 30_000 }),
  };
}

async function rename(page, path, name) {
  await fileRow(page, path).press("F2");
  await page.getByRole("textbox", { name: "New name" }).fill(name);
  await page.keyboard.press("Enter");
}

test("typing goes on through edits from outside, and Undo leaves those alone", async (context) => {
  const { page, at, onDisk } = await serve(context, { "top.ts": "\r\n// last\r\n" });
  await editorShows(page, "last");
  await typeInEditor(page, "// ");
  const typing = page.keyboard.type("abcdefghijklmnopqrstuvwxyz0123456789", { delay: 60 });
  await onDisk("top.ts").toMatch(/^\/\/ abc/);
  appendFileSync(at("top.ts"), "// outside\r\n");
  await typing;
  await editorShows(page, "outside");
  await page.keyboard.type("!");
  await onDisk("top.ts").toBe(
    "// abcdefghijklmnopqrstuvwxyz0123456789!\r\n// last\r\n// outside\r\n",
  );
  expect(existsSync(at("top.ts.conflict"))).toBe(false);

  // A selection outlasts another edit, and so does the history from before both.
  await page.keyboard.press("Shift+ArrowLeft");
  appendFileSync(at("top.ts"), "// again\r\n");
  await editorShows(page, "again");
  await page.keyboard.type("?");
  await onDisk("top.ts").toContain("789?\r\n");
  for (let step = 0; step < 12; step++) await page.keyboard.press("ControlOrMeta+Z");
  const others = "\r\n// last\r\n// outside\r\n// again\r\n";
  await onDisk("top.ts").toBe(others);
  for (let step = 0; step < 12; step++) await page.keyboard.press("ControlOrMeta+Shift+Z");
  await onDisk("top.ts").toBe(`// abcdefghijklmnopqrstuvwxyz0123456789?${others}`);
  for (let step = 0; step < 12; step++) await page.keyboard.press("ControlOrMeta+Z");
  await onDisk("top.ts").toBe(others);

  await page.keyboard.press("ControlOrMeta+End");
  renameSync(at("top.ts"), at("main.ts"));
  await fileRow(page, "main.ts").waitFor();
  await page.keyboard.type("// moved");
  await onDisk("main.ts").toBe(`${others}// moved`);
});

test("on disk, a move and an edit keep every other byte, and a refusal changes nothing", async (context) => {
  const { page, at, onDisk } = await serve(context, {
    "top.ts": 'import rom from "./fw/rom.bin" with { type: "bytes" };\nrom;\n',
    "fw/rom.bin": Buffer.from("3e410dd301c3ff80fe0a76c9", "hex"),
    "fw/sjis.txt": Buffer.from("834a83458393835e0a", "hex"),
    "notes.txt": "only copy",
    sim: "\0",
    ".gitignore": "sim",
  });
  chmodSync(at("fw/sjis.txt"), 0o755);
  await rename(page, "fw", "firmware");
  await editorShows(page, "./firmware/rom.bin");
  await onDisk("firmware/rom.bin", "hex").toBe("3e410dd301c3ff80fe0a76c9");

  await rename(page, "notes.txt", "sim/notes.txt");
  await page.getByText("sim is a file, not a folder").first().waitFor();
  await fileRow(page, "notes.txt").waitFor();

  await fileRow(page, "firmware/sjis.txt").click();
  await editorShows(page, "ƒJ");
  await typeInEditor(page, "x");
  await paste(page, "→");
  await page.getByText("cannot hold “→”").first().waitFor();
  await page.keyboard.type("y");
  await onDisk("firmware/sjis.txt", "hex").toBe("7879834a83458393835e0a");
  expect(statSync(at("firmware/sjis.txt")).mode & 0o777).toBe(0o755);
});

const ROM = `import { component } from "lateen";
export default component("top", (m) => {
  const rom = m.memory(32, 16);
  const second = m.output(32);
  m.comb(second, rom.read(1));
  return { second };
})();
`;

test("a dropped binary is shown, fills a memory, and is typed when imported", async (context) => {
  const page = await openPage(context, {
    url: await sharedProject({ "top.ts": ROM }),
    types: true,
  });
  await built(page);
  await dropFiles(page, { "my program.bin": Buffer.from("93858001130d7d68", "hex") });
  await panel(page, "Editor").getByText("93 85 80 01 13 0d 7d 68").waitFor();
  await page.getByRole("button", { name: "Fill a memory…" }).click();
  await page.getByText("Fills 2 rows: 01808593 687d0d13").waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);
  await page.getByRole("button", { name: "Fill", exact: true }).click();
  await panel(page, "Waveforms")
    .getByText(/687d0d13|1753025811/i)
    .first()
    .waitFor();

  await fileRow(page, "top.ts").click();
  const importing = 'import image from "./my program.bin" with { type: "bytes" };\n';
  await setEditorText(page, `${importing}export const text: string = image;\n${ROM}`);
  await page
    .getByText(/Type 'Uint8Array.*' is not assignable to type 'string'/)
    .first()
    .waitFor();
});

test("a browser that may clear its storage says so, and offers the zip", async (context) => {
  const page = await openPage(context, { url: "icon.svg" });
  await page.addInitScript("StorageManager.prototype.persist = async () => false");
  await page.goto(siteUrl());
  await typeInEditor(page, "// mine");
  await page.getByRole("button", { name: "The browser may clear it" }).click();
  const zip = page.getByRole("dialog").getByRole("button", { name: "Download as zip" });
  const [download] = await Promise.all([page.waitForEvent("download"), zip.click()]);
  expect(download.suggestedFilename()).toBe("blinky.zip");
});

test("a design that runs out of memory is told so", async (context) => {
  // As on a desktop, the sandbox gets a process of its own. A small heap fills sooner.
  const flags = ["--site-per-process", "--js-flags=--max-old-space-size=256"];
  const browser = await launchChromium(requireTool(context, "chromium"), ...flags);
  context.onTestFinished(() => browser.close());
  const page = await browser.newPage({ serviceWorkers: "block" });
  await page.route(/ts\.worker/, (route) =>
    route.fulfill({ contentType: "text/javascript", body: "" }),
  );
  // Playwright gives a page up once any of its frames has crashed, but the browser knows its title.
  await page.addInitScript(`setInterval(() => {
    if (document.body?.textContent.includes("ran out of memory. Look")) document.title = "told";
  }, 200)`);
  const greedy = "const kept = [];\nfor (;;) kept.push(new Array(1e7).fill(1.5));";
  await page.goto(siteUrl() + (await sharedProject({ "top.ts": greedy })));
  const cdp = await browser.newBrowserCDPSession();
  const titles = async () =>
    (await cdp.send("Target.getTargets")).targetInfos.map(({ title }) => title);
  await expect.poll(titles, { timeout: 60_000, interval: 500 }).toContain("told");
});

const fixture = (name) => readFileSync(new URL(`fixtures/format-2/${name}`, import.meta.url));

// The fixtures were written by the release that brought format 2. Never make them again.
test.for(["link", "zip", "database"])("a %s of format 2 opens whole", async (kind, context) => {
  const url = { link: fixture("link.txt").toString().trim(), zip: "", database: "icon.svg" }[kind];
  const page = await openPage(context, { url });
  if (kind === "zip") await dropFiles(page, { "project.zip": fixture("project.zip") });
  if (kind === "database") {
    await storeDatabase(page, fixture("database.json").toString());
    await page.goto(siteUrl());
  }
  await projectButton(page, "Mémoire morte").waitFor();
  await built(page);
  await saved(page);
  await panel(page, "Waveforms")
    .getByText(/687d0d13|1753025811/i)
    .first()
    .waitFor();
  const { format: _, ...expected } = JSON.parse(fixture("expected.json").toString());
  const opened = storeProject(await decodeFragment(new URL(await shareLink(page)).hash));
  expect(opened.files).toEqual(expected.files);
  expect(opened).toMatchObject(expected);

  if (kind === "database") {
    await runCommand(page, "Earlier versions");
    await page.getByRole("button", { name: "Restore", exact: true }).click();
    await editorShows(page, "first draft");
  }
});
