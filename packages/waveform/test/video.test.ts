import { cat, component, elaborate } from "@lateen/hdl-core";
import { Simulator } from "@lateen/sim-wasm";
import { expect, test } from "vitest";
import { HORIZONTAL, Scan, VERTICAL } from "../../../examples/vga/timing";
import { findVideoSignals, readVideoFrame } from "../src";

const Gradient = component("gradient", (m, hasVisible: boolean, activeHigh: boolean) => {
  const vga = {
    hSync: m.output(1),
    vs: m.output(1),
    r: m.output(8),
    g: m.output(8),
    b: m.output(1),
    de: m.output(Number(hasVisible)),
  };
  const [x, y] = [m.add(Scan(HORIZONTAL)), m.add(Scan(VERTICAL))];
  m.comb(x.step, 1);
  m.comb(y.step, x.wraps);
  m.comb(vga.hSync, x.syncN.xor(activeHigh));
  m.comb(vga.vs, y.syncN.xor(activeHigh));
  m.comb(vga.r, x.position);
  m.comb(vga.g, y.position);
  m.comb(vga.b, x.position.ge(256));
  m.comb(vga.de, x.visible.and(y.visible));
  return { vga };
});

test.each([
  [true, false],
  [false, false],
  [false, true],
])(
  "every pixel is in its place; visible line: %s, positive sync: %s",
  async (hasVisible, activeHigh) => {
    const simulator = new Simulator(Gradient(hasVisible, activeHigh));
    const signals = findVideoSignals(simulator.netlist)!;
    const read = () =>
      readVideoFrame(simulator.history, signals, {
        earliest: 0n,
        latest: simulator.time,
        period: 10_000_000n,
      });
    simulator.step(500_000);
    expect(await read()).toBeUndefined();
    simulator.step(400_000);
    const { width, height, pixels } = (await read())!;
    expect([width, height]).toEqual([640, 480]);
    const wrong = pixels.findIndex((value, index) => {
      const [x, y] = [(index >> 2) % 640, Math.floor((index >> 2) / 640)];
      return value !== [x % 256, y % 256, x >= 256 ? 255 : 0, 255][index % 4];
    });
    expect(wrong).toBe(-1);
  },
);

const Tile = component("tt_um_bars", (m) => {
  const uo_out = m.output(8);
  const [x, y] = [m.add(Scan(HORIZONTAL)), m.add(Scan(VERTICAL))];
  const hsync = m.signal(1);
  m.comb(x.step, 1);
  m.comb(y.step, x.wraps);
  m.comb(hsync, x.syncN);
  const [r0, r1, g0, g1, b0, b1] = [0, 1, 2, 3, 4, 5].map((bit) => x.position.bit(bit));
  m.comb(uo_out, cat(r1, g1, b1, y.syncN, r0, g0, b0, hsync));
  return { uo_out };
});

test("a Tiny Tapeout tile's picture is taken from the TinyVGA pins of uo_out", async () => {
  const simulator = new Simulator(Tile());
  simulator.step(900_000);
  const request = { earliest: 0n, latest: simulator.time, period: 10_000_000n };
  const signals = findVideoSignals(simulator.netlist)!;
  const { width, height, pixels } = (await readVideoFrame(simulator.history, signals, request))!;
  expect([width, height]).toEqual([640, 480]);
  expect([...pixels.subarray(4 * 0b10_01_11, 4 * 0b10_01_11 + 3)]).toEqual([255, 85, 170]);
});

test("a design with no video has no such signals", () => {
  expect(findVideoSignals(elaborate(Scan(HORIZONTAL)).netlist)).toBeUndefined();
});
