import { addNet, type Layout } from "../database/layout";
import { ORIENTATIONS, rectBetween, rectsOfPolygon } from "../geometry";
import type { Orientation, Rect } from "../geometry";
import type { Layer, Macro, Via } from "../technology/technology";
import type { DefTokens } from "./def-tokens";

/** Makes up what a DEF file names and its technology lacks, so that any file can be looked at. */
export interface StandIns {
  /** Adds the layer to the technology's. */
  layer(name: string): Layer;
  macro(name: string): Macro;
  via(name: string, onLayer: number): Via;
}

/** Reads the names in a DEF file as the layout's own things. */
export class DefNames {
  readonly instances = new Map<string, number>();
  /** By the name of a non-default rule, then by layer. */
  readonly ruleWidths = new Map<string, Map<number, number>>();
  private readonly nets = new Map<string, number>();
  private readonly vias: Map<string, number>;

  constructor(
    readonly tokens: DefTokens,
    readonly layout: Layout,
    readonly standIns: StandIns | undefined,
  ) {
    this.vias = new Map(layout.vias.map(({ name }, index) => [name, index]));
  }

  layer(): number {
    const name = this.tokens.name();
    const { layers } = this.layout.technology;
    const known = layers.findIndex((layer) => layer.name === name);
    if (known >= 0) return known;
    return layers.indexOf(this.standIns?.layer(name) ?? this.tokens.unknown("layer", name));
  }

  macro(): Macro {
    const name = this.tokens.name();
    const macro = this.layout.technology.macros.get(name) ?? this.standIns?.macro(name);
    return macro ?? this.tokens.unknown("cell", name);
  }

  via(onLayer: number): number {
    const name = this.tokens.name();
    return (
      this.vias.get(name) ??
      this.addVia(this.standIns?.via(name, onLayer) ?? this.tokens.unknown("via", name))
    );
  }

  addVia(via: Via): number {
    this.vias.set(via.name, this.layout.vias.length);
    return this.layout.vias.push(via) - 1;
  }

  /** A net is made when it is first named. */
  net(name = this.tokens.name()): number {
    const net = this.nets.get(name) ?? addNet(this.layout, name);
    this.nets.set(name, net);
    return net;
  }

  hasOrientation(): boolean {
    return Object.hasOwn(ORIENTATIONS, this.tokens.ahead ?? "");
  }

  orientation(): Orientation {
    if (!this.hasOrientation()) this.tokens.fail("an orientation", this.tokens.word());
    return this.tokens.word() as Orientation;
  }

  /** Two corners, or a polygon, after any words such as `MASK 1`. */
  rects(): Rect[] {
    const { tokens } = this;
    while (tokens.ahead !== "(") if (tokens.word() === ";") tokens.fail("a point", ";");
    const points = tokens.points();
    const [a, b] = points;
    if (!a || !b) return tokens.fail("a second point", tokens.word());
    return points.length === 2 ? [rectBetween(a.x, a.y, b.x, b.y)] : rectsOfPolygon(points);
  }
}

/** A rectangle turned about the origin, then moved. */
export function turnedRect(rect: Rect, orientation: Orientation, x: number, y: number): Rect {
  const [a, b, c, d] = ORIENTATIONS[orientation];
  return rectBetween(
    x + a * rect.x0 + b * rect.y0,
    y + c * rect.x0 + d * rect.y0,
    x + a * rect.x1 + b * rect.y1,
    y + c * rect.x1 + d * rect.y1,
  );
}
