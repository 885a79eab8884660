/**
 * What an RC network makes of a ramp. Its answer to an endless ramp of unit slope is
 * t - Σ weight·(1 - e^(-t/τ)), with a term for each time constant; a ramp that levels off is one
 * such ramp less a later one.
 */
export class Response {
  /** When the source starts to move, and for how long it moves. */
  start = 0;
  duration = 0;
  private count = 0;
  private readonly constants = new Float64Array(3);
  private readonly weights = new Float64Array(3);
  /** Each term's part of what is left of the swing when the source stops. */
  private readonly remainders = new Float64Array(3);

  /** Forgets the terms. */
  reset(start: number, duration: number): void {
    this.start = start;
    this.duration = duration;
    this.count = 0;
  }

  addTerm(constant: number, weight: number): void {
    this.constants[this.count] = constant;
    this.weights[this.count] = weight;
    this.remainders[this.count++] =
      (weight * (1 - Math.exp(-this.duration / constant))) / this.duration;
  }

  /** Becomes `source` as it is seen through one more resistor and capacitor. */
  filter(source: Response, constant: number): void {
    this.reset(source.start, source.duration);
    let lag = constant;
    for (let term = 0; term < source.count; term++) {
      const own = source.constants[term] ?? 0;
      const before = source.weights[term] ?? 0;
      const weight = (before * own) / (own - constant || own * 1e-9);
      this.addTerm(own, weight);
      lag += before - weight;
    }
    this.addTerm(constant, lag);
  }

  /** When it passes `level`, a share of the swing: Newton's method, kept within a bracket. */
  crossing(level: number, guess = NaN): number {
    const { duration, count, constants, weights, remainders } = this;
    let lag = 0;
    for (let term = 0; term < count; term++) lag += weights[term] ?? 0;
    let low = 0;
    let high = duration + 20 * lag;
    let time = level * duration + lag * Math.min(level * 1.5, 1.3);
    if (guess - this.start > 0 && guess - this.start < high) time = guess - this.start;
    for (let step = 0; step < 60; step++) {
      const moving = time < duration;
      let value = moving ? (time - lag) / duration : 1;
      let slope = moving ? 1 / duration : 0;
      for (let term = 0; term < count; term++) {
        const constant = constants[term] ?? 1;
        const part = moving
          ? ((weights[term] ?? 0) / duration) * Math.exp(-time / constant)
          : -(remainders[term] ?? 0) * Math.exp((duration - time) / constant);
        value += part;
        slope -= part / constant;
      }
      if (value < level) low = time;
      else high = time;
      const next = time - (value - level) / slope;
      if (!(next >= low && next <= high)) time = (low + high) / 2;
      else if (Math.abs(next - time) < 2e-3 * time) return this.start + next;
      else time = next;
    }
    return this.start + time;
  }
}
