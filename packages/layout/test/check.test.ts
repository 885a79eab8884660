import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import {
  checkLayout,
  circuitOf,
  contains,
  layerKey,
  shapesOn,
  traceLayout,
  writeGds,
} from "../src";
import type { Layout } from "../src";
import { NETS, gdsOf, layer, netlist, pairOfGates, place, reportOf } from "./drawn-by-hand";
import { shape, technology, via, wire } from "./drawn-by-hand";

const codesOf = (report) => [...new Set(report.violations.map(({ code }) => code))].sort();

function changed(change: (layout: Layout) => unknown) {
  const layout = pairOfGates();
  change(layout);
  return reportOf(layout);
}

/** Rectangles of no net on one layer, well clear of the gates. */
const drawing = (name: string, ...boxes: number[][]) =>
  changed(({ drawings }) => {
    for (const [x0, y0, x1, y1] of boxes) {
      drawings.push(shape(name, 20_000 + x0, 10_000 + y0, 20_000 + x1, 10_000 + y1));
    }
  });

test("a sound layout is clean, against its database and against its Verilog", () => {
  expect(changed(() => {})).toMatchObject({ count: 0, violations: [] });
  const drawn = traceLayout(circuitOf(netlist, technology), gdsOf(pairOfGates()));
  expect(checkLayout(drawn).violations).toEqual([]);
});

test("every built-in cell is clean between its neighbours, and says that it is not real", () => {
  const layout = pairOfGates();
  let x = 10_000;
  for (const [name, { width }] of technology.macros) {
    place(layout, `cell_${name}`, name, x);
    place(layout, `tap_${name}`, "TAP", (x += width));
    x += 400;
  }
  expect(layout.instances.length).toBeGreaterThan(100);
  expect(reportOf(layout).violations).toEqual([]);
  expect(technology.process.isManufacturable).toBe(false);
});

describe("design rules: each fault is found, and its neighbour at the limit is not", () => {
  const ring = (hole: number) => [
    [0, 0, 400 + hole, 200],
    [0, 200 + hole, 400 + hole, 400 + hole],
    [0, 0, 200, 400 + hole],
    [200 + hole, 0, 400 + hole, 400 + hole],
  ];
  const notch = (gap: number) => [
    [0, 0, 200, 900],
    [200 + gap, 0, 400 + gap, 900],
    [0, 0, 400, 200],
  ];
  const wide = (gap: number) => [
    [0, 0, 600, 2000],
    [600, 0, 1200, 2000],
    [1200 + gap, 0, 1400 + gap, 900],
  ];
  test.each([
    ["width", "drc-width", (size) => [[0, 0, size, 900]], 150],
    [
      "a neck",
      "drc-width",
      (by) => [
        [0, 0, 400, 400],
        [400 - by, 400 - by, 800, 800],
      ],
      125,
    ],
    [
      "spacing",
      "drc-spacing",
      (gap) => [
        [0, 0, 200, 900],
        [200 + gap, 0, 400 + gap, 900],
      ],
      150,
    ],
    [
      "corners",
      "drc-spacing",
      (gap) => [
        [0, 0, 200, 200],
        [200 + gap, 200 + gap, 900, 900],
      ],
      125,
    ],
    ["a notch", "drc-spacing", notch, 150],
    ["wide metal of two boxes", "drc-wide-spacing", wide, 300],
    ["area", "drc-area", (size) => [[0, 0, 200, size]], 200],
    ["a hole", "drc-hole", ring, 200],
  ])("%s", (_, code, boxes, least) => {
    expect(codesOf(drawing("metal2", ...boxes(least)))).toEqual([]);
    expect(codesOf(drawing("metal2", ...boxes(least - 25)))).toEqual([code]);
  });

  test("a violation says how much, and where", () => {
    expect(drawing("metal2", [0, 0, 200, 900], [300, 400, 500, 1500]).violations).toMatchObject([
      {
        args: { layer: "metal2", found: 0.1, least: 0.15 },
        where: { x0: 20_200, y0: 10_400, x1: 20_300, y1: 10_900 },
      },
    ]);
  });

  test("the grid, and corners that only touch", () => {
    expect(codesOf(drawing("metal2", [0, 0, 210, 900]))).toEqual(["drc-grid"]);
    expect(codesOf(drawing("metal2", [0, 0, 200, 200], [200, 200, 400, 400]))).toEqual([
      "drc-spacing",
    ]);
  });

  test("cuts", () => {
    const onPlates = (...cuts: number[][]) =>
      changed(({ drawings }) => {
        for (const name of ["metal2", "metal3"]) drawings.push(shape(name, 0, 9000, 800, 9800));
        for (const [x, size] of cuts) drawings.push(shape("via2", x, 9400, x + size, 9500));
      });
    expect(codesOf(onPlates([50, 100], [300, 100]))).toEqual([]);
    expect(codesOf(onPlates([25, 100]))).toEqual(["drc-enclosure"]);
    expect(codesOf(onPlates([50, 125]))).toEqual(["drc-cut-size"]);
    expect(codesOf(onPlates([50, 100], [275, 100]))).toEqual(["drc-spacing"]);
  });

  test("a slanted shape is not passed in silence", () => {
    const layout = pairOfGates();
    const gds = gdsOf(layout);
    shapesOn(gds.cells.get("pair")!, layerKey(13, 0)).polygons.push([0, 9000, 900, 9000, 0, 9900]);
    expect(codesOf(reportOf(layout, gds))).toEqual(["drc-irregular"]);
  });

  test("cells that overlap, stand outside, or lack a tap", () => {
    expect(codesOf(changed((layout) => place(layout, "f", "FILL1", 4000)))).toEqual([
      "drc-overlap",
    ]);
    expect(codesOf(changed((layout) => layout.instances.pop()))).toEqual(["drc-tap"]);
    const cropped = changed((layout) => (layout.die = { ...layout.die, x1: 8000 }));
    expect(codesOf(cropped)).toEqual(["drc-outside"]);
  });
});

describe("connectivity", () => {
  const messages = (report) => report.violations.map(({ message }) => message);

  test("a short names both nets, and its place holds the bridge", () => {
    const bridge = shape("metal3", 4500, 4200, 4700, 4600);
    const { violations } = changed(({ drawings }) => drawings.push(bridge));
    expect(violations).toMatchObject([
      { code: "lvs-short", args: { first: "a", second: "middle" } },
    ]);
    expect(contains(violations[0].where, bridge)).toBe(true);
    expect(violations[0].where.x1).toBeLessThan(8000);
  });

  test("a wire on a supply, or on the inside of a cell", () => {
    const onRail = changed(({ drawings }) =>
      drawings.push(shape("metal1", 8500, 3200, 8700, 3800)),
    );
    expect(messages(onRail)).toEqual(["y is shorted to VGND"]);
    const inside = changed((layout) =>
      wire(layout, NETS.y, (wiring) => {
        wiring.wire(layer("metal3"), 8200, 5400, 8600, 5400);
        for (const name of ["M1M2", "M2M3"]) wiring.via(via(name), 8200, 5400);
      }),
    );
    expect(messages(inside)).toEqual(["y is shorted to the inside of second"]);
  });

  test("a missing via, and a broken rail", () => {
    const open = changed(({ nets }) => {
      const { wiring } = nets[NETS.middle];
      nets[NETS.middle].wiring = { ...wiring, vias: wiring.vias.slice(3) };
    });
    expect(open.violations).toMatchObject([{ code: "lvs-open", net: NETS.middle }]);
    const rail = changed(
      ({ ports }) => (ports[3].shapes = [shape("metal1", 1000, 6250, 5000, 6550)]),
    );
    expect(rail.violations).toMatchObject([{ code: "lvs-open", args: { pin: "second/VPWR" } }]);
  });

  test("a drawing that is sound, but of another netlist", () => {
    const against = (change) => {
      const layout = pairOfGates();
      const gds = gdsOf(layout);
      change(layout);
      return codesOf(reportOf(layout, gds));
    };
    const swapInputs = ({ instances: [, { nets }] }) => ([nets[0], nets[1]] = [nets[1], nets[0]]);
    expect(against(swapInputs)).toEqual(["lvs-open", "lvs-short"]);
    expect(against(({ instances }) => (instances[1].nets[1] = -1))).toEqual(["lvs-short"]);
    expect(against(({ instances }) => instances.shift())).toEqual(["lvs-cell-extra"]);
    expect(against((layout) => place(layout, "third", "INV_X1", 0))).toEqual(["lvs-cell-missing"]);
    const xnor = technology.macros.get("XNOR2_X1");
    expect(against(({ instances }) => (instances[1].macro = xnor))).toEqual(["lvs-cell-differs"]);
    expect(against(({ ports }) => ports.push({ ...ports[0], name: "b" }))).toEqual([
      "lvs-pin-missing",
    ]);
  });
});

describe("antennas", () => {
  // The gates on `a` have 0.64 µm², and 400 times that is the side of a wire of 366 µm.
  const withTail = (end: number, more?: (layout: Layout) => void) =>
    changed((layout) => {
      wire(layout, NETS.a, (wiring) => wiring.wire(layer("metal3"), 7400, 4200, end, 4200));
      more?.(layout);
    });

  test("a wire just under the limit passes, and one just over does not", () => {
    expect(withTail(364_000).violations).toEqual([]);
    expect(withTail(367_000).violations).toMatchObject([
      { code: "antenna-ratio", args: { net: "a", layer: "metal3", most: 400 } },
    ]);
  });

  test("a diode cures it only if it is joined by that layer or below", () => {
    const diode = (top: string[]) => (layout: Layout) => {
      place(layout, "diode", "DIODE", 9200, { A: NETS.a });
      wire(layout, NETS.a, (wiring) => {
        const y = top.length > 0 ? 5000 : 4200;
        for (const name of ["M1M2", "M2M3", ...top]) wiring.via(via(name), 9400, y);
        if (top.length === 0) return;
        wiring.wire(layer("metal4"), 9400, 4200, 9400, y);
        wiring.via(via("M3M4"), 9400, 4200);
      });
    };
    expect(codesOf(withTail(390_000, diode([])))).toEqual([]);
    expect(codesOf(withTail(390_000, diode(["M3M4"])))).toEqual(["antenna-ratio"]);
  });
});

const KLAYOUT_VERDICTS = `import pya
layout = pya.Layout(); layout.read("cases.gds")
for cell in sorted(layout.each_cell(), key=lambda cell: int(cell.name)):
    metal = pya.Region(cell.begin_shapes_rec(layout.layer(13, 0))).merged()
    distance = metal.width_check(150).count() + metal.space_check(150).count()
    print(int(distance > 0), metal.with_area(0, 40000, False).count())
`;

test("random heaps of rectangles get the verdicts that KLayout gives", (context) => {
  const klayout = requireTool(context, "klayout");
  const steps = (min: number, max: number) => fc.integer({ min, max }).map((count) => count * 25);
  const box = fc.tuple(steps(0, 24), steps(0, 24), steps(6, 22), steps(6, 22));
  const heaps = fc.sample(fc.array(box, { minLength: 2, maxLength: 6 }), { seed: 7, numRuns: 600 });
  const cells = new Map();
  const ours = heaps.map((heap, index) => {
    const layout = { ...pairOfGates(), name: `${index}`, instances: [], nets: [], ports: [] };
    for (const [x, y, w, h] of heap) layout.drawings.push(shape("metal2", x, y, x + w, y + h));
    const gds = gdsOf(layout);
    cells.set(layout.name, gds.cells.get(layout.name));
    const codes = reportOf(layout, gds).violations.map(({ code }) => code);
    const distance = codes.includes("drc-width") || codes.includes("drc-spacing");
    return `${Number(distance)} ${codes.filter((code) => code === "drc-area").length}`;
  });
  const folder = scratchFolder();
  writeFileSync(
    join(folder, "cases.gds"),
    writeGds({ name: "cases", unitsPerMicron: 1000, cells }),
  );
  writeFileSync(join(folder, "verdicts.py"), KLAYOUT_VERDICTS);
  const theirs = runTool(klayout, ["-b", "-r", "verdicts.py"], folder).trim().split("\n");
  expect(heaps.filter((_, index) => ours[index] !== theirs[index]).slice(0, 3)).toEqual([]);
  expect(new Set(theirs).size).toBeGreaterThan(2);
});
