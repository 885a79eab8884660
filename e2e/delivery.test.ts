import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { scratchFolder } from "../testing/tools";
import {
  built,
  editorShows,
  openPage,
  panel,
  sharedProject,
  siteUrl,
  typeInEditor,
} from "./harness";
import { SITE_FOLDER, serveFolder } from "./harness/site";

test("the first design runs on 2 MB, and nothing comes from another site", async (context) => {
  const page = await openPage(context, { url: "icon.svg" });
  const requested = new Set<string>();
  page.context().on("request", (request) => requested.add(request.url()));
  // The editor's services with their types, ELK and Yosys are held back, to show that the first
  // design does without them.
  const later = /(ts|editor)\.worker|-sources|elk|yosys/i;
  let release;
  const simulated = new Promise((resolve) => (release = resolve));
  await page.context().route(later, (route) => simulated.then(() => route.continue()));
  await page.goto(siteUrl());
  await built(page);
  await editorShows(page, "component");

  const bytes = [...requested]
    .filter((url) => url.startsWith(siteUrl()) && !later.test(url))
    .map((url) => readFileSync(join(SITE_FOLDER, url.slice(siteUrl().length) || "index.html")))
    .reduce((sum, file) => sum + gzipSync(file).length, 0);
  console.log(`First design, with the editor: ${bytes} bytes gzipped`);
  expect(bytes).toBeGreaterThan(100_000);
  expect(bytes).toBeLessThan(2_000_000);

  release();
  await panel(page, "Schematic").getByText("ticks").first().waitFor();
  expect(
    [...requested].filter((url) => /^(http|ws)/.test(url) && !url.startsWith(siteUrl())),
  ).toEqual([]);
  const licences = await (await page.request.get(`${siteUrl()}licences.txt`)).text();
  for (const name of ["monaco-editor", "elkjs", "@yowasp/yosys", "react", "workbox-core"]) {
    expect(licences).toMatch(new RegExp(`^${name} \\d`, "m"));
  }
});

test("an update is offered, and the site then works with its host gone, Yosys included", async (context) => {
  const folder = scratchFolder();
  cpSync(SITE_FOLDER, folder, { recursive: true });
  const site = await serveFolder(folder);
  context.onTestFinished(site.close);
  const files = { "inverter.v": "module inverter(input a, output y); assign y = !a; endmodule" };
  const url = site.url + (await sharedProject(files));
  const page = await openPage(context, { url, serviceWorkers: "allow" });
  await built(page);
  await page.waitForFunction("navigator.serviceWorker.controller");

  appendFileSync(join(folder, "sw.js"), "\n// the next release");
  await page.evaluate("navigator.serviceWorker.ready.then((worker) => void worker.update())");
  await page.getByText("A new version of Lateen is ready").first().waitFor();
  await site.close();

  await typeInEditor(page, "/* kept */ ");
  const reload = page.getByRole("button", { name: "Reload" });
  await Promise.all([page.waitForEvent("load"), reload.click()]);
  await editorShows(page, "/* kept */");
  await built(page);
});
