import { cat, component, flipped } from "@lateen/hdl-core";
import { digitalPads, PAD_COUNT, padMask } from "../spec/pads";
import { Clocking } from "./clocking";
import { Housekeeping } from "./housekeeping/housekeeping";
import {
  ChainLines,
  FlashPins,
  ManagementBus,
  PadConfigs,
  Peripherals,
  Supplies,
  UserLink,
  wrapperInterface,
} from "./interfaces";
import { completeOptions, type CaravelOptions } from "./options";
import { SerialChains } from "./pads/chains";
import { PadControl } from "./pads/control";
import { ManagementProtect } from "./protect";

/** The harness inside its pad cells, without the management SoC and the user project. */
export const CaravelCore = component("caravel_core", (m, options: CaravelOptions = {}) => {
  const { chip, userProjectId, userDefines, dll: hasDll } = completeOptions(options);
  const clock = m.input(1);
  const dll = m.input(hasDll ? 1 : 0);
  const porb = m.input(1);
  const resetb = m.input(1, { init: 1 });
  const supplies = m.port(Supplies);
  const padIn = m.input(PAD_COUNT);
  const padOut = m.output(PAD_COUNT);
  const padOeb = m.output(PAD_COUNT);
  const active = m.output(PadConfigs);
  const flash = m.port(FlashPins);
  const bus = m.port(flipped(ManagementBus));
  const peripherals = m.port(flipped(Peripherals));
  const link = m.port(flipped(UserLink));
  const user = m.port(flipped(wrapperInterface(digitalPads(chip).length)));
  const coreClock = m.output(1);
  const socReset = m.output(1);
  const irq = m.output(3);
  const chain = m.output(ChainLines);

  const clocking = m.add(Clocking(hasDll));
  const housekeeping = m.add(Housekeeping(chip, userProjectId));
  const chains = m.add(SerialChains(chip, userDefines));
  const control = m.add(PadControl());
  const protect = m.add(ManagementProtect(chip));
  const digital = padMask(digitalPads(chip));

  m.comb(clocking.external, clock);
  if (hasDll) m.comb(clocking.dll, dll);
  m.comb(clocking.resetCause, porb.and(resetb).not().or(housekeeping.resetRequest));
  m.connect(housekeeping.clocks, clocking.settings);
  for (const part of [housekeeping, protect]) {
    m.comb(part.coreClock, clocking.coreClock);
    m.comb(part.userClock, clocking.userClock);
    m.comb(part.socReset, clocking.socReset);
  }

  m.comb(housekeeping.powerOnReset, porb.not());
  m.comb(
    housekeeping.powerGood,
    cat(supplies.vdda2, supplies.vdda1, supplies.vccd2, supplies.vccd1),
  );
  m.comb(housekeeping.padIn, padIn.and(digital));
  m.connect(bus, housekeeping.bus);
  m.connect(peripherals, housekeeping.soc);
  m.connect(flash, housekeeping.flash);

  m.comb(protect.userPowered, supplies.vccd1);
  m.comb(protect.padIn, padIn);
  m.connect(link, protect.soc);
  m.connect(user, protect.user);

  m.comb(chains.lines, housekeeping.chain);
  m.comb(control.active, chains.active);
  m.comb(control.offered, housekeeping.offered);
  m.comb(control.withheld, housekeeping.withheld);
  m.comb(control.userOut, protect.padOut);
  m.comb(control.userOeb, protect.padOeb);

  m.comb(padOut, control.out);
  m.comb(padOeb, control.oeb.and(digital));
  m.comb(active, chains.active);
  m.comb(coreClock, clocking.coreClock);
  m.comb(socReset, clocking.socReset);
  m.comb(irq, housekeeping.irq);
  m.comb(chain, housekeeping.chain);
  const pins = { clock, dll, porb, resetb, ...supplies, padIn, padOut, padOeb, active, flash };
  return { ...pins, bus, peripherals, link, user, coreClock, socReset, irq, chain };
});
