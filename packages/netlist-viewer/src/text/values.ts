import { at, clipDecimal, formatFloat, ones, toNumber } from "@lateen/netlist";
import type { Netlist, Pattern, WordType } from "@lateen/netlist";
import type { Bits } from "../circuit/types";

type Run = Omit<Bits, "net">;

/** How a run of a net's bits is written: as the net or the field that it is, else as plain bits. */
export function wordOfBits(netlist: Netlist, bits: Bits): WordType {
  const net = at(netlist.nets, bits.net);
  return bits.width === net.width
    ? net
    : (memberAt(net, bits)?.word ?? { width: bits.width, signed: false });
}

/** What the word's type calls these bits: a member's name, or a floating-point number. */
function typedText(bits: bigint, word: WordType): string | undefined {
  if (word.type?.kind === "float") return formatFloat(bits, word.type);
  if (word.type?.kind !== "enum") return undefined;
  return word.type.members.find((member) => member.value === bits)?.name;
}

/** A constant as a designer would write it: a member's name, a small number, or hexadecimal. */
export function formatConstant(bits: bigint, word: WordType): string {
  const number = toNumber(bits, word);
  const small = number > -256n && number < 256n;
  return typedText(bits, word) ?? (small ? String(number) : `0x${bits.toString(16)}`);
}

/** A live value in full. Hexadecimal carries its prefix, so it cannot be mistaken for decimal. */
export function formatValue(bits: bigint, word: WordType): string {
  const name = typedText(bits, word);
  if (name !== undefined) return name;
  return word.width <= 8 ? String(toNumber(bits, word)) : `0x${bits.toString(16)}`;
}

const MAX_VALUE_LENGTH = 12;

/** The characters to keep free for a live value. */
export function valueLength(word: WordType): number {
  if (word.type?.kind === "float") return MAX_VALUE_LENGTH;
  const lowest = word.signed ? 1n << BigInt(word.width - 1) : ones(word.width);
  const members = word.type?.kind === "enum" ? word.type.members : [];
  const longest = members.reduce((most, member) => Math.max(most, member.name.length), 0);
  const plain = formatValue(lowest, { width: word.width, signed: word.signed }).length;
  return Math.min(MAX_VALUE_LENGTH, Math.max(plain, longest));
}

/** A live value that fits the room kept for it; what is left out shows as an ellipsis. */
export function formatShortValue(bits: bigint, word: WordType): string {
  const text = formatValue(bits, word);
  if (word.type?.kind === "float") return clipDecimal(text, MAX_VALUE_LENGTH);
  if (text.length <= MAX_VALUE_LENGTH || !text.startsWith("0x"))
    return clip(text, MAX_VALUE_LENGTH);
  return `0x…${text.slice(3 - MAX_VALUE_LENGTH)}`;
}

export function formatPattern(pattern: Pattern, word: WordType): string {
  if (pattern.mask === ones(word.width)) return formatConstant(pattern.value, word);
  const digits = (bits: bigint): string => bits.toString(2).padStart(word.width, "0");
  const value = digits(pattern.value);
  return Array.from(digits(pattern.mask), (cared, i) => (cared === "1" ? value[i] : "-")).join("");
}

/** `[7:0]` or `[3]`; nothing if the run is the whole word. */
export function formatRange(run: Run, wholeWidth: number): string {
  if (run.offset === 0 && run.width >= wholeWidth) return "";
  return run.width === 1 ? `[${run.offset}]` : `[${run.offset + run.width - 1}:${run.offset}]`;
}

/** The field or element of a struct or array that a run of bits is exactly. */
function memberAt(whole: WordType, run: Run): { path: string; word: WordType } | undefined {
  let [path, word, offset] = ["", whole, run.offset];
  while (offset !== 0 || run.width !== word.width) {
    const { type } = word;
    if (type?.kind === "struct") {
      const field = type.fields.find(
        (one) => one.offset <= offset && offset + run.width <= one.offset + one.width,
      );
      if (!field) return undefined;
      [path, word, offset] = [`${path}.${field.name}`, field, offset - field.offset];
    } else if (type?.kind === "array" && run.width <= type.element.width) {
      const { width } = type.element;
      [path, word, offset] = [
        `${path}(${Math.floor(offset / width)})`,
        type.element,
        offset % width,
      ];
    } else return undefined;
  }
  return { path, word };
}

/** What follows a net's name to pick these bits: `.opcode`, `(2)` for an element, or `[7:0]`. */
export function formatPart(netlist: Netlist, bits: Bits, wholeWidth?: number): string {
  const net = at(netlist.nets, bits.net);
  const range = formatRange(bits, wholeWidth ?? net.width);
  return range && (memberAt(net, bits)?.path ?? range);
}

export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  const characters = Array.from(text);
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join("")}…`;
}
