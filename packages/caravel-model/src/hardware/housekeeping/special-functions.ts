import { cat, component, flipped, mux, type Value, type ValueLike } from "@lateen/hdl-core";
import { CONFIG_BITS } from "../../spec/modes";
import {
  ALL_PADS,
  PAD_COUNT,
  SPI_PADS,
  THREE_WIRE_PADS,
  type FunctionSwitch,
} from "../../spec/pads";
import { FlashPins, PadConfigs, PassThrough, Peripherals } from "../interfaces";

/** Decides what housekeeping offers each pad: its data bit, or the line of a function that is on. */
export const SpecialFunctions = component("special_functions", (m) => {
  const padIn = m.input(PAD_COUNT);
  const padData = m.input(PAD_COUNT);
  const staged = m.input(PadConfigs);
  const monitors = m.input(5);
  const irqSources = m.input(2);
  const coreClock = m.input(1);
  const userClock = m.input(1);
  const spiActive = m.input(1);
  const sdo = m.input(1);
  const sdoOff = m.input(1);
  const pass = m.input(PassThrough);
  const soc = m.port(flipped(Peripherals));
  const flash = m.port(FlashPins);
  const offered = m.output(PAD_COUNT);
  const withheld = m.output(PAD_COUNT);
  const padIrqs = m.output(2);

  const named = (name: FunctionSwitch, condition: Value): Value => {
    const on = m.signal(1, { name });
    m.comb(on, condition);
    return on;
  };
  const values = padData.bits();
  const disables = ALL_PADS.map((pad): ValueLike =>
    THREE_WIRE_PADS.includes(pad) ? cat(staged.at(pad)).bit(CONFIG_BITS.inputDisable).not() : true,
  );
  const lend = (pad: number, on: Value, value: Value, disable?: Value): void => {
    values[pad] = mux(on, value, padData.bit(pad));
    if (disable) disables[pad] = mux(on, disable, disables[pad] ?? true);
  };
  const sdi = padIn.bit(SPI_PADS.sdi);
  const csb = padIn.bit(SPI_PADS.csb);
  const sck = padIn.bit(SPI_PADS.sck);

  const debugOn = named("debugOn", soc.debug.enabled);
  lend(0, debugOn, soc.debug.out, soc.debug.oeb);
  m.comb(soc.debug.in, debugOn.and(padIn.bit(0)));

  const answer = mux(
    pass.managementClocked,
    flash.di.bit(1),
    mux(pass.userClocked, padIn.bit(11), sdo),
  );
  lend(SPI_PADS.sdo, named("spiOn", spiActive), answer, sdoOff);

  const uartOn = named("uartOn", soc.uart.enabled);
  lend(6, uartOn, soc.uart.tx);
  m.comb(soc.uart.rx, uartOn.and(padIn.bit(5)));

  const irq1On = named("irq1On", irqSources.bit(0));
  const irq2On = named("irq2On", irqSources.bit(1));
  m.comb(padIrqs, cat(irq1On.and(padIn.bit(7)), irq2On.and(padIn.bit(12))));

  const userFlashOn = named("userFlashOn", pass.userSelected);
  lend(8, userFlashOn, csb);
  lend(9, pass.userClocked, sck);
  lend(10, userFlashOn, sdi);

  lend(13, named("trapOn", monitors.bit(0)), soc.trap);
  lend(15, named("userClockOn", monitors.bit(1)), userClock);
  lend(14, named("coreClockOn", monitors.bit(2)), coreClock);
  // Only Caravan's register has these two bits.
  lend(31, named("spareUserClockOn", monitors.bit(3)), userClock);
  lend(30, named("spareCoreClockOn", monitors.bit(4)), coreClock);

  const spiMasterOn = named("spiMasterOn", soc.spi.enabled);
  lend(32, spiMasterOn, soc.spi.sck);
  lend(33, spiMasterOn, soc.spi.csb);
  lend(35, spiMasterOn, soc.spi.sdo, soc.spi.sdoenb);
  m.comb(soc.spi.sdi, spiMasterOn.and(padIn.bit(34)));

  const quadOn = named("quadOn", soc.flash.quad);
  lend(36, quadOn, soc.flash.do.bit(2), soc.flash.oeb.bit(2));
  lend(37, quadOn, soc.flash.do.bit(3), soc.flash.oeb.bit(3));

  const taken = cat(pass.managementSelected, pass.managementClocked);
  m.comb(flash.csb, mux(pass.managementSelected, csb, soc.flash.csb));
  m.comb(flash.sck, mux(pass.managementClocked, sck, soc.flash.sck));
  m.comb(
    flash.do,
    cat(mux(pass.managementSelected, sdi, soc.flash.do.bit(0)), soc.flash.do.bit(1)),
  );
  m.comb(flash.oeb, soc.flash.oeb.slice(0, 2).and(taken.not()).or(taken.and(0b10)));
  m.comb(soc.flash.di, cat(flash.di.and(taken.not()), padIn.slice(36, 38)));

  m.comb(offered, cat(values));
  m.comb(withheld, cat(disables));
  const inputs = { padIn, padData, staged, monitors, irqSources, coreClock, userClock };
  return { ...inputs, spiActive, sdo, sdoOff, pass, soc, flash, offered, withheld, padIrqs };
});
