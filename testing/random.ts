import { at, ones, toBits } from "@lateen/netlist";

const EDGE_WIDTHS = [15, 16, 17, 31, 32, 32, 33, 63, 64, 64, 65, 96, 127, 128, 129];

/** Seeded choices (the Mulberry32 generator), with a taste for the values at which code breaks. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
  }

  uint32(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (mixed ^ (mixed >>> 14)) >>> 0;
  }

  /** From `low` to `high`, both included. */
  int(low: number, high: number): number {
    return low + (this.uint32() % (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.uint32() < probability * 2 ** 32;
  }

  pick<T>(items: readonly T[]): T {
    return at(items, this.int(0, items.length - 1));
  }

  /** Between `low` and `high` results of `make`. */
  several<T>(low: number, high: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.int(low, high) }, (_, index) => make(index));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const keyed = items.map((item) => ({ item, key: this.uint32() }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }

  /** A narrow width, or one next to the edge of a machine word. */
  width(): number {
    if (this.chance(0.55)) return this.pick([1, 1, 2, 3, 4, 5, 7, 8, 9]);
    return this.chance(0.9) ? this.pick(EDGE_WIDTHS) : this.int(10, 200);
  }

  /** Uniform bits half of the time; otherwise zero, all ones, an extreme or a small number. */
  bits(width: number): bigint {
    if (width > 1 && this.chance(0.5)) {
      const top = 1n << BigInt(width - 1);
      const single = 1n << BigInt(this.int(0, width - 1));
      const small = BigInt(this.int(0, 9));
      const special = [0n, 1n, ones(width), top, top - 1n, single, single - 1n, small, -small];
      return toBits(this.pick(special), width);
    }
    let bits = 0n;
    for (let made = 0; made < width; made += 32) bits = (bits << 32n) | BigInt(this.uint32());
    return toBits(bits, width);
  }
}
