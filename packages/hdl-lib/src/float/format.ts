import { Shape, enumeration, struct, type ValueOf } from "@lateen/hdl-core";
import { floatToNumber, numberToFloat } from "@lateen/netlist";
import { requireCount, requireThat } from "../require";

const WIDEST_EXPONENT = 32;
const WIDEST_FRACTION = 1024;

/**
 * An IEEE 754 binary format. As a shape it holds plain bits, which the page shows as a number.
 * Made by `floatFormat`.
 */
export class FloatFormat extends Shape {
  readonly exponentWidth: number;
  readonly fractionWidth: number;

  constructor(exponentWidth: number, fractionWidth: number) {
    const type = { kind: "float", exponentWidth, fractionWidth } as const;
    super({ width: 1 + exponentWidth + fractionWidth, signed: false, type });
    this.exponentWidth = exponentWidth;
    this.fractionWidth = fractionWidth;
  }

  /** The bits of a significand, with the one that is not stored. */
  get precision(): number {
    return this.fractionWidth + 1;
  }

  /** What the exponent field holds for 1.0. */
  get bias(): number {
    return 2 ** (this.exponentWidth - 1) - 1;
  }

  /** The bits nearest to a JavaScript number: `t.set(dut.a, float32.toBits(1.5))`. */
  toBits(number: number): bigint {
    return numberToFloat(number, this);
  }

  /** The JavaScript number nearest to some bits. */
  toNumber(bits: bigint): number {
    return floatToNumber(bits, this);
  }
}

/** The format with a sign, and these numbers of exponent and stored fraction bits. */
export function floatFormat(exponentWidth: number, fractionWidth: number): FloatFormat {
  requireCount(exponentWidth, "an exponent's width", 2);
  requireCount(fractionWidth, "a fraction's width");
  requireThat(
    exponentWidth <= WIDEST_EXPONENT && fractionWidth <= WIDEST_FRACTION,
    `a float has at most ${WIDEST_EXPONENT} exponent and ${WIDEST_FRACTION} fraction bits`,
  );
  return new FloatFormat(exponentWidth, fractionWidth);
}

export function requireFormat(format: FloatFormat): void {
  requireThat(
    format instanceof FloatFormat,
    "expected a format, such as float32 or floatFormat(4, 3)",
  );
}

/** Half precision: 5 exponent and 10 fraction bits. */
export const float16: FloatFormat = floatFormat(5, 10);
/** The top half of a `float32`: 8 exponent and 7 fraction bits. */
export const bfloat16: FloatFormat = floatFormat(8, 7);
/** Single precision: 8 exponent and 23 fraction bits. */
export const float32: FloatFormat = floatFormat(8, 23);
/** Double precision: 11 exponent and 52 fraction bits. */
export const float64: FloatFormat = floatFormat(11, 52);

/** The five rounding modes, numbered as RISC-V's `frm`. */
export const Rounding = enumeration([
  "nearestEven",
  "towardZero",
  "towardNegative",
  "towardPositive",
  "nearestAway",
]);
export type Rounding = ValueOf<typeof Rounding>;

/** The five exceptions, laid out as RISC-V's `fflags`. Tininess is detected after rounding. */
export const FloatFlags = struct({
  inexact: 1,
  underflow: 1,
  overflow: 1,
  divideByZero: 1,
  invalid: 1,
});
export type FloatFlags = ValueOf<typeof FloatFlags>;

/** How `a` stands to `b`. It is `unordered` if either is a NaN. */
export const FloatOrder = enumeration(["less", "equal", "greater", "unordered"]);
export type FloatOrder = ValueOf<typeof FloatOrder>;
