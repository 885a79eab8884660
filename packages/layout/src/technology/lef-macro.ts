import {
  boundsOf,
  grown,
  moved,
  rectBetween,
  rectsOfPolygon,
  type Point,
  type Rect,
  type Shape,
} from "../geometry";
import type { LefTokens } from "./lef-tokens";
import { layerNamed, type Lef, type Macro, type MacroPin, type Use } from "./technology";

type Known = Pick<Lef, "layers" | "vias">;

const USES: Readonly<Record<string, Use>> = { CLOCK: "clock", POWER: "power", GROUND: "ground" };

function readPoints(tokens: LefTokens): Point[] {
  const points: Point[] = [];
  if (tokens.accept("MASK")) tokens.number();
  do points.push({ x: tokens.length(), y: tokens.length() });
  while (tokens.hasNumber());
  return points;
}

function segmentsOf(points: readonly Point[]): Rect[] {
  return points.map((to, at) => {
    const from = points[at - 1] ?? to;
    return rectBetween(from.x, from.y, to.x, to.y);
  });
}

/** Reads the shapes of a port, an obstruction or a via, up to its `END`. */
export function readShapes(tokens: LefTokens, known: Known, name?: string): Shape[] {
  const shapes: Shape[] = [];
  let layer: number | undefined;
  let width = 0;
  const add = (rect: Rect): void => {
    if (layer === undefined) tokens.fail("LAYER", "a shape");
    if (layer >= 0) shapes.push({ layer, ...rect });
  };
  tokens.block(name, (keyword) => {
    if (keyword === "LAYER") {
      const layerName = tokens.word();
      layer = layerNamed(known, layerName);
      // Cells often name wells and implants that the technology leaves out, and no wire meets them.
      if (known.layers.length === 0) tokens.unknown("layer", layerName);
      width = known.layers[layer]?.width ?? 0;
    } else if (keyword === "WIDTH") width = tokens.length();
    else if (keyword === "RECT") add(boundsOf(segmentsOf(readPoints(tokens))));
    else if (keyword === "POLYGON") rectsOfPolygon(readPoints(tokens)).forEach(add);
    else if (keyword === "PATH")
      for (const line of segmentsOf(readPoints(tokens))) add(grown(line, Math.round(width / 2)));
    else if (keyword === "VIA") {
      const [{ x, y } = { x: 0, y: 0 }] = readPoints(tokens);
      const viaName = tokens.word();
      const via = known.vias.find((one) => one.name === viaName) ?? tokens.unknown("via", viaName);
      for (const shape of via.shapes) shapes.push({ layer: shape.layer, ...moved(shape, x, y) });
    }
    tokens.rest();
  });
  return shapes;
}

function readPin(tokens: LefTokens, known: Known): MacroPin {
  const name = tokens.word();
  let [direction, use]: [MacroPin["direction"], Use] = ["input", "signal"];
  let [gateUm2, diffusionUm2] = [0, 0];
  const ports: Shape[][] = [];
  tokens.block(name, (keyword) => {
    if (keyword === "PORT") return void ports.push(readShapes(tokens, known));
    if (keyword === "DIRECTION")
      direction = tokens.accept("INPUT") ? "input" : tokens.accept("OUTPUT") ? "output" : "inout";
    else if (keyword === "USE") use = USES[tokens.peek()] ?? "signal";
    else if (keyword === "ANTENNAGATEAREA") gateUm2 = Math.max(gateUm2, tokens.number());
    else if (keyword === "ANTENNADIFFAREA") diffusionUm2 = Math.max(diffusionUm2, tokens.number());
    tokens.rest();
  });
  const plainName = name.replaceAll("\\", "").replace(/<(\d+)>$/, "[$1]");
  return { name: plainName, direction, use, shapes: ports.flat(), gateUm2, diffusionUm2 };
}

/** Reads what follows `SIZE`. */
export function readSize(tokens: LefTokens): [width: number, height: number] {
  const width = tokens.length();
  if (!tokens.accept("BY")) tokens.fail("BY", tokens.word());
  const height = tokens.length();
  return width > 0 && height > 0 ? [width, height] : tokens.fail("a size", "an empty one");
}

/** Reads what follows `MACRO`. */
export function readMacro(tokens: LefTokens, known: Known): Macro {
  const name = tokens.word();
  let [kind, width, height, origin] = ["CORE", 0, 0, { x: 0, y: 0 }];
  let site: string | undefined;
  const pins: MacroPin[] = [];
  const obstructions: Shape[][] = [];
  tokens.block(name, (keyword) => {
    if (keyword === "PIN") pins.push(readPin(tokens, known));
    else if (keyword === "OBS") obstructions.push(readShapes(tokens, known));
    else if (keyword === "CLASS") kind = tokens.rest().join(" ");
    else if (keyword === "DENSITY") tokens.block(undefined, () => tokens.rest());
    else {
      if (keyword === "SIZE") [width, height] = readSize(tokens);
      else if (keyword === "SITE") site = tokens.word();
      else if (keyword === "ORIGIN") origin = { x: tokens.length(), y: tokens.length() };
      tokens.rest();
    }
  });
  if (width === 0) tokens.fail(`the SIZE of ${name}`, "none");
  const shifted = (shapes: readonly Shape[]): Shape[] =>
    shapes.map((shape) => ({ layer: shape.layer, ...moved(shape, origin.x, origin.y) }));
  return {
    name,
    kind,
    site,
    width,
    height,
    origin,
    pins: pins.map((pin) => ({ ...pin, shapes: shifted(pin.shapes) })),
    obstructions: shifted(obstructions.flat()),
  };
}
