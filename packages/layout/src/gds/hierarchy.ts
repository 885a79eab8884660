import { DesignError } from "@lateen/netlist";
import type { GdsCell, GdsLibrary, GdsReference } from "./library";
import { gdsProblem } from "./problems";

/** Takes (x, y) to (xx·x + xy·y + dx, yx·x + yy·y + dy). */
export interface Transform {
  readonly xx: number;
  readonly xy: number;
  readonly yx: number;
  readonly yy: number;
  readonly dx: number;
  readonly dy: number;
}

export const IDENTITY: Transform = { xx: 1, xy: 0, yx: 0, yy: 1, dx: 0, dy: 0 };

/** One place where a cell appears under the top cell. */
export interface PlacedCell {
  readonly cell: GdsCell;
  readonly transform: Transform;
  /** Its place in the list of the cell that holds it; -1 for the top cell. */
  readonly parent: number;
  readonly name: string | undefined;
}

export const MOST_PLACED_CELLS = 3_000_000;

/** The named cells and all that they hold, each before those that use it. Refuses a cycle. */
export function cellsBottomUp(library: GdsLibrary, roots: readonly string[]): GdsCell[] {
  const order: GdsCell[] = [];
  const state = new Map<string, "open" | "done">();
  const stack: { cell: GdsCell; next: number }[] = [];
  const enter = (name: string): void => {
    const cell = library.cells.get(name);
    if (state.get(name) === "open") {
      throw new DesignError([gdsProblem("gds-cell-holds-itself", { cell: name })]);
    }
    if (!cell || state.has(name)) return;
    state.set(name, "open");
    stack.push({ cell, next: 0 });
  };
  for (const root of roots) {
    enter(root);
    for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
      const reference = frame.cell.references[frame.next++];
      if (reference) {
        enter(reference.cell);
        continue;
      }
      state.set(frame.cell.name, "done");
      order.push(frame.cell);
      stack.pop();
    }
  }
  return order;
}

/** How much each cell holds once expanded, where `own` measures one cell without its references. */
export function expandedSizes(
  library: GdsLibrary,
  roots: readonly string[],
  own: (cell: GdsCell) => number,
): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const cell of cellsBottomUp(library, roots)) {
    let size = own(cell);
    for (const { cell: name, array } of cell.references) {
      size += (sizes.get(name) ?? 0) * (array ? array.columns * array.rows : 1);
    }
    sizes.set(cell.name, size);
  }
  return sizes;
}

/** The cells that no other uses, the one that holds most first. */
export function topCells(library: GdsLibrary): string[] {
  const unused = new Set(library.cells.keys());
  for (const cell of library.cells.values()) {
    for (const reference of cell.references) unused.delete(reference.cell);
  }
  const sizes = expandedSizes(library, [...unused], () => 1);
  return [...unused].sort((a, b) => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0));
}

/** Cells that `top` uses and the library does not define. */
export function missingCells(library: GdsLibrary, top: string): string[] {
  const missing = new Set<string>();
  for (const { references } of cellsBottomUp(library, [top])) {
    for (const { cell } of references) if (!library.cells.has(cell)) missing.add(cell);
  }
  return [...missing];
}

/** Refuses, before any work is done, a hierarchy that expands to more than `most`. */
export function refuseExpansionOver(
  library: GdsLibrary,
  top: string,
  limit: { readonly most: number; readonly what: string },
  own: (cell: GdsCell) => number,
): void {
  if ((expandedSizes(library, [top], own).get(top) ?? 0) <= limit.most) return;
  throw new DesignError([gdsProblem("gds-too-many", { cell: top, ...limit })]);
}

/** The top cell and everything placed under it, parents first. */
export function placedCells(library: GdsLibrary, top: string): PlacedCell[] {
  refuseExpansionOver(library, top, { most: MOST_PLACED_CELLS, what: "placed cells" }, () => 1);
  const root = library.cells.get(top);
  if (!root) throw new DesignError([gdsProblem("gds-cell-missing", { cell: top })]);
  const placed: PlacedCell[] = [{ cell: root, transform: IDENTITY, parent: -1, name: undefined }];
  // The list grows as it is walked.
  for (const [parent, holder] of placed.entries()) {
    for (const reference of holder.cell.references) {
      const cell = library.cells.get(reference.cell);
      if (!cell) continue;
      for (const inner of transformsOf(reference)) {
        const transform = parent === 0 ? inner : compose(holder.transform, inner);
        placed.push({ cell, transform, parent, name: reference.name });
      }
    }
  }
  return placed;
}

function transformsOf(reference: GdsReference): Transform[] {
  const { x, y, angle, magnification, array } = reference;
  const exact = (value: number): number => (angle % 90 === 0 ? Math.round(value) : value);
  const cos = magnification * exact(Math.cos((angle * Math.PI) / 180));
  const sin = magnification * exact(Math.sin((angle * Math.PI) / 180));
  const flip = reference.mirrored ? -1 : 1;
  // `| 0` would lose a magnification; adding zero only turns -0 into 0.
  const [xx, xy, yx, yy] = [cos + 0, -sin * flip + 0, sin + 0, cos * flip + 0];
  if (!array) return [{ xx, xy, yx, yy, dx: x, dy: y }];
  return Array.from({ length: array.columns * array.rows }, (_, index) => {
    const [column, row] = [index % array.columns, Math.floor(index / array.columns)];
    const dx = x + column * array.columnStep[0] + row * array.rowStep[0];
    const dy = y + column * array.columnStep[1] + row * array.rowStep[1];
    return { xx, xy, yx, yy, dx, dy };
  });
}

function compose(outer: Transform, inner: Transform): Transform {
  return {
    xx: outer.xx * inner.xx + outer.xy * inner.yx,
    xy: outer.xx * inner.xy + outer.xy * inner.yy,
    yx: outer.yx * inner.xx + outer.yy * inner.yx,
    yy: outer.yx * inner.xy + outer.yy * inner.yy,
    dx: outer.xx * inner.dx + outer.xy * inner.dy + outer.dx,
    dy: outer.yx * inner.dx + outer.yy * inner.dy + outer.dy,
  };
}

export function transformPoint(by: Transform, x: number, y: number): [number, number] {
  return [by.xx * x + by.xy * y + by.dx, by.yx * x + by.yy * y + by.dy];
}

/** Whether rectangles stay rectangles. */
export function keepsAxes({ xx, xy, yx, yy }: Transform): boolean {
  return (xy === 0 && yx === 0) || (xx === 0 && yy === 0);
}
