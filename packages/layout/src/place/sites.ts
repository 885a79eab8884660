import { outlineOf, type Instance, type Layout } from "../database/layout";
import type { Orientation, Rect } from "../geometry";
import { siteOf } from "../technology/kit";
import type { Site } from "../technology/technology";

export const FREE = -1;
export const BLOCKED = -2;

/** The instances that placement may move, in the order in which every placer numbers them. */
export function movableCells({ instances }: Layout): Instance[] {
  return instances.filter(({ status }) => status !== "fixed");
}

export function isMirrored({ orientation }: Instance): boolean {
  return orientation === "FN" || orientation === "S";
}

/** Which cell stands on each site of the core. It can make room for a cell by pushing others aside. */
export class SiteMap {
  readonly site: Site;
  readonly columns: number;
  readonly rows: number;
  /** Row after row: a cell, `FREE` or `BLOCKED`. */
  readonly occupants: Int32Array;
  /** By row. */
  readonly isUpsideDown: Uint8Array;
  readonly cells: readonly Instance[];
  /** By cell, in sites. The row is -1 until the cell has a place. */
  readonly widths: Int32Array;
  readonly cellRows: Int32Array;
  readonly cellColumns: Int32Array;
  /** The moves that `plan` has proposed, as `cell, row, column`. */
  readonly planned: Int32Array;
  plannedLength = 0;

  constructor(readonly layout: Layout) {
    const { core } = layout;
    const site = (this.site = siteOf(layout.technology));
    this.columns = Math.round((core.x1 - core.x0) / site.width);
    this.rows = Math.round((core.y1 - core.y0) / site.height);
    this.occupants = new Int32Array(this.columns * this.rows).fill(BLOCKED);
    this.isUpsideDown = new Uint8Array(this.rows);
    this.planned = new Int32Array(6 * (this.columns + 1));
    for (const { x, y, sites, orientation } of layout.rows) {
      this.mark({ x0: x, y0: y, x1: x + sites * site.width, y1: y + site.height }, FREE);
      this.isUpsideDown[this.rowAt(y)] = +(orientation === "FS" || orientation === "S");
    }
    for (const instance of layout.instances) if (instance.status === "fixed") this.block(instance);
    this.cells = movableCells(layout);
    this.widths = Int32Array.from(this.cells, ({ macro }) => Math.ceil(macro.width / site.width));
    this.cellRows = new Int32Array(this.cells.length).fill(-1);
    this.cellColumns = new Int32Array(this.cells.length);
  }

  rowAt(y: number): number {
    return Math.round((y - this.layout.core.y0) / this.site.height);
  }

  columnAt(x: number): number {
    return Math.round((x - this.layout.core.x0) / this.site.width);
  }

  isFreeAt(x: number, y: number, width: number): boolean {
    return this.isFree(this.rowAt(y), this.columnAt(x), Math.ceil(width / this.site.width));
  }

  isFree(row: number, column: number, width: number): boolean {
    if (row < 0 || row >= this.rows || column < 0 || column + width > this.columns) return false;
    const start = row * this.columns + column;
    for (let at = start; at < start + width; at++) if (this.occupants[at] !== FREE) return false;
    return true;
  }

  freeSites(): number {
    return this.occupants.reduce((count, occupant) => count + +(occupant === FREE), 0);
  }

  block(instance: Instance): void {
    this.mark(outlineOf(instance), BLOCKED);
  }

  /** Enters the cells that already have a legal place. */
  holdPlacedCells(): void {
    this.cells.forEach(({ status, x, y }, cell) => {
      const [row, column] = [this.rowAt(y), this.columnAt(x)];
      if (status === "placed" && this.isFree(row, column, this.widths[cell]!))
        this.put(cell, row, column);
    });
  }

  put(cell: number, row: number, column: number): void {
    this.cellRows[cell] = row;
    this.cellColumns[cell] = column;
    this.fillSites(cell, cell);
  }

  /**
   * Adds to `planned` the moves that put `cell` about `column`, taking the sites of it and of `other`
   * as free. Gives the sum of the pushes times the widths pushed, or -1 if there is no room without
   * pushing more than `reach` sites of cells on either side.
   */
  plan(cell: number, other: number, row: number, column: number, reach: number): number {
    const { occupants, widths, cellColumns, columns } = this;
    const base = row * columns;
    const width = widths[cell]!;
    let pivot = Math.max(0, Math.min(columns - 1, column + (width >> 1)));
    const met = occupants[base + pivot]!;
    if (met >= 0 && met !== cell && met !== other) {
      const start = cellColumns[met]!;
      pivot = 2 * (pivot - start) < widths[met]! ? start : start + widths[met]!;
    }
    let left = pivot;
    let right = pivot;
    let nextLeft = this.nextFree(base, left - 1, -1, reach, cell, other);
    let nextRight = this.nextFree(base, right, 1, reach, cell, other);
    let pushedLeft = 0;
    let pushedRight = 0;
    let cost = 0;
    for (let needed = width; needed > 0; needed--) {
      const costLeft = nextLeft < 0 ? Infinity : pushedLeft + left - 1 - nextLeft;
      const costRight = nextRight < 0 ? Infinity : pushedRight + nextRight - right;
      if (nextLeft < 0 && nextRight < 0) return -1;
      if (costLeft < costRight || (costLeft === costRight && left > column)) {
        cost += pushedLeft = costLeft;
        left = nextLeft;
        nextLeft = this.nextFree(base, left - 1, -1, reach - pushedLeft, cell, other);
      } else {
        cost += pushedRight = costRight;
        right = nextRight + 1;
        nextRight = this.nextFree(base, right, 1, reach - pushedRight, cell, other);
      }
    }
    const start = pushedLeft > 0 ? this.pack(row, left, pivot, left, cell, other) : left;
    this.propose(cell, row, start);
    if (pushedRight > 0) this.pack(row, pivot, right, start + width, cell, other);
    return cost;
  }

  propose(cell: number, row: number, column: number): void {
    this.planned[this.plannedLength++] = cell;
    this.planned[this.plannedLength++] = row;
    this.planned[this.plannedLength++] = column;
  }

  /** Carries out the planned moves. */
  commit(): void {
    const { planned, plannedLength } = this;
    for (let at = 0; at < plannedLength; at += 3) this.fillSites(planned[at]!, FREE);
    for (let at = 0; at < plannedLength; at += 3)
      this.put(planned[at]!, planned[at + 1]!, planned[at + 2]!);
    this.plannedLength = 0;
  }

  /** Gives an instance the place that it has here. */
  store(cell: number, mirrored = isMirrored(this.cells[cell]!)): void {
    const instance = this.cells[cell]!;
    const row = this.cellRows[cell]!;
    const choices: Orientation[] = this.isUpsideDown[row] ? ["FS", "S"] : ["N", "FN"];
    instance.x = this.layout.core.x0 + this.cellColumns[cell]! * this.site.width;
    instance.y = this.layout.core.y0 + row * this.site.height;
    instance.orientation = choices[+mirrored]!;
    instance.status = "placed";
  }

  private nextFree(
    base: number,
    from: number,
    step: number,
    reach: number,
    a: number,
    b: number,
  ): number {
    for (
      let at = from, left = reach;
      left >= 0 && at >= 0 && at < this.columns;
      at += step, left--
    ) {
      const occupant = this.occupants[base + at]!;
      if (occupant === BLOCKED) break;
      if (occupant === FREE || occupant === a || occupant === b) return at;
    }
    return -1;
  }

  /** Plans the cells between two columns side by side from `start`, and gives where they end. */
  private pack(row: number, from: number, to: number, start: number, a: number, b: number): number {
    let next = start;
    for (let at = from; at < to;) {
      const occupant = this.occupants[row * this.columns + at]!;
      if (occupant < 0 || occupant === a || occupant === b) at++;
      else {
        this.propose(occupant, row, next);
        next += this.widths[occupant]!;
        at += this.widths[occupant]!;
      }
    }
    return next;
  }

  private fillSites(cell: number, value: number): void {
    if (this.cellRows[cell]! < 0) return;
    const start = this.cellRows[cell]! * this.columns + this.cellColumns[cell]!;
    for (let at = start, end = start + this.widths[cell]!; at < end; at++)
      this.occupants[at] = value;
  }

  private mark({ x0, y0, x1, y1 }: Rect, value: number): void {
    const { core } = this.layout;
    const from = Math.max(0, Math.floor((x0 - core.x0) / this.site.width));
    const to = Math.min(this.columns, Math.ceil((x1 - core.x0) / this.site.width));
    const firstRow = Math.max(0, Math.floor((y0 - core.y0) / this.site.height));
    const lastRow = Math.min(this.rows, Math.ceil((y1 - core.y0) / this.site.height));
    for (let row = firstRow; row < lastRow && from < to; row++)
      this.occupants.fill(value, row * this.columns + from, row * this.columns + to);
  }
}
