// The two parts of a generated processor that take their time.
import {
  bundle,
  cat,
  component,
  enumeration,
  input,
  mux,
  output,
  range,
  signed,
} from "@lateen/hdl-core";
import type { Interface, Value } from "@lateen/hdl-core";

export interface ProcessorBus {
  /** Stays high until `ack` answers it. */
  readonly request: Value;
  /** Of a byte, and a multiple of the bus's width. */
  readonly address: Value;
  /** The bytes to write, the lowest address first; none for a read. */
  readonly writeMask: Value;
  readonly writeData: Value;
  readonly readData: Value;
  readonly ack: Value;
}

/** One transfer of a word at a time. */
export function processorBus(addressWidth: number, dataWidth: number): Interface<ProcessorBus> {
  return bundle({
    request: output(1),
    address: output(addressWidth),
    writeMask: output(dataWidth / 8),
    writeData: output(dataWidth),
    readData: input(dataWidth),
    ack: input(1),
  });
}

/** Moves up to `bytes` bytes at any address, in as many transfers as they lie across. */
export const AccessUnit = component(
  "access_unit",
  (m, addressWidth: number, dataWidth: number, bytes: number) => {
    const bus = m.port(processorBus(addressWidth, dataWidth));
    const start = m.input(1);
    const store = m.input(1);
    const address = m.input(addressWidth);
    const mask = m.input(bytes);
    const data = m.input(8 * bytes);
    const done = m.output(1);
    const loaded = m.output(8 * bytes);

    const lanes = dataWidth / 8;
    const offsetWidth = Math.log2(lanes);
    const beats = Math.ceil((bytes + lanes - 1) / lanes);
    const beat = m.signal(range(Math.max(2, beats)));
    const offset = address.slice(0, offsetWidth);
    const remaining = mask.shl(offset).shr(beat.shl(offsetWidth));

    m.comb(bus.request, start);
    m.comb(bus.address, address.slice(offsetWidth).add(beat).shl(offsetWidth));
    m.comb(bus.writeMask, mux(start.and(store), remaining, 0));
    m.comb(bus.writeData, data.shl(offset.shl(3)).wordSelect(beat, dataWidth));
    m.comb(done, start.and(bus.ack).and(remaining.shr(lanes).eq(0)));
    m.if(start.and(bus.ack), () => m.sync(beat, mux(done, 0, beat.add(1))));

    const words = Array.from({ length: beats - 1 }, (_, index) => {
      const earlier = m.signal(dataWidth);
      m.if(beat.eq(index), () => m.sync(earlier, bus.readData));
      return mux(beat.eq(index), bus.readData, earlier);
    });
    m.comb(loaded, cat(...words, bus.readData).shr(offset.shl(3)));
    return { bus, start, store, address, mask, data, done, loaded };
  },
);

export const SerialOperation = enumeration(["mul", "div", "rem"]);

/** Multiplies and divides signed numbers, one bit in each cycle. By zero, a quotient is 0. */
export const ArithmeticUnit = component("arithmetic_unit", (m, width: number) => {
  const start = m.input(1);
  const operation = m.input(SerialOperation);
  const a = m.input(signed(width + 1));
  const b = m.input(signed(width + 1));
  const done = m.output(1);
  const result = m.output(signed(2 * width + 1));

  const count = m.signal(range(width + 2));
  const high = m.signal(width);
  const low = m.signal(width);
  const operand = b.abs().slice(0, width);
  m.comb(done, count.eq(width + 1));
  m.sync(count, mux(start.and(done.not()), count.add(1), 0));

  m.if(start.and(count.eq(0)), () => {
    m.sync(high, 0);
    m.sync(low, a.abs());
  })
    .elif(start.and(operation.is("mul")), () => {
      const sum = high.add(mux(low.bit(0), operand, 0));
      m.sync(cat(low, high), cat(low, sum).slice(1));
    })
    .elif(start, () => {
      const shifted = cat(low.bit(-1), high);
      const difference = shifted.sub(operand);
      const fits = difference.bit(-1).not();
      m.sync(high, mux(fits, difference, shifted));
      m.sync(low, cat(fits, low));
    });

  const quotient = mux(b.eq(0), 0, low);
  const magnitude = mux(
    operation.is("mul"),
    cat(low, high),
    mux(operation.is("div"), quotient, high),
  );
  const negative = a.bit(-1).xor(b.bit(-1).and(operation.is("rem").not()));
  m.comb(result, mux(negative, magnitude.neg(), magnitude));
  return { start, operation, a, b, done, result };
});
