/** A value, and the seed of the sample that gave it. */
export interface Extreme {
  readonly value: number;
  readonly seed: number;
}

export interface Spread {
  readonly mean: number;
  /** The sample standard deviation. */
  readonly deviation: number;
  readonly least: Extreme;
  readonly most: Extreme;
}

/** Sums up values without keeping them, by Welford's method. */
export class Tally {
  negatives = 0;
  private count = 0;
  private mean = 0;
  private squares = 0;
  private least: Extreme = { value: Infinity, seed: 0 };
  private most: Extreme = { value: -Infinity, seed: 0 };

  add(value: number, seed: number): void {
    const offset = value - this.mean;
    this.mean += offset / ++this.count;
    this.squares += offset * (value - this.mean);
    if (value < 0) this.negatives++;
    if (value < this.least.value) this.least = { value, seed };
    if (value > this.most.value) this.most = { value, seed };
  }

  get spread(): Spread {
    const { mean, least, most } = this;
    return { mean, deviation: Math.sqrt(this.squares / Math.max(1, this.count - 1)), least, most };
  }
}
