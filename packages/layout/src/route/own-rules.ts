/** The rules that hold between the shapes of one net, which the grid's counts do not see. */
import { areaOf, grown, overlaps, rectBetween, type Rect, type Shape } from "../geometry";
import type { Layer } from "../technology/technology";
import { bareArea, unionArea } from "./cover";
import { DisjointSets } from "./disjoint-sets";
import { isNear } from "./grid";

export interface OwnRules {
  /** Metal that closes notches. It lies between shapes, so it comes no nearer to any other net. */
  readonly fills: Shape[];
  /** Gaps and necks that no fill mends. */
  readonly faults: Shape[];
  /** One shape of each piece that is under the least area. */
  readonly scraps: Shape[];
}

const MOST_PASSES = 3;

/** For each rectangle, the others within `spacing` of it. */
function neighboursOf(rects: readonly Rect[], spacing: number): number[][] {
  const neighbours = rects.map((): number[] => []);
  const order = rects.map((_, index) => index).sort((a, b) => rects[a]!.x0 - rects[b]!.x0);
  for (let at = 0; at < order.length; at++) {
    const one = order[at]!;
    const rect = rects[one]!;
    for (let next = at + 1; next < order.length; next++) {
      const other = order[next]!;
      if (rects[other]!.x0 >= rect.x1 + spacing) break;
      if (!isNear(rect, rects[other]!, spacing)) continue;
      neighbours[one]!.push(other);
      neighbours[other]!.push(one);
    }
  }
  return neighbours;
}

/** A short joint between two shapes is a neck if there is no metal beyond either of its ends. */
function isNeck({ x0, y0, x1, y1 }: Rect, metal: readonly Rect[]): boolean {
  const isBare = (x: number, y: number): boolean =>
    bareArea({ x0: x, y0: y, x1: x + 1, y1: y + 1 }, metal) > 0;
  const [southWest, southEast] = [isBare(x0 - 1, y0 - 1), isBare(x1, y0 - 1)];
  const [northWest, northEast] = [isBare(x0 - 1, y1), isBare(x1, y1)];
  return y1 - y0 >= x1 - x0
    ? (southWest || southEast) && (northWest || northEast)
    : (southWest || northWest) && (southEast || northEast);
}

/** What lies between two shapes, or what they share. */
function between(a: Rect, b: Rect): Rect {
  return rectBetween(
    Math.max(a.x0, b.x0),
    Math.max(a.y0, b.y0),
    Math.min(a.x1, b.x1),
    Math.min(a.y1, b.y1),
  );
}

/** `rects` starts with `given` shapes of pins, which are taken to be sound among themselves. */
function inspect(
  rects: readonly Rect[],
  given: number,
  rules: Layer,
): Record<keyof OwnRules, Rect[]> {
  const [fills, faults]: [Rect[], Rect[]] = [[], []];
  const neighbours = neighboursOf(rects, Math.max(1, rules.spacing));
  const pieces = new DisjointSets(rects.length);
  for (let one = given; one < rects.length; one++) {
    const a = rects[one]!;
    for (const other of neighbours[one]!) {
      if (other > one) continue;
      const b = rects[other]!;
      const gapX = Math.max(a.x0 - b.x1, b.x0 - a.x1);
      const gapY = Math.max(a.y0 - b.y1, b.y0 - a.y1);
      const touches = gapX <= 0 && gapY <= 0;
      if (touches) pieces.join(one, other);
      if (touches && rules.kind !== "cut" && gapX * gapX + gapY * gapY >= rules.width ** 2)
        continue;
      const place = between(a, b);
      const around = [a, ...neighbours[one]!.map((index) => rects[index]!)];
      if (rules.kind === "cut") {
        if (a.x0 !== b.x0 || a.y0 !== b.y0) faults.push(place);
      } else if (touches) {
        if (isNeck(place, around)) faults.push(place);
      } else if (bareArea(grown(place, +(gapX === 0), +(gapY === 0)), [...around, ...fills]) > 0) {
        // A fill that joined two pieces could close a ring around too small a hole.
        const isNotch = around.some(
          (rect) =>
            rect !== a &&
            rect !== b &&
            isNear(rect, a, 1) &&
            isNear(rect, b, 1) &&
            isNear(rect, place, 1),
        );
        (isNotch && (gapX < 0 || gapY < 0) ? fills : faults).push(place);
      }
    }
  }
  return {
    fills,
    faults,
    scraps: rules.leastArea > 0 ? scrapsAmong(rects, given, pieces, rules) : [],
  };
}

function scrapsAmong(
  rects: readonly Rect[],
  given: number,
  pieces: DisjointSets,
  rules: Layer,
): Rect[] {
  const isLarge = new Uint8Array(rects.length);
  rects.forEach((rect, index) => {
    if (index < given || areaOf(rect) >= rules.leastArea) isLarge[pieces.find(index)] = 1;
  });
  const small = new Map<number, Rect[]>();
  rects.forEach((rect, index) => {
    const piece = pieces.find(index);
    if (!isLarge[piece] && !small.get(piece)?.push(rect)) small.set(piece, [rect]);
  });
  return [...small.values()]
    .filter((piece) => unionArea(piece) < rules.leastArea)
    .map((piece) =>
      piece.reduce((all, rect) => (overlaps(all, rect) && areaOf(rect) > areaOf(all) ? rect : all)),
    );
}

/** Checks the shapes that a net draws, among themselves and against its own pins. */
export function checkOwnRules(
  layers: readonly Layer[],
  pins: readonly Shape[],
  drawn: readonly Shape[],
): OwnRules {
  const result: OwnRules = { fills: [], faults: [], scraps: [] };
  const byLayer = new Map<number, Rect[]>();
  for (const shape of drawn)
    if (!byLayer.get(shape.layer)?.push(shape)) byLayer.set(shape.layer, [shape]);
  for (const [layer, shapes] of byLayer) {
    const given = pins.filter((pin) => pin.layer === layer);
    const onLayer = ({ x0, y0, x1, y1 }: Rect): Shape => ({ layer, x0, y0, x1, y1 });
    const rects = [...given, ...shapes];
    for (let pass = 1; ; pass++) {
      const { fills, faults, scraps } = inspect(rects, given.length, layers[layer]!);
      if (fills.length > 0 && pass < MOST_PASSES) {
        rects.push(...fills.map(onLayer));
        result.fills.push(...fills.map(onLayer));
        continue;
      }
      result.faults.push(...[...faults, ...fills].map(onLayer));
      result.scraps.push(...scraps.map(onLayer));
      break;
    }
  }
  return result;
}
