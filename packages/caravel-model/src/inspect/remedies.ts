import { at } from "@lateen/netlist";
import { stagingWrites, type Write } from "../host/scripts";
import {
  findMode,
  GPIO_MODE_USER_STD_BIDIRECTIONAL,
  GPIO_MODE_USER_STD_INPUT_NOPULL,
  GPIO_MODE_USER_STD_OUTPUT,
} from "../spec/modes";
import { hasBit } from "../spec/pads";
import { ANALYSER_WORDS, type AnalyserGroup } from "../spec/registers";
import { spiEnabled, type ChipState, type PadState } from "./state";
import type { Usage } from "./usage";
import { projectDrives, type CaravelWarning } from "./warnings";

/** The usual cure for a warning: some register writes, or else a transfer. */
export interface Remedy {
  readonly label: string;
  readonly writes?: readonly Write[];
}

const TRANSFER: Remedy = { label: "Transfer now" };

function suitableMode(pad: PadState, usage: Usage): number {
  if (!projectDrives(pad, usage)) return GPIO_MODE_USER_STD_INPUT_NOPULL;
  return hasBit(usage.reads, pad.pad)
    ? GPIO_MODE_USER_STD_BIDIRECTIONAL
    : GPIO_MODE_USER_STD_OUTPUT;
}

function analyserWrites(state: ChipState, group: AnalyserGroup, bits: bigint): Write[] {
  return ANALYSER_WORDS.map((word): Write => [
    `reg_la${word}_${group}`,
    Number(BigInt.asUintN(32, bits >> BigInt(32 * word))),
  ]).filter(([name, value]) => state.register(name) !== value);
}

/** Nothing where only the design or the board can help. */
export function remedyFor(
  warning: CaravelWarning,
  state: ChipState,
  usage: Usage,
): Remedy | undefined {
  const { analyser, register, signal } = state;
  const stage = (choose: (pad: PadState) => number, label?: string): Remedy => {
    const pads = warning.pads.map((pad) => at(state.pads, pad));
    const changed = pads.filter((pad) => pad.staged !== choose(pad));
    const titles = new Set(changed.map((pad) => findMode(choose(pad))?.title.toLowerCase()));
    const writes = stagingWrites(Object.fromEntries(changed.map((pad) => [pad.pad, choose(pad)])));
    const modes = titles.size === 1 ? [...titles].join() : "suitable modes";
    return writes.length > 0 ? { label: label ?? `Stage ${modes}`, writes } : TRANSFER;
  };
  switch (warning.code) {
    case "drives-managed":
    case "drives-input":
    case "reads-disabled":
      return stage((pad) => suitableMode(pad, usage));
    case "defaults-overwritten":
      return stage(({ active }) => active, "Stage the power-on modes");
    case "not-transferred":
      return TRANSFER;
    case "spi-taken":
      return spiEnabled(state)
        ? { label: "Turn the SPI off", writes: [["reg_hkspi_disable", 1]] }
        : undefined;
    case "wishbone-off":
      return { label: "Enable Wishbone", writes: [["reg_wb_enable", 1]] };
    case "analyser-output-off": {
      const bits = analyser("oenb") | (analyser("data") & usage.analyserReads);
      return { label: "Enable those outputs", writes: analyserWrites(state, "oenb", bits) };
    }
    case "analyser-input-off": {
      const bits = analyser("iena") & ~usage.analyserDrives;
      return { label: "Enable those inputs", writes: analyserWrites(state, "iena", bits) };
    }
    case "irq-off": {
      const bits = register("reg_user_irq_enable") | Number(signal("userIrq"));
      return { label: "Enable the interrupt", writes: [["reg_user_irq_enable", bits]] };
    }
    default:
      return undefined;
  }
}
