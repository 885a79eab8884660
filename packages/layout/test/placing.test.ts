import { expect, test } from "vitest";
import {
  LayoutRun,
  builtInPdk,
  layerSettings,
  layoutFromGates,
  outlineOf,
  overlaps,
  contains,
  connectionsOf,
  type Layout,
} from "../src";
import { positionsOf } from "../src/database/connections";
import { anneal } from "../src/place/anneal";
import { CosineTransform } from "../src/place/cosine-transform";
import { legalise } from "../src/place/legalise";
import { Random } from "../src/random";
import { spanningTree } from "../src/spanning-tree";
import { gatesFrom, meshVerilog, randomVerilog } from "../../../testing/layout/designs";

const { technology, library } = builtInPdk();

function floorplanned(verilog: string, utilisation: number) {
  const layout = layoutFromGates(gatesFrom(verilog), technology, library);
  const settings = layerSettings(technology.process.settings, {
    utilisation,
    isTimingDriven: false,
  });
  const run = new LayoutRun({ layout, library, settings, goal: { periodNs: 10 } });
  run.floorplan();
  return { run, layout, settings };
}

function expectLegal({ instances, rows, core }: Layout) {
  const site = technology.sites.get(technology.process.site)!;
  const outlines = instances.map(outlineOf);
  const faults = instances.filter(({ x, y, orientation }, index) => {
    const row = rows.find((one) => one.y === y);
    const isUpsideDown = orientation === "FS" || orientation === "S";
    if (!row || (x - row.x) % site.width || isUpsideDown !== (row.orientation === "FS"))
      return true;
    return (
      !contains(core, outlines[index]) ||
      outlines.slice(0, index).some((other) => overlaps(other, outlines[index]))
    );
  });
  expect(faults.map(({ name }) => name)).toEqual([]);
}

const treeLength = (layout: Layout) =>
  connectionsOf(layout)
    .slice(2)
    .map(positionsOf)
    .reduce(
      (sum, points) =>
        sum +
        spanningTree(
          points.map(({ x }) => x),
          points.map(({ y }) => y),
        ).length,
      0,
    );

test("the cosine transform is the sum that defines it, and its inverse undoes it", () => {
  const random = new Random(1);
  const samples = new Float64Array(16).map(() => random.next());
  const data = samples.slice();
  const transform = new CosineTransform(16);
  transform.forward(data, 0, 1);
  data.forEach((value, k) =>
    expect(value).toBeCloseTo(
      samples.reduce(
        (sum, sample, n) => sum + sample * Math.cos((Math.PI * (n + 0.5) * k) / 16),
        0,
      ),
      9,
    ),
  );
  transform.inverse(data, 0, 1);
  data.forEach((value, n) => expect(value).toBeCloseTo(samples[n], 9));
});

test.each([1, 2, 3])(
  "cells heaped anywhere in a nearly full core end in rows, and annealing keeps them so (seed %i)",
  (seed) => {
    const { run, layout, settings } = floorplanned(randomVerilog(seed, 120), 0.92);
    const random = new Random(seed);
    for (const instance of layout.instances)
      if (instance.status !== "fixed")
        Object.assign(instance, {
          x: random.below(layout.die.x1 / seed),
          y: random.below(layout.die.y1),
        });
    legalise(layout);
    expectLegal(layout);
    const before = treeLength(layout);
    anneal(layout, settings, run.hints);
    expectLegal(layout);
    expect(treeLength(layout)).toBeLessThan(0.8 * before);
  },
);

test("a mesh is placed about as well as its own grid would be", () => {
  const side = 16;
  const { run, layout } = floorplanned(meshVerilog(side), 0.7);
  run.place();
  run.settle();
  expectLegal(layout);
  // Each gate drives its neighbour to the east and the one to the north.
  const pitch =
    Math.sqrt((layout.core.x1 - layout.core.x0) * (layout.core.y1 - layout.core.y0)) / side;
  expect(treeLength(layout)).toBeLessThan(1.25 * side * side * 2 * pitch);
});
