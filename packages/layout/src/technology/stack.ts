/** The layers that signals use, laid on one grid of tracks. */
import { at } from "@lateen/netlist";
import { areaOf, boundsOf, type Point, type Rect } from "../geometry";
import { layoutProblem, refuse } from "../problems";
import type { Settings } from "../settings";
import { siteOf } from "./kit";
import { isSupply, layerNamed, type Layer, type Technology, type Via } from "./technology";

export interface Level {
  /** Its index among the technology's layers. */
  readonly layer: number;
  readonly rules: Layer;
  /** It has a node on every so many lines of the grid. */
  readonly stride: Point;
  /** The via to the next level, as an index into the technology's vias. */
  readonly viaUp: number | undefined;
}

export interface Stack {
  /** The grid's lines lie at `offset` plus any whole number of `pitch`es from the core's corner. */
  readonly pitch: Point;
  readonly offset: Point;
  readonly levels: readonly Level[];
}

export function routingLayers({ layers }: Technology): number[] {
  return layers.flatMap(({ kind }, index) => (kind === "routing" ? [index] : []));
}

/** The layer that a setting names, or `otherwise` if it is empty. */
export function layerSetting(
  technology: Technology,
  settings: Settings,
  name: "bottomLayer" | "topLayer" | "strapLayer",
  otherwise: number,
): number {
  const value = settings[name];
  const layer = value ? layerNamed(technology, value) : otherwise;
  const choices = routingLayers(technology);
  if (choices.includes(layer)) return layer;
  const wanted = `one of ${choices.map((index) => at(technology.layers, index).name).join(", ")}`;
  return refuse(layoutProblem("layout-setting", { name, wanted, value }));
}

export function padOf(via: Via, layer: number): Rect {
  return boundsOf(via.shapes.filter((shape) => shape.layer === layer));
}

/** The vias of one cut from a layer up, those that least crowd the tracks beside them first. */
export function viasAbove({ vias, layers }: Technology, layer: number): number[] {
  const bulk = (via: Via): number =>
    [via.below, via.above].reduce((sum, side) => {
      const pad = padOf(via, side);
      const across = at(layers, side).isHorizontal ? pad.y1 - pad.y0 : pad.x1 - pad.x0;
      return sum + across + Math.sqrt(areaOf(pad)) / 10;
    }, 0);
  const choices = [...vias.entries()].filter(
    ([, via]) => via.below === layer && via.shapes.length === 3,
  );
  if (choices.length === 0)
    refuse(layoutProblem("layout-technology", { lack: `via above ${at(layers, layer).name}` }));
  return choices.sort(([, a], [, b]) => bulk(a) - bulk(b)).map(([index]) => index);
}

/** A standard cell's supply pins along its lower and upper edge. */
export function railsOf(technology: Technology): Rail[] {
  const { height } = siteOf(technology);
  for (const macro of technology.macros.values()) {
    if (macro.height !== height || !macro.kind.startsWith("CORE")) continue;
    const rails = [0, height].flatMap((edge) => {
      const found = macro.pins.filter(isSupply).flatMap(({ use, shapes }) =>
        shapes
          .filter(({ layer }) => at(technology.layers, layer).kind === "routing")
          .filter(({ x0, x1, y0, y1 }) => x0 <= 0 && x1 >= macro.width && y0 + y1 === 2 * edge)
          .map(({ layer, y0, y1 }) => ({ isPower: use === "power", layer, width: y1 - y0 })),
      );
      return found.sort((a, b) => b.layer - a.layer).slice(0, 1);
    });
    if (rails.length === 2) return rails;
  }
  return refuse(layoutProblem("layout-technology", { lack: "cell with a rail on both edges" }));
}

export interface Rail {
  readonly isPower: boolean;
  readonly layer: number;
  readonly width: number;
}

export function stackOf(technology: Technology, settings: Settings): Stack {
  const all = routingLayers(technology);
  const bottom = layerSetting(
    technology,
    settings,
    "bottomLayer",
    at(railsOf(technology), 0).layer,
  );
  const top = layerSetting(technology, settings, "topLayer", all.at(-1) ?? -1);
  const used = all.filter((layer) => layer >= bottom && layer <= top);
  const rulesOf = (layer: number): Layer => at(technology.layers, layer);
  const upright = used.map(rulesOf).find(({ isHorizontal }) => !isHorizontal);
  const level = used.map(rulesOf).find(({ isHorizontal }) => isHorizontal);
  if (!upright || !level) {
    const wanted = "high enough to leave a level and an upright layer";
    refuse(layoutProblem("layout-setting", { name: "topLayer", wanted, value: settings.topLayer }));
  }
  const pitch = { x: upright.pitch.x, y: level.pitch.y };
  if (!(pitch.x > 0 && pitch.y > 0))
    refuse(layoutProblem("layout-technology", { lack: "PITCH for its routing layers" }));
  const across = (layer: number): number => {
    const rules = rulesOf(layer);
    return Math.max(
      1,
      Math.ceil(rules.isHorizontal ? rules.pitch.y / pitch.y : rules.pitch.x / pitch.x),
    );
  };
  const levels = used.map((layer, index): Level => {
    const rules = rulesOf(layer);
    // Along a track, a node is only of use where a via can stand.
    const crossing = [used[index - 1], used[index + 1]]
      .flatMap((other) => other ?? [])
      .map((other) => (rulesOf(other).isHorizontal === rules.isHorizontal ? 1 : across(other)));
    const along = Math.min(...crossing);
    const stride = rules.isHorizontal
      ? { x: along, y: across(layer) }
      : { x: across(layer), y: along };
    return {
      layer,
      rules,
      stride,
      viaUp: layer === top ? undefined : viasAbove(technology, layer)[0],
    };
  });
  return { pitch, offset: { x: upright.offset.x, y: level.offset.y }, levels };
}
