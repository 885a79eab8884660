import {
  bundle,
  cat,
  choose,
  component,
  flipped,
  input,
  output,
  type Value,
} from "@lateen/hdl-core";
import { at } from "@lateen/netlist";
import { ALL_PADS, PAD_COUNT, type Chip } from "../../spec/pads";
import { registersOf, type Register, type RegisterName } from "../../spec/registers";
import { BytePort, ChainLines, PadConfigs } from "../interfaces";

/** What the registers tell the rest of the chip. */
export const Settings = bundle({
  dllOn: output(1),
  bypass: output(1),
  dividers: output(6),
  irq: output(1),
  reset: output(1),
  monitors: output(5),
  irqSources: output(2),
  spiDisabled: output(1),
  padData: output(PAD_COUNT),
  staged: output(PadConfigs),
});

/** The two faces of `reg_mprj_xfer`, from the register's side. */
export const TransferControl = bundle({
  start: output(1),
  bitBang: output(1),
  manual: output(ChainLines),
  busy: input(1),
  lines: input(ChainLines),
});

function byteOf(value: Value, byte: number): Value {
  return value.slice(8 * byte, Math.min(8 * byte + 8, value.width));
}

/**
 * Housekeeping's registers, each a signal with its firmware name. The clock is not the core's but a
 * tick from whichever bus is at work, and a tick either writes one byte or is idle.
 */
export const RegisterFile = component("register_file", (m, chip: Chip, userProjectId: number) => {
  const port = m.port(flipped(BytePort));
  const spiActive = m.input(1);
  const padIn = m.input(PAD_COUNT);
  const trap = m.input(1);
  const powerGood = m.input(4);
  const settings = m.port(Settings);
  const transfer = m.port(TransferControl);

  const registers = registersOf(chip).filter(({ owner }) => owner === "housekeeping");
  const written = m.signal(7, { name: "xfer_written", crossing: true });
  const padData = m.signal(PAD_COUNT, { crossing: true });
  const lowDataBuffer = m.signal(24, { crossing: true });

  // These read something other than what was written to them.
  const live: Partial<Record<string, Value | number>> = {
    reg_hkspi_user_id: userProjectId,
    reg_hkspi_trap: trap,
    reg_power_good: powerGood,
    reg_mprj_xfer: cat(
      transfer.busy,
      written.slice(1, 5),
      transfer.lines.data1,
      transfer.lines.data2,
    ),
    reg_mprj_datal: padIn.slice(0, 32),
    reg_mprj_datah: padIn.slice(32, PAD_COUNT),
  };
  const storage: Partial<Record<string, Value>> = {
    reg_mprj_xfer: written,
    reg_mprj_datal: padData.slice(0, 32),
    reg_mprj_datah: padData.slice(32, PAD_COUNT),
  };
  const signals = registers.map(({ name, width, reset }) => {
    const signal = m.signal(width, { name, init: reset ?? 0, crossing: true });
    if (live[name] !== undefined) m.comb(signal, live[name]);
    return signal;
  });
  const reg = (name: RegisterName): Value =>
    at(
      signals,
      registers.findIndex((known) => known.name === name),
    );

  const writeByte = ({ name }: Register, stored: Value, byte: number): void => {
    if (name !== "reg_mprj_datal") return m.sync(byteOf(stored, byte), port.wdata);
    // Firmware's bytes are held back until the last, so that all 32 pads change together.
    m.if(spiActive, () => m.sync(byteOf(stored, byte), port.wdata)).else(() => {
      if (byte < 3) m.sync(byteOf(lowDataBuffer, byte), port.wdata);
      else m.sync(stored, cat(lowDataBuffer, port.wdata));
    });
  };
  m.if(port.write, () => {
    const decoder = m.switch(port.address);
    for (const [index, register] of registers.entries()) {
      if (!register.writable) continue;
      const stored = storage[register.name] ?? at(signals, index);
      register.spi.forEach((address, byte) =>
        decoder.case(address, () => writeByte(register, stored, byte)),
      );
    }
  }).else(() => {
    m.sync(reg("reg_hkspi_irq"), 0);
    m.sync(written.bit(0), 0);
  });

  const bytes = registers.flatMap(({ spi }, index) =>
    spi.map((address, byte) => [address, byteOf(at(signals, index), byte)] as const),
  );
  m.comb(port.rdata, choose(port.address, bytes, 0));

  m.comb(settings.dllOn, reg("reg_hkspi_pll_ena").bit(0));
  m.comb(settings.bypass, reg("reg_hkspi_pll_bypass"));
  m.comb(settings.dividers, reg("reg_hkspi_pll_source"));
  m.comb(settings.irq, reg("reg_hkspi_irq"));
  m.comb(settings.reset, reg("reg_hkspi_reset"));
  m.comb(settings.monitors, reg("reg_clk_out_dest"));
  m.comb(settings.irqSources, reg("reg_irq_source"));
  m.comb(settings.spiDisabled, reg("reg_hkspi_disable"));
  m.comb(settings.padData, padData);
  m.comb(settings.staged, PadConfigs.of(cat(ALL_PADS.map((pad) => reg(`reg_mprj_io_${pad}`)))));
  m.comb(transfer.start, written.bit(0));
  m.comb(transfer.bitBang, written.bit(1));
  m.comb(transfer.manual, ChainLines.of(written.slice(2, 7)));
  return { port, spiActive, padIn, trap, powerGood, settings, transfer };
});
