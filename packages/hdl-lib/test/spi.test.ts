import { component, flipped } from "@lateen/hdl-core";
import { describe, expect, test } from "vitest";
import * as lib from "../src";
import { streamSink, streamSource } from "../src";
import { simulate, upTo } from "./simulate";

const MODES = [0, 1, 2, 3] as const;
const pattern = (count: number) =>
  upTo(count).map((index) => (index * 37 + (index >> 8) + 11) % 256);
const framed = (bytes: number[]) =>
  bytes.map((data, index) => ({ data, last: index === bytes.length - 1 }));

describe.each(MODES)("in mode %s", (mode) => {
  test("the controller's data is steady across the edge that the mode samples at", () =>
    simulate(lib.SpiController({ mode, halfPeriod: 2 }), async (t, dut) => {
      t.expect(dut.spi.sck, mode >= 2);
      streamSource(t, dut.send).push(framed([0x55]));
      streamSink(t, dut.received);
      let bits = "";
      while (bits.length < 8) {
        const [sck, copi] = await t.sample([dut.spi.sck, dut.spi.copi]);
        const sampleLevel = mode === 0 || mode === 3 ? 1n : 0n;
        if (sck === sampleLevel || t.get(dut.spi.sck) !== sampleLevel) continue;
        t.expect(dut.spi.copi, copi);
        t.expect(dut.spi.csN, 0);
        bits += copi;
      }
      expect(bits).toBe("01010101");
    }));

  test.each([1, 3])("the controller exchanges frames under stalls, half period %s", (halfPeriod) =>
    simulate(lib.SpiController({ mode, halfPeriod }), async (t, dut) => {
      const frames: number[][] = [];
      lib.spiDevice(
        t,
        dut.spi,
        { reply: (frame) => (frame.at(-1) ?? 0x3c) ^ 0xff, finish: (f) => frames.push([...f]) },
        { mode },
      );
      streamSource(t, dut.send, { stall: 0.9 }).push([...framed([1, 0x80, 0xa5]), ...framed([7])]);
      const replies = await streamSink(t, dut.received, { stall: 0.95 }).take(4);
      await t.until(dut.idle);
      await t.settle();
      expect(replies).toEqual([0xc3n, 0xfen, 0x7fn, 0xc3n]);
      expect(frames).toEqual([[1, 0x80, 0xa5], [7]]);
    }),
  );

  test("one set of pins serves as controller and then as peripheral", () => {
    const map = lib.registerMap(
      "id",
      { id: { fields: { value: { access: "rw", width: 8, init: 0x9d } } } },
      { dataWidth: 8 },
    );
    const Shared = component("shared", (m) => {
      const pins = { sck: m.inout(), csN: m.inout(), copi: m.inout(), cipo: m.inout() };
      const isController = m.input(1);
      const [send, received] = [m.port(flipped(lib.stream(lib.SpiByte))), m.port(lib.stream(8))];
      const port = m.add(lib.SpiDualRole(mode));
      const controller = m.add(lib.SpiController({ mode }));
      m.comb(port.isController, isController);
      m.connect(port.pins, pins);
      m.connect(controller.spi, port.controller);
      m.connect(port.peripheral, m.add(lib.SpiRegisters(map, mode)).spi);
      m.connect(send, controller.send);
      m.connect(controller.received, received);
      return { pins, isController, send, received };
    });
    return simulate(Shared(), async (t, { pins: { sck, csN, copi, cipo }, ...dut }) => {
      const host = lib.spiHost(
        t,
        { sck: sck.outside, csN: csN.outside, copi: copi.outside, cipo: cipo.i },
        { mode },
      );
      expect(await host.exchange([0, 0])).toEqual([0, 0x9d]);
      expect([sck, csN, copi, cipo].map((pin) => t.get(pin.oe))).toEqual([0n, 0n, 0n, 0n]);
      t.set(dut.isController, 1);
      lib.spiDevice(
        t,
        { sck: sck.i, csN: csN.i, copi: copi.i, cipo: cipo.outside },
        { reply: (f) => f[0] ?? 0 },
        { mode },
      );
      streamSource(t, dut.send).push(framed([0x6b, 0]));
      expect(await streamSink(t, dut.received).take(2)).toEqual([0n, 0x6bn]);
    });
  });
});

test.each([0, 3] as const)("flash in mode %s: erase, write across pages, read back", (mode) =>
  simulate(lib.SpiFlashController({ mode }), async (t, dut) => {
    const chip = lib.flashModel(t, dut.spi, { mode });
    chip.bytes.fill(0, 0x0f00, 0x2100);
    const data = pattern(300);
    streamSource(t, dut.writeData, { stall: 0.9 }).push(data);
    streamSource(t, dut.command).push([
      { op: "erase", address: 0x1234 },
      { op: "write", address: 0x10f0, length: 0 },
      { op: "write", address: 0x10f0, length: 300 },
      { op: "read", address: 0x10ef, length: 302 },
    ]);
    const read = await streamSink(t, dut.readData, { stall: 0.9 }).take(302);
    expect(read.map(Number)).toEqual([0xff, ...data, 0xff]);
    expect([0x0fff, 0x1000, 0x1fff, 0x2000].map((address) => chip.bytes[address])).toEqual([
      0, 0xff, 0xff, 0,
    ]);
    expect(chip.opcodes.filter((opcode) => opcode === 0x02)).toHaveLength(3);
  }),
);

test.each([0, 0.97])("PSRAM: a transfer crosses a page boundary, with stalls of %s", (stall) =>
  simulate(lib.PsramController({ powerUpCycles: 20 }), async (t, dut) => {
    const chip = lib.psramModel(t, dut.spi);
    const data = pattern(100);
    streamSource(t, dut.writeData, { stall }).push(data);
    streamSource(t, dut.command).push([
      { write: 1, address: 0x7_03d9, length: 100 },
      { write: 0, address: 0x7_03d9, length: 100 },
    ]);
    expect((await streamSink(t, dut.readData, { stall }).take(100)).map(Number)).toEqual(data);
    expect([...chip.bytes.slice(0x7_03d9, 0x7_03d9 + 100)]).toEqual(data);
    expect(chip.bytes.slice(0x7_0000, 0x7_0100).some(Boolean)).toBe(false);
  }),
);

describe("the models behave like the chips", () => {
  const drive = (model, frames: number[][], check?) =>
    simulate(lib.SpiController(), async (t, dut) => {
      const chip = model(t, dut.spi);
      streamSink(t, dut.received);
      await streamSource(t, dut.send).send(frames.flatMap(framed));
      await t.tick(40);
      check?.(chip.bytes);
    });

  test("a write wraps within its page", async () => {
    await drive(lib.flashModel, [[6], [2, 0, 1, 0xff, 1, 2]], (bytes) => {
      expect([bytes[0x1ff], bytes[0x100], bytes[0x200]]).toEqual([1, 2, 0xff]);
    });
    await drive(lib.psramModel, [[0x66], [0x99], [2, 0, 7, 0xff, 1, 2]], (bytes) => {
      expect([bytes[0x7ff], bytes[0x400], bytes[0x800]]).toEqual([1, 2, 0]);
    });
  });

  test.each([
    [lib.flashModel, [[2, 0, 0, 0, 1]], /no write enable/],
    [lib.flashModel, [[6], [0x20, 0, 0, 0], [3, 0, 0, 0]], /0x3 while busy/],
    [lib.psramModel, [[3, 0, 0, 0, 0]], /before it was reset/],
    [lib.psramModel, [[0x66], [0x99], [3, ...upTo(60)]], /more than 8us/],
  ])("misuse %# fails the bench", (model, frames, message) =>
    expect(drive(model, frames)).rejects.toThrow(message),
  );
});
