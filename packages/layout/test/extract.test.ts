import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readGateVerilog, writeGateVerilog } from "@lateen/gates";
import { readSpef } from "@lateen/timing";
import { expect, test } from "vitest";
import { runOpenSta } from "../../../testing/timing/opensta";
import { requireTool, scratchFolder } from "../../../testing/tools";
import { builtInPdk, extractParasitics, traceLayout, writeSpef, type Layout } from "../src";
import { NETS, VERILOG, gdsOf, layer, library, netlist, pairOfGates, shape } from "./drawn-by-hand";
import { technology, via, wire } from "./drawn-by-hand";

const sum = (values) => Array.from<number>(values).reduce((a, b) => a + b, 0);

/** Round figures, so that the answers can be worked out by hand: aF a µm, for one side. */
const capacitance = {
  beside: [
    [1, 100, 10],
    [3, 40, 20],
    [5, 0, 50],
  ],
  over: 0,
  under: 10,
};
const { layers } = technology.process;
const round = {
  ...technology,
  process: {
    ...technology.process,
    layers: { ...layers, metal3: { ...layers.metal3, capacitance } },
  },
};

function extracted(change: (layout: Layout) => unknown = () => {}) {
  const layout = { ...pairOfGates(), technology: round } as Layout;
  change(layout);
  const { wires } = extractParasitics(traceLayout(layout, gdsOf(layout)), netlist);
  return (name: string) => {
    const { capacitances, couplings, resistors, terminals } = wires[netlist.wires.indexOf(name)]!;
    const ohms = 1000 * sum(resistors.map(({ resistance }) => resistance));
    return {
      ground: 1e6 * sum(capacitances),
      coupling: 1e6 * sum(couplings),
      ohms,
      capacitances,
      resistors,
      terminals,
    };
  };
}

/** Runs a net on along its track, to 20 µm and then for `length` more. */
const tail = (layout: Layout, net: "a" | "middle", length: number) =>
  wire(layout, NETS[net], (wiring) => {
    const y = net === "a" ? 4200 : 4600;
    wiring.wire(layer("metal3"), 6200, y, 20_000 + length * 1000, y);
  });

test("100 µm of lone wire adds its two sides and its squares", () => {
  const [short, long] = [0, 100].map((length) =>
    extracted((layout) => tail(layout, "a", length))("a"),
  );
  expect(long.ground - short.ground).toBeCloseTo(100 * 2 * 50, 0);
  expect(long.coupling - short.coupling).toBeCloseTo(0, 0);
  expect(long.ohms - short.ohms).toBeCloseTo((100 / 0.15) * 0.12, 1);
});

test("two wires side by side couple, equally, and shield each other from ground", () => {
  const [short, long] = [0, 100].map((length) =>
    extracted((layout) => [tail(layout, "a", length), tail(layout, "middle", length)]),
  );
  // The gap of 0.25 µm is a third of the way from one least spacing to three.
  for (const net of ["a", "middle"]) {
    const total = (one) => one(net).ground + one(net).coupling;
    expect(total(long) - total(short)).toBeCloseTo(100 * (80 + 40 / 3 + 50), 0);
    expect((long(net).coupling - short(net).coupling) / 8000).toBeCloseTo(1, 2);
  }
});

test("metal of no net counts as ground, beside a wire and above it", () => {
  const near = (...drawings) =>
    extracted((layout) => [tail(layout, "a", 100), layout.drawings.push(...drawings)])("a").ground;
  expect(near(shape("metal3", 30_000, 4425, 80_000, 5000)) - near()).toBeCloseTo(
    50 * (110 - 50),
    0,
  );
  expect(near(shape("metal4", 30_000, 3000, 80_000, 5000)) - near()).toBeCloseTo(
    50 * 2 * 10 * 0.7,
    0,
  );
});

test("a wire is a tree that reaches every pin, even if its metal has a loop", () => {
  const { capacitances, resistors, terminals, ohms } = extracted((layout) =>
    wire(layout, NETS.a, (wiring) => {
      wiring.wire(layer("metal5"), 2200, 4200, 7400, 4200);
      for (const x of [2200, 7400])
        for (const name of ["M3M4", "M4M5"]) wiring.via(via(name), x, 4200);
    }),
  )("a");
  expect(terminals.map(({ gate, pin }) => `${netlist.gates[gate]?.name} ${pin}`)).toEqual([
    "undefined a",
    "first A",
    "second B",
  ]);
  expect(resistors.length).toBe(capacitances.length - 1);
  expect(resistors.every(({ resistance }) => resistance > 1e-5)).toBe(true);
  // Four vias of 5 Ω lead to the pins, and the loop has four more, less the one that is dropped.
  expect(ohms).toBeGreaterThan(35);
});

function withAwkwardNames() {
  const names = { first: "u.first/[2]", middle: "m/iddle[3]$" };
  const verilog = VERILOG.replace(/first|middle/g, (name) => `\\${names[name]} `);
  const gates = readGateVerilog({ "pair.v": verilog }, library)!;
  const layout = pairOfGates();
  layout.instances[0] = { ...layout.instances[0], name: names.first };
  for (const net of ["a", "middle"] as const) tail(layout, net, 200);
  const parasitics = extractParasitics(traceLayout(layout, gdsOf(layout)), gates);
  const middle = parasitics.wires[gates.wires.indexOf(names.middle)]!;
  return {
    gates,
    spef: writeSpef(parasitics),
    total: sum(middle.capacitances) + sum(middle.couplings),
  };
}

test("the timer reads its SPEF back, with the netlist as it is written", () => {
  const { gates, spef, total } = withAwkwardNames();
  const written = readGateVerilog({ "out.v": writeGateVerilog(gates, "test") }, library)!;
  const { wiring, warnings } = readSpef(spef, "out.spef", written);
  const middle: any = wiring.wires[written.gates[0].pins.Y[0]];
  expect(warnings).toEqual([]);
  expect((sum(middle.capacitances) + sum(middle.couplings)) / total).toBeCloseTo(1, 3);
});

test("OpenSTA finds every name of its SPEF, and the same load", (context) => {
  const sta = requireTool(context, "sta");
  const { gates, spef, total } = withAwkwardNames();
  const folder = scratchFolder();
  const files = {
    "cells.lib": builtInPdk().liberty.text,
    "out.v": writeGateVerilog(gates, "test"),
    "out.spef": spef,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const printed = runOpenSta(sta, folder, [
    "read_liberty cells.lib; read_verilog out.v; link_design pair; read_spef out.spef",
    "report_checks -unconstrained -through second/A -fields capacitance -digits 5",
  ]);
  const [, load] = /^\s*([\d.]+)\s+[\d.]+\s+[\d.]+ [v^] u\.first/m.exec(printed)!;
  const pin = library.cells.get("XOR2_X1")!.pins.get("A")!.capacitance[0];
  expect(Number(load) / (total + pin)).toBeCloseTo(1, 2);
});
