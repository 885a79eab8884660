/** The names of cells and pins, where there is room for them. */
import {
  CELL_ROLES,
  centreOf,
  contains,
  forEachCellIn,
  placeBounds,
  touches,
} from "@lateen/layout";
import type { Rect, Scene, SceneLabel } from "@lateen/layout";
import { shortType } from "../../timing/parts";
import type { Sheet } from "./sheet";

/** In pixels: the heights from which a cell shows its outline and its type. */
const OUTLINED_HEIGHT = 40;
const NAMED_HEIGHT = 84;
const LETTER_WIDTH = 6.7;
const LINE_HEIGHT = 11;
/** Labels inside the die show from this many pixels a µm, if no more than so many are in view. */
const INNER_SCALE = 45;
const MOST_INNER = 40;

export function drawCellNames(sheet: Sheet, scene: Scene): void {
  const { view, tokens } = sheet;
  const cells: { name: string | undefined; rect: Rect }[] = [];
  for (const type of scene.types.slice(1)) {
    const { outline } = type;
    const [width, height] = [
      (outline.x1 - outline.x0) * view.scale,
      (outline.y1 - outline.y0) * view.scale,
    ];
    // Only a cell with several layers is one that a designer would name. The rest are vias.
    if (height < OUTLINED_HEIGHT || type.batches.length <= 3) continue;
    const name = shortType(type.name);
    const isNamed = height >= NAMED_HEIGHT && width > name.length * LETTER_WIDTH + 10;
    forEachCellIn(scene, type, sheet.area, (cell) => {
      if (CELL_ROLES[scene.roles[cell] ?? 0] === "filler") return;
      cells.push({
        name: isNamed ? name : undefined,
        rect: placeBounds(scene.placements, cell, outline),
      });
    });
  }
  sheet.trace(cells.map(({ rect }) => rect));
  sheet.stroke(`${tokens.text.slice(0, 7)}70`, 1);
  for (const { name, rect } of cells)
    if (name) sheet.tag(name, sheet.at(centreOf(rect)), tokens.textMuted);
}

/** The edge that a label is at, anticlockwise from the right, or -1; and how far inside it is. */
function edgeOf({ x, y }: SceneLabel, die: Rect): { side: number; depth: number } {
  const near = Math.min(die.x1 - die.x0, die.y1 - die.y0) / 50;
  const depths = [die.x1 - x, die.y1 - y, x - die.x0, y - die.y0];
  const depth = Math.min(near, ...depths);
  return { side: depths.indexOf(depth), depth: Math.max(0, depth) };
}

/** The longest name beside the die, in pixels, on its left or right and on its top or bottom. */
export function roomForLabels({ labels, die }: Scene): [number, number] {
  const room: [number, number] = [0, 0];
  for (const label of labels) {
    const { side } = edgeOf(label, die);
    const axis = side % 2 === 0 ? 0 : 1;
    if (side >= 0) room[axis] = Math.max(room[axis], label.text.length * LETTER_WIDTH);
  }
  return room;
}

/** A pin's name stands beside the die, reading away from it. One that would be cut or crowded is left out. */
export function drawLabels(sheet: Sheet, { labels, die, unitsPerMicron }: Scene): void {
  const { context, area, tokens, view } = sheet;
  const screen = { x0: 0, y0: 0, x1: view.width, y1: view.height };
  const taken: Rect[] = [];
  const inner: SceneLabel[] = [];
  for (const label of labels) {
    if (label.x < area.x0 || label.x > area.x1 || label.y < area.y0 || label.y > area.y1) continue;
    const { side, depth } = edgeOf(label, die);
    if (side < 0) {
      inner.push(label);
      continue;
    }
    const { x, y } = sheet.at(label);
    const [out, length, half] = [
      depth * view.scale + 5,
      label.text.length * LETTER_WIDTH,
      LINE_HEIGHT / 2,
    ];
    const start = side === 0 || side === 3 ? out : -out - length;
    const box =
      side % 2 === 0
        ? { x0: x + start, y0: y - half, x1: x + start + length, y1: y + half }
        : { x0: x - half, y0: y + start, x1: x + half, y1: y + start + length };
    if (!contains(screen, box) || taken.some((other) => touches(other, box))) continue;
    taken.push(box);
    const middle = centreOf(box);
    context.save();
    context.translate(middle.x, middle.y);
    if (side % 2 === 1) context.rotate(-Math.PI / 2);
    context.fillStyle = tokens.textMuted;
    context.textAlign = "center";
    context.fillText(label.text, 0, 0);
    context.restore();
  }
  if (inner.length > MOST_INNER || view.scale * unitsPerMicron < INNER_SCALE) return;
  for (const label of inner) sheet.tag(label.text, sheet.at(label));
}
