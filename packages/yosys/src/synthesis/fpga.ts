/** The FPGA families: how Yosys maps to each, and what their devices hold. */
import type { CellUsage } from "@lateen/gates";

export type FpgaFamily = "ice40" | "ecp5";

interface Family {
  readonly title: string;
  script(flatten: boolean): string[];
  /** For each resource, how much of it the cells whose type matches take. */
  readonly resources: Readonly<
    Record<string, readonly (readonly [type: RegExp, amount: number])[]>
  >;
  /** How much each device has, in the order of `resources`. The smallest comes first. */
  readonly devices: Readonly<Record<string, readonly number[]>>;
}

/** The last step of the families' scripts names every cell, which takes as long as the rest. */
const FINISH = ["hierarchy -check -purge_lib", "blackbox =A:whitebox"];

export const FPGA_FAMILIES: Readonly<Record<FpgaFamily, Family>> = {
  ice40: {
    title: "Lattice iCE40",
    script: (flatten) => [`synth_ice40 ${flatten ? "" : "-noflatten"} -run :check`, ...FINISH],
    resources: {
      LUTs: [[/^SB_LUT4$/, 1]],
      "Flip-flops": [[/^SB_DFF/, 1]],
      "Block RAMs": [[/^SB_RAM40/, 1]],
    },
    devices: {
      "iCE40 LP384": [384, 384, 0],
      "iCE40 HX1K": [1280, 1280, 16],
      "iCE40 UP5K": [5280, 5280, 30],
      "iCE40 HX8K": [7680, 7680, 32],
    },
  },
  ecp5: {
    title: "Lattice ECP5",
    script: (flatten) => [`synth_ecp5 ${flatten ? "" : "-noflatten"} -run :check`, ...FINISH],
    resources: {
      LUTs: [
        [/^LUT4$/, 1],
        [/^CCU2C$/, 2],
        [/^TRELLIS_DPR16X4$/, 6],
      ],
      "Flip-flops": [[/^TRELLIS_FF$/, 1]],
      "Block RAMs": [[/^P?DPW?16KD$/, 1]],
      Multipliers: [[/^MULT18X18D$/, 1]],
    },
    devices: {
      "ECP5 25F": [24_288, 24_288, 56, 28],
      "ECP5 45F": [43_848, 43_848, 108, 72],
      "ECP5 85F": [83_640, 83_640, 208, 156],
    },
  },
};

export interface DeviceFit {
  readonly device: string;
  /** By count alone. Packing and routing need some room besides. */
  readonly fits: boolean;
  readonly resources: readonly {
    readonly name: string;
    readonly used: number;
    readonly available: number;
  }[];
}

export function deviceFits(family: FpgaFamily, cellTypes: readonly CellUsage[]): DeviceFit[] {
  const { resources: kinds, devices } = FPGA_FAMILIES[family];
  return Object.entries(devices).map(([device, amounts]) => {
    const resources = Object.entries(kinds).map(([name, takers], index) => ({
      name,
      used: cellTypes.reduce(
        (sum, { type, count }) =>
          sum + count * (takers.find(([pattern]) => pattern.test(type))?.[1] ?? 0),
        0,
      ),
      available: amounts[index] ?? 0,
    }));
    return { device, fits: resources.every(({ used, available }) => used <= available), resources };
  });
}
