/** The resistors of the signal nets: each drawn box is a line of nodes along its longer side. */
import { Groups, IntList, across, type Axis, type Boxes } from "../check/boxes";
import { WIRING } from "../check/flatten";
import type { MergedLayer } from "../check/metal";
import type { DrawnLayout } from "../check/trace";
import { isSupply } from "../technology/technology";

export const NO_NODE = -1;

/** In widths of the layer's wires: the most between two nodes, and the least that has two. */
const NODE_STEP = 32;
const SHORTEST_LINE = 5;

export function longAxis({ boxes }: MergedLayer, box: number): Axis {
  return boxes.high(box, 0) - boxes.low(box, 0) >= boxes.high(box, 1) - boxes.low(box, 1) ? 0 : 1;
}

function sharedMiddle(boxes: Boxes, a: number, b: number, axis: Axis): number {
  const low = Math.max(boxes.low(a, axis), boxes.low(b, axis));
  return (low + Math.min(boxes.high(a, axis), boxes.high(b, axis))) / 2;
}

/** The first nodes are the layout's terminals, by their index. */
export class Network {
  /** By node. */
  readonly nets = new IntList();
  /** Nodes that are one. Complete once the constructor has run. */
  readonly joined: Groups;
  readonly resistors: { from: number; to: number; ohms: number }[] = [];
  /** By level, then by box and one more: the box's first node. It has none if the next is equal. */
  private readonly firstNodes: Int32Array[] = [];

  constructor(private readonly drawn: DrawnLayout) {
    for (const { net } of drawn.terminals) this.nets.push(net);
    const { layers } = drawn.metal;
    for (const layer of layers) this.firstNodes.push(this.addLines(layer));
    this.joined = new Groups(this.nets.length);
    layers.forEach((layer, level) =>
      layer.rules.kind === "cut" ? this.addCuts(layer, level) : this.joinTouching(layer, level),
    );
    drawn.terminals.forEach(({ cell, contacts }, terminal) => {
      for (const { level, box } of cell ? [] : contacts) {
        const { x0, y0, x1, y1 } = layers[level]?.boxes.rect(box) ?? { x0: 0, y0: 0, x1: 0, y1: 0 };
        this.join(terminal, this.nodeAt(level, box, (x0 + x1) / 2, (y0 + y1) / 2));
      }
    });
  }

  /** How many nodes a box has. Those of supplies and of library cells have none. */
  nodeCount(level: number, box: number): number {
    const firsts = this.firstNodes[level];
    return (firsts?.[box + 1] ?? 0) - (firsts?.[box] ?? 0);
  }

  /** The box's node nearest to a point. For a cell's box, that is its terminal. */
  nodeAt(level: number, box: number, x: number, y: number): number {
    const layer = this.drawn.metal.layers[level];
    if (layer?.owners.get(box) !== WIRING) return this.drawn.terminalOfBox(level, box);
    const first = this.firstNodes[level]?.[box] ?? 0;
    const count = this.nodeCount(level, box);
    if (count < 2) return count === 0 ? NO_NODE : first;
    const axis = longAxis(layer, box);
    const low = layer.boxes.low(box, axis);
    const high = layer.boxes.high(box, axis);
    const share = Math.min(1, Math.max(0, ((axis === 0 ? x : y) - low) / (high - low)));
    return first + Math.round(share * (count - 1));
  }

  private join(a: number, b: number): void {
    if (this.isOneNet(a, b)) this.joined.join(a, b);
  }

  private isOneNet(a: number, b: number): boolean {
    return a !== NO_NODE && b !== NO_NODE && this.nets.get(a) === this.nets.get(b);
  }

  private addLines(layer: MergedLayer): Int32Array {
    const { boxes, owners, pieces, rules } = layer;
    const firsts = new Int32Array(boxes.count + 1);
    for (let box = 0; box < boxes.count; box++) {
      firsts[box] = this.nets.length;
      if (rules.kind === "cut" || owners.get(box) !== WIRING) continue;
      const net = this.drawn.netOfPiece(pieces[box] ?? 0);
      if (isSupply(this.drawn.circuit.nets[net] ?? { use: "ground" })) continue;
      const axis = longAxis(layer, box);
      const length = boxes.high(box, axis) - boxes.low(box, axis);
      const width = boxes.high(box, across(axis)) - boxes.low(box, across(axis));
      const isLine = length > SHORTEST_LINE * rules.width;
      const steps = isLine ? Math.ceil(length / (NODE_STEP * rules.width)) : 0;
      this.nets.push(net);
      for (let step = 0; step < steps; step++) {
        const to = this.nets.length;
        this.nets.push(net);
        this.resistors.push({
          from: to - 1,
          to,
          ohms: (rules.ohms * (length - width)) / width / steps,
        });
      }
    }
    firsts[boxes.count] = this.nets.length;
    return firsts;
  }

  private joinTouching({ boxes, index, owners }: MergedLayer, level: number): void {
    for (let box = 0; box < boxes.count; box++) {
      if (this.nodeCount(level, box) === 0) continue;
      const near = index.touchingRect(boxes.rect(box));
      for (let at = 0; at < near.length; at++) {
        const other = near.get(at);
        // A pair of wires is met from both sides, and once is enough.
        if (other >= box && owners.get(other) === WIRING) continue;
        const x = sharedMiddle(boxes, box, other, 0);
        const y = sharedMiddle(boxes, box, other, 1);
        this.join(this.nodeAt(level, box, x, y), this.nodeAt(level, other, x, y));
      }
    }
  }

  private addCuts({ boxes, owners, rules, firstBoxes }: MergedLayer, level: number): void {
    for (const box of firstBoxes) {
      if (owners.get(box) !== WIRING) continue;
      const cut = boxes.rect(box);
      const [from = NO_NODE, to = NO_NODE] = [level - 1, level + 1].map((side) => {
        const near = this.drawn.metal.layers[side]?.index.touchingRect(cut);
        if (!near?.length) return NO_NODE;
        return this.nodeAt(side, near.get(0), (cut.x0 + cut.x1) / 2, (cut.y0 + cut.y1) / 2);
      });
      if (this.isOneNet(from, to)) this.resistors.push({ from, to, ohms: rules.ohms });
    }
  }
}
