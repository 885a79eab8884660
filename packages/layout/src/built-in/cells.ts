/** Draws the built-in cells. Their metal is exact. Their transistors are a sketch, for the eye. */
import type { Library, LibraryPin } from "@lateen/gates";
import { BUILT_IN, DIODE, FILLER_SITES, RULES, TAP } from "./rules";

/** Left, bottom, right and top, in lambda. */
export type Box = readonly [number, number, number, number];

export interface CellPin {
  readonly name: string;
  readonly kind: "input" | "output" | "power" | "ground";
  /** On the lowest metal. */
  readonly boxes: readonly Box[];
  readonly gateUm2: number;
  readonly diffusionUm2: number;
}

export interface CellPlan {
  readonly name: string;
  /** What follows `CLASS CORE` in LEF. */
  readonly subclass: string;
  readonly sites: number;
  readonly pins: readonly CellPin[];
  /** Metal of no pin. */
  readonly inner: readonly Box[];
  readonly devices: Readonly<Record<"nwell" | "active" | "poly" | "contact", readonly Box[]>>;
}

/** The illustrative library's area for each site, and the gate area behind each pF of a pin. */
const AREA_PER_SITE = 1.25;
const GATE_UM2_PER_PF = 100;
const DRIVER_DIFFUSION_UM2 = 0.4;

const { pitch, rowHeight, railWidth, cut, enclosure } = RULES;
const HALF_PAD = cut / 2 + enclosure;
const MIDDLE = rowHeight / 2;
/** The heights of the two strips of transistors. */
const N_STRIP = 12;
const P_STRIP = rowHeight - N_STRIP;

const trackX = (track: number): number => (track + 0.5) * pitch;
const square = (x: number, y: number, half: number): Box => [
  x - half,
  y - half,
  x + half,
  y + half,
];
const bar = (x: number, half: number, bottom: number, top: number): Box => [
  x - half,
  bottom,
  x + half,
  top,
];

type Signal = Omit<CellPin, "boxes">;

function signalOf({ name, direction, capacitance }: LibraryPin): Signal {
  return direction === "output"
    ? { name, kind: "output", gateUm2: 0, diffusionUm2: DRIVER_DIFFUSION_UM2 }
    : { name, kind: "input", gateUm2: capacitance[0] * GATE_UM2_PER_PF, diffusionUm2: 0 };
}

/** Each pin is an upright bar on a track of its own, so that a via fits at several crossings. */
function planCell(
  name: string,
  sites: number,
  signals: readonly Signal[],
  subclass = "",
): CellPlan {
  const width = sites * pitch;
  const ordered = signals.toSorted(
    (a, b) => Number(a.kind === "output") - Number(b.kind === "output"),
  );
  const trackOf = (index: number): number =>
    ordered.length > 1 ? Math.round((index * (sites - 1)) / (ordered.length - 1)) : sites - 1;
  const [poly, contact, inner, stubs]: [Box[], Box[], Box[], number[]] = [[], [], [], []];
  const addGate = (x: number): void => {
    poly.push(bar(x + 3, 1, N_STRIP - 6, P_STRIP + 8), [x - 2, MIDDLE - 2, x + 4, MIDDLE + 2]);
    contact.push(square(x, MIDDLE, cut / 2));
  };
  const addSources = (x: number): number =>
    contact.push(square(x, N_STRIP, cut / 2), square(x, P_STRIP, cut / 2));
  const pins = ordered.map((signal, index): CellPin => {
    const x = trackX(trackOf(index));
    const isGate = signal.gateUm2 > 0;
    if (isGate) addGate(x);
    if (isGate && index % 2 === 0) stubs.push(x);
    if (!isGate || index % 2 === 0) addSources(x);
    const margin = (isGate ? N_STRIP + pitch : N_STRIP) - HALF_PAD;
    return { ...signal, boxes: [bar(x, HALF_PAD, margin, rowHeight - margin)] };
  });
  const taken = new Set(ordered.map((_, index) => trackOf(index)));
  for (let track = 0; track < sites && ordered.length > 1; track++) {
    if (taken.has(track)) continue;
    const x = trackX(track);
    addGate(x);
    if (track % 2 === 0) continue;
    addSources(x);
    inner.push(bar(x, HALF_PAD, N_STRIP - HALF_PAD, P_STRIP + HALF_PAD));
  }
  if (name === TAP) {
    stubs.push(trackX(0));
    addSources(trackX(0));
  }
  const hasDevices = contact.length > 0;
  const strips: Box[] = [
    [1.5, N_STRIP - 4, width - 1.5, N_STRIP + 4],
    [1.5, P_STRIP - 8, width - 1.5, P_STRIP + 6],
  ];
  const nwell: Box[] = [[0, MIDDLE, width, rowHeight]];
  const devices = { nwell, active: hasDevices ? strips : [], poly, contact };
  return { name, subclass, sites, pins: [...pins, ...supplies(width, stubs)], inner, devices };
}

function supplies(width: number, stubs: readonly number[]): CellPin[] {
  const rail = (y: number): Box => [0, y - railWidth / 2, width, y + railWidth / 2];
  const areas = { gateUm2: 0, diffusionUm2: 0 };
  const below = stubs.map((x) => bar(x, HALF_PAD, 0, N_STRIP + HALF_PAD));
  const above = stubs.map((x) => bar(x, HALF_PAD, P_STRIP - HALF_PAD, rowHeight));
  return [
    { name: BUILT_IN.ground, kind: "ground", boxes: [rail(0), ...below], ...areas },
    { name: BUILT_IN.power, kind: "power", boxes: [rail(rowHeight), ...above], ...areas },
  ];
}

/** A cell for each of the library's, and those that only a layout needs. */
export function planCells(library: Library): CellPlan[] {
  const logic = [...library.cells.values()].filter(({ name }) => name !== DIODE);
  const diode: Signal = {
    name: "A",
    kind: "input",
    gateUm2: 0,
    diffusionUm2: DRIVER_DIFFUSION_UM2,
  };
  return [
    ...logic.map(({ name, area, pins }) =>
      planCell(name, Math.round(area / AREA_PER_SITE), [...pins.values()].map(signalOf)),
    ),
    ...FILLER_SITES.map((sites) => planCell(`FILL${sites}`, sites, [], "SPACER")),
    planCell(TAP, 1, [], "WELLTAP"),
    planCell(DIODE, 1, [diode], "ANTENNACELL"),
  ];
}
