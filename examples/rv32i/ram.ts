import { component, flipped } from "lateen";
import { Bus } from "./bus";

/** Words of memory that answer one cycle after a request. */
export const Ram = component("ram", (m, depth: number, init: readonly (number | bigint)[]) => {
  const bus = m.port(flipped(Bus));

  const words = m.memory(32, depth, { init });
  const index = bus.address.slice(2, 2 + words.addressWidth);
  const starting = bus.request.and(bus.ack.not());
  m.sync(bus.ack, starting);
  m.if(starting, () => words.write(index, bus.writeData, { mask: bus.writeMask }));
  m.comb(bus.readData, words.readSync(index, { enable: starting }));

  return { bus };
});
