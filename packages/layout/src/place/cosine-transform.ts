/** The discrete cosine transform and its inverse, through a Fourier transform of the same length. */
export class CosineTransform {
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;
  private readonly reversed: Int32Array;
  /** Where each sample goes: the even ones in order, then the odd ones backwards. */
  private readonly folded: Int32Array;
  /** Of `π k / 2n`, for `k` below `2n`. */
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;

  /** `length` is a power of two. */
  constructor(private readonly length: number) {
    this.real = new Float64Array(length);
    this.imaginary = new Float64Array(length);
    this.reversed = new Int32Array(length);
    for (let k = 1; k < length; k++)
      this.reversed[k] = (this.reversed[k >> 1]! >> 1) | (k & 1 ? length >> 1 : 0);
    this.folded = new Int32Array(length).map((_, k) => (k & 1 ? length - 1 - (k >> 1) : k >> 1));
    const angles = new Float64Array(2 * length).map((_, k) => (Math.PI * k) / (2 * length));
    this.cosines = angles.map(Math.cos);
    this.sines = angles.map(Math.sin);
  }

  /** Replaces the samples at `start`, `start + stride` and so on by their coefficients. */
  forward(data: Float64Array, start: number, stride: number): void {
    const { length, real, imaginary, reversed, folded, cosines, sines } = this;
    for (let k = 0; k < length; k++) real[reversed[folded[k]!]!] = data[start + k * stride]!;
    imaginary.fill(0);
    this.fourier();
    for (let k = 0; k < length; k++)
      data[start + k * stride] = real[k]! * cosines[k]! + imaginary[k]! * sines[k]!;
  }

  inverse(data: Float64Array, start: number, stride: number): void {
    const { length, real, imaginary, reversed, folded, cosines, sines } = this;
    for (let k = 0; k < length; k++) {
      const own = data[start + k * stride]!;
      const mirror = k === 0 ? 0 : data[start + (length - k) * stride]!;
      real[reversed[k]!] = own * cosines[k]! + mirror * sines[k]!;
      imaginary[reversed[k]!] = mirror * cosines[k]! - own * sines[k]!;
    }
    this.fourier();
    for (let k = 0; k < length; k++) data[start + k * stride] = real[folded[k]!]! / length;
  }

  /** Of samples that are already in bit-reversed order. */
  private fourier(): void {
    const { length, real, imaginary, cosines, sines } = this;
    for (let half = 1; half < length; half *= 2) {
      const turn = (2 * length) / half;
      for (let k = 0; k < half; k++) {
        const cosine = cosines[k * turn]!;
        const sine = sines[k * turn]!;
        for (let low = k; low < length; low += 2 * half) {
          const high = low + half;
          const x = real[high]! * cosine + imaginary[high]! * sine;
          const y = imaginary[high]! * cosine - real[high]! * sine;
          real[high] = real[low]! - x;
          imaginary[high] = imaginary[low]! - y;
          real[low]! += x;
          imaginary[low]! += y;
        }
      }
    }
  }
}
