import { expect, test } from "vitest";
import { gatesFrom } from "../../../testing/layout/designs";
import {
  LayoutRun,
  builtInPdk,
  checkLayout,
  forEachShape,
  layerNamed,
  layerSettings,
  layoutFromGates,
  layoutToGds,
  overlaps,
  traceLayout,
  KEEP_NETLIST,
  type Layout,
  type Technology,
} from "../src";
import { antennasOf } from "../src/route/antennas";
import { Board } from "../src/route/board";
import { EAST, KINDS, UP } from "../src/route/grid";
import { checkOwnRules } from "../src/route/own-rules";

const { technology, library, cells } = builtInPdk();
const site = technology.sites.get(technology.process.site)!;

/** Two inverters, fixed at the two ends of a long die. */
function routedPair(chosen: Technology, prepare: (layout: Layout) => void = () => {}) {
  const gates = gatesFrom(
    "module pair (input a, output y); wire w; INV_X1 p (.A(a), .Y(w)); INV_X1 q (.A(w), .Y(y)); endmodule",
  );
  const layout = layoutFromGates(gates, chosen, library);
  const settings = layerSettings(chosen.process.settings, KEEP_NETLIST);
  layout.instances.forEach((instance, index) =>
    Object.assign(instance, {
      status: "fixed",
      x: (16 + 300 * index) * site.width,
      y: 3 * site.height,
    }),
  );
  prepare(layout);
  const routing = new LayoutRun({ layout, library, settings, goal: {} }).all({
    dieUm: { width: 140, height: 30 },
  });
  return { layout, routing, report: checkLayout(traceLayout(layout, layoutToGds(layout, cells))) };
}

/** With so low a limit on these layers that a few tens of micrometres of bare wire break it. */
function touchy(...names: string[]): Technology {
  const antennaRules = [
    {
      measure: "area",
      isCumulative: false,
      limits: [
        [0, 30],
        [0.01, 5000],
      ],
    },
  ] as const;
  return {
    ...technology,
    layers: technology.layers.map((layer) => ({
      ...layer,
      antennaRules: names.includes(layer.name) ? antennaRules : [],
    })),
  };
}

const blockLayer = (layout: Layout, name: string, x0: number, x1: number) =>
  layout.blockages.push({ layer: layerNamed(technology, name), x0, x1, y0: 0, y1: 30_000 });

test("fixed cells stay, and wires keep off blockages and drawings", () => {
  const logo = {
    layer: layerNamed(technology, "metal3"),
    x0: 50_000,
    y0: 2000,
    x1: 53_000,
    y1: 28_000,
  };
  const { layout, report } = routedPair(technology, (draft) => {
    draft.drawings.push(logo);
    blockLayer(draft, "metal5", 88_000, 89_000);
  });
  expect(report.violations).toEqual([]);
  expect(layout.instances[1]).toMatchObject({ x: 316 * site.width, y: 3 * site.height });
  for (const { wiring } of layout.nets)
    forEachShape(wiring, technology.layers, layout.vias, (layer, x0, y0, x1, y1) => {
      for (const shape of [logo, ...layout.blockages])
        expect(shape.layer === layer && overlaps(shape, { x0, y0, x1, y1 })).toBe(false);
    });
});

test("rows that a blockage cuts short still get both supplies", () => {
  const { layout, report } = routedPair(technology, (draft) => {
    for (const x0 of [30_000, 44_000])
      draft.blockages.push({ x0, x1: x0 + 2000, y0: 0, y1: 15_000 });
  });
  expect(layout.rows.filter(({ x }) => x === 32_000).length).toBeGreaterThan(0);
  expect(report.violations).toEqual([]);
});

test("an antenna is cured by a hop beside its gate", () => {
  // The wire must leave the driver over the top, so on metal3 it reaches only the gate.
  const forceOver = (draft: Layout) => {
    blockLayer(draft, "metal2", 10_500, 11_000);
    blockLayer(draft, "metal3", 10_500, 11_000);
    blockLayer(draft, "metal5", 40_000, 41_000);
  };
  const careless = routedPair(technology, forceOver).layout;
  const judged = { ...careless, technology: touchy("metal3") };
  expect(
    checkLayout(traceLayout(judged, layoutToGds(judged, cells))).counts.antenna,
  ).toBeGreaterThan(0);
  const { layout, routing, report } = routedPair(touchy("metal3"), forceOver);
  expect([...routing.problems, ...report.violations]).toEqual([]);
  expect(layout.instances.filter(({ role }) => role === "diode")).toEqual([]);
});

test("an antenna from an input, which no hop can cure, gets a diode", () => {
  const { layout, routing, report } = routedPair(touchy("metal5"), (draft) => {
    for (const name of ["metal2", "metal3", "metal4"]) blockLayer(draft, name, 50_000, 100_000);
    const shape = {
      layer: layerNamed(technology, "metal3"),
      x0: 139_000,
      y0: 15_000,
      x1: 140_000,
      y1: 15_400,
    };
    Object.assign(
      draft.ports.find(({ name }) => name === "a")!,
      { shapes: [shape], isFixed: true },
    );
  });
  expect([...routing.problems, ...report.violations]).toEqual([]);
  expect(layout.instances.filter(({ role }) => role === "diode")).toHaveLength(1);
});

test("a patch that touches a long wire of its own net makes an antenna of it", () => {
  const antennasWith = (leastArea: number) => {
    const layers = touchy("metal3").layers.map((layer) =>
      layer.name === "metal3" ? { ...layer, leastArea } : layer,
    );
    const board = new Board(
      { ...layout, technology: { ...technology, layers } },
      layerSettings(technology.process.settings),
    );
    const net = board.nets.find(({ index }) => layout.nets[index].name === "w")!;
    const access = net.terminals.find(({ gateUm2 }) => gateUm2 > 0)!.firstMove;
    const { node } = board.accesses.of(access);
    // The wire ends one node short of the gate's via.
    const wire = Array.from(
      { length: 200 },
      (_, step) => (node + 1 - (step + 2) * board.grid.eastSteps[1]) * KINDS + EAST,
    );
    board.draw(net, [access, node * KINDS + UP, ...wire]);
    return antennasOf(board, net).length;
  };
  const { layout } = routedPair(technology);
  expect(antennasWith(0)).toBe(0);
  expect(antennasWith(150 * 900)).toBe(1);
});

test("a pin that is walled in is refused with its place", () => {
  expect(() =>
    routedPair(technology, (draft) =>
      draft.drawings.push({
        layer: layerNamed(technology, "metal2"),
        x0: 126_000,
        x1: 128_000,
        y0: 9600,
        y1: 12_800,
      }),
    ),
  ).toThrow(/no wire can reach q\/[AY] at \(12\d/);
});

test("a net's own notches are filled, and its near misses and scraps are found", () => {
  const layers = [
    { ...technology.layers[0], kind: "routing", width: 10, spacing: 10, leastArea: 300 } as const,
  ];
  const check = (...rects: number[][]) =>
    checkOwnRules(
      layers,
      [],
      rects.map(([x0, y0, x1, y1]) => ({ layer: 0, x0, y0, x1, y1 })),
    );
  const [pad, nextPad, wire] = [
    [0, 0, 20, 20],
    [24, 0, 44, 20],
    [5, 5, 39, 15],
  ];
  expect(check(pad, nextPad, wire)).toEqual({
    fills: [{ layer: 0, x0: 20, y0: 0, x1: 24, y1: 20 }],
    faults: [],
    scraps: [],
  });
  expect(check(pad, [24, 24, 44, 44]).faults).toHaveLength(1);
  expect(check(pad, [17, 17, 37, 37]).faults).toHaveLength(1);
  expect(check(pad, [28, 28, 48, 48]).faults).toEqual([]);
  expect(check([0, 0, 20, 10], [5, 0, 25, 10]).scraps).toHaveLength(1);
  expect(check([0, 0, 20, 10], [10, 0, 30, 10]).scraps).toEqual([]);
});
