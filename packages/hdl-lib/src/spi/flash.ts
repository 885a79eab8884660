import { component, enumeration, flipped, struct } from "@lateen/hdl-core";
import { stream, transfers } from "../streams/stream";
import { spi } from "./bus";
import type { SpiControllerOptions } from "./controller";
import { LENGTH_WIDTH, SpiFrames, least, span } from "./frames";

/** The commands and sizes that serial NOR flash has in common. */
export const FLASH = {
  pageProgram: 0x02,
  read: 0x03,
  readStatus: 0x05,
  writeEnable: 0x06,
  sectorErase: 0x20,
  pageSize: 256,
  sectorSize: 4096,
} as const;

/** `read` and `write` move `length` bytes. `erase` clears the sector that holds `address`. */
export const FlashCommand = struct({
  op: enumeration(["read", "write", "erase"]),
  address: 24,
  length: LENGTH_WIDTH,
});

/**
 * Reads, programs and erases serial NOR flash. A write of any length is split at page boundaries,
 * and each piece and each erase is polled until the chip is done. `command.ready` is high when idle.
 */
export const SpiFlashController = component(
  "spi_flash_controller",
  (m, options: SpiControllerOptions & { readonly mode?: 0 | 3 } = {}) => {
    const bus = m.port(spi(options.mode));
    const command = m.port(flipped(stream(FlashCommand)));
    const writeData = m.port(flipped(stream(8)));
    const readData = m.port(stream(8));
    const frames = m.add(SpiFrames(options));
    const { frame } = frames;
    m.connect(frames.spi, bus);
    m.connect(writeData, frames.writeData);
    m.connect(frames.readData, readData);

    const { address, remaining, restOfPage, advance } = span(m);
    const erasing = m.signal(1);
    const chipBusy = m.signal(1);
    const state = m.fsm(["idle", "read", "unlock", "program", "erase", "poll"]);
    m.comb(frame.valid, state.is("idle").not());
    m.comb(frame.data.address, address);

    state.state("idle", () => {
      const { op, length } = command.data;
      m.comb(command.ready, 1);
      m.if(command.valid, () => {
        m.sync(address, command.data.address);
        m.sync(remaining, length);
        m.sync(erasing, op.is("erase"));
        m.if(op.is("read").and(length.any()), () => state.goto("read"));
        m.if(op.is("erase").or(op.is("write").and(length.any())), () => state.goto("unlock"));
      });
    });
    state.state("read", () => {
      m.comb(frame.data, { opcode: FLASH.read, hasAddress: 1, length: remaining });
      m.if(frame.ready, () => state.goto("idle"));
    });
    state.state("unlock", () => {
      m.comb(frame.data.opcode, FLASH.writeEnable);
      m.if(frame.ready, () =>
        m.if(erasing, () => state.goto("erase")).else(() => state.goto("program")),
      );
    });
    state.state("program", () => {
      const length = least(remaining, restOfPage(FLASH.pageSize));
      m.comb(frame.data, { opcode: FLASH.pageProgram, hasAddress: 1, writes: 1, length });
      m.if(frame.ready, () => {
        advance(length);
        state.goto("poll");
      });
    });
    state.state("erase", () => {
      m.comb(frame.data, { opcode: FLASH.sectorErase, hasAddress: 1 });
      m.sync(remaining, 0);
      m.if(frame.ready, () => state.goto("poll"));
    });
    state.state("poll", () => {
      m.comb(frame.data, { opcode: FLASH.readStatus, length: 1 });
      m.comb(readData.valid, 0);
      m.comb(frames.readData.ready, 1);
      m.if(transfers(frames.readData), () => m.sync(chipBusy, frames.readData.data.bit(0)));
      m.if(frame.ready.and(chipBusy.not()), () => {
        m.if(remaining, () => state.goto("unlock")).else(() => state.goto("idle"));
      });
    });
    return { spi: bus, command, writeData, readData };
  },
);
