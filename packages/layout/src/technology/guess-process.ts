import { layoutProblem, refuse } from "../problems";
import type { Process, ProcessLayer } from "./process";
import { isSupply, type Lef, type Macro } from "./technology";

const BOUNDARY = 255;

/**
 * A description made from the LEF alone, for a library that has none. Its layers are numbered in
 * order, so what is drawn with it can be looked at and timed, but not manufactured.
 */
export function guessProcess({ layers, sites, macros }: Lef, name: string): Process {
  const cells = [...macros.values()].filter(({ kind }) => kind.startsWith("CORE"));
  const isSiteOf = (cell: Macro, site: { name: string; height: number }): boolean =>
    cell.site ? cell.site === site.name : cell.height === site.height;
  const uses = [...sites.values()].map((site) => ({
    site,
    count: cells.filter((cell) => isSiteOf(cell, site)).length,
  }));
  const { site } =
    uses.sort((a, b) => b.count - a.count)[0] ??
    refuse(layoutProblem("layout-technology", { lack: "SITE" }));
  const pins = cells.flatMap((cell) => cell.pins);
  const supply = (use: string): string =>
    pins.find((pin) => pin.use === use)?.name ??
    refuse(layoutProblem("layout-technology", { lack: `cell with a ${use} pin` }));
  const named = (pattern: RegExp, signals: number): string[] =>
    cells
      .filter(
        (cell) =>
          pattern.test(cell.name) &&
          isSiteOf(cell, site) &&
          cell.pins.filter((pin) => !isSupply(pin)).length === signals,
      )
      .sort((a, b) => a.width - b.width)
      .map((cell) => cell.name);
  const drawn = layers.map(({ name: layer }, index): [string, ProcessLayer] => [
    layer,
    { drawing: [index + 1, 0], pin: [index + 1, 2], label: [index + 1, 1] },
  ]);
  const [diode] = named(/diode|antenna/i, 1);
  return {
    name,
    isManufacturable: false,
    site: site.name,
    power: supply("power"),
    ground: supply("ground"),
    layers: Object.fromEntries(drawn),
    boundary: [BOUNDARY, 0],
    cells: {
      fillers: named(/fill/i, 0),
      ...(diode && { diode }),
      clockBuffers: [],
      delays: named(/dly|delay/i, 2),
      avoided: [],
    },
    settings: {},
  };
}
