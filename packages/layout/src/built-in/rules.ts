/**
 * The built-in technology's design rules, in lambda. They describe no real process: they let a
 * design be laid out at once, offline, with the illustrative library.
 */
import type { Process, ProcessLayer } from "../technology/process";

export const UNITS_PER_MICRON = 1000;
/** In database units. */
export const LAMBDA = 50;

export const RULES = {
  /** Of every layer's tracks, and the width of a site. */
  pitch: 8,
  rowHeight: 64,
  railWidth: 6,
  metalWidth: 3,
  metalSpacing: 3,
  /** Beside metal that is wider than `wideMetal`. */
  wideSpacing: 6,
  wideMetal: 20,
  /** In square lambda. A via's pad is just large enough. */
  leastArea: 16,
  leastHole: 16,
  thickness: 7,
  cut: 2,
  cutSpacing: 3,
  enclosure: 1,
} as const;

export const SITE = "core";
export const METALS = ["metal1", "metal2", "metal3", "metal4", "metal5"];
export const CUTS = ["via1", "via2", "via3", "via4"];
export const FILLER_SITES = [8, 4, 2, 1];
export const DIODE = "DIODE";
export const TAP = "TAP";

/** The GDS numbers of the layers below the metal. */
export const DEVICE_LAYERS = { nwell: 1, active: 2, poly: 3, contact: 4 } as const;

const metalLayer = (index: number): ProcessLayer => ({
  drawing: [11 + 2 * index, 0],
  pin: [11 + 2 * index, 1],
  label: [11 + 2 * index, 2],
  ohmsPerUm: 0.8,
  pfPerUm: 0.00015,
});

export const BUILT_IN: Process = {
  name: "lateen_lambda",
  isManufacturable: false,
  site: SITE,
  power: "VPWR",
  ground: "VGND",
  layers: Object.fromEntries([
    ...Object.entries(DEVICE_LAYERS).map(([name, layer]) => [name, { drawing: [layer, 0] }]),
    ...METALS.map((name, index) => [name, metalLayer(index)]),
    ...CUTS.map((name, index) => [name, { drawing: [12 + 2 * index, 0] }]),
  ]),
  boundary: [100, 0],
  cells: {
    tap: { name: TAP, pitchUm: 32, reachUm: 20 },
    fillers: FILLER_SITES.map((sites) => `FILL${sites}`),
    diode: DIODE,
    clockBuffers: ["BUF_X2", "BUF_X4", "BUF_X8"],
    delays: ["BUF_X1"],
    avoided: [],
  },
  settings: {
    bottomLayer: "metal2",
    topLayer: "metal5",
    strapLayer: "metal4",
    strapWidthUm: 1.2,
    strapPitchUm: 32,
  },
};
