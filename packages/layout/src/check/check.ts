import { checkAntennas } from "./antennas";
import { checkCells } from "./cell-rules";
import { checkConnectivity } from "./connectivity";
import { checkShapes } from "./shape-rules";
import type { DrawnLayout } from "./trace";
import { Findings, type CheckReport, type Violation } from "./violations";

/** Design rules, connectivity against the netlist, and antennas, on the shapes that are written. */
export function checkLayout(drawn: DrawnLayout): CheckReport {
  const { layers, units } = drawn.circuit.technology;
  const findings = new Findings(units.perMicron, (place) => isInsideBlock(drawn, place));
  checkConnectivity(drawn, findings);
  for (const { layer, ...where } of drawn.flat.irregular) {
    findings.add("drc-irregular", { layer: layers[layer]?.name ?? "" }, { where });
  }
  checkShapes(drawn.metal, units.grid, findings);
  checkCells(drawn, findings);
  checkAntennas(drawn, findings);
  return findings.report();
}

/** Memories and pads are drawn to rules of their own, and their makers answer for them. */
function isInsideBlock(
  { metal, flat }: DrawnLayout,
  { where, layer: id }: Pick<Violation, "where" | "layer">,
): boolean {
  const layer = metal.layers.find((one) => one.id === id);
  if (!layer) return false;
  const near = layer.index.touchingRect(where);
  const owners = new Set(
    Array.from({ length: near.length }, (_, at) => layer.owners.get(near.get(at))),
  );
  const [owner = -1] = owners;
  return owners.size === 1 && /^(BLOCK|PAD|COVER)/.test(flat.cells[owner]?.macro.kind ?? "");
}
