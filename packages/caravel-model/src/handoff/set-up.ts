import {
  registerNamed,
  stagingWrites,
  transfer,
  writeAll,
  type Pins,
  type Script,
  type Write,
} from "../host/scripts";
import type { ChipState } from "../inspect/state";
import type { Usage } from "../inspect/usage";
import {
  actAlike,
  activeAtPowerOn,
  findMode,
  hexDigits,
  PAD_MODES,
  type PadModes,
} from "../spec/modes";
import { digitalPads, FIRST_USER_DEFINED_PAD, SPI_PADS, type Chip } from "../spec/pads";
import { ANALYSER_WORDS } from "../spec/registers";

/** What start-up firmware writes: the pads' modes, then a transfer, then the enables. */
export interface StartUp {
  readonly before: readonly Write[];
  readonly after: readonly Write[];
}

export interface StartUpRequest {
  readonly chip: Chip;
  readonly userDefines: PadModes;
  /** The modes that firmware is to give. Other pads keep those of power-on. */
  readonly modes: PadModes;
}

export function planStartUp({ chip, userDefines, modes }: StartUpRequest, usage: Usage): StartUp {
  // Every pad is staged, since the transfer would otherwise wipe out its power-on mode.
  const pads = digitalPads(chip).filter((pad) => pad >= FIRST_USER_DEFINED_PAD || pad in modes);
  const words = Object.fromEntries(
    pads.map((pad) => [pad, modes[pad] ?? activeAtPowerOn(pad, userDefines)]),
  );
  const takesSpi = Object.values(SPI_PADS).some(
    (pad) => (modes[pad] ?? activeAtPowerOn(pad, {})) !== activeAtPowerOn(pad, {}),
  );
  // Where the design watches the enable, setting it would take something over, such as the clock.
  const needed = usage.analyserReads & ~usage.analyserWatches;
  const analyser = ANALYSER_WORDS.map((word): Write => [
    `reg_la${word}_oenb`,
    Number(BigInt.asUintN(32, needed >> BigInt(32 * word))),
  ]);
  const enables: Write[] = [
    ["reg_wb_enable", Number(usage.answersBus)],
    ["reg_user_irq_enable", Number(usage.irqDrives)],
    ...analyser,
  ];
  return {
    before: [...(takesSpi ? [["reg_hkspi_disable", 1] as const] : []), ...stagingWrites(words)],
    after: enables.filter(([, value]) => value !== 0),
  };
}

/** The pads whose mode now is not the one that start-up would leave them in. */
export function padsOffPlan({ pads }: ChipState, { userDefines, modes }: StartUpRequest): number[] {
  const planned = (pad: number): number => modes[pad] ?? activeAtPowerOn(pad, userDefines);
  const off = pads.filter(
    ({ pad, digital, active }) => digital && !actAlike(pad, planned(pad), active),
  );
  return off.map(({ pad }) => pad);
}

/** Does in the model what `writeStartUpC` does on the chip, less the writes that change nothing. */
export function* runStartUp(pins: Pins, { before, after }: StartUp): Script<boolean> {
  const needed = before.filter(
    ([name, value]) => pins.get(`core.housekeeping.registers.${name}`) !== BigInt(value),
  );
  return (
    (yield* writeAll(pins, "wishbone", needed)) &&
    (yield* transfer(pins, "wishbone")) &&
    (yield* writeAll(pins, "wishbone", after))
  );
}

/** C for the management CPU. It needs no header, as some versions of those have wrong pull modes. */
export function writeStartUpC({ before, after }: StartUp): string {
  const names = [...before.map(([name]) => name), "reg_mprj_xfer", ...after.map(([name]) => name)];
  const modeOf = ([name, value]: Write): string | undefined =>
    name.startsWith("reg_mprj_io_") ? findMode(value)?.name : undefined;
  const used = PAD_MODES.filter(({ name }) => before.some((write) => modeOf(write) === name));
  const statement = (write: Write): string =>
    `    ${write[0]} = ${modeOf(write) ?? `0x${hexDigits(write[1], 1)}`};`;
  return [
    "/* Sets up the pads and the enables. The addresses are those of the LiteX management SoC. */",
    "#include <stdint.h>",
    "",
    "#ifndef REGISTER",
    "#define REGISTER(address) (*(volatile uint32_t *)(uintptr_t)(address))",
    "#endif",
    "",
    ...used.map(({ name, word }) => `#define ${name} 0x${hexDigits(word, 4)}`),
    "",
    ...names.map(
      (name) => `#define ${name} REGISTER(0x${hexDigits(registerNamed(name).address, 8)}u)`,
    ),
    "",
    "void set_up_pads(void)",
    "{",
    "    /* A transfer replaces every pad's mode, including those from user_defines.v. */",
    ...before.map(statement),
    "",
    "    /* Only bit 0 means busy. The others are often set. */",
    "    reg_mprj_xfer = 1;",
    "    while (reg_mprj_xfer & 1) {",
    "    }",
    ...(after.length > 0
      ? ["", "    /* The enables that the design needs. All are off after a reset. */"]
      : []),
    ...after.map(statement),
    "}",
    "",
    "int main(void)",
    "{",
    "    set_up_pads();",
    "    return 0;",
    "}",
    "",
  ].join("\n");
}
