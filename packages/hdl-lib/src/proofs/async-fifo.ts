import { shapeOf } from "@lateen/hdl-core";
import type { Data, Memory, Module, Value } from "@lateen/hdl-core";
import { transfers, type Pipe } from "../streams/stream";
import { same } from "./streams";

interface Side {
  readonly count: Value;
  readonly gray: Value;
  /** The level that this side shows. */
  readonly level: Value;
}

/** They hold between any two edges of either clock, so they belong to neither domain. */
const ALWAYS = { domain: "comb" };

export function asyncFifoProperties<T extends Data>(
  m: Module,
  { input, output }: Pipe<T, T>,
  items: Memory<T>,
  sides: { readonly write: Side; readonly read: Side },
): void {
  const { write, read } = sides;
  const { width } = write.count;
  m.assume(m.reset("write").or(m.reset("read")).not(), "neither side is reset", ALWAYS);
  const inside = write.count.sub(read.count).slice(0, width);
  m.assert(inside.le(items.depth), "never holds more than it can", ALWAYS);
  m.assert(write.level.ge(inside), "the writer sees at least what it holds", ALWAYS);
  m.assert(read.level.le(inside), "the reader sees at most what it holds", ALWAYS);
  for (const [domain, { gray }] of Object.entries(sides)) {
    const changes = gray.xor(m.past(gray, 1, domain)).countOnes();
    m.assert(changes.le(1), `one bit of the ${domain} count changes at a time`, ALWAYS);
  }

  const watched = m.anyConstant(width);
  const written = m.signal(shapeOf(input.data));
  m.if(transfers(input).and(write.count.eq(watched)), () => m.sync(written, input.data, "write"));
  m.if(output.valid.and(read.count.eq(watched)), () =>
    m.assert(same(output.data, written), "items leave unchanged and in order", ALWAYS),
  );
  m.cover(transfers(output), "an item passes through", { domain: "read" });
}
