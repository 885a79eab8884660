/** A process and its cells, as plain data. Lengths are in database units unless a name says not. */
import type { Point, Shape, Size } from "../geometry";
import type { Units } from "../units";
import type { Process } from "./process";

/** What LEF files say. */
export interface Lef {
  readonly units: Units;
  /** From the bottom of the stack up. A shape's `layer` is an index into this. */
  readonly layers: readonly Layer[];
  readonly vias: readonly Via[];
  readonly sites: ReadonlyMap<string, Site>;
  readonly macros: ReadonlyMap<string, Macro>;
}

/** What LEF says, and our description of what it leaves out. */
export interface Technology extends Lef {
  readonly process: Process;
}

export interface Layer {
  readonly name: string;
  readonly kind: "routing" | "cut" | "other";
  readonly isHorizontal: boolean;
  /** Of the upright tracks in `x`, and of the level ones in `y`. */
  readonly pitch: Point;
  readonly offset: Point;
  /** The least width of a wire, or the exact size of a cut. 0 stands for a rule that is not given. */
  readonly width: number;
  readonly spacing: number;
  /** More room beside shapes wider than `width`, where they face for over `runLength`. */
  readonly wideSpacings: readonly WideSpacing[];
  /** In square database units. */
  readonly leastArea: number;
  readonly leastHole: number;
  readonly thickness: number;
  /** For a cut: the metal all round it, and on two opposite sides. */
  readonly enclosureBelow: readonly [number, number];
  readonly enclosureAbove: readonly [number, number];
  /** For a square of wire, or for one cut. */
  readonly ohms: number;
  readonly areaPfPerUm2: number;
  readonly edgePfPerUm: number;
  readonly antennaRules: readonly AntennaRule[];
}

export interface WideSpacing {
  readonly width: number;
  readonly runLength: number;
  readonly spacing: number;
}

/** A limit on the ratio of a piece of a net to the area of the gates on it. */
export interface AntennaRule {
  /** `side` is the perimeter times the thickness. */
  readonly measure: "area" | "side";
  /** The ratios of the layers below count too. */
  readonly isCumulative: boolean;
  /** The limit by the piece's diffusion area, in rising order. Straight lines join the points. */
  readonly limits: readonly (readonly [diffusionUm2: number, ratio: number])[];
}

/** Its shapes lie about the point where it is placed. */
export interface Via {
  readonly name: string;
  readonly below: number;
  readonly cut: number;
  readonly above: number;
  readonly shapes: readonly Shape[];
}

export interface Site extends Size {
  readonly name: string;
}

/** The outline and pins of a standard cell, a block or a pad. Its lower left corner is (0, 0). */
export interface Macro extends Size {
  readonly name: string;
  /** LEF's class in capitals, such as `CORE`, `CORE SPACER`, `BLOCK` or `PAD INOUT`. */
  readonly kind: string;
  readonly site: string | undefined;
  /** Where the origin of its GDS cell lies. The shapes here have been moved by this already. */
  readonly origin: Point;
  readonly pins: readonly MacroPin[];
  readonly obstructions: readonly Shape[];
}

export type Use = "signal" | "clock" | "power" | "ground";

export interface MacroPin {
  /** A bit of a bus is written `A[3]`, whatever brackets the file used. */
  readonly name: string;
  readonly direction: "input" | "output" | "inout";
  readonly use: Use;
  readonly shapes: readonly Shape[];
  readonly gateUm2: number;
  readonly diffusionUm2: number;
}

export function isSupply({ use }: { readonly use: Use }): boolean {
  return use === "power" || use === "ground";
}

/** The layer's index, or -1. */
export function layerNamed({ layers }: Pick<Lef, "layers">, name: string): number {
  return layers.findIndex((layer) => layer.name === name);
}

/** The greatest ratio that a rule allows for a piece with this much diffusion. */
export function antennaLimit({ limits }: AntennaRule, diffusionUm2: number): number {
  let [from, low] = limits[0] ?? [0, Infinity];
  for (const [to, high] of limits) {
    if (diffusionUm2 < to && to > from)
      return low + ((high - low) * Math.max(0, diffusionUm2 - from)) / (to - from);
    [from, low] = [to, high];
  }
  return low;
}
