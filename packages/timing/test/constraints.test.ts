import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runOpenSta } from "../../../testing/timing/opensta";
import { requireTool, scratchFolder } from "../../../testing/tools";
import { Timer, reportTiming } from "../src";
import { refusal } from "./support";
import { CHIP, TOY_LIBERTY, gatesOf, top, toy, toyReport, toySlacks } from "./toy";

const clocks = (period: number) => `create_clock -name main -period ${period} [get_ports clk]
create_clock -name main2 -period 5 [get_ports clk2]\n`;

describe("a constraint does not hide a failing path", () => {
  test.for([
    [
      "a clock in two groups",
      1,
      "set_clock_groups -asynchronous -group [get_clocks main*] -group [get_clocks main]",
      -0.2,
    ],
    ["a pin of an instance", 10, "set_max_delay 0.1 -through [get_pins u/q]", -0.1],
    ["a limit from a register's output", 10, "set_max_delay 0.5 -from [get_pins u/src/Q]", -0.5],
    [
      "a limit from a gate's input to its output",
      10,
      "set_max_delay 0.25 -from u/slow/A -to u/slow/Y",
      -0.75,
    ],
    ["a star on one level", 1, "set_false_path -to [get_cells *sync_reg]", -0.2],
    ["a false path from where none starts", 1, "set_false_path -from [get_pins u/src/Q]", -0.2],
    [
      "a false path through the last register",
      1,
      "set_false_path -through [get_cells u/sync_reg]",
      -0.2,
    ],
    ["a false path through the clock's wire", 1, "set_false_path -through [get_nets clk]", -0.2],
    [
      "a port that is spelt as its clock",
      1,
      'create_clock -period 1 clk; set_false_path -from "[get_ports clk] "',
      -0.2,
    ],
    [
      "the tighter of two that name different things",
      10,
      "set_max_delay 1 -to u/sync_reg; set_max_delay 9 -to u/sync_reg/D",
      -0.2,
    ],
    [
      "a pin beside a clock",
      10,
      "set_max_delay 1 -through u/slow; set_max_delay 9 -from {main last}",
      -0.2,
    ],
    [
      "a clock that is defined again",
      10,
      "set_input_delay 1.5 -clock main d; create_clock -name main -period 1 clk",
      -0.5,
    ],
  ] as const)("%s", ([, period, sdc, slack]) => {
    const report = toyReport(CHIP, clocks(period) + sdc);
    expect(report.worstSetupSlackNs).toBeCloseTo(slack);
    expect(report.verdict).toBe("violated");
  });
});

describe("what matches nothing", () => {
  test.for([
    "set_input_delay 1 -clock main [get_ports {d typo}]",
    "set_input_delay 1 -clock main q",
    "set_output_delay 1 -clock main [get_ports -quiet typo]",
    "set ports [concat [get_ports typo] [get_ports q]]; set_load 1 $ports",
    "foreach port [get_ports typo*] { set_load 1 $port }",
    "set_load 1 [get_ports * -filter {name == typo}]",
    "set_load 1 {}",
    "set_clock_uncertainty 1 typo",
    "set_max_delay 1 -from typo",
    "set_max_delay 1 -from last -to u/src",
    "set_max_delay 5 -to [get_cells {u last}]",
    "set_min_delay 0 -through u/slow -to last",
    "set_multicycle_path 2 -to typo",
    "catch {set_max_delay 1 -from typo}",
  ])("cannot pass: %s", (sdc) => {
    const { verdict, gaps, warnings } = toyReport(CHIP, clocks(10) + sdc);
    expect([verdict, gaps]).toEqual(["incomplete", ["sdc-unmatched"]]);
    expect(warnings[0]!.src!.line).toBe(3);
  });

  test.for([
    "set_false_path -to [get_cells typo]",
    "set cells [get_cells typo]; set_false_path -to $cells; set_dont_touch $cells",
    "set_multicycle_path 1 -hold -to typo",
    "set_case_analysis 0 typo",
    "if {[llength [get_ports typo]]} { set_load 1 typo }",
    "foreach port [get_ports -quiet typo] { set_load 1 $port }",
    "set_max_delay 0.1 -to last; set_false_path -to last",
  ])("is harmless: %s", (sdc) => {
    expect(toyReport(CHIP, clocks(10) + sdc).verdict).toBe("met");
  });
});

test("a constraint on clocks that comes before them cannot pass", () => {
  const text = `set_clock_uncertainty 1 [all_clocks]\n${clocks(10)}`;
  for (const periodNs of [undefined, 10]) {
    const timer = new Timer(gatesOf(CHIP), toy, { periodNs, sdc: { file: "top.sdc", text } });
    expect(reportTiming(timer, 0).gaps).toEqual(["sdc-unmatched"]);
  }
});

test("a later exception replaces an earlier one only where it names the same objects", () => {
  const sdc = "set_max_delay 1 -to {last sync_reg}; set_max_delay 3 -to last";
  expect(toySlacks(CHIP, clocks(10) + sdc)).toMatchObject({
    "setup last/D": 2.8,
    "setup sync_reg/D": 0.8,
  });
});

test.for([
  [
    "set_false_path -from [get_nets clk]",
    "needs a clock or cell or port or pin here, not the net clk",
  ],
  ["set_false_path -to last -to sync_reg", "takes one -to"],
  ["create_clock -period 2 last/CK", "its wire has other loads"],
  ["set_input_delay 1 -clock [all_clocks] d", "needs one clock"],
  ["catch {set_load -1 q}", "needs a load of 0 or more"],
  ["get_ports -filter {colour == red}", "colour is not supported"],
  [
    "\ncreate_generated_clock -source d[1] -divide_by 2 last/Q\n",
    "top.sdc:4:1: create_generated_clock finds no clock",
  ],
])("refuses %s", ([sdc, message]) => {
  expect(refusal(() => toyReport(CHIP, clocks(10) + sdc))).toContain(message);
});

test("names find what they find in OpenSTA", (context) => {
  const queries = [
    ...[
      "*",
      "*sync_reg",
      "*/*",
      "u/s*",
      "u*",
      "?",
      "other*",
      "{other.flat[3]}",
      "-hierarchical *sync*",
      "-hierarchical src",
      "-regexp {s.*}",
      "* -filter {ref_name == FF}",
      "-of_objects [get_pins u/slow/A]",
    ].map((words) => `get_cells ${words}`),
    ...[
      "*/D",
      "u/*",
      "u/*/CK",
      "*/*/Q",
      "-hierarchical */D",
      "-of_objects [get_cells u/slow]",
      "last/* -filter {direction == input}",
    ].map((words) => `get_pins ${words}`),
    ...["*", "d", "d*", "{d[1]}", "{d[*]}", "clk?", "* -filter {direction == output}"].map(
      (words) => `get_ports ${words}`,
    ),
    ...["-clock main", "-data_pins", "-clock_pins -clock main2", "-output_pins"].map(
      (words) => `all_registers ${words}`,
    ),
    "get_nets u/b",
    "all_inputs",
  ];
  const names = (query: string) =>
    `set r {}; foreach one [${query}] { lappend r [string map {\\\\ {}} [get_full_name $one]] }; set r [join [lsort $r]]`;
  const folder = scratchFolder();
  writeFileSync(join(folder, "toy.lib"), TOY_LIBERTY);
  writeFileSync(join(folder, "top.v"), CHIP);
  const script = [
    "read_liberty toy.lib",
    "read_verilog top.v",
    "link_design top",
    clocks(10),
    ...queries.map((query) => `${names(query)}; puts "FOUND $r"`),
  ];
  const theirs = [
    ...runOpenSta(requireTool(context, "sta"), folder, script).matchAll(/^FOUND (.*)$/gm),
  ];
  const ours = (query: string) =>
    /: <(.*)>/.exec(
      refusal(() => toyReport(CHIP, `${clocks(10)}${names(query)}; error <$r>`)),
    )?.[1];
  expect(queries.map((query) => [query, ours(query)])).toEqual(
    queries.map((query, index) => [query, theirs[index]![1]]),
  );
});

describe("generated clocks", () => {
  const DIVIDED = top(`FF div (.CK(clk), .D(n), .Q(half)); INV flip (.A(half), .Y(n));
    FF fast (.CK(clk), .D(d), .Q(a)); FF slow (.CK(half), .D(a), .Q(q));`);
  const CLOCK = "create_clock -name clk -period 2 [get_ports clk]\n";

  test.for([
    ["-edges {1 3 5}", 4, 1.8],
    ["-edges {2 4 6}", 4, 0.8],
    ["-edges {1 2 7} -edge_shift {0.5 0.5 0.5}", 6, 0.3],
    ["-divide_by 2", 4, 1.8],
  ] as const)("%s", ([options, period, slack]) => {
    const sdc = `create_generated_clock -name half -source [get_ports clk] ${options} [get_pins div/Q]
      ${CLOCK}set_clock_transition -max 0.3 [get_clocks clk]
      if { [info exists ::env(FANOUT)] } { set_max_fanout 4 [current_design] }`;
    const timer = new Timer(gatesOf(DIVIDED), toy, { sdc: { file: "top.sdc", text: sdc } });
    const { clocks: all, endpoints } = reportTiming(timer, 0);
    expect(all.find(({ name }) => name === "half")!.periodNs).toBe(period);
    expect(
      endpoints.find(({ endpoint, check }) => endpoint === "slow/D" && check === "setup")!.slackNs,
    ).toBeCloseTo(slack);
  });

  test("one that is propagated comes as late as its divider makes it", () => {
    const sdc = `${CLOCK}create_generated_clock -source clk -divide_by 2 div/Q; set_propagated_clock [all_clocks]`;
    expect(toySlacks(DIVIDED, sdc)).toMatchObject({ "setup slow/D": 2, "hold slow/D": 0 });
  });

  test("one that its master does not reach cannot pass", () => {
    const sdc = `${CLOCK}create_generated_clock -source clk -divide_by 2 clk2; set_propagated_clock [all_clocks]`;
    expect(toyReport(CHIP, sdc).gaps).toEqual(["clock-source"]);
  });
});

describe("::env", () => {
  const SDC = `create_clock -period $::env(CLOCK_PERIOD) [get_ports $::env(CLOCK_PORT)]
    set_clock_uncertainty $::env(SYNTH_CLOCK_UNCERTAINTY) [all_clocks]`;
  const PAIR = top("FF a (.CK(clk), .D(d), .Q(w)); FF b (.CK(clk), .D(w), .Q(q));");

  test("has OpenLane's defaults and the period, and says which it used", () => {
    const { worstSetupSlackNs, warnings } = toyReport(PAIR, SDC);
    expect(worstSetupSlackNs).toBeCloseTo(9.55);
    expect(warnings[0]!.message).toContain(
      "CLOCK_PERIOD=10.0 CLOCK_PORT=clk SYNTH_CLOCK_UNCERTAINTY=0.25",
    );
  });

  test("takes config.json over those, and what is given over that", () => {
    const others = {
      "config.json": '{ "CLOCK_PERIOD": 25, "CLOCK_PORT": "clk", "SYNTH_CLOCK_UNCERTAINTY": 1 }',
    };
    const { worstSetupSlackNs, warnings } = toyReport(PAIR, SDC, {
      others,
      env: { CLOCK_PERIOD: "4" },
    });
    expect([worstSetupSlackNs, warnings]).toEqual([2.8, []]);
  });
});
