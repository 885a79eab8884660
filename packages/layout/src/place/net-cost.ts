import { Lists } from "./lists";
import { STEINER_SAVING, spanningTree } from "../spanning-tree";
import { treeFactor, type NetModel } from "./model";

/** A bounding box says little about the inner pins of a larger net. */
const MOST_BOXED_PINS = 5;

/**
 * The weighted length of the wires, kept up to date as cells move. It is a sum of bounding boxes:
 * one for a small net, and one for each branch of a large net's spanning tree.
 */
export class NetCost {
  /** By pin of the model. */
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly cellPins: Lists;
  private groups = new Lists(0, []);
  private cellGroups = new Lists(0, []);
  private weights = new Float64Array();
  private costs = new Float64Array();
  private visits = new Int32Array();
  private visit = 0;
  /** The groups that the move being tried has changed, with their new costs. */
  private touched = new Int32Array();
  private touchedCosts = new Float64Array();
  private touchedCount = 0;

  constructor(
    private readonly model: NetModel,
    private readonly netWeights: ArrayLike<number>,
    private readonly cellCount: number,
  ) {
    this.x = model.pinX.slice();
    this.y = model.pinY.slice();
    const pairs = [...model.pinCells].flatMap((cell, pin) => (cell < 0 ? [] : [cell, pin]));
    this.cellPins = new Lists(cellCount, pairs);
  }

  /** Moves a cell's pins. The signs are -1 where it is mirrored. */
  place(cell: number, x: number, y: number, signX: number, signY: number): void {
    const { starts, items } = this.cellPins;
    const { pinX, pinY } = this.model;
    for (let at = starts[cell]!; at < starts[cell + 1]!; at++) {
      const pin = items[at]!;
      this.x[pin] = x + signX * pinX[pin]!;
      this.y[pin] = y + signY * pinY[pin]!;
    }
  }

  /** Splits the large nets anew, by where their pins now are. */
  regroup(): void {
    const { nets, starts, pinCells } = this.model;
    const members: number[] = [];
    const cellPairs: number[] = [];
    const weights: number[] = [];
    const join = (pin: number): void => {
      members.push(weights.length, pin);
      if (pinCells[pin]! >= 0) cellPairs.push(pinCells[pin]!, weights.length);
    };
    nets.forEach((net, index) => {
      const [first, end] = [starts[index]!, starts[index + 1]!];
      const weight = this.netWeights[net] ?? 1;
      if (end - first <= MOST_BOXED_PINS) {
        for (let pin = first; pin < end; pin++) join(pin);
        weights.push(weight * treeFactor(end - first));
        return;
      }
      const { parents } = spanningTree(this.x.subarray(first, end), this.y.subarray(first, end));
      for (let pin = first + 1; pin < end; pin++) {
        join(pin);
        join(first + parents[pin - first]!);
        weights.push(weight * STEINER_SAVING);
      }
    });
    this.groups = new Lists(weights.length, members);
    this.cellGroups = new Lists(this.cellCount, cellPairs);
    this.weights = Float64Array.from(weights);
    this.costs = this.weights.map((_, group) => this.measure(group));
    this.visits = new Int32Array(weights.length);
    this.touched = new Int32Array(weights.length);
    this.touchedCosts = new Float64Array(weights.length);
  }

  total(): number {
    return this.costs.reduce((sum, cost) => sum + cost, 0);
  }

  /** Starts on a new move. */
  begin(): void {
    this.visit++;
    this.touchedCount = 0;
  }

  /** What the groups of a cell that has moved now cost more, leaving out those already counted. */
  changeAt(cell: number): number {
    const { starts, items } = this.cellGroups;
    let change = 0;
    for (let at = starts[cell]!; at < starts[cell + 1]!; at++) {
      const group = items[at]!;
      if (this.visits[group] === this.visit) continue;
      this.visits[group] = this.visit;
      const cost = this.measure(group);
      change += cost - this.costs[group]!;
      this.touched[this.touchedCount] = group;
      this.touchedCosts[this.touchedCount++] = cost;
    }
    return change;
  }

  keep(): void {
    for (let at = 0; at < this.touchedCount; at++)
      this.costs[this.touched[at]!] = this.touchedCosts[at]!;
  }

  private measure(group: number): number {
    const { starts, items } = this.groups;
    const { x, y } = this;
    const first = starts[group]!;
    const end = starts[group + 1]!;
    const a = items[first]!;
    const b = items[first + 1]!;
    if (end - first === 2)
      return this.weights[group]! * (Math.abs(x[a]! - x[b]!) + Math.abs(y[a]! - y[b]!));
    let x0 = x[a]!;
    let y0 = y[a]!;
    let x1 = x0;
    let y1 = y0;
    for (let at = first + 1; at < end; at++) {
      const pinX = x[items[at]!]!;
      const pinY = y[items[at]!]!;
      if (pinX < x0) x0 = pinX;
      else if (pinX > x1) x1 = pinX;
      if (pinY < y0) y0 = pinY;
      else if (pinY > y1) y1 = pinY;
    }
    return this.weights[group]! * (x1 - x0 + y1 - y0);
  }
}
