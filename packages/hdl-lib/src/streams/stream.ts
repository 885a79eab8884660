import { bundle, flipped, input, output } from "@lateen/hdl-core";
import type { Data, Design, Interface, Module, ShapeLike, Value } from "@lateen/hdl-core";

/**
 * An item moves at each clock edge at which `valid` and `ready` are both high. Once the sender has
 * raised `valid`, it keeps `valid` and `data` as they are until then.
 */
export interface Stream<T> {
  readonly valid: Value;
  readonly ready: Value;
  readonly data: T;
}

/** A stream that cannot be stalled: an item moves at each edge at which `valid` is high. */
export type Flow<T> = Omit<Stream<T>, "ready">;

/** A ready/valid stream, as its sender sees it. The receiver declares `flipped(stream(shape))`. */
export function stream<T extends Data = Value>(payload: ShapeLike<T>): Interface<Stream<T>> {
  return bundle({ valid: output(1), ready: input(1), data: output(payload) });
}

/** A stream with no `ready`, as its sender sees it. */
export function flow<T extends Data = Value>(payload: ShapeLike<T>): Interface<Flow<T>> {
  return bundle({ valid: output(1), data: output(payload) });
}

/** One bit: an item moves at the coming edge. */
export function transfers({ valid, ready }: Omit<Stream<unknown>, "data">): Value {
  return valid.and(ready);
}

/** The ports of something with one stream in and one out. */
export interface Pipe<In, Out> {
  readonly input: Stream<In>;
  readonly output: Stream<Out>;
}

/** A design with one stream in and one out. Controls chain into a control. */
export type Control<In, Out> = Design<Pipe<In, Out>>;

/** Declares the two streams of a control. */
export function pipePorts<In extends Data = Value, Out extends Data = Value>(
  m: Module,
  from: ShapeLike<In>,
  to: ShapeLike<Out>,
): Pipe<In, Out> {
  return { input: m.port(flipped(stream(from))), output: m.port(stream(to)) };
}
