/** The FPGA families: how Yosys maps to each, and what their devices hold. */
import type { GateNetlist } from "@lateen/gates";
import { countLogicCells } from "./ice40-packing";

export type FpgaFamily = "ice40" | "ecp5";

type Count = (netlist: GateNetlist) => number;

/** Counts the cells whose type matches, each by the amount that it takes. */
function cells(...takers: readonly (readonly [type: RegExp, amount?: number])[]): Count {
  const amountOf = (type: string): number => {
    const taker = takers.find(([pattern]) => pattern.test(type));
    return taker ? (taker[1] ?? 1) : 0;
  };
  return ({ gates }) => gates.reduce((sum, { type }) => sum + amountOf(type), 0);
}

interface Family {
  readonly title: string;
  script(flatten: boolean): string[];
  /** How much of each resource a netlist takes. */
  readonly resources: Readonly<Record<string, Count>>;
  /** The resources that are shown only for a design that takes some. */
  readonly rare: readonly string[];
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
      LUTs: cells([/^SB_LUT4$/]),
      "Flip-flops": cells([/^SB_DFF/]),
      "Block RAMs": cells([/^SB_RAM40/]),
      "Logic cells": countLogicCells,
      PLLs: cells([/^SB_PLL40/]),
      "Global buffers": cells([/^SB_GB(_IO)?$/]),
      Multipliers: cells([/^SB_MAC16$/]),
      SPRAMs: cells([/^SB_SPRAM/]),
      "UltraPlus blocks": cells([/^SB_([HL]FOSC|RGBA_DRV|LEDDA_IP|I2C|SPI)$/]),
    },
    rare: ["PLLs", "Global buffers", "Multipliers", "SPRAMs", "UltraPlus blocks"],
    devices: {
      "iCE40 LP384": [384, 384, 0, 384, 0, 8, 0, 0, 0],
      "iCE40 HX1K": [1280, 1280, 16, 1280, 1, 8, 0, 0, 0],
      "iCE40 UP5K": [5280, 5280, 30, 5280, 1, 8, 8, 4, 8],
      "iCE40 HX8K": [7680, 7680, 32, 7680, 2, 8, 0, 0, 0],
    },
  },
  ecp5: {
    title: "Lattice ECP5",
    script: (flatten) => [`synth_ecp5 ${flatten ? "" : "-noflatten"} -run :check`, ...FINISH],
    resources: {
      LUTs: cells([/^LUT4$/], [/^CCU2C$/, 2], [/^TRELLIS_DPR16X4$/, 6]),
      "Flip-flops": cells([/^TRELLIS_FF$/]),
      "Block RAMs": cells([/^P?DPW?16KD$/]),
      Multipliers: cells([/^MULT18X18D$/]),
      PLLs: cells([/^EHXPLLL$/]),
    },
    rare: ["PLLs"],
    devices: {
      "ECP5 25F": [24_288, 24_288, 56, 28, 2],
      "ECP5 45F": [43_848, 43_848, 108, 72, 4],
      "ECP5 85F": [83_640, 83_640, 208, 156, 4],
    },
  },
};

export interface DeviceFit {
  readonly device: string;
  /** By count alone. Routing needs some room besides, and the pins depend on the package. */
  readonly fits: boolean;
  readonly resources: readonly {
    readonly name: string;
    readonly used: number;
    readonly available: number;
  }[];
}

export function deviceFits(family: FpgaFamily, netlist: GateNetlist): DeviceFit[] {
  const { resources: counts, rare, devices } = FPGA_FAMILIES[family];
  const taken = Object.entries(counts).map(([name, count]) => ({ name, used: count(netlist) }));
  return Object.entries(devices).map(([device, amounts]) => {
    const resources = taken
      .map((resource, index) => ({ ...resource, available: amounts[index] ?? 0 }))
      .filter(({ name, used }) => used > 0 || !rare.includes(name));
    return { device, fits: resources.every(({ used, available }) => used <= available), resources };
  });
}
