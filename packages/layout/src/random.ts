/** Numbers from 0 up to 1, the same for the same seed (Marsaglia's xorshift). */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  }

  next(): number {
    let { state } = this;
    state ^= state << 13;
    state ^= state >>> 17;
    this.state = state ^= state << 5;
    return (state >>> 2) / 2 ** 30;
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }
}
