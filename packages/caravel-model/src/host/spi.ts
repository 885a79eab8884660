import { callerLocation } from "@lateen/hdl-core";
import type { Bench } from "@lateen/sim-wasm";
import type { PadModes } from "../spec/modes";
import type { RegisterName } from "../spec/registers";
import { perform } from "./bench";
import { spiObstacle } from "./obstacles";
import {
  checked,
  frame,
  readRegister,
  refuse,
  registerNamed,
  stagingWrites,
  transfer,
  writeAll,
  writeRegister,
  type Pins,
  type Script,
} from "./scripts";

/** A host on the board that talks to housekeeping through pads 1 to 4. */
export interface HousekeepingSpi {
  /** Reads a whole register, by its name in firmware. Throws if SDO is not driven. */
  read(register: RegisterName): Promise<number>;
  write(register: RegisterName, value: number | bigint): Promise<void>;
  /** Sends any frame. Gives a byte for each byte sent, or `undefined` where SDO floated. */
  frame(bytes: readonly number[]): Promise<(number | undefined)[]>;
  /** Shifts the staged modes out to the pads, once, and waits until they are in force. */
  transfer(): Promise<void>;
  /** Stages a mode for each of these pads, and transfers. */
  configure(modes: PadModes): Promise<void>;
}

function* read(pins: Pins, name: RegisterName): Script<number> {
  const value = yield* readRegister(pins, "spi", registerNamed(name));
  if (value !== undefined) return value;
  const { cause, fix } = spiObstacle(pins, "read") ?? { cause: "SDO floated", fix: undefined };
  return refuse(`the read of ${name} got no answer: ${cause}`, fix);
}

function* configure(pins: Pins, modes: PadModes): Script {
  yield* writeAll(pins, "spi", stagingWrites(modes));
  yield* transfer(pins, "spi");
}

/**
 * The board's SPI host, for a `Caravel` chip.
 *
 * @example
 * const id = await housekeepingSpi(t).read("reg_hkspi_chip_id");
 */
export function housekeepingSpi(t: Bench): HousekeepingSpi {
  return {
    read: (name) => perform(t, callerLocation(), (pins) => read(pins, name)),
    async write(name, value) {
      await perform(t, callerLocation(), (pins) => {
        const register = registerNamed(name);
        return writeRegister(
          pins,
          "spi",
          register,
          checked(value, 8 * (register.spi.length || 4), "a value"),
        );
      });
    },
    frame: (bytes) => perform(t, callerLocation(), (pins) => frame(pins, bytes)),
    transfer: () => perform(t, callerLocation(), (pins) => configure(pins, {})),
    configure: (modes) => perform(t, callerLocation(), (pins) => configure(pins, modes)),
  };
}
