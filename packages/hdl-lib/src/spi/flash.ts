import { component, enumeration, flipped, struct } from "@lateen/hdl-core";
import type { Module, Value, ValueOf } from "@lateen/hdl-core";
import { withOptions } from "../options";
import { stream, transfers, type Stream } from "../streams/stream";
import { spi } from "./bus";
import type { SpiControllerOptions } from "./controller";
import { LENGTH_WIDTH, SpiFrames, least, span, type FramePort } from "./frames";
import type { Levels } from "./queues";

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

interface FlashStreams {
  readonly command: Stream<ValueOf<typeof FlashCommand>>;
  /** What `frames` reads, less the chip's status. */
  readonly readData: Stream<Value>;
}

/** The controller's states, on top of `frames`. With `levels`, no frame is longer than those allow. */
export function addFlash(
  m: Module,
  frames: FramePort,
  { command, readData }: FlashStreams,
  levels?: Levels,
): void {
  const { frame } = frames;
  m.connect(frames.readData, readData);
  const { address, remaining, restOfPage, advance } = span(m);
  const erasing = m.signal(1);
  const chipBusy = m.signal(1);
  const state = m.fsm(["idle", "read", "unlock", "program", "erase", "poll"]);
  m.comb(frame.valid, state.is("idle").not());
  m.comb(frame.data.address, address);

  /** How many of `wanted` bytes a frame moves. A level changes, so it is held while the frame runs. */
  const piece = (wanted: Value, level: Value | undefined): Value => {
    if (!level) return wanted;
    const burst = m.signal(level.width);
    m.if(burst.eq(0), () => m.sync(burst, least(wanted, level))).elif(frame.ready, () =>
      m.sync(burst, 0),
    );
    m.comb(frame.valid, burst.any());
    return burst;
  };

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
    const length = piece(remaining, levels?.toRead);
    m.comb(frame.data, { opcode: FLASH.read, hasAddress: 1, length });
    m.if(transfers(frame), () => {
      advance(length);
      m.if(length.eq(remaining), () => state.goto("idle"));
    });
  });
  state.state("unlock", () => {
    m.comb(frame.data.opcode, FLASH.writeEnable);
    m.if(frame.ready, () =>
      m.if(erasing, () => state.goto("erase")).else(() => state.goto("program")),
    );
  });
  state.state("program", () => {
    const length = piece(least(remaining, restOfPage(FLASH.pageSize)), levels?.toWrite);
    m.comb(frame.data, { opcode: FLASH.pageProgram, hasAddress: 1, writes: 1, length });
    m.if(transfers(frame), () => {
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
}

/**
 * Reads, programs and erases serial NOR flash. A write of any length is split at page boundaries,
 * and each piece and each erase is polled until the chip is done. `command.ready` is high when idle.
 */
export const SpiFlashController = withOptions(
  "spi",
  0,
  component(
    "spi_flash_controller",
    (m, options: SpiControllerOptions & { readonly mode?: 0 | 3 } = {}) => {
      const bus = m.port(spi(options.mode));
      const command = m.port(flipped(stream(FlashCommand)));
      const writeData = m.port(flipped(stream(8)));
      const readData = m.port(stream(8));
      const frames = m.add(SpiFrames(options));
      m.connect(frames.spi, bus);
      m.connect(writeData, frames.writeData);
      addFlash(m, frames, { command, readData });
      return { spi: bus, command, writeData, readData };
    },
  ),
);
