import { callerLocation } from "@lateen/hdl-core";
import type { Program } from "@lateen/isa";
import type { Bench } from "@lateen/sim-wasm";
import { hexDigits, type PadModes } from "../spec/modes";
import type { RegisterName } from "../spec/registers";
import { perform } from "./bench";
import { ManagementCpu, type FirmwareOptions, type FirmwareRun } from "./management-cpu";
import { whyNoAnswer } from "./obstacles";
import {
  access,
  checked,
  refuse,
  registerNamed,
  stagingWrites,
  transfer,
  writeAll,
  type Pins,
  type Script,
} from "./scripts";

/** What the management CPU would do, as real Wishbone accesses. One that gets no answer throws. */
export interface Firmware {
  /** Reads a register, by its name in firmware, or any address. */
  read(target: RegisterName | number): Promise<number>;
  /** `select` has a bit for each byte to write; by default all. */
  write(target: RegisterName | number, value: number | bigint, select?: number): Promise<void>;
  /** Shifts the staged modes out to the pads, and waits until they are in force. */
  transfer(): Promise<void>;
  /** Stages a mode for each of these pads, and transfers. */
  configure(modes: PadModes): Promise<void>;
  /**
   * Runs a program from `lateen/isa` as the CPU would from its flash, until it comes to rest.
   * Start firmware that never does with `t.background`.
   */
  run(program: Program, options?: FirmwareOptions): Promise<FirmwareRun>;
}

function noAnswer(pins: Pins, what: string, address?: number): never {
  const { cause, fix } = whyNoAnswer(pins, address);
  return refuse(`${what} got no answer: ${cause}`, fix);
}

function* answered(
  pins: Pins,
  target: RegisterName | number,
  data?: number,
  select?: number,
): Script<number> {
  const address =
    typeof target === "string" ? registerNamed(target).address : checked(target, 32, "an address");
  const what = `the ${data === undefined ? "read of" : "write to"} 0x${hexDigits(address, 8)}`;
  return (yield* access(pins, address, data, select)) ?? noAnswer(pins, what, address);
}

function* configure(pins: Pins, modes: PadModes): Script {
  const done =
    (yield* writeAll(pins, "wishbone", stagingWrites(modes))) &&
    (yield* transfer(pins, "wishbone"));
  if (!done) noAnswer(pins, "the transfer");
}

/**
 * Stands in for the management CPU of a `Caravel` chip.
 *
 * @example
 * const cpu = firmware(t);
 * await cpu.write("reg_mprj_io_8", GPIO_MODE_USER_STD_OUTPUT);
 * await cpu.transfer();
 */
export function firmware(t: Bench): Firmware {
  return {
    read: (target) => perform(t, callerLocation(), (pins) => answered(pins, target)),
    async write(target, value, select = 0xf) {
      await perform(t, callerLocation(), (pins) =>
        answered(pins, target, checked(value, 32, "a value"), checked(select, 4, "select")),
      );
    },
    transfer: () => perform(t, callerLocation(), (pins) => configure(pins, {})),
    configure: (modes) => perform(t, callerLocation(), (pins) => configure(pins, modes)),
    run: (program, options) =>
      perform(t, callerLocation(), (pins) => new ManagementCpu(program).run(pins, options)),
  };
}
