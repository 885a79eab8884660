/** Opens a DEF file for viewing, with whatever is known of its cells and layers. */
import type { StandIns } from "../def/def-names";
import { readDef } from "../def/read-def";
import type { Pdk } from "../pdk/pdk";
import { readLef, type LefFile } from "../technology/lef";
import type { Layer, Macro, Technology } from "../technology/technology";
import type { Scene } from "./scene";
import { sceneOfLayout } from "./scene-of-layout";

/** The size of a made-up cell and the width of a made-up wire, in µm. */
const STAND_IN_CELL = 0.8;
const STAND_IN_WIRE = 0.1;

export interface OpenedDef {
  readonly scene: Scene;
  /** The cells, layers and vias that the technology lacks, and whose shapes are made up. */
  readonly unknown: readonly string[];
}

/** A technology of LEF files alone, or of nothing. It is good only for looking at a DEF file. */
export function bareTechnology(lefs: readonly LefFile[]): Technology {
  const cells = { fillers: [], clockBuffers: [], delays: [], avoided: [] };
  const names = { name: "", site: "", power: "", ground: "" };
  const process = { ...names, isManufacturable: false, layers: {}, cells, settings: {} };
  return { ...readLef(lefs), process: { ...process, boundary: [0xffff, 0] } };
}

/** How many of the names near the start of a DEF file are the technology's own. */
export function namesInCommon(text: string, { macros, layers, sites }: Technology): number {
  // Nearly every process has a via1, so cuts say nothing.
  const metals = layers.flatMap(({ name, kind }) => (kind === "routing" ? name : []));
  const known = new Set([...macros.keys(), ...sites.keys(), ...metals]);
  const cells = text.indexOf("\nCOMPONENTS");
  const sample = `${text.slice(0, 200_000)} ${text.slice(cells, cells + 200_000)}`;
  const words = new Set(sample.split(/\s+/));
  const shared = [...words].filter((word) => known.has(word));
  // Many processes have a metal1, so a design must share a cell too.
  const hasCells = /\nCOMPONENTS\s+[1-9]/.test(sample);
  return hasCells && !shared.some((name) => macros.has(name)) ? 0 : shared.length;
}

export function sceneOfDef(
  text: string,
  file: string,
  pdk: Pick<Pdk, "technology"> & Partial<Pdk>,
): OpenedDef {
  const layers = [...pdk.technology.layers];
  const macros = new Map(pdk.technology.macros);
  const technology = { ...pdk.technology, layers, macros };
  const unknown: string[] = [];
  const microns = (length: number): number => Math.round(length * technology.units.perMicron);
  const standIns: StandIns = {
    layer(name) {
      const layer = standInLayer(name, microns(STAND_IN_WIRE));
      unknown.push(name);
      layers.push(layer);
      return layer;
    },
    macro(name) {
      const [width, height] = [microns(STAND_IN_CELL), microns(STAND_IN_CELL)];
      const plain = { kind: "CORE", site: undefined, origin: { x: 0, y: 0 } };
      const macro: Macro = { name, width, height, ...plain, pins: [], obstructions: [] };
      unknown.push(name);
      macros.set(name, macro);
      return macro;
    },
    via(name, layer) {
      const half = microns(STAND_IN_WIRE);
      const shapes = [{ layer, x0: -half, y0: -half, x1: half, y1: half }];
      unknown.push(name);
      return { name, below: layer, cut: layer, above: layer, shapes };
    },
  };
  return { scene: sceneOfLayout(readDef(text, file, technology, standIns), pdk).scene, unknown };
}

function standInLayer(name: string, width: number): Layer {
  const none = { x: 0, y: 0 };
  return {
    name,
    kind: /via|con|cut/i.test(name) ? "cut" : "routing",
    isHorizontal: false,
    pitch: none,
    offset: none,
    width,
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
}
