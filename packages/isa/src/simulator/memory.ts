import { hexOf, onesOf, type ByteOrder } from "../description/model";
import { refuse } from "../problems";

export const PAGE_BYTES = 0x1_0000;
const PAGE_SHIFT = 16n;
const PAGES_BELOW_4GB = 0x1_0000;
const MOST_PAGES = 4096;
/** A byte of a page's second half says why compiled code must not store to that of the first. */
const MARK = { code: 1, watched: 2 };

/** Something at a range of addresses other than memory. */
export interface Device {
  readonly base: bigint;
  readonly size: bigint;
  /**
   * Without it, the range is memory, and the device only watches writes. Giving nothing makes the
   * machine stop with `wait`; the instruction starts again at the next run.
   */
  read?(address: bigint, bytes: number): bigint | undefined;
  write?(address: bigint, bytes: number, value: bigint): void;
}

export type MemorySnapshot = ReadonlyMap<number, Uint8Array>;

/** The whole address space, which is zero until it is written. */
export class Memory {
  byteOrder: ByteOrder;
  /** @internal Called when bytes that have been compiled change. */
  onCodeChange: () => void = () => {};
  private readonly addressMask: bigint;
  private readonly pages = new Map<number, Uint8Array>();
  private readonly devices: Device[] = [];
  private direct: (DataView | undefined)[] | undefined;

  /** @internal */
  constructor(addressWidth: number, byteOrder: ByteOrder) {
    this.addressMask = onesOf(addressWidth);
    this.byteOrder = byteOrder;
  }

  /** @internal By number, the pages below 4 GB that compiled code may use by itself. */
  get directPages(): readonly (DataView | undefined)[] {
    if (!this.direct) {
      this.direct = new Array<DataView | undefined>(PAGES_BELOW_4GB).fill(undefined);
      this.pages.forEach((page, number) => this.publish(number, page));
    }
    return this.direct;
  }

  /** @internal */
  attach(device: Device): void {
    this.devices.unshift(device);
    this.pages.forEach((page, number) => this.publish(number, page));
  }

  /** @internal */
  deviceAt(address: bigint): Device | undefined {
    return this.devices.find(({ base, size }) => address >= base && address < base + size);
  }

  /** A number in the machine's byte order. Devices are not asked. */
  read(address: bigint, bytes: number): bigint {
    const data = this.readBytes(address, bytes);
    if (this.byteOrder === "little") data.reverse();
    if (bytes <= 4) return BigInt(data.reduce((high, byte) => high * 256 + byte, 0));
    return data.reduce((high, byte) => (high << 8n) | BigInt(byte), 0n);
  }

  write(address: bigint, bytes: number, value: bigint): void {
    this.writeBytes(address, bytesOfNumber(value, bytes, this.byteOrder));
  }

  readBytes(address: bigint, length: number): Uint8Array {
    const data = new Uint8Array(length);
    this.eachPage(address, length, (number, offset, done, count) => {
      const page = this.pages.get(number);
      if (page)
        for (let index = 0; index < count; index++) data[done + index] = page[offset + index] ?? 0;
    });
    return data;
  }

  writeBytes(address: bigint, data: Uint8Array): void {
    let marks = 0;
    this.eachPage(address, data.length, (number, offset, done, count) => {
      const page = this.page(number);
      for (let index = 0; index < count; index++) {
        page[offset + index] = data[done + index] ?? 0;
        marks |= page[PAGE_BYTES + offset + index] ?? 0;
      }
    });
    if (marks & MARK.code) this.forgetCode();
  }

  /** @internal */
  markCode(address: bigint, length: number): void {
    this.eachPage(address, length, (number, offset, _, count) => {
      mark(this.page(number), offset, offset + count, MARK.code);
    });
  }

  /** @internal */
  snapshot(): MemorySnapshot {
    return new Map([...this.pages].map(([number, page]) => [number, page.slice(0, PAGE_BYTES)]));
  }

  /** @internal */
  restore(snapshot: MemorySnapshot): void {
    this.pages.clear();
    this.direct?.fill(undefined);
    snapshot.forEach((data, number) => this.page(number).set(data));
    this.onCodeChange();
  }

  private forgetCode(): void {
    this.pages.forEach((page, number) => this.publish(number, page.fill(0, PAGE_BYTES)));
    this.onCodeChange();
  }

  private eachPage(
    address: bigint,
    length: number,
    visit: (page: number, offset: number, done: number, count: number) => void,
  ): void {
    const size = this.addressMask < PAGE_BYTES ? Number(this.addressMask) + 1 : PAGE_BYTES;
    for (let done = 0; done < length;) {
      const here = (address + BigInt(done)) & this.addressMask;
      const offset = Number(here & 0xffffn);
      const count = Math.min(length - done, size - offset);
      visit(Number(here >> PAGE_SHIFT), offset, done, count);
      done += count;
    }
  }

  private page(number: number): Uint8Array {
    let page = this.pages.get(number);
    if (page) return page;
    if (this.pages.size >= MOST_PAGES) {
      const address = hexOf(BigInt(number) << PAGE_SHIFT);
      refuse("isa-memory-full", { address, megabytes: (MOST_PAGES * PAGE_BYTES) >> 20 }, undefined);
    }
    page = new Uint8Array(2 * PAGE_BYTES);
    this.pages.set(number, page);
    this.publish(number, page);
    return page;
  }

  private publish(number: number, page: Uint8Array): void {
    if (!this.direct || number >= PAGES_BELOW_4GB) return;
    const start = BigInt(number) << PAGE_SHIFT;
    const near = this.devices.filter(
      ({ base, size }) => base < start + BigInt(PAGE_BYTES) && base + size > start,
    );
    for (const { base, size } of near) {
      const [from, to] = [Number(base - start), Number(base + size - start)];
      mark(page, Math.max(0, from), Math.min(PAGE_BYTES, to), MARK.watched);
    }
    this.direct[number] = near.some((device) => device.read)
      ? undefined
      : new DataView(page.buffer);
  }
}

function mark(page: Uint8Array, from: number, to: number, reason: number): void {
  for (let index = PAGE_BYTES + from; index < PAGE_BYTES + to; index++)
    page[index] = (page[index] ?? 0) | reason;
}

export function bytesOfNumber(value: bigint, bytes: number, byteOrder: ByteOrder): Uint8Array {
  const data = new Uint8Array(bytes);
  for (let index = 0; index < bytes; index++)
    data[index] = Number((value >> BigInt(8 * index)) & 0xffn);
  return byteOrder === "little" ? data : data.reverse();
}
