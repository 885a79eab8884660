/** A layout as a viewer needs it: flat arrays that go to the graphics card as they are. */
import type { SourceLocation } from "@lateen/netlist";
import type { Role } from "../database/layout";
import type { Rect } from "../geometry";
import type { Use } from "../technology/technology";

export type LayerKind = "well" | "active" | "poly" | "metal" | "cut" | "other";

export interface SceneLayer {
  readonly name: string;
  /** Its GDS numbers, such as `68/20`; empty if it has none. */
  readonly numbers: string;
  readonly kind: LayerKind;
  /** Counts the layers of its kind from the bottom. A cut has the rank of the metal above it. */
  readonly rank: number;
  /** Implants, markers and the like, which only hide the rest. */
  readonly isMinor: boolean;
}

/** Shapes of one cell on one layer that lie near each other. */
export interface Batch {
  readonly layer: number;
  /** Where they start in the scene's `shapes`, in fours. */
  readonly first: number;
  readonly count: number;
  /** Four corners each, which take two fours. Otherwise left, bottom, right and top. */
  readonly isQuads: boolean;
  readonly bounds: Rect;
}

/** A cell's drawing, which may be placed many times. The first is the top cell. */
export interface CellType {
  readonly name: string;
  readonly outline: Rect;
  /** Of the outline and all its shapes. */
  readonly bounds: Rect;
  readonly batches: readonly Batch[];
  readonly shapeCount: number;
  /** Its placed cells have the numbers from `firstCell` on. */
  readonly firstCell: number;
  readonly cellCount: number;
}

/** `xx, xy, yx, yy, dx, dy`, as in a `Transform`. */
export const PLACEMENT_FIELDS = 6;

/** What a cell is for. `storage` is logic that holds a bit. */
export const CELL_ROLES = [
  "logic",
  "storage",
  "clock",
  "repair",
  "diode",
  "block",
  "tap",
  "endCap",
  "filler",
] as const satisfies readonly (Role | "storage")[];
export type CellRole = (typeof CELL_ROLES)[number];

export interface SceneLabel {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  /** An index into the scene's nets, or -1. */
  readonly net: number;
}

export interface Scene {
  readonly name: string;
  readonly unitsPerMicron: number;
  readonly die: Rect;
  readonly bounds: Rect;
  /** From the bottom up. */
  readonly layers: readonly SceneLayer[];
  readonly types: readonly CellType[];
  readonly shapes: Float32Array;
  /** By four of `shapes`: an index into the netlist's nets, or -1. */
  readonly shapeNets: Int32Array;
  /** These four are by placed cell. */
  readonly placements: Float32Array;
  /** An index into `CELL_ROLES`. */
  readonly roles: Uint8Array;
  /** An index into `moduleNames`, or -1. */
  readonly modules: Int32Array;
  /** Empty in a frame of a run. */
  readonly cellNames: readonly string[];
  readonly moduleNames: readonly string[];
  readonly labels: readonly SceneLabel[];
  /** A GDS file has none, nor has a frame of a run. */
  readonly netlist?: SceneNetlist | undefined;
}

export interface SceneNet {
  readonly name: string;
  readonly use: Use;
  /** Of its wires, in database units. */
  readonly length: number;
  readonly vias: number;
}

export interface SceneNetlist {
  readonly nets: readonly SceneNet[];
  /** By cell type: its signal pins. */
  readonly pins: readonly (readonly { readonly name: string; readonly drives: boolean }[])[];
  /** By placed cell, and one more: where the nets of its pins start in `pinNets`. */
  readonly firstPins: Int32Array;
  readonly pinNets: Int32Array;
  readonly sources: readonly (SourceLocation | undefined)[];
}

/** What may be moved to another thread instead of copied. */
export function buffersOf(scene: Scene): ArrayBuffer[] {
  const { shapes, shapeNets, placements, roles, modules } = scene;
  return [shapes, shapeNets, placements, roles, modules].map(({ buffer }) => buffer as ArrayBuffer);
}
