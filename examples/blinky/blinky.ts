import { component } from "lateen";
import { Counter } from "./counter";

// Edit anything: the waves and the schematic follow as you type.
export const Blinky = component("blinky", (m, bits: number = 4) => {
  const pause = m.input(1);
  const led = m.output(1);

  const ticks = m.add(Counter(bits));
  m.comb(ticks.en, pause.not());
  m.comb(led, ticks.count.bit(-1)); // the top bit

  return { pause, led };
});

export default Blinky();
