import { mergeLibraries, readLiberty } from "@lateen/gates";
import { describe, expect, test } from "vitest";
import { MonteCarlo, Timer, reportTiming } from "../src";
import {
  CHIP,
  TOY_LIBERTY,
  buffers,
  gatesOf,
  top,
  toy,
  toyReport,
  toySlacks,
  toyTimer,
} from "./toy";

const CLOCK = "create_clock -name main -period 10 [get_ports clk]\n";
const FIRST = "FF first (.CK(clk), .D(d), .Q(a));";
const PAIR = `${FIRST} FF second (.CK(clk), .D(a), .Q(q));`;

test("hold takes the least of a pin's capacitance, and setup the most", () => {
  expect(toySlacks(top(`${FIRST} FF_RANGE second (.CK(clk), .D(a), .Q(q));`), CLOCK)).toEqual({
    "setup second/D": 9.4,
    "hold second/D": -0.2,
  });
});

test("an inout pin of a cell drives its wire", () => {
  expect(
    toySlacks(top(`${FIRST} PAD pad (.A(a), .P(q));`), `${CLOCK}set_output_delay 0 -clock main q`)[
      "setup q"
    ],
  ).toBe(6.8);
});

describe("a gated clock", () => {
  const gated = (gate: string) => top(`${FIRST} ${gate} FF second (.CK(gated), .D(a), .Q(q));`);

  test.for([
    ["AND2 gate (.A(clk), .B(a), .Y(gated));", "", 9.8, -4.8],
    ["OR2 gate (.A(clk), .B(a), .Y(gated));", "", 4.8, 0.2],
    [
      "OR2 gate (.A(clk), .B(a), .Y(gated));",
      "set_clock_gating_check -setup 1 -hold 0.5",
      3.8,
      -0.3,
    ],
    ["INV flip (.A(clk), .Y(n)); AND2 gate (.A(n), .B(a), .Y(gated));", "", 4.8, 0.2],
  ] as const)("%s %s", ([gate, sdc, setup, hold]) => {
    expect(toySlacks(gated(gate), CLOCK + sdc)).toMatchObject({
      "gating-setup gate/B": setup,
      "gating-hold gate/B": hold,
    });
  });

  test("through a multiplexer is said not to be checked, until a case settles it", () => {
    const switched = gated("MUX gate (.A(clk), .B(1'b0), .S(a), .Y(gated));").replace(
      "1'b0",
      "clk2",
    );
    const codes = (sdc: string) =>
      toyReport(switched, CLOCK + sdc).warnings.map(({ code }) => code);
    expect([codes(""), codes("set_case_analysis 0 gate/S")]).toEqual([["clock-switch"], []]);
  });
});

describe("pulses", () => {
  const SLOW = top(`${FIRST} FF_SLOW second (.CK(clk), .D(a), .Q(q));`);
  const slacks = (sdc: string) =>
    Object.fromEntries(
      toyReport(SLOW, sdc).pulses.map(({ pin, kind, slackNs }) => [`${pin} ${kind}`, slackNs]),
    );

  test("have their widths and their period checked", () => {
    expect(slacks("create_clock -period 8 -waveform {0 2} clk")).toEqual({
      "second/CK high": -1,
      "second/CK low": 4,
      "second/CK period": 1,
    });
    expect(slacks(`${CLOCK}set_min_pulse_width -low 6 first/CK`)["first/CK low"]).toBe(-1);
  });

  test("bound the verdict, the frequency and the yield", () => {
    const timer = toyTimer(SLOW, "create_clock -period 5 clk");
    const { verdict, worstSetupSlackNs, clocks } = reportTiming(timer, 0);
    expect([verdict, worstSetupSlackNs, clocks[0]!.minPeriodNs]).toEqual(["violated", 4.8, 7]);
    const run = new MonteCarlo(timer, { global: 0.01, local: 0 }, 1, 0);
    run.extendTo(20);
    expect(run.report().yield).toBe(0);
  });
});

describe("a latch", () => {
  // It is open from 5 to 10 ns, between two flip-flops.
  const around = (before: number, after: number) =>
    top(`${FIRST} INV flip (.A(clk), .Y(n)); ${buffers("a", "b", before)}
      LATCH middle (.CK(n), .D(b), .Q(c)); ${buffers("c", "e", after)} FF last (.CK(clk), .D(e), .Q(q));`);

  test.for([
    ["needs no borrowing", 2, 1, "", 2.8, 3.8],
    ["borrows, and the next path pays", 7, 1, "", 0, 1.5],
    ["borrows more than the next path has", 7, 3, "", 0, -0.5],
    ["closes too soon", 11, 1, "", -1.3, -1.2],
    ["may borrow only so much", 7, 1, "set_max_time_borrow 1 middle", -1.2, 2.7],
  ] as const)("%s", ([, before, after, sdc, first, second]) => {
    expect(toySlacks(around(before, after), CLOCK + sdc)).toMatchObject({
      "setup middle/D": first,
      "setup last/D": second,
    });
  });

  test("shows what it borrows, and where the next path starts", () => {
    const [borrower, next] = toyReport(around(7, 1), CLOCK).paths;
    expect(borrower).toMatchObject({ captureNs: 5, marginNs: 0, borrowedNs: expect.closeTo(2.2) });
    expect(next).toMatchObject({ startpoint: "middle/D", launchNs: expect.closeTo(2.2) });
  });

  test("in a ring that gains a little on each turn fails in the end", () => {
    const ring =
      top(`INV flip (.A(clk), .Y(n)); LATCH one (.CK(clk), .D(e), .Q(a)); ${buffers("a", "b", 6)}
      LATCH two (.CK(n), .D(b), .Q(c)); ${buffers("c", "e", 4)}`);
    const verdict = (period: number) =>
      toyReport(ring, `create_clock -period ${period} clk; set_clock_uncertainty -setup 0.2 clk`)
        .verdict;
    expect([verdict(10.601), verdict(10.599)]).toEqual(["met", "violated"]);
  });

  test("that is held open is logic", () => {
    const body = `${FIRST} LATCH middle (.CK(1'b1), .D(a), .Q(c)); FF last (.CK(clk), .D(c), .Q(q));`;
    expect(toySlacks(top(body), CLOCK)).toEqual({ "setup last/D": 9.5, "hold last/D": 0.5 });
  });
});

describe("a propagated clock", () => {
  // `near` shares two buffers with `last`. `far` shares one, and its data comes a little sooner.
  const TREE = top(`${buffers("clk", "t", 1)} ${buffers("t", "l", 1)} ${buffers("t", "r", 1)}
    FF near (.CK(l), .D(d), .Q(a)); FF far (.CK(r), .D(d), .Q(b)); INV slow (.A(a), .Y(c));
    AND2 both (.A(c), .B(b), .Y(e)); FF last (.CK(l), .D(e), .Q(q));`);
  const SDC = `${CLOCK}set_propagated_clock main\n`;

  test("gives back only what the worst path's own clock shares", () => {
    const [path] = toyReport(TREE, `${SDC}set_timing_derate -clock -late 1.5`).paths;
    expect(path).toMatchObject({ startpoint: "far/CK", launchNs: 3, captureNs: 12 });
    expect([path!.creditNs, path!.arrivalNs, path!.slackNs]).toEqual(
      [0.5, 3.3, 9.2].map((time) => expect.closeTo(time)),
    );
  });

  test("has a skew, which hold pays for", () => {
    const { clocks, worstHoldSlackNs } = toyReport(
      top(`${FIRST} ${buffers("clk", "late", 1)} FF second (.CK(late), .D(a), .Q(q));`),
      SDC,
    );
    expect([clocks[0]!.skewNs, clocks[0]!.latencyNs, worstHoldSlackNs]).toEqual([1, 1, -0.8]);
  });
});

test("clocks are derived down a ripple chain, and come later at each step", () => {
  const body = `${FIRST} FF one (.CK(clk), .D(d), .Q(half)); INV flip (.A(half), .Y(n));
    FF two (.CK(n), .D(d), .Q(quarter)); FF last (.CK(quarter), .D(a), .Q(q));`;
  const timer = new Timer(
    gatesOf(top(body)),
    toy,
    { periodNs: 10, derivesClocks: true },
    { wires: [], propagatedClocks: true },
  );
  const { clocks, warnings, worstSetupSlackNs, worstHoldSlackNs } = reportTiming(timer, 0);
  expect([clocks.map(({ name }) => name), warnings]).toEqual([["clk", "one/Q", "two/Q"], []]);
  expect([worstSetupSlackNs, worstHoldSlackNs]).toEqual([
    expect.closeTo(10.3),
    expect.closeTo(-0.3),
  ]);
});

describe("the verdict", () => {
  test.for([
    ["INV only (.A(d), .Y(q));", "no-paths", false],
    [`${PAIR} FF lost (.CK(clk2), .D(a));`, "unclocked", true],
    [`${PAIR} FF loose (.D(a));`, "unclocked", true],
    [`${PAIR} SRAM memory (.VALID(a));`, "black-box", true],
    [`${PAIR} BLANK untimed (.A(a), .Y(b));`, "black-box", true],
    [`${PAIR} AND2 p (.A(a), .B(c), .Y(b)); INV n (.A(b), .Y(c));`, "loop", true],
  ] as const)("is incomplete for %#", ([body, gap, mayBeAllowed]) => {
    expect(toyReport(top(body), CLOCK)).toMatchObject({
      verdict: "incomplete",
      passed: false,
      gaps: [gap],
    });
    const goal = { sdc: { file: "top.sdc", text: CLOCK }, allowUntimed: true };
    expect(reportTiming(new Timer(gatesOf(top(body)), toy, goal), 0).passed).toBe(mayBeAllowed);
  });

  test("takes a loop that the constraints break, and cells with no signals", () => {
    const body = `${PAIR} AND2 p (.A(a), .B(c), .Y(b)); INV n (.A(b), .Y(c)); TAP tap (.VPWR(v), .VGND(g));`;
    expect(toyReport(top(body), `${CLOCK}set_disable_timing -from B -to Y p`).passed).toBe(true);
  });

  test("names the ports that it is not about", () => {
    const sdc = `${CLOCK}set_input_delay -max 1 -clock main d; set_output_delay 1 -clock main q`;
    expect(toyReport(top(PAIR), sdc).untimedPorts).toEqual({ inputs: ["d"], outputs: [] });
  });

  test("comes with a warning for a limit that is passed, and for a cell that two libraries define", () => {
    expect(toyReport(CHIP, "set_max_transition 0.05 [current_design]").warnings).toMatchObject([
      { code: "slew-limit" },
    ]);
    const both = mergeLibraries([toy, readLiberty(TOY_LIBERTY, "again.lib")]);
    expect(
      reportTiming(new Timer(gatesOf(top(PAIR)), both, { periodNs: 10 }), 0).warnings,
    ).toMatchObject([{ code: "repeated-cell" }]);
  });
});
