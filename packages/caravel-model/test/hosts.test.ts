import { component, elaborate } from "@lateen/hdl-core";
import { Simulator } from "@lateen/sim-wasm";
import fc from "fast-check";
import { expect, test } from "vitest";
import "../../../examples/caravel-counter/counter.test";
import "../../../examples/caravel-spi/follower.test";
import * as model from "../src";
import { board, Caravel, firmware, housekeepingSpi, onPads, parseFrame, parseHex } from "../src";
import { rig, Sampler } from "./support";

const onChip = rig(() => Caravel(Sampler(), { userProjectId: 0x1a2b3c4d, dll: true }));

test("what one bus writes, the other reads, at the addresses of the chip's RTL", async () => {
  const places = [
    ["reg_hkspi_pll_trim", 0x2610001c, 26],
    ["reg_hkspi_pll_divider", 0x26100024, 5],
    ["reg_irq_source", 0x2620000c, 2],
    ["reg_mprj_pwr", 0x26000004, 4],
    ["reg_mprj_io_5", 0x26000038, 13],
    ["reg_mprj_io_37", 0x260000b8, 13],
  ] as const;
  const writes = fc.sample(fc.tuple(fc.constantFrom(...places), fc.integer(), fc.boolean()), {
    seed: 1,
    numRuns: 40,
  });
  await onChip(async (t) => {
    const [cpu, spi] = [firmware(t), housekeepingSpi(t)];
    for (const [[name, address, width], bits, overSpi] of writes) {
      const value = (bits >>> 0) % 2 ** (8 * Math.ceil(width / 8));
      await (overSpi ? spi.write(name, value) : cpu.write(address, value));
      expect(await (overSpi ? cpu.read(address) : spi.read(name))).toBe(value % 2 ** width);
    }
    expect(await spi.read("reg_hkspi_user_id")).toBe(0x1a2b3c4d);
    expect(await cpu.read("reg_hkspi_chip_id")).toBe(0x45611);
  });
});

test.for([firmware, housekeepingSpi])(
  "%o shifts any modes out to their own pads, once",
  async (host) => {
    const words = fc.sample(fc.nat(0x1fff), { seed: 2, numRuns: 33, unbiased: true });
    await onChip(async (t) => {
      await host(t).configure(Object.fromEntries(words.map((word, index) => [5 + index, word])));
      expect(words.map((_, index) => Number(t.getBits(`core.active[${5 + index}]`)))).toEqual(
        words,
      );
      await t.tick(3);
      t.expect("core.housekeeping.busy", 0);
    });
  },
);

test("a pad is strong, weak, floating or contended", () =>
  onChip(async (t) => {
    const pads = board(t);
    await firmware(t).configure({
      9: model.GPIO_MODE_USER_STD_OUTPUT,
      10: model.GPIO_MODE_USER_STD_INPUT_PULLUP,
    });
    const levels = (drives: Record<number, model.Drive>) => {
      for (const [pad, level] of Object.entries(drives)) pads.drive(Number(pad), level);
      return [9, 10].map(pads.level).join("");
    };
    expect(levels({ 8: 1, 11: 0 })).toBe("1z");
    expect(levels({ 8: 0, 11: 1 })).toBe("01");
    expect(levels({ 9: 1, 10: 0 })).toBe("x0");
    expect(levels({ 9: "z", 10: "z" })).toBe("01");
  }));

test("resetb keeps the pads' modes, and a power cycle does not", () =>
  onChip(async (t, chip) => {
    await firmware(t).configure({ 9: model.GPIO_MODE_USER_STD_OUTPUT });
    for (const [pin, level] of [
      [chip.resetb, 0],
      [chip.power, "z"],
    ] as const) {
      await firmware(t).write("reg_wb_enable", 1);
      t.set(pin, 0);
      await t.tick(2);
      t.set(pin, 1);
      expect(await firmware(t).read("reg_wb_enable")).toBe(0);
      expect(board(t).level(9)).toBe(level);
    }
  }));

test("user pass-through lends pads 8 to 11 to the SPI host", () =>
  onChip(async (t) => {
    const output = model.GPIO_MODE_MGMT_STD_OUTPUT;
    await firmware(t).configure({ 8: output, 9: output, 10: output });
    board(t).drive(11, 1);
    // The first bit comes before the flash's clock has started.
    expect(await housekeepingSpi(t).frame([0xc2, 0x9f, 0])).toEqual([undefined, 0x7f, 0xff]);
  }));

test("the dividers give their ratios, and 1 stops a clock for good", () =>
  onChip(async (t) => {
    const spi = housekeepingSpi(t);
    const edges = async () => {
      const counts = [0, 0];
      let before = [1n, 1n];
      for (let step = 0; step <= 840; step++) {
        const now = [t.getBits("mprj.wb_clk_i"), t.getBits("mprj.user_clock2")];
        now.forEach(
          (level, index) => (counts[index]! += Number(step > 0 && level > before[index]!)),
        );
        before = now;
        await t.delay("5ns");
      }
      return counts;
    };
    await spi.write("reg_hkspi_pll_ena", 1);
    await spi.write("reg_hkspi_pll_bypass", 0);
    for (const [core, user, expected] of [
      [0, 7, [420, 60]],
      [3, 4, [140, 105]],
      [5, 1, [84, 0]],
      [6, 2, [70, 0]],
    ] as const) {
      await spi.write("reg_hkspi_pll_source", core | (user << 3));
      await t.tick(16);
      expect(await edges()).toEqual(expected);
    }
  }));

test("a transaction that fails says why, at the bench's own line", () =>
  onChip(async (t, chip) => {
    const [cpu, spi] = [firmware(t), housekeepingSpi(t)];
    const failure = await cpu.read(0x30000000).catch((error) => error.diagnostics[0]);
    expect(failure.message).toContain("Wishbone enable is off");
    expect(failure.src.file).toContain("hosts.test.ts");
    await cpu.write("reg_wb_enable", 1);
    await cpu.write(0x30000000, 0xfeedbeef);
    expect(await cpu.read(0x30000000)).toBe(0xfeedbeef);
    await expect(cpu.read(0x30000004)).rejects.toThrow("wbs_ack_o stayed low");
    await expect(cpu.read(0x26300000)).rejects.toThrow("nothing is at that address");
    await expect(cpu.write("reg_mprj_io_38", 0)).rejects.toThrow("there is no register");
    await expect(cpu.write("reg_mprj_io_8", -1)).rejects.toThrow("whole number of 32 bits");
    await expect(cpu.configure({ 8: 0x2000 })).rejects.toThrow("the mode of pad 8");
    await expect(spi.read("reg_wb_enable")).rejects.toThrow("the SPI cannot reach");
    t.set(chip.vccd1, 0);
    await expect(cpu.read(0x30000000)).rejects.toThrow("has no power");
    await cpu.configure({ 1: model.GPIO_MODE_USER_STD_INPUT_NOPULL });
    await expect(spi.read("reg_mprj_pwr")).rejects.toThrow("lost pad 1");
    await expect(cpu.write("reg_hkspi_reset", 1)).rejects.toThrow("the SoC is in reset");
    await spi.write("reg_hkspi_reset", 0);
    await cpu.write("reg_hkspi_disable", 1);
    await expect(spi.read("reg_mprj_pwr")).rejects.toThrow("reg_hkspi_disable is set");
  }));

test("Caravan's project numbers its pads without the analog ones", async () => {
  const Tied = component("tied", (m) => {
    const io = { out: m.output(27, { init: 1 << 14 }), oeb: m.output(27, { init: 0 }) };
    return { io };
  });
  await new Simulator(Caravel(Tied(), { chip: "caravan" })).run(async (t) => {
    const output = model.GPIO_MODE_USER_STD_OUTPUT;
    await firmware(t).configure({ 13: output, 14: output, 25: output, 26: output });
    expect([13, 14, 25, 26].map(board(t).level)).toEqual([0, "z", 1, 0]);
  });
});

const Plain = component("plain", (m) => {
  const a = m.input(2);
  const y = m.output(3);
  const pin = m.inout(1);
  m.comb(y, a.add(pin.i));
  m.comb(pin.o, a.bit(0));
  m.comb(pin.oe, a.bit(1));
  return { in: { a }, y, pin };
});

test("onPads wires inputs, outputs and inouts to their pads", () => {
  const sim = new Simulator(onPads(Plain, { in_a: 8, y: 25, pin: 5 }, "caravan"));
  sim.set(sim.dut.io_in, (3 << 8) | (1 << 5));
  expect(sim.get(sim.dut.io_out)).toBe((4n << 14n) | (1n << 5n));
  expect(sim.get(sim.dut.io_oeb)).toBe(0x7ffffffn ^ (7n << 14n) ^ (1n << 5n));
  sim.set(sim.dut.io_in, 1 << 8);
  expect(sim.get(sim.dut.io_oeb)).toBe(0x7ffffffn ^ (7n << 14n));
});

test.for([
  [() => Caravel(Plain()), "user_project_wrapper has no port in_a"],
  [() => Caravel(Sampler(), { chip: "caravan" }), "io_in has 38 bits"],
  [() => Caravel(Sampler(), { userDefines: { 4: 0 } }), "only pads 5 to 37"],
  [() => Caravel(Sampler(), { userProjectId: 2 ** 32 }), "must fit 32 bits"],
  [() => onPads(Plain(), { a: 8 }), "plain has no port a"],
  [() => onPads(Plain(), { y: 36 }), "y needs pad 38"],
  [() => onPads(Plain(), { y: 8, pin: 10 }), "pin and y are both on pad 10"],
] as const)("what does not fit is refused: %$", ([design, message]) => {
  expect(() => elaborate(design() as any)).toThrow(message);
});

test("typed hex is read whole or refused", () => {
  expect(["1808", " 0x1808 ", "13'h18_08"].map((text) => parseHex(text, 13))).toEqual([
    0x1808, 0x1808, 0x1808,
  ]);
  for (const text of ["", "18g8", "-1", "2000", "1 8"]) expect(() => parseHex(text, 13)).toThrow();
  expect(parseFrame("0x40, 1 c0ffee")).toEqual([0x40, 1, 0xc0, 0xff, 0xee]);
  for (const text of [" ", "400", "4g", "00".repeat(513)]) expect(() => parseFrame(text)).toThrow();
});
