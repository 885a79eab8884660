import { allOf, shapeOf } from "@lateen/hdl-core";
import type { Data, Memory, Module, Value } from "@lateen/hdl-core";
import { fromGray, toGray } from "../basics/encoders";
import { transfers, type Pipe } from "../streams/stream";
import { same } from "./streams";

export interface SharedCount {
  readonly count: Value;
  readonly gray: Value;
  /** In a proof: the Gray code in the synchroniser's first register. */
  readonly underWay: Value | undefined;
  /** The count as the other side sees it. */
  readonly seen: Value;
}

interface Side extends SharedCount {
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
  // Going round from the writer's view of the read count, each copy is ahead of the one before.
  const lead = (count: Value): Value => count.sub(read.seen).slice(0, width);
  const copies = [read, write].flatMap(({ seen, underWay, gray, count }) => [
    seen,
    fromGray(underWay ?? gray),
    count,
  ]);
  const leads = copies.map(lead);
  const inOrder = leads.map((one, index) => one.le(leads[index + 1] ?? items.depth));
  m.assert(allOf(inOrder), "each side's view lags behind the other's count", ALWAYS);
  for (const [domain, { count, gray }] of Object.entries(sides)) {
    m.assert(gray.eq(toGray(count)), `the ${domain} count crosses in Gray code`, ALWAYS);
    const changes = gray.xor(m.past(gray, 1, domain)).countOnes();
    m.assert(changes.le(1), `one bit of the ${domain} count changes at a time`, ALWAYS);
  }

  const watched = m.anyConstant(width);
  const written = m.signal(shapeOf(input.data));
  m.if(transfers(input).and(write.count.eq(watched)), () => m.sync(written, input.data, "write"));
  m.if(output.valid.and(read.count.eq(watched)), () =>
    m.assert(same(output.data, written), "items leave unchanged and in order", ALWAYS),
  );
  m.if(watched.sub(read.count).slice(0, width).lt(inside), () =>
    m.assert(
      same(items.read(watched.slice(0, -1)), written),
      "keeps each item in its place",
      ALWAYS,
    ),
  );
  m.cover(transfers(output), "an item passes through", { domain: "read" });
}
