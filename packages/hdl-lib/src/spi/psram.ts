import { component, flipped, mux, range, struct } from "@lateen/hdl-core";
import type { Module, Value, ValueOf } from "@lateen/hdl-core";
import { withOptions } from "../options";
import { requireCount } from "../require";
import { stream, type Stream } from "../streams/stream";
import { spi } from "./bus";
import { LENGTH_WIDTH, SpiFrames, least, span, type FramePort } from "./frames";
import { addQueues, declareDomains, type QueueOptions } from "./queues";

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

export interface PsramOptions extends QueueOptions {
  /** Clock cycles in each half of an SCK period. Default 1. */
  readonly halfPeriod?: number;
  /** Cycles to wait after a reset before the chip is spoken to; it needs 150 µs. Default 0. */
  readonly powerUpCycles?: number;
  /** Gives the controller a use for its `finish` and `resume` inputs. */
  readonly resumable?: boolean;
}

export interface PsramPorts {
  readonly command: Stream<ValueOf<typeof PsramCommand>>;
  readonly writeData: Stream<Value>;
  readonly readData: Stream<Value>;
  /** Where the next burst will start. It stays when a transfer ends. */
  readonly address: Value;
  /** The bytes of the transfer that are in no finished burst. */
  readonly remaining: Value;
  /** With `resumable`: a pulse ends the transfer after this burst, or when the write queue is empty. */
  readonly finish: Value;
  /** With `resumable`: a pulse while idle goes on with what `finish` left of a transfer. */
  readonly resume: Value;
}

/** The controller's ports, queues and states, on top of `frames`. */
export function addPsram(m: Module, frames: FramePort, options: PsramOptions): PsramPorts {
  const { powerUpCycles = 0, resumable = false } = options;
  requireCount(powerUpCycles, "the power-up time", 0);
  const command = m.port(flipped(stream(PsramCommand)));
  const finish = m.input(Number(resumable), { init: 0 });
  const resume = m.input(Number(resumable), { init: 0 });
  const { writeData, readData, toWrite, toRead } = addQueues(m, frames, options);
  const { frame } = frames;

  const { address, remaining, restOfPage, advance } = span(m, "output");
  const writes = m.signal(1);
  const finishing = m.signal(Number(resumable));
  const burst = m.signal(toWrite.width);
  const wait = m.signal(range(powerUpCycles + 1), { init: powerUpCycles });
  const state = m.fsm(["powerUp", "resetEnable", "reset", "idle", "plan", "burst"]);
  m.comb(frame.valid, state.is("resetEnable", "reset", "burst"));
  m.sync(finishing, finishing.any().or(finish.any()).and(state.is("plan", "burst")));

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
    });
    m.if(command.valid.or(resume.any()), () => state.goto("plan"));
  });
  state.state("plan", () => {
    const possible = least(remaining, restOfPage(PSRAM.pageSize), mux(writes, toWrite, toRead));
    const isFinished = finishing.any().and(writes.implies(toWrite.eq(0)));
    m.sync(burst, possible);
    m.if(remaining.eq(0).or(isFinished), () => state.goto("idle")).elif(possible, () =>
      state.goto("burst"),
    );
  });
  state.state("burst", () => {
    const opcode = mux(writes, PSRAM.write, PSRAM.read);
    m.comb(frame.data, { opcode, hasAddress: 1, address, writes, length: burst });
    m.if(frame.ready, () => {
      advance(burst);
      state.goto("plan");
    });
  });
  return { command, writeData, readData, address, remaining, finish, resume };
}

/**
 * Serial PSRAM between two FIFOs. A burst stops at each page boundary, where the chip would wrap
 * around. It starts only when its FIFO has all the data or room it needs, because the chip cannot
 * refresh while it is selected. `command.ready` is high when idle.
 */
export const PsramController = withOptions(
  "psram",
  0,
  component("psram_controller", (m, options: PsramOptions = {}) => {
    declareDomains(m, options);
    const bus = m.port(spi());
    const frames = m.add(SpiFrames({ halfPeriod: options.halfPeriod }));
    m.connect(frames.spi, bus);
    return { spi: bus, ...addPsram(m, frames, options) };
  }),
);
