// Checks and extracts ever more copies of a taped-out layout, beside KLayout checking its metal rules alone.
// The copies' supplies are not joined, so the checker has opens to report.
// Usage: npm run bench:checker -- DATA [COPIES...]
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkLayout, circuitOf, extractParasitics, readGds, traceLayout } from "@lateen/layout";
import { metalRules } from "../conformance/layout/judges";
import { sky130In } from "../conformance/layout/references";
import { tiledLayout } from "./tiled-layout";

const [data = "", ...counts] = process.argv.slice(2);
const pdk = sky130In(data);
const folder = mkdtempSync(join(tmpdir(), "lateen-bench-"));

function timed<T>(work: () => T): [T, number] {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}

const rows = (counts.length > 0 ? counts.map(Number) : [1, 8, 39]).map((copies) => {
  const { gds, netlist } = tiledLayout(data, pdk, copies);
  writeFileSync(join(folder, "tiled.gds"), gds);
  const [drawn, tracing] = timed(() =>
    traceLayout(circuitOf(netlist, pdk.technology), readGds(gds)),
  );
  const [{ counts: found }, checking] = timed(() => checkLayout(drawn));
  const [, extracting] = timed(() => extractParasitics(drawn, netlist));
  const [complaints, peer] = timed(() => metalRules(folder, data, "tiled"));
  if (found.drc + found.antenna + complaints.length > 0)
    throw new Error("The tiled layout should break no rule.");
  return {
    gates: netlist.gates.length,
    "read and check, s": (tracing + checking).toFixed(1),
    "µs a gate": Math.round((1e6 * (tracing + checking)) / netlist.gates.length),
    "extract, s": extracting.toFixed(1),
    "KLayout, s": peer.toFixed(1),
    "KLayout / Lateen": (peer / (tracing + checking)).toFixed(1),
    "peak MB": Math.round(process.resourceUsage().maxRSS / 1024),
  };
});
console.table(rows);
rmSync(folder, { recursive: true });
