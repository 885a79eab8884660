import type { SheetNode, SignalRef } from "../view/types";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rect extends Point, Size {}

/**
 * A node's footprint: its body, with room on the left for stubs and on the right for names and
 * values. Wires meet the footprint's sides, at the heights in `inputs` and `outputs`.
 */
export interface Footprint extends Size {
  readonly body: Rect;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

export interface PlacedNode extends Point, Footprint {
  readonly node: Omit<SheetNode, "inner">;
  /** How many open boxes lie around it. */
  readonly depth: number;
  readonly isOpen: boolean;
}

/** One signal's routes, each from its driver's pin to a reader's. */
export interface PlacedWire {
  readonly signal: SignalRef;
  readonly routes: readonly (readonly Point[])[];
}

export interface PlacedFrame extends Rect {
  readonly kind: "card" | "section";
  readonly title: string;
}

/** A finished layout, in one system of coordinates. Plain data. */
export interface Placement extends Size {
  readonly nodes: readonly PlacedNode[];
  readonly wires: readonly PlacedWire[];
  readonly frames: readonly PlacedFrame[];
}

/** `placement` moved by an offset, and `deeper` boxes further in. */
export function shifted(placement: Placement, by: Point, deeper = 0): Placement {
  const move = <T extends Point>(item: T): T => ({ ...item, x: item.x + by.x, y: item.y + by.y });
  return {
    ...placement,
    nodes: placement.nodes.map((node) => ({ ...move(node), depth: node.depth + deeper })),
    wires: placement.wires.map((wire) => ({
      ...wire,
      routes: wire.routes.map((route) => route.map(move)),
    })),
    frames: placement.frames.map(move),
  };
}

export function combined(size: Size, layers: readonly Omit<Placement, keyof Size>[]): Placement {
  return {
    width: size.width,
    height: size.height,
    nodes: layers.flatMap((layer) => layer.nodes),
    wires: layers.flatMap((layer) => layer.wires),
    frames: layers.flatMap((layer) => layer.frames),
  };
}
