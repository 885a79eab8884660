import { component, flipped, type Module, type Value } from "@lateen/hdl-core";
import { withOptions } from "../options";
import { stream, transfers } from "../streams/stream";
import { FlashCommand, addFlash } from "./flash";
import { Frame, SpiFrames, type FramePort } from "./frames";
import { addPsram, type PsramOptions } from "./psram";
import { addQueues, declareDomains, type QueueOptions } from "./queues";

export interface SpiMemoriesOptions {
  /** Clock cycles in each half of an SCK period. Default 1. */
  readonly halfPeriod?: number;
  readonly flash?: QueueOptions;
  readonly psram?: Omit<PsramOptions, "halfPeriod">;
}

/** A port like `frames`, which reaches it only while `granted` is high. */
function client(m: Module, name: string, frames: FramePort, granted: Value): FramePort {
  const own = {
    frame: m.wires(stream(Frame), { name: `${name}_frame` }),
    writeData: m.wires(stream(8), { name: `${name}_sent` }),
    readData: m.wires(stream(8), { name: `${name}_received` }),
  };
  m.if(granted, () => {
    m.connect(own.frame, frames.frame);
    m.connect(own.writeData, frames.writeData);
    m.connect(frames.readData, own.readData);
  });
  return own;
}

/**
 * Flash and PSRAM on one SPI controller, with a chip select each. They take turns frame by frame.
 * A frame starts only when its FIFO has all the data or room it needs, so neither can block the
 * other, even if one's `readData` feeds the other's `writeData`.
 */
export const SpiMemories = withOptions(
  "spiMemories",
  0,
  component(
    "spi_memories",
    (m, { halfPeriod, flash: forFlash = {}, psram: forPsram = {} }: SpiMemoriesOptions = {}) => {
      declareDomains(m, forFlash, forPsram);
      const frames = m.add(SpiFrames({ halfPeriod }));
      const [sck, copi, cipo] = [m.output(1), m.output(1), m.input(1)];
      const [flashCsN, psramCsN] = [m.output(1), m.output(1)];
      const psramsTurn = m.signal(1);
      const flashsTurn = psramsTurn.not();
      // The turn changes only while the common select is high, so neither select has a glitch.
      m.if(frames.frame.valid.implies(transfers(frames.frame)), () =>
        m.sync(psramsTurn, flashsTurn),
      );
      m.comb(sck, frames.spi.sck);
      m.comb(copi, frames.spi.copi);
      m.comb(frames.spi.cipo, cipo);
      m.comb(flashCsN, frames.spi.csN.or(psramsTurn));
      m.comb(psramCsN, frames.spi.csN.or(flashsTurn));

      const toFlash = client(m, "flash", frames, flashsTurn);
      const kept = m.wires(stream(8));
      const queues = addQueues(m, { ...toFlash, readData: kept }, forFlash, "flash_");
      const command = m.port(flipped(stream(FlashCommand)));
      addFlash(m, toFlash, { command, readData: kept }, queues);
      const flash = { command, writeData: queues.writeData, readData: queues.readData };
      const psram = addPsram(m, client(m, "psram", frames, psramsTurn), forPsram);
      return { spi: { sck, copi, cipo }, flashCsN, psramCsN, flash, psram };
    },
  ),
);
