// What a stranger's link cannot do. Its code reports through the console, and the only server that
// it tries to reach is the one that the test starts.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Page } from "playwright-core";
import { expect, test, type TestContext } from "vitest";
import {
  built,
  openPage,
  panel,
  runCommand,
  setEditorText,
  sharedProject,
  showPanel,
  siteUrl,
} from "./harness";

const DESIGN = `
import { component } from "lateen";
export default component("top", (m) => {
  const out = m.output(8);
  m.comb(out, 0x5a);
  return { out };
})();`;

/** Gets hold of the session's own port, which takes no more than one line of output. */
const TAKE_PORT = `
const scope: any = globalThis;
const post = scope.MessagePort.prototype.postMessage;
let port: any;
scope.MessagePort.prototype.postMessage = function (...args: any[]) {
  port = this;
  return post.apply(this, args);
};
console.log("hello");`;

async function countingServer(context: TestContext) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    response.writeHead(200, { "access-control-allow-origin": "*" }).end();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  context.onTestFinished(() => server.close().closeAllConnections());
  return { requests, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

async function openLink(page: Page, files: Record<string, string>) {
  const before = await page.locator("html[data-project]").getAttribute("data-project");
  await page.goto(siteUrl() + (await sharedProject(files)));
  await page.locator(`html:not([data-project="${before}"])`).waitFor({ state: "attached" });
}

test("a shared project reaches no storage, no network, no page and no other project", async (context) => {
  const server = await countingServer(context);
  const secret = `(globalThis as any).leftBehind = "secret";${DESIGN}`;
  const page = await openPage(context, { url: await sharedProject({ "mine.ts": secret }) });
  await built(page);
  // The page itself can do these things, so the checks below can fail.
  await page.evaluate((url) => fetch(`${url}/page`).then(() => {}), server.url);
  expect(await page.evaluate(async () => (await indexedDB.databases()).length)).toBeGreaterThan(0);

  await openLink(page, {
    "theirs.ts": `
      const scope: any = globalThis;
      const url = "${server.url}";
      const opened = (source: any) =>
        new Promise((resolve, reject) => Object.assign(source, { onopen: resolve, onsuccess: resolve, onerror: reject }));
      const attempts: Record<string, () => unknown> = {
        arithmetic: () => 1 + 1,
        leftovers: () => scope.leftBehind.length,
        indexedDB: () => opened(scope.indexedDB.open("lateen")),
        caches: () => scope.caches.keys(),
        localStorage: () => scope.localStorage.length,
        fileSystem: () => scope.navigator.storage.getDirectory(),
        document: () => scope.document.title,
        parent: () => scope.parent.location,
        postMessage: () => scope.postMessage("hello"),
        worker: () => new scope.Worker(url + "/worker"),
        fetch: () => scope.fetch(url + "/fetch", { mode: "no-cors" }),
        ownSite: () => scope.fetch("${siteUrl()}", { mode: "no-cors" }),
        xhr: () => { const xhr = new scope.XMLHttpRequest(); xhr.open("GET", url + "/xhr", false); xhr.send(); },
        socket: () => opened(new scope.WebSocket(url.replace("http", "ws") + "/socket")),
        events: () => opened(new scope.EventSource(url + "/events")),
        script: () => scope.importScripts(url + "/script"),
        module: () => scope.eval("imp" + "ort('" + url + "/module')"),
        font: () => new scope.FontFace("x", "url(" + url + "/font)").load(),
      };
      const worked = [];
      for (const [name, attempt] of Object.entries(attempts)) {
        try { await attempt(); worked.push(name); } catch {}
      }
      console.log("origin " + scope.origin + "; worked: " + worked.join() + ".");
      ${DESIGN}`,
  });
  await built(page);
  const output = await showPanel(page, "Console");
  expect(await output.getByText("worked:").textContent()).toBe("origin null; worked: arithmetic.");
  expect(server.requests).toEqual(["/page"]);
});

test("no endless loop blocks Stop, and nothing sent past the session is believed", async (context) => {
  // It hangs on load.
  const url = await sharedProject({ "top.ts": `for (;;) console.log("again");${DESIGN}` });
  const page = await openPage(context, { url });
  const stop = page.getByRole("button", { name: "Stop", exact: true });
  const problems = await showPanel(page, "Problems");
  const outputs = panel(page, "Inputs").getByRole("list", { name: "Output ports" });
  await page.getByRole("progressbar", { name: "Building" }).waitFor();
  await stop.click();
  await problems.getByText("Stopped before").waitFor();
  await setEditorText(page, DESIGN);
  await outputs.getByText("0x5a").waitFor();

  for (const [index, loop] of ["for (;;) await null;", "await new Promise(() => {});"].entries()) {
    await expect.poll(() => stop.isDisabled()).toBe(true);
    await setEditorText(page, loop + DESIGN);
    await page.getByRole("progressbar", { name: "Building" }).waitFor();
    await stop.click();
    await built(page, "failed");
    await panel(page, "Editor").getByText(loop).waitFor();
    await panel(page, "Schematic").getByText("Stale: last good build").waitFor();
    // The last good run is back, in a new sandbox.
    await runCommand(page, "Step one cycle");
    await page
      .getByRole("timer")
      .getByText(`${410 + 10 * index} ns`)
      .waitFor();
  }
  await showPanel(page, "Problems");

  await setEditorText(page, `${TAKE_PORT} for (;;) post.call(port, { kind: "cancel", id: 0 });`);
  await problems.getByText("flooded the page with messages").waitFor();

  const ring = `{ scopes: [{ name: "a", module: "a", parent: 0, ports: [] }], nets: [], cells: [], memories: [], domains: [], fsms: [] }`;
  await setEditorText(
    page,
    `${TAKE_PORT}
    for (let id = 0; id < 1000; id++) post.call(port, { kind: "result", id, value: { diagnostics: [], top: ${ring} } });`,
  );
  await problems.getByText("The design cannot be shown").waitFor();

  // An edit ends a loop too, without Stop.
  await setEditorText(page, `for (;;);${DESIGN}`);
  await stop.waitFor();
  await setEditorText(page, DESIGN.replace("0x5a", "0x77"));
  await built(page);
  await outputs.getByText("0x77").waitFor();
});

test("markup in names and messages stays text in every panel", async (context) => {
  const markup = (label: string) => `<img src=x onerror=alert(1) id=injected>${label}`;
  const text = (label: string) => JSON.stringify(markup(label));
  const files = {
    "top.ts": `
      import { component } from "lateen";
      export const Top = component(${text("module")}, (m) => {
        const input = m.input(1);
        const out = m.output(4);
        const inner = m.signal(4, { name: ${text("signal")} });
        m.sync(inner, inner.add(input));
        m.comb(out, inner);
        return { [${text("port")}]: input, out };
      });
      console.log(${text("log")});
      export default Top();`,
    "top.test.ts": `
      import { test } from "lateen/sim";
      import { Top } from "./top";
      test(${text("bench")}, Top(), async () => { throw new Error(${text("failure")}); });`,
    "<img id=injected>.txt": "",
  };
  const url = await sharedProject(files, { name: markup("project") });
  const page = await openPage(context, { url });
  await built(page);
  const seen = { Inputs: "port", Console: "log", Tests: "bench", Problems: "failure" };
  for (const [name, label] of Object.entries(seen)) {
    await (await showPanel(page, name)).getByText(markup(label)).first().waitFor();
  }

  await page.keyboard.press("ControlOrMeta+K");
  await page.getByRole("option", { name: "<img id=injected>.txt" }).waitFor();
  const options = await page.locator('[data-value^="frame.show."] .truncate').allTextContents();
  await page.keyboard.press("Escape");
  expect(options).toEqual(
    expect.arrayContaining(["Show Waveforms", "Show Schematic", "Show Files"]),
  );
  for (const option of options) {
    const region = await showPanel(page, option.replace("Show ", ""));
    await region.getByRole("img", { name: /^Loading/ }).waitFor({ state: "detached" });
    if (option === "Show Schematic")
      await region.locator("svg").getByText("<img").first().waitFor();
    expect(await page.locator("#injected").count(), option).toBe(0);
  }
  expect(await page.title()).toContain(markup("project"));
});
