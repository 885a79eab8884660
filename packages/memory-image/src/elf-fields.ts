import { fail, problem } from "./problems";

export const badElf = (reason: string): never => fail(problem("bad-elf", { reason }));

/** Reads the fields of one ELF structure in turn, in the file's word size and byte order. */
export class Fields {
  private readonly view: DataView;
  private readonly little: boolean;
  readonly wide: boolean;
  private at: number;

  constructor(file: Uint8Array, at: number) {
    this.view = new DataView(file.buffer, file.byteOffset, file.length);
    this.wide = file[4] === 2;
    this.little = file[5] === 1;
    this.at = at;
  }

  byte(): number {
    return this.view.getUint8(this.take(1));
  }

  half(): number {
    return this.view.getUint16(this.take(2), this.little);
  }

  word(): number {
    return this.view.getUint32(this.take(4), this.little);
  }

  /** An address, offset or size: 32 or 64 bits. */
  long(): bigint {
    return this.wide ? this.view.getBigUint64(this.take(8), this.little) : BigInt(this.word());
  }

  private take(size: number): number {
    if (this.at + size > this.view.byteLength) badElf("its end is cut off");
    this.at += size;
    return this.at - size;
  }
}

export function slice(file: Uint8Array, offset: bigint, size: bigint): Uint8Array {
  if (size > 0n && offset + size > file.length) badElf("its end is cut off");
  return file.subarray(Number(offset), Number(offset + size));
}

export interface Table {
  readonly offset: bigint;
  readonly entrySize: number;
  readonly count: number;
}

export function readTable<T>(file: Uint8Array, table: Table, read: (entry: Fields) => T): T[] {
  const { offset, entrySize, count } = table;
  const SMALLEST_ENTRY = 16;
  if (count > 0 && entrySize < SMALLEST_ENTRY) badElf("one of its tables is damaged");
  slice(file, offset, BigInt(entrySize) * BigInt(count));
  return Array.from({ length: count }, (_, index) =>
    read(new Fields(file, Number(offset) + index * entrySize)),
  );
}

const decoder = new TextDecoder();
const LONGEST_NAME = 4096;

export function nameAt(strings: Uint8Array | undefined, offset: number): string {
  const rest = strings?.subarray(offset, offset + LONGEST_NAME) ?? new Uint8Array(0);
  const end = rest.indexOf(0);
  return decoder.decode(end < 0 ? rest : rest.subarray(0, end));
}
