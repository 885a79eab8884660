import { component } from "lateen";
import { AsyncFifo, PulseSynchroniser, ResetSynchroniser, transfers } from "lateen/lib";

/** Numbers go from the clock `clk` to the unrelated `far_clk`, and a pulse comes back for each eighth. */
export const Crossing = component("crossing", (m) => {
  const pause = m.input(1);
  const received = m.output(8);
  const batches = m.output(8);

  // The far side has only a clock. Its reset is this side's, released in step with that clock.
  m.domain("far", { reset: false });
  const farReset = m.add(ResetSynchroniser(), { domain: "far" });
  m.comb(farReset.input, m.reset());
  m.domain("reader", { clock: m.clock("far"), reset: farReset.output, asyncReset: true });

  const fifo = m.add(AsyncFifo(8, 4), { domains: { write: "sync", read: "reader" } });
  const next = m.signal(8);
  m.comb(fifo.input.valid, pause.not());
  m.comb(fifo.input.data, next);
  m.if(transfers(fifo.input), () => m.sync(next, next.add(1)));

  m.inDomain("reader", () => {
    m.comb(fifo.output.ready, 1);
    m.if(fifo.output.valid, () => {
      m.assert(fifo.output.data.eq(received), "a number was lost or repeated");
      m.sync(received, received.add(1));
    });
  });

  const receipt = m.add(PulseSynchroniser(), {
    domains: { source: "reader", destination: "sync" },
  });
  m.comb(receipt.input, fifo.output.valid.and(received.slice(0, 3).all()));
  m.if(receipt.output, () => m.sync(batches, batches.add(1)));

  return { pause, received, batches };
});

export default Crossing();
