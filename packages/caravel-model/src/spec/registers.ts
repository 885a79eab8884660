import { CONFIG_FIELDS, hexDigits, stagedAtPowerOn } from "./modes";
import { ALL_PADS, THREE_WIRE_PADS, type Chip } from "./pads";
import { ANALYSER, SOC, SYSTEM, type FieldRow, type Row } from "./register-table";

export interface RegisterField {
  readonly name: string;
  readonly offset: number;
  readonly width: number;
  readonly about: string;
}

export interface Register {
  /** As firmware spells it. */
  readonly name: RegisterName;
  /** Housekeeping's registers are in the harness. The SoC's are reached by firmware alone. */
  readonly owner: "housekeeping" | "soc";
  /** On the Wishbone bus. */
  readonly address: number;
  /** The SPI address of each byte, the least significant first. */
  readonly spi: readonly number[];
  readonly width: number;
  readonly fields: readonly RegisterField[];
  readonly writable: boolean;
  /** Absent where the value comes from the chip's pins or its build. */
  readonly reset: number | undefined;
  readonly about: string;
  /** What people get wrong about it. */
  readonly trap?: string | undefined;
}

function register(
  name: string,
  { at, spi = [], reset = 0, readOnly, about, trap, ...row }: Row,
): Register {
  let width = 0;
  const fields = row.fields.map(([field, bits, meaning]) => {
    width += bits;
    return { name: field, offset: width - bits, width: bits, about: meaning };
  });
  const owner = spi.length > 0 ? "housekeeping" : "soc";
  const known = reset === "live" ? undefined : reset;
  return {
    name: name as RegisterName,
    owner,
    address: at,
    spi,
    width,
    fields,
    writable: !readOnly,
    reset: known,
    about,
    trap,
  };
}

export type AnalyserGroup = keyof typeof ANALYSER;
export const ANALYSER_WORDS = [0, 1, 2, 3] as const;

/** A register's name in firmware. */
export type RegisterName =
  | keyof typeof SYSTEM
  | keyof typeof SOC
  | `reg_mprj_io_${number}`
  | `reg_la${(typeof ANALYSER_WORDS)[number]}_${AnalyserGroup}`;

function padRegister(pad: number): Register {
  const acts =
    pad === 3 ? "turns the SPI off" : THREE_WIRE_PADS.includes(pad) && "turns the pad's driver on";
  return register(`reg_mprj_io_${pad}`, {
    at: 0x26000024 + 4 * pad,
    spi: [0x1e + 2 * pad, 0x1d + 2 * pad],
    reset: stagedAtPowerOn(pad),
    about: `Staged mode of pad ${pad}`,
    fields: CONFIG_FIELDS,
    trap: acts ? `Bit 3 ${acts} at once, with no transfer.` : undefined,
  });
}

function describe(chip: Chip): Register[] {
  const spareMonitors: FieldRow[] = [
    ["user_clk2", 1, "User clock on pad 31"],
    ["core_clk2", 1, "Core clock on pad 30"],
  ];
  const monitors = SYSTEM.reg_clk_out_dest;
  const fields = [...monitors.fields, ...(chip === "caravan" ? spareMonitors : [])];
  const named = (rows: Record<string, Row>): Register[] =>
    Object.entries(rows).map(([name, row]) => register(name, row));
  const housekeeping = [
    ...named({ ...SYSTEM, reg_clk_out_dest: { ...monitors, fields } }),
    ...ALL_PADS.map(padRegister),
  ];
  const analyser = Object.entries(ANALYSER).flatMap(([group, row]) =>
    ANALYSER_WORDS.map((word) =>
      register(`reg_la${word}_${group}`, {
        ...row,
        at: row.at + 4 * (3 - word),
        about: `Logic analyser ${row.about}`,
        fields: [["bits", 32, `Bits ${32 * word + 31} to ${32 * word}`]],
      }),
    ),
  );
  return [
    ...housekeeping.sort((a, b) => Math.min(...a.spi) - Math.min(...b.spi)),
    ...named(SOC),
    ...analyser,
  ];
}

const REGISTERS = { caravel: describe("caravel"), caravan: describe("caravan") };

/** Housekeeping's registers in SPI order, and then the SoC's. */
export function registersOf(chip: Chip = "caravel"): readonly Register[] {
  return REGISTERS[chip];
}

export function findRegister(key: string | number, chip: Chip = "caravel"): Register | undefined {
  return REGISTERS[chip].find(({ name, address }) => name === key || address === key);
}

/** The first address of the user project's Wishbone space, which ends at 0x3fffffff. */
export const USER_SPACE = 0x30000000;

/** Such as `1d–1e`. The SoC's registers have none. */
export function spiAddresses({ spi }: Register): string {
  const ends = spi.length > 0 ? [Math.min(...spi), Math.max(...spi)] : [];
  return [...new Set(ends)].map((address) => hexDigits(address, 2)).join("–");
}

export function fieldBits({ offset, width }: RegisterField): string {
  return width > 1 ? `${offset + width - 1}:${offset}` : `${offset}`;
}
