/** The checker's own geometry. It shares none with the router, so that no fault is in both. */
import type { Rect } from "../geometry";

/** 0 is x, and 1 is y. */
export type Axis = 0 | 1;
export const AXES: readonly Axis[] = [0, 1];
export const across = (axis: Axis): Axis => (axis === 0 ? 1 : 0);

/** The rectangle that spans `low` to `high` on an axis, and `from` to `to` on the other. */
export function rectOn(axis: Axis, low: number, high: number, from: number, to: number): Rect {
  return axis === 0
    ? { x0: low, y0: from, x1: high, y1: to }
    : { x0: from, y0: low, x1: to, y1: high };
}

/** A list of whole numbers that grows, and is emptied without being freed. */
export class IntList {
  items = new Int32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  get(index: number): number {
    return this.items[index] ?? 0;
  }
}

/** Rectangles, known by their number. */
export class Boxes {
  /** Left, bottom, right and top of each. */
  readonly corners = new IntList();

  get count(): number {
    return this.corners.length >> 2;
  }

  add(x0: number, y0: number, x1: number, y1: number): void {
    const { corners } = this;
    corners.push(x0);
    corners.push(y0);
    corners.push(x1);
    corners.push(y1);
  }

  low(box: number, axis: Axis): number {
    return this.corners.items[box * 4 + axis] ?? 0;
  }

  high(box: number, axis: Axis): number {
    return this.corners.items[box * 4 + 2 + axis] ?? 0;
  }

  rect(box: number): Rect {
    return {
      x0: this.low(box, 0),
      y0: this.low(box, 1),
      x1: this.high(box, 0),
      y1: this.high(box, 1),
    };
  }

  bounds(): Rect {
    if (this.count === 0) return { x0: 0, y0: 0, x1: 0, y1: 0 };
    let { x0, y0, x1, y1 } = this.rect(0);
    for (let box = 1; box < this.count; box++) {
      x0 = Math.min(x0, this.low(box, 0));
      y0 = Math.min(y0, this.low(box, 1));
      x1 = Math.max(x1, this.high(box, 0));
      y1 = Math.max(y1, this.high(box, 1));
    }
    return { x0, y0, x1, y1 };
  }
}

/** Sets of whole numbers that can be joined. */
export class Groups {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count);
    for (let member = 0; member < count; member++) this.parents[member] = member;
  }

  /** The lowest member of the set. */
  root(member: number): number {
    const { parents } = this;
    let current = member;
    for (let up = parents[current] ?? 0; up !== current; up = parents[current] ?? 0) {
      current = parents[current] = parents[up] ?? 0;
    }
    return current;
  }

  /** Tells whether they were apart. */
  join(a: number, b: number): boolean {
    const first = this.root(a);
    const second = this.root(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
    return first !== second;
  }
}

/** Stretches of a line that are covered, from which to find those that are not. */
export class Cover {
  private readonly starts = new IntList();
  private readonly ends = new IntList();

  clear(): void {
    this.starts.length = this.ends.length = 0;
  }

  add(from: number, to: number): void {
    this.starts.push(from);
    this.ends.push(to);
  }

  forEachGap(from: number, to: number, visit: (from: number, to: number) => void): void {
    const { starts, ends } = this;
    if (starts.length > 1) {
      // A union does not depend on which start goes with which end.
      sort(starts);
      sort(ends);
    }
    let reached = from;
    for (let index = 0; index < starts.length && reached < to; index++) {
      const start = Math.min(starts.get(index), to);
      if (start > reached) visit(reached, start);
      reached = Math.max(reached, ends.get(index));
    }
    if (reached < to) visit(reached, to);
  }
}

/** Nearly every list here has two or three items, for which the built-in sort is slow. */
function sort({ items, length }: IntList): void {
  if (length > 24) return void items.subarray(0, length).sort();
  for (let next = 1; next < length; next++) {
    const value = items[next] ?? 0;
    let at = next;
    for (; at > 0 && (items[at - 1] ?? 0) > value; at--) items[at] = items[at - 1] ?? 0;
    items[at] = value;
  }
}
