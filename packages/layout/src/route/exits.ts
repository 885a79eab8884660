import { grown, type Rect } from "../geometry";
import { padOf, viasAbove } from "../technology/stack";
import type { RoutingGrid } from "./grid";

/** One way to leave a pin: through these vias, to this level. */
export interface Exit {
  readonly level: number;
  readonly vias: readonly number[];
  /** What must lie wholly on the pin, about the vias. */
  readonly foot: Rect;
  /** The layer on which it adds no metal, since its pad there is its foot. */
  readonly hiddenLayer?: number;
  readonly awkwardness: number;
}

const MOST_KINDS_OF_VIA = 4;

/** The exits from a pin on a layer. There are none if it is over the top level, or two layers under the lowest. */
export function exitsFrom(grid: RoutingGrid, layer: number): Exit[] {
  const { levels } = grid;
  const own = levels.findIndex((level) => level.layer === layer);
  if (own < 0) return layer < levels[0]!.layer ? exitsFromBelow(grid, layer) : [];
  const foot = grown({ x0: 0, y0: 0, x1: 0, y1: 0 }, levels[own]!.rules.width / 2);
  const [up, down] = [levels[own]!.viaUp, levels[own - 1]?.viaUp];
  return [
    { level: own, vias: [], foot, awkwardness: 0 },
    ...(up === undefined ? [] : [{ level: own + 1, vias: [up], foot, awkwardness: 0 }]),
    ...(down === undefined ? [] : [{ level: own - 1, vias: [down], foot, awkwardness: 0 }]),
  ];
}

/** For a pin under the grid that is too thin for a pad: vias whose pads stand out past it. */
export function overhangingExits(grid: RoutingGrid, layer: number): Exit[] {
  const foot = grown(
    { x0: 0, y0: 0, x1: 0, y1: 0 },
    grid.layout.technology.layers[layer]!.width / 2,
  );
  return exitsFromBelow(grid, layer).map(({ level, vias, awkwardness }) => {
    return { level, vias, foot, awkwardness: awkwardness + 2 * grid.pitch.x };
  });
}

/** A rail is shared, so no net may draw on its layer near it, even if that is one of the grid's. */
export function railExits(grid: RoutingGrid, layer: number): Exit[] {
  const own = grid.levels.findIndex((level) => level.layer === layer);
  const via = grid.levels[own]?.viaUp;
  if (via === undefined) return exitsFromBelow(grid, layer);
  const foot = padOf(grid.layout.vias[via]!, layer);
  return [{ level: own + 1, vias: [via], foot, hiddenLayer: layer, awkwardness: 0 }];
}

/** The pin's own layer takes no new metal, so a via's pad must lie inside the pin. */
function exitsFromBelow(
  { levels, layout: { technology }, pitch }: RoutingGrid,
  layer: number,
): Exit[] {
  const lowest = levels[0]!;
  const padsOf = (via: number): Rect[] =>
    [layer, lowest.layer].map((side) => padOf(technology.vias[via]!, side));
  const vias = viasAbove(technology, layer).filter(
    (via) => technology.vias[via]!.above === lowest.layer,
  );
  const keys = vias.map((via) => JSON.stringify(padsOf(via)));
  const distinct = vias
    .filter((_, index) => keys.indexOf(keys[index]!) === index)
    .slice(0, MOST_KINDS_OF_VIA);
  const across = (via: number): number => {
    const { x0, y0, x1, y1 } = padsOf(via)[1]!;
    return lowest.rules.isHorizontal ? y1 - y0 : x1 - x0;
  };
  return distinct.flatMap((via, rank) => {
    const foot = padsOf(via)[0]!;
    const isWide = across(via) > across(distinct[0]!);
    const awkwardness = rank + (isWide ? 2 * pitch.x : 0);
    const plain = { level: 0, vias: [via], foot, hiddenLayer: layer, awkwardness };
    // With the next via right on top, a pin off the grid needs no stub among its neighbours.
    return isWide ? [plain] : [plain, { ...plain, level: 1, vias: [via, lowest.viaUp!] }];
  });
}
