import { expect, test } from "vitest";
import * as lib from "../src";
import { simulate, upTo } from "./simulate";

const { streamSink, streamSource } = lib;
const pattern = (length: number) => upTo(length).map((index) => (index * 37 + 11) % 256);

async function pulse(t, line) {
  t.set(line, 1);
  await t.tick();
  t.set(line, 0);
}

test("PSRAM's queues cross from and to other clocks", () =>
  simulate(
    lib.PsramController({ writeDomain: "camera", readDomain: "screen", fifoDepth: 8 }),
    async (t, dut) => {
      const chip = lib.psramModel(t, dut.spi);
      const data = pattern(60);
      streamSource(t, dut.writeData, { stall: 0.8, domain: "camera" }).push(data);
      streamSource(t, dut.command).push(
        [1, 0].map((write) => ({ write, address: 1000, length: 60 })),
      );
      const read = await streamSink(t, dut.readData, { stall: 0.9, domain: "screen" }).take(60);
      expect(read.map(Number)).toEqual(data);
      expect([...chip.bytes.slice(1000, 1060)]).toEqual(data);
    },
    { clocks: { camera: "7ns", screen: "33ns" } },
  ));

test("a PSRAM transfer can be finished early, and resumed at its address", () =>
  simulate(lib.PsramController({ resumable: true }), async (t, dut) => {
    const chip = lib.psramModel(t, dut.spi);
    const data = pattern(100);
    const [commands, bytes] = [streamSource(t, dut.command), streamSource(t, dut.writeData)];
    await commands.send([{ write: 1, address: 1010, length: 100 }]);
    await bytes.send(data.slice(0, 30));
    await pulse(t, dut.finish);
    await t.until(dut.command.ready, { within: 2000 });
    expect([t.get(dut.address), t.get(dut.remaining)]).toEqual([1040n, 70n]);

    bytes.push(data.slice(30));
    await t.tick(500);
    expect([...chip.bytes.slice(1010, 1041)]).toEqual([...data.slice(0, 30), 0]);
    await pulse(t, dut.resume);
    await commands.send([{ write: 0, address: 1010, length: 100 }]);

    const sink = streamSink(t, dut.readData);
    await t.tick(600);
    await pulse(t, dut.finish);
    await t.until(dut.command.ready, { within: 2000 });
    await t.tick(50);
    expect(sink.items.length).toBe(Number(t.get(dut.address)) - 1010);
    expect(sink.items.length).toBeLessThan(100);
    await pulse(t, dut.resume);
    expect((await sink.take(100)).map(Number)).toEqual(data);
  }));

test("flash and PSRAM share a controller, even when one feeds the other", () =>
  simulate(lib.SpiMemories({ flash: { fifoDepth: 8 } }), async (t, dut) => {
    const lines = (csN) => ({ ...dut.spi, csN });
    const flash = lib.flashModel(t, lines(dut.flashCsN));
    const psram = lib.psramModel(t, lines(dut.psramCsN));
    const data = pattern(70);
    flash.bytes.set(data, 0x100);
    t.background(async () => {
      for (;;) expect(await t.changed([dut.flashCsN, dut.psramCsN])).not.toEqual([0n, 0n]);
    });
    /** Takes a byte only when the one before has gone in, so each side's stalls reach the other. */
    const feed = (from, to) => {
      const source = streamSource(t, to);
      t.background(async () => {
        for (;;) {
          t.set(from.ready, 1);
          const byte = await t.sample(from.data, { when: from.valid });
          t.set(from.ready, 0);
          await source.send([byte]);
        }
      });
    };
    feed(dut.flash.readData, dut.psram.writeData);
    feed(dut.psram.readData, dut.flash.writeData);
    streamSource(t, dut.psram.command).push(
      [1, 0].map((write) => ({ write, address: 1000, length: 70 })),
    );
    await streamSource(t, dut.flash.command).send([
      { op: "read", address: 0x100, length: 70 },
      { op: "erase", address: 0x2000 },
      { op: "write", address: 0x20e0, length: 70 },
      { op: "read", length: 0 },
    ]);
    expect([...psram.bytes.slice(1000, 1071)]).toEqual([...data, 0]);
    expect([...flash.bytes.slice(0x20e0, 0x20e0 + 71)]).toEqual([...data, 0xff]);
  }));
