/** The die, the core and its rows. */
import { at } from "@lateen/netlist";
import { addNet, outlineOf, type Layout, type Row } from "../database/layout";
import { areaOf, boundsOf, grown, type Rect, type Size } from "../geometry";
import { layoutProblem, refuse } from "../problems";
import type { Settings } from "../settings";
import { macrosNamed, siteOf } from "../technology/kit";
import { stackOf } from "../technology/stack";
import { isSupply, type Technology } from "../technology/technology";
import { fromMicrons, snap, toMicrons } from "../units";

/** With neither, the die is as large as the utilisation asks. */
export interface Floorplan {
  readonly dieUm?: Size | undefined;
  /** Gives the die and the pins, and any rows, blockages and supply wiring that it has. */
  readonly template?: Layout | undefined;
}

/** The router keeps some 30 bytes for each crossing of tracks on each layer. */
const MOST_NODES = 2 ** 26;
/** Narrower rows have no room for a flip-flop beside their end caps and taps. */
const LEAST_SITES = 48;

export function sizeText({ units }: Technology, { width, height }: Size): string {
  return [width, height].map((length) => Math.ceil(toMicrons(units, length))).join("x");
}

export function sizeOfRect({ x0, y0, x1, y1 }: Rect): Size {
  return { width: x1 - x0, height: y1 - y0 };
}

/** Of the cells of the netlist, without those that only a layout has. */
export function cellArea({ instances }: Layout): number {
  return instances
    .filter(({ role }) => role !== "tap" && role !== "endCap" && role !== "filler")
    .reduce((sum, { macro }) => sum + macro.width * macro.height, 0);
}

/** A die of the same shape whose core is `factor` times as large, such as `180x125`. */
export function largerDie({ die, core, technology }: Layout, factor: number): string {
  const [outer, inner] = [sizeOfRect(die), sizeOfRect(core)];
  const growth = Math.sqrt(factor) - 1;
  return sizeText(technology, {
    width: outer.width + inner.width * growth,
    height: outer.height + inner.height * growth,
  });
}

function marginsOf(technology: Technology, { marginSites, marginRows }: Settings): Size {
  const site = siteOf(technology);
  return { width: marginSites * site.width, height: marginRows * site.height };
}

function leastCore(technology: Technology, settings: Settings): Size {
  const site = siteOf(technology);
  const straps = 6 * fromMicrons(technology.units, settings.strapWidthUm);
  return { width: Math.max(LEAST_SITES * site.width, straps), height: 2 * site.height };
}

function dieForUtilisation(layout: Layout, settings: Settings): Size {
  const { technology } = layout;
  const site = siteOf(technology);
  const least = leastCore(technology, settings);
  const { pitch } = stackOf(technology, settings);
  // A design of many ports and few cells is as large as its edge must be.
  const edge = (layout.ports.length * 3 * Math.max(pitch.x, pitch.y)) / 4;
  const area = Math.max(cellArea(layout) / settings.utilisation, edge * edge);
  const height = snap(
    Math.max(Math.sqrt(area * settings.aspectRatio), least.height),
    site.height,
    "up",
  );
  const [endCap] = macrosNamed(technology, [technology.process.cells.endCap]);
  const width = snap(
    Math.max(area / height + 2 * (endCap?.width ?? 0), least.width),
    site.width,
    "up",
  );
  const margins = marginsOf(technology, settings);
  return { width: width + 2 * margins.width, height: height + 2 * margins.height };
}

function rowsFor({ die, technology }: Layout, settings: Settings): Row[] {
  const site = siteOf(technology);
  const margins = marginsOf(technology, settings);
  const core = grown(die, -margins.width, -margins.height);
  const { width, height } = sizeOfRect(core);
  const least = leastCore(technology, settings);
  if (width < least.width || height < least.height) {
    const needed = {
      width: least.width + 2 * margins.width,
      height: least.height + 2 * margins.height,
    };
    const args = {
      die: sizeText(technology, sizeOfRect(die)),
      least: sizeText(technology, needed),
    };
    refuse(layoutProblem("layout-die-size", args));
  }
  return Array.from({ length: Math.floor(height / site.height) }, (_, index) => ({
    site: site.name,
    x: core.x0,
    y: core.y0 + index * site.height,
    sites: Math.floor(width / site.width),
    orientation: index % 2 === 0 ? "N" : "FS",
  }));
}

export function rowOutline(technology: Technology, { x, y, sites }: Row): Rect {
  const site = siteOf(technology);
  return { x0: x, y0: y, x1: x + sites * site.width, y1: y + site.height };
}

/** Rows stop short of blocks with their halos, and of blockages. */
function cutRows(layout: Layout): Row[] {
  const site = siteOf(layout.technology);
  const blocks = layout.instances.filter(
    ({ role, status }) => role === "block" && status === "fixed",
  );
  const obstacles = [
    ...blocks.map((block) => grown(outlineOf(block), block.halo ?? site.height)),
    ...layout.blockages.filter(({ layer }) => layer === undefined),
  ];
  const cut = (rows: Row[], { x0, y0, x1, y1 }: Rect): Row[] =>
    rows.flatMap((row) => {
      if (y1 <= row.y || y0 >= row.y + site.height) return [row];
      const before = Math.min(row.sites, Math.floor((x0 - row.x) / site.width));
      const after = Math.max(0, Math.ceil((x1 - row.x) / site.width));
      const pieces = [
        { ...row, sites: before },
        { ...row, x: row.x + after * site.width, sites: row.sites - after },
      ];
      return pieces.filter(({ sites }) => sites >= LEAST_SITES / 2);
    });
  return obstacles.reduce(cut, layout.rows);
}

function followTemplate(layout: Layout, template: Layout): void {
  layout.rows = template.rows.filter(({ site }) => site === layout.technology.process.site);
  layout.blockages.push(...template.blockages);
  const isSignal = ({ net }: { net: number }): boolean =>
    !isSupply(template.nets[net] ?? { use: "signal" });
  const pins = new Map(template.ports.filter(isSignal).map((pin) => [pin.name, pin]));
  const buses = [...new Set([...pins.keys()].map((name) => name.replace(/\[\d+\]$/, "")))];
  for (const port of layout.ports) {
    const args = { port: port.name, pins: buses.slice(0, 20).join(", ") };
    const pin = pins.get(port.name);
    if (!pin && buses.length > 0) refuse(layoutProblem("layout-port-not-in-template", args));
    port.shapes = pin?.shapes ?? [];
    port.isFixed = port.shapes.length > 0;
    pins.delete(port.name);
  }
  // The pins that the design does not use are part of the template all the same.
  for (const pin of pins.values())
    layout.ports.push({ ...pin, net: addNet(layout, pin.name), isFixed: true });
  layout.vias.splice(0, Infinity, ...template.vias);
  template.nets.forEach((supply, index) => {
    if (!isSupply(supply)) return;
    let net = layout.nets.findIndex(({ name }) => name === supply.name);
    if (net < 0) net = addNet(layout, supply.name, supply.use);
    at(layout.nets, net).wiring = supply.wiring;
    for (const pin of template.ports) if (pin.net === index) layout.ports.push({ ...pin, net });
  });
}

function refuseHugeDie(layout: Layout, settings: Settings): void {
  const { technology, die } = layout;
  const { pitch, levels } = stackOf(technology, settings);
  const most = (MOST_NODES * pitch.x * pitch.y) / levels.length;
  if (areaOf(die) <= most) return;
  const mostMm2 = Number((most / (1000 * technology.units.perMicron) ** 2).toPrecision(2));
  refuse(
    layoutProblem("layout-too-large", { die: sizeText(technology, sizeOfRect(die)), mostMm2 }),
  );
}

export function drawFloorplan(layout: Layout, settings: Settings, plan: Floorplan = {}): void {
  const { technology } = layout;
  const { dieUm, template } = plan;
  const length = (microns: number): number => fromMicrons(technology.units, microns);
  const { width, height } = dieUm
    ? { width: length(dieUm.width), height: length(dieUm.height) }
    : dieForUtilisation(layout, settings);
  layout.die = template?.die ?? { x0: 0, y0: 0, x1: width, y1: height };
  refuseHugeDie(layout, settings);
  if (template) followTemplate(layout, template);
  if (layout.rows.length === 0) layout.rows = rowsFor(layout, settings);
  layout.core = boundsOf(layout.rows.map((row) => rowOutline(technology, row)));
  layout.rows = cutRows(layout);
}
