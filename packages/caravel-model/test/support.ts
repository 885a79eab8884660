import { cat, component, constant, mux, type Design } from "@lateen/hdl-core";
import { Simulator, type Bench } from "@lateen/sim-wasm";
import type { CaravelPorts } from "../src";

/**
 * Uses a little of everything. It echoes pad 8 on pad 9, asks for a pull-up on pad 10 while pad 11
 * is high, and has a Wishbone register at 0x30000000. Analyser bit 40 comes back as bit 3 and as
 * an interrupt.
 */
export const Sampler = component("sampler", (m, pads: number = 38) => {
  const io = { in: m.input(pads), out: m.output(pads), oeb: m.output(pads) };
  const la = { data_in: m.input(128), data_out: m.output(128) };
  const wbs = {
    stb_i: m.input(1),
    we_i: m.input(1),
    adr_i: m.input(32),
    dat_i: m.input(32),
    dat_o: m.output(32),
    ack_o: m.output(1),
  };
  const user_irq = m.output(3);
  const pull = io.in.bit(11);
  m.comb(io.out, cat(constant(0, 9), io.in.bit(8), true));
  m.comb(io.oeb, cat(constant(0x1ff, 9), false, pull.not(), constant(2 ** (pads - 11) - 1)));
  m.comb(la.data_out, cat(constant(0, 3), la.data_in.bit(40)));
  m.comb(user_irq, cat(false, la.data_in.bit(40)));
  const chosen = wbs.stb_i.and(wbs.adr_i.eq(0x30000000));
  m.sync(wbs.ack_o, chosen.and(wbs.ack_o.not()));
  m.sync(wbs.dat_o, mux(chosen.and(wbs.we_i), wbs.dat_i, wbs.dat_o));
  return { io, la, wbs, user_irq };
});

/** Builds a chip once, and runs each bench on it from power-up, once both resets are over. */
export function rig(design: () => Design<CaravelPorts>) {
  let simulator: Simulator<CaravelPorts> | undefined;
  let current: (t: Bench, chip: CaravelPorts) => Promise<void>;
  return async (bench: typeof current) => {
    current = bench;
    if (simulator) simulator.reset();
    else {
      simulator = new Simulator(design());
      simulator.addBench(async (t, chip) => {
        await t.tick(8);
        await current(t, chip);
      });
    }
    await simulator.run();
  };
}
