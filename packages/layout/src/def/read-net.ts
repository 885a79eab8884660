import { WiringBuilder } from "../database/wiring";
import { moved, rectBetween } from "../geometry";
import type { Use } from "../technology/technology";
import { turnedRect, type DefNames } from "./def-names";
import type { DefPoint } from "./def-tokens";

const USES: Readonly<Record<string, Use>> = { POWER: "power", GROUND: "ground", CLOCK: "clock" };
const ROUTE_STARTS = new Set(["ROUTED", "FIXED", "COVER", "NOSHIELD", "SHIELD"]);
const ROUTE_ENDS = new Set(["NEW", "+", ";"]);
const SHAPE_STARTS = new Set(["RECT", "POLYGON", "VIA"]);
const MOST_REPEATS = 1_000_000;

export function readUse({ tokens }: DefNames): Use {
  const word = tokens.word();
  return (Object.hasOwn(USES, word) && USES[word]) || "signal";
}

/** An item of `NETS` or of `SPECIALNETS`. A net may stand in both. */
export function readNet(names: DefNames, isSpecial: boolean): void {
  const { tokens, layout } = names;
  const index = names.net();
  const net = layout.nets[index];
  if (!net) return;
  while (tokens.accept("(")) readConnection(names, index);
  const route = new RouteReader(names, new WiringBuilder(net.wiring), isSpecial);
  tokens.options((keyword) => {
    if (keyword === "USE") net.use = readUse(names);
    else if (keyword === "NONDEFAULTRULE") route.widths = names.ruleWidths.get(tokens.name());
    else route.readOption(keyword);
  });
  net.wiring = route.wiring.finish();
}

function readConnection(names: DefNames, net: number): void {
  const { tokens, layout } = names;
  const [owner, pin] = [tokens.name(), tokens.name()];
  while (tokens.word() !== ")");
  // A port names its net itself.
  if (owner === "PIN") return;
  const named = layout.instances[names.instances.get(owner) ?? -1];
  if (!named && owner !== "*" && !names.standIns) tokens.unknown("component", owner);
  for (const instance of owner === "*" ? layout.instances : named ? [named] : []) {
    const index = instance.macro.pins.findIndex(({ name }) => name === pin);
    if (index >= 0) instance.nets[index] = net;
    else if (named && !names.standIns) tokens.unknown(`pin of ${named.macro.name}`, pin);
  }
}

class RouteReader {
  /** By layer, from the net's non-default rule. */
  widths: ReadonlyMap<number, number> | undefined;
  private layer = 0;
  private width = 0;

  constructor(
    private readonly names: DefNames,
    readonly wiring: WiringBuilder,
    private readonly isSpecial: boolean,
  ) {}

  readOption(keyword: string): void {
    const { tokens } = this.names;
    if (SHAPE_STARTS.has(keyword)) this.readShape(keyword);
    if (!ROUTE_STARTS.has(keyword)) return;
    if (keyword === "SHIELD") tokens.name();
    if (tokens.ahead === "+" || tokens.ahead === ";") return;
    do this.readRoute();
    while (tokens.accept("NEW"));
  }

  private readShape(keyword: string): void {
    const { names, wiring } = this;
    if (keyword === "VIA") {
      const via = names.via(this.layer);
      while (names.tokens.ahead !== "(") names.tokens.name();
      for (const { x, y } of names.tokens.points()) wiring.via(via, x, y);
    } else {
      const layer = names.layer();
      for (const rect of names.rects()) wiring.rect({ layer, ...rect });
    }
  }

  private readRoute(): void {
    const { tokens } = this.names;
    this.moveTo(this.names.layer());
    if (this.isSpecial) this.width = tokens.length();
    while (tokens.ahead !== "(") {
      const word = tokens.name();
      if (word === "TAPER") this.width = this.leastWidth();
      if (word === "TAPERRULE") {
        this.width = this.names.ruleWidths.get(tokens.name())?.get(this.layer) ?? this.leastWidth();
      }
    }
    let at = tokens.point();
    let isTurn = false;
    while (!ROUTE_ENDS.has(tokens.ahead ?? "")) {
      if (tokens.ahead === "(") {
        const to = tokens.point(at);
        this.addSegment(at, to, isTurn, tokens.ahead === "(");
        [at, isTurn] = [to, true];
      } else if (tokens.accept("MASK")) tokens.number();
      else if (tokens.accept("VIRTUAL")) [at, isTurn] = [tokens.point(at), false];
      else if (tokens.accept("RECT")) this.readPatch(at);
      else this.readVia(at);
    }
  }

  private leastWidth(): number {
    return this.names.layout.technology.layers[this.layer]?.width ?? 0;
  }

  private moveTo(layer: number): void {
    this.layer = layer;
    if (!this.isSpecial) this.width = this.widths?.get(layer) ?? this.leastWidth();
  }

  /** A special wire ends flush, but fills its corners. An ordinary one runs on by half its width. */
  private addSegment(
    from: DefPoint,
    to: DefPoint,
    turnsBefore: boolean,
    turnsAfter: boolean,
  ): void {
    const { layer, width, isSpecial, wiring } = this;
    const half = Math.round(width / 2);
    const before = from.extension ?? (isSpecial && !turnsBefore ? 0 : half);
    const after = to.extension ?? (isSpecial && !turnsAfter ? 0 : half);
    if (from.x !== to.x && from.y !== to.y) {
      this.names.tokens.fail("a level or upright wire", `one to (${to.x} ${to.y})`);
    }
    if (!isSpecial && width === this.leastWidth() && before === half && after === half) {
      return wiring.wire(layer, from.x, from.y, to.x, to.y);
    }
    const isUpright = from.y !== to.y;
    const sign = to.x + to.y < from.x + from.y ? -1 : 1;
    const rect = isUpright
      ? rectBetween(from.x - half, from.y - sign * before, to.x + half, to.y + sign * after)
      : rectBetween(from.x - sign * before, from.y - half, to.x + sign * after, to.y + half);
    if (rect.x0 < rect.x1 && rect.y0 < rect.y1) wiring.rect({ layer, ...rect });
  }

  private readPatch({ x, y }: DefPoint): void {
    const { tokens } = this.names;
    tokens.expect("(");
    const rect = rectBetween(tokens.length(), tokens.length(), tokens.length(), tokens.length());
    tokens.expect(")");
    this.wiring.rect({ layer: this.layer, ...moved(rect, x, y) });
  }

  private readVia({ x, y }: DefPoint): void {
    const { names } = this;
    const { tokens, layout } = names;
    let index = names.via(this.layer);
    const via = layout.vias[index];
    if (!via) return;
    const orientation = names.hasOrientation() ? names.orientation() : "N";
    if (orientation !== "N") {
      const name = `${via.name}_${orientation}`;
      const shapes = via.shapes.map((one) => ({ ...one, ...turnedRect(one, orientation, 0, 0) }));
      index = layout.vias.findIndex((other) => other.name === name);
      if (index < 0) index = names.addVia({ ...via, name, shapes });
    }
    let [columns, rows, stepX, stepY] = [1, 1, 0, 0];
    if (tokens.accept("DO")) {
      columns = tokens.number();
      tokens.expect("BY");
      rows = tokens.number();
      tokens.expect("STEP");
      [stepX, stepY] = [tokens.length(), tokens.length()];
      if (columns * rows > MOST_REPEATS) tokens.fail("fewer vias", `${columns} by ${rows}`);
    }
    for (let at = 0; at < columns * rows; at++) {
      this.wiring.via(index, x + (at % columns) * stepX, y + Math.floor(at / columns) * stepY);
    }
    this.moveTo(this.layer === via.below ? via.above : via.below);
  }
}
