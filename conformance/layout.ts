// Lays out taped-out designs on their own tiles, and has KLayout and OpenSTA judge what is written.
// Usage: npm run conformance:layout -- DATA [DESIGNS] [--only netlist|unclocked] [--deck sky130A_mr.drc] [--keep FOLDER]
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { runLayoutFlow } from "@lateen/flow";
import { readDef, tileTemplate, type Layout } from "@lateen/layout";
import { connectivity, metalRules, openSta, shuttleDeck } from "./layout/judges";
import {
  USUAL_PERIOD_NS,
  gatesIn,
  meanOf,
  referencesIn,
  sky130In,
  verilogOf,
  type Reference,
} from "./layout/references";

const MOST_SKEW_NS = 0.1;
const MOST_RATIOS = { wire: 1.1, vias: 1.25 };

const { values, positionals } = parseArgs({
  options: { only: { type: "string" }, deck: { type: "string" }, keep: { type: "string" } },
  allowPositionals: true,
});
const [data = "", ...names] = positionals;
const pdk = sky130In(data);
const scratch = mkdtempSync(join(tmpdir(), "lateen-layout-"));
const liberty = join(scratch, "cells.lib");
writeFileSync(liberty, pdk.liberty.text);
const ratios = { wire: [] as number[], vias: [] as number[] };
let faultCount = 0;

function fail(faults: readonly string[]): void {
  for (const fault of faults) console.log(`  FAULT ${fault}`);
  faultCount += faults.length;
}

/** Our description of a tile, which must be the shuttle's template. */
function templateOf({ tiles }: Reference): Layout {
  const path = join(data, "templates/tinytapeout", `tt_block_${tiles}_pg.def`);
  const outline = ({ die, ports }: Layout): string =>
    [[die], ...ports.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map(({ shapes }) => shapes)]
      .flat()
      .map(({ x0, y0, x1, y1 }) => [x0, y0, x1, y1])
      .join();
  const ours = tileTemplate(tiles, pdk.technology);
  if (outline(ours) !== outline(readDef(readFileSync(path, "utf8"), path, pdk.technology)))
    fail([`the ${tiles} tile differs from ${path}`]);
  return ours;
}

async function judge(reference: Reference, kind: "netlist" | "unclocked"): Promise<void> {
  const { name, top, clockPeriodNs: periodNs = USUAL_PERIOD_NS } = reference;
  const verilog = verilogOf(data, reference, kind);
  const keepNetlist = kind === "netlist";
  const started = process.cpuUsage();
  const result = await runLayoutFlow({
    design: gatesIn(verilog, pdk),
    pdk,
    goal: { periodNs },
    floorplan: { template: templateOf(reference) },
    keepNetlist,
  });
  const { user, system } = process.cpuUsage(started);
  const { summary, timing, files, check, problems } = result;
  const [wire, vias] = [
    summary.wireLengthUm / reference.wireLengthUm,
    summary.vias / reference.vias,
  ];
  const skew = Math.max(0, ...timing.clocks.map(({ skewNs }) => skewNs ?? 0));
  const figures = {
    wire,
    vias,
    setup: timing.worstSetupSlackNs,
    hold: timing.worstHoldSlackNs,
    skew,
  };
  const text = Object.entries(figures).map(([title, value]) => `${title} ${value?.toFixed(3)}`);
  console.log(
    `${name} from ${kind}.v: ${text.join(", ")}, ${((user + system) / 1e6).toFixed(1)} processor seconds`,
  );

  const folder = resolve(values.keep ?? scratch, `${name}-${kind}`);
  mkdirSync(folder, { recursive: true });
  for (const [file, content] of Object.entries(files)) writeFileSync(join(folder, file), content);
  fail([...problems, ...check.violations.slice(0, 10)].map(({ message }) => message));
  fail(metalRules(folder, data, top));
  // A netlist that is kept must be found in the GDS just as it was given.
  fail(connectivity(folder, data, top, keepNetlist ? verilog : String(files[`${top}.v`])));
  if (values.deck) fail(shuttleDeck(folder, values.deck, top));
  if (keepNetlist) {
    ratios.wire.push(wire);
    ratios.vias.push(vias);
    return;
  }
  fail(openSta(folder, liberty, result, periodNs));
  if (!timing.passed) fail([`timing is ${timing.verdict}`]);
  if (skew >= MOST_SKEW_NS) fail([`the skew is ${skew} ns`]);
}

try {
  for (const reference of referencesIn(data, names))
    for (const kind of ["netlist", "unclocked"] as const)
      if (kind === (values.only ?? kind)) await judge(reference, kind);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
for (const measure of ratios.wire.length > 0 ? (["wire", "vias"] as const) : []) {
  const mean = meanOf(ratios[measure]);
  console.log(`Mean ${measure} over OpenLane's: ${mean.toFixed(3)}`);
  if (mean > MOST_RATIOS[measure]) fail([`that is over ${MOST_RATIOS[measure]}`]);
}
console.log(`${faultCount} faults`);
process.exitCode = faultCount > 0 ? 1 : 0;
