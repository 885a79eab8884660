import type { SourceLocation } from "@lateen/netlist";
import type { Block, Routine } from "../pseudocode/syntax";

export type ByteOrder = "little" | "big";

export interface Settings {
  readonly name: string;
  /** Bit 0 is the most significant. */
  readonly msb0: boolean;
  readonly byteOrder: ByteOrder;
  /** XLEN. */
  readonly wordWidth: number;
  readonly instructionWidth: number;
  readonly addressWidth: number;
  readonly resetAddress: bigint;
  /** What starts a comment in assembly. */
  readonly comment: string;
  /** The bytes of `.word`. */
  readonly wordDirectiveBytes: number;
  readonly elfMachine: number;
  /** The rules that Power's manual leaves unwritten apply. */
  readonly power: boolean;
}

/** A register, or a file of them. */
export interface Register {
  readonly name: string;
  readonly width: number;
  /** The number of its lowest-numbered bit, which is 32 for Power's CR. */
  readonly firstBit: number;
  readonly isFile: boolean;
  /** For each element, or for a single register, its names. Disassembly shows `shown`. */
  readonly elements: readonly Element[];
  readonly reset: bigint;
  /** The element that always reads as 0. */
  readonly zero?: number | undefined;
  /** Set from outside the processor, as interrupt lines are. */
  readonly isInput: boolean;
  /** For `SPR(n)`. */
  readonly number?: number | undefined;
  /** Where its first element is among all the machine's. */
  readonly slot: number;
}

export interface Element {
  readonly name: string;
  readonly shown: string;
  readonly aliases: readonly string[];
}

/** A name for one bit of a register. */
export interface Flag {
  readonly register: Register;
  readonly bit: number;
}

/** Bits of an instruction, counted from the least significant. Without `low`, implied zeros. */
export interface Piece {
  readonly low?: number | undefined;
  readonly width: number;
}

export interface Field {
  readonly name: string;
  /** The most significant first. */
  readonly pieces: readonly Piece[];
  /** How assembly writes it. `either` takes signed and unsigned numbers. */
  readonly kind: "unsigned" | "hex" | "signed" | "either" | "relative";
  /** The file whose element it chooses. */
  readonly file?: Register | undefined;
  /** It chooses an even element and the next. */
  readonly isPair?: boolean | undefined;
  /** The forms that have it; all, if there are none. */
  readonly forms: readonly string[];
}

/** The words for which `word & mask` is `match`. */
export interface Pattern {
  readonly mask: bigint;
  readonly match: bigint;
}

export interface Instruction {
  readonly mnemonic: string;
  readonly title: string;
  /** As in its bullet, such as `RT,D(RA)`. */
  readonly syntax: string;
  readonly operands: readonly Field[];
  /** Those that its pseudocode may name. */
  readonly fields: ReadonlyMap<string, Field>;
  /** The assembler writes the first. */
  readonly patterns: readonly Pattern[];
  readonly body: Block;
  readonly src: SourceLocation;
}

/** A pseudo-instruction, in assembly text. */
export interface Shorthand {
  readonly mnemonic: string;
  readonly syntax: string;
  readonly expansion: string;
  /** An expression that must not be 0 for this row to be chosen. */
  readonly condition: string;
  readonly src: SourceLocation;
}

export interface Description {
  readonly settings: Settings;
  readonly registers: ReadonlyMap<string, Register>;
  readonly flags: ReadonlyMap<string, Flag>;
  readonly fields: readonly Field[];
  readonly instructions: readonly Instruction[];
  readonly routines: ReadonlyMap<string, Routine>;
  readonly shorthands: readonly Shorthand[];
  /** Expressions in `x`, by names such as `%hi` or `@ha`. */
  readonly operators: ReadonlyMap<string, string>;
  /** By field, the names that assembly may use for its values. Those under "" hold anywhere. */
  readonly valueNames: ReadonlyMap<string, ReadonlyMap<string, bigint>>;
}

const ONES = Array.from({ length: 129 }, (_, width) => (1n << BigInt(width)) - 1n);

export const onesOf = (width: number): bigint => ONES[width] ?? (1n << BigInt(width)) - 1n;

export function widthOf({ pieces }: Pick<Field, "pieces">): number {
  return pieces.reduce((sum, { width }) => sum + width, 0);
}

export function readField({ pieces }: Pick<Field, "pieces">, word: bigint): bigint {
  return pieces.reduce((value, { low, width }) => {
    const part = low === undefined ? 0n : (word >> BigInt(low)) & onesOf(width);
    return (value << BigInt(width)) | part;
  }, 0n);
}

/** The word that has only this field set. Bits of the value that have no place are lost. */
export function placeField({ pieces }: Pick<Field, "pieces">, value: bigint): bigint {
  let word = 0n;
  let rest = value;
  for (const { low, width } of pieces.toReversed()) {
    if (low !== undefined) word |= (rest & onesOf(width)) << BigInt(low);
    rest >>= BigInt(width);
  }
  return word;
}

export const maskOf = (field: Pick<Field, "pieces">): bigint => placeField(field, -1n);

export function overlap(a: Pattern, b: Pattern): boolean {
  return ((a.match ^ b.match) & a.mask & b.mask) === 0n;
}

export function hexOf(value: bigint, width = 0): string {
  return `0x${value.toString(16).padStart(Math.ceil(width / 4), "0")}`;
}
