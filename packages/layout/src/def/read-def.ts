import { NO_NET, emptyLayout, type Instance, type Layout, type Port } from "../database/layout";
import { boundsOf, type Shape } from "../geometry";
import type { Macro, Technology } from "../technology/technology";
import { DefNames, turnedRect, type StandIns } from "./def-names";
import { DefTokens } from "./def-tokens";
import { readNet, readUse } from "./read-net";
import { readVia } from "./read-via";

const PLACEMENTS = new Set(["PLACED", "FIXED", "COVER"]);
const PASSED_OVER = /^(PROPERTYDEFINITIONS|REGIONS|GROUPS|SCANCHAINS|STYLES|SLOTS|PINPROPERTIES)$/;

const SECTIONS: Readonly<Record<string, (names: DefNames) => void>> = {
  VIAS: (names) => names.addVia(readVia(names)),
  NONDEFAULTRULES: readRule,
  COMPONENTS: readComponent,
  PINS: readPort,
  BLOCKAGES: readBlockage,
  FILLS: readFill,
  SPECIALNETS: (names) => readNet(names, true),
  NETS: (names) => readNet(names, false),
};

/** Reads a whole design, or a template that has only a die and pins. Throws a `DesignError`. */
export function readDef(
  text: string,
  file: string,
  technology: Technology,
  standIns?: StandIns,
): Layout {
  const tokens = new DefTokens(text, file);
  const layout = emptyLayout("", technology);
  const names = new DefNames(tokens, layout, standIns);
  for (let keyword = tokens.word(); keyword !== "END"; keyword = tokens.word()) {
    if (!/^[A-Z]+$/.test(keyword)) tokens.fail("a statement", keyword);
    const readItem = SECTIONS[keyword];
    if (readItem) tokens.section(keyword, () => readItem(names));
    else if (PASSED_OVER.test(keyword)) while (tokens.word() !== "END" || !tokens.accept(keyword));
    else if (keyword === "BEGINEXT") while (tokens.word() !== "ENDEXT");
    else readStatement(keyword, names);
  }
  tokens.expect("DESIGN");
  const rows = layout.rows.map(({ site, x, y, sites }) => {
    const { width = 0, height = 0 } = technology.sites.get(site) ?? {};
    return { x0: x, y0: y, x1: x + sites * width, y1: y + height };
  });
  layout.core = rows.length > 0 ? boundsOf(rows) : layout.die;
  return layout;
}

function readStatement(keyword: string, names: DefNames): void {
  const { tokens, layout } = names;
  if (keyword === "DESIGN") layout.name = tokens.name();
  else if (keyword === "DIEAREA") layout.die = boundsOf(names.rects());
  else if (keyword === "ROW") readRow(names);
  else if (keyword === "UNITS") {
    tokens.expect("DISTANCE");
    tokens.expect("MICRONS");
    const perMicron = tokens.number();
    if (perMicron < 1) tokens.fail("a whole number of units", `${perMicron}`);
    tokens.scale = layout.technology.units.perMicron / perMicron;
  }
  tokens.skipStatement();
}

function readRow(names: DefNames): void {
  const { tokens, layout } = names;
  tokens.name();
  const site = tokens.name();
  if (!layout.technology.sites.has(site) && !names.standIns) tokens.unknown("site", site);
  const [x, y, orientation] = [tokens.length(), tokens.length(), names.orientation()];
  layout.rows.push({ site, x, y, orientation, sites: tokens.accept("DO") ? tokens.number() : 1 });
}

function readRule(names: DefNames): void {
  const { tokens } = names;
  const widths = new Map<number, number>();
  names.ruleWidths.set(tokens.name(), widths);
  tokens.options((keyword) => {
    if (keyword !== "LAYER") return;
    const layer = names.layer();
    tokens.expect("WIDTH");
    widths.set(layer, tokens.length());
  });
}

/** What a cell is for, as far as its kind and its pins tell. */
export function roleOf({ name, kind, pins }: Macro, { process }: Technology): Instance["role"] {
  if (!kind.startsWith("CORE") && !kind.startsWith("ENDCAP")) return "block";
  if (name === process.cells.tap?.name || kind.endsWith("WELLTAP")) return "tap";
  if (name === process.cells.diode || kind.endsWith("ANTENNACELL")) return "diode";
  const hasSignals = pins.some(({ use }) => use === "signal" || use === "clock");
  return hasSignals || pins.length === 0 ? "logic" : "filler";
}

function readComponent(names: DefNames): void {
  const { tokens, layout } = names;
  const [name, macro] = [tokens.name(), names.macro()];
  const instance: Instance = {
    name,
    macro,
    role: roleOf(macro, layout.technology),
    status: "unplaced",
    x: 0,
    y: 0,
    orientation: "N",
    nets: macro.pins.map(() => NO_NET),
  };
  tokens.options((keyword) => {
    if (PLACEMENTS.has(keyword)) {
      ({ x: instance.x, y: instance.y } = tokens.point());
      instance.orientation = names.orientation();
      instance.status = keyword === "PLACED" ? "placed" : "fixed";
    } else if (keyword === "HALO") {
      tokens.accept("SOFT");
      instance.halo = Math.max(tokens.length(), tokens.length(), tokens.length(), tokens.length());
    }
  });
  names.instances.set(name, layout.instances.push(instance) - 1);
}

function readPort(names: DefNames): void {
  const { tokens, layout } = names;
  const name = tokens.name();
  let direction: Port["direction"] = "inout";
  let net = NO_NET;
  const shapes: Shape[] = [];
  /** About the origin, until a placement says where they go. It may come before them. */
  let loose: Shape[] = [];
  let place: ((shape: Shape) => Shape) | undefined;
  const finishPort = (): void => {
    if (place) shapes.push(...loose.map(place));
    [loose, place] = [[], undefined];
  };
  tokens.options((keyword) => {
    if (keyword === "NET") net = names.net();
    else if (keyword === "PORT") finishPort();
    else if (keyword === "DIRECTION") {
      const word = tokens.word();
      direction = word === "INPUT" ? "input" : word === "OUTPUT" ? "output" : "inout";
    } else if (keyword === "USE") {
      const [use, owner] = [readUse(names), layout.nets[net]];
      if (owner) owner.use = use;
    } else if (keyword === "LAYER" || keyword === "POLYGON") {
      const layer = names.layer();
      loose.push(...names.rects().map((rect) => ({ layer, ...rect })));
    } else if (keyword === "VIA") {
      const via = layout.vias[names.via(0)];
      const { x, y } = tokens.point();
      loose.push(...(via?.shapes ?? []).map((one) => ({ ...one, ...turnedRect(one, "N", x, y) })));
    } else if (PLACEMENTS.has(keyword)) {
      const [{ x, y }, orientation] = [tokens.point(), names.orientation()];
      place = (shape) => ({ layer: shape.layer, ...turnedRect(shape, orientation, x, y) });
    }
  });
  finishPort();
  if (net === NO_NET) net = names.net(name);
  layout.ports.push({ name, direction, net, shapes, isFixed: shapes.length > 0 });
}

function readAreas(names: DefNames): ReturnType<DefNames["rects"]> {
  const rects = [];
  for (let word = names.tokens.word(); word !== ";"; word = names.tokens.word()) {
    if (word === "RECT" || word === "POLYGON") rects.push(...names.rects());
  }
  return rects;
}

function readBlockage(names: DefNames): void {
  const layer = names.tokens.accept("LAYER") ? names.layer() : undefined;
  for (const rect of readAreas(names)) names.layout.blockages.push({ layer, ...rect });
}

function readFill(names: DefNames): void {
  if (!names.tokens.accept("LAYER")) return names.tokens.skipStatement();
  const layer = names.layer();
  for (const rect of readAreas(names)) names.layout.drawings.push({ layer, ...rect });
}
