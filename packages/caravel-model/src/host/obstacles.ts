// Why a bus does not answer, in words.
import { BUS_TIMEOUT } from "../hardware/board/requests";
import { PATHS } from "../inspect/probe";
import { modeFacts } from "../inspect/state";
import { CONFIG_BITS, DRIVE_MODE, hexDigits } from "../spec/modes";
import { hasBit, listPads, SPI_PADS } from "../spec/pads";
import { USER_SPACE } from "../spec/registers";
import type { Pins } from "./scripts";

export interface Obstacle {
  readonly cause: string;
  readonly fix: string;
}

const NO_POWER: Obstacle = { cause: "the chip has no power", fix: "turn power on" };

/** For a Wishbone access that was not acknowledged. Without an address, it was to a register. */
export function whyNoAnswer(pins: Pins, address?: number): Obstacle {
  if (!pins.get(PATHS.power)) return NO_POWER;
  if (pins.get(PATHS.socReset) || address === undefined) {
    const fix = "release resetb, and clear reg_hkspi_reset over SPI";
    return { cause: "the SoC is in reset", fix };
  }
  if (address >>> 28 !== USER_SPACE >>> 28) {
    const fix = `the user project's space starts at 0x${hexDigits(USER_SPACE, 8)}`;
    return { cause: "nothing is at that address", fix };
  }
  if (!pins.get(PATHS.vccd1))
    return { cause: "the user project has no power", fix: "turn vccd1 on" };
  if (!pins.get("management.reg_wb_enable")) {
    return { cause: "the project's Wishbone enable is off", fix: "write 1 to reg_wb_enable first" };
  }
  const cause = `wbs_ack_o stayed low for ${BUS_TIMEOUT} cycles`;
  return { cause, fix: "acknowledge every access" };
}

/** What stands in the way of an SPI frame, if anything does. A write has no need of SDO. */
export function spiObstacle(pins: Pins, kind: "read" | "write"): Obstacle | undefined {
  const register = (name: string): bigint => pins.get(`core.housekeeping.registers.${name}`);
  const fix = "undo that over Wishbone, or cycle the power";
  if (!pins.get(PATHS.power)) return NO_POWER;
  if (register("reg_hkspi_disable")) return { cause: "reg_hkspi_disable is set", fix };
  if (hasBit(register(`reg_mprj_io_${SPI_PADS.csb}`), CONFIG_BITS.inputDisable)) {
    return { cause: "the word staged for pad 3 disables its input", fix };
  }
  const taken = Object.values(SPI_PADS).filter((pad) => {
    const { owner, driveMode, inputOn } = modeFacts(Number(pins.get(`${PATHS.active}[${pad}]`)));
    if (pad !== SPI_PADS.sdo) return !inputOn;
    return kind === "read" && (owner === "user" || driveMode <= DRIVE_MODE.input);
  });
  return taken.length > 0
    ? { cause: `the SPI has lost ${listPads(taken)} to another mode`, fix }
    : undefined;
}
