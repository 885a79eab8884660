import { cat, component, constant, mux } from "lateen";

/** Eight lamps on pads 8 to 15, behind a Wishbone register. A read gives their next pattern. */
export const Lamps = component("lamps", (m) => {
  const wbs = {
    cyc_i: m.input(1),
    stb_i: m.input(1),
    we_i: m.input(1),
    dat_i: m.input(32),
    dat_o: m.output(32),
    ack_o: m.output(1),
  };
  const io = { out: m.output(38), oeb: m.output(38) };

  const lit = m.signal(8);
  const access = wbs.cyc_i.and(wbs.stb_i).and(wbs.ack_o.not());
  m.sync(wbs.ack_o, access);
  m.if(access.and(wbs.we_i), () => m.sync(lit, wbs.dat_i));
  m.comb(wbs.dat_o, mux(lit.all(), 0, cat(true, lit)));

  m.comb(io.out, cat(constant(0, 8), lit));
  m.comb(io.oeb, 0x3f_ffff_00ffn);
  return { wbs, io };
});

export default Lamps();
