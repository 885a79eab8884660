import { component } from "lateen";

/** Counts clock cycles while `en` is high, and wraps around. */
export const Counter = component("counter", (m, width: number = 8) => {
  const en = m.input(1);
  const count = m.output(width);

  m.if(en, () => m.sync(count, count.add(1)));

  return { en, count };
});
