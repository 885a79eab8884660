import type { Settings } from "../description/model";
import { onesOf } from "../description/model";
import { accessGroup } from "../hardware/retirement-port";
import type { Program } from "../program/program";
import { bytesOfNumber, Memory, type Device } from "../simulator/memory";
import type { MemoryAccess } from "../simulator/records";
import type { Retirement } from "./port";

export interface AddressRange {
  readonly base: bigint | number;
  readonly size: bigint | number;
}

export type Bytes = Map<bigint, number>;

/** The bytes that a processor says that it read or wrote, by address. */
export function bytesOfPort(
  retired: Retirement,
  way: "r" | "w",
  { addressWidth }: Settings,
): Bytes {
  const bytes: Bytes = new Map();
  for (let number = 0; `${accessGroup(number)}_addr` in retired; number++) {
    const part = (name: string): bigint => retired[`${accessGroup(number)}_${name}`] ?? 0n;
    const [address, mask, data] = [part("addr"), part(`${way}mask`), part(`${way}data`)];
    for (let lane = 0n; mask >> lane; lane++) {
      if ((mask >> lane) & 1n)
        bytes.set((address + lane) & onesOf(addressWidth), Number((data >> (8n * lane)) & 0xffn));
    }
  }
  return bytes;
}

/**
 * Memory as the model knows it: the program, and what has been stored since. Any other byte, and
 * any in a device's range, is taken to be what the processor read.
 */
export class ReferenceMemory implements Device {
  readonly base = 0n;
  readonly size: bigint;
  readonly contents: Memory;
  /** What the processor read in the instruction in hand. */
  seen: Bytes = new Map();
  /** Has 1 for each byte that is known. */
  private readonly known: Memory;
  private readonly devices: readonly AddressRange[];

  constructor(settings: Settings, program: Program | undefined, devices: readonly AddressRange[]) {
    this.size = 1n << BigInt(settings.addressWidth);
    this.contents = new Memory(settings.addressWidth, program?.byteOrder ?? settings.byteOrder);
    this.known = new Memory(settings.addressWidth, "little");
    this.devices = devices;
    for (const { address, bytes } of program?.segments ?? []) this.learn(address, bytes);
  }

  knows(address: bigint, length: number): boolean {
    const inDevice = this.devices.some(
      ({ base, size }) =>
        address + BigInt(length) > BigInt(base) && address < BigInt(base) + BigInt(size),
    );
    return !inDevice && !this.known.readBytes(address, length).includes(0);
  }

  read(address: bigint, length: number): bigint {
    for (let index = 0; index < length; index++) {
      const here = (address + BigInt(index)) % this.size;
      if (!this.knows(here, 1))
        this.contents.writeBytes(here, Uint8Array.of(this.seen.get(here) ?? 0));
    }
    return this.contents.read(address, length);
  }

  write(address: bigint, length: number, value: bigint): void {
    this.learn(address, bytesOfNumber(value, length, this.contents.byteOrder));
  }

  /** The bytes of the model's loads or stores, by address. */
  bytesOf(accesses: readonly MemoryAccess[], isStore: boolean): Bytes {
    return new Map(
      accesses
        .filter((access) => access.isStore === isStore)
        .flatMap(({ address, bytes, value }) =>
          [...bytesOfNumber(value, bytes, this.contents.byteOrder)].map(
            (byte, index) => [(address + BigInt(index)) % this.size, byte] as const,
          ),
        ),
    );
  }

  private learn(address: bigint, bytes: Uint8Array): void {
    this.contents.writeBytes(address, bytes);
    this.known.writeBytes(address, new Uint8Array(bytes.length).fill(1));
  }
}
