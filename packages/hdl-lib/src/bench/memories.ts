import { callerLocation } from "@lateen/hdl-core";
import { parseDuration, type Bench, type Duration } from "@lateen/sim-wasm";
import { checkOptions } from "../options";
import type { Spi } from "../spi/bus";
import { FLASH } from "../spi/flash";
import { PSRAM } from "../spi/psram";
import { spiDevice } from "./spi";
import { protocolError } from "./support";

/** A modelled memory chip. A bench may read and change `bytes` at any time. */
export interface MemoryChip {
  readonly bytes: Uint8Array;
  /** The opcode of each frame so far. */
  readonly opcodes: readonly number[];
}

const HEADER_LENGTH = 4;

function addressOf([, high = 0, middle = 0, low = 0]: readonly number[]): number {
  return (high << 16) | (middle << 8) | low;
}

/** The address `offset` bytes on, wrapping around within the page as the chips do. */
function withinPage(frame: readonly number[], offset: number, pageSize: number): number {
  const address = addressOf(frame);
  return address - (address % pageSize) + ((address + offset) % pageSize);
}

export interface FlashModelOptions {
  /** In bytes. Default 1 MiB. */
  readonly size?: number;
  /** Default 0. */
  readonly mode?: 0 | 3;
  /** How long it is busy after a page write. Default `"2us"`, far less than a real chip. */
  readonly programTime?: Duration;
  /** How long it is busy after an erase. Default `"10us"`. */
  readonly eraseTime?: Duration;
}

/**
 * Serial NOR flash: erased bytes are 0xff, a write only clears bits and wraps within its page. What
 * a real chip would silently ignore, such as a write with no enable or while busy, fails the bench.
 */
export function flashModel(t: Bench, bus: Spi, options: FlashModelOptions = {}): MemoryChip {
  checkOptions(options, "flashModel");
  const { size = 1 << 20, mode, programTime = "2us", eraseTime = "10us" } = options;
  const src = callerLocation();
  const bytes = new Uint8Array(size).fill(0xff);
  const opcodes: number[] = [];
  let unlocked = false;
  let busyUntil = 0n;
  const isBusy = (): boolean => t.time < busyUntil;
  const refuse = (message: string): never => protocolError(t, src, `the flash got ${message}`);

  const reply = (frame: readonly number[]): number => {
    const [opcode] = frame;
    if (opcode === FLASH.readStatus) return isBusy() ? 0b11 : Number(unlocked) << 1;
    if (opcode !== undefined && isBusy()) refuse(`command 0x${opcode.toString(16)} while busy`);
    if (opcode !== FLASH.read || frame.length < HEADER_LENGTH) return 0xff;
    return bytes[(addressOf(frame) + frame.length - HEADER_LENGTH) % size] ?? 0xff;
  };
  const finish = (frame: readonly number[]): void => {
    const [opcode] = frame;
    if (opcode === undefined) return;
    opcodes.push(opcode);
    if (opcode === FLASH.read || opcode === FLASH.readStatus) return;
    if (opcode === FLASH.writeEnable) return void (unlocked = true);
    const erases = opcode === FLASH.sectorErase;
    if (!erases && opcode !== FLASH.pageProgram)
      refuse(`the unknown command 0x${opcode.toString(16)}`);
    if (!unlocked) refuse("a write or erase with no write enable before it");
    if (frame.length < HEADER_LENGTH) refuse("a write or erase with only part of an address");
    if (erases) {
      const sector = (addressOf(frame) % size) & -FLASH.sectorSize;
      bytes.fill(0xff, sector, sector + FLASH.sectorSize);
    } else {
      // The chip's buffer holds one page, so of more than that only the last bytes count.
      const data = [...frame.slice(HEADER_LENGTH).entries()].slice(-FLASH.pageSize);
      for (const [offset, byte] of data) {
        const address = withinPage(frame, offset, FLASH.pageSize) % size;
        bytes[address] = (bytes[address] ?? 0xff) & byte;
      }
    }
    unlocked = false;
    busyUntil = t.time + parseDuration(erases ? eraseTime : programTime);
  };
  spiDevice(t, bus, { reply, finish }, { mode, src });
  return { bytes, opcodes };
}

export interface PsramModelOptions {
  /** In bytes. Default 8 MiB. */
  readonly size?: number;
  /** The longest that it may stay selected, since it cannot refresh meanwhile. Default `"8us"`. */
  readonly maxSelect?: Duration;
}

/** Serial PSRAM: it has to be reset first, and a burst wraps around within its 1,024-byte page. */
export function psramModel(t: Bench, bus: Spi, options: PsramModelOptions = {}): MemoryChip {
  checkOptions(options, "psramModel");
  const { size = 1 << 23, maxSelect = "8us" } = options;
  const src = callerLocation();
  const bytes = new Uint8Array(size);
  const opcodes: number[] = [];
  let isReset = false;
  let selectedAt = 0n;
  const refuse = (message: string): never => protocolError(t, src, `the PSRAM ${message}`);
  const place = (frame: readonly number[], offset: number): number =>
    withinPage(frame, offset, PSRAM.pageSize) % size;

  const reply = (frame: readonly number[]): number => {
    if (frame.length === 0) selectedAt = t.time;
    const reads = frame[0] === PSRAM.read && frame.length >= HEADER_LENGTH;
    return reads ? (bytes[place(frame, frame.length - HEADER_LENGTH)] ?? 0) : 0;
  };
  const finish = (frame: readonly number[]): void => {
    const [opcode] = frame;
    if (t.time - selectedAt > parseDuration(maxSelect))
      refuse(`was selected for more than ${maxSelect}`);
    if (opcode === undefined) return;
    if (opcode === PSRAM.reset) isReset ||= opcodes.at(-1) === PSRAM.resetEnable;
    else if (opcode === PSRAM.read || opcode === PSRAM.write) {
      if (!isReset) refuse("was used before it was reset");
    } else if (opcode !== PSRAM.resetEnable)
      refuse(`got the unknown command 0x${opcode.toString(16)}`);
    if (opcode === PSRAM.write) {
      frame.slice(HEADER_LENGTH).forEach((byte, offset) => (bytes[place(frame, offset)] = byte));
    }
    opcodes.push(opcode);
  };
  spiDevice(t, bus, { reply, finish }, { src });
  return { bytes, opcodes };
}
