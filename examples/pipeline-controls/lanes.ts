import { component } from "lateen";
import {
  BufferedHandshake,
  BypassBuffer,
  FifoControl,
  SimpleHandshake,
  Unbuffered,
} from "lateen/lib";
import { Lfsr, stage, transfers, type Control } from "lateen/lib";
import type { Value } from "lateen";

const double = stage({ input: 8, output: 9, process: (x) => x.shl(1) });

export const CONTROLS = {
  simple: SimpleHandshake(double),
  unbuffered: Unbuffered(double),
  buffered: BufferedHandshake(double),
  bypass: BypassBuffer(double),
  fifo: FifoControl(double, { depth: 4 }),
};

/** Sends 0, 1, 2 and so on through a control, and counts what arrives. */
const Lane = component("lane", (m, design: Control<Value, Value>) => {
  const offer = m.input(1);
  const accept = m.input(1);
  const delivered = m.output(8);
  const control = m.add(design);
  const { input, output } = control;

  // An offer stands until it is taken.
  m.if(input.valid.implies(input.ready), () => m.sync(input.valid, offer));
  m.if(transfers(input), () => m.sync(input.data, input.data.add(1)));

  m.comb(output.ready, accept);
  m.if(transfers(output), () => {
    m.sync(delivered, delivered.add(1));
    m.assert(output.data.eq(delivered.shl(1)), "an item was lost, repeated or changed");
  });
  return { offer, accept, delivered };
});

/** Every control under the same random gaps and stalls. Those that hold more deliver more. */
export const SideBySide = component("side_by_side", (m) => {
  const smooth = m.input(1);
  const gaps = m.add(Lfsr(16, { seed: 0xace1 }));
  const stalls = m.add(Lfsr(15, { seed: 0x5b3d }));
  const offer = smooth.or(gaps.value.bit(-1));
  const accept = smooth.or(stalls.value.bit(-1));

  const counts = Object.entries(CONTROLS).map(([name, design]) => {
    const lane = m.add(Lane(design), { name });
    const count = m.output(8);
    m.comb(lane.offer, offer);
    m.comb(lane.accept, accept);
    m.comb(count, lane.delivered);
    return [name, count] as const;
  });
  return { smooth, delivered: Object.fromEntries(counts) as Record<keyof typeof CONTROLS, Value> };
});

export default SideBySide();
