import { NetlistBuilder, type NetType, type WordType } from "@lateen/netlist";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as waves from "../src";
import {
  findPart,
  formatValue,
  linesOf,
  type RowStyle,
  type TraceValue,
  type ViewRow,
} from "../src";

const word = (width: number, signed = false, type?: NetType): WordType => ({ width, signed, type });
const state = word(2, false, {
  kind: "enum",
  members: [
    { name: "IDLE", value: 0n },
    { name: "RUN", value: 2n },
  ],
});
const packet = word(10, false, {
  kind: "struct",
  fields: [
    { name: "state", offset: 0, ...state },
    { name: "level", offset: 2, ...word(8, true) },
  ],
});

function design() {
  const builder = new NetlistBuilder();
  const top = builder.scope({ name: "top", module: "top" });
  const cpu = builder.scope({ name: "cpu", module: "cpu", parent: top });
  builder.net({ scope: top, ...word(8), name: "count" });
  builder.port("output", { scope: top, ...word(1), name: "led" });
  builder.port("input", { scope: top, ...word(1), name: "clk" });
  builder.net({ scope: top, ...word(4) });
  builder.port("input", { scope: cpu, ...word(1), name: "clk" });
  builder.net({ scope: cpu, ...packet, name: "bus" });
  builder.memory({ scope: cpu, ...packet, name: "ram", depth: 100_000, init: [] });
  return waves.netlistTree(builder.finish());
}
const tree = design();

describe("formats", () => {
  test.each<[TraceValue, WordType, RowStyle, string]>([
    [10n, word(9), {}, "00a"],
    [5n, word(5), { format: "binary" }, "00101"],
    [8n, word(7), { format: "octal" }, "010"],
    [255n, word(8, true), {}, "-1"],
    [2n ** 64n - 1n, word(64, true), { format: "unsigned" }, "18446744073709551615"],
    [0x48690an, word(32), { format: "ascii" }, "Hi\\n"],
    [0xfen, word(8), { format: "fixed", fraction: 4 }, "-0.125"],
    [0xfen, word(8), { format: "ufixed", fraction: 4 }, "15.875"],
    [
      1n,
      word(64),
      { format: "fixed", fraction: 60 },
      "0.000000000000000000867361737988403547205962240695953369140625",
    ],
    [2n, state, {}, "RUN"],
    [3n, state, {}, "3?"],
    [0x3fen, packet, {}, "{state: RUN, level: -1}"],
    [{ logic: "1zzzzxxxx10x1" }, word(13), {}, "1zxX"],
    [{ logic: "10x1" }, word(4), { format: "unsigned" }, "X"],
  ])("case %#", (value, type, style, text) => expect(formatValue(value, type, style)).toBe(text));

  test("whatever is shown can be searched for, and matches no other value", () => {
    const formats = waves.VALUE_FORMATS.filter((format) => format !== "name" && format !== "ascii");
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 70 }),
        fc.bigInt(),
        fc.constantFrom(...formats),
        fc.nat(9),
        (width, seed, format, fraction) => {
          const [bits, type, style] = [
            BigInt.asUintN(width, seed),
            word(width),
            { format, fraction },
          ];
          for (const text of [formatValue(bits, type, style), `0x${bits.toString(16)}`]) {
            const matches = waves.valueMatcher(text, type, style);
            expect([matches(bits), matches(bits ^ 1n)]).toEqual([true, false]);
          }
        },
      ),
      { seed: 3, numRuns: 500 },
    );
    expect(waves.valueMatcher("run", state, {})(2n)).toBe(true);
    expect(waves.valueMatcher("256", word(8), { format: "unsigned" })(0n)).toBe(false);
  });

  test("times are exact, and read back", () => {
    const base = { timescale: waves.FEMTOSECONDS };
    expect(waves.formatTicks(1_250_000_001n, base)).toBe("1.250000001 µs");
    expect(waves.formatTicks(5n, { timescale: { magnitude: 244, unit: "ns" } })).toBe("1.22 µs");
    expect([waves.formatCycles(40n, 10n), waves.formatCycles(10n, 30n)]).toEqual([
      "4 cycles",
      "≈0.33 cycles",
    ]);
    fc.assert(
      fc.property(
        fc.bigInt(0n, 2n ** 64n),
        fc.constantFrom(1, 10, 244),
        fc.nat(3),
        (ticks, magnitude, decimals) => {
          const other = { timescale: { magnitude, unit: "ps" as const }, decimals };
          expect(waves.parseTime(waves.formatTicks(ticks, other), other)).toBe(ticks);
        },
      ),
      { seed: 4 },
    );
  });
});

describe("the list", () => {
  const outline = (rows: readonly ViewRow[]) =>
    rows
      .map((row) =>
        "path" in row ? row.path : `${row.group}(${row.rows.map(({ path }) => path).join(" ")})`,
      )
      .join(" ");
  const rows: ViewRow[] = [
    { path: "a" },
    { group: "G", rows: [{ path: "b" }, { path: "c" }] },
    { path: "d" },
  ];

  test("starts with the clock and the ports, and a group for each scope", () => {
    expect(outline(waves.firstRows(tree))).toBe("clk led count cpu(cpu.bus cpu.ram)");
  });

  test("paths reach fields, bits and rows", () => {
    expect(findPart(tree, "cpu.ram[99999].level[7]")?.probe).toEqual({
      signal: 6,
      row: 99_999,
      slice: { offset: 9, width: 1 },
    });
    for (const path of ["cpu.ram[100000]", "cpu.bus.lev", "count[8]", "cpu"])
      expect(findPart(tree, path)).toBeUndefined();
  });

  test("a large memory opens in steps, and its rows keep their styles", () => {
    let list: ViewRow[] = [{ path: "cpu.ram", color: "pink" }];
    for (const path of ["cpu.ram", "cpu.ram[4096..8191]", "cpu.ram[4160..4223]", "cpu.ram[4161]"]) {
      list = waves.restyle(
        list,
        linesOf(tree, list).filter((line) => line.path === path),
        { expanded: true },
      );
    }
    const lines = linesOf(tree, JSON.parse(JSON.stringify(list)));
    expect(lines.length).toBe(1 + 25 + 64 + 64 + 2);
    expect(lines.find(({ path }) => path === "cpu.ram[4161].state")).toMatchObject({
      depth: 4,
      style: { color: "pink" },
    });
  });

  test("a signal steps through a group, and a group steps over its neighbours", () => {
    let edited = { rows, slots: [0] };
    const seen = Array.from({ length: 6 }, () =>
      outline((edited = waves.shiftRows(edited.rows, edited.slots, 1)).rows),
    );
    expect(seen).toEqual([
      "G(a b c) d",
      "G(b a c) d",
      "G(b c a) d",
      "G(b c) a d",
      "G(b c) d a",
      "G(b c) d a",
    ]);
    expect(outline(waves.shiftRows(rows, [1], -1).rows)).toBe("G(b c) a d");
    expect(
      outline(waves.shiftRows(waves.changeGroup(rows, 1, { collapsed: true }), [5], -1).rows),
    ).toBe("a d G(b c)");
  });

  test("grouping, ungrouping and removing", () => {
    expect(outline(waves.groupRows(rows, [2, 5], "H").rows)).toBe("a G(c) H(b d)");
    expect(outline(waves.ungroupRows(rows, [3]))).toBe("a b c d");
    expect(outline(waves.removeRows(rows, [1, 5]))).toBe("a");
  });

  test("no move loses or doubles a signal", () => {
    const two: ViewRow[] = [...rows, { group: "H", rows: [{ path: "e" }] }];
    fc.assert(
      fc.property(fc.subarray([0, 1, 2, 3, 5, 6, 7]), fc.nat(9), (slots, before) => {
        const moved = waves.moveRows(two, slots, before).rows;
        expect([...outline(moved).replace(/\W/g, "")].sort().join("")).toBe("GHabcde");
      }),
      { seed: 5, numRuns: 300 },
    );
  });

  test("search puts a signal's own name first, and leaves out intermediates", () => {
    const found = (query: string) =>
      waves.searchSignals(tree, query).map((id) => waves.signalPath(tree, id));
    expect(found("CLK")).toEqual(["clk", "cpu.clk"]);
    expect(found("c*m")).toEqual(["cpu.ram"]);
    expect(found("$")).toEqual([]);
  });
});

test("zooming keeps the time under the pointer, also past 2^53", () => {
  const range = { start: 0n, end: 2n ** 63n };
  let viewport = waves.viewportOf(2n ** 62n + 1n, 2n ** 62n + 1001n);
  const time = waves.timeAt(viewport, 0.3);
  for (const factor of [0.5, 0.07, 3, 1000, 0.001]) {
    viewport = waves.zoom(viewport, factor, 0.3, range);
    expect(waves.shareOf(viewport, time)).toBeCloseTo(0.3, 9);
  }
  expect(waves.pan(viewport, -1e30, range).start).toBe(0n);
});
