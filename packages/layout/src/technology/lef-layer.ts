import type { Point } from "../geometry";
import type { LefTokens } from "./lef-tokens";
import type { AntennaRule, Layer, WideSpacing } from "./technology";

type Draft = { -readonly [Field in keyof Layer]: Layer[Field] };

const ANTENNA = /^ANTENNA(CUM)?(DIFF)?(SIDE)?AREARATIO$/;

/** Reads what follows `LAYER`. */
export function readLayer(tokens: LefTokens): Layer {
  const nowhere = { x: 0, y: 0 };
  const layer: Draft = {
    name: tokens.word(),
    kind: "other",
    isHorizontal: false,
    pitch: nowhere,
    offset: nowhere,
    width: 0,
    spacing: 0,
    wideSpacings: [],
    leastArea: 0,
    leastHole: 0,
    thickness: 0,
    enclosureBelow: [0, 0],
    enclosureAbove: [0, 0],
    ohms: 0,
    areaPfPerUm2: 0,
    edgePfPerUm: 0,
    antennaRules: [],
  };
  tokens.block(layer.name, (keyword) => {
    if (ANTENNA.test(keyword)) addAntennaRule(layer, keyword, tokens);
    else readRule(layer, keyword, tokens);
    tokens.rest();
  });
  if (layer.offset === nowhere)
    layer.offset = { x: Math.round(layer.pitch.x / 2), y: Math.round(layer.pitch.y / 2) };
  return layer;
}

function readPair(tokens: LefTokens): Point {
  const x = tokens.length();
  return { x, y: tokens.hasNumber() ? tokens.length() : x };
}

function readRule(layer: Draft, keyword: string, tokens: LefTokens): void {
  switch (keyword) {
    case "TYPE":
      layer.kind = tokens.accept("ROUTING") ? "routing" : tokens.accept("CUT") ? "cut" : "other";
      break;
    case "DIRECTION":
      layer.isHorizontal = tokens.accept("HORIZONTAL");
      break;
    case "PITCH":
      layer.pitch = readPair(tokens);
      break;
    case "OFFSET":
      layer.offset = readPair(tokens);
      break;
    case "WIDTH":
      // A table of current densities has a WIDTH of its own, after the layer's.
      layer.width ||= tokens.length();
      break;
    case "SPACING":
      readSpacing(layer, tokens);
      break;
    case "SPACINGTABLE":
      if (tokens.accept("PARALLELRUNLENGTH")) readSpacingTable(layer, tokens);
      break;
    case "AREA":
      layer.leastArea = tokens.area();
      break;
    case "MINENCLOSEDAREA":
      layer.leastHole = tokens.area();
      break;
    case "THICKNESS":
      layer.thickness = tokens.length();
      break;
    case "ENCLOSURE":
      readEnclosure(layer, tokens);
      break;
    case "RESISTANCE":
      tokens.accept("RPERSQ");
      if (tokens.hasNumber()) layer.ohms = tokens.number();
      break;
    case "CAPACITANCE":
      tokens.accept("CPERSQDIST");
      if (tokens.hasNumber()) layer.areaPfPerUm2 = tokens.number();
      break;
    case "EDGECAPACITANCE":
      layer.edgePfPerUm = tokens.number();
  }
}

function readSpacing(layer: Draft, tokens: LefTokens): void {
  const spacing = tokens.length();
  if (tokens.peek() === ";") layer.spacing = Math.max(layer.spacing, spacing);
  else if (tokens.accept("RANGE")) {
    const width = tokens.length();
    if (width <= layer.width) layer.spacing = Math.max(layer.spacing, spacing);
    else layer.wideSpacings = [...layer.wideSpacings, { width, runLength: 0, spacing }];
  }
}

function readSpacingTable(layer: Draft, tokens: LefTokens): void {
  const runLengths = tokens.lengths();
  const entries: WideSpacing[] = [];
  while (tokens.accept("WIDTH")) {
    const width = tokens.length();
    for (const runLength of runLengths)
      entries.push({ width, runLength, spacing: tokens.length() });
  }
  layer.spacing = Math.max(layer.spacing, entries[0]?.spacing ?? 0);
  layer.wideSpacings = entries.filter(({ spacing }) => spacing > layer.spacing);
}

function readEnclosure(layer: Draft, tokens: LefTokens): void {
  const [isAbove, isBelow] = [tokens.accept("ABOVE"), tokens.accept("BELOW")];
  const { x, y } = readPair(tokens);
  if (tokens.peek() !== ";") return;
  const enclosure = [Math.min(x, y), Math.max(x, y)] as const;
  if (!isAbove) layer.enclosureBelow = enclosure;
  if (!isBelow) layer.enclosureAbove = enclosure;
}

/** A rule that depends on diffusion replaces the plain one, which then holds only without any. */
function addAntennaRule(layer: Draft, keyword: string, tokens: LefTokens): void {
  const measure = keyword.includes("SIDE") ? "side" : "area";
  const isCumulative = keyword.includes("CUM");
  const values = tokens.accept("PWL") ? tokens.numbers() : [0, tokens.number()];
  let limits: AntennaRule["limits"] = values.flatMap((area, at) =>
    at % 2 === 0 ? [[area, values[at + 1] ?? 0] as const] : [],
  );
  const other = layer.antennaRules.find(
    (rule) => rule.measure === measure && rule.isCumulative === isCumulative,
  );
  if (other) {
    const [plain, diffused] = keyword.includes("DIFF")
      ? [other.limits, limits]
      : [limits, other.limits];
    const someDiffusion = 1e-6;
    limits = [
      ...plain.slice(0, 1),
      ...diffused.map(([area, ratio]) => [Math.max(area, someDiffusion), ratio] as const),
    ];
  }
  const others = layer.antennaRules.filter((rule) => rule !== other);
  layer.antennaRules = [...others, { measure, isCumulative, limits }];
}
