import type { SideCapacitance } from "../technology/process";
import type { Layer, Technology } from "../technology/technology";

/** Of silicon dioxide, in aF a µm. */
const OXIDE = 3.9 * 8.854;
/** As multiples of the least spacing. Beyond the last, a neighbour no longer matters. */
const SPACINGS = [1, 2, 3, 5, 8, 12];
const PF_PER_AF = 1e-6;

/** Without measured figures: plates and a fringe from the LEF's thickness and edge capacitance. */
function estimated(layer: Layer, perMicron: number): SideCapacitance {
  const plate = (layer.areaPfPerUm2 * layer.width) / perMicron / 2;
  const alone = (layer.edgePfPerUm + plate) / PF_PER_AF || 45;
  const aspect = (layer.thickness || 2 * layer.width) / layer.spacing;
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
  private readonly rows: readonly { gap: number; coupling: number; ground: number }[];

  constructor(layer: Layer, { process, units }: Technology) {
    const { beside, over, under } =
      process.layers[layer.name]?.capacitance ?? estimated(layer, units.perMicron);
    const scale = PF_PER_AF / units.perMicron;
    this.rows = beside.map(([times, coupling, ground]) => ({
      gap: times * layer.spacing,
      coupling: coupling * scale,
      ground: ground * scale,
    }));
    this.reach = this.rows.at(-1)?.gap ?? 0;
    [this.over, this.under] = [over * scale, under * scale];
  }

  at(gap: number, part: "coupling" | "ground"): number {
    let previous = this.rows[0];
    for (const row of this.rows) {
      if (previous && gap <= row.gap) {
        const share = row === previous ? 0 : (gap - previous.gap) / (row.gap - previous.gap);
        return previous[part] + share * (row[part] - previous[part]);
      }
      previous = row;
    }
    return previous?.[part] ?? 0;
  }
}
