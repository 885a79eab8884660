/** Caravan is Caravel with pads 14 to 24 made into bare analog pins. */
export type Chip = "caravel" | "caravan";

export const CHIP_TITLES: Readonly<Record<Chip, string>> = {
  caravel: "Caravel",
  caravan: "Caravan",
};

export const PAD_COUNT = 38;
export const ALL_PADS: readonly number[] = Array.from({ length: PAD_COUNT }, (_, pad) => pad);

/** The housekeeping SPI's pads. */
export const SPI_PADS = { sdo: 1, sdi: 2, csb: 3, sck: 4 } as const;

/** The pads whose driver housekeeping switches directly, with no transfer. */
export const THREE_WIRE_PADS: readonly number[] = [0, 1, 35, 36, 37];

/** Pads below this one have a power-on mode that `user_defines.v` cannot change. */
export const FIRST_USER_DEFINED_PAD = 5;

/** The pads of the first serial chain are below this one. */
export const CHAIN_LENGTH = 19;

export function isDigital(chip: Chip, pad: number): boolean {
  return chip === "caravel" || pad < 14 || pad > 24;
}

/** In order, so that the pad behind bit `i` of `io_in`, `io_out` and `io_oeb` is at index `i`. */
export function digitalPads(chip: Chip): number[] {
  return ALL_PADS.filter((pad) => isDigital(chip, pad));
}

/** The two serial chains, each in the order in which data flows through its pads. */
export function chainsOf(chip: Chip): [number[], number[]] {
  const pads = digitalPads(chip);
  return [
    pads.filter((pad) => pad < CHAIN_LENGTH),
    pads.filter((pad) => pad >= CHAIN_LENGTH).reverse(),
  ];
}

export function padMask(pads: readonly number[]): bigint {
  return pads.reduce((mask, pad) => mask | (1n << BigInt(pad)), 0n);
}

export function hasBit(bits: bigint, index: number): boolean {
  return ((bits >> BigInt(index)) & 1n) === 1n;
}

/** What turns a special function on. The model has a signal of each name. */
export type FunctionSwitch =
  | "debugOn"
  | "spiOn"
  | "uartOn"
  | "irq1On"
  | "irq2On"
  | "userFlashOn"
  | "trapOn"
  | "coreClockOn"
  | "userClockOn"
  | "spareCoreClockOn"
  | "spareUserClockOn"
  | "spiMasterOn"
  | "quadOn";

/** A second job that housekeeping has for a pad. */
export interface SpecialFunction {
  readonly label: string;
  readonly title: string;
  readonly switch: FunctionSwitch;
}

const FUNCTIONS: Readonly<Record<number, readonly [string, string, FunctionSwitch]>> = {
  0: ["debug", "Debug port", "debugOn"],
  1: ["SDO", "Housekeeping SPI data out", "spiOn"],
  2: ["SDI", "Housekeeping SPI data in", "spiOn"],
  3: ["CSB", "Housekeeping SPI select", "spiOn"],
  4: ["SCK", "Housekeeping SPI clock", "spiOn"],
  5: ["rx", "UART receive", "uartOn"],
  6: ["tx", "UART transmit", "uartOn"],
  7: ["irq1", "Interrupt input 1", "irq1On"],
  8: ["f.csb", "User flash select", "userFlashOn"],
  9: ["f.sck", "User flash clock", "userFlashOn"],
  10: ["f.io0", "User flash data out", "userFlashOn"],
  11: ["f.io1", "User flash data in", "userFlashOn"],
  12: ["irq2", "Interrupt input 2", "irq2On"],
  13: ["trap", "CPU trap monitor", "trapOn"],
  14: ["clk", "Core clock monitor", "coreClockOn"],
  15: ["clk2", "User clock monitor", "userClockOn"],
  32: ["m.sck", "SPI master clock", "spiMasterOn"],
  33: ["m.csb", "SPI master select", "spiMasterOn"],
  34: ["m.sdi", "SPI master data in", "spiMasterOn"],
  35: ["m.sdo", "SPI master data out", "spiMasterOn"],
  36: ["io2", "Management flash IO2", "quadOn"],
  37: ["io3", "Management flash IO3", "quadOn"],
};

const CARAVAN_FUNCTIONS: typeof FUNCTIONS = {
  ...FUNCTIONS,
  30: ["clk", "Core clock monitor", "spareCoreClockOn"],
  31: ["clk2", "User clock monitor", "spareUserClockOn"],
};

export function specialFunction(chip: Chip, pad: number): SpecialFunction | undefined {
  const row = (chip === "caravan" ? CARAVAN_FUNCTIONS : FUNCTIONS)[pad];
  return row && isDigital(chip, pad) ? { label: row[0], title: row[1], switch: row[2] } : undefined;
}

/** Such as "pad 5" or "pads 5–8, 12". */
export function listPads(pads: readonly number[]): string {
  return `${pads.length === 1 ? "pad" : "pads"} ${listRanges(pads)}`;
}

/** Ascending numbers, such as "5–8, 12". */
export function listRanges(numbers: readonly number[]): string {
  const starts = numbers.filter((number) => !numbers.includes(number - 1));
  const ends = numbers.filter((number) => !numbers.includes(number + 1));
  return starts
    .map((start, i) => (start === ends[i] ? `${start}` : `${start}–${ends[i]}`))
    .join(", ");
}
