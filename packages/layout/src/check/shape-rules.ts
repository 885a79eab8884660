/** The rules of each layer: grid, area, holes, and the size and enclosure of cuts. */
import type { Rect } from "../geometry";
import { AXES, rectOn } from "./boxes";
import { checkDistances, checkWideSpacing, type Facing } from "./distance-rules";
import { Edges } from "./edges";
import type { MergedLayer, Metal } from "./metal";
import type { Findings } from "./violations";

export function checkShapes({ layers }: Metal, grid: number, findings: Findings): void {
  layers.forEach((layer, level) => {
    const { kind, width, enclosureBelow, enclosureAbove } = layer.rules;
    const [upright, flat] = AXES.flatMap((axis) => {
      const [down, up] = (layer.edges[axis] ?? []).map((fragments) => new Edges(fragments, width));
      return down && up ? [{ layer, axis, down, up }] : [];
    });
    if (!upright || !flat) return;
    for (const facing of [upright, flat]) {
      checkGrid(facing, grid, findings);
      checkDistances(facing, findings);
      checkWideSpacing(facing, findings);
    }
    if (kind === "cut") {
      checkCutSizes(layer, findings);
      checkEnclosure(layer, layers[level - 1], enclosureBelow, findings);
      checkEnclosure(layer, layers[level + 1], enclosureAbove, findings);
    } else {
      checkAreas(layer, findings);
      checkHoles(upright, flat, findings);
    }
  });
}

function checkGrid({ layer, axis, down, up }: Facing, grid: number, findings: Findings): void {
  for (const edges of [down, up]) {
    for (let edge = 0; edge < edges.count; edge++) {
      const position = edges.position(edge);
      if (position % grid === 0) continue;
      const where = rectOn(axis, position, position, edges.from(edge), edges.to(edge));
      const args = { layer: layer.rules.name, grid: findings.microns(grid) };
      findings.add("drc-grid", args, { where, layer: layer.id });
    }
  }
}

function checkAreas(layer: MergedLayer, findings: Findings): void {
  const { name, leastArea } = layer.rules;
  layer.areas.forEach((area, piece) => {
    if (area >= leastArea) return;
    const [found, least] = [findings.squareMicrons(area), findings.squareMicrons(leastArea)];
    const where = layer.boxes.rect(layer.firstBoxes[piece] ?? 0);
    findings.add("drc-area", { layer: name, found, least }, { where, layer: layer.id });
  });
}

function checkCutSizes(layer: MergedLayer, findings: Findings): void {
  const { name, width } = layer.rules;
  layer.areas.forEach((area, piece) => {
    // Of all shapes with this area, only the square has so short an outline.
    if (width === 0 || (area === width * width && layer.perimeters[piece] === 4 * width)) return;
    const where = layer.boxes.rect(layer.firstBoxes[piece] ?? 0);
    const args = { layer: name, size: findings.microns(width) };
    findings.add("drc-cut-size", args, { where, layer: layer.id });
  });
}

function checkEnclosure(
  cuts: MergedLayer,
  metal: MergedLayer | undefined,
  [all, two]: readonly [number, number],
  findings: Findings,
): void {
  if (metal?.rules.kind !== "routing") return;
  for (let box = 0; box < cuts.boxes.count; box++) {
    const where = cuts.boxes.rect(box);
    const { x0, y0, x1, y1 } = where;
    const isCovered = (dx: number, dy: number): boolean =>
      metal.index.covers({ x0: x0 - dx, y0: y0 - dy, x1: x1 + dx, y1: y1 + dy });
    // Trying first the way that the layer runs saves most second tries.
    const [dx, dy] = metal.rules.isHorizontal ? [two, all] : [all, two];
    if (isCovered(dx, dy) || isCovered(dy, dx)) continue;
    const names = { layer: cuts.rules.name, metal: metal.rules.name };
    const args = { ...names, all: findings.microns(all), two: findings.microns(two) };
    findings.add("drc-enclosure", args, { where, layer: cuts.id });
  }
}

function checkHoles(upright: Facing, flat: Facing, findings: Findings): void {
  const { layer } = flat;
  const { name, leastHole, spacing } = layer.rules;
  if (leastHole === 0) return;
  // A longer hole is either large enough or too narrow, which the spacing rule reports.
  const reach = leastHole / Math.max(1, spacing);
  for (let floor = 0; floor < flat.up.count; floor++) {
    const hole = holeAbove(upright, flat, floor, reach);
    if (!hole || hole.area >= leastHole) continue;
    const [found, least] = [findings.squareMicrons(hole.area), findings.squareMicrons(leastHole)];
    findings.add("drc-hole", { layer: name, found, least }, { where: hole.where, layer: layer.id });
  }
}

/** Walks anticlockwise round the space above an edge, if that is the first floor of a small hole. */
function holeAbove(
  upright: Facing,
  flat: Facing,
  floor: number,
  reach: number,
): { area: number; where: Rect } | undefined {
  const [startX, startY] = [flat.up.from(floor), flat.up.position(floor)];
  let [x, y] = [flat.up.to(floor), startY];
  let [x0, x1, y1, area] = [startX, x, y, 0];
  for (let steps = 0; x1 - x0 <= reach && y1 - startY <= reach && steps < 1000; steps++) {
    const rising = upright.down.through(x, y);
    const nextY =
      rising >= 0 && upright.down.from(rising) === y
        ? upright.down.to(rising)
        : upright.up.from(Math.max(0, upright.up.through(x, y)));
    if (nextY < startY) return undefined;
    area += (x - startX) * (nextY - y);
    y = nextY;
    const next = flat.up.through(y, x);
    const isFloor = next >= 0 && flat.up.from(next) === x;
    if (isFloor && next === floor) return { area, where: { x0, y0: startY, x1, y1 } };
    if (isFloor && next < floor) return undefined;
    x = isFloor ? flat.up.to(next) : flat.down.from(Math.max(0, flat.down.through(y, x)));
    [x0, x1, y1] = [Math.min(x0, x), Math.max(x1, x), Math.max(y1, y)];
  }
  return undefined;
}
