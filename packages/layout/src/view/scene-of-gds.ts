import { DesignError } from "@lateen/netlist";
import { placedCells, topCells, type PlacedCell } from "../gds/hierarchy";
import { layerKey, type GdsCell, type GdsLibrary } from "../gds/library";
import { piecesOf } from "../gds/pieces";
import { gdsProblem } from "../gds/problems";
import { boundsOf, type Rect } from "../geometry";
import { guessStack, sceneLayers, type LayerStack } from "./layer-stack";
import { placeBounds } from "./queries";
import { CELL_ROLES, PLACEMENT_FIELDS, type CellRole, type CellType, type Scene } from "./scene";
import { ShapeStore } from "./shape-store";

/** What a texture of 4096 by 4096 holds, which every graphics card has room for. */
const MOST_SHAPES = 4096 ** 2;
const MOST_LABELS = 20_000;
const NOWHERE = { x0: 0, y0: 0, x1: 0, y1: 0 };
/** Where sky130's cells draw their outlines, which is not where a die's is. */
const CELL_OUTLINES = [layerKey(236, 0), layerKey(81, 4)];

/** What a database knows of the drawing that its GDS would not say. */
export interface Knowledge {
  readonly stack: LayerStack;
  readonly outlines: (cell: string) => Rect | undefined;
  /** By layer key, then by rectangle of the top cell. */
  readonly nets: ReadonlyMap<number, readonly number[]>;
}

/** A GDS file does not say what a cell is for, but libraries name theirs alike. */
function roleByName(name: string): CellRole {
  if (/fill|decap/i.test(name)) return "filler";
  if (/(^|_)tap/i.test(name)) return "tap";
  if (/diode|antenna/i.test(name)) return "diode";
  if (/clk(buf|inv)/i.test(name)) return "clock";
  return /(^|_)(s?e?df|dl[xrh]|latch)/i.test(name) ? "storage" : "logic";
}

/** `top` is by default the cell that holds most. Throws a `DesignError` if it is too large. */
export function sceneOfGds(library: GdsLibrary, top = topCells(library)[0]): Scene {
  if (top === undefined) throw new DesignError([gdsProblem("gds-empty", {})]);
  return assembleScene(library, top).scene;
}

/** `numbers` gives each placed cell's number in the scene, in the order of `placedCells`. */
export function assembleScene(
  library: GdsLibrary,
  top: string,
  known?: Knowledge,
): { scene: Scene; numbers: Int32Array } {
  const placed = placedCells(library, top);
  const counts = new Map<GdsCell, number>();
  for (const { cell } of placed) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  const keys = new Set([...counts.keys()].flatMap(({ layers }) => [...layers.keys()]));
  const stack = known?.stack ?? guessStack(keys);
  const layers = sceneLayers(stack, keys);
  const layerNumbers = new Map([...layers.keys()].map((key, index) => [key, index]));
  const outlineLayers = [stack.boundary ?? -1, ...CELL_OUTLINES].map((key) =>
    layerNumbers.get(key),
  );
  const store = new ShapeStore();
  let firstCell = 0;
  const types = [...counts].map(([cell, cellCount], index): CellType => {
    const batches = [...cell.layers].flatMap(([key, shapes]) =>
      store.add(
        layerNumbers.get(key) ?? 0,
        piecesOf(shapes),
        index ? undefined : known?.nets.get(key),
      ),
    );
    if (store.size > MOST_SHAPES) {
      const args = { cell: top, what: "shapes", most: MOST_SHAPES };
      throw new DesignError([gdsProblem("gds-too-many", args)]);
    }
    const drawn = batches.filter(({ layer }) => outlineLayers.includes(layer));
    const around = (drawn.length > 0 ? drawn : batches).map(({ bounds }) => bounds);
    const outline = known?.outlines(cell.name) ?? (around.length > 0 ? boundsOf(around) : NOWHERE);
    const bounds = boundsOf([outline, ...batches.map((batch) => batch.bounds)]);
    const shapeCount = batches.reduce((sum, { count }) => sum + count, 0);
    firstCell += cellCount;
    return {
      name: cell.name,
      outline,
      bounds,
      batches,
      shapeCount,
      firstCell: firstCell - cellCount,
      cellCount,
    };
  });
  const { numbers, ...cells } = numberCells(placed, types);
  const bounds = boundsOfScene(types, cells.placements);
  const hasOutline = known || types[0]?.batches.some(({ layer }) => layer === outlineLayers[0]);
  const labels = (placed[0]?.cell.labels ?? []).slice(0, MOST_LABELS);
  const scene = {
    name: top,
    unitsPerMicron: library.unitsPerMicron,
    die: (hasOutline && types[0]?.outline) || bounds,
    bounds,
    layers: [...layers.values()],
    types,
    ...store.finish(),
    ...cells,
    modules: new Int32Array(placed.length).fill(-1),
    moduleNames: [],
    labels: labels.map(({ text, x, y }) => ({ text, x, y, net: -1 })),
  };
  return { scene, numbers };
}

function numberCells(
  placed: readonly PlacedCell[],
  types: readonly CellType[],
): Pick<Scene, "placements" | "roles" | "cellNames"> & { numbers: Int32Array } {
  const next = new Map(types.map(({ name, firstCell }) => [name, firstCell]));
  const numbers = new Int32Array(placed.length);
  const placements = new Float32Array(placed.length * PLACEMENT_FIELDS);
  const cellNames = new Array<string>(placed.length).fill("");
  placed.forEach(({ cell, transform: { xx, xy, yx, yy, dx, dy }, name = "" }, index) => {
    const number = (numbers[index] = next.get(cell.name) ?? 0);
    next.set(cell.name, number + 1);
    placements.set([xx, xy, yx, yy, dx, dy], number * PLACEMENT_FIELDS);
    cellNames[number] = name;
  });
  const roles = new Uint8Array(placed.length);
  for (const { name, firstCell, cellCount } of types) {
    roles.fill(CELL_ROLES.indexOf(roleByName(name)), firstCell, firstCell + cellCount);
  }
  return { numbers, placements, roles, cellNames };
}

function boundsOfScene(types: readonly CellType[], placements: Float32Array): Rect {
  function* placedBounds(): Generator<Rect> {
    for (const { bounds, firstCell, cellCount } of types) {
      if (bounds.x0 === bounds.x1 && bounds.y0 === bounds.y1) continue;
      for (let cell = firstCell; cell < firstCell + cellCount; cell++) {
        yield placeBounds(placements, cell, bounds);
      }
    }
  }
  const bounds = boundsOf(placedBounds());
  return bounds.x0 <= bounds.x1 ? bounds : NOWHERE;
}
