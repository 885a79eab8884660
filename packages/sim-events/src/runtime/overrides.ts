// `force` and the procedural `assign`.
import { LANE_WORDS, type BitRange, type Signal } from "../model/signal";
import type { Memory } from "./memory";
import type { BitOf } from "./resolution";
import type { Reference } from "./references";

export type Layer = "force" | "assign";

/** Keeps a vector signal equal to its `unforced` one, except in the bits that are overridden. */
export class VectorOverrides {
  /** For each overridden bit, the bit that it follows. */
  private readonly layers = { assign: new Map<number, BitOf>(), force: new Map<number, BitOf>() };

  constructor(
    private readonly memory: Memory,
    private readonly signal: Signal,
    private readonly unforced: Signal,
  ) {}

  isForced(bit: number): boolean {
    return this.layers.force.has(bit);
  }

  /** Bit `origin` of the signal follows bit 0 of `source`. */
  apply(layer: Layer, range: BitRange, source: Signal, origin: number): void {
    for (let bit = range.from; bit < range.to; bit++) {
      this.layers[layer].set(bit, { signal: source, bit: bit - origin });
    }
    this.refreshRange(range);
  }

  /** A net goes back to its drivers, and a variable keeps its value until it is next assigned. */
  lift(layer: Layer, range: BitRange): void {
    const { memory, signal, unforced } = this;
    for (let bit = range.from; bit < range.to; bit++) {
      const followed = this.layers[layer].get(bit);
      this.layers[layer].delete(bit);
      const driven = signal.net || signal.driven.some(({ from, to }) => from <= bit && bit < to);
      if (!followed || driven) continue;
      const state = memory.state(followed.signal.address, followed.bit);
      const address = unforced.address + LANE_WORDS * (bit >> 5);
      memory.update(address, 1 << bit, (state & 1) << bit, (state >> 1) << bit, 0);
    }
    this.refreshRange(range);
  }

  refreshRange({ from, to }: BitRange): void {
    for (let lane = from >> 5; 32 * lane < to; lane++) this.refresh(lane);
  }

  refresh(lane: number): void {
    const { memory, signal, layers } = this;
    const offset = LANE_WORDS * lane;
    let a = memory.word(this.unforced.address + offset);
    let b = memory.word(this.unforced.address + offset + 1);
    const count = layers.force.size + layers.assign.size > 0 ? 32 : 0;
    for (let bit = 0; bit < count; bit++) {
      const followed = layers.force.get(32 * lane + bit) ?? layers.assign.get(32 * lane + bit);
      if (!followed) continue;
      const state = memory.state(followed.signal.address, followed.bit);
      a = (a & ~(1 << bit)) | ((state & 1) << bit);
      b = (b & ~(1 << bit)) | ((state >> 1) << bit);
    }
    if (signal.twoState) [a, b] = [a & ~b, 0];
    memory.update(signal.address + offset, -1, a, b, signal.table);
  }
}

/** The same for a real or a string, which is overridden whole. */
export class ValueOverrides {
  private readonly layers: Partial<Record<Layer, Reference>> = {};

  constructor(
    private readonly shown: Reference,
    private readonly unforced: Reference,
    private readonly driven: boolean,
  ) {}

  apply(layer: Layer, source: Reference): void {
    this.layers[layer] = source;
    this.refresh();
  }

  lift(layer: Layer): void {
    const followed = this.layers[layer];
    delete this.layers[layer];
    if (followed && !this.driven) this.unforced.set(followed.get());
    this.refresh();
  }

  refresh(): void {
    this.shown.set((this.layers.force ?? this.layers.assign ?? this.unforced).get());
  }
}
