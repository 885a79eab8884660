/** The rules of cuts: size, grid, spacing, and the metal around them. */
import type { Rect } from "../geometry";
import type { MergedLayer } from "./metal";
import type { Findings } from "./violations";

export function checkCuts(layer: MergedLayer, grid: number, findings: Findings): void {
  const { name, width } = layer.rules;
  layer.areas.forEach((area, piece) => {
    // Of all shapes with this area, only the square has so short an outline.
    if (width === 0 || (area === width * width && layer.perimeters[piece] === 4 * width)) return;
    const where = layer.boxes.rect(layer.firstBoxes[piece] ?? 0);
    findings.add(
      "drc-cut-size",
      { layer: name, size: findings.microns(width) },
      { where, layer: layer.id },
    );
  });
  // Two cuts that are each drawn twice, as under a shared rail, are still one fault.
  const reported = new Set<string>();
  for (let box = 0; box < layer.boxes.count; box++) {
    const where = layer.boxes.rect(box);
    if (where.x0 % grid || where.y0 % grid || where.x1 % grid || where.y1 % grid) {
      findings.add(
        "drc-grid",
        { layer: name, grid: findings.microns(grid) },
        { where, layer: layer.id },
      );
    }
    checkSpacing(layer, box, where, reported, findings);
  }
}

function checkSpacing(
  { id, rules, boxes, index, pieces }: MergedLayer,
  box: number,
  { x0, y0, x1, y1 }: Rect,
  reported: Set<string>,
  findings: Findings,
): void {
  const reach = rules.spacing - 1;
  const near = index.touching(x0 - reach, y0 - reach, x1 + reach, y1 + reach);
  const piece = pieces[box] ?? 0;
  const close: number[] = [];
  for (let at = 0; at < near.length; at++)
    if ((pieces[near.get(at)] ?? 0) < piece) close.push(near.get(at));
  for (const other of close) {
    const [left, bottom] = [Math.min(x1, boxes.high(other, 0)), Math.min(y1, boxes.high(other, 1))];
    const [right, top] = [Math.max(x0, boxes.low(other, 0)), Math.max(y0, boxes.low(other, 1))];
    const distance = Math.hypot(Math.max(0, right - left), Math.max(0, top - bottom));
    const pair = `${piece} ${pieces[other]}`;
    if (distance >= rules.spacing || reported.has(pair)) continue;
    reported.add(pair);
    const [xs, ys] = [
      [left, right],
      [bottom, top],
    ];
    const where = {
      x0: Math.min(...xs),
      y0: Math.min(...ys),
      x1: Math.max(...xs),
      y1: Math.max(...ys),
    };
    const args = {
      layer: rules.name,
      found: findings.microns(distance),
      least: findings.microns(rules.spacing),
    };
    findings.add("drc-spacing", args, { where, layer: id });
  }
}

export function checkEnclosure(
  cuts: MergedLayer,
  metal: MergedLayer | undefined,
  [all, two]: readonly [number, number],
  findings: Findings,
): void {
  if (metal?.rules.kind !== "routing") return;
  const { index } = metal;
  for (let box = 0; box < cuts.boxes.count; box++) {
    const where = cuts.boxes.rect(box);
    const { x0, y0, x1, y1 } = where;
    const wide = { x0: x0 - two, y0: y0 - all, x1: x1 + two, y1: y1 + all };
    const tall = { x0: x0 - all, y0: y0 - two, x1: x1 + all, y1: y1 + two };
    // One box is nearly always enough, and is far quicker to find than a cover of several.
    if (index.holder(wide) >= 0 || index.holder(tall) >= 0) continue;
    if (index.covers(wide) || index.covers(tall)) continue;
    const names = { layer: cuts.rules.name, metal: metal.rules.name };
    const args = { ...names, all: findings.microns(all), two: findings.microns(two) };
    findings.add("drc-enclosure", args, { where, layer: cuts.id });
  }
}
