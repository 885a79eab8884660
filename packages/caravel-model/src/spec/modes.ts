import { FIRST_USER_DEFINED_PAD } from "./pads";

/** Management reads the pad. Every pad from 5 up is shipped like this. */
export const GPIO_MODE_MGMT_STD_INPUT_NOPULL = 0x0403;
/** Management reads the pad, which is pulled low. Older documents give 0x0803. */
export const GPIO_MODE_MGMT_STD_INPUT_PULLDOWN = 0x0c01;
/** Management reads the pad, which is pulled high. Older documents give 0x0c03. */
export const GPIO_MODE_MGMT_STD_INPUT_PULLUP = 0x0801;
/** Management drives the pad, whose input is off. */
export const GPIO_MODE_MGMT_STD_OUTPUT = 0x1809;
/** Management drives the pad and reads it back. Despite its name, it never lets go. */
export const GPIO_MODE_MGMT_STD_BIDIRECTIONAL = 0x1801;
/** The digital driver and input are both off. */
export const GPIO_MODE_MGMT_STD_ANALOG = 0x000b;
/** The user project reads the pad. */
export const GPIO_MODE_USER_STD_INPUT_NOPULL = 0x0402;
/** Pulls low, but only while the project holds `io_oeb` and `io_out` at 0. */
export const GPIO_MODE_USER_STD_INPUT_PULLDOWN = 0x0c00;
/** Pulls high, but only while the project holds `io_oeb` at 0 and `io_out` at 1. */
export const GPIO_MODE_USER_STD_INPUT_PULLUP = 0x0800;
/** The user project drives the pad while `io_oeb` is 0. The input is off. */
export const GPIO_MODE_USER_STD_OUTPUT = 0x1808;
/** The user project drives the pad while `io_oeb` is 0, and reads it. */
export const GPIO_MODE_USER_STD_BIDIRECTIONAL = 0x1800;
/** Acts just as `GPIO_MODE_USER_STD_BIDIRECTIONAL` does. */
export const GPIO_MODE_USER_STD_OUT_MONITORED = 0x1802;
/** The digital driver and input are both off. */
export const GPIO_MODE_USER_STD_ANALOG = 0x000a;

export interface PadMode {
  /** As firmware and `user_defines.v` spell it. */
  readonly name: string;
  readonly title: string;
  readonly word: number;
}

function mode(owner: "MGMT" | "USER", suffix: string, title: string, word: number): PadMode {
  const who = owner === "USER" ? "User" : "Management";
  return { name: `GPIO_MODE_${owner}_STD_${suffix}`, title: `${who} ${title}`, word };
}

export const PAD_MODES: readonly PadMode[] = [
  mode("USER", "INPUT_NOPULL", "input", GPIO_MODE_USER_STD_INPUT_NOPULL),
  mode("USER", "INPUT_PULLDOWN", "input, pull-down", GPIO_MODE_USER_STD_INPUT_PULLDOWN),
  mode("USER", "INPUT_PULLUP", "input, pull-up", GPIO_MODE_USER_STD_INPUT_PULLUP),
  mode("USER", "OUTPUT", "output", GPIO_MODE_USER_STD_OUTPUT),
  mode("USER", "BIDIRECTIONAL", "bidirectional", GPIO_MODE_USER_STD_BIDIRECTIONAL),
  mode("USER", "OUT_MONITORED", "output, monitored", GPIO_MODE_USER_STD_OUT_MONITORED),
  mode("USER", "ANALOG", "analog", GPIO_MODE_USER_STD_ANALOG),
  mode("MGMT", "INPUT_NOPULL", "input", GPIO_MODE_MGMT_STD_INPUT_NOPULL),
  mode("MGMT", "INPUT_PULLDOWN", "input, pull-down", GPIO_MODE_MGMT_STD_INPUT_PULLDOWN),
  mode("MGMT", "INPUT_PULLUP", "input, pull-up", GPIO_MODE_MGMT_STD_INPUT_PULLUP),
  mode("MGMT", "OUTPUT", "output", GPIO_MODE_MGMT_STD_OUTPUT),
  mode("MGMT", "BIDIRECTIONAL", "bidirectional", GPIO_MODE_MGMT_STD_BIDIRECTIONAL),
  mode("MGMT", "ANALOG", "analog", GPIO_MODE_MGMT_STD_ANALOG),
];

export function findMode(word: number): PadMode | undefined {
  return PAD_MODES.find((known) => known.word === word);
}

/** A word's name for people. */
export function modeTitle(word: number): string {
  if (word === FUNCTION_DRIVEN) return "Management, on demand";
  return findMode(word)?.title ?? `${word & 1 ? "Management" : "User"}, custom`;
}

export const CONFIG_WIDTH = 13;

/** The fields of a pad's configuration word, from bit 0 up: name, width and meaning. */
export const CONFIG_FIELDS = [
  ["mgmt_en", 1, "Management owns the pad, and not the user project"],
  ["out_dis", 1, "Turns management's driver off; ignored in user mode"],
  ["hold", 1, "Hold override"],
  ["inp_dis", 1, "Turns the input off, so that it reads 0"],
  ["ib_mode", 1, "Input buffer mode"],
  ["ana_en", 1, "Analog switch enable"],
  ["ana_sel", 1, "Analog bus select"],
  ["ana_pol", 1, "Analog polarity"],
  ["slow", 1, "Slow slew"],
  ["vtrip", 1, "Input trip point"],
  [
    "dm",
    3,
    "Drive mode: 0 off, 1 input, 2 pull-up, 3 pull-down, 4 low only, 5 high only, 6 strong, 7 weak",
  ],
] as const;

export const CONFIG_BITS = {
  management: 0,
  outputDisable: 1,
  inputDisable: 3,
  driveMode: 10,
} as const;

export const DRIVE_MODE = { off: 0, input: 1, pullUp: 2, pullDown: 3 } as const;

/** The drive modes in which a pad cell drives each level strongly, or through a resistor. */
export const DRIVES = {
  strongLow: [2, 4, 6],
  strongHigh: [3, 5, 6],
  weakLow: [3, 7],
  weakHigh: [2, 7],
} as const;

/** Configuration words by pad number. */
export type PadModes = Readonly<Record<number, number>>;

/** A management pad whose special function decides whether it drives. */
const FUNCTION_DRIVEN = 0x1803;

/** What a pad's staging register holds after power-on. It never follows `user_defines.v`. */
export function stagedAtPowerOn(pad: number): number {
  if (pad <= 1 || pad >= 36) return FUNCTION_DRIVEN;
  return pad === 3 ? GPIO_MODE_MGMT_STD_INPUT_PULLUP : GPIO_MODE_MGMT_STD_INPUT_NOPULL;
}

/** The word that is in force at a pad after power-on. */
export function activeAtPowerOn(pad: number, userDefines: PadModes): number {
  if (pad < FIRST_USER_DEFINED_PAD) return stagedAtPowerOn(pad);
  return userDefines[pad] ?? GPIO_MODE_MGMT_STD_INPUT_NOPULL;
}

/** Pads 36 and 37 start with two words that differ, though both are inputs of management's. */
export function actAlike(pad: number, a: number, b: number): boolean {
  const shipped = [GPIO_MODE_MGMT_STD_INPUT_NOPULL, FUNCTION_DRIVEN];
  return a === b || (pad >= 36 && shipped.includes(a) && shipped.includes(b));
}

export function hexDigits(value: number | bigint, digits: number): string {
  return value.toString(16).padStart(digits, "0");
}
