import { cat, component, constant, mux, type Value } from "@lateen/hdl-core";
import { requireCount } from "../require";

/** A CRC in the usual six parameters (Williams, 1993). */
export interface CrcAlgorithm {
  readonly width: number;
  /** Without its top term. */
  readonly polynomial: bigint;
  readonly init: bigint;
  /** Each word goes in least significant bit first. */
  readonly reflectInput: boolean;
  readonly reflectOutput: boolean;
  readonly xorOutput: bigint;
}

function algorithm(
  width: number,
  polynomial: bigint,
  init: bigint,
  reflected: boolean,
  xorOutput: bigint,
): CrcAlgorithm {
  return { width, polynomial, init, reflectInput: reflected, reflectOutput: reflected, xorOutput };
}

/** Common algorithms. */
export const CRC = {
  usb5: algorithm(5, 0x05n, 0x1fn, true, 0x1fn),
  mmc7: algorithm(7, 0x09n, 0n, false, 0n),
  smbus8: algorithm(8, 0x07n, 0n, false, 0n),
  xmodem16: algorithm(16, 0x1021n, 0n, false, 0n),
  modbus16: algorithm(16, 0x8005n, 0xffffn, true, 0n),
  usb16: algorithm(16, 0x8005n, 0xffffn, true, 0xffffn),
  ethernet32: algorithm(32, 0x04c11db7n, 0xffffffffn, true, 0xffffffffn),
  castagnoli32: algorithm(32, 0x1edc6f41n, 0xffffffffn, true, 0xffffffffn),
} as const;

/** The CRC register after a word of any width, as one level of parities. */
export function crcStep(
  { width, polynomial, reflectInput }: CrcAlgorithm,
  state: Value,
  data: Value,
): Value {
  // The division is linear, so it is run here on sets of input bits, each kept as a mask.
  let register = Array.from({ length: width }, (_, bit) => 1n << BigInt(bit));
  for (let step = 0; step < data.width; step++) {
    const dataBit = reflectInput ? step : data.width - 1 - step;
    const feedback = (register.at(-1) ?? 0n) ^ (1n << BigInt(width + dataBit));
    register = [0n, ...register.slice(0, -1)].map((terms, bit) =>
      (polynomial >> BigInt(bit)) & 1n ? terms ^ feedback : terms,
    );
  }
  const inputs = cat(state, data);
  return cat(register.map((terms) => inputs.and(constant(terms, inputs.width)).parity()));
}

/**
 * The CRC of the words given while `valid`, shown from the cycle after each. `start` begins a new
 * message, with that cycle's word as its first if there is one.
 */
export const Crc = component("crc", (m, parameters: CrcAlgorithm, dataWidth: number = 8) => {
  const { width, init, reflectOutput, xorOutput } = parameters;
  requireCount(dataWidth, "a word's width");
  const start = m.input(1, { init: 0 });
  const valid = m.input(1);
  const data = m.input(dataWidth);
  const crc = m.output(width);
  const state = m.signal(width, { init });

  const before = mux(start, constant(init, width), state);
  m.sync(state, mux(valid, crcStep(parameters, before, data), before));
  m.comb(crc, (reflectOutput ? state.reverse() : state).xor(xorOutput));
  return { start, valid, data, crc };
});
