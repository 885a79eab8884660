import { toVerilog } from "@lateen/hdl-core";
import { expect, test } from "vitest";
import { differences, mismatches, subjectFor } from "../../../../testing/differential/compare";
import { batched, verilogTraces } from "../../../../testing/differential/icarus";
import { referenceTrace } from "../../../../testing/differential/trace";
import { randomLanguageDesign } from "../../../../testing/generator/language";
import { randomDesign } from "../../../../testing/generator/netlist";
import { lint, workbench, yosys } from "./tools";

const seeds = (first: number, count: number) =>
  Array.from({ length: count }, (_, index) => first + index);
const subjects = seeds(0, 200).map(subjectFor);

test.for(["wasm", "verilog", "rtlil"] as const)(
  "%s gives the expected outputs of 200 designs",
  (engine, context) => {
    const tools = workbench(context);
    for (let first = 0; first < subjects.length; first += 25) {
      expect(mismatches(engine, tools, subjects.slice(first, first + 25))).toEqual([]);
    }
  },
);

test.for(["verilog", "rtlil"] as const)(
  "%s has a reset that a register holds from power-up",
  (engine, context) => {
    expect(mismatches(engine, workbench(context), [subjectFor(5602)])).toEqual([]);
  },
);

test("Icarus takes shifts that have a fixed row of a memory as an operand", (context) => {
  expect(
    mismatches(
      "verilog",
      workbench(context),
      [...seeds(7600, 25), ...seeds(8325, 25)].map(subjectFor),
    ),
  ).toEqual([]);
});

test("json gives the expected outputs", (context) => {
  expect(mismatches("json", workbench(context), subjects.slice(0, 35))).toEqual([]);
});

test("the language means what its table of operators says", () => {
  const designs = seeds(1000, 100).map((seed) => randomLanguageDesign(seed));
  expect(differences(designs, designs.map(referenceTrace))).toEqual([]);
});

test("logic is right at time zero in SystemVerilog too, where initial values wake nothing", (context) => {
  const designs = seeds(0, 10).map((seed) => randomLanguageDesign(seed, 1));
  expect(differences(designs, verilogTraces(workbench(context), designs, "2012"))).toEqual([]);
});

test("one wrong operator is noticed by every engine", (context) => {
  const broken = subjects.slice(0, 10).map((subject) => {
    const cells = subject.netlist.cells.map((cell) =>
      cell.kind === "add" ? { ...cell, kind: "sub" as const } : cell,
    );
    return { ...subject, netlist: { ...subject.netlist, cells } };
  });
  for (const engine of ["wasm", "verilog", "rtlil"] as const) {
    expect(mismatches(engine, workbench(context), broken)).not.toEqual([]);
  }
});

test("Verilator and Yosys read the Verilog of random designs without complaint", (context) => {
  // Verilator 5.006 stops with an internal error on some word-level loops.
  const designs = seeds(0, 30).map((seed) => randomDesign(seed, { wordCycles: false }));
  const verilog = designs.map(({ netlist }, index) => toVerilog(batched(netlist, index))).join("");
  expect(lint(context, verilog, "-Wno-MULTITOP", "--default-language", "1364-2005")).toBe("");
  expect(yosys(context, verilog, "hierarchy -check")).toContain("End of script");
});
