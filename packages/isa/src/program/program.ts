import type { SourceLocation } from "@lateen/netlist";
import { hexOf, type ByteOrder } from "../description/model";
import type { Isa } from "../isa";
import { refuse } from "../problems";
import { Memory } from "../simulator/memory";
import { writeElf } from "./write-elf";

export interface Segment {
  readonly address: bigint;
  readonly bytes: Uint8Array;
  readonly executable: boolean;
}

export interface ProgramParts {
  readonly format: "assembly" | "elf" | "intel-hex" | "raw";
  readonly segments: readonly Segment[];
  /** Where the instructions are, if that is known more closely than by the segments. */
  readonly code?: readonly Segment[] | undefined;
  readonly entry: bigint;
  readonly symbols: ReadonlyMap<string, bigint>;
  readonly byteOrder: ByteOrder;
  /** The line that made each instruction. */
  readonly lines: ReadonlyMap<bigint, SourceLocation>;
}

export interface ImageOptions {
  /** The address of the first row. By default, the program's lowest. */
  readonly base?: bigint | number | undefined;
  /** The bits of a row. By default, the machine's word. */
  readonly width?: number | undefined;
  /** The rows that there is room for. A program that needs more is refused. */
  readonly depth?: number | undefined;
}

export interface ListingLine {
  readonly address: bigint;
  readonly word: bigint;
  readonly text: string;
  readonly label?: string | undefined;
  readonly src?: SourceLocation | undefined;
}

const LARGEST_IMAGE = 64n << 20n;

/** Machine code and data, from the assembler or a file. */
export class Program implements ProgramParts {
  readonly isa: Isa;
  readonly format: ProgramParts["format"];
  readonly segments: readonly Segment[];
  readonly code: readonly Segment[];
  readonly entry: bigint;
  readonly symbols: ReadonlyMap<string, bigint>;
  readonly byteOrder: ByteOrder;
  readonly lines: ReadonlyMap<bigint, SourceLocation>;
  private readonly labels: ReadonlyMap<bigint, string>;

  /** @internal Made by `Isa.assemble` and `Isa.load`. */
  constructor(isa: Isa, parts: ProgramParts) {
    this.isa = isa;
    this.format = parts.format;
    this.segments = parts.segments.toSorted((a, b) => Number(a.address - b.address));
    this.code = parts.code ?? this.segments.filter(({ executable }) => executable);
    this.entry = parts.entry;
    this.symbols = parts.symbols;
    this.byteOrder = parts.byteOrder;
    this.lines = parts.lines;
    this.labels = new Map([...parts.symbols].reverse().map(([name, address]) => [address, name]));
  }

  /** The lowest address that it fills. */
  get base(): bigint {
    return this.segments[0]?.address ?? this.entry;
  }

  /** One past the highest. */
  get end(): bigint {
    return this.segments.reduce((end, { address, bytes }) => {
      const own = address + BigInt(bytes.length);
      return own > end ? own : end;
    }, this.base);
  }

  readonly labelAt = (address: bigint): string | undefined => this.labels.get(address);

  /** Every byte from `base` on, with zeros in the gaps. */
  bytes(base: bigint | number = this.base, room = LARGEST_IMAGE): Uint8Array {
    const start = BigInt(base);
    const stray =
      this.base < start ? this.base : this.end - start > room ? this.end - 1n : undefined;
    if (stray !== undefined) {
      refuse(
        "isa-outside-image",
        { address: hexOf(stray), base: hexOf(start), end: hexOf(start + room - 1n) },
        undefined,
      );
    }
    const image = new Uint8Array(Number(this.end - start));
    for (const { address, bytes } of this.segments) image.set(bytes, Number(address - start));
    return image;
  }

  /** The contents of a memory, for `init`. The byte at a row's lowest address is its least significant. */
  words({ base = this.base, width = this.isa.wordWidth, depth }: ImageOptions = {}): bigint[] {
    if (!(width > 0 && width % 8 === 0))
      refuse("isa-argument", { what: "the width", wanted: "a multiple of 8" }, undefined);
    const size = width / 8;
    const image = this.bytes(base, depth === undefined ? undefined : BigInt(depth * size));
    return Array.from({ length: Math.ceil(image.length / size) }, (_, row) =>
      image
        .subarray(row * size, (row + 1) * size)
        .reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n),
    );
  }

  /** An executable that other tools, such as QEMU and objdump, can read. */
  toElf(): Uint8Array {
    return writeElf(this, this.isa.description.settings);
  }

  /** @internal The instruction at an address of some memory, with this program's labels. */
  lineAt(address: bigint, memory: Memory): ListingLine {
    const word = memory.read(address, this.isa.instructionWidth / 8);
    const text = this.isa.disassemble(word, { address, nameOf: this.labelAt });
    return { address, word, text, label: this.labelAt(address), src: this.lines.get(address) };
  }

  /** Its code, disassembled. */
  listing(): ListingLine[] {
    const size = this.isa.instructionWidth / 8;
    const memory = new Memory(this.isa.description.settings.addressWidth, this.byteOrder);
    return this.code.flatMap(({ address, bytes }) => {
      memory.writeBytes(address, bytes);
      return Array.from({ length: Math.ceil(bytes.length / size) }, (_, row) =>
        this.lineAt(address + BigInt(row * size), memory),
      );
    });
  }
}
