import { cat, component, constant } from "lateen";

/**
 * A Caravel user project: a counter that shows on pads 8 to 15.
 * Its ports are those of user_project_wrapper that it needs.
 */
export const Counter = component("counter", (m) => {
  const wbs = {
    cyc_i: m.input(1),
    stb_i: m.input(1),
    we_i: m.input(1),
    dat_i: m.input(32),
    dat_o: m.output(32),
    ack_o: m.output(1),
  };
  const la = { data_in: m.input(128), data_out: m.output(128) };
  const io = { out: m.output(38), oeb: m.output(38) };

  // Logic analyser bit 32 holds it still.
  const count = m.signal(32);
  const hold = la.data_in.bit(32);
  m.if(hold.not(), () => m.sync(count, count.add(1)));

  // Wishbone reads and writes it.
  const access = wbs.cyc_i.and(wbs.stb_i).and(wbs.ack_o.not());
  m.sync(wbs.ack_o, access);
  m.if(access.and(wbs.we_i), () => m.sync(count, wbs.dat_i));
  m.comb(wbs.dat_o, count);
  m.comb(la.data_out, count);

  // A pad is driven while its io_oeb is 0.
  m.comb(io.out, cat(constant(0, 8), count.slice(0, 8)));
  m.comb(io.oeb, 0x3f_ffff_00ffn);
  return { wbs, la, io };
});

export default Counter();
