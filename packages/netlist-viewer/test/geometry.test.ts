import { elaborate } from "@lateen/hdl-core";
import { describe, expect, test } from "vitest";
import computer from "../../../examples/rv32i/computer";
import { randomDesign } from "../../../testing/generator/netlist";
import { instanceId, scopeAt, type Drawing, type Point, type Rect } from "../src";
import { junctionsOf } from "../src/draw/junctions";
import { draw, net } from "./support";

const SLACK = 0.5;
const near = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y) < SLACK;
const overlap = (a: Rect, b: Rect) =>
  a.x + SLACK < b.x + b.width &&
  b.x + SLACK < a.x + a.width &&
  a.y + SLACK < b.y + b.height &&
  b.y + SLACK < a.y + a.height;
const contains = (a: Rect, b: Rect) =>
  a.x <= b.x + SLACK &&
  a.y <= b.y + SLACK &&
  a.x + a.width + SLACK >= b.x + b.width &&
  a.y + a.height + SLACK >= b.y + b.height;

function faults(drawing: Drawing): string[] {
  const found: string[] = [];
  const { nodes, wires, frames } = drawing;
  nodes.forEach((a, i) => {
    if (!contains({ x: 0, y: 0, ...drawing }, a)) found.push(`${a.node.id} is off the page`);
    for (const b of nodes.slice(0, i)) {
      const nested = (a.isOpen && contains(a, b)) || (b.isOpen && contains(b, a));
      if (overlap(a, b) && !nested) found.push(`${a.node.id} overlaps ${b.node.id}`);
      if (a.node.id === b.node.id) found.push(`${a.node.id} is drawn twice`);
    }
  });
  frames.forEach((a, i) => {
    for (const b of frames.slice(0, i))
      if (a.kind === b.kind && overlap(a, b)) found.push(`${a.title} overlaps ${b.title}`);
  });

  const pins = (side: "inputs" | "outputs") =>
    nodes.flatMap((placed) =>
      placed.node[side].map((pin, i) => ({
        ...pin,
        owner: placed,
        x: placed.x + (side === "inputs" ? 0 : placed.width),
        y: placed.y + placed[side][i],
      })),
    );
  const [inputs, outputs] = [pins("inputs"), pins("outputs")];
  const routes = wires.flatMap(({ signal, routes }) =>
    routes.map((points) => ({ source: signal.source, points })),
  );
  const isOnFrame = ({ x }: Point) =>
    nodes.some(
      ({ isOpen, body, ...box }) =>
        isOpen && [0, body.width].some((dx) => Math.abs(box.x + body.x + dx - x) < SLACK),
    );
  const leads = routes.filter(({ points }) => points.length === 2 && points.some(isOnFrame));
  for (const pin of inputs.filter((one: any) => one.link === "wire")) {
    const route = routes.find(
      ({ points, source }) => near(points.at(-1)!, pin) && source === pin.signal!.source,
    );
    const driver =
      route &&
      outputs.find((out) => near(route.points[0], out) && out.signal!.source === route.source);
    if (!driver) found.push(`no wire from its driver reaches ${pin.owner.node.id}`);
  }
  const segments = [];
  for (const route of routes) {
    const isLead = leads.includes(route);
    if (!isLead && !inputs.some((pin) => near(route.points.at(-1)!, pin)))
      found.push(`a wire of ${route.source} ends on no pin`);
    for (const [i, b] of route.points.slice(1).entries()) {
      const a = route.points[i];
      const box = {
        x: Math.min(a.x, b.x),
        y: Math.min(a.y, b.y),
        width: Math.abs(a.x - b.x),
        height: Math.abs(a.y - b.y),
      };
      if (box.width > SLACK && box.height > SLACK) found.push(`a wire of ${route.source} slants`);
      if (isLead) continue;
      const hit = nodes.find((placed) => !placed.isOpen && overlap(placed, box));
      if (hit) found.push(`a wire of ${route.source} crosses ${hit.node.id}`);
      segments.push({ ...box, source: route.source });
    }
  }
  const shared = (a0, a1, b0, b1) => Math.min(a0 + a1, b0 + b1) - Math.max(a0, b0);
  for (const a of segments) {
    for (const b of segments.filter((other) => other.source < a.source)) {
      const [dx, dy] = [shared(a.x, a.width, b.x, b.width), shared(a.y, a.height, b.y, b.height)];
      if (Math.min(dx, dy) > -SLACK && Math.max(dx, dy) > 2)
        found.push(`${a.source} and ${b.source} run together`);
    }
  }
  return found;
}

describe("symbols never overlap, and wires are orthogonal and end on their pins", () => {
  const { netlist } = elaborate(computer);
  const everyInstance = netlist.scopes.slice(1).map((_, i) => instanceId(netlist, i + 1));

  test.for(["flat", "blocks", "cards"] as const)("the RV32I processor as %s", async (grouping) => {
    const drawing = await draw(netlist, { scope: scopeAt(netlist, ["cpu"]), grouping });
    expect(drawing.grouping).toBe(grouping);
    expect(faults(drawing)).toEqual([]);
  });

  test("with every instance and block open in place", async () => {
    const closed = await draw(netlist, { scope: scopeAt(netlist, ["cpu"]), grouping: "blocks" });
    const blocks = closed.nodes
      .filter(({ node }) => node.symbol === "block")
      .map(({ node }) => node.id);
    const drawing = await draw(netlist, { open: [...everyInstance, ...blocks] });
    expect(drawing.nodes.filter((placed) => placed.isOpen)).toHaveLength(
      everyInstance.length + blocks.length,
    );
    expect(faults(drawing)).toEqual([]);
  });

  test("in a cone that passes through the hierarchy", async () => {
    const cones = [{ net: net(netlist, "cpu.alu.result"), back: 4, forward: 2 }];
    const drawing = await draw(netlist, { focus: { kind: "cones", cones } });
    expect(drawing.nodes.some((placed) => placed.depth > 0)).toBe(true);
    expect(faults(drawing)).toEqual([]);
  });

  test.for([1, 2, 3, 4, 5, 6, 7, 8, 9])("random design %i", async (seed) => {
    const design = randomDesign(seed, { size: 30 }).netlist;
    const drawing = await draw(design, {
      grouping: (["flat", "blocks", "cards"] as const)[seed % 3],
      everyCell: seed % 2 === 0,
      clockWires: seed % 4 === 0,
      open: design.scopes.slice(1).map((_, i) => instanceId(design, i + 1)),
    });
    expect(faults(drawing)).toEqual([]);
  });

  test("and the check notices a symbol that has moved", async () => {
    const drawing = await draw(netlist);
    const nodes = drawing.nodes.map((placed) =>
      placed.node.text === "cpu" ? { ...placed, y: placed.y + 3 } : placed,
    );
    expect(faults({ ...drawing, nodes })).toContain("no wire from its driver reaches instance:cpu");
  });
});

test("a dot marks where a wire branches, and no mere corner", () => {
  const route = (...pairs: number[][]) => pairs.map(([x, y]) => ({ x, y }));
  const routes = [
    route([0, 0], [30, 0]),
    route([0, 0], [10, 0], [10, 20], [30, 20]),
    route([0, 0], [10, 0], [10, 40], [30, 40]),
  ];
  expect(junctionsOf(routes)).toEqual(route([10, 0], [10, 20]));
});
