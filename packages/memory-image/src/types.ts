export type ByteOrder = "little" | "big";
export type ImageFormat = "raw" | "intel-hex" | "elf";

/** Bytes that belong at an address. */
export interface Segment {
  readonly address: bigint;
  readonly bytes: Uint8Array;
}

export interface Image {
  readonly format: ImageFormat;
  readonly segments: readonly Segment[];
  /** Where the program starts, if the file says. */
  readonly entry?: bigint | undefined;
  /** Only an ELF says. */
  readonly byteOrder?: ByteOrder | undefined;
}

/** A part to load. `address` is the physical one, where a ROM holds it. */
export interface ElfSegment extends Segment {
  readonly virtualAddress: bigint;
  /** Its size in memory. What lies past `bytes` is zero. */
  readonly size: bigint;
  readonly executable: boolean;
  readonly writable: boolean;
}

export interface ElfSection extends Segment {
  readonly name: string;
  /** More than the length of `bytes` for a section such as `.bss`. */
  readonly size: bigint;
  /** Whether it takes up memory when the program runs. */
  readonly allocated: boolean;
  readonly executable: boolean;
}

export interface ElfSymbol {
  readonly name: string;
  readonly value: bigint;
  readonly size: bigint;
  readonly kind: "function" | "object" | "other";
  readonly global: boolean;
}

export interface Elf extends Image {
  readonly format: "elf";
  readonly bits: 32 | 64;
  readonly byteOrder: ByteOrder;
  readonly type: "relocatable" | "executable" | "shared" | "other";
  /** `e_machine`: 243 is RISC-V, and 21 is 64-bit Power. */
  readonly machine: number;
  readonly flags: number;
  readonly entry: bigint;
  readonly segments: readonly ElfSegment[];
  readonly sections: readonly ElfSection[];
  /** The defined ones that name a place or a value. */
  readonly symbols: readonly ElfSymbol[];
}
