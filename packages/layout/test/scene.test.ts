import { expect, test } from "vitest";
import {
  bareTechnology,
  cellsAt,
  conductorOf,
  densityMap,
  emptyGdsCell,
  layerKey,
  namesInCommon,
  outlineOfCell,
  pinsOfNet,
  sceneOfDef,
  sceneOfGds,
  sceneOfLayout,
  searchScene,
  shapesIn,
  shapesOfNets,
  shapesOn,
} from "../src";
import { Random } from "../../../testing/random";
import { NETS, cells, gdsOf, library, pairOfGates, technology } from "./drawn-by-hand";

const point = (x: number, y: number) => ({ x0: x, y0: y, x1: x, y1: y });
const layersAt = (scene, x, y) =>
  shapesIn(scene, point(x, y), (layer) => !scene.layers[layer].isMinor).map(
    ({ layer }) => scene.layers[layer].name,
  );

test("a layout and its GDS show the same layers and cells in the same places", () => {
  const layout = pairOfGates();
  layout.instances[1].orientation = "FN";
  for (const scene of [
    sceneOfLayout(layout, { cells, library }).scene,
    sceneOfGds(gdsOf(layout)),
  ]) {
    expect(scene.die).toMatchObject({ x1: 400_000, y1: 20_000 });
    expect(layersAt(scene, 2200, 4200)).toEqual([
      "metal3",
      "metal3",
      "via2",
      "metal2",
      "metal2",
      "via1",
      "metal1",
      "metal1",
    ]);
    const [cell] = cellsAt(scene, 7000, 4000);
    expect(scene.cellNames[cell]).toBe("second");
    expect(outlineOfCell(scene, cell)).toEqual({ x0: 6000, y0: 3200, x1: 8800, y1: 6400 });
    // Mirrored, its tall output stands on the left.
    expect(layersAt(scene, 6200, 3800)).toContain("metal1");
    expect(cellsAt(scene, 5000, 4000)).toEqual([]);
  }
});

test("a net has its wires and its pins, and is found by name", () => {
  const { scene } = sceneOfLayout(pairOfGates(), { cells, library });
  expect(
    pinsOfNet(scene, NETS.middle).map(({ cell, name }) => `${scene.cellNames[cell]}/${name}`),
  ).toEqual(["first/Y", "second/A"]);
  expect(shapesOfNets(scene, new Set([NETS.middle])).map(({ rect }) => rect)).toContainEqual({
    x0: 2925,
    y0: 4525,
    x1: 6275,
    y1: 4675,
  });
  expect(searchScene(scene, " A", 3).map(({ name }) => name)).toEqual(["a", "TAP", "tap"]);
});

test("in a GDS, metal is followed through its cuts and no further", () => {
  const scene = sceneOfGds(gdsOf(pairOfGates()));
  const [wire] = shapesIn(
    scene,
    point(5000, 4600),
    (layer) => scene.layers[layer].name === "metal3",
  );
  const { rects, isWhole } = conductorOf(scene, wire, 100);
  const tall = rects.filter(({ y0, y1 }) => y1 - y0 > 1000).map(({ x0 }) => x0);
  expect([isWhole, tall.sort()]).toEqual([true, [2900, 6100]]);
  expect(conductorOf(scene, wire, 3).isWhole).toBe(false);
});

test("the map of density adds up to the cells' area", () => {
  const { values, step } = densityMap(sceneOfLayout(pairOfGates(), { cells }).scene);
  expect((values.reduce((a, b) => a + b) * step * step) / (11 * 400 * 3200)).toBeCloseTo(1, 4);
});

test("batching very many shapes loses none", () => {
  const random = new Random(5);
  const top = emptyGdsCell("top");
  const rects = Array.from({ length: 30_000 }, () => {
    const [x, y] = [random.int(-50_000, 50_000), random.int(0, 90_000)];
    return [x, y, x + random.int(1, random.chance(0.01) ? 90_000 : 900), y + random.int(1, 900)];
  });
  for (const rect of rects) shapesOn(top, layerKey(1, 0)).rects.push(...rect);
  const scene = sceneOfGds({ name: "", unitsPerMicron: 1000, cells: new Map([["top", top]]) });
  expect(scene.types[0].batches.length).toBeGreaterThan(4);
  for (let round = 0; round < 50; round++) {
    const [x, y] = [random.int(-50_000, 50_000), random.int(0, 90_000)];
    const wanted = rects.filter(([x0, y0, x1, y1]) => x0 <= x && x <= x1 && y0 <= y && y <= y1);
    const found = shapesIn(scene, point(x, y), () => true).map(({ rect }) => Object.values(rect));
    expect(found.sort()).toEqual(wanted.sort());
  }
});

test("a DEF file of an unknown technology opens, and says what is made up", () => {
  const def = `DESIGN other ; UNITS DISTANCE MICRONS 2000 ; DIEAREA ( 0 0 ) ( 20000 20000 ) ;
COMPONENTS 1 ;
- u1 AOI99 + PLACED ( 4000 4000 ) N ;
END COMPONENTS
NETS 1 ;
- n ( u1 A ) + ROUTED metal2 ( 0 9000 ) ( 8000 * ) via23 ;
END NETS
END DESIGN`;
  expect(namesInCommon(def, technology)).toBe(0);
  expect(namesInCommon("+ LAYERS met4 via4 met5", technology)).toBe(0);
  const { scene, unknown } = sceneOfDef(def, "other.def", { technology: bareTechnology([]) });
  expect(unknown).toEqual(["AOI99", "metal2", "via23"]);
  expect(layersAt(scene, 1000, 4500)).toEqual(["metal2"]);
  expect(scene.cellNames[cellsAt(scene, 2100, 2100)[0]]).toBe("u1");
});
