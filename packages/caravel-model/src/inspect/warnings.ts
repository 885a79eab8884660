import { actAlike, DRIVE_MODE, stagedAtPowerOn } from "../spec/modes";
import { hasBit, listPads, listRanges, SPI_PADS } from "../spec/pads";
import { spiEnabled, type ChipState, type PadState } from "./state";
import type { Usage } from "./usage";

/** Something about the set-up that would surprise its owner in silicon. */
export interface CaravelWarning {
  /** Such as `drives-managed`. The manual lists them. */
  readonly code: string;
  readonly pads: readonly number[];
  readonly message: string;
  readonly fix: string;
}

interface PadRule {
  readonly code: string;
  applies(pad: PadState, usage: Usage, state: ChipState): boolean;
  /** `pads` reads "pad 5" or "pads 5–8". */
  message(pads: string): string;
  readonly fix: string;
}

/** A project that ties a pad's `io_out` and `io_oeb` to 0 is taken not to care about that pad. */
export function projectDrives({ pad, userOeb, userOut }: PadState, usage: Usage): boolean {
  return userOeb === 0 && (userOut === 1 || hasBit(usage.computes, pad));
}

function isSpiInput({ pad }: PadState): boolean {
  return pad === SPI_PADS.sdi || pad === SPI_PADS.csb || pad === SPI_PADS.sck;
}

export function awaitsTransfer({ pad, digital, staged, active }: PadState): boolean {
  return digital && !actAlike(pad, staged, active);
}

function losesDefault(pad: PadState, state: ChipState): boolean {
  return (
    awaitsTransfer(pad) && !state.signal("everLoaded") && pad.staged === stagedAtPowerOn(pad.pad)
  );
}

const PAD_RULES: readonly PadRule[] = [
  {
    code: "contention",
    applies: ({ level }) => level === "x",
    message: (pads) => `The chip and the board drive ${pads} to opposite levels.`,
    fix: "Let go of the pad on one side. On a real board this is a short circuit.",
  },
  {
    code: "drives-managed",
    applies: (pad, usage) => pad.owner === "management" && projectDrives(pad, usage),
    message: (pads) => `The design drives ${pads}, which management owns, so nothing comes out.`,
    fix: "Stage a user output mode there, and transfer.",
  },
  {
    code: "drives-input",
    applies: (pad, usage) =>
      pad.owner === "user" && pad.driveMode <= DRIVE_MODE.input && projectDrives(pad, usage),
    message: (pads) => `The design drives ${pads}, where the mode has no driver.`,
    fix: "Stage an output or bidirectional mode there, and transfer.",
  },
  {
    code: "reads-disabled",
    applies: ({ pad, inputOn }, usage) => !inputOn && hasBit(usage.reads, pad),
    message: (pads) =>
      `The design reads ${pads}, where the input is disabled, so it always gets 0.`,
    fix: "Use an input or bidirectional mode. The output modes turn the input off.",
  },
  {
    code: "oeb-undriven",
    applies: ({ pad }, usage) => hasBit(usage.hasOeb ? usage.oebUndriven : usage.computes, pad),
    message: (pads) => `Nothing drives io_oeb for ${pads}.`,
    fix: "Assign every bit: 0 to drive, 1 to listen. Even an output mode obeys io_oeb.",
  },
  {
    code: "pull-inactive",
    applies: (pad, usage) => {
      // A project may well drive against the resistor, as an open-drain output does.
      const overridden = pad.chipDrive === "strong" && hasBit(usage.computes, pad.pad);
      return (
        pad.owner === "user" && pad.pull !== undefined && pad.chipDrive !== "weak" && !overridden
      );
    },
    message: (pads) => `The pull on ${pads} does not act.`,
    fix: "A user pull is a weak driver: it needs io_oeb at 0, and io_out at 1 to pull up or at 0 to pull down.",
  },
  {
    code: "pull-inactive",
    applies: (pad) =>
      pad.owner === "management" && pad.pull !== undefined && pad.chipDrive === "none",
    message: (pads) => `The pull on ${pads} does not act, since the word also disables the output.`,
    fix: "Use 0x0801 to pull up and 0x0c01 to pull down. Older documents give 0x0c03 and 0x0803.",
  },
  {
    code: "reads-floating",
    applies: (pad, usage) => pad.level === "z" && pad.inputOn && hasBit(usage.reads, pad.pad),
    message: (pads) =>
      `The design reads ${pads}, which nothing drives. That is 0 here, but anything in silicon.`,
    fix: "Drive the pad from the board, or give it a pull.",
  },
  {
    code: "not-transferred",
    applies: (pad, _, state) =>
      awaitsTransfer(pad) && !losesDefault(pad, state) && !state.signal("busy"),
    message: (pads) => `The mode staged for ${pads} has not been transferred.`,
    fix: "Write 1 to reg_mprj_xfer. Until then the pad keeps its old mode.",
  },
  {
    code: "defaults-overwritten",
    applies: (pad, _, state) => losesDefault(pad, state),
    message: (pads) => `The first transfer will overwrite the power-on mode of ${pads}.`,
    fix: "The staging registers ignore user_defines.v. Stage the same modes again before any transfer.",
  },
  {
    code: "spi-taken",
    applies: (pad, _, state) => {
      if (!spiEnabled(state)) return false;
      if (pad.pad === SPI_PADS.sdo)
        return pad.owner === "user" || pad.driveMode <= DRIVE_MODE.input;
      return (
        isSpiInput(pad) && (pad.owner === "user" || !pad.inputOn || pad.chipDrive === "strong")
      );
    },
    message: (pads) =>
      `The housekeeping SPI is on, but its ${pads} now ${pads.startsWith("pads") ? "serve" : "serves"} something else.`,
    fix: "Leave pads 1–4 alone, or write 1 to reg_hkspi_disable. It listens in any mode, so stray edges can write registers.",
  },
  {
    code: "spi-taken",
    applies: ({ pad }, _, state) =>
      pad === SPI_PADS.csb && !spiEnabled(state) && !state.register("reg_hkspi_disable"),
    message: (pads) =>
      `The housekeeping SPI is off, since the word staged for ${pads} disables its input.`,
    fix: "This acts with no transfer, and only firmware or a power cycle can undo it.",
  },
];

function listBits(bits: bigint): string {
  const indexes = Array.from({ length: 128 }, (_, index) => index).filter((index) =>
    hasBit(bits, index),
  );
  return `${indexes.length === 1 ? "bit" : "bits"} ${listRanges(indexes)}`;
}

function chipWarnings(state: ChipState, usage: Usage): CaravelWarning[] {
  const { register, signal, analyser } = state;
  const found: CaravelWarning[] = [];
  const warnIf = (holds: unknown, code: string, message: string, fix: string): void => {
    if (holds) found.push({ code, pads: [], message, fix });
  };
  warnIf(
    usage.answersBus && !register("reg_wb_enable"),
    "wishbone-off",
    "The design answers on Wishbone, but the enable is off, so firmware would wait in vain.",
    "Write 1 to reg_wb_enable.",
  );
  const unsent = analyser("data") & ~analyser("oenb") & usage.analyserReads;
  warnIf(
    unsent,
    "analyser-output-off",
    `Firmware has set logic analyser ${listBits(unsent)}, but with the output enable off the design sees 0.`,
    "Set the same bits in reg_laN_oenb. Despite its name, 1 drives.",
  );
  const unheard = analyser("iena") & usage.analyserDrives;
  warnIf(
    unheard,
    "analyser-input-off",
    `The design drives logic analyser ${listBits(unheard)}, but with the input enable off firmware reads 0.`,
    "Clear those bits in reg_laN_iena. It is inverted: 0 enables.",
  );
  const masked = signal("userIrq") & ~BigInt(register("reg_user_irq_enable"));
  warnIf(
    masked,
    "irq-off",
    `The design raises user_irq ${listBits(masked)}, whose enable is off.`,
    "Set it in reg_user_irq_enable.",
  );
  warnIf(
    signal("xferWritten") & 1n && !signal("hostDriving") && !signal("bridgeOwns"),
    "transfer-repeats",
    "The start bit is still set, so transfers repeat without end.",
    "It clears at the next SCK edge or Wishbone access. Send one more byte.",
  );
  const wantsDll = register("reg_hkspi_pll_ena") & 1 && !register("reg_hkspi_pll_bypass");
  warnIf(
    wantsDll && !state.hasDll,
    "no-dll",
    "The registers choose the DLL, which is not being simulated, so the clocks stay as they were.",
    "Turn the DLL on in the set-up, or pass { dll: true }.",
  );
  const dividers = register("reg_hkspi_pll_source");
  warnIf(
    wantsDll && ((dividers & 7) === 1 || dividers >> 3 === 1),
    "clock-stopped",
    "A clock divider is set to 1, which stops that clock.",
    "Use 0 for an undivided clock, and then reset the chip.",
  );
  const { preset } = usage;
  const more = preset.length > 3 ? ` and ${preset.length - 3} more` : "";
  warnIf(
    preset.length > 0,
    "power-up-value",
    `The power-up value of ${preset.slice(0, 3).join(", ")}${more} holds here, but silicon starts at random.`,
    "Set it by a reset, or by writes. Only a memory that is never written keeps its contents.",
  );
  return found;
}

/** What is wrong at one moment, the worst first. Nothing is judged during power-on reset. */
export function findWarnings(state: ChipState, usage: Usage): CaravelWarning[] {
  if (!state.signal("porb")) return [];
  const onPads = PAD_RULES.flatMap(({ code, applies, message, fix }) => {
    const pads = state.pads
      .filter((pad) => pad.digital && applies(pad, usage, state))
      .map(({ pad }) => pad);
    return pads.length > 0 ? { code, pads, message: message(listPads(pads)), fix } : [];
  });
  return [...onPads, ...chipWarnings(state, usage)];
}
