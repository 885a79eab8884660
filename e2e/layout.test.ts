import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { builtInLef, builtInPdk, layoutToGds, readGds, topCells, writeGds } from "@lateen/layout";
import { zipSync } from "fflate";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { pairOfGates } from "../packages/layout/test/drawn-by-hand";
import { accessibilityFindings, built, dropFiles, editorShows, openPage, panel } from "./harness";
import { runCommand, saved, setEditorText, sharedProject } from "./harness";

const SMALL = { viewport: { width: 1200, height: 700 } };
const pdk = builtInPdk();

const drawn = (page: Page) =>
  page.locator('canvas[data-drawn="true"]').waitFor({ state: "attached" });

async function downloaded(page: Page, start: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent("download"), start()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

async function find(page: Page, name: string) {
  await page.getByPlaceholder("Find a cell or wire").fill(name);
  await page.getByRole("option").filter({ hasText: name }).first().click();
  return page.getByRole("region", { name: "Selection" });
}

const COUNTER = `import { component } from "lateen";
export default component("tally", (m) => {
  const top = m.output(1);
  const count = m.signal(3);
  m.comb(top, count.all());
  m.sync(count, count.add(1));
  return { top };
})();`;

test("an edit becomes a checked GDS, whose wires lead to the source and the waves, and back", async (context) => {
  const page = await openPage(context, SMALL);
  await built(page);
  await setEditorText(page, COUNTER);
  await runCommand(page, "Lay out the design");
  const report = panel(page, "Layout report");
  await report.getByText("Clean and in time").waitFor({ timeout: 110_000 });
  await report.getByText("Cannot be manufactured").waitFor();
  expect(await report.getByRole("img", { name: "passed" }).count()).toBe(5);
  const gds = await downloaded(page, () => report.getByRole("button", { name: "GDS" }).click());
  const library = readGds(gds.bytes);
  expect([gds.name, topCells(library)]).toEqual(["tally.gds", ["tally"]]);
  expect(
    library.cells.get("tally")!.references.filter(({ cell }) => cell.startsWith("DFF")),
  ).toHaveLength(3);
  await report.getByRole("button", { name: "Check against the source" }).click();
  await report
    .getByRole("listitem")
    .filter({ hasText: "Equivalence" })
    .getByRole("img", { name: "passed" })
    .waitFor();

  const selection = await find(page, "count_2");
  await selection.getByText("Setup slack").waitFor();
  expect(await selection.getByRole("button", { name: "Source" }).getAttribute("title")).toMatch(
    /\.ts:[46]$/,
  );
  expect(await accessibilityFindings(page)).toEqual([]);
  await selection.getByRole("button", { name: "Waves" }).click();
  await panel(page, "Waveforms").getByText("count").first().waitFor();

  await selection.getByRole("button", { name: "Clear the selection" }).click();
  await editorShows(page, "count");
  await panel(page, "Editor").locator(".view-lines").getByText("count").first().click();
  await selection.getByText("3 cells, 3 wires").waitFor();

  await page.getByRole("button", { name: "Critical path" }).click();
  await selection.getByText("Path, setup").waitFor();
  await page.getByRole("textbox", { name: "Clock" }).fill("5 ns");
  await page.keyboard.press("Enter");
  await page.getByText("The clock or the constraints have changed").waitFor();
}, 240_000);

const GATES = `module chain (input clk, input d, output q);
  wire [40:0] n;
  assign n[0] = d;
  assign q = n[40];
${Array.from({ length: 40 }, (_, at) => `  DFF_X1 f${at} (.CLK(clk), .D(n[${at}]), .Q(n[${at + 1}]));`).join("\n")}
endmodule`;

function pdkZip() {
  const { process } = pdk.technology;
  const layers = Object.fromEntries(
    Object.entries(process.layers).filter(([name]) => /\d/.test(name)),
  );
  const texts = {
    "pdk/tech.lef": builtInLef(),
    "pdk/cells.lib": pdk.liberty.text,
    "pdk/lateen-process.json": JSON.stringify({ version: 1, ...process, layers, name: "homemade" }),
  };
  const files = Object.entries(texts).map(([path, text]) => [path, new TextEncoder().encode(text)]);
  return zipSync({ ...Object.fromEntries(files), "pdk/cells.gds": writeGds(pdk.cells) });
}

test("a dropped PDK is kept, settings come in layers, and a die that is too small is cured", async (context) => {
  const page = await openPage(context, {
    ...SMALL,
    url: await sharedProject({ "chain.v": GATES }),
  });
  await dropFiles(page, { "pdk.zip": pdkZip() });
  await page.getByText("Added homemade", { exact: true }).waitFor();

  await page.getByRole("button", { name: "Layout settings" }).click();
  const dialog = page.getByRole("dialog", { name: "Layout settings" });
  const width = dialog.getByRole("textbox", { name: "Strap width, µm" });
  const enter = async (text: string) => void (await width.fill(text), await width.press("Enter"));
  await dialog.getByRole("radio", { name: /All my projects/ }).click();
  await enter("-1");
  await dialog.getByText("Give a number from").waitFor();
  await enter("0.8");
  await dialog.getByRole("radio", { name: "This project" }).click();
  expect(await width.inputValue()).toBe("0.8");
  await enter("1");
  await dialog.getByRole("button", { name: "Reset: Strap width, µm" }).click();
  expect(await width.inputValue()).toBe("0.8");
  await dialog.getByRole("button", { name: "Done" }).click();

  await page.getByRole("button", { name: /^Die:/ }).click();
  await page.getByRole("menuitemcheckbox", { name: "A fixed size" }).click();
  await page.getByLabel("The die’s width and height").fill("30x20");
  await page.keyboard.press("Enter");
  await saved(page);
  await page.reload();
  await runCommand(page, "Timing layout");
  await runCommand(page, "Layout workspace");
  await page.getByRole("button", { name: "Technology: homemade" }).waitFor();

  const layout = panel(page, "Layout");
  await layout.getByRole("button", { name: "Lay out" }).click();
  await layout.getByRole("button", { name: "Cancel" }).click();
  await layout.getByText("See it as a chip").waitFor();
  await layout.getByRole("button", { name: "Lay out" }).click();
  await layout.getByRole("button", { name: /^Try \d+ × \d+ µm$/ }).click();
  await panel(page, "Layout report").getByText("Clean and in time").waitFor();
  await (await find(page, "f7")).getByText("Storage").waitFor();
}, 240_000);

/** How many pixels of a picture are strongly pink, which is the colour of metal3. */
function pinkIn(page: Page, png: Buffer): Promise<number> {
  return page.evaluate(async (base64) => {
    const image = await createImageBitmap(
      new Blob([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))]),
    );
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
    canvas.drawImage(image, 0, 0);
    const { data } = canvas.getImageData(0, 0, image.width, image.height);
    let count = 0;
    for (let at = 0; at < data.length; at += 4) {
      if (data[at] > data[at + 1] + 60 && data[at + 2] > data[at + 1] + 30) count++;
    }
    return count;
  }, png.toString("base64"));
}

test("a GDS file is drawn, measured and exported, and a damaged one is refused", async (context) => {
  const page = await openPage(context, SMALL);
  const die = { x0: 0, y0: 0, x1: 12_200, y1: 9600 };
  const gds = writeGds(layoutToGds({ ...pairOfGates(), die }, pdk.cells));
  await dropFiles(page, { "broken.gds": gds.subarray(0, 500) });
  await page.getByText("broken.gds is cut short").first().waitFor();
  await dropFiles(page, { "pair.gds": gds });
  await page.getByText("Viewing pair.gds").waitFor();
  const canvas = page.getByRole("application", { name: /^The layout/ });
  const pink = async () => (await drawn(page), pinkIn(page, await canvas.screenshot()));
  expect(await pink()).toBeGreaterThan(500);

  await page.getByRole("button", { name: "Download" }).click();
  const picture = await downloaded(page, () => page.getByRole("menuitem", { name: /PNG/ }).click());
  expect([picture.name, picture.bytes.readUInt32BE(16)]).toEqual(["pair.png", 3000]);
  expect(await pinkIn(page, picture.bytes)).toBeGreaterThan(5000);
  await panel(page, "Layers").getByRole("checkbox", { name: "metal3", exact: true }).click();
  expect(await pink()).toBe(0);

  const selection = await find(page, "second");
  await selection.getByText("2.8 × 3.2 µm").waitFor();
  await canvas.press("Escape");
  await drawn(page);
  // What is found is framed in the part of the view that the selection's card leaves free.
  const { width, height } = (await canvas.boundingBox())!;
  await canvas.click({ position: { x: 0.3 * width, y: height / 2 } });
  await selection.getByText("XOR2_X1").waitFor();
  await canvas.press("r");
  await canvas.click();
  await canvas.click({ position: { x: 20, y: 20 } });
  await page.getByRole("button", { name: "Remove the rulers" }).waitFor();
});

test("sky130 is fetched only after asking, and a file with another hash is not kept", async (context) => {
  const requests: string[] = [];
  const mirror = createServer(({ url }, response) => {
    requests.push(url!);
    response.writeHead(200, { "access-control-allow-origin": "*" }).end("not the pinned file");
  });
  await new Promise<void>((resolve) => mirror.listen(0, "127.0.0.1", resolve));
  context.onTestFinished(() => void mirror.close().closeAllConnections());
  const page = await openPage(context, SMALL);
  await page.context().route(
    (url) => url.protocol.startsWith("http") && url.hostname !== "127.0.0.1",
    (route) => {
      requests.push(route.request().url());
      return route.abort();
    },
  );
  await runCommand(page, "Download sky130");
  const dialog = page.getByRole("dialog", { name: "Download sky130?" });
  await dialog.getByText("Use a mirror").click();
  await dialog
    .getByLabel("Address")
    .fill(`http://127.0.0.1:${(mirror.address() as AddressInfo).port}/`);
  expect(requests).toEqual([]);
  await dialog.getByRole("button", { name: /^Download/ }).click();
  await dialog.getByText("its hash differs").waitFor();
  expect(requests).toEqual(["/lef/sky130_fd_sc_hd.tlef"]);
  await dialog.getByRole("button", { name: "Cancel" }).click();
  await page.getByRole("button", { name: "Technology: Built-in" }).waitFor();
});
