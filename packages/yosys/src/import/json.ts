import type { AttributeValue, Attributes, Port, SourceLocation } from "@lateen/netlist";
import { parseSourceAttribute } from "../run/log";

/** A wire's bit by its number, or a constant. Connected bits have the same number. */
export type Bit = number | "0" | "1" | "x" | "z";

/** Least significant first. */
export type Bits = readonly Bit[];

/** A number is spelled in binary, and a string that could pass for one has a space added. */
export type JsonValues = Readonly<Record<string, string | number>>;

/** What Yosys's `write_json` writes, as far as the importer reads it. */
export interface JsonDesign {
  readonly modules: Readonly<Record<string, JsonModule>>;
}

export interface JsonObject {
  readonly hide_name?: number;
  readonly attributes?: JsonValues;
}

export interface JsonModule extends JsonObject {
  readonly ports?: Readonly<Record<string, JsonPort>>;
  readonly cells?: Readonly<Record<string, JsonCell>>;
  readonly memories?: Readonly<Record<string, JsonMemory>>;
  readonly netnames?: Readonly<Record<string, JsonWire>>;
}

export interface JsonWire extends JsonObject {
  readonly bits: Bits;
  readonly signed?: number;
}

export interface JsonPort extends JsonWire {
  readonly direction: Port["direction"];
}

export interface JsonCell extends JsonObject {
  readonly type: string;
  readonly parameters?: JsonValues;
  readonly port_directions?: Readonly<Record<string, Port["direction"]>>;
  readonly connections: Readonly<Record<string, Bits>>;
}

export interface JsonMemory extends JsonObject {
  readonly width: number;
  readonly start_offset: number;
  readonly size: number;
}

export function port(cell: JsonCell, name: string): Bits {
  return cell.connections[name] ?? [];
}

/** A parameter's bits; x and z count as 0. */
export function bitsParameter(cell: JsonCell, name: string): bigint {
  const value = cell.parameters?.[name] ?? 0;
  return typeof value === "number" ? BigInt(value) : BigInt(`0b0${value.replace(/[^1]/g, "0")}`);
}

export function numberParameter(cell: JsonCell, name: string): number {
  return Number(BigInt.asIntN(32, bitsParameter(cell, name)));
}

export function flag(cell: JsonCell, name: string): boolean {
  return bitsParameter(cell, name) !== 0n;
}

export function textParameter(cell: JsonCell, name: string): string {
  return String(cell.parameters?.[name] ?? "").replace(/^([01xz]* *) $/, "$1");
}

/** A parameter or attribute as `width` constant bits, keeping x. */
export function valueBits(value: string | number | undefined, width: number): Bit[] {
  if (typeof value === "number") return constantBits(BigInt(value), width);
  const digits = value ?? "";
  return Array.from({ length: width }, (_, index) => {
    const digit = digits[digits.length - 1 - index];
    return digit === "0" || digit === "1" ? digit : "x";
  });
}

export function constantBits(value: bigint, width: number): Bit[] {
  return valueBits(BigInt.asUintN(width, value).toString(2).padStart(width, "0"), width);
}

export function isConstant(bits: Bits): boolean {
  return bits.every((bit) => typeof bit === "string");
}

/** The value of constant bits; x and z count as 0. */
export function constantValue(bits: Bits): bigint {
  return BigInt(`0b0${bits.reduceRight((digits, bit) => digits + (bit === "1" ? 1 : 0), "")}`);
}

export function sameBits(a: Bits, b: Bits): boolean {
  return a.length === b.length && a.every((bit, index) => bit === b[index]);
}

export function repeatBit(bit: Bit, count: number): Bit[] {
  return Array.from({ length: Math.max(0, count) }, () => bit);
}

/** `bits` cut or extended to `width`. */
export function resize(bits: Bits, width: number, signed = false): Bit[] {
  const fill = signed ? (bits.at(-1) ?? "0") : "0";
  return [...bits.slice(0, width), ...repeatBit(fill, width - bits.length)];
}

/** Word `index` of `bits` that hold words of `width` side by side. */
export function word(bits: Bits, index: number, width: number): Bits {
  return bits.slice(index * width, (index + 1) * width);
}

export function hasAttribute(object: JsonObject, name: string): boolean {
  return /[^0]/.test(String(object.attributes?.[name] ?? ""));
}

export function sourceOf(object: JsonObject): SourceLocation | undefined {
  const src = object.attributes?.src;
  return typeof src === "string" ? parseSourceAttribute(src) : undefined;
}

export function plainValue(value: string | number): AttributeValue {
  if (typeof value === "number") return value;
  if (!/^[01xz]+$/.test(value)) return value.replace(/^([01xz]* *) $/, "$1");
  const bits = BigInt(`0b${value.replace(/[xz]/g, "0")}`);
  return value.length <= 32 ? Number(bits) : bits;
}

/** What Yosys notes for itself, and what the netlist holds in fields of its own. */
const BOOKKEEPING =
  /^(src|hdlname|init|top|dynports|cells_not_processed|module_not_derived|full_case|parallel_case|always_\w+|nosync|unused_bits|force_downto|wiretype|lateen_(net|cell|memory)|enum_\w+)$/;

/** The attributes that the designer wrote. */
export function attributesOf(object: JsonObject): Attributes | undefined {
  const entries = Object.entries(object.attributes ?? {}).filter(([key]) => !BOOKKEEPING.test(key));
  if (entries.length === 0) return undefined;
  return Object.fromEntries(entries.map(([key, value]) => [key, plainValue(value)]));
}

/** The name in the source of a module that Yosys may have renamed for its parameters. */
export function sourceModuleName(name: string): string {
  return /^\$(?:paramod(?:\$\w+)?|abstract)\\([^\\]+)/.exec(name)?.[1] ?? name;
}
