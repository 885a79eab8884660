import { callerLocation, cat, type Constant, type Data, type Plain } from "@lateen/hdl-core";
import type { SourceLocation } from "@lateen/netlist";
import type { Bench, Writing } from "@lateen/sim-wasm";
import { checkOptions } from "../options";
import { requireThat } from "../require";
import type { Stream } from "../streams/stream";
import { Inbox, protocolError, seededRandom } from "./support";

export interface StreamOptions {
  /** The chance, from 0 to 1, of pausing in any cycle. Default 0. */
  readonly stall?: number;
  /** The same seed gives the same pauses. */
  readonly seed?: number;
  readonly domain?: string;
}

function pauses({ stall = 0, seed = 0 }: StreamOptions, salt: number): () => boolean {
  requireThat(stall >= 0 && stall <= 1, `stall is a chance from 0 to 1, not ${stall}`);
  const random = seededRandom(2 * seed + salt);
  return () => random() < stall;
}

/** Feeds a stream from a queue. */
export interface StreamSource<T> {
  /** Adds items to the queue and returns at once. */
  push(items: Iterable<Constant<T>>): void;
  /** Adds items, and waits until the design has taken them all. */
  send(items: Iterable<Constant<T>>): Promise<void>;
  /** The time of each transfer. */
  readonly times: readonly bigint[];
}

/** Drives a design's input stream, with random gaps between the items. */
export function streamSource<T extends Data>(
  t: Bench,
  stream: Stream<T>,
  options: StreamOptions = {},
): StreamSource<T> {
  checkOptions(options, "streamBench");
  const pausing = pauses(options, 0);
  const { domain } = options;
  const queue: Constant<T>[] = [];
  const times: bigint[] = [];
  t.set(stream.valid, 0);
  t.background(async () => {
    for (;;) {
      await t.until(() => times.length < queue.length);
      while (pausing()) await t.tick(1, { domain });
      t.set(stream.data, queue[times.length] as Writing<T>);
      t.set(stream.valid, 1);
      await t.tick(1, { domain, when: stream.ready });
      times.push(t.time);
      t.set(stream.valid, 0);
    }
  });
  const push = (items: Iterable<Constant<T>>): void => {
    for (const item of items) queue.push(item);
  };
  const send = (items: Iterable<Constant<T>>): Promise<void> => {
    push(items);
    const total = queue.length;
    return t.until(() => times.length >= total);
  };
  return { push, send, times };
}

function watchProtocol(
  t: Bench,
  stream: Stream<Data>,
  domain: string | undefined,
  src: SourceLocation | undefined,
): void {
  const resets = t.resets.map(({ net }) => ({ net }));
  const watched = [stream.valid, stream.ready, cat(stream.data), ...resets];
  t.background(async () => {
    let offered: unknown;
    for (;;) {
      const [valid, ready, data, ...levels] = await t.sample(watched, { domain });
      const resetting = t.resets.some(
        ({ activeLow }, index) => levels[index] === (activeLow ? 0n : 1n),
      );
      if (offered !== undefined && !resetting) {
        if (!valid) protocolError(t, src, "valid fell before the item was taken");
        if (data !== offered) protocolError(t, src, "data changed before the item was taken");
      }
      offered = valid && !ready && !resetting ? data : undefined;
    }
  });
}

/** Fails the bench if the stream withdraws or changes an item before it is taken. */
export function checkStream(
  t: Bench,
  stream: Stream<Data>,
  options: Pick<StreamOptions, "domain"> = {},
): void {
  checkOptions(options, "streamBench");
  const { domain } = options;
  watchProtocol(t, stream, domain, callerLocation());
}

/** The items that a stream has delivered. */
export class StreamSink<T> extends Inbox<Plain<T>> {
  /** The time of each transfer. */
  readonly times: bigint[] = [];
}

/** Takes items from a design's output stream, stalling at random, and checks it unless told not to. */
export function streamSink<T extends Data>(
  t: Bench,
  stream: Stream<T>,
  options: StreamOptions & { readonly check?: boolean } = {},
): StreamSink<T> {
  checkOptions(options, "streamBench");
  const pausing = pauses(options, 1);
  const { domain } = options;
  const sink = new StreamSink<T>(t);
  if (options.check !== false) watchProtocol(t, stream, domain, callerLocation());
  t.background(async () => {
    for (;;) {
      const ready = !pausing();
      t.set(stream.ready, ready);
      const [valid, data] = await t.sample([stream.valid, stream.data], { domain });
      if (!valid || !ready) continue;
      sink.items.push(data as Plain<T>);
      sink.times.push(t.time);
    }
  });
  return sink;
}
