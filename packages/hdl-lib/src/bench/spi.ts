import type { SourceLocation } from "@lateen/netlist";
import type { Bench } from "@lateen/sim-wasm";
import { checkOptions } from "../options";
import { modeBits, type Spi, type SpiMode } from "../spi/bus";
import { protocolError } from "./support";

export interface SpiHostOptions {
  /** Default 0. */
  readonly mode?: SpiMode;
  /** Clock cycles in each half of an SCK period. Default 4. */
  readonly halfPeriod?: number;
  readonly domain?: string;
}

export interface SpiHost {
  /** Sends one frame, and returns the bytes that came back during it. */
  exchange(bytes: Iterable<number>): Promise<number[]>;
}

/** Plays the controller for a design that is an SPI peripheral. */
export function spiHost(t: Bench, bus: Spi, options: SpiHostOptions = {}): SpiHost {
  checkOptions(options, "spiBench");
  const { mode = 0, halfPeriod = 4, domain } = options;
  const { polarity, phase } = modeBits(mode);
  const half = (): Promise<void> => t.tick(halfPeriod, { domain });
  t.set(bus.csN, 1);
  t.set(bus.sck, polarity);
  return {
    async exchange(bytes) {
      const replies: number[] = [];
      await half();
      t.set(bus.csN, 0);
      await half();
      for (const byte of bytes) {
        let reply = 0;
        for (let bit = 7; bit >= 0; bit--) {
          t.set(bus.sck, polarity ^ phase);
          t.set(bus.copi, (byte >> bit) & 1);
          await half();
          reply |= Number(t.get(bus.cipo)) << bit;
          t.set(bus.sck, polarity ^ phase ^ 1);
          await half();
        }
        replies.push(reply);
      }
      t.set(bus.sck, polarity);
      await half();
      t.set(bus.csN, 1);
      await half();
      return replies;
    },
  };
}

/** How a modelled chip behaves at the level of bytes. */
export interface SpiBehaviour {
  /** The byte to send next, given those received so far in this frame. */
  reply(frame: readonly number[]): number;
  /** Called with the whole frame when the chip select is released. */
  finish?(frame: readonly number[]): void;
}

/** Plays a peripheral for a design that is an SPI controller. A partial byte fails the bench. */
export function spiDevice(
  t: Bench,
  bus: Spi,
  behaviour: SpiBehaviour,
  options: { readonly mode?: SpiMode; readonly src?: SourceLocation | undefined } = {},
): void {
  checkOptions(options, "spiBench");
  const { mode = 0, src } = options;
  const { polarity, phase } = modeBits(mode);
  const sampledAt = BigInt(polarity ^ phase ^ 1);
  t.background(async () => {
    for (;;) {
      await t.until(bus.csN, { equals: 0 });
      const frame: number[] = [];
      let [count, incoming, outgoing] = [0, 0, behaviour.reply(frame)];
      const present = (): void => t.set(bus.cipo, (outgoing >> (7 - count)) & 1);
      if (phase === 0) present();
      for (;;) {
        const [csN, sck] = await t.changed([bus.csN, bus.sck]);
        if (csN) break;
        if (sck !== sampledAt) {
          present();
          continue;
        }
        incoming = ((incoming << 1) & 0xff) | Number(t.get(bus.copi));
        count = (count + 1) % 8;
        if (count > 0) continue;
        frame.push(incoming);
        outgoing = behaviour.reply(frame);
      }
      if (count > 0) protocolError(t, src, `the frame ended ${count} bits into a byte`);
      behaviour.finish?.(frame);
    }
  });
}
