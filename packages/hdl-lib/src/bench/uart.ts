import { callerLocation, type Value } from "@lateen/hdl-core";
import type { Bench } from "@lateen/sim-wasm";
import { checkOptions } from "../options";
import { Inbox, protocolError } from "./support";

export interface UartOptions {
  /** Clock cycles in each bit. */
  readonly divisor: number;
  readonly domain?: string;
}

/** Sends bytes, or text as UTF-8, into a design's receive line. */
export async function uartSend(
  t: Bench,
  line: Value,
  message: string | Iterable<number>,
  options: UartOptions,
): Promise<void> {
  checkOptions(options, "uartBench");
  const { divisor, domain } = options;
  for (const byte of typeof message === "string" ? new TextEncoder().encode(message) : message) {
    const frame = (0x100 | (byte & 0xff)) << 1;
    for (let bit = 0; bit < 10; bit++) {
      t.set(line, (frame >> bit) & 1);
      await t.tick(divisor, { domain });
    }
  }
}

/** The bytes that a design has sent. */
export class UartMonitor extends Inbox<number> {
  /** Everything so far, read as UTF-8. */
  get text(): string {
    return new TextDecoder().decode(Uint8Array.from(this.items));
  }
}

/** Collects what a design sends on its transmit line. A missing stop bit fails the bench. */
export function uartMonitor(t: Bench, line: Value, options: UartOptions): UartMonitor {
  checkOptions(options, "uartBench");
  const { divisor, domain } = options;
  const src = callerLocation();
  const monitor = new UartMonitor(t);
  t.background(async () => {
    for (;;) {
      await t.edge(line, "falling");
      await t.tick(divisor >> 1, { domain });
      let frame = 0;
      for (let bit = 0; bit < 9; bit++) {
        await t.tick(divisor, { domain });
        frame |= Number(t.get(line)) << bit;
      }
      if (frame < 0x100) protocolError(t, src, "a byte has no stop bit; check the divisor");
      monitor.items.push(frame & 0xff);
    }
  });
  return monitor;
}
