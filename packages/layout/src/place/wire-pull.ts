import { treeFactor, type NetModel } from "./model";

/** The pull of nets on their cells: the gradient of a smooth form of their bounding boxes. */
export class WirePull {
  /** By net of the model. */
  readonly weights: Float64Array;
  /** By cell: the sum of its nets' weights. */
  readonly stiffness: Float64Array;
  private readonly places: Float64Array;
  private readonly highs: Float64Array;
  private readonly lows: Float64Array;

  constructor(
    private readonly model: NetModel,
    private readonly count: number,
  ) {
    this.weights = new Float64Array(model.nets.length);
    this.stiffness = new Float64Array(count);
    this.places = new Float64Array(model.pinCells.length);
    this.highs = this.places.slice();
    this.lows = this.places.slice();
  }

  weigh(netWeights: ArrayLike<number>): void {
    const { nets, starts, pinCells } = this.model;
    this.stiffness.fill(0);
    nets.forEach((net, index) => {
      const pins = pinCells.subarray(starts[index], starts[index + 1]);
      const weight = (this.weights[index] = (netWeights[net] ?? 1) * treeFactor(pins.length));
      for (const cell of pins) if (cell >= 0) this.stiffness[cell]! += weight;
    });
  }

  /** Sets `gradient`, and gives the weighted length. Pins within `softness` of an edge share its pull. */
  pull(positions: Float64Array, softness: number, gradient: Float64Array): number {
    gradient.fill(0);
    return (
      this.pullAlong(0, this.model.pinX, positions, softness, gradient) +
      this.pullAlong(this.count, this.model.pinY, positions, softness, gradient)
    );
  }

  /** The weighted-average model (Hsu, Chang and Balabanov, 2011). Cells may yet be mirrored, so pins count from their centres. */
  private pullAlong(
    axis: number,
    fixedPlaces: Float64Array,
    positions: Float64Array,
    softness: number,
    gradient: Float64Array,
  ): number {
    const { starts, pinCells } = this.model;
    const { weights, places, highs, lows } = this;
    const sharpness = 1 / softness;
    let length = 0;
    for (let net = 0; net < weights.length; net++) {
      const first = starts[net]!;
      const end = starts[net + 1]!;
      let least = Infinity;
      let most = -Infinity;
      for (let pin = first; pin < end; pin++) {
        const cell = pinCells[pin]!;
        const place = (places[pin] = cell < 0 ? fixedPlaces[pin]! : positions[axis + cell]!);
        if (place < least) least = place;
        if (place > most) most = place;
      }
      length += weights[net]! * (most - least);
      const far = Math.exp((least - most) * sharpness);
      let highSum = 0;
      let lowSum = 0;
      let highMean = 0;
      let lowMean = 0;
      for (let pin = first; pin < end; pin++) {
        const place = places[pin]!;
        const high =
          place === most ? 1 : place === least ? far : Math.exp((place - most) * sharpness);
        const low = far > 1e-200 ? far / high : Math.exp((least - place) * sharpness);
        highSum += highs[pin] = high;
        lowSum += lows[pin] = low;
        highMean += high * place;
        lowMean += low * place;
      }
      highMean /= highSum;
      lowMean /= lowSum;
      for (let pin = first; pin < end; pin++) {
        const cell = pinCells[pin]!;
        if (cell < 0) continue;
        const place = places[pin]!;
        const outward = (highs[pin]! / highSum) * (1 + (place - highMean) * sharpness);
        const inward = (lows[pin]! / lowSum) * (1 - (place - lowMean) * sharpness);
        gradient[axis + cell]! += weights[net]! * (outward - inward);
      }
    }
    return length;
  }
}
