/** The cells that belong to the rows and not to the design: end caps, well taps and fillers. */
import { Editor } from "../database/editor";
import type { Layout, Role, Row } from "../database/layout";
import { SiteMap } from "../place/sites";
import { macrosNamed, siteOf } from "../technology/kit";
import type { Macro } from "../technology/technology";
import { fromMicrons } from "../units";
import { rowOutline } from "./floorplan";

function put(editor: Editor, macro: Macro, role: Role, row: Row, x: number): void {
  const instance = editor.addInstance(`${role}_#`, macro, role);
  const status = role === "filler" ? "placed" : "fixed";
  Object.assign(instance, { x, y: row.y, orientation: row.orientation, status });
}

export function addEndCaps(layout: Layout): void {
  const { technology } = layout;
  const [macro] = macrosNamed(technology, [technology.process.cells.endCap]);
  if (!macro) return;
  const editor = new Editor(layout);
  for (const row of layout.rows)
    for (const x of [row.x, rowOutline(technology, row).x1 - macro.width])
      put(editor, macro, "endCap", row, x);
}

/**
 * Two rows share each well, so their taps alternate. A row that lacks a neighbour on one side has
 * both sets, and each row has at least one.
 */
export function addTaps(layout: Layout): void {
  const { technology, rows, core } = layout;
  const { tap } = technology.process.cells;
  const [macro] = macrosNamed(technology, [tap?.name]);
  const [endCap] = macrosNamed(technology, [technology.process.cells.endCap]);
  if (!tap || !macro) return;
  const site = siteOf(technology);
  const half = Math.floor(fromMicrons(technology.units, tap.pitchUm) / 2 / site.width) * site.width;
  const editor = new Editor(layout);
  const sites = new SiteMap(layout);
  const isFree = (x: number, y: number): boolean => sites.isFreeAt(x, y, macro.width);
  for (const row of rows) {
    const { x0, x1 } = rowOutline(technology, row);
    const parity = Math.round((row.y - core.y0) / site.height) % 2;
    const isAlone = (x: number): boolean =>
      !isFree(x, row.y - site.height) || !isFree(x, row.y + site.height);
    const wanted: number[] = [];
    for (let step = 1, x = core.x0 + half; x < x1 - (endCap?.width ?? 0); step++, x += half)
      if (x >= x0 && (step % 2 !== parity || isAlone(x))) wanted.push(x);
    if (wanted.length === 0) wanted.push(x0 + Math.floor(row.sites / 2) * site.width);
    for (const x of wanted) {
      // Beside an end cap or a fixed cell, the nearest free site serves.
      const shifts = Array.from({ length: row.sites }, (_, n) => (n % 2 ? -(n + 1) : n) / 2);
      const shift = shifts.find((n) => isFree(x + n * site.width, row.y));
      if (shift !== undefined) put(editor, macro, "tap", row, x + shift * site.width);
    }
  }
}

/** Fills every empty site, which keeps wells and implants unbroken. */
export function addFillers(layout: Layout): void {
  const { technology } = layout;
  const site = siteOf(technology);
  const fillers = macrosNamed(technology, technology.process.cells.fillers);
  fillers.sort((a, b) => b.width - a.width);
  const editor = new Editor(layout);
  const sites = new SiteMap(layout);
  sites.holdPlacedCells();
  for (const row of layout.rows) {
    for (let x = row.x; x < row.x + row.sites * site.width;) {
      const filler = fillers.find(({ width }) => sites.isFreeAt(x, row.y, width));
      if (filler) put(editor, filler, "filler", row, x);
      x += filler?.width ?? site.width;
    }
  }
}
