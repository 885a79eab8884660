import { component, mux } from "@lateen/hdl-core";
import { withOptions } from "../options";
import { requireThat } from "../require";

/** For each width from 2, the smallest primitive polynomial, without its top term. */
const PRIMITIVE = [
  0x3, 0x3, 0x3, 0x5, 0x3, 0x3, 0x1d, 0x11, 0x9, 0x5, 0x53, 0x1b, 0x2b, 0x3, 0x2d, 0x9, 0x27, 0x27,
  0x9, 0x5, 0x3, 0x21, 0x1b, 0x9, 0x47, 0x27, 0x9, 0x5, 0x53, 0x9, 0xaf,
];

export interface LfsrOptions {
  /** Without its top term. By default a primitive one, for widths 2 to 32. */
  readonly polynomial?: bigint;
  /** Not 0. Default 1. */
  readonly seed?: bigint | number;
}

/** A Galois shift register. With a primitive polynomial it visits every value but 0. */
export const Lfsr = withOptions(
  "lfsr",
  1,
  component("lfsr", (m, width: number, options: LfsrOptions = {}) => {
    const { polynomial = PRIMITIVE[width - 2], seed = 1 } = options;
    requireThat(polynomial !== undefined, `give a polynomial for an LFSR of ${width} bits`);
    requireThat(BigInt(seed) !== 0n, "an LFSR that starts at 0 stays there");
    const enable = m.input(1, { init: 1 });
    const value = m.output(width, { init: seed });

    m.if(enable, () => m.sync(value, value.shl(1).xor(mux(value.bit(-1), polynomial, 0))));
    return { enable, value };
  }),
);
