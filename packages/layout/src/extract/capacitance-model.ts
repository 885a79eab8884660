import type { SideCapacitance } from "../technology/process";
import type { Layer, Technology } from "../technology/technology";

/** Of silicon dioxide, in aF a µm. */
const OXIDE = 3.9 * 8.854;
/** As multiples of the least spacing. Beyond the last, a neighbour no longer matters. */
const SPACINGS = [1, 2, 3, 5, 8, 12];
const PF_PER_AF = 1e-6;

const spacingOf = ({ spacing, width }: Layer): number => spacing || width || 1;

/** Without measured figures: plates and a fringe from the LEF's thickness and edge capacitance. */
function estimated(layer: Layer, perMicron: number): SideCapacitance {
  const plate = (layer.areaPfPerUm2 * layer.width) / perMicron / 2;
  const alone = (layer.edgePfPerUm + plate) / PF_PER_AF || 45;
  const aspect = (layer.thickness || 2 * layer.width) / spacingOf(layer);
  const beside = SPACINGS.map((times): [number, number, number] => {
    const shielded = (1 - times / (SPACINGS.at(-1) ?? times)) ** 2;
    const coupling = shielded && (OXIDE * aspect) / times + alone * 0.7 * shielded;
    return [times, coupling, alone * (1 - 0.8 * shielded)];
  });
  return { beside, over: alone / 4, under: alone / 4 };
}

/** The capacitance of one side of a wire, in pF for each database unit of its length. */
export class SideModel {
  /** A neighbour further away than this does not matter. */
  readonly reach: number;
  readonly over: number;
  readonly under: number;
  /** To ground, with no neighbour. */
  readonly alone: number;
  private readonly gaps: readonly number[];
  private readonly couplings: readonly number[];
  private readonly grounds: readonly number[];

  constructor(layer: Layer, { process, units }: Technology) {
    const { beside, over, under } =
      process.layers[layer.name]?.capacitance ?? estimated(layer, units.perMicron);
    const scale = PF_PER_AF / units.perMicron;
    this.gaps = beside.map(([times]) => times * spacingOf(layer));
    this.couplings = beside.map(([, coupling]) => coupling * scale);
    this.grounds = beside.map(([, , ground]) => ground * scale);
    this.reach = this.gaps.at(-1) ?? 0;
    this.alone = this.grounds.at(-1) ?? 0;
    [this.over, this.under] = [over * scale, under * scale];
  }

  coupling(gap: number): number {
    return this.between(this.couplings, gap);
  }

  ground(gap: number): number {
    return this.between(this.grounds, gap);
  }

  private between(values: readonly number[], gap: number): number {
    const { gaps } = this;
    let row = 1;
    while (row < gaps.length - 1 && gap > (gaps[row] ?? 0)) row++;
    const near = gaps[row - 1] ?? 0;
    const share = Math.max(0, (gap - near) / ((gaps[row] ?? 0) - near));
    return (values[row - 1] ?? 0) * (1 - share) + (values[row] ?? 0) * share;
  }
}
