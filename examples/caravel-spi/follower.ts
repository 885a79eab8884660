import { cat, component, constant } from "lateen";

/**
 * The host on the board blinks pad 20 over SPI, with no firmware at all.
 * A project sees every pad whose input is on, so this one counts the blinks.
 */
export const Follower = component("follower", (m) => {
  const io = { in: m.input(38), out: m.output(38), oeb: m.output(38) };

  const lit = io.in.bit(20);
  const wasLit = m.signal(1);
  const blinks = m.signal(4);
  m.sync(wasLit, lit);
  m.if(lit.and(wasLit.not()), () => m.sync(blinks, blinks.add(1)));

  // On pads 24 to 27
  m.comb(io.out, cat(constant(0, 24), blinks));
  m.comb(io.oeb, 0x3f_f0ff_ffffn);
  return { io };
});

export default Follower();
