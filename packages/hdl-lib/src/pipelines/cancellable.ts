import { component, constant, flipped, mux, shapeOf, struct } from "@lateen/hdl-core";
import type { Data, Design, Module, Shape, ShapeLike, Struct, Value } from "@lateen/hdl-core";
import { checkOptions } from "../options";
import { same, whenProvedAlone } from "../proofs/streams";
import { requireCount, requireThat } from "../require";
import { flow, pipePorts, type Flow, type Pipe, type Stream } from "../streams/stream";
import type { Stage } from "./stage";

/** An item with the mask bits that keep it alive. */
export type Masked<T> = Struct<{ mask: Value; data: T }>;

/** The payload of a cancellable control. */
export function masked<T extends Data = Value>(
  payload: ShapeLike<T>,
  maskWidth: number,
): Shape<Masked<T>> {
  return shapeOf(struct({ mask: maskWidth, data: payload })) as Shape<Data> as Shape<Masked<T>>;
}

export interface CancellableOptions {
  readonly maskWidth: number;
  /** Gives the control a use for its `combinational` input. */
  readonly switchable?: boolean;
}

export interface CancelLines {
  /** Clears these mask bits of every item, at once. An item with none left vanishes. */
  readonly stop: Value;
  /** With `switchable`: while high, items skip the register as soon as it is empty. */
  readonly combinational: Value;
}

/** What is left of an item after this cycle's stop lines. */
function surviving<T extends Data>(item: Masked<T>, stop: Value): Value {
  return item.mask.and(stop.not());
}

function cancellable<In extends Data, Out extends Data>(
  m: Module,
  work: Stage<In, Out>,
  { maskWidth, switchable = false }: CancellableOptions,
  input: Stream<Masked<In>>,
  output: Stream<Masked<Out>>,
): CancelLines & { readonly canStall: boolean } {
  requireCount(maskWidth, "a mask's width");
  const stop = m.input(maskWidth);
  const combinational = m.input(switchable ? 1 : 0, { init: 0 });
  const held = m.signal(masked(work.output, maskWidth));

  const offered = input.valid.and(surviving(input.data, stop).any());
  const accepted = offered.and(input.ready);
  const { data, open } = work.build(m, input.data.data, { offered, accepted });
  const arriving = mux(open ? offered.and(open) : offered, surviving(input.data, stop), 0);
  const remaining = surviving(held, stop);
  const skips = combinational.any().and(held.mask.eq(0));

  m.comb(output.data.mask, mux(skips, arriving, remaining));
  m.comb(output.data.data, mux(skips, data, held.data));
  m.comb(output.valid, output.data.mask.any());

  const moves = output.valid.implies(output.ready);
  // An item that is offered but not taken goes into the register, so that it stays on offer.
  const loads = moves.or(skips);
  m.comb(input.ready, open ? loads.and(offered.implies(open)) : loads);
  m.sync(held.mask, remaining);
  m.if(loads, () => {
    m.sync(held.mask, mux(skips.and(moves), 0, arriving));
    m.sync(held.data, data);
  });

  whenProvedAlone(m, () => {
    const owed = m.signal(masked(work.output, maskWidth));
    const passes = combinational.any().and(owed.mask.eq(0));
    const isStalled = output.valid.and(output.ready.not());
    const taken = mux(accepted, surviving(input.data, stop), 0);
    m.sync(owed.mask, mux(passes, 0, taken));
    m.sync(owed.data, data);
    m.if(isStalled, () => m.sync(owed, output.data));
    const due = mux(passes, taken, surviving(owed, stop));
    m.assert(output.data.mask.eq(due), "an item lives on until it is taken or stopped");
    m.if(output.valid, () =>
      m.assert(same(output.data.data, mux(passes, data, owed.data)), "items leave unchanged"),
    );
    m.assert(accepted.and(isStalled).implies(passes), "takes no item while it has no room");
    const isKept = held.mask.eq(owed.mask).and(owed.mask.any().implies(same(held.data, owed.data)));
    m.assert(isKept, "the register holds the item that is due");
    m.cover(owed.mask.any().and(output.valid.not()), "an item is cancelled on its way");
  });
  return { stop, combinational, canStall: open !== undefined };
}

/**
 * One register for items that can be cancelled on their way, with back-pressure. Latency 1. It is
 * the one control whose `valid` may fall without a transfer.
 */
export function Cancellable<In extends Data, Out extends Data>(
  work: Stage<In, Out>,
  options: CancellableOptions,
): Design<Pipe<Masked<In>, Masked<Out>> & CancelLines> {
  checkOptions(options, "cancellable");
  return component("cancellable", (m) => {
    const { maskWidth } = options;
    const { input, output } = pipePorts(
      m,
      masked(work.input, maskWidth),
      masked(work.output, maskWidth),
    );
    const { stop, combinational } = cancellable(m, work, options, input, output);
    return { input, output, stop, combinational };
  })();
}

/** `Cancellable` with no back-pressure: neither end has a `ready`, and the stage may not stall. */
export function CancellableFlow<In extends Data, Out extends Data>(
  work: Stage<In, Out>,
  options: CancellableOptions,
): Design<{ readonly input: Flow<Masked<In>>; readonly output: Flow<Masked<Out>> } & CancelLines> {
  checkOptions(options, "cancellable");
  return component("cancellable_flow", (m) => {
    const input = m.port(flipped(flow(masked(work.input, options.maskWidth))));
    const output = m.port(flow(masked(work.output, options.maskWidth)));
    const ready = m.signal(1, { name: "_ready" });
    const { stop, combinational, canStall } = cancellable(
      m,
      work,
      options,
      { ...input, ready },
      { ...output, ready: constant(1) },
    );
    requireThat(
      !canStall,
      "a stage with its own ready or valid needs a control with back-pressure",
    );
    return { input, output, stop, combinational };
  })();
}
