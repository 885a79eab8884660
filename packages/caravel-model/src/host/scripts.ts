// Transactions as generators, so that a bench, which awaits, and the page, which does not, share them.
import { encode } from "@lateen/hdl-core";
import { designError } from "@lateen/netlist";
import { CpuRequest, SpiRequest } from "../hardware/board/requests";
import { fitsBits } from "../hardware/options";
import { CONFIG_WIDTH, type PadModes } from "../spec/modes";
import { findRegister, type Register, type RegisterName } from "../spec/registers";

/** The simulated chip, as a script sees it. */
export interface Pins {
  get(path: string): bigint;
  set(input: string, bits: bigint): void;
}

/** Let time pass until a signal has a level, or for some cycles. */
export type Wait =
  { readonly signal: string; readonly level: bigint } | { readonly cycles: number };

export type Script<Result = void> = Generator<Wait, Result, void>;

export type Bus = "wishbone" | "spi";

/** No wait of a script lasts longer than this many cycles unless something is stuck. */
export const LONGEST_WAIT = 100_000;

const SPI_COMMANDS = {
  write: 0x80,
  read: 0x40,
  managementFlash: 0xc4,
  userFlash: 0xc2,
} as const;

export function refuse(message: string, fix?: string): never {
  throw designError({ code: "caravel-host", message, fix });
}

export function checked(value: number | bigint, width: number, what: string): number {
  const fits = typeof value !== "string" && fitsBits(Number(value), width);
  return fits
    ? Number(value)
    : refuse(`${what} must be a whole number of ${width} bits, but is ${value}`);
}

export function registerNamed(name: string): Register {
  return (
    findRegister(name) ??
    refuse(`there is no register ${name}`, "use a name such as reg_mprj_io_8 or reg_mprj_datal")
  );
}

function* handshake(pins: Pins, host: "cpu" | "host", input: string, request: bigint): Script {
  if (pins.get(`${input}.start`))
    refuse("the last transaction has not ended", "await each before the next");
  yield { signal: `${host}.done`, level: 0n };
  pins.set(input, request | 1n);
  try {
    yield { signal: `${host}.done`, level: 1n };
  } finally {
    pins.set(input, request);
  }
  yield { signal: `${host}.done`, level: 0n };
}

/** Ends a transaction that was left half done, as by a step back into it. */
export function* finishPending(pins: Pins): Script {
  for (const [host, input] of [
    ["cpu", "cpu_request"],
    ["host", "spi_request"],
  ] as const) {
    if (!pins.get(`${input}.start`)) continue;
    yield { signal: `${host}.done`, level: 1n };
    pins.set(input, pins.get(input) & ~1n);
  }
  if (!pins.get("host.driving")) return;
  pins.set("spi_request", encode(SpiRequest, { close: true }));
  yield { signal: "host.driving", level: 0n };
  pins.set("spi_request", 0n);
}

/** One Wishbone access, a write if there is `data`. Gives nothing if it is never acknowledged. */
export function* access(
  pins: Pins,
  address: number,
  data?: number,
  select = 0xf,
): Script<number | undefined> {
  const request = encode(CpuRequest, {
    write: data !== undefined,
    select,
    address,
    data: data ?? 0,
  });
  yield* handshake(pins, "cpu", "cpu_request", request);
  return pins.get("cpu.result.answered") ? Number(pins.get("cpu.result.data")) : undefined;
}

/** One SPI frame. Gives a byte for each that was sent, or nothing where SDO floated. */
export function* frame(pins: Pins, bytes: readonly number[]): Script<(number | undefined)[]> {
  const received: (number | undefined)[] = [];
  if (pins.get("power")) yield { signal: "core.porb", level: 1n };
  for (const [index, byte] of bytes.map((value) => checked(value, 8, "a byte")).entries()) {
    yield* handshake(
      pins,
      "host",
      "spi_request",
      encode(SpiRequest, { byte, last: index === bytes.length - 1 }),
    );
    received.push(
      pins.get("host.result.answered") ? Number(pins.get("host.result.received")) : undefined,
    );
  }
  return received;
}

/** A register's first SPI address, and which of its bytes each address from there holds. */
function spiLayout({ name, spi }: Register): { first: number; lanes: number[] } {
  if (spi.length === 0) refuse(`${name} is in the SoC, which the SPI cannot reach`, "use firmware");
  const first = Math.min(...spi);
  return { first, lanes: spi.map((_, index) => spi.indexOf(first + index)) };
}

export function* readRegister(
  pins: Pins,
  bus: Bus,
  register: Register,
): Script<number | undefined> {
  if (bus === "wishbone") return yield* access(pins, register.address);
  const { first, lanes } = spiLayout(register);
  const answer = yield* frame(pins, [SPI_COMMANDS.read, first, ...lanes.map(() => 0)]);
  const bytes = answer.slice(2);
  if (bytes.includes(undefined)) return undefined;
  return lanes.reduce((value, lane, index) => value + (bytes[index] ?? 0) * 256 ** lane, 0);
}

/** Tells whether the write was acknowledged, which over SPI cannot be known and is taken as so. */
export function* writeRegister(
  pins: Pins,
  bus: Bus,
  register: Register,
  value: number,
): Script<boolean> {
  if (bus === "wishbone") return (yield* access(pins, register.address, value)) !== undefined;
  const { first, lanes } = spiLayout(register);
  yield* frame(pins, [
    SPI_COMMANDS.write,
    first,
    ...lanes.map((lane) => (value >>> (8 * lane)) & 0xff),
  ]);
  return true;
}

export type Write = readonly [register: RegisterName, value: number];

/** Stops at the first write that is not acknowledged, and tells whether all were. */
export function* writeAll(pins: Pins, bus: Bus, writes: readonly Write[]): Script<boolean> {
  for (const [name, value] of writes) {
    if (!(yield* writeRegister(pins, bus, registerNamed(name), value))) return false;
  }
  return true;
}

export function stagingWrites(modes: PadModes): Write[] {
  return Object.entries(modes).map(([pad, word]) => [
    registerNamed(`reg_mprj_io_${pad}`).name,
    checked(word, CONFIG_WIDTH, `the mode of pad ${pad}`),
  ]);
}

/** Starts a transfer and waits for its end. */
export function* transfer(pins: Pins, bus: Bus): Script<boolean> {
  const xfer = registerNamed("reg_mprj_xfer");
  // A write of one byte, and then a spare one whose clock edges clear the request.
  if (bus === "spi") yield* frame(pins, [SPI_COMMANDS.write | (1 << 3), ...xfer.spi, 1, 0]);
  else if (!(yield* writeRegister(pins, bus, xfer, 1))) return false;
  yield { signal: "core.housekeeping.busy", level: 0n };
  return true;
}
