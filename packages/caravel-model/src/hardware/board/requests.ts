// How a bench or the page asks the two hosts for a transaction, and how they record what they did.
// A request holds `start` high until the host's `done` rises, and then low until that falls.
import { struct } from "@lateen/hdl-core";

export const CYCLE_WIDTH = 48;

export const CpuRequest = struct({ start: 1, write: 1, select: 4, address: 32, data: 32 });
export const CpuRecord = struct({
  answered: 1,
  write: 1,
  select: 4,
  address: 32,
  data: 32,
  cycle: CYCLE_WIDTH,
});
export const CPU_LOG_DEPTH = 128;

/** One byte. The frame opens with the first, and closes after the one marked `last` or on `close`. */
export const SpiRequest = struct({ start: 1, last: 1, byte: 8, close: 1 });
export const SpiRecord = struct({
  first: 1,
  answered: 1,
  sent: 8,
  received: 8,
  cycle: CYCLE_WIDTH,
});
export const SPI_LOG_DEPTH = 1024;

/** The core clocks after which an access that nothing acknowledges is given up. */
export const BUS_TIMEOUT = 4096;
