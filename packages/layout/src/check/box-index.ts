import type { Rect } from "../geometry";
import { Cover, IntList, type Boxes } from "./boxes";

/** Bins grow until a box is in no more than this many of them, on average. */
const BINS_PER_BOX = 3;

/**
 * Finds the boxes near a place. Square bins share a table whose size follows the number of boxes,
 * so that a small block on a large die costs no more than it does alone.
 */
export class BoxIndex {
  private readonly bounds: Rect;
  private readonly shift: number;
  private readonly columns: number;
  private readonly mask: number;
  private readonly starts: Int32Array;
  private readonly entries: Int32Array;
  /** By box, the last search that met it. */
  private readonly seen: Int32Array;
  private searches = 0;
  /** The two boxes that last held something. Neighbouring cuts mostly lie on the same ones. */
  private lastHolder = 0;
  private earlierHolder = 0;
  private readonly found = new IntList();
  private readonly cover = new Cover();

  /** `feature` is the size of the smallest things, such as the width of a wire. */
  constructor(
    readonly boxes: Boxes,
    feature: number,
  ) {
    this.bounds = boxes.bounds();
    let shift = Math.ceil(Math.log2(Math.max(1, feature) * 4));
    let entries = this.entriesAt(shift);
    const most = boxes.count * BINS_PER_BOX + 1000;
    while (entries > most && shift < 31) entries = this.entriesAt(++shift);
    this.shift = shift;
    this.columns = (((this.bounds.x1 - this.bounds.x0) >>> shift) + 1) | 1;
    this.mask = 2 ** Math.ceil(Math.log2(entries + 1)) - 1;
    const starts = (this.starts = new Int32Array(this.mask + 2));
    const list = (this.entries = new Int32Array(entries));
    this.forEachEntry((bin) => (starts[bin] = (starts[bin] ?? 0) + 1));
    for (let bin = 1; bin < starts.length; bin++) {
      starts[bin] = (starts[bin] ?? 0) + (starts[bin - 1] ?? 0);
    }
    this.forEachEntry((bin, box) => (list[(starts[bin] = (starts[bin] ?? 0) - 1)] = box));
    this.seen = new Int32Array(boxes.count);
  }

  /** The boxes that overlap or touch a rectangle. The list is good until the next search. */
  touching(x0: number, y0: number, x1: number, y1: number): IntList {
    const { bounds, shift, starts, entries, seen, found } = this;
    const corners = this.boxes.corners.items;
    found.length = 0;
    if (x1 < bounds.x0 || y1 < bounds.y0 || x0 > bounds.x1 || y0 > bounds.y1) return found;
    const search = ++this.searches;
    const firstColumn = Math.max(0, x0 - bounds.x0) >>> shift;
    const lastColumn = (Math.min(x1, bounds.x1) - bounds.x0) >>> shift;
    const lastRow = (Math.min(y1, bounds.y1) - bounds.y0) >>> shift;
    for (let row = Math.max(0, y0 - bounds.y0) >>> shift; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        const bin = (Math.imul(row, this.columns) + column) & this.mask;
        for (let at = starts[bin] ?? 0, end = starts[bin + 1] ?? 0; at < end; at++) {
          const box = entries[at] ?? 0;
          const first = box * 4;
          if ((corners[first] ?? 0) > x1 || (corners[first + 2] ?? 0) < x0) continue;
          if ((corners[first + 1] ?? 0) > y1 || (corners[first + 3] ?? 0) < y0) continue;
          if (seen[box] === search) continue;
          seen[box] = search;
          found.push(box);
        }
      }
    }
    return found;
  }

  touchingRect({ x0, y0, x1, y1 }: Rect): IntList {
    return this.touching(x0, y0, x1, y1);
  }

  /** A box that holds all of a rectangle, or -1. */
  holder(rect: Rect): number {
    if (this.holds(this.lastHolder, rect)) return this.lastHolder;
    let holder = this.holds(this.earlierHolder, rect) ? this.earlierHolder : -1;
    if (holder < 0) {
      const near = this.touching(rect.x0, rect.y0, rect.x0, rect.y0);
      for (let at = 0; at < near.length && holder < 0; at++) {
        if (this.holds(near.get(at), rect)) holder = near.get(at);
      }
      if (holder < 0) return -1;
    }
    this.earlierHolder = this.lastHolder;
    return (this.lastHolder = holder);
  }

  /** The boxes that share some area with a rectangle, as a list of their own. */
  overlapping({ x0, y0, x1, y1 }: Rect): number[] {
    const { boxes } = this;
    const { items, length } = this.touching(x0, y0, x1, y1);
    return Array.from(items.subarray(0, length)).filter(
      (box) =>
        boxes.low(box, 0) < x1 &&
        boxes.high(box, 0) > x0 &&
        boxes.low(box, 1) < y1 &&
        boxes.high(box, 1) > y0,
    );
  }

  /** Whether the boxes together cover all of a rectangle. */
  covers(rect: Rect): boolean {
    const { boxes, cover } = this;
    const { x0, y0, x1, y1 } = rect;
    if (this.holder(rect) >= 0) return true;
    // Any hole has a lowest edge: the rectangle's own, or the top of a box.
    const inside = this.overlapping(rect);
    const floors = [y0, ...inside.map((box) => boxes.high(box, 1)).filter((y) => y < y1)];
    return floors.every((y) => {
      let isWhole = true;
      cover.clear();
      for (const box of inside) {
        if (boxes.low(box, 1) <= y && y < boxes.high(box, 1)) {
          cover.add(boxes.low(box, 0), boxes.high(box, 0));
        }
      }
      cover.forEachGap(x0, x1, () => (isWhole = false));
      return isWhole;
    });
  }

  private holds(box: number, { x0, y0, x1, y1 }: Rect): boolean {
    const { boxes } = this;
    const spansX = box < boxes.count && boxes.low(box, 0) <= x0 && boxes.high(box, 0) >= x1;
    return spansX && boxes.low(box, 1) <= y0 && boxes.high(box, 1) >= y1;
  }

  private entriesAt(shift: number): number {
    const { boxes } = this;
    const { x0, y0 } = this.bounds;
    let entries = 0;
    for (let box = 0; box < boxes.count; box++) {
      const columns = ((boxes.high(box, 0) - x0) >>> shift) - ((boxes.low(box, 0) - x0) >>> shift);
      const rows = ((boxes.high(box, 1) - y0) >>> shift) - ((boxes.low(box, 1) - y0) >>> shift);
      entries += (columns + 1) * (rows + 1);
    }
    return entries;
  }

  private forEachEntry(visit: (bin: number, box: number) => void): void {
    const { boxes, shift, columns, mask } = this;
    const { x0, y0 } = this.bounds;
    for (let box = 0; box < boxes.count; box++) {
      const firstColumn = (boxes.low(box, 0) - x0) >>> shift;
      const lastColumn = (boxes.high(box, 0) - x0) >>> shift;
      const lastRow = (boxes.high(box, 1) - y0) >>> shift;
      for (let row = (boxes.low(box, 1) - y0) >>> shift; row <= lastRow; row++) {
        for (let column = firstColumn; column <= lastColumn; column++) {
          visit((Math.imul(row, columns) + column) & mask, box);
        }
      }
    }
  }
}
