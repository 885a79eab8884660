import type { Point } from "../geometry";
import { centroidOf, spreadOf } from "../repair/cell-delays";

export interface Quadrant<Item> {
  /** `bl`, `br`, `tl` or `tr`. */
  readonly name: string;
  readonly items: Item[];
  /** How many of the tree's leaves it is to have. */
  readonly leaves: number;
}

type Part<Item> = Omit<Quadrant<Item>, "name">;

/** Two parts, the lower first, with `low` of `branches` shares of the leaves and of the items. */
function cut<Item extends Point>(
  { items, leaves }: Part<Item>,
  axis: "x" | "y",
  low: number,
  branches: number,
): [Part<Item>, Part<Item>] {
  const sorted = items.toSorted((a, b) => a[axis] - b[axis]);
  const lowLeaves = Math.round((leaves * low) / branches);
  const count = Math.round((items.length * lowLeaves) / leaves);
  return [
    { items: sorted.slice(0, count), leaves: lowLeaves },
    { items: sorted.slice(count), leaves: leaves - lowLeaves },
  ];
}

/**
 * One H of a tree: up to four quadrants, cut so that each leaf below gets as many items as the next.
 * With fewer than four branches, the quadrants that would hold least are left out.
 */
export function quadrantsOf<Item extends Point>(
  items: Item[],
  leaves: number,
  branches: number,
): Quadrant<Item>[] {
  const [first, second] =
    spreadOf(items, "x") >= spreadOf(items, "y") ? (["x", "y"] as const) : (["y", "x"] as const);
  const centre = centroidOf(items);
  const lowBranches = Math.ceil(branches / 2);
  const halves =
    branches > 1 ? cut({ items, leaves }, first, lowBranches, branches) : [{ items, leaves }];
  return halves.flatMap((half, side) => {
    const isSplit = (side === 0 ? lowBranches : branches - lowBranches) > 1;
    return (isSplit ? cut(half, second, 1, 2) : [half]).map((part, place) => {
      const isHigh = {
        [first]: side === 1,
        [second]: isSplit ? place === 1 : centroidOf(part.items)[second] > centre[second],
      };
      return { ...part, name: (isHigh["y"] ? "t" : "b") + (isHigh["x"] ? "r" : "l") };
    });
  });
}
