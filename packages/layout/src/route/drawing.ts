/** From a net's moves to its metal. */
import { WiringBuilder, forEachRecord, forEachVia, type Wiring } from "../database/wiring";
import { movedShape, type Shape } from "../geometry";
import { EAST, KINDS, NORTH, PATCH, UP, type RoutingGrid } from "./grid";
import type { RoutedNet } from "./net";
import type { RoutingTools } from "./tree";

/** Visits each straight run of steps with its first and last node. */
function forEachRun(
  grid: RoutingGrid,
  moves: readonly number[],
  visit: (from: number, to: number) => void,
): void {
  const steps = new Set<number>();
  for (const move of moves) if (move < grid.firstAccess && (move & 3) <= NORTH) steps.add(move);
  for (const move of steps) {
    const node = move >> 2;
    const stride =
      ((move & 3) === EAST ? grid.eastSteps : grid.northSteps)[node % grid.depth]! * KINDS;
    if (steps.has(move - stride)) continue;
    let end = move + stride;
    while (steps.has(end)) end += stride;
    visit(node, end >> 2);
  }
}

export function patchShape(grid: RoutingGrid, node: number): Shape {
  const level = node % grid.depth;
  return movedShape(grid.patches[level]!, grid.xOf(node), grid.yOf(node));
}

/** The shapes that other metal must keep clear of. */
export function shapesOf({ grid, accesses }: RoutingTools, moves: readonly number[]): Shape[] {
  const shapes: Shape[] = [];
  forEachRun(grid, moves, (from, to) => {
    const { layer, rules } = grid.levels[from % grid.depth]!;
    const half = rules.width >> 1;
    shapes.push({
      layer,
      x0: grid.xOf(from) - half,
      y0: grid.yOf(from) - half,
      x1: grid.xOf(to) + half,
      y1: grid.yOf(to) + half,
    });
  });
  for (const move of moves) {
    const node = move >> 2;
    if (move >= grid.firstAccess) {
      const { x, y, pattern } = accesses.of(move);
      for (const shape of pattern.shapes) shapes.push(movedShape(shape, x, y));
    } else if ((move & 3) === UP) {
      for (const shape of grid.layout.vias[grid.levels[node % grid.depth]!.viaUp!]!.shapes)
        shapes.push(movedShape(shape, grid.xOf(node), grid.yOf(node)));
    } else if ((move & 3) === PATCH) shapes.push(patchShape(grid, node));
  }
  return shapes;
}

export function wiringOf(
  { grid, accesses }: RoutingTools,
  nets: readonly RoutedNet[],
  from?: Wiring,
): Wiring {
  const wiring = new WiringBuilder(from);
  const moves = nets.flatMap((net) => net.moves);
  forEachRun(grid, moves, (from, to) =>
    wiring.wire(
      grid.levels[from % grid.depth]!.layer,
      grid.xOf(from),
      grid.yOf(from),
      grid.xOf(to),
      grid.yOf(to),
    ),
  );
  for (const move of moves) {
    const node = move >> 2;
    if (move >= grid.firstAccess) {
      const { x, y, pattern } = accesses.of(move);
      forEachVia(pattern.wiring, (via, dx, dy) => wiring.via(via, x + dx, y + dy));
      forEachRecord(pattern.wiring.wires, (layer, x0, y0, x1, y1) =>
        wiring.wire(layer, x + x0, y + y0, x + x1, y + y1),
      );
    } else if ((move & 3) === UP)
      wiring.via(grid.levels[node % grid.depth]!.viaUp!, grid.xOf(node), grid.yOf(node));
    else if ((move & 3) === PATCH) wiring.rect(patchShape(grid, node));
  }
  for (const fill of nets.flatMap((net) => net.fills)) wiring.rect(fill);
  return wiring.finish();
}
