import { illustrativeLibrary, readGateVerilog } from "@lateen/gates";
import { DesignError } from "@lateen/netlist";
import fc from "fast-check";
import { expect, test } from "vitest";
import { randomGates } from "../../../testing/timing/random-gates";
import {
  MonteCarlo,
  PORT,
  Slacks,
  Timer,
  readSpef,
  reportTiming,
  sampleSpread,
  sideOf,
} from "../src";
import { refusal } from "./support";
import { buffers, gatesOf, top, toyReport, toyTimer } from "./toy";

const PAIR = top("FF \\u.first[0] (.CK(clk), .D(d), .Q(a)); FF second (.CK(clk), .D(a), .Q(q));");
const net = (name: string, from: string, ...loads: string[]) =>
  `*D_NET ${name} 0 *CONN ${[from, ...loads].map((node) => `${node.includes(":") ? "*I" : "*P"} ${node} I`).join(" ")}
*RES ${loads.map((load, id) => `${id + 1} ${from} ${load} 0`).join(" ")} *END`;
const SPEF = String.raw`*SPEF "IEEE 1481-1998" /* a comment */
*DELIMITER : *C_UNIT 10 FF *R_UNIT 1 KOHM
*NAME_MAP *1 u\.first\[0\] *2 renamed
${net("clk", "clk", "*1:CK", "second:CK")} ${net("d", "d", "*1:D")} ${net("q", "second:Q", "q")}
*D_NET *2 30 // in all
*CONN *I *1:Q O *C 1.0 2.0 *D FF
*I second:D I
*CAP 1 *1:Q 10 2 q:7 *2:1 1:20:90
*RES 1 *1:Q *2:1 0 2 second:D *2:1 0
*END`;
const timedOn = (spef: string, sdc = "") =>
  toyReport(PAIR, sdc, {}, readSpef(spef, "top.spef", gatesOf(PAIR)).wiring);

test("a SPEF file's names, units, triples and coupling are read", () => {
  const report = timedOn(SPEF.replaceAll("\n", "\r\n"));
  expect(report).toMatchObject({
    verdict: "met",
    warnings: [],
    worstHoldSlackNs: expect.closeTo(0.5),
  });
  expect(report.note).toBe("After layout: clocks are propagated and wires are extracted.");
});

test.for([
  ["a net", SPEF.replace(/\*D_NET q[^]*?\*END/, "")],
  ["a pin", SPEF.replace("*I second:D I", "")],
  ["a resistor", SPEF.replace("2 second:D *2:1 0", "")],
])("wires that lack %s cannot pass", ([, spef]) => {
  expect(timedOn(spef!).gaps).toEqual(["wire-gap"]);
});

test("ideal clocks on extracted wires get a warning", () => {
  expect(timedOn(SPEF, "create_clock -period 5 clk").warnings).toMatchObject([
    { code: "ideal-tree" },
  ]);
});

test.for([
  ["module top;", "top.spef:1:1: this is not a SPEF file"],
  [SPEF.replace("*1:Q 10", "*1:Q -10"), 'expected a number of 0 or more, not "-10"'],
  [SPEF.slice(0, -5), "the net renamed has no *END"],
  [SPEF.replace("10 FF", "10 NF"), "gives no *C_UNIT"],
  [`${SPEF} *R_NET a 1`, "reduced nets are not supported"],
  [SPEF.slice(0, SPEF.indexOf("*D_NET")), "has no wire of top"],
])("refuses %#", ([spef, message]) => {
  expect(refusal(() => timedOn(spef!))).toContain(message);
});

test("a damaged SPEF file is refused, or gives slacks that are numbers", () => {
  const words = SPEF.split(/(?<=\s)/);
  const property = fc.property(
    fc.array(fc.tuple(fc.nat(words.length - 1), fc.constantFrom("", "1e14 ", ...words)), {
      maxLength: 3,
    }),
    (edits) => {
      try {
        const { endpoints } = timedOn(
          edits.reduce((all, [place, word]) => all.with(place, word), words).join(""),
        );
        expect(endpoints.filter(({ slackNs }) => Number.isFinite(slackNs))).toHaveLength(2);
      } catch (error) {
        expect(error).toBeInstanceOf(DesignError);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test("the slack at a pin is that of the worst path through it", () => {
  const library = illustrativeLibrary();
  const gates = readGateVerilog({ "top.v": randomGates(library, 3, 120) }, library)!;
  const wiring = {
    wires: gates.wires.map((_, wire) => ({ capacitance: 0.001 * (wire % 7), resistance: 0.5 })),
  };
  const timer = (text: string) =>
    new Timer(gates, library, { periodNs: 3, sdc: { file: "top.sdc", text } }, wiring);
  const slacks = new Slacks(timer(""));
  let checked = 0;
  gates.gates.slice(0, 12).forEach(({ name, pins }, gate) => {
    // Paths through the pin are made far worse than any other, by a known time.
    const [pin] = Object.keys(pins);
    const { endpoints } = reportTiming(timer(`set_multicycle_path -9 -through ${name}/${pin}`), 0);
    const worst = endpoints.find(
      ({ check, slackNs }) => sideOf(check) === "setup" && slackNs < -20,
    );
    if (worst) checked++;
    expect(slacks.ofPin(gate, pin!, "setup")).toBeCloseTo((worst?.slackNs ?? Infinity) + 30, 9);
  });
  expect(checked).toBeGreaterThan(4);
});

test("wires, loads and clock arrivals are read by index", () => {
  const verilog = top(
    `FF first (.CK(clk), .D(d), .Q(a)); ${buffers("clk", "late", 1)} FF second (.CK(late), .D(a), .Q(q));`,
  );
  const names = gatesOf(verilog).wires;
  const wires = names.map((name) => (name === "a" ? { capacitance: 0.3 } : undefined));
  const slacks = new Slacks(toyTimer(verilog, "", {}, { wires, propagatedClocks: true }));
  const a = names.indexOf("a");
  expect([
    slacks.ofWire(a, "setup"),
    slacks.worst("hold"),
    slacks.loadOf(a),
    slacks.slewAt(2, "D"),
    slacks.clockArrivalAt(2, "CK"),
  ]).toEqual([10.5, -0.5, 0.3, 0.1, 1].map((value) => expect.closeTo(value)));
  expect([slacks.ofPin(PORT, "d", "setup"), slacks.ofWire(names.indexOf("late"), "hold")]).toEqual([
    Infinity,
    Infinity,
  ]);
});

test("wires and the clock tree vary from chip to chip, but the shared part of the tree cancels", () => {
  const deviation = (trunk: number, branch: number, capacitance: number) => {
    const verilog = top(`${buffers("clk", "t", trunk)} ${buffers("t", "late", branch)}
      FF first (.CK(t), .D(d), .Q(a)); FF second (.CK(${branch ? "late" : "t"}), .D(a), .Q(q));`);
    const wires = gatesOf(verilog).wires.map((name) =>
      name === "a" ? { capacitance } : undefined,
    );
    const run = new MonteCarlo(
      toyTimer(verilog, "", {}, { wires, propagatedClocks: true }),
      { global: 0, local: 0.05 },
      1,
      0,
    );
    run.extendTo(4000);
    return sampleSpread(run.report().samples, "holdSlackNs")!.deviation / 0.05;
  };
  expect(deviation(9, 0, 0)).toBeCloseTo(0.2, 1.5);
  expect(deviation(1, 1, 0)).toBeCloseTo(Math.hypot(0.2, 1), 1);
  expect(deviation(1, 0, 0.8)).toBeCloseTo(Math.hypot(1, 0.8), 1);
});
