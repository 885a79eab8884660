import { cat, component, flipped, mux } from "@lateen/hdl-core";
import { CONFIG_BITS } from "../../spec/modes";
import { PAD_COUNT, SPI_PADS, type Chip } from "../../spec/pads";
import { ClockSettings } from "../clocking";
import { ChainLines, FlashPins, ManagementBus, Peripherals } from "../interfaces";
import { SerialLoader } from "./loader";
import { RegisterFile } from "./register-file";
import { SpecialFunctions } from "./special-functions";
import { HousekeepingSpi } from "./spi";
import { WishboneBridge } from "./wishbone";

/** The register file, with the two buses that share it and the logic that it controls. */
export const Housekeeping = component("housekeeping", (m, chip: Chip, userProjectId: number) => {
  const coreClock = m.input(1);
  const userClock = m.input(1);
  const powerOnReset = m.input(1);
  const socReset = m.input(1);
  const powerGood = m.input(4);
  const padIn = m.input(PAD_COUNT);
  const bus = m.port(flipped(ManagementBus));
  const soc = m.port(flipped(Peripherals));
  const flash = m.port(FlashPins);
  const clocks = m.port(ClockSettings);
  const offered = m.output(PAD_COUNT);
  const withheld = m.output(PAD_COUNT);
  const chain = m.output(ChainLines);
  const busy = m.output(1);
  const irq = m.output(3);
  const resetRequest = m.output(1);

  const tick = m.signal(1);
  m.domain("soc", { clock: coreClock, reset: socReset, asyncReset: true });
  m.domain("core", { clock: coreClock, reset: powerOnReset, asyncReset: true });
  m.domain("ticks", { clock: tick, reset: powerOnReset, asyncReset: true });
  const spi = m.add(HousekeepingSpi());
  const wishbone = m.add(WishboneBridge(), { domain: "soc" });
  const registers = m.add(RegisterFile(chip, userProjectId), { domain: "ticks" });
  const loader = m.add(SerialLoader(), { domain: "core" });
  const functions = m.add(SpecialFunctions());
  const { settings } = registers;

  // It is the staged word of pad 3 that counts here, and not the active one.
  const selectUnused = cat(settings.staged.at(SPI_PADS.csb)).bit(CONFIG_BITS.inputDisable);
  const spiActive = padIn.bit(SPI_PADS.csb).or(settings.spiDisabled).or(selectUnused).not();
  m.comb(spi.sck, padIn.bit(SPI_PADS.sck));
  m.comb(spi.sdi, padIn.bit(SPI_PADS.sdi));
  m.comb(spi.idle, spiActive.not().or(powerOnReset));

  m.connect(bus, wishbone.bus);
  m.comb(wishbone.spiStrobing, spi.strobing);

  // Wishbone comes first: an SPI write that collides with it is lost.
  m.comb(tick, mux(wishbone.owns, wishbone.tick, spiActive.and(spi.sck)));
  for (const line of ["address", "write", "wdata"] as const) {
    m.comb(registers.port[line], mux(wishbone.owns, wishbone.port[line], spi.port[line]));
  }
  m.comb(wishbone.port.rdata, registers.port.rdata);
  m.comb(spi.port.rdata, registers.port.rdata);
  m.comb(registers.spiActive, spiActive);
  m.comb(registers.padIn, padIn);
  m.comb(registers.trap, soc.trap);
  m.comb(registers.powerGood, powerGood);

  m.connect(registers.transfer, loader.control);
  m.comb(loader.staged, settings.staged);
  m.comb(chain, loader.lines);
  m.comb(busy, loader.control.busy);

  m.connect(soc, functions.soc);
  m.connect(flash, functions.flash);
  m.comb(functions.padIn, padIn);
  m.comb(functions.padData, settings.padData);
  m.comb(functions.staged, settings.staged);
  m.comb(functions.monitors, settings.monitors);
  m.comb(functions.irqSources, settings.irqSources);
  m.comb(functions.coreClock, coreClock);
  m.comb(functions.userClock, userClock);
  m.comb(functions.spiActive, spiActive);
  m.comb(functions.sdo, spi.sdo);
  m.comb(functions.sdoOff, spi.sdoOff);
  m.comb(functions.pass, spi.pass);
  m.comb(offered, functions.offered);
  m.comb(withheld, functions.withheld);

  m.comb(clocks.useDll, settings.dllOn.and(settings.bypass.not()));
  m.comb(clocks.coreRatio, settings.dividers.slice(0, 3));
  m.comb(clocks.userRatio, settings.dividers.slice(3, 6));
  m.comb(irq, cat(settings.irq, functions.padIrqs));
  m.comb(resetRequest, settings.reset.or(spi.resetSoc));

  const inputs = { coreClock, userClock, powerOnReset, socReset, powerGood, padIn };
  return { ...inputs, bus, soc, flash, clocks, offered, withheld, chain, busy, irq, resetRequest };
});
