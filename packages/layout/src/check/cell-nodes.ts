import type { Macro } from "../technology/technology";
import type { FlatLayout } from "./flatten";
import { traceMetal } from "./metal";

/** A conductor inside a library cell, by one of its boxes. */
export interface CellNode {
  readonly level: number;
  readonly box: number;
}

export interface CellNodes {
  /** By the macro's pin. A pin is in several parts if only its cell's gates join them. */
  readonly pins: readonly (readonly CellNode[] | undefined)[];
  /** Those of no pin, which nothing may touch. */
  readonly inner: readonly CellNode[];
  /** The macro's pin that a box is part of, or -1. */
  pinOf(level: number, box: number): number;
}

/** Finds which of a cell's drawn metal belongs to which pin. A pin of a well has no entry. */
export function nodesOf(macro: Macro, inside: FlatLayout): CellNodes {
  const { layers, conductors } = traceMetal(inside);
  const nodes = new Map<number, CellNode>();
  layers.forEach(({ firstBoxes, firstPiece }, level) => {
    firstBoxes.forEach((box, piece) => {
      if (conductors.root(firstPiece + piece) === firstPiece + piece) {
        nodes.set(firstPiece + piece, { level, box });
      }
    });
  });
  const inner = new Map(nodes);
  const { x, y } = macro.origin;
  const pinOfRoot = new Map<number, number>();
  const pins = macro.pins.map(({ shapes }, pin) => {
    const roots = new Set<number>();
    let isOnMetal = false;
    for (const { layer: id, x0, y0, x1, y1 } of shapes) {
      const layer = layers.find((one) => one.id === id);
      if (!layer) continue;
      isOnMetal = true;
      for (const box of layer.index.overlapping({
        x0: x0 - x,
        y0: y0 - y,
        x1: x1 - x,
        y1: y1 - y,
      })) {
        roots.add(conductors.root(layer.pieces[box] ?? 0));
      }
    }
    for (const root of roots) {
      inner.delete(root);
      pinOfRoot.set(root, pin);
    }
    return isOnMetal ? [...roots].flatMap((root) => nodes.get(root) ?? []) : undefined;
  });
  const pinOf = (level: number, box: number): number =>
    pinOfRoot.get(conductors.root(layers[level]?.pieces[box] ?? 0)) ?? -1;
  return { pins, inner: [...inner.values()], pinOf };
}
