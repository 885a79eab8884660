// Measures how soon schematics appear in the built page, and the longest that the tab is busy
// meanwhile. The peer is the usual method, on the same ELK: every cell in one flat graph.
//
//   npm run bench:schematic [-- path/to/picorv32.v]
import { readdirSync, readFileSync } from "node:fs";
import { elaborate } from "@lateen/hdl-core";
import { cellInputs, cellOutputs, connectivity, type Netlist } from "@lateen/netlist";
import { SchematicRenderer, scopeAt } from "@lateen/netlist-viewer";
import { importHdl } from "@lateen/yosys";
import Elk from "elkjs/lib/elk.bundled.js";
import type { Browser } from "playwright-core";
import { launchChromium } from "../e2e/harness/actions";
import { sharedProject } from "../e2e/harness/links";
import { startSite } from "../e2e/harness/site";
import computer from "../examples/rv32i/computer";
import { findTool } from "../testing/tools";

/** Registers with four operators each, whose operands are other registers: five cells a stage. */
function stages(count: number): string {
  return `import { component, mux } from "lateen";
    export default component("stages", (m) => {
      const x = m.input(8), go = m.input(1), y = m.output(8);
      const r = Array.from({ length: ${count} }, (_, i) => m.signal(8, { name: "r" + i }));
      const near = (i: number) => r[i] ?? x;
      r.forEach((own, i) => m.sync(own, mux(go, near(i - 1).add(own), near(i - 2).xor(near(i + 3)).and(x))));
      m.comb(y, near(${count - 1}));
      return { x, go, y };
    })();`;
}

/** From the end of the build until a frame with the picture, on a first visit. Runs in the page. */
function watch(): void {
  const marks = { built: 0, shown: 0, longestTask: 0 };
  Object.assign(globalThis, { marks });
  new PerformanceObserver((list) => {
    for (const { startTime, duration } of list.getEntries()) {
      if (marks.built && startTime > marks.built)
        marks.longestTask = Math.max(marks.longestTask, duration);
    }
  }).observe({ type: "longtask" });
  const observer = new MutationObserver(() => {
    if (document.documentElement.dataset.build === "ready") marks.built ||= performance.now();
    if (!marks.built || !document.querySelector("svg.schematic .node, .schematic-summary")) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => (marks.shown = performance.now())));
  });
  observer.observe(document, { subtree: true, childList: true, attributeFilter: ["data-build"] });
}

async function inPage(browser: Browser, url: string, name: string): Promise<void> {
  const page = await browser.newPage({
    viewport: { width: 1366, height: 768 },
    serviceWorkers: "block",
  });
  // tsx wraps named functions in this helper, also those that are sent to the page.
  await page.addInitScript("globalThis.__name = (fn) => fn");
  await page.addInitScript(watch);
  await page.goto(url);
  await page.waitForFunction("marks.shown", undefined, { timeout: 600_000 });
  const { built, shown, longestTask } = await page.evaluate<Record<string, number>>("marks");
  await page.close();
  const busy = longestTask ? `${Math.round(longestTask)} ms` : "under 50 ms";
  console.log(`  ${name}: ${Math.round(Number(shown) - Number(built))} ms; longest task ${busy}`);
}

async function cpuMilliseconds(work: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return Math.round((user + system) / 1000);
}

const elk = new Elk();

function layOutEveryCell(netlist: Netlist, scope: number): Promise<unknown> {
  const { driver } = connectivity(netlist);
  const isDrawn = (id: number | undefined): boolean => netlist.cells[id ?? -1]?.scope === scope;
  const cells = [...netlist.cells.entries()].filter(([id]) => isDrawn(id));
  const children = cells.map(([id, cell]) => ({
    id: `c${id}`,
    width: 30,
    height: 20 * Math.max(cellInputs(cell).length, cellOutputs(cell).length),
  }));
  const edges = cells.flatMap(([id, cell]) =>
    cellInputs(cell).flatMap((net, pin) =>
      isDrawn(driver(net))
        ? [{ id: `e${id}.${pin}`, sources: [`c${driver(net)}`], targets: [`c${id}`] }]
        : [],
    ),
  );
  return elk.layout({ id: "flat", layoutOptions: { "elk.algorithm": "layered" }, children, edges });
}

async function besidePeer(name: string, netlist: Netlist, scope: number): Promise<void> {
  const peer = await cpuMilliseconds(() => layOutEveryCell(netlist, scope));
  const own = await cpuMilliseconds(() =>
    new SchematicRenderer((graph) => elk.layout(graph)).render(netlist, { scope }),
  );
  console.log(`  ${name}: ${own} ms; flat ELK ${peer} ms; ratio ${(own / peer).toFixed(2)}`);
}

const [picoPath] = process.argv.slice(2);
const pico = picoPath === undefined ? undefined : readFileSync(picoPath, "utf8");
const exampleFile = (name: string): [string, string] => [
  name,
  readFileSync(new URL(`../examples/rv32i/${name}`, import.meta.url), "utf8"),
];

const site = await startSite();
const browser = await launchChromium(findTool("chromium") ?? "chromium");
try {
  const link = async (...project: Parameters<typeof sharedProject>): Promise<string> =>
    new URL(await sharedProject(...project), site.url).href;
  const view = (settings: object): { views: Record<string, unknown> } => ({
    views: { schematic: { version: 1, ...settings } },
  });
  const sources = readdirSync(new URL("../examples/rv32i", import.meta.url)).filter((name) =>
    /^\w+\.ts$/.test(name),
  );
  console.log("In Chromium, from the end of the first build to the drawn schematic:");
  await inPage(browser, await link({ "a.ts": stages(40) }), "200 cells");
  await inPage(
    browser,
    await link({ "a.ts": stages(40) }, view({ grouping: "flat" })),
    "200 cells, all wired",
  );
  const processor = { top: { file: "computer.ts" }, ...view({ path: ["cpu"] }) };
  await inPage(
    browser,
    await link(Object.fromEntries(sources.map(exampleFile)), processor),
    "RV32I, the cpu",
  );
  if (pico)
    await inPage(
      browser,
      await link({ "picorv32.v": pico }, { top: { name: "picorv32" } }),
      "PicoRV32",
    );
  await inPage(browser, await link({ "a.ts": stages(10_000) }), "50,000 cells, the summary");
} finally {
  await browser.close();
  await site.close();
}

console.log("In Node, CPU time to lay out and draw:");
const rv32i = elaborate(computer).netlist;
await layOutEveryCell(rv32i, 0);
await besidePeer("RV32I, the cpu", rv32i, scopeAt(rv32i, ["cpu"]));
if (pico) {
  const { netlist } = await importHdl({
    sources: ["p.v"],
    files: { "p.v": pico },
    top: "picorv32",
  });
  await besidePeer("PicoRV32", netlist, 0);
}
