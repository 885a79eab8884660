import {
  cat,
  component,
  constant,
  flipped,
  range,
  struct,
  type Design,
  type Value,
} from "@lateen/hdl-core";
import { ones } from "@lateen/netlist";
import { Synchroniser } from "../basics/synchronisers";
import type { RegisterDefinitions, RegisterMap } from "../buses/register-map";
import { addRegisters, indexWidth, type FieldPorts } from "../buses/registers";
import { requireThat } from "../require";
import { flow } from "../streams/stream";
import { modeBits, spi, type Spi, type SpiMode } from "./bus";

const Lines = struct({ sck: 1, csN: 1, copi: 1 });

/**
 * The byte level of a peripheral. It samples the lines with its own clock, so half an SCK period
 * must last at least four cycles. `reply` is taken as the next byte to send at all times before a
 * frame, and in the cycle after each `received` byte.
 */
export const SpiPeripheral = component("spi_peripheral", (m, mode: SpiMode = 0) => {
  const { polarity, phase } = modeBits(mode);
  const bus = m.port(flipped(spi(mode)));
  const received = m.port(flow(8));
  const reply = m.input(8);
  const selected = m.output(1);
  const count = m.signal(3);
  const outgoing = m.signal(8);
  const lastSck = m.signal(1, { init: polarity });
  const reloads = m.signal(1);

  const pins = m.add(Synchroniser(Lines, { init: { sck: polarity, csN: 1 } }));
  m.comb(pins.input, { sck: bus.sck, csN: bus.csN, copi: bus.copi });
  const { sck, csN, copi } = pins.output;
  m.comb(selected, csN.not());
  m.sync(lastSck, sck);

  // The next bit goes out right after a sample, which leaves it a whole period to arrive.
  const samples = selected.and(sck.ne(lastSck)).and(lastSck.eq(polarity ^ phase));
  m.sync(received.valid, samples.and(count.all()));
  m.sync(reloads, received.valid);
  m.if(samples, () => {
    m.sync(received.data, cat(copi, received.data));
    m.sync(outgoing, outgoing.shl(1));
    m.sync(count, count.add(1));
  });
  m.if(csN.or(reloads), () => m.sync(outgoing, reply));
  m.if(csN, () => m.sync(count, 0));
  m.comb(bus.cipo, outgoing.bit(-1));
  return { spi: bus, received, reply, selected };
});

export interface SpiRegistersPorts<Definitions extends RegisterDefinitions> {
  readonly spi: Spi;
  readonly fields: FieldPorts<Definitions>;
  /** High while the chip select is active. */
  readonly selected: Value;
}

/**
 * A map's registers behind SPI. A frame's first byte is a register's index (its address divided by
 * its size), plus 0x80 to write. Then come that register and the following ones, high byte first.
 * Each is read as a whole before its first byte, and written after its last.
 */
export function SpiRegisters<Definitions extends RegisterDefinitions>(
  map: RegisterMap<Definitions>,
  mode: SpiMode = 0,
): Design<SpiRegistersPorts<Definitions>> {
  requireThat(indexWidth(map) <= 7, "SPI reaches only the first 128 registers of a map");
  const byteCount = map.dataWidth / 8;
  return component(`${map.name}_spi_registers`, (m) => {
    const bus = m.port(flipped(spi(mode)));
    const selected = m.output(1);
    const link = m.add(SpiPeripheral(mode));
    m.connect(bus, link.spi);
    m.comb(selected, link.selected);

    const addressed = m.signal(1);
    const writing = m.signal(1);
    const index = m.signal(7);
    const position = m.signal(range(byteCount));
    /** The register's old bytes leave at the top while its new ones enter at the bottom. */
    const word = m.signal(map.dataWidth);
    const fetches = m.signal(1);

    const { valid, data } = link.received;
    const shifted = cat(data, word).slice(0, map.dataWidth);
    const completes = valid.and(addressed).and(position.eq(byteCount - 1));
    const bytes = constant(ones(byteCount));
    const access = { index, write: completes.and(writing), data: shifted, bytes };
    const { fields, readData } = addRegisters(m, map, access);

    m.sync(fetches, completes.or(valid.and(addressed.not())));
    m.if(valid.and(addressed), () => {
      m.sync(word, shifted);
      m.sync(position, position.add(1));
      m.if(completes, () => m.sync(index, index.add(1)));
    }).elif(valid, () => m.sync(cat(index, writing, addressed), cat(data, 1)));
    m.if(addressed, () => m.comb(link.reply, word.slice(-8)));
    m.if(fetches, () => {
      m.sync(word, readData);
      m.comb(link.reply, readData.slice(-8));
    });
    m.if(selected.not(), () => m.sync(cat(addressed, position), 0));
    return { spi: bus, fields, selected };
  })();
}
