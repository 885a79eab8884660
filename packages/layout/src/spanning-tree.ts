/** The shortest tree over points, by level and upright distance (Prim). */
export interface SpanningTree {
  /** The points, each after its parent. The first is point 0. */
  readonly order: Int32Array;
  readonly parents: Int32Array;
  readonly length: number;
}

/** How much shorter a tree of many points gets when it may branch between them. */
export const STEINER_SAVING = 0.89;

export function spanningTree(xs: ArrayLike<number>, ys: ArrayLike<number>): SpanningTree {
  const count = xs.length;
  const order = new Int32Array(count).map((_, index) => index);
  const parents = new Int32Array(count);
  const distances = new Float64Array(count).fill(Infinity);
  let length = 0;
  for (let joined = 1; joined < count; joined++) {
    const last = order[joined - 1] ?? 0;
    const x = xs[last] ?? 0;
    const y = ys[last] ?? 0;
    let nearest = joined;
    let least = Infinity;
    for (let at = joined; at < count; at++) {
      const point = order[at] ?? 0;
      let distance = Math.abs((xs[point] ?? 0) - x) + Math.abs((ys[point] ?? 0) - y);
      if (distance < (distances[point] ?? 0)) {
        distances[point] = distance;
        parents[point] = last;
      } else distance = distances[point] ?? 0;
      if (distance < least) {
        least = distance;
        nearest = at;
      }
    }
    const chosen = order[nearest] ?? 0;
    order[nearest] = order[joined] ?? 0;
    order[joined] = chosen;
    length += least;
  }
  return { order, parents, length };
}
