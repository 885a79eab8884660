import type { Shape } from "../geometry";
import type { Layer, Via } from "../technology/technology";

/** The metal of one net, as flat records. It is replaced whole and never changed. */
export interface Wiring {
  /**
   * `layer, x0, y0, x1, y1`: level or upright centre lines. A wire has its layer's least width and
   * reaches half that width past each end. Wires and vias join anywhere along a centre line.
   */
  readonly wires: Int32Array;
  /** `via, x, y`, where `via` is an index into the layout's vias. */
  readonly vias: Int32Array;
  /** `layer, x0, y0, x1, y1`: rails and straps, and the patches that fill notches or add area. */
  readonly rects: Int32Array;
}

export const WIRE_FIELDS = 5;
export const VIA_FIELDS = 3;

export const NO_WIRING: Wiring = {
  wires: new Int32Array(),
  vias: new Int32Array(),
  rects: new Int32Array(),
};

export type ShapeVisitor = (layer: number, x0: number, y0: number, x1: number, y1: number) => void;

/** Visits the records of `wires` or of `rects`. */
export function forEachRecord(records: ArrayLike<number>, visit: ShapeVisitor): void {
  for (let at = 0; at < records.length; at += WIRE_FIELDS) {
    visit(
      records[at] ?? 0,
      records[at + 1] ?? 0,
      records[at + 2] ?? 0,
      records[at + 3] ?? 0,
      records[at + 4] ?? 0,
    );
  }
}

export function forEachVia(
  { vias }: Wiring,
  visit: (via: number, x: number, y: number) => void,
): void {
  for (let at = 0; at < vias.length; at += VIA_FIELDS)
    visit(vias[at] ?? 0, vias[at + 1] ?? 0, vias[at + 2] ?? 0);
}

/** Visits every rectangle that a net's wiring draws: wires at their width, pads, cuts and patches. */
export function forEachShape(
  wiring: Wiring,
  layers: readonly Layer[],
  vias: readonly Via[],
  visit: ShapeVisitor,
): void {
  forEachRecord(wiring.wires, (layer, xa, ya, xb, yb) => {
    const half = (layers[layer]?.width ?? 0) / 2;
    const [x0, x1] = xa < xb ? [xa, xb] : [xb, xa];
    const [y0, y1] = ya < yb ? [ya, yb] : [yb, ya];
    visit(layer, x0 - half, y0 - half, x1 + half, y1 + half);
  });
  forEachVia(wiring, (via, x, y) => {
    for (const { layer, x0, y0, x1, y1 } of vias[via]?.shapes ?? [])
      visit(layer, x + x0, y + y0, x + x1, y + y1);
  });
  forEachRecord(wiring.rects, visit);
}

/** The length of the centre lines. */
export function wireLength({ wires }: Wiring): number {
  let length = 0;
  forEachRecord(wires, (_, x0, y0, x1, y1) => (length += Math.abs(x1 - x0) + Math.abs(y1 - y0)));
  return length;
}

/** Collects a net's metal, starting from what it has. */
export class WiringBuilder {
  private readonly wires: number[];
  private readonly vias: number[];
  private readonly rects: number[];

  constructor(from: Wiring = NO_WIRING) {
    this.wires = Array.from(from.wires);
    this.vias = Array.from(from.vias);
    this.rects = Array.from(from.rects);
  }

  wire(layer: number, x0: number, y0: number, x1: number, y1: number): void {
    this.wires.push(layer, x0, y0, x1, y1);
  }

  via(via: number, x: number, y: number): void {
    this.vias.push(via, x, y);
  }

  rect({ layer, x0, y0, x1, y1 }: Shape): void {
    this.rects.push(layer, x0, y0, x1, y1);
  }

  finish(): Wiring {
    return {
      wires: Int32Array.from(this.wires),
      vias: Int32Array.from(this.vias),
      rects: Int32Array.from(this.rects),
    };
  }
}
