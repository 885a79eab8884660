import { gdsLayersOf } from "../gds/from-layout";
import { emptyGdsCell, layerKey, shapesOn, type GdsCell, type GdsLibrary } from "../gds/library";
import { centreOf } from "../geometry";
import type { Macro, Technology } from "../technology/technology";

/** A cell drawn from its LEF alone: its outline, pins and obstructions, and no transistors. */
export function abstractCell(
  macro: Macro,
  technology: Technology,
  drawing = gdsLayersOf(technology, "drawing"),
): GdsCell {
  const cell = emptyGdsCell(macro.name);
  const labels = gdsLayersOf(technology, "label");
  const { x, y } = macro.origin;
  const outline = shapesOn(cell, layerKey(...technology.process.boundary));
  outline.rects.push(0 - x, 0 - y, macro.width - x, macro.height - y);
  for (const shape of macro.pins.flatMap(({ shapes }) => shapes).concat(macro.obstructions)) {
    const key = drawing[shape.layer];
    if (key === undefined) continue;
    shapesOn(cell, key).rects.push(shape.x0 - x, shape.y0 - y, shape.x1 - x, shape.y1 - y);
  }
  for (const { name, shapes } of macro.pins) {
    const [shape] = shapes;
    const layer = labels[shape?.layer ?? -1];
    if (!shape || layer === undefined) continue;
    const centre = centreOf(shape);
    cell.labels.push({
      layer,
      text: name,
      x: Math.round(centre.x - x),
      y: Math.round(centre.y - y),
    });
  }
  return cell;
}

export function abstractCells(technology: Technology): GdsLibrary {
  const cells = [...technology.macros.values()].map((macro) => abstractCell(macro, technology));
  const unitsPerMicron = technology.units.perMicron;
  return {
    name: "abstracts",
    unitsPerMicron,
    cells: new Map(cells.map((cell) => [cell.name, cell])),
  };
}
