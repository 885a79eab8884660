import { bundle, input, output, type Interface, type Value } from "@lateen/hdl-core";
import { requireThat } from "../require";

/** The four SPI lines. Bytes travel most significant bit first. */
export interface Spi {
  readonly sck: Value;
  /** Chip select, active low. */
  readonly csN: Value;
  /** Controller out, peripheral in. */
  readonly copi: Value;
  /** Controller in, peripheral out. */
  readonly cipo: Value;
}

/** Bit 1 is the clock's resting level (CPOL); bit 0 (CPHA) samples at the second edge of a bit. */
export type SpiMode = 0 | 1 | 2 | 3;

export function modeBits(mode: SpiMode): { polarity: number; phase: number } {
  requireThat([0, 1, 2, 3].includes(mode), `there is no SPI mode ${mode}`);
  return { polarity: mode >> 1, phase: mode & 1 };
}

/** SPI as the controller sees it, resting as `mode` says. A peripheral declares `flipped(spi())`. */
export function spi(mode: SpiMode = 0): Interface<Spi> {
  const sck = output(1, { init: modeBits(mode).polarity });
  return bundle({ sck, csN: output(1, { init: 1 }), copi: output(1), cipo: input(1) });
}
