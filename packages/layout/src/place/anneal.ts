/** Detailed placement: moves, swaps and mirrorings of legal cells, by annealing at a low heat. */
import type { Layout } from "../database/layout";
import type { ProgressListener } from "../progress";
import { Random } from "../random";
import type { Settings } from "../settings";
import { packingOf } from "./global";
import { netModelOf, type PlacementHints } from "./model";
import { NetCost } from "./net-cost";
import { BLOCKED, SiteMap, isMirrored } from "./sites";

const STAGES = 50;
const TRIES_PER_CELL = 8;
/** In row heights of wire. */
const FIRST_HEAT = 0.8;
const LAST_HEAT = 0.04;
/** The most sites of cells that a move pushes aside. */
const REACH = 24;
/** Density is held to its target in bins of so many rows and sites. */
const BIN_ROWS = 4;
const BIN_SITES = 32;
/** In sites of wire, for the square of the sites by which a bin is overfull. */
const CROWDING_COST = 0.1;

class Annealer {
  private readonly sites: SiteMap;
  private readonly wires: NetCost;
  private readonly random: Random;
  private readonly mirrored: Uint8Array;
  /** By cell, in sites, with its inflation. */
  private readonly bulks: Float64Array;
  /** By bin: the sites that are used beyond the target. */
  private readonly excess: Float64Array;
  private readonly binColumns: number;

  constructor(layout: Layout, settings: Settings, hints: PlacementHints) {
    const sites = (this.sites = new SiteMap(layout));
    const { cells, columns } = sites;
    const { widths, target } = packingOf(sites, settings, hints);
    this.bulks = widths;
    this.binColumns = Math.ceil(columns / BIN_SITES);
    this.excess = new Float64Array(this.binColumns * Math.ceil(sites.rows / BIN_ROWS));
    sites.occupants.forEach((occupant, at) => {
      if (occupant !== BLOCKED)
        this.excess[this.binAt(Math.floor(at / columns), at % columns)]! -= target;
    });
    sites.holdPlacedCells();
    this.wires = new NetCost(netModelOf(layout, cells), hints.netWeights, cells.length);
    this.random = new Random(settings.seed);
    this.mirrored = Uint8Array.from(cells, (cell) => +isMirrored(cell));
    cells.forEach((_, cell) => {
      const [row, column] = [sites.cellRows[cell]!, sites.cellColumns[cell]!];
      this.placePins(cell, row, column);
      this.excess[this.binAt(row, column + (sites.widths[cell]! >> 1))]! += widths[cell]!;
    });
  }

  run(firstHeat: number, onProgress: ProgressListener | undefined): void {
    const { cells, site } = this.sites;
    for (let stage = 0; stage < STAGES; stage++) {
      const cooled = stage / (STAGES - 2);
      const heat = cooled > 1 ? 0 : site.height * firstHeat * (LAST_HEAT / firstHeat) ** cooled;
      this.wires.regroup();
      for (let sweep = 0; sweep < TRIES_PER_CELL; sweep++)
        for (let cell = 0; cell < cells.length; cell++) this.tryMove(cell, heat);
      onProgress?.({
        step: "refine",
        fraction: (stage + 1) / STAGES,
        snapshot: () => this.store(),
      });
    }
    this.store();
  }

  private tryMove(cell: number, heat: number): void {
    const { sites, wires, random, mirrored } = this;
    const { planned, cellRows, cellColumns } = sites;
    const choice = random.next();
    sites.plannedLength = 0;
    if (choice < 0.08) sites.propose(cell, cellRows[cell]!, cellColumns[cell]!);
    else if (!this.planMove(cell, choice < 0.6)) return;
    const flips = +(choice < 0.08 || random.next() < 0.25);
    mirrored[cell]! ^= flips;
    const length = sites.plannedLength;
    let change = 0;
    for (let at = 0; at < length; at += 3) {
      const moved = planned[at]!;
      this.placePins(moved, planned[at + 1]!, planned[at + 2]!);
      change += this.shift(moved, planned[at + 1]!, planned[at + 2]!, 1);
    }
    wires.begin();
    for (let at = 0; at < length; at += 3) change += wires.changeAt(planned[at]!);
    if (change <= 0 || (change < 12 * heat && random.next() < Math.exp(-change / heat))) {
      wires.keep();
      sites.commit();
      return;
    }
    mirrored[cell]! ^= flips;
    for (let at = 0; at < length; at += 3) {
      const moved = planned[at]!;
      this.placePins(moved, cellRows[moved]!, cellColumns[moved]!);
      this.shift(moved, planned[at + 1]!, planned[at + 2]!, -1);
    }
  }

  /** Plans a move to somewhere near, pushing aside or trading places with what is there. */
  private planMove(cell: number, maySwap: boolean): boolean {
    const { sites, random } = this;
    const { cellRows, cellColumns, widths, planned } = sites;
    const range = random.next() < 0.8 ? 1 : 3;
    const width = widths[cell]!;
    const row = cellRows[cell]! + random.below(2 * range + 1) - range;
    const sideways = (random.next() + random.next() - 1) * (8 * range + 6 + width / 2);
    const column = cellColumns[cell]! + Math.round(sideways);
    const middle = column + (width >> 1);
    if (row < 0 || row >= sites.rows || middle < 0 || middle >= sites.columns) return false;
    const other = sites.occupants[row * sites.columns + middle]!;
    if (!maySwap || other < 0 || other === cell)
      return sites.plan(cell, cell, row, column, REACH) >= 0;
    const shift = (widths[other]! - width) >> 1;
    if (sites.plan(cell, other, row, cellColumns[other]! + shift, REACH) < 0) return false;
    const split = sites.plannedLength;
    if (sites.plan(other, cell, cellRows[cell]!, cellColumns[cell]! - shift, REACH) < 0)
      return false;
    if (row !== cellRows[cell]) return true;
    // In one row, the two plans must keep to their own stretches.
    const last = sites.plannedLength - 3;
    const firstEnd = planned[split - 1]! + widths[planned[split - 3]!]!;
    const secondEnd = planned[last + 2]! + widths[planned[last]!]!;
    return firstEnd <= planned[split + 2]! || secondEnd <= planned[2]!;
  }

  /** Moves a cell's bulk to the bin of a new place, or with a sign of -1 back. Gives what that costs. */
  private shift(cell: number, row: number, column: number, sign: number): number {
    const { sites, excess } = this;
    const half = sites.widths[cell]! >> 1;
    const from = this.binAt(sites.cellRows[cell]!, sites.cellColumns[cell]! + half);
    const to = this.binAt(row, column + half);
    if (from === to) return 0;
    const before = Math.max(0, excess[from]!) ** 2 + Math.max(0, excess[to]!) ** 2;
    excess[from]! -= sign * this.bulks[cell]!;
    excess[to]! += sign * this.bulks[cell]!;
    const after = Math.max(0, excess[from]!) ** 2 + Math.max(0, excess[to]!) ** 2;
    return (after - before) * CROWDING_COST * sites.site.width;
  }

  private binAt(row: number, column: number): number {
    return ((row / BIN_ROWS) | 0) * this.binColumns + ((column / BIN_SITES) | 0);
  }

  private placePins(cell: number, row: number, column: number): void {
    const { site, widths, isUpsideDown, layout } = this.sites;
    const x = layout.core.x0 + (column + widths[cell]! / 2) * site.width;
    const y = layout.core.y0 + (row + 0.5) * site.height;
    this.wires.place(cell, x, y, 1 - 2 * this.mirrored[cell]!, 1 - 2 * isUpsideDown[row]!);
  }

  private store(): Layout {
    this.mirrored.forEach((mirrored, cell) => this.sites.store(cell, mirrored === 1));
    return this.sites.layout;
  }
}

/** Shortens the wires of a legal placement, and keeps it legal. */
export function anneal(
  layout: Layout,
  settings: Settings,
  hints: PlacementHints,
  onProgress?: ProgressListener,
): void {
  new Annealer(layout, settings, hints).run(FIRST_HEAT, onProgress);
}
