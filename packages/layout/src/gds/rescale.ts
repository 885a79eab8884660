import { DesignError } from "@lateen/netlist";
import type { GdsCell, GdsReference, GdsShapes } from "./library";
import { gdsProblem } from "./problems";

/** The cell in other units. Refuses to round: a foundry's cell is written exactly or not at all. */
export function rescaled(cell: GdsCell, from: number, to: number): GdsCell {
  if (from === to) return cell;
  const scale = (length: number): number => {
    const scaled = (length * to) / from;
    if (Number.isInteger(scaled)) return scaled;
    throw new DesignError([gdsProblem("gds-units-differ", { cell: cell.name, from, to })]);
  };
  const pair = ([a, b]: readonly [number, number]): [number, number] => [scale(a), scale(b)];
  const scaleShapes = ({ rects, polygons, paths }: GdsShapes): GdsShapes => ({
    rects: rects.map(scale),
    polygons: polygons.map((points) => points.map(scale)),
    paths: paths.map(({ points, width, extensions, round }) => ({
      points: points.map(scale),
      width: scale(width),
      extensions: pair(extensions),
      round,
    })),
  });
  const scaleReference = ({ x, y, array, ...rest }: GdsReference): GdsReference => ({
    ...rest,
    x: scale(x),
    y: scale(y),
    array: array && { ...array, columnStep: pair(array.columnStep), rowStep: pair(array.rowStep) },
  });
  return {
    name: cell.name,
    layers: new Map([...cell.layers].map(([key, shapes]) => [key, scaleShapes(shapes)])),
    labels: cell.labels.map((label) => ({ ...label, x: scale(label.x), y: scale(label.y) })),
    references: cell.references.map(scaleReference),
  };
}
