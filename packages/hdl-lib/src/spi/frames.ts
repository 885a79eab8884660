import {
  cat,
  component,
  flipped,
  mux,
  struct,
  type Module,
  type Value,
  type ValueOf,
} from "@lateen/hdl-core";
import { stream, transfers, type Stream } from "../streams/stream";
import { spi } from "./bus";
import { SpiController, type SpiControllerOptions } from "./controller";

export const LENGTH_WIDTH = 24;

/** What serial memories take: an opcode, perhaps a 24-bit address, and then bytes in or out. */
export const Frame = struct({
  opcode: 8,
  hasAddress: 1,
  address: 24,
  writes: 1,
  length: LENGTH_WIDTH,
});

/** The ports through which a memory's logic reaches `SpiFrames`. */
export interface FramePort {
  readonly frame: Stream<ValueOf<typeof Frame>>;
  readonly writeData: Stream<Value>;
  readonly readData: Stream<Value>;
}

/** Runs one frame at a time. `frame.ready` comes only when it is over and the chip is deselected. */
export const SpiFrames = component("spi_frames", (m, options: SpiControllerOptions) => {
  const bus = m.port(spi(options.mode));
  const frame = m.port(flipped(stream(Frame)));
  const writeData = m.port(flipped(stream(8)));
  const readData = m.port(stream(8));
  const link = m.add(SpiController(options));
  m.connect(link.spi, bus);

  const { opcode, hasAddress, address, writes, length } = frame.data;
  const sent = m.signal(LENGTH_WIDTH + 1);
  /** Whether the byte under way belongs to the header or to a write, so its reply means nothing. */
  const discards = m.signal(1);
  const headerLength = mux(hasAddress, 4, 1);
  const total = headerLength.add(length);
  const inHeader = sent.lt(headerLength);
  const sending = frame.valid.and(sent.ne(total));
  const needsData = writes.and(inHeader.not());

  m.comb(link.send.valid, sending.and(needsData.implies(writeData.valid)));
  m.comb(link.send.data.last, sent.add(1).eq(total));
  m.if(inHeader, () => {
    m.comb(link.send.data.data, cat(address, opcode).wordSelect(sent.slice(0, 2).not(), 8));
  }).elif(writes, () => m.comb(link.send.data.data, writeData.data));
  m.comb(writeData.ready, sending.and(needsData).and(link.send.ready));
  m.if(transfers(link.send), () => {
    m.sync(sent, sent.add(1));
    m.sync(discards, inHeader.or(writes));
  });

  m.comb(readData.valid, link.received.valid.and(discards.not()));
  m.comb(readData.data, link.received.data);
  m.comb(link.received.ready, discards.or(readData.ready));

  m.comb(frame.ready, sent.eq(total).and(link.idle).and(link.received.valid.not()));
  m.if(transfers(frame), () => m.sync(sent, 0));
  return { spi: bus, frame, writeData, readData };
});

/** The smallest of some unsigned values. */
export function least(first: Value, ...others: Value[]): Value {
  return others.reduce((a, b) => mux(a.lt(b), a, b), first);
}

/** The part of a long access that is still to do, which goes on in pieces. */
export interface Span {
  readonly address: Value;
  readonly remaining: Value;
  /** The bytes from `address` to the end of its page. */
  restOfPage(pageSize: number): Value;
  /** Moves on by `count` bytes at the coming edge. */
  advance(count: Value): void;
}

export function span(m: Module, kind: "signal" | "output" = "signal"): Span {
  const address = kind === "output" ? m.output(24) : m.signal(24);
  const remaining = kind === "output" ? m.output(LENGTH_WIDTH) : m.signal(LENGTH_WIDTH);
  return {
    address,
    remaining,
    restOfPage: (pageSize) => address.slice(0, Math.log2(pageSize)).not().add(1),
    advance(count) {
      m.sync(address, address.add(count));
      m.sync(remaining, remaining.sub(count));
    },
  };
}
