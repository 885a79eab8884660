import { constant, flipped, range, type Module, type Value } from "@lateen/hdl-core";
import { AsyncFifo } from "../streams/async-fifo";
import { Fifo } from "../streams/fifo";
import { stream, type Pipe, type Stream } from "../streams/stream";
import type { FramePort } from "./frames";

export interface QueueOptions {
  /** The bytes in each FIFO, and so in the longest burst. Default 16. */
  readonly fifoDepth?: number;
  /** The clock domain of `writeData`, if not the controller's. `fifoDepth` is then a power of two. */
  readonly writeDomain?: string;
  /** The same for `readData`. */
  readonly readDomain?: string;
}

/** How long a burst can be if it is never to wait for data or for room. */
export interface Levels {
  readonly toWrite: Value;
  readonly toRead: Value;
}

export interface Queues extends Levels {
  readonly writeData: Stream<Value>;
  readonly readData: Stream<Value>;
}

/** A FIFO whose far end may be in another domain, with its level as this end can be sure of it. */
function queue(
  m: Module,
  name: string,
  way: "out" | "in",
  depth: number,
  far: string | undefined,
): Pipe<Value, Value> & { readonly level: Value } {
  if (far === undefined) return m.add(Fifo(8, depth), { name });
  const domains = way === "out" ? { write: far, read: "sync" } : { write: "sync", read: far };
  const fifo = m.add(AsyncFifo(8, depth), { name, domains });
  return { ...fifo, level: way === "out" ? fifo.readLevel : fifo.writeLevel };
}

/** Declares the domains that some queues need, each once. */
export function declareDomains(m: Module, ...all: readonly QueueOptions[]): void {
  const names = all.flatMap(({ writeDomain, readDomain }) => [writeDomain, readDomain]);
  for (const name of new Set(names)) if (name !== undefined && name !== "sync") m.domain(name);
}

/** Declares the ports `writeData` and `readData`, and a FIFO between each and `frames`. */
export function addQueues(
  m: Module,
  frames: FramePort,
  options: QueueOptions,
  prefix: string = "",
): Queues {
  const { fifoDepth = 16, writeDomain, readDomain } = options;
  const writeData = m.port(flipped(stream(8)));
  const readData = m.port(stream(8));
  const outgoing = queue(m, `${prefix}outgoing`, "out", fifoDepth, writeDomain);
  const incoming = queue(m, `${prefix}incoming`, "in", fifoDepth, readDomain);
  m.connect(writeData, outgoing.input);
  m.connect(outgoing.output, frames.writeData);
  m.connect(frames.readData, incoming.input);
  m.connect(incoming.output, readData);
  const toRead = range(fifoDepth + 1).of(constant(fifoDepth).sub(incoming.level));
  return { writeData, readData, toWrite: outgoing.level, toRead };
}
