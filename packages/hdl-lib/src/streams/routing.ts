import { allOf, cat, component, flipped, pick, range, repeated, struct } from "@lateen/hdl-core";
import type {
  Data,
  Design,
  Module,
  ShapeLike,
  Struct,
  Value,
  ValueLike,
  ValueOf,
} from "@lateen/hdl-core";
import { RoundRobinArbiter } from "../basics/arbiter";
import { requireCount } from "../require";
import { stream, transfers, type Stream } from "./stream";

/** Transfers happen at clock edges, so a bench needs a clock even if no register does. */
function needClock(m: Module): void {
  m.clock();
}

export interface FanOutPorts<T> {
  readonly input: Stream<T>;
  readonly outputs: Stream<T>[];
}

/** Gives every item to each of `count` outputs, which take it whenever each is ready. No latency. */
export function Fork<T extends Data = Value>(
  payload: ShapeLike<T>,
  count: number,
): Design<FanOutPorts<T>> {
  requireCount(count, "the number of outputs");
  return component("fork", (m) => {
    const input = m.port(flipped(stream(payload)));
    const outputs = m.port(repeated(stream(payload), count));
    const served = m.signal(count);

    outputs.forEach((output, index) => {
      m.comb(output.valid, input.valid.and(served.bit(index).not()));
      m.comb(output.data, input.data);
    });
    m.comb(input.ready, served.or(cat(outputs.map((output) => output.ready))).all());
    m.sync(served, served.or(cat(outputs.map(transfers))));
    m.if(input.ready, () => m.if(input.valid, () => m.sync(served, 0)));
    return { input, outputs };
  })();
}

/** Sends each item to the output whose number `route` gives, and drops it if there is none such. */
export function Split<T extends Data = Value>(
  payload: ShapeLike<T>,
  count: number,
  route: (data: T) => Value,
): Design<FanOutPorts<T>> {
  requireCount(count, "the number of outputs");
  return component("split", (m) => {
    const input = m.port(flipped(stream(payload)));
    const outputs = m.port(repeated(stream(payload), count));
    const target = route(input.data);
    needClock(m);

    for (const output of outputs) m.comb(output.data, input.data);
    const stalled: ValueLike[] = outputs.map((output) => output.ready.not());
    m.comb(
      pick(
        target,
        outputs.map((output) => output.valid),
      ),
      input.valid,
    );
    m.comb(input.ready, pick(target, stalled).not());
    return { input, outputs };
  })();
}

export interface JoinPorts<Shapes> {
  readonly inputs: { readonly [K in keyof Shapes]: Stream<ValueOf<Shapes[K]>> };
  readonly output: Stream<Struct<{ [K in keyof Shapes]: ValueOf<Shapes[K]> }>>;
}

/**
 * Takes one item from every input at once, and gives them as a struct. No latency.
 *
 * @example
 * const join = m.add(Join({ address: 16, data: signed(8) }));
 * m.connect(addresses, join.inputs.address);
 */
export function Join<Shapes extends Readonly<Record<string, ShapeLike<Data>>>>(
  shapes: Shapes,
): Design<JoinPorts<Shapes>> {
  const design = component("join", (m) => {
    const output = m.port(stream(struct<Record<string, ShapeLike<Data>>>(shapes)));
    const entries = Object.entries(shapes).map(
      ([name, shape]) => [name, m.port(flipped(stream(shape)))] as const,
    );
    needClock(m);
    m.comb(output.valid, allOf(entries.map(([, input]) => input.valid)));
    for (const [name, input] of entries) {
      m.comb(output.data[name] as Data, input.data);
      m.comb(input.ready, transfers(output));
    }
    return { inputs: Object.fromEntries(entries), output };
  })();
  return design as Design as Design<JoinPorts<Shapes>>;
}

export interface MergePorts<T> {
  readonly inputs: Stream<T>[];
  readonly output: Stream<T>;
  /** The number of the input that `output` shows. */
  readonly source: Value;
}

/** Passes on the items of `count` inputs, which take turns. No latency, and an item every cycle. */
export function Merge<T extends Data = Value>(
  payload: ShapeLike<T>,
  count: number,
): Design<MergePorts<T>> {
  return component("merge", (m) => {
    const inputs = m.port(flipped(repeated(stream(payload), count)));
    const output = m.port(stream(payload));
    const source = m.output(range(count));
    const arbiter = m.add(RoundRobinArbiter(count));

    m.comb(arbiter.requests, cat(inputs.map((input) => input.valid)));
    m.comb(arbiter.done, output.ready);
    m.comb(source, arbiter.index);
    m.comb(output.valid, arbiter.grant.any());
    m.comb(
      output.data,
      pick(
        source,
        inputs.map((input) => input.data),
      ),
    );
    inputs.forEach((input, index) =>
      m.comb(input.ready, arbiter.grant.bit(index).and(output.ready)),
    );
    return { inputs, output, source };
  })();
}
