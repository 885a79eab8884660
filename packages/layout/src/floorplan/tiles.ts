/** The outlines and pins of Tiny Tapeout's tiles, as its templates have them. Lengths are in µm. */
import { addNet, emptyLayout, type Layout } from "../database/layout";
import { layoutProblem, refuse } from "../problems";
import { layerNamed, type Technology } from "../technology/technology";
import { fromMicrons } from "../units";

interface Shuttle {
  /** Of one column of tiles, and what each further one adds. */
  readonly width: number;
  readonly widthStep: number;
  /** By the number of rows of tiles. */
  readonly heights: Readonly<Record<string, number>>;
  readonly pinLayer: string;
  /** The pins stand along the top edge, from this place leftwards. */
  readonly firstPin: number;
  readonly pinPitch: number;
}

/** By the name of the process. */
const SHUTTLES: Readonly<Record<string, Shuttle>> = {
  sky130: {
    width: 161,
    widthStep: 173.88,
    heights: { 1: 111.52, 2: 225.76, 4: 511.36 },
    pinLayer: "met4",
    firstPin: 146.74,
    pinPitch: 2.76,
  },
  sg13g2: {
    width: 202.08,
    widthStep: 217.44,
    heights: { 1: 154.98, 2: 313.74, 4: 710.64 },
    pinLayer: "Metal4",
    firstPin: 191.04,
    pinPitch: 3.84,
  },
};

/** From the smallest up. */
export const TILES = [
  "1x1",
  "1x2",
  "2x2",
  "3x2",
  "4x2",
  "6x2",
  "3x4",
  "8x2",
  "4x4",
  "5x4",
  "6x4",
  "8x4",
] as const;

const PIN = { width: 0.3, height: 1 };
const bits = (bus: string): string[] => Array.from({ length: 8 }, (_, bit) => `${bus}[${bit}]`);
const INPUTS = ["ena", "clk", "rst_n", ...["ui_in", "uio_in"].flatMap(bits)];
const OUTPUTS = ["uo_out", "uio_out", "uio_oe"].flatMap(bits);

/** The template of a tile such as `1x2`. */
export function tileTemplate(tile: string, technology: Technology): Layout {
  const process = technology.process.name;
  const shuttle = Object.hasOwn(SHUTTLES, process) ? SHUTTLES[process] : undefined;
  if (!shuttle || !TILES.some((known) => known === tile))
    refuse(
      layoutProblem("layout-no-tile", { tile, process, known: shuttle ? TILES.join(", ") : "" }),
    );
  const [columns = 1, rows = 1] = tile.split("x").map(Number);
  const length = (microns: number): number => fromMicrons(technology.units, microns);
  const layout = emptyLayout("tt_um_template", technology);
  const top = length(shuttle.heights[rows] ?? 0);
  layout.die = {
    x0: 0,
    y0: 0,
    x1: length(shuttle.width + (columns - 1) * shuttle.widthStep),
    y1: top,
  };
  [...INPUTS, ...OUTPUTS].forEach((name, index) => {
    const x0 = length(shuttle.firstPin - index * shuttle.pinPitch - PIN.width / 2);
    const shape = {
      layer: layerNamed(technology, shuttle.pinLayer),
      x0,
      x1: x0 + length(PIN.width),
      y0: top - length(PIN.height),
      y1: top,
    };
    const direction = index < INPUTS.length ? "input" : "output";
    layout.ports.push({
      name,
      direction,
      net: addNet(layout, name),
      shapes: [shape],
      isFixed: true,
    });
  });
  return layout;
}
