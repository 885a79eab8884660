import type { GridMap } from "../progress";
import type { RoutingGrid } from "./grid";

const TRACKS_PER_REGION = 12;

/** The die in squares of a dozen tracks, over which routes are planned. A region is `row * columns + column`. */
export class Regions {
  readonly step: number;
  readonly columns: number;
  readonly rows: number;
  readonly count: number;
  /** By column and by row of the routing grid. The two add up to the region. */
  readonly ofColumn: Int32Array;
  readonly ofRow: Int32Array;

  constructor(private readonly grid: RoutingGrid) {
    const { pitch } = grid;
    const step = (this.step = TRACKS_PER_REGION * Math.max(pitch.x, pitch.y));
    this.ofColumn = new Int32Array(grid.columns).map((_, column) => (column * pitch.x) / step);
    this.columns = this.ofColumn.at(-1)! + 1;
    this.ofRow = new Int32Array(grid.rows).map(
      (_, row) => Math.floor((row * pitch.y) / step) * this.columns,
    );
    this.count = this.ofRow.at(-1)! + this.columns;
    this.rows = this.count / this.columns;
  }

  ofNode(node: number): number {
    return this.ofRow[this.grid.rowOf(node)]! + this.ofColumn[this.grid.columnOf(node)]!;
  }

  at(x: number, y: number): number {
    const { origin } = this.grid;
    const clamped = (offset: number, count: number): number =>
      Math.max(0, Math.min(count - 1, Math.floor(offset / this.step)));
    return clamped(y - origin.y, this.rows) * this.columns + clamped(x - origin.x, this.columns);
  }

  mapOf(values: Float32Array): GridMap {
    return { ...this.grid.origin, step: this.step, columns: this.columns, rows: this.rows, values };
  }
}
