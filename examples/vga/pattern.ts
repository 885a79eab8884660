import { cat, component } from "lateen";
import { HORIZONTAL, Scan, VERTICAL } from "./timing";

/** Colour bars above a pattern that drifts with each frame. Press Run, and watch the Display panel. */
export const Pattern = component("pattern", (m) => {
  const invert = m.input(1);
  const hsync = m.output(1, { init: 1 });
  const vsync = m.output(1, { init: 1 });
  const visible = m.output(1);
  const red = m.output(4);
  const green = m.output(4);
  const blue = m.output(4);
  const frame = m.signal(8);

  const columns = m.add(Scan(HORIZONTAL));
  const lines = m.add(Scan(VERTICAL));
  m.comb(columns.step, 1);
  m.comb(lines.step, columns.wraps);
  m.if(lines.wraps, () => m.sync(frame, frame.add(1)));

  const x = columns.position;
  const y = lines.position;
  const colour = m.signal(12);
  m.if(y.lt(160), () => {
    const bar = x.div(80).slice(0, 3).not();
    m.comb(colour, cat(bar.bit(1).repeat(4), bar.bit(2).repeat(4), bar.bit(0).repeat(4)));
  }).else(() => {
    const u = x.add(frame.shl(2));
    m.comb(colour, cat(u.xor(y).slice(3, 7), y.slice(4, 8), u.slice(4, 8)));
  });

  // Registers at the pins keep the colours and the sync pulses in step.
  const showing = columns.visible.and(lines.visible);
  m.sync(hsync, columns.syncN);
  m.sync(vsync, lines.syncN);
  m.sync(visible, showing);
  m.sync(cat(red, green, blue), colour.xor(invert.repeat(12)).and(showing.repeat(12)));

  return { invert, hsync, vsync, visible, red, green, blue };
});

export default Pattern();
