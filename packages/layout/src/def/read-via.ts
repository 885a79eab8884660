import { grown, moved, type Shape } from "../geometry";
import type { Via } from "../technology/technology";
import type { DefNames } from "./def-names";

const MOST_CUTS = 100_000;

/** An item of `VIAS`: either its shapes, or the figures from which an array of cuts is made. */
export function readVia(names: DefNames): Via {
  const { tokens } = names;
  const name = tokens.name();
  const shapes: Shape[] = [];
  const figures = new Map<string, number[]>();
  let layers: number[] = [];
  const lengths = (count: number): number[] => Array.from({ length: count }, () => tokens.length());
  tokens.options((keyword) => {
    if (keyword === "RECT" || keyword === "POLYGON") {
      const layer = names.layer();
      shapes.push(...names.rects().map((rect) => ({ layer, ...rect })));
    } else if (keyword === "LAYERS") layers = [names.layer(), names.layer(), names.layer()];
    else if (keyword === "ROWCOL") figures.set(keyword, [tokens.number(), tokens.number()]);
    else if (keyword === "ENCLOSURE" || keyword === "OFFSET") figures.set(keyword, lengths(4));
    else if (["CUTSIZE", "CUTSPACING", "ORIGIN"].includes(keyword)) {
      figures.set(keyword, lengths(2));
    }
  });
  if (layers.length > 0) {
    const [rows = 1, columns = 1] = figures.get("ROWCOL") ?? [];
    if (!(rows >= 1 && columns >= 1 && rows * columns <= MOST_CUTS)) {
      tokens.fail(`between 1 and ${MOST_CUTS} cuts`, `${rows} by ${columns}`);
    }
    for (const shape of arrayOfCuts(layers, figures)) shapes.push(shape);
  } else layers = [...new Set(shapes.map(({ layer }) => layer))].sort((a, b) => a - b);
  const [below = 0, cut = below, above = cut] = layers;
  return { name, below, cut, above, shapes };
}

function arrayOfCuts(layers: number[], figures: ReadonlyMap<string, number[]>): Shape[] {
  const [below = 0, cut = 0, above = 0] = layers;
  const [width = 0, height = 0] = figures.get("CUTSIZE") ?? [];
  const [gapX = 0, gapY = 0] = figures.get("CUTSPACING") ?? [];
  const [rows = 1, columns = 1] = figures.get("ROWCOL") ?? [];
  const [x = 0, y = 0] = figures.get("ORIGIN") ?? [];
  const [spanX, spanY] = [columns * (width + gapX) - gapX, rows * (height + gapY) - gapY];
  const [x0, y0] = [x - Math.round(spanX / 2), y - Math.round(spanY / 2)];
  const pad = (layer: number, first: number): Shape => {
    const [marginX = 0, marginY = 0] = figures.get("ENCLOSURE")?.slice(first) ?? [];
    const [dx = 0, dy = 0] = figures.get("OFFSET")?.slice(first) ?? [];
    const array = { x0, y0, x1: x0 + spanX, y1: y0 + spanY };
    return { layer, ...moved(grown(array, marginX, marginY), dx, dy) };
  };
  const cuts = Array.from({ length: rows * columns }, (_, index) => {
    const left = x0 + (index % columns) * (width + gapX);
    const bottom = y0 + Math.floor(index / columns) * (height + gapY);
    return { layer: cut, x0: left, y0: bottom, x1: left + width, y1: bottom + height };
  });
  return [pad(below, 0), ...cuts, pad(above, 2)];
}
