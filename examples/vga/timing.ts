import { component, range } from "lateen";

/** The lengths of a line's parts in pixels, or of a frame's in lines. */
export interface Sweep {
  readonly visible: number;
  readonly frontPorch: number;
  readonly sync: number;
  readonly backPorch: number;
}

/** 640 by 480 at 60 Hz, for a pixel clock of about 25 MHz. */
export const HORIZONTAL: Sweep = { visible: 640, frontPorch: 16, sync: 96, backPorch: 48 };
export const VERTICAL: Sweep = { visible: 480, frontPorch: 10, sync: 2, backPorch: 33 };

export const Scan = component("scan", (m, sweep: Sweep) => {
  const syncStart = sweep.visible + sweep.frontPorch;
  const total = syncStart + sweep.sync + sweep.backPorch;
  const step = m.input(1);
  const position = m.output(range(total));
  const visible = m.output(1);
  const syncN = m.output(1);
  const wraps = m.output(1);

  m.comb(wraps, step.and(position.eq(total - 1)));
  m.if(wraps, () => m.sync(position, 0)).elif(step, () => m.sync(position, position.add(1)));
  m.comb(visible, position.lt(sweep.visible));
  m.comb(syncN, position.lt(syncStart).or(position.ge(syncStart + sweep.sync)));

  return { step, position, visible, syncN, wraps };
});
