/** Goes through the rules of each layer. Those of grid, area and holes are here. */
import type { Rect } from "../geometry";
import { AXES, rectOn } from "./boxes";
import { checkCuts, checkEnclosure } from "./cut-rules";
import { checkDistances, checkWideSpacing, type Facing } from "./distance-rules";
import { Edges } from "./edges";
import type { MergedLayer, Metal } from "./metal";
import type { Findings } from "./violations";

export function checkShapes({ layers }: Metal, grid: number, findings: Findings): void {
  layers.forEach((layer, level) => {
    const { kind, width, enclosureBelow, enclosureAbove } = layer.rules;
    if (kind === "cut") {
      checkCuts(layer, grid, findings);
      checkEnclosure(layer, layers[level - 1], enclosureBelow, findings);
      checkEnclosure(layer, layers[level + 1], enclosureAbove, findings);
      return;
    }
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
    checkAreas(layer, findings);
    checkHoles(upright, flat, findings);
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

function checkHoles(upright: Facing, flat: Facing, findings: Findings): void {
  const { layer } = flat;
  const { name, leastHole, spacing } = layer.rules;
  if (leastHole === 0) return;
  // A longer hole is either large enough or too narrow, which the spacing rule reports.
  const reach = leastHole / Math.max(1, spacing);
  for (let floor = 0; floor < flat.up.count; floor++) {
    if (flat.up.to(floor) - flat.up.from(floor) > reach) continue;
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
  const startX = flat.up.from(floor);
  const startY = flat.up.position(floor);
  // The lowest floor of a hole has a wall at each end. Nearly all others leave here.
  const cornerOf = (x: number): Rect => ({ x0: x, y0: startY, x1: x + 1, y1: startY + 1 });
  const { index } = flat.layer;
  if (index.holder(cornerOf(startX - 1)) < 0 || index.holder(cornerOf(flat.up.to(floor))) < 0) {
    return undefined;
  }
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
