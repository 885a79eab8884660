// The formats of `$display` and its kin.
import { elementType } from "../tree";
import type { Expression, IntegralType, Type, Value, Vector } from "../tree";
import { convertValue, packBits, realToVector } from "./convert";
import { REAL, vectorType } from "../tree";
import { bitsToText, extractBits, knownOnes, mask, numberOf, sameVector } from "./vector";

/** One `%` of a format. */
export interface FormatSpec {
  /** In lower case, with `x` as `h`. */
  readonly letter: string;
  readonly upperCase: boolean;
  /** Absent for the natural width. 0 asks for the least. */
  readonly width?: number | undefined;
  readonly precision?: number | undefined;
  readonly left: boolean;
  readonly zeros: boolean;
  readonly plus: boolean;
}

/** `%m` and `%l` take no argument, and a format may have more fields than there are arguments. */
export type DisplayPiece =
  | string
  | {
      spec: FormatSpec;
      argument: Expression | undefined;
      /** No field asked for it. */
      bare?: true;
    };

const FIELD = /%([-+0]*?)([1-9]\d*|0(?![-+\d]))?(?:\.(\d*))?([a-z%])/gi;

export function parseFormat(format: string): (string | FormatSpec)[] {
  const pieces: (string | FormatSpec)[] = [];
  let position = 0;
  for (const {
    0: whole,
    1: flags = "",
    2: width,
    3: precision,
    4: letter = "",
    index,
  } of format.matchAll(FIELD)) {
    pieces.push(format.slice(position, index));
    position = index + whole.length;
    pieces.push(
      letter === "%"
        ? "%"
        : {
            letter: letter.toLowerCase().replace("x", "h"),
            upperCase: letter !== letter.toLowerCase(),
            width: width === undefined ? undefined : Number(width),
            precision: precision === undefined ? undefined : Number(precision),
            left: flags.includes("-"),
            zeros: flags.includes("0"),
            plus: flags.includes("+"),
          },
    );
  }
  return [...pieces, format.slice(position)].filter((piece) => piece !== "");
}

/**
 * Pairs the fields of each string literal with the arguments after it. One that no field takes is
 * shown in `radix`, as `$displayh` has `h`. `firstFormat` is the text of a first argument that is no literal.
 */
export function planDisplay(
  args: readonly Expression[],
  radix = "d",
  firstFormat?: string,
): DisplayPiece[] {
  const pieces: DisplayPiece[] = [];
  for (let next = 0; next < args.length;) {
    const argument = args[next++] as Expression;
    const literal = argument.kind === "constant" ? argument.text : undefined;
    const format = (next === 1 ? firstFormat : undefined) ?? literal;
    if (argument.kind === "omitted") pieces.push(" ");
    else if (format === undefined) {
      const { kind } = argument.type;
      const letter =
        kind === "integral" ? radix : kind === "real" ? "g" : kind === "string" ? "s" : "p";
      const spec = { letter, upperCase: false, left: false, zeros: false, plus: false };
      pieces.push({ spec, argument, bare: true });
    } else {
      for (const spec of parseFormat(format)) {
        if (typeof spec === "string") pieces.push(spec);
        else pieces.push({ spec, argument: "ml".includes(spec.letter) ? undefined : args[next++] });
      }
    }
  }
  return pieces;
}

export const DIGIT_BITS: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };

/** The characters that the widest decimal of a type takes. */
export function decimalWidth({ width, signed }: IntegralType): number {
  return signed ? `-${1n << BigInt(width - 1)}`.length : `${mask(width)}`.length;
}

/** For every letter but `m`, `l`, `t` and `v`, which need more than a value. */
export function formatValue(spec: FormatSpec, value: Value, type: Type): string {
  const { letter } = spec;
  if (letter === "p") return pad(patternText(value, type), spec, 0, " ");
  if ("efg".includes(letter)) {
    const real = convertValue(value, type, REAL, type.kind === "integral" && type.signed);
    return formatReal(real as number, spec);
  }
  if (typeof value === "string" && letter === "s") return pad(value, spec, 0, " ");
  if (typeof value === "number") {
    const rounded = realToVector(value, 64);
    return formatValue({ ...spec, width: spec.width ?? 0 }, rounded, vectorType(64, true));
  }
  const { bits, width } = packBits(value, type);
  const shape = type.kind === "integral" ? type : vectorType(Math.max(width, 1));
  if (letter === "c") return pad(String.fromCharCode(Number(knownOnes(bits) & 255n)), spec, 0, " ");
  if (letter === "s") return pad(bitsToText(knownOnes(bits)), spec, Math.ceil(width / 8), " ");
  const size = DIGIT_BITS[letter];
  if (size === undefined) {
    const digits =
      typeof bits === "bigint" ? `${numberOf(bits, shape)}` : unknownDigit(bits, width);
    const signed = spec.plus && !digits.startsWith("-") ? `+${digits}` : digits;
    return pad(signed, spec, decimalWidth(shape), spec.zeros ? "0" : " ");
  }
  const all = digitsOf(bits, shape.width, size);
  const least = spec.width === 0 || spec.left ? all.replace(/^0+(?=.)/, "") : all;
  return pad(least, spec, 0, spec.zeros ? "0" : " ");
}

function pad(text: string, spec: FormatSpec, natural: number, fill: string): string {
  const width = spec.width ?? natural;
  if (spec.left) return text.padEnd(width);
  const sign = fill === "0" && /^[-+]/.test(text) ? text.charAt(0) : "";
  return sign + text.slice(sign.length).padStart(width - sign.length, fill);
}

function unknownDigit(value: Exclude<Vector, bigint>, width: number): string {
  const xs = value.bits & value.unknown;
  if (xs !== 0n) return xs === mask(width) ? "x" : "X";
  return value.unknown === mask(width) ? "z" : "Z";
}

function digitsOf(value: Vector, width: number, size: number): string {
  const count = Math.ceil(width / size);
  if (typeof value === "bigint") return value.toString(2 ** size).padStart(count, "0");
  return Array.from({ length: count }, (_, index) => {
    const low = (count - 1 - index) * size;
    const bits = Math.min(size, width - low);
    const digit = extractBits(value, width, low, bits);
    return typeof digit === "bigint" ? digit.toString(16) : unknownDigit(digit, bits);
  }).join("");
}

/** As C's `printf`. */
export function formatReal(value: number, spec: FormatSpec): string {
  const precision = Math.min(spec.precision ?? 6, 100);
  const size = Math.abs(value);
  const exponential = (digits: number): string =>
    size.toExponential(digits).replace(/e([-+])(\d)$/, "e$10$2");
  const fixed = (digits: number): string =>
    size < 1e21 ? size.toFixed(digits) : `${BigInt(size)}${(0).toFixed(digits).slice(1)}`;
  let text: string;
  if (!Number.isFinite(value)) text = Number.isNaN(value) ? "nan" : "inf";
  else if (spec.letter !== "g")
    text = spec.letter === "e" ? exponential(precision) : fixed(precision);
  else {
    const digits = Math.max(precision, 1);
    const power = Number(size.toExponential(digits - 1).split("e")[1]);
    text = power < -4 || power >= digits ? exponential(digits - 1) : fixed(digits - 1 - power);
    text = text.replace(/(\.\d*?)0+(e|$)/, "$1$2").replace(/\.(e|$)/, "$1");
  }
  const sign = value < 0 || Object.is(value, -0) ? "-" : spec.plus ? "+" : "";
  return pad(sign + (spec.upperCase ? text.toUpperCase() : text), spec, 0, spec.zeros ? "0" : " ");
}

/** The name of an enum's member, or nothing if no member has the value. */
export function enumName(value: Vector, type: IntegralType): string | undefined {
  const members = type.shape?.kind === "enum" ? type.shape.members : [];
  return members.find((member) => sameVector(member.value, value))?.name;
}

function patternText(value: Value, type: Type): string {
  const plain = { letter: "d", upperCase: false, width: 0, left: false, zeros: false, plus: false };
  if (typeof value === "string") return `"${value}"`;
  if (typeof value === "number") return formatReal(value, { ...plain, letter: "g" });
  if (type.kind === "integral")
    return enumName(value as Vector, type) ?? formatValue(plain, value, type);
  const element = elementType(type) ?? type;
  let items: string[] = [];
  if (type.kind === "struct") {
    items = type.fields.map(
      (field, index) =>
        `${field.name}:${patternText((value as Value[])[index] as Value, field.type)}`,
    );
  } else if (Array.isArray(value)) items = value.map((item) => patternText(item, element));
  else if (type.kind === "associative" && typeof value === "object" && "entries" in value) {
    items = [...value.entries].map(
      ([key, item]) => `${patternText(key, type.key)}:${patternText(item, element)}`,
    );
  }
  return `'{${items.join(", ")}}`;
}
