import { cat, component, mux, pick, shapeOf } from "@lateen/hdl-core";
import type { Data, Module, ShapeLike, Value } from "@lateen/hdl-core";
import { checkOptions } from "../options";
import { assertQueue, isProvedAlone, whenProvedAlone } from "../proofs/streams";
import { fifoDesign, type FifoOptions } from "../streams/fifo";
import { pipePorts, stream, type Control, type Stream } from "../streams/stream";
import { applyStage, passThrough, type Stage } from "./stage";

/** A register that may hold an item. */
type Slot<T> = Pick<Stream<T>, "valid" | "data">;

/** What a control puts between its stage's results and its output. It lists its slots, front first. */
type Buffering = <T extends Data>(m: Module, from: Stream<T>, to: Stream<T>) => Slot<T>[];

function control<In extends Data, Out extends Data>(
  name: string,
  work: Stage<In, Out>,
  buffering: Buffering,
): Control<In, Out> {
  return component(name, (m) => {
    const { input, output } = pipePorts(m, work.input, work.output);
    const results = applyStage(m, work, input);
    const slots = buffering(m, results, output);
    if (slots.length > 0) whenProvedAlone(m, () => assertSlots(m, results, output, slots));
    return { input, output };
  })();
}

function assertSlots<T extends Data>(
  m: Module,
  from: Stream<T>,
  to: Stream<T>,
  slots: readonly Slot<T>[],
): void {
  const level = cat(...slots.map(({ valid }) => valid)).countOnes();
  const items = slots.map(({ data }) => cat(data));
  const itemAt = (ahead: Value): T => shapeOf(to.data).of(pick(ahead, items)) as T;
  assertQueue(m, from, to, { capacity: slots.length, level, itemAt });
}

function loadWhenReady<T extends Data>(m: Module, from: Stream<T>, to: Stream<T>): Slot<T>[] {
  m.if(from.ready, () => {
    m.sync(to.valid, from.valid);
    m.if(from.valid, () => m.sync(to.data, from.data));
  });
  return [to];
}

const register: Buffering = (m, from, to) => {
  m.comb(from.ready, to.valid.implies(to.ready));
  return loadWhenReady(m, from, to);
};

/** Catches the item that is already under way when `to` stalls, so that `ready` can be a register. */
const skid: Buffering = (m, from, to) => {
  const caught = m.signal(1);
  const spare = m.signal(shapeOf(from.data));
  m.comb(from.ready, caught.not());
  m.comb(to.valid, caught.or(from.valid));
  m.comb(to.data, mux(caught, spare, from.data));
  m.sync(caught, to.valid.and(to.ready.not()));
  m.if(from.ready, () => m.sync(spare, from.data));
  return [{ valid: caught, data: spare }];
};

/**
 * One register, with `ready` passed straight back. Latency 1. A stall stops everything before it,
 * gaps included, so the receiver must not wait for `valid` before it raises `ready`.
 */
export function SimpleHandshake<In extends Data, Out extends Data>(
  work: Stage<In, Out>,
): Control<In, Out> {
  return control("simple_handshake", work, (m, from, to) => {
    m.comb(from.ready, to.ready);
    return loadWhenReady(m, from, to);
  });
}

/** One register, ready when it is empty or draining. Latency 1; `ready` is combinational. */
export function Unbuffered<In extends Data, Out extends Data>(
  work: Stage<In, Out>,
): Control<In, Out> {
  return control("unbuffered", work, register);
}

/** A skid buffer: `valid`, `data` and `ready` all come from registers. Latency 1; holds two items. */
export function BufferedHandshake<In extends Data, Out extends Data>(
  work: Stage<In, Out>,
): Control<In, Out> {
  return control("buffered_handshake", work, (m, from, to) => {
    const middle = m.wires(stream(shapeOf(from.data)));
    const spare = skid(m, from, middle);
    return [...register(m, middle, to), ...spare];
  });
}

/** No latency, but `ready` comes from a register: it holds one item, and only during a stall. */
export function BypassBuffer<In extends Data, Out extends Data>(
  work: Stage<In, Out>,
): Control<In, Out> {
  return control("bypass_buffer", work, skid);
}

/** A plain register on a stream: `Unbuffered` with no work. */
export function StreamRegister<T extends Data = Value>(payload: ShapeLike<T>): Control<T, T> {
  return control("stream_register", passThrough(payload), register);
}

/** A stage with a FIFO behind it, of depth 2 unless given. Latency 1, or 0 with `fallThrough`. */
export function FifoControl<In extends Data, Out extends Data>(
  work: Stage<In, Out>,
  options: FifoOptions & { readonly depth?: number } = {},
): Control<In, Out> {
  checkOptions(options, "fifoControl");
  const { depth = 2, ...ofFifo } = options;
  return control("fifo_control", work, (m, from, to) => {
    const fifo = m.add(fifoDesign(shapeOf(from.data), depth, ofFifo, isProvedAlone(m)));
    m.connect(from, fifo.input);
    m.connect(fifo.output, to);
    // The FIFO has properties of its own.
    return [];
  });
}
