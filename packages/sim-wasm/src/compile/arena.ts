import { storageBytes, type Slot } from "./abi";

export interface DataSegment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** Hands out the addresses of one module's block of memory. */
export class Arena {
  /** Tables that the module writes when it is instantiated. */
  readonly segments: DataSegment[] = [];
  private next: number;

  constructor(readonly base: number) {
    this.next = base;
  }

  allocate(bytes: number, alignment: number): number {
    const address = Math.ceil(this.next / alignment) * alignment;
    this.next = address + bytes;
    return address;
  }

  slot(width: number): Slot {
    const bytes = storageBytes(width);
    return { address: this.allocate(bytes, Math.min(bytes, 8)), width };
  }

  table(bytes: Uint8Array): number {
    const address = this.allocate(bytes.length, 8);
    this.segments.push({ address, bytes });
    return address;
  }

  /** Ends a section, and gives the number of bytes handed out so far. */
  seal(): number {
    return this.allocate(0, 16) - this.base;
  }
}

/** A slot as the runs of at most 64 bits that the generated code loads and stores. */
export function limbSlots({ address, width }: Slot): Slot[] {
  const limbs: Slot[] = [];
  for (let bit = 0; bit < width; bit += 64) {
    limbs.push({ address: address + bit / 8, width: Math.min(64, width - bit) });
  }
  return limbs;
}

/** Writes `bits` into zeroed bytes, least significant first. */
export function writeBits(bytes: Uint8Array, offset: number, bits: bigint): void {
  if (bits <= 0xffff_ffffn) {
    for (let rest = Number(bits), i = offset; rest > 0; rest >>>= 8) bytes[i++] = rest;
    return;
  }
  const digits = bits.toString(16);
  for (let end = digits.length, i = offset; end > 0; end -= 2) {
    bytes[i++] = parseInt(digits.slice(Math.max(0, end - 2), end), 16);
  }
}
