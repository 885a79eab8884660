import { cat, component } from "@lateen/hdl-core";
import { activeAtPowerOn, CONFIG_WIDTH, type PadModes } from "../../spec/modes";
import { ALL_PADS, chainsOf, isDigital, type Chip } from "../../spec/pads";
import { ChainLines, PadConfig, PadConfigs } from "../interfaces";

/** One pad's link of a chain, and the word in force there. */
const ChainLink = component("chain_link", (m, powerOnWord: number) => {
  const serialIn = m.input(1);
  const serialOut = m.output(1);
  const active = m.output(PadConfig);

  const shifted = m.signal(CONFIG_WIDTH, { crossing: true });
  const loaded = m.signal(CONFIG_WIDTH, { init: powerOnWord, crossing: true });
  m.sync(shifted, cat(serialIn, shifted), "shift");
  m.sync(loaded, shifted, "load");
  m.comb(serialOut, shifted.bit(-1));
  m.comb(active, PadConfig.of(loaded));
  return { serialIn, serialOut, active };
});

/** The two shift registers that carry the configuration around the chip, one up each side. */
export const SerialChains = component("serial_chains", (m, chip: Chip, userDefines: PadModes) => {
  const lines = m.input(ChainLines);
  const active = m.output(PadConfigs);
  const everLoaded = m.output(1);

  const reset = lines.resetn.not();
  m.domain("shift", { clock: lines.clock, reset, asyncReset: true });
  m.domain("load", { clock: lines.load, reset, asyncReset: true });
  for (const [side, pads] of chainsOf(chip).entries()) {
    let serial = side === 0 ? lines.data1 : lines.data2;
    for (const pad of pads) {
      const link = m.add(ChainLink(activeAtPowerOn(pad, userDefines)), { name: `pad_${pad}` });
      m.comb(link.serialIn, serial);
      m.comb(active.at(pad), link.active);
      serial = link.serialOut;
    }
  }
  for (const pad of ALL_PADS) if (!isDigital(chip, pad)) m.comb(active.at(pad), 0);
  // Not on the chip: it tells an observer whether the power-on words are still in force.
  m.sync(everLoaded, 1, "load");
  return { lines, active, everLoaded };
});
