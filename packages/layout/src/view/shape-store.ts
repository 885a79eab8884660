import type { Pieces } from "../gds/pieces";
import type { Rect } from "../geometry";
import type { Batch } from "./scene";

/** About this many shapes go in a batch: few enough to skip most of those out of view. */
const BATCH_SHAPES = 2000;

interface Pending {
  readonly first: number;
  readonly values: readonly number[];
  readonly fields: number;
  readonly order: Int32Array;
  readonly nets: readonly number[] | undefined;
}

function boundsOfShapes(values: readonly number[], fields: number, shapes: Int32Array): Rect {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const shape of shapes) {
    for (let at = shape * fields, end = at + fields; at < end; at += 2) {
      const x = values[at] ?? 0;
      const y = values[at + 1] ?? 0;
      if (x < x0) x0 = x;
      if (x > x1) x1 = x;
      if (y < y0) y0 = y;
      if (y > y1) y1 = y;
    }
  }
  return { x0, y0, x1, y1 };
}

/** Sorts shapes into the squares of a grid by their first corner. Long ones get a group of their own. */
function groupsOf(
  values: readonly number[],
  fields: number,
): { order: Int32Array; ends: number[] } {
  const count = values.length / fields;
  const order = Int32Array.from({ length: count }, (_, shape) => shape);
  const side = Math.floor(Math.sqrt(count / BATCH_SHAPES));
  if (side < 2) return { order, ends: [count] };
  const { x0, y0, x1, y1 } = boundsOfShapes(values, fields, order);
  const [width, height] = [(x1 - x0 + 1) / side, (y1 - y0 + 1) / side];
  const groups = order.map((shape) => {
    const at = shape * fields;
    const [x, y] = [values[at] ?? 0, values[at + 1] ?? 0];
    const isLong = (values[at + 2] ?? 0) - x > width || (values[at + 3] ?? 0) - y > height;
    return isLong
      ? side * side
      : Math.floor((y - y0) / height) * side + Math.floor((x - x0) / width);
  });
  const next = new Int32Array(side * side + 2);
  for (const group of groups) next[group + 1] = (next[group + 1] ?? 0) + 1;
  for (let group = 1; group < next.length; group++) {
    next[group] = (next[group] ?? 0) + (next[group - 1] ?? 0);
  }
  const ends = [...new Set(next)].filter((end) => end > 0);
  groups.forEach((group, shape) => {
    order[next[group] ?? 0] = shape;
    next[group] = (next[group] ?? 0) + 1;
  });
  return { order, ends };
}

/** Gathers all cells' shapes into one array, in batches of neighbours. */
export class ShapeStore {
  private readonly pending: Pending[] = [];
  /** In fours. */
  size = 0;

  /** `nets` is by rectangle. */
  add(layer: number, { rects, quads }: Pieces, nets?: readonly number[]): Batch[] {
    return [...this.addList(layer, rects, 4, nets), ...this.addList(layer, quads, 8, undefined)];
  }

  finish(): { shapes: Float32Array; shapeNets: Int32Array } {
    const shapes = new Float32Array(this.size * 4);
    const shapeNets = new Int32Array(this.size).fill(-1);
    for (const { first, values, fields, order, nets } of this.pending) {
      order.forEach((shape, place) => {
        const to = first * 4 + place * fields;
        for (let at = 0; at < fields; at++) shapes[to + at] = values[shape * fields + at] ?? 0;
        if (nets) shapeNets[first + place] = nets[shape] ?? -1;
      });
    }
    return { shapes, shapeNets };
  }

  private addList(
    layer: number,
    values: readonly number[],
    fields: number,
    nets: Pending["nets"],
  ): Batch[] {
    if (values.length === 0) return [];
    const { order, ends } = groupsOf(values, fields);
    const first = this.size;
    this.pending.push({ first, values, fields, order, nets });
    this.size += values.length / 4;
    return ends.map((end, index) => {
      const start = ends[index - 1] ?? 0;
      const bounds = boundsOfShapes(values, fields, order.subarray(start, end));
      const isQuads = fields === 8;
      return { layer, first: first + (start * fields) / 4, count: end - start, isQuads, bounds };
    });
  }
}
