import { array, cat, component, mux } from "@lateen/hdl-core";
import { CONFIG_BITS, DRIVE_MODE, DRIVES } from "../../spec/modes";
import { PadConfig } from "../interfaces";
import { blend, driveModes, plane } from "./planes";

/**
 * The pad cells and the wires outside them. With two states, a floating or contended pad has the
 * level 0, and `floating` or `contended` says that this means nothing; `unknown` does so for `toCore`.
 */
export const PadCells = component("pad_cells", (m, count: number) => {
  const powered = m.input(1, { init: 1 });
  const active = m.input(array(PadConfig, count));
  const out = m.input(count);
  const oeb = m.input(count);
  const boardDrives = m.input(count);
  const boardLevel = m.input(count);
  const level = m.output(count);
  const strong = m.output(count);
  const floating = m.output(count);
  const contended = m.output(count);
  const toCore = m.output(count);
  const unknown = m.output(count);

  const words = cat(active);
  const inMode = driveModes(words);
  const enabled = mux(powered, oeb.not(), 0);
  const chipDrives = enabled.and(
    blend(out, inMode(...DRIVES.strongHigh), inMode(...DRIVES.strongLow)),
  );
  const chipPulls = enabled.and(blend(out, inMode(...DRIVES.weakHigh), inMode(...DRIVES.weakLow)));
  const deaf = inMode(DRIVE_MODE.off).or(plane(words, CONFIG_BITS.inputDisable));
  const listening = mux(powered, deaf.not(), 0);

  m.comb(strong, chipDrives.or(boardDrives));
  m.comb(floating, strong.or(chipPulls).not());
  m.comb(contended, chipDrives.and(boardDrives).and(out.xor(boardLevel)));
  m.comb(level, blend(boardDrives, boardLevel, out).and(floating.or(contended).not()));
  m.comb(toCore, level.and(listening));
  m.comb(unknown, floating.or(contended).and(listening));
  const inputs = { powered, active, out, oeb, boardDrives, boardLevel };
  return { ...inputs, level, strong, floating, contended, toCore, unknown };
});
