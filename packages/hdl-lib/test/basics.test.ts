import { crc32 } from "node:zlib";
import { cat, component } from "@lateen/hdl-core";
import { describe, expect, test } from "vitest";
import * as lib from "../src";
import { PERIOD, simulate, upTo } from "./simulate";

test("encoders, for every input", () => {
  const Encoders = component("encoders", (m) => {
    const x = m.input(7);
    const results = [
      lib.priorityEncode(x),
      lib.toOneHot(x.slice(0, 2), 5),
      lib.toGray(x),
      lib.fromGray(lib.toGray(x)),
    ];
    const outputs = results.map((result) => m.output(result.width));
    m.comb(cat(outputs), cat(results));
    return { x, outputs };
  });
  return simulate(Encoders(), (t, dut) => {
    for (const x of upTo(128)) {
      t.set(dut.x, x);
      const lowest = x ? Math.log2(x & -x) : 0;
      expect(dut.outputs.map((o) => Number(t.get(o)))).toEqual([
        lowest,
        1 << (x % 4),
        x ^ (x >> 1),
        x,
      ]);
    }
  });
});

test.each([1, 2, 5])(
  "an arbiter of %s follows a pointer that moves past each finished grant",
  (count) =>
    simulate(lib.RoundRobinArbiter(count), async (t, dut) => {
      const random = lib.seededRandom(count);
      let front = 0;
      for (let cycle = 0; cycle < 500; cycle++) {
        const [requests, done] = [Math.floor(random() * 2 ** count), random() < 0.6];
        t.set(dut.requests, requests);
        t.set(dut.done, done);
        const winner = upTo(count)
          .map((step) => (front + step) % count)
          .find((i) => (requests >> i) & 1);
        t.expect(dut.grant, winner === undefined ? 0 : 1 << winner);
        t.expect(dut.index, winner ?? 0);
        if (winner !== undefined) front = (winner + Number(done)) % count;
        await t.tick();
      }
    }),
);

describe("CRC", () => {
  const feed = async (t, dut, words) => {
    for (const [index, word] of words.entries()) {
      t.set(dut.start, index === 0);
      t.set(dut.valid, 1);
      t.set(dut.data, word);
      await t.tick();
    }
  };

  // The check values of the catalogue of parametrised CRC algorithms.
  const CHECKS = {
    usb5: 0x19,
    mmc7: 0x75,
    smbus8: 0xf4,
    xmodem16: 0x31c3,
    modbus16: 0x4b37,
    usb16: 0xb4c8,
    ethernet32: 0xcbf43926,
    castagnoli32: 0xe3069283,
  };
  test.each(Object.keys(lib.CRC))("%s of 123456789", (name) =>
    simulate(lib.Crc(lib.CRC[name]), async (t, dut) => {
      await feed(t, dut, [1, 2]);
      await feed(t, dut, [...Buffer.from("123456789")]);
      t.expect(dut.crc, CHECKS[name]);
    }),
  );

  test("64 bits at a time agrees with zlib", () =>
    simulate(lib.Crc(lib.CRC.ethernet32, 64), async (t, dut) => {
      const bytes = Buffer.from(upTo(80).map((x) => x * x));
      await feed(
        t,
        dut,
        upTo(10).map((word) => bytes.readBigUInt64LE(8 * word)),
      );
      t.expect(dut.crc, crc32(bytes));
    }));
});

test.each(upTo(31).map((index) => index + 2))(
  "an LFSR of %s bits has the longest period",
  (width) =>
    simulate(lib.Lfsr(width), async (t, dut) => {
      // After `width` steps from 1 the value is the polynomial, and x must have full order modulo it.
      await t.tick(width);
      const modulus = t.get(dut.value) | (1n << BigInt(width));
      const times = (a: bigint, b: bigint) => {
        let product = 0n;
        for (; b; b >>= 1n, a = (a << 1n) >> BigInt(width) ? (a << 1n) ^ modulus : a << 1n)
          if (b & 1n) product ^= a;
        return product;
      };
      const power = (n: number) =>
        n === 0
          ? 1n
          : times(((half) => times(half, half))(power(Math.floor(n / 2))), n % 2 ? 2n : 1n);
      const period = 2 ** width - 1;
      const divisors = upTo(65536).filter((d) => d > 1 && d < period && period % d === 0);
      expect(power(period)).toBe(1n);
      expect(divisors.flatMap((d) => [power(d), power(period / d)])).not.toContain(1n);
      await t.tick(1000 - width);
      t.expect(dut.value, power(1000));
    }),
);

test.each([
  ["3ns", "17ns"],
  ["17ns", "3ns"],
])("each pulse crosses once from %s to %s", (source, destination) =>
  simulate(
    lib.PulseSynchroniser(),
    async (t, dut) => {
      let seen = 0n;
      t.background(async () => {
        for (;;) seen += await t.sample(dut.output, "destination");
      });
      for (let pulse = 0; pulse < 20; pulse++) {
        t.set(dut.input, 1);
        await t.tick(1, "source");
        t.set(dut.input, 0);
        await t.tick(11 + pulse, "source");
      }
      expect(seen).toBe(20n);
    },
    { clocks: { source, destination } },
  ),
);

test("a synchronised reset starts at once and ends on the clock", () =>
  simulate(lib.ResetSynchroniser(3), async (t, dut) => {
    for (let round = 0; round < 2; round++) {
      await t.tick(2);
      t.expect(dut.output, 1);
      await t.tick();
      t.expect(dut.output, 0);
      t.set(dut.input, 1);
      t.expect(dut.output, 1);
      await t.delay("1ns");
      t.set(dut.input, 0);
    }
  }));

describe("UART", () => {
  const bytes = [0x00, 0xff, 0x55, 0x80, 0x01, 0xa7];

  test.each([1, 2, 7])("the transmitter sends back to back with a divisor of %s", (divisor) =>
    simulate(lib.UartTransmitter(divisor), async (t, dut) => {
      const monitor = lib.uartMonitor(t, dut.tx, { divisor });
      const source = lib.streamSource(t, dut.input);
      source.push(bytes);
      expect(await monitor.take(6)).toEqual(bytes);
      expect((source.times[5] - source.times[0]) / PERIOD).toBe(BigInt(50 * divisor));
    }),
  );

  test.each([
    [4, 4],
    [5, 5],
    [32, 31],
    [32, 33],
  ])("a receiver for %s reads bits of %s cycles", (own, divisor) =>
    simulate(lib.UartReceiver(own), async (t, dut) => {
      const sink = lib.streamSink(t, dut.output, { stall: 0.5 });
      await lib.uartSend(t, dut.rx, bytes, { divisor });
      expect(await sink.take(6)).toEqual(bytes.map(BigInt));
    }),
  );

  test("the receiver ignores a glitch, and reports a break and an overrun", () =>
    simulate(lib.UartReceiver(8), async (t, dut) => {
      t.set(dut.rx, 0);
      await t.tick(2);
      t.set(dut.rx, 1);
      await t.tick(100);
      t.set(dut.rx, 0);
      await t.until(dut.framingError, { within: 90 });
      await t.tick(200);
      t.set(dut.rx, 1);
      await t.tick(8);
      t.expect(dut.output.valid, 0);
      t.background(() => lib.uartSend(t, dut.rx, "AB", { divisor: 8 }));
      await t.until(dut.overrun, { within: 170 });
      await t.tick(2);
      t.expect(dut.output.data, 65);
    }));
});
