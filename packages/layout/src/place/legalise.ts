import type { Layout } from "../database/layout";
import { largerDie } from "../floorplan/floorplan";
import { layoutProblem, refuse } from "../problems";
import { SiteMap } from "./sites";

/** A full design is advised to take a die that it fills this much. */
const COMFORTABLE = 0.8;
/** The most sites of cells that are pushed to make room for one. */
const REACH = 64;
/** Pushing this many sites' worth of cells counts as much as moving one cell. */
const SITES_PER_CELL = 8;

/** The share of the rows' free sites that the movable cells need. */
export function fullnessOf(sites: SiteMap): number {
  return sites.widths.reduce((sum, width) => sum + width, 0) / sites.freeSites();
}

/** Refuses cells that no row can hold, and more cells than the rows have room for. */
export function refuseOverfill(layout: Layout): void {
  const sites = new SiteMap(layout);
  const { site } = sites;
  for (const { name, macro, gate } of sites.cells) {
    if (macro.height > site.height)
      refuse(
        layoutProblem(
          "layout-unplaced-block",
          { cell: name, type: macro.name },
          { src: gate?.src },
        ),
      );
  }
  const fullness = fullnessOf(sites);
  if (!(fullness > 1)) return;
  const freeUm2 =
    (sites.freeSites() * site.width * site.height) / layout.technology.units.perMicron ** 2;
  refuse(
    layoutProblem("layout-too-full", {
      neededUm2: Math.round(freeUm2 * fullness),
      freeUm2: Math.round(freeUm2),
      die: largerDie(layout, fullness / COMFORTABLE),
    }),
  );
}

/** Puts a cell where it and the cells that it pushes move least. */
function insert(sites: SiteMap, cell: number): boolean {
  const { site, rows, columns, layout } = sites;
  const { x, y } = sites.cells[cell]!;
  const wantedRow = Math.max(0, Math.min(rows - 1, sites.rowAt(y)));
  const wantedColumn = Math.max(0, Math.min(columns - 1, sites.columnAt(x)));
  const stride = Math.max(3, sites.widths[cell]! >> 1);
  let best = { cost: Infinity, row: 0, column: 0 };
  const tryAt = (row: number, column: number): void => {
    sites.plannedLength = 0;
    const pushes = sites.plan(cell, cell, row, column, REACH);
    if (pushes < 0) return;
    let at = 0;
    while (sites.planned[at] !== cell) at += 3;
    const sideways = Math.abs(sites.planned[at + 2]! - wantedColumn) + pushes / SITES_PER_CELL;
    const cost = sideways * site.width + Math.abs(layout.core.y0 + row * site.height - y);
    if (cost < best.cost) best = { cost, row, column };
  };
  // Diamonds of growing size, each a row's height further out.
  const farthest = rows + (columns * site.width) / site.height + 1;
  for (let ring = 0; ring <= farthest && (ring - 1) * site.height < best.cost; ring++) {
    for (
      let row = Math.max(0, wantedRow - ring);
      row <= Math.min(rows - 1, wantedRow + ring);
      row++
    ) {
      const spare = ring - Math.abs(row - wantedRow);
      const firstStep = Math.ceil((spare * site.height) / site.width / stride);
      for (let step = firstStep; step * stride * site.width < (spare + 1) * site.height; step++) {
        const [left, right] = [wantedColumn - step * stride, wantedColumn + step * stride];
        if (left > -stride) tryAt(row, left);
        if (step > 0 && right < columns) tryAt(row, right);
      }
    }
  }
  sites.plannedLength = 0;
  if (best.cost === Infinity) return false;
  sites.plan(cell, cell, best.row, best.column, REACH);
  sites.commit();
  return true;
}

/**
 * Gives each cell that has none a place in a row, near to where it is. The widest go first, so that
 * the narrow ones fill the gaps that are left between taps.
 */
export function legalise(layout: Layout): void {
  refuseOverfill(layout);
  const sites = new SiteMap(layout);
  const { cells, widths, cellRows } = sites;
  const fullness = fullnessOf(sites);
  sites.holdPlacedCells();
  const waiting = [...cells.keys()].filter((cell) => cellRows[cell]! < 0);
  const isFromScratch = waiting.length === cells.length;
  for (const cell of waiting.sort((a, b) => widths[b]! - widths[a]!)) {
    if (insert(sites, cell)) continue;
    if (isFromScratch) {
      const { name, macro } = cells[cell]!;
      const die = largerDie(layout, Math.max(1.1, fullness / COMFORTABLE));
      refuse(
        layoutProblem("layout-no-room", {
          cell: name,
          type: macro.name,
          sites: widths[cell]!,
          die,
        }),
      );
    }
    for (const instance of cells) instance.status = "unplaced";
    return legalise(layout);
  }
  cells.forEach((_, cell) => sites.store(cell));
}
