import type { Bench } from "@lateen/sim-wasm";
import { probeChip } from "../inspect/probe";
import { readChip, type Level } from "../inspect/state";
import { findWarnings, type CaravelWarning } from "../inspect/warnings";
import { hasBit, padMask, PAD_COUNT } from "../spec/pads";
import { pinsOf } from "./bench";
import { refuse, type Pins } from "./scripts";

/** What the board does to a pad: drive it, or let it go. */
export type Drive = 0 | 1 | "z";

/** The board around a `Caravel` chip. */
export interface Board {
  drive(pad: number, level: Drive): void;
  /** `"z"` if the pad floats, and `"x"` if two drivers fight. */
  level(pad: number): Level;
  /** What is wrong with the chip's set-up at this moment, as the Caravel panel lists it. */
  warnings(): CaravelWarning[];
}

function checkedPad(pad: number): number {
  return Number.isInteger(pad) && pad >= 0 && pad < PAD_COUNT
    ? pad
    : refuse(`there is no pad ${pad}`, "they run from 0 to 37");
}

export function drivePads(pins: Pins, pads: readonly number[], level: Drive): void {
  if (![0, 1, "z"].includes(level)) refuse(`a pad is driven with 0, 1 or "z", and not ${level}`);
  const mask = padMask(pads.map(checkedPad));
  const change = (input: string, high: boolean): void =>
    pins.set(input, high ? pins.get(input) | mask : pins.get(input) & ~mask);
  // In this order, the pad never shows a level that was not asked for.
  if (level !== "z") change("board_level", level === 1);
  change("board_drives", level !== "z");
}

/** Drives and looks at the pads of a `Caravel` chip. */
export function board(t: Bench): Board {
  const pins = pinsOf(t);
  return {
    drive: (pad, level) => drivePads(pins, [pad], level),
    level(pad) {
      const has = (path: string): boolean => hasBit(pins.get(path), checkedPad(pad));
      return has("floating") ? "z" : has("contended") ? "x" : has("pads") ? 1 : 0;
    },
    warnings() {
      const probe = probeChip(t.netlist) ?? refuse("this design is not a Caravel chip");
      return findWarnings(
        readChip(probe, (net) => t.getBits({ net })),
        probe.usage,
      );
    },
  };
}
