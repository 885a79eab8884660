/** What is drawn over the layout: maps, highlights, names, violations and rulers. */
import { CELL_ROLES, centreOf, forEachCellIn, placeBounds } from "@lateen/layout";
import type { GridMap, Point, Rect, Scene } from "@lateen/layout";
import { shortType } from "../../timing/parts";
import { micronsText } from "../wording";
import { heatScale } from "./look";
import type { Sheet } from "./sheet";

/** Wires, cells and straight links between them, in one colour. */
export interface Highlight {
  readonly colour: string;
  readonly wires: readonly Rect[];
  readonly cells: readonly Rect[];
  readonly links?: readonly (readonly [Point, Point])[];
}

export interface Ruler {
  readonly from: Point;
  readonly to: Point;
}

export interface Marks {
  readonly map: GridMap | undefined;
  /** Fades the layout, so that the highlights stand out. */
  readonly isVeiled: boolean;
  readonly highlights: readonly Highlight[];
  readonly violations: readonly Rect[];
  readonly rulers: readonly Ruler[];
}

export function drawOverlay(sheet: Sheet, scene: Scene, marks: Marks): void {
  const { context, tokens, view } = sheet;
  if (marks.isVeiled) {
    context.beginPath();
    context.rect(0, 0, view.width, view.height);
    sheet.fill(tokens.surfaceSunken, 0.55);
  }
  if (marks.map) drawMap(sheet, marks.map, scene.die);
  sheet.trace([scene.die]);
  sheet.stroke(tokens.borderStrong, 1);
  for (const highlight of marks.highlights) drawHighlight(sheet, highlight);
  drawCellNames(sheet, scene);
  drawLabels(sheet, scene);
  sheet.trace(marks.violations, 6, 3);
  sheet.fill(tokens.danger, 0.25);
  sheet.stroke(tokens.surface, 4);
  sheet.stroke(tokens.danger, 2);
  for (const ruler of marks.rulers) drawRuler(sheet, ruler, scene.unitsPerMicron);
  drawScale(sheet, scene.unitsPerMicron);
}

const mapImages = new WeakMap<GridMap, { key: string; image: HTMLCanvasElement }>();

function drawMap(sheet: Sheet, map: GridMap, die: Rect): void {
  const { context, tokens, view } = sheet;
  const { x, y, step, columns, rows, values } = map;
  let kept = mapImages.get(map);
  if (kept?.key !== tokens.heat1) {
    const [pixels, heat] = [new ImageData(columns, rows), heatScale(tokens)];
    values.forEach((value, at) => {
      const [rgb, row] = [heat(value), rows - 1 - Math.floor(at / columns)];
      pixels.data.set(
        [rgb >> 16, (rgb >> 8) & 255, rgb & 255, 205],
        4 * (row * columns + (at % columns)),
      );
    });
    const image = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
    image.getContext("2d")?.putImageData(pixels, 0, 0);
    mapImages.set(map, (kept = { key: tokens.heat1, image }));
  }
  const corner = sheet.at({ x, y: y + rows * step });
  context.save();
  sheet.trace([die]);
  context.clip();
  context.drawImage(
    kept.image,
    corner.x,
    corner.y,
    columns * step * view.scale,
    rows * step * view.scale,
  );
  context.restore();
}

function drawHighlight(sheet: Sheet, { colour, wires, cells, links = [] }: Highlight): void {
  const { context, tokens } = sheet;
  sheet.trace(cells, 3);
  sheet.fill(colour, 0.3);
  sheet.stroke(colour, 1.5);
  sheet.trace(wires, 1.5);
  sheet.fill(colour, 0.9);
  context.beginPath();
  for (const [from, to] of links.map((ends) => ends.map((end) => sheet.at(end)))) {
    if (!from || !to) continue;
    const angle = Math.atan2(to.y - from.y, to.x - from.x);
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
    for (const barb of Math.hypot(to.x - from.x, to.y - from.y) > 18 ? [-0.45, 0.45] : []) {
      context.moveTo(to.x, to.y);
      context.lineTo(to.x - 8 * Math.cos(angle + barb), to.y - 8 * Math.sin(angle + barb));
    }
  }
  sheet.stroke(tokens.surface, 3.5);
  sheet.stroke(tokens.text, 1.25);
}

/** In pixels: the height from which a cell shows its type, and the width of a letter. */
const NAMED_HEIGHT = 56;
const LETTER = 6.7;

function drawCellNames(sheet: Sheet, scene: Scene): void {
  const { scale } = sheet.view;
  for (const type of scene.types.slice(1)) {
    const { outline } = type;
    const name = shortType(type.name);
    const fits = (outline.x1 - outline.x0) * scale > name.length * LETTER + 10;
    if (!fits || (outline.y1 - outline.y0) * scale < NAMED_HEIGHT) continue;
    forEachCellIn(scene, type, sheet.area, (cell) => {
      if (CELL_ROLES[scene.roles[cell] ?? 0] === "filler") return;
      sheet.tag(
        name,
        sheet.at(centreOf(placeBounds(scene.placements, cell, outline))),
        sheet.tokens.textMuted,
      );
    });
  }
}

/** With more labels than this in view, they would hide the layout. */
const MOST_LABELS = 80;

/** A label outside the core stands beside the die, reading away from it. */
function drawLabels(sheet: Sheet, { labels, die }: Scene): void {
  const { context, area, tokens, view } = sheet;
  const seen = labels.filter(
    ({ x, y }) => x >= area.x0 && x <= area.x1 && y >= area.y0 && y <= area.y1,
  );
  const taken: Rect[] = [];
  const near = Math.min(die.x1 - die.x0, die.y1 - die.y0) / 50;
  const outer = seen.filter(
    ({ x, y }) => Math.min(x - die.x0, die.x1 - x, y - die.y0, die.y1 - y) <= near,
  );
  for (const label of seen.length - outer.length > MOST_LABELS ? outer : seen) {
    const gaps = [die.x1 - label.x, die.y1 - label.y, label.x - die.x0, label.y - die.y0];
    const side = gaps.indexOf(Math.min(near, ...gaps));
    const { x, y } = sheet.at(label);
    const length = label.text.length * LETTER;
    const [width, height] = side % 2 === 1 ? [11, length] : [length, 11];
    const box = { x0: x - width / 2, y0: y - height / 2, x1: x + width / 2, y1: y + height / 2 };
    if (
      taken.some((one) => one.x0 < box.x1 && box.x0 < one.x1 && one.y0 < box.y1 && box.y0 < one.y1)
    )
      continue;
    taken.push(box);
    if (side < 0) {
      if (view.scale * near > 8) sheet.tag(label.text, { x, y });
      continue;
    }
    const out = Math.max(0, gaps[side] ?? 0) * view.scale + 5;
    context.save();
    context.translate(x, y);
    if (side % 2 === 1) context.rotate(-Math.PI / 2);
    context.fillStyle = tokens.textMuted;
    context.textAlign = side < 2 ? "left" : "right";
    context.fillText(label.text, side < 2 ? out : -out, 0);
    context.restore();
  }
}

export function rulerText({ from, to }: Ruler, unitsPerMicron: number): string {
  const [dx, dy] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
  const [whole, across, up] = [Math.hypot(dx, dy), dx, dy].map((length) =>
    micronsText(length, unitsPerMicron),
  );
  return dx > 0 && dy > 0 ? `${whole} µm (${across} × ${up})` : `${whole} µm`;
}

function drawRuler(sheet: Sheet, ruler: Ruler, unitsPerMicron: number): void {
  const { context, tokens } = sheet;
  const [from, to] = [sheet.at(ruler.from), sheet.at(ruler.to)];
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  const [nx, ny] = [Math.sin(angle), -Math.cos(angle)];
  context.beginPath();
  context.moveTo(from.x, from.y);
  context.lineTo(to.x, to.y);
  for (const { x, y } of [from, to]) {
    context.moveTo(x - 6 * nx, y - 6 * ny);
    context.lineTo(x + 6 * nx, y + 6 * ny);
  }
  sheet.stroke(tokens.surface, 4);
  sheet.stroke(tokens.text, 1.5);
  sheet.tag(rulerText(ruler, unitsPerMicron), {
    x: (from.x + to.x) / 2,
    y: Math.min(from.y, to.y) - 16,
  });
}

/** The greatest of 1, 2 or 5 times a power of ten that is no more than `most`. */
function roundLength(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return Number((([5, 2].find((digit) => digit * power <= most) ?? 1) * power).toPrecision(1));
}

function drawScale(sheet: Sheet, unitsPerMicron: number): void {
  const { context, view, tokens } = sheet;
  const microns = roundLength(110 / view.scale / unitsPerMicron);
  const [right, y] = [view.width - 14, view.height - 12];
  const left = right - microns * unitsPerMicron * view.scale;
  context.beginPath();
  context.moveTo(left, y - 4);
  for (const [x, rise] of [
    [left, 0],
    [right, 0],
    [right, 4],
  ] as const)
    context.lineTo(x, y - rise);
  sheet.stroke(tokens.surface, 4);
  sheet.stroke(tokens.textMuted, 1.25);
  sheet.tag(`${microns} µm`, { x: (left + right) / 2, y: y - 12 }, tokens.textMuted);
}
