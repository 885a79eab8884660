/**
 * The one database that every step reads and changes. It is plain data, so it can be posted between
 * workers. Nothing in it grows with the die's area but the rows, of which an empty die has none.
 */
import type { Gate, GateModule, GatePort } from "@lateen/gates";
import { placeRect, type Orientation, type Rect, type Shape } from "../geometry";
import type { Macro, Technology, Use, Via } from "../technology/technology";
import { NO_WIRING, type Wiring } from "./wiring";

/** The net of a pin that is not connected. */
export const NO_NET = -1;

export interface Layout {
  name: string;
  readonly technology: Technology;
  die: Rect;
  /** The bounds of the rows. */
  core: Rect;
  rows: Row[];
  readonly instances: Instance[];
  readonly nets: Net[];
  /** One for each bit, the supplies included. */
  readonly ports: Port[];
  /** The technology's vias, then those made for this layout. Wiring names them by index. */
  readonly vias: Via[];
  readonly blockages: Blockage[];
  /** Metal of no net, such as a logo. It is written out, and wires keep clear of it. */
  readonly drawings: Shape[];
  /** The netlist's ports with their ranges, and the instance tree that `Instance.gate` refers to. */
  buses: readonly Omit<GatePort, "wires">[];
  modules: readonly GateModule[];
}

export interface Row {
  readonly site: string;
  readonly x: number;
  readonly y: number;
  readonly sites: number;
  /** `N` or `FS`. */
  readonly orientation: Orientation;
}

/** Why an instance is there. Only `logic`, `block`, `clock` and `repair` are in the netlist. */
export type Role = "logic" | "block" | "clock" | "repair" | "tap" | "endCap" | "diode" | "filler";

export interface Instance {
  readonly name: string;
  macro: Macro;
  readonly role: Role;
  /** No step moves one that is `fixed`. */
  status: "unplaced" | "placed" | "fixed";
  /** The lower left corner of its outline once it has been turned. */
  x: number;
  y: number;
  orientation: Orientation;
  /** For each of the macro's pins, supplies too, an index into the layout's nets or `NO_NET`. */
  nets: number[];
  /** How far cells keep away from a block. */
  halo?: number | undefined;
  /** The gate that it was made from, with its module and its source line. */
  readonly gate?: Gate | undefined;
}

export interface Net {
  readonly name: string;
  use: Use;
  wiring: Wiring;
}

export interface Port {
  /** Such as `clk` or `data[3]`. */
  readonly name: string;
  readonly direction: "input" | "output" | "inout";
  net: number;
  /** In the coordinates of the die. None until it has been placed. */
  shapes: readonly Shape[];
  isFixed: boolean;
}

/** Keeps wires off a layer, or without one keeps cells out. It is not drawn. */
export interface Blockage extends Rect {
  readonly layer?: number | undefined;
}

export function emptyLayout(name: string, technology: Technology): Layout {
  const nothing = { x0: 0, y0: 0, x1: 0, y1: 0 };
  return {
    name,
    technology,
    die: nothing,
    core: nothing,
    rows: [],
    instances: [],
    nets: [],
    ports: [],
    vias: [...technology.vias],
    blockages: [],
    drawings: [],
    buses: [],
    modules: [],
  };
}

/** One that later steps on the original leave as it is. */
export function copyOfLayout(layout: Layout): Layout {
  return {
    ...layout,
    instances: layout.instances.map((instance) => ({ ...instance, nets: [...instance.nets] })),
    nets: layout.nets.map((net) => ({ ...net })),
    ports: layout.ports.map((port) => ({ ...port })),
  };
}

/** Gives the new net's index. */
export function addNet(layout: Layout, name: string, use: Use = "signal"): number {
  return layout.nets.push({ name, use, wiring: NO_WIRING }) - 1;
}

export function outlineOf(instance: Instance): Rect {
  const { macro } = instance;
  return placeRect({ x0: 0, y0: 0, x1: macro.width, y1: macro.height }, instance, macro);
}

/** A shape of an instance's macro, in the coordinates of the die. */
export function placeShape(shape: Shape, instance: Instance): Shape {
  const { x0, y0, x1, y1 } = placeRect(shape, instance, instance.macro);
  return { layer: shape.layer, x0, y0, x1, y1 };
}
