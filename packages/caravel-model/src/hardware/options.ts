import { callerLocation } from "@lateen/hdl-core";
import { designError } from "@lateen/netlist";
import { CONFIG_WIDTH, type PadModes } from "../spec/modes";
import { FIRST_USER_DEFINED_PAD, PAD_COUNT, type Chip } from "../spec/pads";

/** What is fixed when the chip is made. */
export interface CaravelOptions {
  /** Default `"caravel"`. */
  readonly chip?: Chip | undefined;
  /** The 32 bits of `reg_hkspi_user_id`. Default 0. */
  readonly userProjectId?: number | undefined;
  /** The power-on modes of pads 5 to 37, as `user_defines.v` gives them. */
  readonly userDefines?: PadModes | undefined;
  /** Adds the input `dll_clk`, an ideal stand-in for the DLL. Without it the DLL never starts. */
  readonly dll?: boolean | undefined;
}

export type FullOptions = {
  readonly [Name in keyof CaravelOptions]-?: NonNullable<CaravelOptions[Name]>;
};

export function fitsBits(value: number, width: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < 2 ** width;
}

export function completeOptions(options: CaravelOptions): FullOptions {
  const { chip = "caravel", userProjectId = 0, userDefines = {}, dll = false, ...others } = options;
  const refuse = (message: string): never => {
    throw designError({ code: "bad-argument", message, src: callerLocation() });
  };
  const [unknown] = Object.keys(others);
  if (unknown) refuse(`there is no option ${unknown}; use chip, userProjectId, userDefines or dll`);
  if (chip !== "caravel" && chip !== "caravan") refuse('chip must be "caravel" or "caravan"');
  if (!fitsBits(userProjectId, 32))
    refuse(`userProjectId must fit 32 bits, but is ${userProjectId}`);
  for (const [key, word] of Object.entries(userDefines)) {
    const pad = Number(key);
    if (!(Number.isInteger(pad) && pad >= FIRST_USER_DEFINED_PAD && pad < PAD_COUNT)) {
      refuse(`userDefines has pad ${key}, but only pads 5 to 37 have a power-on mode to choose`);
    }
    if (!fitsBits(word, CONFIG_WIDTH))
      refuse(`the mode of pad ${key} must fit 13 bits, but is ${word}`);
  }
  return { chip, userProjectId, userDefines, dll };
}
