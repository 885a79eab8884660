import { designError, type SourceLocation } from "@lateen/netlist";
import { formatTime, type Bench } from "@lateen/sim-wasm";

/** Stops the bench for something that the design did wrong. `src` is where the helper was set up. */
export function protocolError(t: Bench, src: SourceLocation | undefined, message: string): never {
  throw designError({ code: "protocol", message: `at ${formatTime(t.time)}: ${message}`, src });
}

/** Repeatable numbers from 0 up to 1: a Weyl sequence through an integer hash. */
export function seededRandom(seed: number): () => number {
  let counter = Math.imul(seed, 0x85ebca6b);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
}

/** What a monitor has collected. */
export class Inbox<Item> {
  /** Everything so far, whether or not `take` has returned it. */
  readonly items: Item[] = [];
  readonly #t: Bench;
  #taken = 0;

  constructor(t: Bench) {
    this.#t = t;
  }

  /** Waits for the next `count` items, for at most `within` cycles. */
  async take(count: number, within?: number): Promise<Item[]> {
    const start = this.#taken;
    this.#taken += count;
    await this.#t.until(() => this.items.length >= start + count, { within });
    return this.items.slice(start, start + count);
  }
}
