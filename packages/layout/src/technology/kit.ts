/** The cells that steps add by themselves, found in both the LEF and the Liberty library. */
import { asLiteral, evaluateLogic, type Library, type LibraryCell } from "@lateen/gates";
import { layoutProblem, refuse } from "../problems";
import type { Macro, Site, Technology } from "./technology";

export function siteOf({ sites, process }: Technology): Site {
  const lack = `site named ${process.site}`;
  return sites.get(process.site) ?? refuse(layoutProblem("layout-technology", { lack }));
}

export function macrosNamed(
  { macros }: Technology,
  names: readonly (string | undefined)[],
): Macro[] {
  return names.flatMap((name) => macros.get(name ?? "") ?? []);
}

export function isBuffer(cell: LibraryCell | undefined): boolean {
  const output = [...(cell?.pins.values() ?? [])].find(({ direction }) => direction === "output");
  if (cell?.pins.size !== 2 || !output?.logic || output.floats) return false;
  return asLiteral(output.logic)?.inverted === false;
}

/** The smallest first. Clock buffers and delay cells are left out if there are others. */
export function ordinaryBuffers(technology: Technology, library: Library): Macro[] {
  const cells = [...library.cells.values()].filter((cell) => cell.usable && isBuffer(cell));
  const plain = cells.filter(({ name }) => !/clk|dly/i.test(name));
  const names = (plain.length > 0 ? plain : cells).map(({ name }) => name);
  return macrosNamed(technology, names).sort((a, b) => a.width - b.width);
}

/** A cell, and its pin, that gives a constant. */
export function tieCell(
  { macros }: Technology,
  library: Library,
  level: boolean,
): { macro: Macro; index: number } | undefined {
  for (const cell of library.cells.values()) {
    const pins = [...cell.pins.values()];
    const macro = macros.get(cell.name);
    if (!macro || !cell.usable || pins.some(({ direction }) => direction !== "output")) continue;
    const pin = pins.find(({ logic }) => logic && evaluateLogic(logic, () => undefined) === level);
    if (pin) return { macro, index: macro.pins.findIndex(({ name }) => name === pin.name) };
  }
  return undefined;
}
