import { validateNetlist } from "@lateen/netlist";
import { Timer, bufferAndSize, reportTiming } from "@lateen/timing";
import { expect, test } from "vitest";
import {
  drawableNetlist,
  illustrativeLibrary,
  moduleUsage,
  readGateVerilog,
  writeGateVerilog,
} from "../src";
import { plain, refusal } from "../../timing/test/support";

const NESTED = `module pair (in, out); input in; output out; INV a (.A(in), .Y(mid)); INV b (.A(mid), .Y(out)); endmodule
module top (clk, d, q); input clk; input [0:1] d; output [2:1] q; wire \\odd.name[3] ;
  (* keep *) DFF r (.C(clk), .D(d[0]), .R(1'b1), .Q(\\odd.name[3] ), .VPWR(supply));
  pair p (.in(\\odd.name[3] ), .out(q[2]));
  assign q[1] = d[1];
endmodule`;

test("a nested netlist is counted by module, drawn, and written flat", () => {
  const gates = readGateVerilog({ "top.v": NESTED }, plain)!;
  expect(
    moduleUsage(gates, plain).map(({ path, module, cells, area }) => [path, module, cells, area]),
  ).toEqual([
    ["", "top", 3, 7],
    ["p", "pair", 2, 2],
  ]);
  expect(validateNetlist(drawableNetlist(gates, plain))).toEqual([]);
  const again = readGateVerilog({ "flat.v": writeGateVerilog(gates, "plain") }, plain)!;
  expect(again.ports).toEqual(gates.ports);
  expect(again.gates.map(({ type, pins }) => [type, pins])).toEqual(
    gates.gates.map(({ type, pins }) => [type, pins]),
  );
});

test("Verilog with logic of its own is left for synthesis", () => {
  expect(readGateVerilog({ "top.v": NESTED.replace("= d[1]", "= ~d[1]") }, plain)).toBeUndefined();
  expect(readGateVerilog({ "top.v": NESTED }, illustrativeLibrary())).toBeUndefined();
});

test("a pin that the cell lacks is refused", () => {
  expect(
    refusal(() => readGateVerilog({ "top.v": NESTED.replace(".C(", ".CK(") }, plain)),
  ).toContain("top.v:3:14: DFF has no pin CK");
});

test("buffering and sizing meet a target, and spend area only for it", () => {
  const library = illustrativeLibrary();
  const sinks = Array.from(
    { length: 300 },
    (_, i) =>
      `XOR2_X1 x${i} (.A(en), .B(q${i}), .Y(d${i})); DFF_X1 r${i} (.CLK(clk), .D(d${i}), .Q(q${i}));`,
  );
  const text = `module top (input clk, a); DFF_X1 r (.CLK(clk), .D(a), .Q(n)); NOR2_X1 g (.A(n), .B(a), .Y(en)); ${sinks.join("\n")} endmodule`;
  const gates = readGateVerilog({ "top.v": text }, library)!;
  const slack = (timer: Timer) => reportTiming(timer, 0).worstSetupSlackNs!;
  const area = (timer: Timer) => moduleUsage(timer.circuit.netlist, library)[0]!.area;
  expect(slack(new Timer(gates, library, { periodNs: 1 }))).toBeLessThan(-5);
  const [easy, tight] = [10, 1].map((periodNs) => bufferAndSize(gates, library, { periodNs }));
  expect(slack(tight!)).toBeGreaterThanOrEqual(0);
  expect(area(easy!)).toBeLessThan(area(tight!));
  const clockWire = gates.ports[0]!.wires[0]!;
  expect(tight!.circuit.loads[clockWire]).toHaveLength(301);
});
