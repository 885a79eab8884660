import { cat, component, flipped, range, struct } from "@lateen/hdl-core";
import { withOptions } from "../options";
import { requireCount } from "../require";
import { stream, transfers } from "../streams/stream";
import { modeBits, spi, type SpiMode } from "./bus";

/** A byte to send. After one marked `last`, the chip select is released. */
export const SpiByte = struct({ data: 8, last: 1 });

export interface SpiControllerOptions {
  /** Default 0. */
  readonly mode?: SpiMode;
  /** Clock cycles in each half of an SCK period. Default 1. */
  readonly halfPeriod?: number;
}

/**
 * Sends each byte of `send`, and gives the byte that came back meanwhile on `received`. While either
 * stream stalls, SCK rests with the chip still selected. All outputs come from registers.
 */
export const SpiController = withOptions(
  "spi",
  0,
  component("spi_controller", (m, { mode = 0, halfPeriod = 1 }: SpiControllerOptions = {}) => {
    requireCount(halfPeriod, "half an SCK period");
    const { phase } = modeBits(mode);
    const bus = m.port(spi(mode));
    const send = m.port(flipped(stream(SpiByte)));
    const received = m.port(stream(8));
    const timer = m.signal(range(halfPeriod));
    const edges = m.signal(4);
    const outgoing = m.signal(8);
    const last = m.signal(1);

    const due = timer.eq(halfPeriod - 1);
    m.sync(timer, timer.add(1));
    m.if(due, () => m.sync(timer, 0));
    m.if(transfers(received), () => m.sync(received.valid, 0));

    const state = m.fsm(["waiting", "shifting", "holding", "deselected"]);
    state.state("waiting", () => {
      m.comb(send.ready, received.valid.implies(received.ready));
      m.sync(timer, 0);
      m.if(transfers(send), () => {
        m.sync(bus.csN, 0);
        m.sync(last, send.data.last);
        // In phase 0 the first bit has to be on the line before the first edge.
        if (phase) m.sync(outgoing, send.data.data);
        else m.sync(cat(outgoing, bus.copi), send.data.data.shl(1));
        state.goto("shifting");
      });
    });
    state.state("shifting", () => {
      m.if(due, () => {
        m.sync(bus.sck, bus.sck.not());
        m.sync(edges, edges.add(1));
        m.if(edges.bit(0).eq(phase), () =>
          m.sync(received.data, cat(bus.cipo, received.data)),
        ).else(() => {
          m.sync(cat(outgoing, bus.copi), outgoing.shl(1));
        });
        m.if(edges.all(), () => {
          m.sync(received.valid, 1);
          m.if(last, () => state.goto("holding")).else(() => state.goto("waiting"));
        });
      });
    });
    state.state("holding", () => {
      m.if(due, () => {
        m.sync(bus.csN, 1);
        state.goto("deselected");
      });
    });
    state.state("deselected", () => m.if(due, () => state.goto("waiting")));

    const idle = m.output(1);
    m.comb(idle, state.is("waiting").and(bus.csN));
    return { spi: bus, send, received, idle };
  }),
);
