import { formatFloat, parseFloatBits, toBits, toNumber } from "@lateen/netlist";
import type { FloatWidths, WordType } from "@lateen/netlist";
import { decimalText } from "../trace/time";
import type { TraceValue } from "../trace/types";
import type { RowStyle, ValueFormat } from "./saved";

type Style = Pick<RowStyle, "format" | "fraction">;

const DIGIT_BITS: Partial<Record<ValueFormat, number>> = { binary: 1, octal: 3, hex: 4 };
const PREFIXES: Partial<Record<ValueFormat, string>> = { binary: "0b", octal: "0o", hex: "0x" };
const CONTROL_NAMES: Record<number, string> = {
  0: "\\0",
  9: "\\t",
  10: "\\n",
  13: "\\r",
  92: "\\\\",
};
const MOST_LISTED_ELEMENTS = 32;

/** By width: IEEE 754's own formats, as which plain bits can be read. */
const EXPONENT_WIDTHS: Partial<Record<number, number>> = { 16: 5, 32: 8, 64: 11, 128: 15 };

function floatWidthsOf({ type, width }: WordType): FloatWidths | undefined {
  if (type?.kind === "float") return type;
  const exponentWidth = EXPONENT_WIDTHS[width];
  return exponentWidth ? { exponentWidth, fractionWidth: width - 1 - exponentWidth } : undefined;
}

const INSTRUCTION_WIDTHS = [8, 16, 32, 64];

interface InstructionReader {
  readonly width: number;
  textOf(word: bigint): string;
}

let instructions: InstructionReader | undefined;

/** Sets the disassembler of the format `instruction`. Without one of a row's width, that shows hex. */
export function readInstructionsWith(reader: InstructionReader | undefined): void {
  instructions = reader;
}

/** Whether a word's bits can be shown in a format. */
export function suits(format: ValueFormat, word: WordType): boolean {
  if (format === "instruction") return INSTRUCTION_WIDTHS.includes(word.width);
  if (format === "float") return floatWidthsOf(word) !== undefined;
  return format !== "name" || (word.type !== undefined && word.type.kind !== "float");
}

/** The chosen format, or the one that suits the word. */
export function formatOf(word: WordType, { format }: Style = {}): ValueFormat {
  if (format && suits(format, word)) return format;
  if (word.type?.kind === "float") return "float";
  if (word.type && (word.type.kind !== "array" || word.type.element.type?.kind === "float")) {
    return "name";
  }
  return word.width === 1 ? "binary" : word.signed ? "signed" : "hex";
}

export function fractionOf(word: WordType, style: Style): number {
  return style.fraction ?? word.width >> 1;
}

/** A value as the waves show it: exact, and with no prefix for its base. */
export function formatValue(value: TraceValue, word: WordType, style: Style = {}): string {
  if (value === undefined) return "";
  if (typeof value === "number") return String(value);
  const format = formatOf(word, style);
  if (typeof value === "object") {
    return "text" in value ? value.text : formatLogic(value.logic, format);
  }
  const { width } = word;
  if (format === "instruction" && instructions?.width === width) return instructions.textOf(value);
  switch (format) {
    case "unsigned":
      return String(value);
    case "signed":
      return String(toNumber(value, { width, signed: true }));
    case "fixed":
    case "ufixed": {
      // A binary fraction has as many decimals as it has bits.
      const fraction = fractionOf(word, style);
      const number = toNumber(value, { width, signed: format === "fixed" });
      return decimalText(number * 5n ** BigInt(fraction), fraction);
    }
    case "float":
      return formatFloat(value, floatWidthsOf(word) as FloatWidths);
    case "ascii":
      return formatAscii(value);
    case "name":
      return formatTyped(value, word);
    default: {
      const bits = DIGIT_BITS[format] ?? 4;
      return value.toString(2 ** bits).padStart(Math.ceil(width / bits), "0");
    }
  }
}

/** `formatValue` with `0x`, `0o` or `0b`, for places where nothing else tells the base. */
export function formatLiteral(value: TraceValue, word: WordType, style: Style = {}): string {
  const hasBits = typeof value === "bigint" || (typeof value === "object" && "logic" in value);
  const prefix = hasBits && word.width > 1 ? PREFIXES[formatOf(word, style)] : undefined;
  const text = formatValue(value, word, style);
  return prefix && /[\da-f]/.test(text) ? prefix + text : text;
}

/** As in Verilog: `x` for a digit whose bits are all unknown, `X` if only some are. */
function formatLogic(logic: string, format: ValueFormat): string {
  const size = DIGIT_BITS[format] ?? logic.length;
  let text = "";
  for (let end = logic.length; end > 0; end -= size) {
    const states = logic.slice(Math.max(0, end - size), end);
    const odd = new Set(states.replace(/[01]/g, ""));
    const [only = "x"] = odd.size === 1 ? odd : [];
    if (odd.size === 0) text = parseInt(states, 2).toString(16) + text;
    else if (odd.size === 1 && !/[01]/.test(states)) text = only + text;
    else text = (only === "-" ? "X" : only.toUpperCase()) + text;
  }
  return text;
}

/** Leading zero bytes are padding, as in a Verilog string. */
function formatAscii(value: bigint): string {
  const hex = value.toString(16);
  return hex.padStart(hex.length + (hex.length % 2), "0").replace(/../g, (pair) => {
    const byte = parseInt(pair, 16);
    return (
      CONTROL_NAMES[byte] ?? (byte < 32 || byte > 126 ? `\\x${pair}` : String.fromCharCode(byte))
    );
  });
}

function formatTyped(bits: bigint, word: WordType): string {
  const { type } = word;
  const inner = (offset: number, part: WordType): string =>
    formatLiteral(toBits(bits >> BigInt(offset), part.width), part);
  if (type?.kind === "enum") {
    return type.members.find(({ value }) => value === bits)?.name ?? `${toNumber(bits, word)}?`;
  }
  if (type?.kind === "struct") {
    return `{${type.fields.map((field) => `${field.name}: ${inner(field.offset, field)}`).join(", ")}}`;
  }
  if (type?.kind !== "array") return String(bits);
  const listed = Array.from({ length: Math.min(type.length, MOST_LISTED_ELEMENTS) }, (_, index) =>
    inner(index * type.element.width, type.element),
  );
  return `[${listed.join(", ")}${listed.length < type.length ? ", …" : ""}]`;
}

/** A plot is made from the least and greatest bits in each stretch, which says nothing of floats. */
export function isPlotted(word: WordType, style: Style & Pick<RowStyle, "analog">): boolean {
  return style.analog === true && formatOf(word, style) !== "float";
}

/** The number on an analog plot for bits that read as `number`. */
export function analogScale(word: WordType, style: Style): number {
  const format = formatOf(word, style);
  return format === "fixed" || format === "ufixed" ? 2 ** -fractionOf(word, style) : 1;
}

export function readsSigned(word: WordType, style: Style): boolean {
  const format = formatOf(word, style);
  return format === "signed" || format === "fixed";
}

/**
 * A test for the value that a user typed: in the row's own format first, then as a literal such as
 * `0x1f`, `-3` or a state's name. `x` and `z` match any value with such a bit.
 */
export function valueMatcher(
  typed: string,
  word: WordType,
  style: Style,
): (value: TraceValue) => boolean {
  const text = typed.trim();
  const bits = parseBits(text.replaceAll("_", ""), word, style);
  const member = word.type?.kind === "enum" ? word.type.members : [];
  const named =
    member.find(({ name }) => name === text) ??
    member.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  const wanted = named?.value ?? bits;
  return (value) => {
    if (typeof value === "number") return text !== "" && Object.is(value, Number(text));
    if (typeof value === "bigint" && wanted !== undefined) return value === wanted;
    if (typeof value === "object" && "logic" in value && /^[xzuwhl-]$/i.test(text)) {
      return value.logic.includes(text.toLowerCase());
    }
    return value !== undefined && formatValue(value, word, style).trim() === text;
  };
}

function parseBits(text: string, word: WordType, style: Style): bigint | undefined {
  const format = formatOf(word, style);
  if (format === "float") return parseFloatBits(text, floatWidthsOf(word) as FloatWidths);
  const literal = /^(0x[\da-f]+|0o[0-7]+|0b[01]+|-?\d+)$/i;
  // With no instruction set loaded, instructions are shown in hex.
  const own = (PREFIXES[format === "instruction" ? "hex" : format] ?? "") + text;
  let number: bigint | undefined;
  if ((format === "fixed" || format === "ufixed") && /^-?\d+(\.\d*)?$/.test(text)) {
    const [whole = "", decimals = ""] = text.split(".");
    const scaled = BigInt(whole + decimals) << BigInt(fractionOf(word, style));
    const divisor = 10n ** BigInt(decimals.length);
    if (scaled % divisor === 0n) number = scaled / divisor;
  } else if (format === "ascii" && !/^0x[\da-f]+$/i.test(text)) {
    return undefined;
  } else {
    const fits = (candidate: string): boolean =>
      literal.test(candidate) && BigInt(candidate) < 1n << BigInt(word.width);
    const found = [own, text].find(fits);
    if (found !== undefined) number = BigInt(found);
  }
  if (number === undefined) return undefined;
  const inRange = number >= -(1n << BigInt(word.width - 1)) && number < 1n << BigInt(word.width);
  return inRange ? toBits(number, word.width) : undefined;
}
