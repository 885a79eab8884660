import { at } from "@lateen/netlist";
import type { Point } from "../layout/types";

const NEAR = 0.25;

/** The corners of a signal's routes from which wire leaves in three or more directions. */
export function junctionsOf(routes: readonly (readonly Point[])[]): Point[] {
  if (routes.length < 2) return [];
  const segments = routes.flatMap((route) =>
    route.slice(1).map((end, index) => [at(route, index), end] as const),
  );
  const corners = new Map(
    routes
      .flatMap((route) => route.slice(1, -1))
      .map((p) => [`${Math.round(p.x)} ${Math.round(p.y)}`, p]),
  );
  return [...corners.values()].filter(({ x, y }) => {
    const directions = new Set<string>();
    for (const [a, b] of segments) {
      const [left, right] = [Math.min(a.x, b.x), Math.max(a.x, b.x)];
      const [top, bottom] = [Math.min(a.y, b.y), Math.max(a.y, b.y)];
      if (x < left - NEAR || x > right + NEAR || y < top - NEAR || y > bottom + NEAR) continue;
      if (left < x - NEAR) directions.add("left");
      if (right > x + NEAR) directions.add("right");
      if (top < y - NEAR) directions.add("up");
      if (bottom > y + NEAR) directions.add("down");
    }
    return directions.size >= 3;
  });
}
