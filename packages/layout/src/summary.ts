import type { Layout, Role } from "./database/layout";
import { VIA_FIELDS, wireLength } from "./database/wiring";
import { cellArea, rowOutline, sizeOfRect } from "./floorplan/floorplan";
import { areaOf } from "./geometry";
import { isSupply } from "./technology/technology";
import { toMicrons } from "./units";

export interface LayoutSummary {
  readonly dieUm: readonly [width: number, height: number];
  /** How many instances have each role. */
  readonly cells: Readonly<Partial<Record<Role, number>>>;
  /** The netlist's cells' area over the rows'. */
  readonly utilisation: number;
  /** Of the signals and clocks. Vias onto pins count too. */
  readonly wireLengthUm: number;
  readonly vias: number;
}

export function summarise(layout: Layout): LayoutSummary {
  const { technology, die, rows, instances } = layout;
  const { width, height } = sizeOfRect(die);
  const wirings = layout.nets.filter((net) => !isSupply(net)).map(({ wiring }) => wiring);
  const cells: Partial<Record<Role, number>> = {};
  for (const { role } of instances) cells[role] = (cells[role] ?? 0) + 1;
  const rowArea = rows.reduce((sum, row) => sum + areaOf(rowOutline(technology, row)), 0);
  return {
    dieUm: [toMicrons(technology.units, width), toMicrons(technology.units, height)],
    cells,
    utilisation: rowArea > 0 ? cellArea(layout) / rowArea : 0,
    wireLengthUm: toMicrons(
      technology.units,
      wirings.reduce((sum, wiring) => sum + wireLength(wiring), 0),
    ),
    vias: wirings.reduce((sum, { vias }) => sum + vias.length / VIA_FIELDS, 0),
  };
}
