import { component, range } from "@lateen/hdl-core";
import type { Data, Design, Module, ShapeLike, Value } from "@lateen/hdl-core";
import { fromGray, toGray } from "../basics/encoders";
import { synchroniserDesign } from "../basics/synchronisers";
import { asyncFifoProperties, type SharedCount } from "../proofs/async-fifo";
import { isProvedAlone, whenProvedAlone } from "../proofs/streams";
import { isPowerOfTwo, requireThat } from "../require";
import { pipePorts, transfers, type Pipe } from "./stream";

export interface AsyncFifoPorts<T> extends Pipe<T, T> {
  /** In the `write` domain: at least as many items as it holds. */
  readonly writeLevel: Value;
  /** In the `read` domain: at most as many items as it holds. */
  readonly readLevel: Value;
}

/**
 * Counts a side's transfers, and shows the count to the other side. It crosses in Gray code, so a
 * sample taken while it changes is either the old count or the new.
 */
function sharedCount(
  m: Module,
  width: number,
  step: Value,
  [own, other]: readonly [string, string],
): SharedCount {
  const count = m.signal(width, { name: `${own}Count` });
  const gray = m.signal(width, { name: `${own}Gray` });
  const next = count.add(step).slice(0, width);
  m.sync(count, next, own);
  m.sync(gray, toGray(next), own);
  const crossing = m.add(synchroniserDesign(width, {}, isProvedAlone(m)), {
    domain: other,
    name: `${own}Crossing`,
  });
  m.comb(crossing.input, gray);
  return { count, gray, underWay: crossing.first, seen: fromGray(crossing.output) };
}

/**
 * A queue from the domain `write` to the domain `read`, whose clocks may be unrelated. `depth` is a
 * power of two. Reset both domains together, for at least one edge of each clock.
 *
 * @example
 * const fifo = m.add(AsyncFifo(8, 16), { domains: { write: "sync", read: "pixel" } });
 */
export function AsyncFifo<T extends Data = Value>(
  payload: ShapeLike<T>,
  depth: number,
): Design<AsyncFifoPorts<T>> {
  requireThat(
    isPowerOfTwo(depth) && depth >= 2,
    `the depth must be 2, 4, 8 and so on, not ${depth}`,
  );
  return component("async_fifo", (m) => {
    m.domain("write");
    m.domain("read");
    const { input, output } = pipePorts(m, payload, payload);
    const writeLevel = m.output(range(depth + 1));
    const readLevel = m.output(range(depth + 1));
    const items = m.memory(payload, depth);

    // One bit more than an address tells a full queue from an empty one.
    const width = items.addressWidth + 1;
    const written = sharedCount(m, width, transfers(input), ["write", "read"]);
    const read = sharedCount(m, width, transfers(output), ["read", "write"]);

    m.comb(writeLevel, written.count.sub(read.seen));
    m.comb(input.ready, writeLevel.ne(depth));
    m.if(transfers(input), () => {
      items.write(written.count.slice(0, -1), input.data, { domain: "write" });
    });

    m.comb(readLevel, written.seen.sub(read.count));
    m.comb(output.valid, readLevel.any());
    m.comb(output.data, items.read(read.count.slice(0, -1)));
    whenProvedAlone(m, () =>
      asyncFifoProperties(m, { input, output }, items, {
        write: { ...written, level: writeLevel },
        read: { ...read, level: readLevel },
      }),
    );
    return { input, output, writeLevel, readLevel };
  })();
}
