import type { Rect } from "../geometry";
import { CosineTransform } from "./cosine-transform";
import { BLOCKED, type SiteMap } from "./sites";

/** Things that repel each other. Positions are centres, with all the `x` and then all the `y`. */
export interface Charges {
  readonly count: number;
  /** The first so many are cells. The rest are fillers, which take up the room that cells leave. */
  readonly cellCount: number;
  readonly widths: Float64Array;
  readonly heights: Float64Array;
}

const powerOfTwo = (count: number): number => 2 ** Math.max(2, Math.round(Math.log2(count)));

/** Cells as electric charges on a grid of bins, whose field spreads them evenly (Lu and others, 2015). */
export class DensityField {
  readonly columns: number;
  readonly rows: number;
  readonly binWidth: number;
  readonly binHeight: number;
  /** The share of each bin that is covered. After `solve`, the potential. */
  readonly bins: Float64Array;
  /** What no cell can use, counted as already filled to the target. */
  private readonly fixed: Float64Array;
  private readonly fieldX: Float64Array;
  private readonly fieldY: Float64Array;
  private readonly response: Float64Array;
  private readonly alongRows: CosineTransform;
  private readonly alongColumns: CosineTransform;
  private readonly core: Rect;

  constructor(
    sites: SiteMap,
    readonly target: number,
    binCount: number,
  ) {
    const core = (this.core = sites.layout.core);
    const [width, height] = [core.x1 - core.x0, core.y1 - core.y0];
    const columns = (this.columns = powerOfTwo(Math.sqrt((binCount * width) / height)));
    const rows = (this.rows = powerOfTwo(binCount / columns));
    this.binWidth = width / columns;
    this.binHeight = height / rows;
    this.alongRows = new CosineTransform(columns);
    this.alongColumns = new CosineTransform(rows);
    this.bins = new Float64Array(columns * rows);
    this.fieldX = this.bins.slice();
    this.fieldY = this.bins.slice();
    this.response = this.bins.map((_, bin) => {
      const [u, v] = [(bin % columns) / width, Math.floor(bin / columns) / height];
      return bin === 0 ? 0 : 1 / (Math.PI ** 2 * (u * u + v * v));
    });
    const { site } = sites;
    sites.occupants.forEach((occupant, index) => {
      if (occupant !== BLOCKED) return;
      const x = core.x0 + ((index % sites.columns) + 0.5) * site.width;
      const y = core.y0 + (Math.floor(index / sites.columns) + 0.5) * site.height;
      this.visit(x, y, site.width * target, site.height, undefined, 0, 0);
    });
    this.fixed = this.bins.slice();
  }

  /** Spreads the first charges, the cells, over the bins. Gives the share of them over the target. */
  spreadCells({ count, cellCount, widths, heights }: Charges, positions: Float64Array): number {
    const { bins, target } = this;
    bins.set(this.fixed);
    let area = 0;
    for (let cell = 0; cell < cellCount; cell++) {
      this.visit(
        positions[cell]!,
        positions[count + cell]!,
        widths[cell]!,
        heights[cell]!,
        undefined,
        0,
        0,
      );
      area += widths[cell]! * heights[cell]!;
    }
    let excess = 0;
    for (let bin = 0; bin < bins.length; bin++) excess += Math.max(0, bins[bin]! - target);
    return (excess * this.binWidth * this.binHeight) / area;
  }

  /** Sets `gradient` to that of the charges' energy, and gives the cells' share over the target. */
  push(charges: Charges, positions: Float64Array, gradient: Float64Array): number {
    const { count, cellCount, widths, heights } = charges;
    const overflow = this.spreadCells(charges, positions);
    for (let one = cellCount; one < count; one++)
      this.visit(
        positions[one]!,
        positions[count + one]!,
        widths[one]!,
        heights[one]!,
        undefined,
        0,
        0,
      );
    this.solve();
    for (let one = 0; one < count; one++)
      this.visit(
        positions[one]!,
        positions[count + one]!,
        widths[one]!,
        heights[one]!,
        gradient,
        one,
        count + one,
      );
    return overflow;
  }

  /** Poisson's equation, in the frequency domain. */
  private solve(): void {
    const { bins, columns, rows, response, fieldX, fieldY } = this;
    for (let row = 0; row < rows; row++) this.alongRows.forward(bins, row * columns, 1);
    for (let column = 0; column < columns; column++) {
      this.alongColumns.forward(bins, column, columns);
      for (let bin = column; bin < bins.length; bin += columns) bins[bin]! *= response[bin]!;
      this.alongColumns.inverse(bins, column, columns);
    }
    for (let row = 0; row < rows; row++) this.alongRows.inverse(bins, row * columns, 1);
    for (let row = 0, bin = 0; row < rows; row++) {
      const below = row > 0 ? columns : 0;
      const above = row < rows - 1 ? columns : 0;
      for (let column = 0; column < columns; column++, bin++) {
        const east = bins[column < columns - 1 ? bin + 1 : bin]!;
        fieldX[bin] = (east - bins[column > 0 ? bin - 1 : bin]!) / (2 * this.binWidth);
        fieldY[bin] = (bins[bin + above]! - bins[bin - below]!) / (2 * this.binHeight);
      }
    }
  }

  /**
   * Adds a charge to the bins under it or, given `gradient`, sums the field there. A charge smaller
   * than a bin is spread thinly over a larger area, so that the force on it changes smoothly.
   */
  private visit(
    x: number,
    y: number,
    width: number,
    height: number,
    gradient: Float64Array | undefined,
    atX: number,
    atY: number,
  ): void {
    const { columns, rows, binWidth, binHeight, bins, fieldX, fieldY, core } = this;
    const across = Math.min(columns, Math.max(width / binWidth, Math.SQRT2));
    const up = Math.min(rows, Math.max(height / binHeight, Math.SQRT2));
    const x0 = Math.max(0, Math.min(columns - across, (x - core.x0) / binWidth - across / 2));
    const y0 = Math.max(0, Math.min(rows - up, (y - core.y0) / binHeight - up / 2));
    const x1 = Math.min(columns, x0 + across);
    const y1 = Math.min(rows, y0 + up);
    const charge = (width * height) / (across * up);
    const density = charge / (binWidth * binHeight);
    let sumX = 0;
    let sumY = 0;
    for (let row = y0 | 0; row < y1; row++) {
      const tall = Math.min(y1, row + 1) - Math.max(y0, row);
      for (let column = x0 | 0; column < x1; column++) {
        const share = tall * (Math.min(x1, column + 1) - Math.max(x0, column));
        const bin = row * columns + column;
        if (gradient) {
          sumX += share * fieldX[bin]!;
          sumY += share * fieldY[bin]!;
        } else bins[bin]! += share * density;
      }
    }
    if (!gradient) return;
    gradient[atX] = sumX * charge;
    gradient[atY] = sumY * charge;
  }
}
