import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { createProject, decodeFragment, encodeFragment } from "@lateen/project";
import { expect, test } from "vitest";
import {
  accessibilityFindings,
  built,
  downloadedFiles,
  dropFiles,
  editorShows,
  openPage,
  panel,
  projectButton,
  runCommand,
  saved,
  shareLink,
  siteUrl,
  storeDatabase,
  typeInEditor,
} from "./harness";

const fixture = (name) => readFileSync(new URL(`fixtures/format-1/${name}`, import.meta.url));

test("a link opens as a copy beside the reader's work, once", async (context) => {
  const author = await openPage(context);
  await typeInEditor(author, "// author\n");
  const link = await shareLink(author);

  const reader = await openPage(context);
  await typeInEditor(reader, "// reader\n");
  await reader.goto(link);
  await editorShows(reader, "// author");
  await built(reader);
  await reader.waitForURL(siteUrl());
  await reader.reload();
  await projectButton(reader, "blinky (2)").click();
  const rows = reader.getByRole("list", { name: "Your projects" }).getByRole("listitem");
  await rows.first().waitFor();
  expect(await rows.count()).toBe(2);
  await rows.last().getByRole("button").first().click();
  await editorShows(reader, "// reader");
});

test("a bad link says what is wrong, and a long one offers the zip", async (context) => {
  const files = { "noise.txt": randomBytes(3000).toString("hex") };
  const fragment = await encodeFragment(createProject({ name: "Long", files }));
  const page = await openPage(context, { url: fragment.slice(0, 2000) });
  const refusal = async (text) => {
    await page
      .getByRole("dialog", { name: "This link cannot be opened" })
      .getByText(text)
      .waitFor();
    await page.getByRole("button", { name: "OK" }).click();
  };
  await refusal("This link was cut off");
  await page.goto(`${siteUrl()}${fragment.slice(0, 99)}--${fragment.slice(101)}`);
  await refusal("This link is damaged");
  await page.goto(`${siteUrl()}#project=3.0.`);
  await refusal("made by a newer version");

  await page.goto(siteUrl() + fragment);
  await projectButton(page, "Long").waitFor();
  await page.getByRole("button", { name: "Share", exact: true }).click();
  const dialog = page.getByRole("dialog", { name: "Share" });
  await dialog.getByText("Some chat tools cut links").waitFor();
  const link = await dialog.getByRole("textbox", { name: "Link" }).inputValue();
  await dialog.getByText(`${link.length.toLocaleString("en")} characters`).waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);
  const download = () => dialog.getByRole("button", { name: "Download as zip" }).click();
  expect(await downloadedFiles(page, download)).toMatchObject(files);
});

test("an embed runs in a course page and stores nothing", async (context) => {
  const author = await openPage(context, { url: fixture("link.txt").toString().trim() });
  await author.getByRole("button", { name: "Share", exact: true }).click();
  const html = await author.getByRole("textbox", { name: "Embed in a page" }).inputValue();

  const course = await openPage(context, { url: "icon.svg" });
  await course.route("**/course", (route) =>
    route.fulfill({ contentType: "text/html", body: html }),
  );
  await course.goto(`${siteUrl()}course`);
  const frame = course.frameLocator("iframe");
  await frame.locator('html[data-build="ready"]').waitFor({ state: "attached" });
  expect(await course.evaluate("indexedDB.databases()")).toEqual([]);
  const [full] = await Promise.all([
    course.context().waitForEvent("page"),
    frame.getByRole("button", { name: "Open in Lateen" }).click(),
  ]);
  await projectButton(full, "Lampe à 3 bits").waitFor();
});

// The fixtures were written by the first release. Never make them again.
test.for(["link", "zip", "database"])("a %s of format 1 opens whole", async (kind, context) => {
  const url = { link: fixture("link.txt").toString().trim(), zip: "", database: "icon.svg" }[kind];
  const page = await openPage(context, { url });
  if (kind === "zip") await dropFiles(page, { "project.zip": fixture("project.zip") });
  if (kind === "database") {
    await storeDatabase(page, fixture("database.json").toString());
    await page.goto(siteUrl());
  }
  await projectButton(page, "Lampe à 3 bits").waitFor();
  await built(page);
  await saved(page);
  // At the saved cursor, 45 ns, five edges have each added 3, and the saved row shows binary.
  await panel(page, "Waveforms")
    .getByText(/^(0b)?111$/)
    .waitFor();
  const { format: _, ...expected } = JSON.parse(fixture("expected.json").toString());
  const opened = await decodeFragment(new URL(await shareLink(page)).hash);
  expect(opened.files).toEqual(expected.files);
  expect(opened).toMatchObject(expected);

  if (kind === "database") {
    await runCommand(page, "Earlier versions");
    await page.getByRole("button", { name: "Restore", exact: true }).click();
    await editorShows(page, "first draft");
  }
});
