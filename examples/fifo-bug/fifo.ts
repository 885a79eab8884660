import { component, mux, range } from "lateen";

// This FIFO passes its tests, and has a bug. Press Prove to see it, then mend it and prove again.
export const Fifo = component("fifo", (m, depth: number = 4) => {
  const push = m.input(1);
  const pop = m.input(1);
  const dataIn = m.input(8);
  const dataOut = m.output(8);
  const full = m.output(1);
  const empty = m.output(1);

  const items = m.memory(8, depth);
  const head = m.signal(range(depth));
  const tail = m.signal(range(depth));
  const level = m.signal(range(depth + 1));
  m.comb(full, level.eq(depth));
  m.comb(empty, level.eq(0));
  m.comb(dataOut, items.read(head));

  const writes = push.and(full.not());
  const reads = pop.and(empty.not());
  m.if(writes, () => {
    items.write(tail, dataIn);
    m.sync(tail, mux(tail.eq(depth - 1), 0, tail.add(1)));
  });
  m.if(reads, () => m.sync(head, mux(head.eq(depth - 1), 0, head.add(1))));
  m.if(writes.and(pop.not()), () => m.sync(level, level.add(1)));
  m.if(reads.and(push.not()), () => m.sync(level, level.sub(1)));

  // Only proofs see this block: the simulation, the schematic and the exports stay as they are.
  m.formal(() => {
    const inside = m.signal(range(depth + 2));
    m.sync(inside, inside.add(writes).sub(reads));
    m.assert(level.eq(inside), "level counts the items");
    m.assert(level.le(depth), "never overflows");
    m.assert(head.lt(depth).and(tail.eq(head.add(level).mod(depth))), "the pointers agree");

    // The proof chooses the row, so this stands for every row.
    const row = m.anyConstant(range(depth));
    const stored = m.signal(8);
    const isStored = m.signal(1);
    m.if(writes.and(tail.eq(row)), () => {
      m.sync(stored, dataIn);
      m.sync(isStored, 1);
    });
    m.if(isStored, () => m.assert(items.read(row).eq(stored), "items are kept"));

    m.cover(full, "fills up");
  });
  return { push, pop, dataIn, dataOut, full, empty };
});

export default Fifo();
