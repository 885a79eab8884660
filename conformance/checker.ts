// Holds the checker and the extractor to layouts that other tools made, and to KLayout's verdicts.
// Usage: npm run conformance:checker -- DATA [--mutants N] [--seed S]
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import {
  checkLayout,
  circuitOf,
  emptyLayout,
  extractParasitics,
  layerKey,
  layoutToGds,
} from "@lateen/layout";
import { loadPdk, readGds, shapesOn, traceLayout, writeGds, writeSpef } from "@lateen/layout";
import type { CheckReport, Circuit, GdsLibrary, Pdk } from "@lateen/layout";
import { Random } from "../testing/random";
import { connectivity, metalRules } from "./layout/judges";
import { gatesIn, sky130In } from "./layout/references";

const MOST_CAPACITANCE_ERROR = 0.15;
const FINISHED = ["thermometer", "clock", "cpu8", "simon"];
const FAULTS = {
  short: "lvs-short",
  open: "lvs-open",
  spacing: "drc-spacing",
  areagrid: "drc-area drc-grid",
  notap: "drc-tap",
};

const { values, positionals } = parseArgs({
  options: { mutants: { type: "string", default: "0" }, seed: { type: "string", default: "1" } },
  allowPositionals: true,
});
const [data = ""] = positionals;
const sky130 = sky130In(data);
const textOf = (path: string): string => gunzipSync(readFileSync(join(data, path))).toString();
const gdsOf = (path: string): GdsLibrary => readGds(readFileSync(join(data, `${path}.gds.gz`)));
const verilogOf = (name: string): string => textOf(`reference/${name}/netlist.v.gz`);
const circuitFor = (name: string): Circuit =>
  circuitOf(gatesIn(verilogOf(name), sky130), sky130.technology);
const codesOf = ({ violations }: CheckReport): string =>
  [...new Set(violations.map(({ code }) => code))].sort().join(" ");

function report(title: string, passes: boolean, found: string): void {
  console.log(`${passes ? "ok  " : "FAIL"} ${title}: ${found || "clean"}`);
  if (!passes) process.exitCode = 1;
}

function totalCapacitance(spef: string): number {
  return [...spef.matchAll(/^\*D_NET \S+ (\S+)/gm)].reduce(
    (sum, [, total]) => sum + Number(total),
    0,
  );
}

function checkReferences(): void {
  for (const name of FINISHED) {
    const gates = gatesIn(verilogOf(name), sky130);
    const drawn = traceLayout(
      circuitOf(gates, sky130.technology),
      gdsOf(`reference/${name}/layout`),
    );
    const codes = codesOf(checkLayout(drawn));
    report(name, codes === "", codes);
    const ours = totalCapacitance(writeSpef(extractParasitics(drawn, gates)));
    const ratio = ours / totalCapacitance(textOf(`reference/${name}/layout.spef.gz`));
    report(
      `${name}, capacitance over OpenRCX's`,
      Math.abs(ratio - 1) <= MOST_CAPACITANCE_ERROR,
      ratio.toFixed(3),
    );
  }
}

function checkFaults(): void {
  const simon = circuitFor("simon");
  for (const [name, wanted] of Object.entries(FAULTS)) {
    const codes = codesOf(checkLayout(traceLayout(simon, gdsOf(`faulty/${name}`))));
    report(`faulty/${name}`, codes === wanted, codes);
  }
  const bare = emptyLayout("ant", sky130.technology);
  const { violations } = checkLayout(traceLayout(bare, gdsOf("faulty/antenna")));
  const ratios = violations.flatMap(({ code, args }) =>
    code === "antenna-ratio" ? Number(args?.ratio) : [],
  );
  report(
    "faulty/antenna",
    ratios.length === 1 && Math.abs((ratios[0] ?? 0) - 410) <= 2,
    `ratio ${ratios.join()}`,
  );
}

/** A foundry's cells are clean, so any violation in a row of them all is the checker's, but for those that are known. */
function checkCells({ technology, cells }: Pdk, known: RegExp): void {
  const layout = emptyLayout("row", technology);
  const { height = 0 } = technology.sites.get(technology.process.site) ?? {};
  let x = 0;
  for (const macro of technology.macros.values()) {
    if (macro.height !== height || !cells.cells.has(macro.name) || known.test(macro.name)) continue;
    layout.instances.push({
      name: macro.name,
      macro,
      role: "logic",
      status: "placed",
      x,
      y: 0,
      orientation: "N",
      nets: [],
    });
    x += macro.width;
  }
  layout.die = { x0: 0, y0: 0, x1: x, y1: height };
  const found = checkLayout(traceLayout(layout, layoutToGds(layout, cells))).violations.filter(
    ({ code }) => code !== "drc-tap" && code !== "lvs-short" && code !== "lvs-open",
  );
  const places = found.map(
    ({ code, where }) =>
      `${code} in ${layout.instances.findLast((one) => one.x <= where.x0)?.name}`,
  );
  report(
    `${layout.instances.length} cells of ${technology.process.name}`,
    found.length === 0,
    [...new Set(places)].join(", "),
  );
}

/** Drops, moves or stretches one rectangle of metal or one cut. */
function mutate(gds: GdsLibrary, top: string, random: Random): string {
  const [layer, datatype] = [random.int(68, 69), random.chance(0.7) ? 20 : 44];
  const cell = gds.cells.get(top);
  const rects = cell ? shapesOn(cell, layerKey(layer, datatype)).rects : [];
  const at = 4 * random.int(0, rects.length / 4 - 1);
  const [kind, side, by] = [random.int(0, 2), random.int(0, 3), 5 * random.int(-60, 60)];
  const shift = (corner: number): number => (rects[at + corner] = (rects[at + corner] ?? 0) + by);
  if (kind === 0) rects.splice(at, 4);
  else for (const corner of kind === 1 ? [side % 2, (side % 2) + 2] : [side]) shift(corner);
  return `${["drop", "move", "stretch"][kind]} a box of ${layer}/${datatype}`;
}

/** Lateen checks more rules than the two scripts, so it may find more, but never less. */
function checkMutants(count: number): void {
  const folder = mkdtempSync(join(tmpdir(), "lateen-checker-"));
  const random = new Random(Number(values.seed));
  const circuit = circuitFor("thermometer");
  for (let mutant = 0; mutant < count; mutant++) {
    const gds = gdsOf("reference/thermometer/layout");
    const change = mutate(gds, circuit.name, random);
    const bytes = writeGds(gds);
    writeFileSync(join(folder, `${circuit.name}.gds`), bytes);
    const found = checkLayout(traceLayout(circuit, readGds(bytes)));
    const breaksRules = metalRules(folder, data, circuit.name).length > 0;
    const differs = connectivity(folder, data, circuit.name, verilogOf("thermometer")).length > 0;
    const agrees =
      (!breaksRules || found.counts.drc > 0) &&
      differs === found.counts.lvs + found.counts.antenna > 0;
    report(
      `${change} (KLayout: ${[breaksRules && "rules", differs && "connectivity"].filter(Boolean).join(", ") || "clean"})`,
      agrees,
      codesOf(found),
    );
  }
  rmSync(folder, { recursive: true });
}

const ihp = join(data, "sg13g2");
checkReferences();
checkFaults();
// Two taps have too little met1 as they stand, and the probes' top metal needs room around them.
checkCells(sky130, /__(tapvgnd2?_1|probec?_p_8)$/);
checkCells(
  loadPdk(readdirSync(ihp).map((path) => ({ path, read: () => readFileSync(join(ihp, path)) }))),
  /^$/,
);
checkMutants(Number(values.mutants));
