import { component, constant, flipped, mux, range, struct } from "@lateen/hdl-core";
import { requireCount } from "../require";
import { Fifo } from "../streams/fifo";
import { stream } from "../streams/stream";
import { spi } from "./bus";
import { LENGTH_WIDTH, SpiFrames, least, span } from "./frames";

/** The commands and page size of serial PSRAM such as the APS6404. */
export const PSRAM = {
  write: 0x02,
  read: 0x03,
  resetEnable: 0x66,
  reset: 0x99,
  pageSize: 1024,
} as const;

/** Moves `length` bytes from `writeData` to the chip, or from the chip to `readData`. */
export const PsramCommand = struct({ write: 1, address: 24, length: LENGTH_WIDTH });

export interface PsramOptions {
  /** Clock cycles in each half of an SCK period. Default 1. */
  readonly halfPeriod?: number;
  /** The bytes in each FIFO, and so in the longest burst. Default 16. */
  readonly fifoDepth?: number;
  /** Cycles to wait after a reset before the chip is spoken to; it needs 150 µs. Default 0. */
  readonly powerUpCycles?: number;
}

/**
 * Serial PSRAM between two FIFOs. A burst stops at each page boundary, where the chip would wrap
 * around. It starts only when its FIFO has all the data or room it needs, because the chip cannot
 * refresh while it is selected. `command.ready` is high when idle.
 */
export const PsramController = component(
  "psram_controller",
  (m, { halfPeriod, fifoDepth = 16, powerUpCycles = 0 }: PsramOptions = {}) => {
    requireCount(powerUpCycles, "the power-up time", 0);
    const bus = m.port(spi());
    const command = m.port(flipped(stream(PsramCommand)));
    const writeData = m.port(flipped(stream(8)));
    const readData = m.port(stream(8));
    const frames = m.add(SpiFrames({ halfPeriod }));
    const outgoing = m.add(Fifo(8, fifoDepth));
    const incoming = m.add(Fifo(8, fifoDepth));
    const { frame } = frames;
    m.connect(frames.spi, bus);
    m.connect(writeData, outgoing.input);
    m.connect(outgoing.output, frames.writeData);
    m.connect(frames.readData, incoming.input);
    m.connect(incoming.output, readData);

    const { address, remaining, restOfPage, advance } = span(m);
    const writes = m.signal(1);
    const burst = m.signal(range(fifoDepth + 1));
    const wait = m.signal(range(powerUpCycles + 1), { init: powerUpCycles });
    const state = m.fsm(["powerUp", "resetEnable", "reset", "idle", "plan", "burst"]);
    m.comb(frame.valid, state.is("resetEnable", "reset", "burst"));

    state.state("powerUp", () => {
      m.if(wait, () => m.sync(wait, wait.sub(1))).else(() => state.goto("resetEnable"));
    });
    state.state("resetEnable", () => {
      m.comb(frame.data.opcode, PSRAM.resetEnable);
      m.if(frame.ready, () => state.goto("reset"));
    });
    state.state("reset", () => {
      m.comb(frame.data.opcode, PSRAM.reset);
      m.if(frame.ready, () => state.goto("idle"));
    });
    state.state("idle", () => {
      m.comb(command.ready, 1);
      m.if(command.valid, () => {
        m.sync(writes, command.data.write);
        m.sync(address, command.data.address);
        m.sync(remaining, command.data.length);
        state.goto("plan");
      });
    });
    state.state("plan", () => {
      const room = constant(fifoDepth).sub(incoming.level).slice(0, burst.width);
      const possible = least(
        remaining,
        restOfPage(PSRAM.pageSize),
        mux(writes, outgoing.level, room),
      );
      m.sync(burst, possible);
      m.if(remaining.eq(0), () => state.goto("idle")).elif(possible, () => state.goto("burst"));
    });
    state.state("burst", () => {
      const opcode = mux(writes, PSRAM.write, PSRAM.read);
      m.comb(frame.data, { opcode, hasAddress: 1, address, writes, length: burst });
      m.if(frame.ready, () => {
        advance(burst);
        state.goto("plan");
      });
    });
    return { spi: bus, command, writeData, readData };
  },
);
