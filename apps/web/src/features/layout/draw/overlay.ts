/** What is drawn over the layout: maps, highlights, names, violations and rulers. */
import type { GridMap, Point, Rect, Scene } from "@lateen/layout";
import { micronsText } from "../wording";
import { drawHighlights, type Highlight } from "./highlights";
import { heatScale } from "./look";
import { drawCellNames, drawLabels } from "./names";
import type { Sheet } from "./sheet";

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

export function drawOverlay(sheet: Sheet, scene: Scene, marks: Marks, isMoving = false): void {
  const { context, tokens, view } = sheet;
  if (marks.isVeiled) {
    context.beginPath();
    context.rect(0, 0, view.width, view.height);
    sheet.fill(tokens.surfaceSunken, 0.55);
  }
  if (marks.map) drawMap(sheet, marks.map, scene.die);
  sheet.trace([scene.die]);
  sheet.stroke(tokens.borderStrong, 1);
  drawHighlights(sheet, marks.highlights, isMoving);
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

function rulerText({ from, to }: Ruler, unitsPerMicron: number): string {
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
