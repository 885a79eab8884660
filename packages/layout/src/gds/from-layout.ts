import { DesignError } from "@lateen/netlist";
import type { Instance, Layout, Port } from "../database/layout";
import { forEachShape } from "../database/wiring";
import { centreOf, originOf, placeRect, type Orientation, type Rect } from "../geometry";
import type { Macro, Technology } from "../technology/technology";
import { snap } from "../units";
import { cellsBottomUp } from "./hierarchy";
import { emptyGdsCell, layerKey, shapesOn } from "./library";
import type { GdsCell, GdsLibrary, GdsReference } from "./library";
import { gdsProblem } from "./problems";
import { rescaled } from "./rescale";

/** Whether it is mirrored about the x axis, and the angle by which it is then turned. */
const TURNS: Readonly<Record<Orientation, readonly [boolean, number]>> = {
  N: [false, 0],
  W: [false, 90],
  S: [false, 180],
  E: [false, 270],
  FS: [true, 0],
  FW: [true, 90],
  FN: [true, 180],
  FE: [true, 270],
};

/** By the technology's layer, the GDS layer for a purpose, if it has one. */
export function gdsLayersOf(
  { layers, process }: Technology,
  purpose: "drawing" | "pin" | "label",
): (number | undefined)[] {
  return layers.map(({ name }) => {
    const numbers = Object.hasOwn(process.layers, name) && process.layers[name]?.[purpose];
    return numbers ? layerKey(...numbers) : undefined;
  });
}

/** The layout as it goes to the foundry: its wires in the top cell, and the cells that it uses. */
export function layoutToGds(layout: Layout, cells: GdsLibrary): GdsLibrary {
  const { name, technology, die } = layout;
  const top = emptyGdsCell(name);
  const drawing = gdsLayersOf(technology, "drawing");
  const draw = (layer: number, ...corners: number[]): void => {
    const key = drawing[layer];
    if (key === undefined) {
      const args = { layer: technology.layers[layer]?.name ?? `${layer}` };
      throw new DesignError([gdsProblem("gds-layer-unmapped", args)]);
    }
    shapesOn(top, key).rects.push(...corners);
  };
  addRect(top, layerKey(...technology.process.boundary), die);
  for (const { wiring } of layout.nets) forEachShape(wiring, technology.layers, layout.vias, draw);
  const loose = [...layout.drawings, ...layout.ports.flatMap(({ shapes }) => shapes)];
  for (const { layer, x0, y0, x1, y1 } of loose) draw(layer, x0, y0, x1, y1);
  markPorts(top, layout.ports, technology);
  for (const instance of layout.instances) {
    if (instance.status !== "unplaced") top.references.push(referenceTo(instance));
  }
  const unitsPerMicron = technology.units.perMicron;
  const used = usedCells(top, cells).map((cell) =>
    rescaled(cell, cells.unitsPerMicron, unitsPerMicron),
  );
  return { name, unitsPerMicron, cells: new Map([...used, top].map((cell) => [cell.name, cell])) };
}

function addRect(cell: GdsCell, key: number, { x0, y0, x1, y1 }: Rect): void {
  shapesOn(cell, key).rects.push(x0, y0, x1, y1);
}

function markPorts(top: GdsCell, ports: readonly Port[], technology: Technology): void {
  const [pins, labels] = [gdsLayersOf(technology, "pin"), gdsLayersOf(technology, "label")];
  const { grid } = technology.units;
  for (const { name, shapes } of ports) {
    for (const shape of shapes) {
      const [pin, layer] = [pins[shape.layer], labels[shape.layer]];
      const { x, y } = centreOf(shape);
      if (pin !== undefined) addRect(top, pin, shape);
      if (layer !== undefined) {
        top.labels.push({ layer, text: name, x: snap(x, grid), y: snap(y, grid) });
      }
    }
  }
}

export function referenceTo(instance: Instance): GdsReference {
  const { macro, name } = instance;
  const [mirrored, angle] = TURNS[instance.orientation];
  const { x, y } = gdsOriginOf(instance, macro);
  return { cell: macro.name, x, y, mirrored, angle, magnification: 1, name };
}

function gdsOriginOf(instance: Instance, macro: Macro): { x: number; y: number } {
  const { x, y } = macro.origin;
  if (x === 0 && y === 0) return originOf(instance, macro);
  const { x0, y0 } = placeRect({ x0: x, y0: y, x1: x, y1: y }, instance, macro);
  return { x: x0, y: y0 };
}

function usedCells(top: GdsCell, library: GdsLibrary): GdsCell[] {
  const used = cellsBottomUp(library, [...new Set(top.references.map(({ cell }) => cell))]);
  for (const { name, references } of [...used, top]) {
    const missing = references.find(({ cell }) => !library.cells.has(cell));
    if (missing) throw new DesignError([gdsProblem("gds-cell-missing", { cell: missing.cell })]);
    if (name === top.name && references !== top.references) {
      throw new DesignError([gdsProblem("gds-name-taken", { cell: name })]);
    }
  }
  return used;
}
