import type { NetId } from "@lateen/netlist";
import { CONFIG_BITS, CONFIG_WIDTH, DRIVE_MODE, DRIVES } from "../spec/modes";
import { ALL_PADS, hasBit, isDigital, SPI_PADS, THREE_WIRE_PADS, type Chip } from "../spec/pads";
import {
  ANALYSER_WORDS,
  registersOf,
  type AnalyserGroup,
  type RegisterName,
} from "../spec/registers";
import { PATHS, registerPath, switchPath, type ChipProbe } from "./probe";

/** `"z"` is floating, and `"x"` contended. */
export type Level = 0 | 1 | "z" | "x";

/** What a configuration word says. */
export interface ModeFacts {
  readonly owner: "management" | "user";
  readonly driveMode: number;
  readonly inputOn: boolean;
  readonly pull: "up" | "down" | undefined;
}

export interface PadState extends ModeFacts {
  readonly pad: number;
  /** False for Caravan's bare analog pads, of which nothing else here is true. */
  readonly digital: boolean;
  readonly active: number;
  readonly staged: number;
  /** What the chip does to the pad now. */
  readonly chipDrive: "strong" | "weak" | "none";
  readonly chipLevel: 0 | 1;
  readonly board: 0 | 1 | "z";
  readonly level: Level;
  /** Only a resistor holds the level. */
  readonly weak: boolean;
  readonly userOut: 0 | 1;
  readonly userOeb: 0 | 1;
  /** What the mode allows, whatever happens now. */
  readonly direction: "input" | "output" | "bidirectional" | "off";
  readonly functionOn: boolean;
}

export interface ChipState {
  readonly chip: Chip;
  readonly hasDll: boolean;
  readonly pads: readonly PadState[];
  signal(name: keyof typeof PATHS): bigint;
  /** What reading it would give. */
  register(name: RegisterName): number;
  /** What was last written to it, where reading gives something else. */
  written(name: RegisterName): number;
  analyser(group: AnalyserGroup): bigint;
}

export function modeFacts(word: number): ModeFacts {
  const driveMode = word >> CONFIG_BITS.driveMode;
  return {
    owner: hasBit(BigInt(word), CONFIG_BITS.management) ? "management" : "user",
    driveMode,
    inputOn: driveMode !== DRIVE_MODE.off && !hasBit(BigInt(word), CONFIG_BITS.inputDisable),
    pull:
      driveMode === DRIVE_MODE.pullUp
        ? "up"
        : driveMode === DRIVE_MODE.pullDown
          ? "down"
          : undefined,
  };
}

function directionOf(pad: number, word: number): PadState["direction"] {
  const { owner, driveMode, inputOn } = modeFacts(word);
  const disabled = hasBit(BigInt(word), CONFIG_BITS.outputDisable);
  const mayEnable = owner === "user" || !disabled || THREE_WIRE_PADS.includes(pad);
  if (driveMode > DRIVE_MODE.pullDown && mayEnable) return inputOn ? "bidirectional" : "output";
  return inputOn ? "input" : "off";
}

/** Whether the SPI would answer a frame, as far as its registers go. */
export function spiEnabled({ register }: Pick<ChipState, "register">): boolean {
  const select = BigInt(register(`reg_mprj_io_${SPI_PADS.csb}`));
  return register("reg_hkspi_disable") === 0 && !hasBit(select, CONFIG_BITS.inputDisable);
}

/** The chip at one moment, from the values of its probe's nets. */
export function readChip(
  { chip, hasDll, nets }: ChipProbe,
  valueOf: (net: NetId) => bigint,
): ChipState {
  const values = new Map([...nets].map(([path, net]) => [path, valueOf(net)]));
  const registers = new Map(
    registersOf(chip).map((known) => [known.name, Number(values.get(registerPath(known)))]),
  );
  const signal: ChipState["signal"] = (name) => values.get(PATHS[name]) ?? 0n;
  const register: ChipState["register"] = (name) => registers.get(name) ?? 0;
  const analyser: ChipState["analyser"] = (group) =>
    ANALYSER_WORDS.reduce(
      (bits, word) => bits | (BigInt(register(`reg_la${word}_${group}`)) << BigInt(32 * word)),
      0n,
    );

  const readsOtherwise: Partial<Record<RegisterName, bigint>> = {
    reg_mprj_xfer: signal("xferWritten"),
    reg_mprj_datal: BigInt.asUintN(32, signal("padData")),
    reg_mprj_datah: signal("padData") >> 32n,
  };
  const written: ChipState["written"] = (name) => Number(readsOtherwise[name] ?? register(name));

  const pads = ALL_PADS.map((pad): PadState => {
    const bit = (name: keyof typeof PATHS): 0 | 1 => (hasBit(signal(name), pad) ? 1 : 0);
    const active = Number(
      BigInt.asUintN(CONFIG_WIDTH, signal("active") >> BigInt(CONFIG_WIDTH * pad)),
    );
    const facts = modeFacts(active);
    const chipLevel = bit("cellOut");
    const acts = (modes: readonly number[]): boolean =>
      signal("porb") === 1n && !bit("cellOeb") && modes.includes(facts.driveMode);
    const strong = acts(chipLevel ? DRIVES.strongHigh : DRIVES.strongLow);
    const pulls = acts(chipLevel ? DRIVES.weakHigh : DRIVES.weakLow);
    const isSpiPad = Object.values<number>(SPI_PADS).includes(pad);
    return {
      ...facts,
      pad,
      digital: isDigital(chip, pad),
      active,
      staged: register(`reg_mprj_io_${pad}`),
      chipDrive: strong ? "strong" : pulls ? "weak" : "none",
      chipLevel,
      board: bit("boardDrives") ? bit("boardLevel") : "z",
      level: bit("floating") ? "z" : bit("contended") ? "x" : bit("level"),
      weak: !bit("floating") && !bit("strong"),
      userOut: bit("userOut"),
      userOeb: bit("userOeb"),
      direction: directionOf(pad, active),
      functionOn: isSpiPad
        ? spiEnabled({ register })
        : values.get(switchPath(chip, pad) ?? "") === 1n,
    };
  });
  return { chip, hasDll, pads, signal, register, written, analyser };
}
