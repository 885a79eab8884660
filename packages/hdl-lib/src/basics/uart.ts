import { cat, component, flipped, range } from "@lateen/hdl-core";
import { requireCount } from "../require";
import { stream, transfers } from "../streams/stream";
import { Synchroniser } from "./synchronisers";

/** Sends bytes with a start bit, no parity and one stop bit. Each bit lasts `divisor` cycles. */
export const UartTransmitter = component("uart_transmitter", (m, divisor: number) => {
  requireCount(divisor, "a UART's divisor");
  const input = m.port(flipped(stream(8)));
  const tx = m.output(1, { init: 1 });
  const timer = m.signal(range(divisor));
  /** The bits still to send, the stop bit on top. It is 0 once that has begun. */
  const pending = m.signal(9);

  m.comb(input.ready, timer.eq(0).and(pending.eq(0)));
  m.if(timer, () => m.sync(timer, timer.sub(1)))
    .elif(pending, () => {
      m.sync(cat(tx, pending), pending);
      m.sync(timer, divisor - 1);
    })
    .elif(input.valid, () => {
      m.sync(cat(tx, pending), cat(0, input.data, 1));
      m.sync(timer, divisor - 1);
    });
  return { input, tx };
});

/**
 * Receives what `UartTransmitter` sends, sampling each bit in its middle. A byte with no stop bit is
 * dropped with a pulse of `framingError`; one that finds the last still waiting, with `overrun`.
 */
export const UartReceiver = component("uart_receiver", (m, divisor: number) => {
  requireCount(divisor, "a receiver's divisor", 4);
  const rx = m.input(1, { init: 1 });
  const output = m.port(stream(8));
  const framingError = m.output(1);
  const overrun = m.output(1);
  const timer = m.signal(range(divisor));
  const count = m.signal(3);
  const shift = m.signal(8);

  const pin = m.add(Synchroniser(1, { init: 1 }));
  m.comb(pin.input, rx);
  const line = pin.output;
  const sample = timer.eq(0);
  m.sync(timer, timer.sub(1));
  m.if(sample, () => m.sync(timer, divisor - 1));
  m.if(transfers(output), () => m.sync(output.valid, 0));

  const state = m.fsm(["idle", "start", "data", "stop", "break"]);
  state.state("idle", () => {
    m.sync(timer, Math.floor(divisor / 2) - 1);
    m.if(line.not(), () => state.goto("start"));
  });
  state.state("start", () => {
    m.if(sample, () => m.if(line, () => state.goto("idle")).else(() => state.goto("data")));
  });
  state.state("data", () => {
    m.if(sample, () => {
      m.sync(shift, cat(shift.slice(1), line));
      m.sync(count, count.add(1));
      m.if(count.all(), () => state.goto("stop"));
    });
  });
  state.state("stop", () => {
    m.if(sample.and(line), () => {
      state.goto("idle");
      m.if(output.valid.implies(output.ready), () => {
        m.sync(output.valid, 1);
        m.sync(output.data, shift);
      }).else(() => m.comb(overrun, 1));
    }).elif(sample, () => {
      m.comb(framingError, 1);
      state.goto("break");
    });
  });
  state.state("break", () => m.if(line, () => state.goto("idle")));
  return { rx, output, framingError, overrun };
});
