import { BoxIndex } from "./box-index";
import { Boxes, type IntList } from "./boxes";
import type { Fragments } from "./metal";

/** Coordinates within this of the origin pack in pairs into a double, which sorts natively. */
export const MOST_COORDINATE = 2 ** 25 - 1;
const SPAN = 2 ** 26;

const pack = (position: number, along: number): number =>
  (position + MOST_COORDINATE) * SPAN + along + MOST_COORDINATE;

/** The whole edges of a layer that face one way, in order of position. */
export class Edges {
  /** Each edge as a box without thickness: its position is x, and it runs along y. */
  private readonly boxes = new Boxes();
  private lazyIndex: BoxIndex | undefined;

  constructor(
    fragments: Fragments,
    private readonly feature: number,
  ) {
    const count = fragments.length / 3;
    const [starts, ends] = [new Float64Array(count), new Float64Array(count)];
    for (let at = 0; at < count; at++) {
      starts[at] = pack(fragments.get(at * 3), fragments.get(at * 3 + 1));
      ends[at] = pack(fragments.get(at * 3), fragments.get(at * 3 + 2));
    }
    // Fragments do not overlap, so both lists sort into the same order.
    starts.sort();
    ends.sort();
    for (let at = 0; at < count; at++) {
      const start = starts[at] ?? 0;
      while (starts[at + 1] === ends[at]) at++;
      const line = Math.floor(start / SPAN);
      const origin = line * SPAN + MOST_COORDINATE;
      const position = line - MOST_COORDINATE;
      this.boxes.add(position, start - origin, position, (ends[at] ?? 0) - origin);
    }
  }

  get count(): number {
    return this.boxes.count;
  }

  position(edge: number): number {
    return this.boxes.low(edge, 0);
  }

  from(edge: number): number {
    return this.boxes.low(edge, 1);
  }

  to(edge: number): number {
    return this.boxes.high(edge, 1);
  }

  /** Those that stand between two positions and reach into a stretch. Good until the next search. */
  near(low: number, high: number, from: number, to: number): IntList {
    this.lazyIndex ??= new BoxIndex(this.boxes, this.feature);
    return this.lazyIndex.touching(low, from, high, to);
  }

  /** The edge at a position that includes a point, or -1. */
  through(position: number, along: number): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      const order = this.position(middle) - position || this.to(middle) - along;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    const isThere = low < this.count && this.position(low) === position && this.from(low) <= along;
    return isThere ? low : -1;
  }
}
