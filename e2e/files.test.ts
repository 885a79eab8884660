import { strFromU8, strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { folderWith } from "../apps/cli/test/run";
import {
  accessibilityFindings,
  built,
  downloadedFiles,
  dropFiles,
  editorShows,
  fileRow,
  openPage,
  panel,
  projectButton,
} from "./harness";

test("files and folders are made, renamed, moved, deleted and brought back", async (context) => {
  const page = await openPage(context);
  await editorShows(page, "component");
  const files = panel(page, "Files");
  const name = async (text) => {
    await files.getByRole("textbox").fill(text);
    await files.getByRole("textbox").press("Enter");
  };
  await files.getByRole("button", { name: "New folder" }).click();
  await name("rtl");
  await fileRow(page, "rtl").click({ button: "right" });
  await page.getByRole("menuitem", { name: "New file" }).click();
  await name("<b>adder");
  await panel(page, "Editor").locator(".monaco-editor.focused").waitFor();
  await fileRow(page, "rtl/<b>adder.ts").press("F2");
  await name("../Counter.ts");
  await files.getByText("counter.ts already exists.").waitFor();
  await name("sum.ts");

  await fileRow(page, "counter.ts").dragTo(fileRow(page, "rtl"));
  await fileRow(page, "rtl/counter.ts").waitFor();
  await fileRow(page, "rtl").press("Delete");
  await built(page, "failed");
  await fileRow(page, "blinky.ts").getByRole("img", { name: "has errors" }).waitFor();
  await fileRow(page, "rtl/counter.ts").waitFor({ state: "detached" });
  await page.getByRole("button", { name: "Undo" }).click();
  await fileRow(page, "rtl/counter.ts").waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);

  const zip = await downloadedFiles(page);
  expect(Object.keys(zip).sort()).toEqual([
    "blinky.test.ts",
    "blinky.ts",
    "lateen.json",
    "rtl/counter.ts",
    "rtl/sum.ts",
  ]);
  expect(zip["rtl/counter.ts"]).toContain("export const Counter");
  expect(zip["blinky.ts"]).toContain('from "./rtl/counter"');
});

test("dropped files join the project, and a zip or a folder is a project of its own", async (context) => {
  const page = await openPage(context);
  await built(page);
  const notes = Buffer.from("\ufeffdéjà\r\nvu", "utf16le");
  await dropFiles(page, {
    "Notes é.TXT": notes,
    "logo.png": Uint8Array.of(0x89, 0, 0, 0),
  });
  await fileRow(page, "logo.png").waitFor();
  await editorShows(page, "déjà");
  expect((await downloadedFiles(page))["Notes é.TXT"]).toBe(strFromU8(notes));

  const zip = zipSync({ "a.ts": strToU8("// zipped") });
  await dropFiles(page, { "cut.zip": zip.slice(0, -9) });
  await page.getByText("its end is cut off").first().waitFor();
  await dropFiles(page, { "From Ada.ZIP": zip });
  await projectButton(page, "From Ada").waitFor();
  await editorShows(page, "zipped");

  // Only the browser itself can make a drop that holds a folder.
  const folder = folderWith({ "uart/rtl/tx.ts": "// tx", "uart/.env": "KEY" });
  const cdp = await page.context().newCDPSession(page);
  const data = { items: [], files: [`${folder}/uart`], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "dragOver", "drop"] as const) {
    await cdp.send("Input.dispatchDragEvent", { type, x: 600, y: 300, data });
    if (type === "dragEnter") await page.getByText("Drop to open").waitFor();
  }
  await projectButton(page, "uart").waitFor();
  expect(Object.keys(await downloadedFiles(page))).toEqual(["lateen.json", "rtl/tx.ts"]);
});
