import { describe, expect, test } from "vitest";
import { parsePeriod, sdcTemplate, timingTables } from "../src";
import { chain, refusal, slacks, timed } from "./support";

// Rising, the register takes 1.1 ns and the inverter 0.4 more; falling, 0.9 and 0.45.
const ONE = chain(1);
const CROSSING = ONE.replace("last (.C(clk)", "last (.C(clk2)");

test("a period alone times register to register, cell by cell", () => {
  const report = timed(ONE);
  expect(slacks(ONE)).toEqual({ "setup last/D": 8.25, "hold last/D": 1.3 });
  expect(report.clocks[0]!.minPeriodNs).toBeCloseTo(1.75);
  expect(report.warnings).toEqual([]);
  expect(
    report.paths[0]!.steps.map(({ pin, edge, delayNs, src }) => [
      pin,
      edge,
      +delayNs.toFixed(3),
      src!.line,
    ]),
  ).toEqual([
    ["first/Q", "rise", 1.1, 2],
    ["i0/Y", "fall", 0.4, 3],
    ["last/D", "fall", 0, 4],
  ]);
});

test("an inverted clock captures at half the period, which halves the frequency", () => {
  const body = `${ONE.replace("last (.C(clk)", "last (.C(clkn)")} INV flip (.A(clk), .Y(clkn));`;
  expect(slacks(body)).toEqual({ "setup last/D": 3.25, "hold last/D": 6.3 });
  expect(timed(body).clocks[0]!.minPeriodNs).toBeCloseTo(3.5);
});

test("a reset from a register has recovery and removal checks", () => {
  expect(slacks("DFF r (.C(clk), .Q(n)); DFF s (.C(clk), .R(n), .Q(y));")).toEqual({
    "recovery s/R": 8.75,
    "removal s/R": 0.55,
  });
});

test("a tied input blocks a path", () => {
  const body = (level: number) =>
    `DFF r (.C(clk), .Q(n), .D(m)); AND g (.A(n), .B(1'b${level}), .Y(m));`;
  expect(Object.keys(slacks(body(1)))).toHaveLength(2);
  expect(slacks(body(0))).toEqual({});
});

test("the enable of a gated clock is not taken for a clock", () => {
  const report = timed(
    `${ONE.replace("last (.C(clk)", "last (.C(gated)")} AND gate (.A(clk), .B(a), .Y(gated));`,
  );
  expect(report.clocks.map(({ name }) => name)).toEqual(["clk"]);
  expect(report.worstSetupSlackNs).toBeCloseTo(8.25);
});

test("a chain of 20,000 cells needs no deep stack", () => {
  expect(timed(chain(20_000)).paths[0]!.steps).toHaveLength(20_002);
});

test.for([
  ["INV g (.A(a), .Y(y));", "no-paths"],
  [`${ONE} SRAM m (.A(w0));`, "black-box"],
  [`${ONE} DFF slow (.C(w0), .D(w1));`, "unclocked"],
  [`${ONE} AND p (.A(w0), .B(q), .Y(r)); INV n (.A(r), .Y(q));`, "loop"],
  [CROSSING, "clock-crossing"],
])("what is not timed is said: %#", ([body, code]) => {
  expect(timed(body!).warnings.map((warning) => warning.code)).toEqual([code]);
});

describe("SDC", () => {
  const CLOCK = "create_clock -period 4 clk\n";
  const TWO = `${CLOCK}create_clock -period 6 clk2\n`;

  test.for([
    [ONE, `${CLOCK}set_clock_uncertainty -setup 0.5 clk`, 1.75, 1.3],
    [ONE, `${CLOCK}set_multicycle_path 3 -to last`, 10.25, -6.7],
    [
      ONE,
      `${CLOCK}set_multicycle_path 3 -setup -from first; set_multicycle_path 2 -hold -from first`,
      10.25,
      1.3,
    ],
    [ONE, `${CLOCK}set_multicycle_path 2 -from first; set_multicycle_path 5 -from clk`, 6.25, -2.7],
    [ONE, `${CLOCK}set_false_path -setup -through i0/Y`, undefined, 1.3],
    [ONE, `${CLOCK}set_max_delay 2 -to last/D\nset_min_delay 1 -to last/D`, 0.25, 0.3],
    [ONE, `${CLOCK}set_timing_derate -late 2`, 0.75, 1.3],
    [
      ONE,
      "set p 9\r\ncreate_clock -per [expr {$p / 2}] \\\r\n [get_ports {cl?}] ;# whole numbers divide whole",
      2.25,
      1.3,
    ],
    [CROSSING, TWO, 0.25, 1.3],
    [CROSSING, `${TWO}set_clock_latency 0.5 [get_clocks clk2]`, 0.75, 0.8],
    [CROSSING, `${TWO}set_clock_groups -asynchronous -group clk -group clk2`, undefined, undefined],
    [CROSSING, `${CLOCK}create_generated_clock -source clk -divide_by 2 -invert clk2`, 2.25, 1.3],
  ] as const)("%#: %s %s", ([body, sdc, setup, hold]) => {
    expect(slacks(body, sdc)).toEqual({ "setup last/D": setup, "hold last/D": hold });
  });

  test("ports, with their slew and load", () => {
    const sdc = `${CLOCK}set_input_delay 1 -clock clk [all_inputs]; set_output_delay 0.5 -clock clk [all_outputs]
      set_input_transition 0.4 a; set_load 0.05 y`;
    expect(slacks("INV g (.A(a), .Y(y));", sdc)).toEqual({ "setup y": 1.5, "hold y": 2.4 });
  });

  test("the template constrains the ports", () => {
    expect(slacks(ONE, sdcTemplate(["clk"], 4, 1))).toMatchObject({
      "setup first/D": 2.95,
      "setup y": 2.2,
    });
  });

  test("a name that matches nothing warns, and does not widen its exception", () => {
    const report = timed(ONE, `${CLOCK}set_false_path -from [get_cells frist]`);
    expect(report.warnings).toMatchObject([
      { message: "get_cells finds no cell named frist", src: { line: 2 } },
    ]);
    expect(report.endpoints).toHaveLength(2);
  });

  test.for([
    ["\ncreate_clock -period fast clk", 'top.sdc:2:1: create_clock needs a number, not "fast"'],
    ["create_clock -period 0 clk", "needs a period from 1 ps"],
    ["create_clock -period 5 [get_ports clock]", "Its one-bit inputs are: clk, clk2, a"],
    ["set_max_delay 1 -datapath_only -from a", "does not support -datapath_only"],
    ["set_data_check 1 -from a -to y", "the command set_data_check is not supported"],
    ["set_input_delay 1 -clock nope a", "needs a clock that exists"],
    ["create_clock -period $::env(PERIOD) clk", "the variable ::env(PERIOD) is not set"],
    ["set_load 1 [get_ports {y]", "a { is never closed"],
    ["set_units -time ps", "must name the library's units"],
    ["[".repeat(5000), "nested too deeply"],
  ])("refuses %#", ([sdc, message]) => {
    expect(refusal(() => timed(ONE, sdc))).toContain(message);
  });
});

test("periods are read as times or frequencies", () => {
  expect(["10ns", "2.5", " 50 MHz", "800ps", "0", "fast", "-1ns"].map(parsePeriod)).toEqual([
    10,
    2.5,
    20,
    0.8,
    undefined,
    undefined,
    undefined,
  ]);
});

test("a name stays text in a spreadsheet", () => {
  const { endpoints } = timingTables(timed(ONE.replace("last", '\\=a,"b" ')));
  expect(endpoints).toContain(`"'=a,""b""/D",setup,1.5,8.25\n`);
});
