// Times the proof of the library's 16-deep FIFO in the built page. yosys-smtbmc with z3, doing the
// same induction on the exported Verilog, is the peer.
//
//   npm run bench:formal
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { elaborate, toVerilog } from "@lateen/hdl-core";
import { Fifo } from "@lateen/hdl-lib";
import { built, launchChromium, panel } from "../e2e/harness/actions";
import { sharedProject } from "../e2e/harness/links";
import { startSite } from "../e2e/harness/site";
import { findTool, runTool } from "../testing/tools";

const RUNS = 4;
const SOURCE = 'import { Fifo } from "lateen/lib";\nexport default Fifo(8, 16);\n';

async function inPage(): Promise<number[]> {
  const site = await startSite();
  const browser = await launchChromium(findTool("chromium") ?? "chromium");
  try {
    const page = await browser.newPage({ serviceWorkers: "block" });
    page.setDefaultTimeout(120_000);
    const views = { layout: { version: 1, preset: "formal" } };
    await page.goto(site.url + (await sharedProject({ "top.ts": SOURCE }, { views })));
    await built(page);
    await page.locator("html[data-types]").waitFor({ state: "attached" });
    const formal = panel(page, "Formal");
    const seconds: number[] = [];
    for (let run = 0; run < RUNS; run++) {
      await formal.getByRole("button", { name: "Prove", exact: true }).click({ trial: true });
      const started = performance.now();
      await formal.getByRole("button", { name: "Prove", exact: true }).click();
      await formal.getByRole("button", { name: "Cancel" }).waitFor();
      await formal.getByText("9 assertions proved for all time").waitFor();
      seconds.push((performance.now() - started) / 1000);
    }
    return seconds;
  } finally {
    await browser.close();
    await site.close();
  }
}

function withSmtbmc(yosys: string): number {
  const folder = mkdtempSync(join(tmpdir(), "lateen-"));
  writeFileSync(
    join(folder, "fifo.v"),
    toVerilog(elaborate(Fifo(8, 16), { formal: true }).netlist),
  );
  const script =
    "read_verilog -sv -formal fifo.v; prep -top fifo; memory_nordff; async2sync; dffunmap; write_smt2 fifo.smt2";
  const started = performance.now();
  runTool(yosys, ["-q", "-p", script], folder);
  for (const mode of [[], ["-i"], ["-c"]]) {
    const steps = mode[0] === "-c" ? "20" : "3";
    runTool(`${yosys}-smtbmc`, ["-s", "z3", "--unroll", ...mode, "-t", steps, "fifo.smt2"], folder);
  }
  rmSync(folder, { recursive: true });
  return (performance.now() - started) / 1000;
}

const [first = NaN, ...later] = await inPage();
const again = later.toSorted((a, b) => a - b)[later.length >> 1] ?? NaN;
console.log(`In the page: ${first.toFixed(1)} s with loading Yosys, then ${again.toFixed(1)} s`);
const yosys = findTool("z3") && findTool("yosys");
if (yosys) {
  const peer = withSmtbmc(yosys);
  console.log(
    `yosys-smtbmc with z3: ${peer.toFixed(1)} s, so the page takes ${(again / peer).toFixed(2)} times as long`,
  );
}
