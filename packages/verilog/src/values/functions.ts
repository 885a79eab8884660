// The system functions and methods whose result depends on their arguments alone.
import { bitLength } from "@lateen/netlist";
import { BIT, INT, INTEGER, REAL, SHORTREAL, vectorType } from "../tree";
import type { IntegralType, Type, Value, Vector } from "../tree";
import { defaultValue, packBits } from "./convert";
import { enumName } from "./format";
import { allX, bitsOf, countOnes, knownOnes, mask, sameVector, unknownOf } from "./vector";

export interface PureFunction {
  readonly result: Type;
  /** The least and the most arguments. */
  readonly count: readonly [number, number];
  /** What every argument is converted to, if anything. */
  readonly takes?: Type | undefined;
  readonly apply: (args: readonly Value[], types: readonly Type[]) => Value;
}

const REAL_FUNCTIONS: Readonly<Record<string, (...args: number[]) => number>> = {
  ...{ $ln: Math.log, $log10: Math.log10, $exp: Math.exp, $sqrt: Math.sqrt, $pow: Math.pow },
  ...{ $floor: Math.floor, $ceil: Math.ceil, $hypot: Math.hypot, $atan2: Math.atan2 },
  ...{ $sin: Math.sin, $cos: Math.cos, $tan: Math.tan },
  ...{ $asin: Math.asin, $acos: Math.acos, $atan: Math.atan },
  ...{ $sinh: Math.sinh, $cosh: Math.cosh, $tanh: Math.tanh },
  ...{ $asinh: Math.asinh, $acosh: Math.acosh, $atanh: Math.atanh },
};

const scratch = new DataView(new ArrayBuffer(8));

function ofBits(result: Type, apply: (bits: Vector) => Value): PureFunction {
  return {
    result,
    count: [1, 1],
    apply: (args, types) => apply(packBits(args[0] as Value, types[0] as Type).bits),
  };
}

function ofReal(result: Type, apply: (real: number) => Value): PureFunction {
  return { result, count: [1, 1], takes: REAL, apply: (args) => apply(args[0] as number) };
}

function countBits(args: readonly Value[], types: readonly Type[]): bigint {
  const { bits, width } = packBits(args[0] as Value, types[0] as Type);
  let chosen = 0n;
  for (const control of args.slice(1) as Vector[]) {
    const like = (plane: bigint, wanted: bigint): bigint => (wanted & 1n ? plane : ~plane);
    chosen |= like(bitsOf(bits), bitsOf(control)) & like(unknownOf(bits), unknownOf(control));
  }
  return BigInt(countOnes(chosen & mask(width)));
}

export const PURE_FUNCTIONS: ReadonlyMap<string, PureFunction> = new Map<string, PureFunction>([
  ...Object.entries(REAL_FUNCTIONS).map(([name, apply]): [string, PureFunction] => [
    name,
    {
      result: REAL,
      count: [apply.length, apply.length],
      takes: REAL,
      apply: (args) => apply(...(args as number[])),
    },
  ]),
  ...Object.entries<PureFunction>({
    $clog2: ofBits(INTEGER, (n) =>
      typeof n === "bigint" ? BigInt(n > 0n ? bitLength(n - 1n) : 0) : allX(32),
    ),
    $countones: ofBits(INT, (bits) => BigInt(countOnes(knownOnes(bits)))),
    $onehot: ofBits(BIT, (bits) => BigInt(countOnes(knownOnes(bits)) === 1)),
    $onehot0: ofBits(BIT, (bits) => BigInt(countOnes(knownOnes(bits)) <= 1)),
    $isunknown: ofBits(BIT, (bits) => BigInt(typeof bits !== "bigint")),
    $countbits: { result: INT, count: [2, Infinity], apply: countBits },
    $itor: ofReal(REAL, (real) => Math.sign(real) * Math.round(Math.abs(real))),
    $rtoi: ofReal(INTEGER, (real) =>
      Number.isFinite(real) ? BigInt(Math.trunc(real)) & mask(32) : allX(32),
    ),
    $realtobits: ofReal(
      vectorType(64),
      (real) => (scratch.setFloat64(0, real), scratch.getBigUint64(0)),
    ),
    $shortrealtobits: ofReal(
      vectorType(32),
      (real) => (scratch.setFloat32(0, real), BigInt(scratch.getUint32(0))),
    ),
    $bitstoreal: ofBits(
      REAL,
      (bits) => (scratch.setBigUint64(0, knownOnes(bits)), scratch.getFloat64(0)),
    ),
    $bitstoshortreal: ofBits(
      SHORTREAL,
      (bits) => (scratch.setUint32(0, Number(knownOnes(bits) & mask(32))), scratch.getFloat32(0)),
    ),
  }),
]);

const toInt = (value: Value | undefined): number =>
  Number(BigInt.asIntN(32, knownOnes(value as Vector)));
const fromInt = (value: number): bigint => BigInt(value) & mask(32);
const RADIXES: Readonly<Record<string, [prefix: string, digits: RegExp]>> = {
  atoi: ["0", /^[\d_]*/],
  atohex: ["0x0", /^[\da-f_]*/i],
  atooct: ["0o0", /^[0-7_]*/],
  atobin: ["0b0", /^[01_]*/],
};

/** The result of a string's method that leaves the string alone; nothing for any other. */
export function stringMethod(
  name: string,
  text: string,
  args: readonly Value[],
): Value | undefined {
  const order = (a: string, b: string): bigint => fromInt(a < b ? -1 : a > b ? 1 : 0);
  switch (name) {
    case "len":
      return BigInt(text.length);
    case "getc":
      return BigInt(text.charCodeAt(toInt(args[0])) || 0);
    case "toupper":
      return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
    case "tolower":
      return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
    case "compare":
      return order(text, args[0] as string);
    case "icompare":
      return order(text.toLowerCase(), (args[0] as string).toLowerCase());
    case "substr": {
      const [from, to] = [toInt(args[0]), toInt(args[1])];
      return from < 0 || to >= text.length ? "" : text.slice(from, to + 1);
    }
    case "atoreal":
      return parseFloat(text.replaceAll("_", "")) || 0;
  }
  const [prefix, digits] = RADIXES[name] ?? [];
  if (!digits) return undefined;
  const negative = text.startsWith("-");
  const size = BigInt(
    prefix + (digits.exec(text.slice(Number(negative)))?.[0] ?? "").replaceAll("_", ""),
  );
  return (negative ? -size : size) & mask(32);
}

/** `name`, `next` or `prev`. Elaboration has made constants of the others. */
export function enumMethod(
  name: string,
  value: Vector,
  type: IntegralType,
  args: readonly Value[],
): Value {
  if (name === "name") return enumName(value, type) ?? "";
  const members = type.shape?.kind === "enum" ? type.shape.members : [];
  const position = members.findIndex((member) => sameVector(member.value, value));
  const step = (args.length > 0 ? toInt(args[0]) : 1) * (name === "next" ? 1 : -1);
  return (
    (position < 0 ? undefined : members.at((position + step) % members.length)?.value) ??
    defaultValue(type)
  );
}
