import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { component, elaborate, flipped, repeated } from "@lateen/hdl-core";
import { describe, expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import * as lib from "../src";
import { simulate, upTo } from "./simulate";

const Timer = lib.registerMap("timer", {
  control: {
    description: "Ends a */ comment \\",
    fields: {
      enable: { access: "rw" },
      preScale: { access: "rw", width: 12, offset: 4, init: 0x123 },
    },
  },
  status: {
    address: 8,
    fields: { events: { access: "w1c", width: 3 }, count: { access: "ro", width: 16, offset: 16 } },
  },
});

test("three initiators share two RAMs, and an unmapped address is an error", () => {
  const System = component("system", (m) => {
    const hosts = m.port(flipped(repeated(lib.wishbone(), 3)));
    const arbiter = m.add(lib.WishboneArbiter(3));
    const decoder = m.add(
      lib.WishboneDecoder([
        { base: 0, size: 256 },
        { base: 0x8000_0000, size: 256 },
      ]),
    );
    m.connect(hosts, arbiter.initiators);
    m.connect(arbiter.bus, decoder.bus);
    for (const target of decoder.targets) m.connect(target, m.add(lib.WishboneRam(64)).bus);
    return { hosts };
  });
  return simulate(System(), async (t, dut) => {
    const finished: number[] = [];
    dut.hosts.forEach((bus, id) =>
      t.background(async () => {
        const host = lib.wishboneHost(t, bus, { within: 12 });
        const random = lib.seededRandom(id);
        const expected = new Map<number, number>();
        for (let access = 0; access < 150; access++) {
          const address =
            (random() < 0.5 ? 0 : 0x8000_0000) + 16 * Math.floor(random() * 4) + 4 * id;
          const [data, bytes] = [random() * 2 ** 32, Math.floor(random() * 16)];
          expect(await host.read(address)).toBe(BigInt(expected.get(address) ?? 0));
          await host.write(address, data, bytes);
          const mask = upTo(4).reduce(
            (all, lane) => all | ((bytes >> lane) & 1 ? 0xff << (8 * lane) : 0),
            0,
          );
          expected.set(address, (((expected.get(address) ?? 0) & ~mask) | (data & mask)) >>> 0);
        }
        await expect(host.read(0x100)).rejects.toThrow("the read of 0x100 was answered with err");
        finished.push(id);
      }),
    );
    await t.until(() => finished.length === 3);
  });
});

test("windows that overlap or are misaligned are refused", () => {
  const decoder =
    (...windows) =>
    () =>
      elaborate(lib.WishboneDecoder(windows));
  expect(decoder({ base: 0, size: 64 }, { base: 32, size: 32 })).toThrow(
    "32 bytes at 0x20 overlap 64 bytes at 0x0",
  );
  expect(decoder({ base: 16, size: 32 })).toThrow(/power of two that divides/);
});

test("a bus too narrow to reach every word is refused", () => {
  expect(() => elaborate(lib.WishboneRam(16, { addressWidth: 5 }))).toThrow("takes 6 address bits");
  expect(elaborate(lib.WishboneRam(16, { addressWidth: 6 })).warnings).toEqual([]);
});

describe("a register map", () => {
  test("behaves by each field's access", () =>
    simulate(lib.WishboneRegisters(Timer), async (t, { bus, fields }) => {
      const host = lib.wishboneHost(t, bus);
      expect(await host.read(0)).toBe(0x1230n);
      await host.write(0, 0xffffffff, 0b0001);
      expect(await host.read(0)).toBe(0x12f1n);
      t.expect(fields.control.preScale, 0x12f);
      expect(await host.read(4)).toBe(0n);

      t.set(fields.status.count, 0xbeef);
      t.set(fields.status.events.set, 0b111);
      await t.tick();
      t.set(fields.status.events.set, 0b100);
      await host.write(lib.addressOf(Timer, "status"), 0xffff0005);
      t.set(fields.status.events.set, 0);
      expect(await host.read(8)).toBe(0xbeef0006n);
    }));

  test("gives a header that a C compiler agrees with", (context) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "timer.h"), lib.cHeader(Timer, { base: 0x3000_0000 }));
    writeFileSync(
      join(folder, "use.c"),
      `#include "timer.h"
       _Static_assert(TIMER_STATUS_OFFSET == 8 && TIMER_STATUS_COUNT_MASK == 0xffff0000, "");
       _Static_assert(TIMER_CONTROL_PRE_SCALE_SHIFT == 4 && TIMER_CONTROL_OFFSET == 0, "");
       void start(void) { TIMER_CONTROL |= TIMER_CONTROL_ENABLE_MASK; }`,
    );
    expect(
      runTool(requireTool(context, "gcc"), ["-Wall", "-Werror", "-fsyntax-only", "use.c"], folder),
    ).toBe("");
  });

  test("gives bit-field diagrams", () => {
    expect(lib.bitFieldDiagrams(Timer).status.reg).toEqual([
      { bits: 3, name: "events", attr: "W1C" },
      { bits: 13 },
      { bits: 16, name: "count", attr: "RO" },
    ]);
  });

  test("refuses fields that overlap", () => {
    const fields = { a: { access: "rw", width: 4 }, b: { access: "ro", offset: 3 } } as const;
    expect(() => lib.registerMap("x", { r: { fields } })).toThrow("r.b overlaps r.a");
  });

  test.each([0, 1, 2, 3] as const)("is reached over SPI in mode %s", (mode) =>
    simulate(lib.SpiRegisters(Timer, mode), async (t, dut) => {
      const host = lib.spiHost(t, dut.spi, { mode });
      t.set(dut.fields.status.count, 0xbeef);
      expect(await host.exchange([0x80, 0, 0, 0xab, 0xc1])).toEqual([0, 0, 0, 0x12, 0x30]);
      await host.exchange([0x80, 0, 0, 0xff]);
      t.expect(dut.fields.control.preScale, 0xabc);
      const [, ...read] = await host.exchange(upTo(13).fill(0));
      expect(read).toEqual([0, 0, 0xab, 0xc1, 0, 0, 0, 0, 0xbe, 0xef, 0, 0]);
    }),
  );
});
