import { cat, component } from "@lateen/hdl-core";
import { CONFIG_BITS, DRIVE_MODE } from "../../spec/modes";
import { PAD_COUNT } from "../../spec/pads";
import { PadConfigs } from "../interfaces";
import { blend, driveModes, plane } from "./planes";

/** Gives each pad cell its value and enable, from management or from the user project. */
export const PadControl = component("pad_control", (m) => {
  const active = m.input(PadConfigs);
  const offered = m.input(PAD_COUNT);
  const withheld = m.input(PAD_COUNT);
  const userOut = m.input(PAD_COUNT);
  const userOeb = m.input(PAD_COUNT);
  const out = m.output(PAD_COUNT);
  const oeb = m.output(PAD_COUNT);

  const words = cat(active);
  const inMode = driveModes(words);
  const managed = plane(words, CONFIG_BITS.management);
  const outputDisabled = plane(words, CONFIG_BITS.outputDisable);
  // A resistor is a weak driver, so management has to supply the level that it pulls to.
  const pullUps = inMode(DRIVE_MODE.pullUp).and(withheld);
  const pullDowns = inMode(DRIVE_MODE.pullDown).and(withheld);
  const managementOut = offered.or(pullUps).and(pullDowns.not());

  m.comb(out, blend(managed, managementOut, userOut));
  m.comb(oeb, blend(managed, withheld.and(outputDisabled), userOeb));
  return { active, offered, withheld, userOut, userOeb, out, oeb };
});
