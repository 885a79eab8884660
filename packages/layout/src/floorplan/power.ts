/** The power grid: a rail along each edge of each row, and upright straps that feed them. */
import { at } from "@lateen/netlist";
import { outlineOf, type Layout } from "../database/layout";
import { WiringBuilder } from "../database/wiring";
import { areaOf, boundsOf, grown, moved, overlaps, type Rect, type Shape } from "../geometry";
import type { Settings } from "../settings";
import {
  layerSetting,
  padOf,
  railsOf,
  routingLayers,
  stackOf,
  viasAbove,
  type Stack,
} from "../technology/stack";
import type { Via } from "../technology/technology";
import { fromMicrons, snap } from "../units";
import { rowOutline } from "./floorplan";

/** A stack of vias is narrow enough to cover no more than this many upright tracks. */
const TRACKS_PER_STACK = 3;

/** The rails of one supply. Neighbouring rows share one. */
function railsFor({ technology, rows }: Layout, isPower: boolean): Shape[] {
  const rails = railsOf(technology);
  const index = rails.findIndex((rail) => rail.isPower === isPower);
  const { layer, width } = at(rails, index);
  const shapes = new Map<string, Shape>();
  for (const row of rows) {
    const { x0, x1, y0, y1 } = rowOutline(technology, row);
    const isUpright = row.orientation === "N" || row.orientation === "FN";
    const y = isUpright === (index === 0) ? y0 : y1;
    shapes.set(`${x0} ${x1} ${y}`, { layer, x0, x1, y0: y - width / 2, y1: y + width / 2 });
  }
  return [...shapes.values()];
}

/** As many cuts in a level line as fit in `width`. Gives the new via's index. */
function addViaRow(layout: Layout, below: number, width: number): number {
  const { layers, units } = layout.technology;
  const single = at(layout.vias, at(viasAbove(layout.technology, below), 0));
  const cut = padOf(single, single.cut);
  const pitch = snap(cut.x1 - cut.x0 + at(layers, single.cut).spacing, 2 * units.grid, "up");
  const pads = boundsOf(single.shapes);
  const count = Math.max(1, 1 + Math.floor((width - (pads.x1 - pads.x0)) / pitch));
  const reach = ((count - 1) * pitch) / 2;
  const shapes = single.shapes.flatMap(({ layer, ...rect }) =>
    layer === single.cut
      ? Array.from({ length: count }, (_, n) => ({ layer, ...moved(rect, n * pitch - reach, 0) }))
      : [{ layer, ...grown(rect, reach, 0) }],
  );
  const via: Via = { ...single, name: `${single.name}_supply_${count}`, shapes };
  return layout.vias.push(via) - 1;
}

class GridDrawer {
  private readonly stack: Stack;
  private readonly strapLayer: number;
  private readonly strapWidth: number;
  /** From the rails up to the straps. */
  private readonly vias: number[];

  constructor(
    private readonly layout: Layout,
    private readonly settings: Settings,
  ) {
    const { technology } = layout;
    const { levels, pitch } = (this.stack = stackOf(technology, settings));
    const highestUpright = levels.findLast(({ rules }) => !rules.isHorizontal)?.layer ?? -1;
    this.strapLayer = layerSetting(technology, settings, "strapLayer", highestUpright);
    const wanted = fromMicrons(technology.units, settings.strapWidthUm);
    const least = at(technology.layers, this.strapLayer).width;
    this.strapWidth = snap(Math.max(wanted, least), 2 * technology.units.grid, "up");
    const width = Math.min(this.strapWidth, (TRACKS_PER_STACK - 0.3) * pitch.x);
    this.vias = routingLayers(technology)
      .filter((layer) => layer >= at(railsOf(technology), 0).layer && layer < this.strapLayer)
      .map((layer) => addViaRow(layout, layer, width));
  }

  draw(net: number, isPower: boolean): void {
    const { layout } = this;
    const supply = at(layout.nets, net);
    const wiring = new WiringBuilder(supply.wiring);
    const rails = railsFor(layout, isPower);
    const straps = this.straps(rails, isPower);
    for (const shape of [...rails, ...straps]) wiring.rect(shape);
    for (const strap of straps) {
      const heights = rails.filter((rail) => feeds(strap, rail)).map(({ y0, y1 }) => (y0 + y1) / 2);
      for (const y of new Set(heights)) this.addStack(wiring, (strap.x0 + strap.x1) / 2, y);
    }
    supply.wiring = wiring.finish();
    const port = layout.ports.find((one) => one.net === net);
    if (port) port.shapes = [...port.shapes, ...straps];
    else
      layout.ports.push({
        name: supply.name,
        direction: "inout",
        net,
        shapes: straps,
        isFixed: true,
      });
  }

  /** The two supplies' straps stand half a pitch apart. A piece of rail that none crosses gets its own. */
  private straps(rails: readonly Shape[], isPower: boolean): Shape[] {
    const { core, technology } = this.layout;
    const { spacing } = at(technology.layers, this.strapLayer);
    const wanted = fromMicrons(technology.units, this.settings.strapPitchUm);
    const leastPitch = 2 * (this.strapWidth + spacing + 2 * this.stack.pitch.x);
    const count = Math.max(
      1,
      Math.floor((core.x1 - core.x0) / Math.max(wanted, leastPitch) + 0.25),
    );
    const share = isPower ? 0.25 : 0.75;
    const obstacles = this.obstacles();
    const straps = Array.from({ length: count }).flatMap((_, index) =>
      this.strapNear(core.x0 + ((core.x1 - core.x0) * (index + share)) / count, obstacles),
    );
    for (const rail of rails) {
      if (straps.some((strap) => feeds(strap, rail))) continue;
      const others = straps.map((strap) => grown(strap, 2 * spacing));
      straps.push(
        ...this.strapNear(rail.x0 + (rail.x1 - rail.x0) * share, [...obstacles, ...others]),
      );
    }
    return straps;
  }

  /** On a track and clear of the obstacles, or else in pieces between them. */
  private strapNear(middle: number, obstacles: readonly Rect[]): Shape[] {
    const { stack, strapLayer: layer, strapWidth } = this;
    const { core, die } = this.layout;
    const overhang = Math.max(
      strapWidth / 2,
      stack.pitch.y,
      at(railsOf(this.layout.technology), 0).width / 2,
    );
    const [y0, y1] = [Math.max(die.y0, core.y0 - overhang), Math.min(die.y1, core.y1 + overhang)];
    const track =
      stack.pitch.x * (stack.levels.find((level) => level.layer === layer)?.stride.x ?? 1);
    const first = snap(middle, track, "nearest", core.x0 + stack.offset.x);
    const choices = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5].map((shift) => {
      const x = first + shift * track;
      return { layer, x0: x - strapWidth / 2, x1: x + strapWidth / 2, y0, y1 };
    });
    const clear = choices.find((strap) => !obstacles.some((other) => overlaps(other, strap)));
    return clear ? [clear] : obstacles.reduce(cutStraps, choices.slice(0, 1));
  }

  private obstacles(): Rect[] {
    const { layout, strapLayer } = this;
    const { spacing } = at(layout.technology.layers, strapLayer);
    const shapes = [
      ...layout.ports.flatMap((port) => port.shapes),
      ...layout.drawings,
      ...layout.blockages,
    ];
    const blocks = layout.instances.filter(
      ({ role, macro }) =>
        role === "block" && macro.obstructions.some(({ layer }) => layer === strapLayer),
    );
    const rects = [...shapes.filter(({ layer }) => layer === strapLayer), ...blocks.map(outlineOf)];
    return rects.map((rect) => grown(rect, 2 * spacing));
  }

  /** Above the rail's own via, the stack moves onto a level track, so as to block only that one. */
  private addStack(wiring: WiringBuilder, x: number, railY: number): void {
    const { layout, stack } = this;
    const { layers, units } = layout.technology;
    const railLayer = at(layout.vias, this.vias[0] ?? 0).below;
    const level = stack.levels.find(({ rules, layer }) => rules.isHorizontal && layer > railLayer);
    const step = stack.pitch.y * (level?.stride.y ?? 1);
    const trackY = snap(railY - 1, step, "nearest", layout.core.y0 + stack.offset.y);
    let padBelow: Rect | undefined;
    for (const index of this.vias) {
      const via = at(layout.vias, index);
      const y = padBelow ? trackY : railY;
      wiring.via(index, x, y);
      if (padBelow) {
        const both = boundsOf([padBelow, moved(padOf(via, via.below), x, y)]);
        const lack = Math.max(0, at(layers, via.below).leastArea - areaOf(both));
        const extra = snap(lack / (both.y1 - both.y0) / 2, units.grid, "up");
        wiring.rect({ layer: via.below, ...grown(both, extra, 0) });
      }
      padBelow = moved(padOf(via, via.above), x, y);
    }
  }
}

function feeds(strap: Rect, rail: Rect): boolean {
  return rail.x0 <= strap.x0 && strap.x1 <= rail.x1 && strap.y0 <= rail.y0 && rail.y1 <= strap.y1;
}

function cutStraps(straps: Shape[], obstacle: Rect): Shape[] {
  return straps.flatMap((strap) =>
    overlaps(strap, obstacle)
      ? [
          { ...strap, y1: obstacle.y0 },
          { ...strap, y0: obstacle.y1 },
        ].filter(({ x0, x1, y0, y1 }) => y1 - y0 > x1 - x0)
      : [strap],
  );
}

/** Draws the rails and the straps. The straps are the supplies' pins. */
export function addPowerGrid(layout: Layout, settings: Settings): void {
  const drawer = new GridDrawer(layout, settings);
  for (const use of ["power", "ground"])
    drawer.draw(
      layout.nets.findIndex((net) => net.use === use),
      use === "power",
    );
}
