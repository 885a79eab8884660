import { cat, component, mux, range } from "@lateen/hdl-core";
import type { Data, Design, Module, ShapeLike, Value, ValueLike } from "@lateen/hdl-core";
import { checkOptions } from "../options";
import { assertQueue } from "../proofs/streams";
import { requireCount, requireThat } from "../require";
import { pipePorts, transfers, type Pipe } from "./stream";

export interface FifoOptions {
  /** First-word fall-through: while it is empty, an item comes out in the cycle it goes in. */
  readonly fallThrough?: boolean;
  /** While it is full, it accepts an item in the cycle in which one leaves. */
  readonly pipe?: boolean;
  /** Reads the memory with a clock, as block RAM needs. It adds a cycle of latency. */
  readonly clockedRead?: boolean;
}

export interface FifoPorts<T> extends Pipe<T, T> {
  /** How many items it holds. */
  readonly level: Value;
}

/** A position that moves to the next of `depth` rows while `step` is high. */
function pointer(m: Module, depth: number, step: Value, name: string): Value {
  const position = m.signal(range(depth), { name });
  m.if(step, () => m.sync(position, mux(position.eq(depth - 1), 0, position.add(1))));
  return position;
}

/**
 * A queue of `depth` items in one clock domain. An item takes one cycle to pass, and from a depth
 * of 2 (3 with `clockedRead`) one can move in every cycle.
 */
export function Fifo<T extends Data = Value>(
  payload: ShapeLike<T>,
  depth: number,
  options: FifoOptions = {},
): Design<FifoPorts<T>> {
  checkOptions(options, "fifo");
  return fifoDesign(payload, depth, options, false);
}

/** `standsForTop`: the component around it is being proved, and is little more than this FIFO. */
export function fifoDesign<T extends Data = Value>(
  payload: ShapeLike<T>,
  depth: number,
  { fallThrough = false, pipe = false, clockedRead = false }: FifoOptions,
  standsForTop: boolean,
): Design<FifoPorts<T>> {
  requireCount(depth, "a FIFO's depth");
  requireThat(!(fallThrough && clockedRead), "nothing falls through a FIFO with a clocked read");
  return component("fifo", (m) => {
    const { input, output } = pipePorts(m, payload, payload);
    const level = m.output(range(depth + 1));
    const items = m.memory(payload, depth);

    const hasRoom = level.ne(depth);
    const makesRoom = clockedRead ? transfers(output) : output.ready;
    m.comb(input.ready, pipe ? hasRoom.or(makesRoom) : hasRoom);
    const push = transfers(input);
    const tail = pointer(m, depth, push, "tail");
    m.if(push, () => items.write(tail, input.data));
    m.sync(level, level.add(push).sub(transfers(output)));

    /** `inFront` is 1 while the oldest item has left the memory for the read register. */
    const properties = (head: Value, inFront: ValueLike): void =>
      m.formal(({ isTop }) => {
        if (!isTop && !standsForTop) return;
        const row = (ahead: Value): Value => head.add(ahead).sub(inFront).mod(depth);
        m.assert(
          head.lt(depth).and(tail.eq(row(level))),
          "the pointers are as far apart as the level says",
        );
        const itemAt = (ahead: Value): T =>
          items.shape.of(mux(ahead.lt(inFront), cat(output.data), cat(items.read(row(ahead)))));
        assertQueue(m, input, output, { capacity: depth, level, itemAt, slowStart: clockedRead });
        if (clockedRead) m.assert(level.ge(inFront), "counts the item in the read register");
      });

    if (clockedRead) {
      // The read register holds the oldest item, which `level` still counts.
      const canLoad = output.valid.implies(output.ready);
      const isWaiting = level.gt(output.valid);
      const pop = canLoad.and(isWaiting);
      const head = pointer(m, depth, pop, "head");
      m.if(canLoad, () => m.sync(output.valid, isWaiting));
      m.comb(output.data, items.readSync(head, { enable: pop }));
      properties(head, output.valid);
      return { input, output, level };
    }

    m.comb(output.valid, level.any());
    const head = pointer(m, depth, transfers(output), "head");
    m.comb(output.data, items.read(head));
    if (fallThrough) {
      // An item that passes straight through still moves both pointers, which keeps them equal.
      m.if(level.eq(0), () => {
        m.comb(output.valid, input.valid);
        m.comb(output.data, input.data);
      });
    }
    properties(head, 0);
    return { input, output, level };
  })();
}
