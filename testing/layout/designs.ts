/** Netlists of the built-in technology's cells, for tests of layout. */
import { readGateVerilog, type GateNetlist } from "@lateen/gates";
import { builtInPdk } from "@lateen/layout";
import { Random } from "../random";

export function gatesFrom(verilog: string): GateNetlist {
  const gates = readGateVerilog({ "gates.v": verilog }, builtInPdk().library);
  if (!gates) throw new Error("This is no netlist of the built-in cells.");
  return gates;
}

export const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

const LOGIC = {
  INV: "A",
  NAND2: "AB",
  NOR2: "AB",
  XOR2: "AB",
  AOI21: "ABC",
  AOI22: "ABCD",
  MUX2: "ABS",
};

/** Logic that mostly reads what is near it, with a register for every sixth gate. */
export function randomVerilog(seed: number, count: number): string {
  const random = new Random(seed);
  const isRegister = (index: number): boolean => index % 6 === 0;
  const inputOf = (index: number): string => {
    if (random.chance(1 / 12)) return `a[${random.int(0, 3)}]`;
    return random.chance(1 / 8)
      ? `w${6 * random.int(0, Math.floor(count / 6) - 1)}`
      : `w${Math.max(0, index - 1 - random.int(0, 11))}`;
  };
  const gate = (index: number): string => {
    if (isRegister(index))
      return `DFF_X1 g${index} (.CLK(clk), .D(w${(index + count - 1) % count}), .Q(w${index}));`;
    const [type, pins] = random.pick(Object.entries(LOGIC));
    return `${type}_X1 g${index} (${[...pins].map((pin) => `.${pin}(${inputOf(index)})`).join(", ")}, .Y(w${index}));`;
  };
  return `module chip (input clk, input [3:0] a, output [3:0] y);
    ${lines(count, (index) => `wire w${index};`)}
    ${lines(count, gate)}
    assign y = {w${count - 1}, w${count - 2}, w${count - 3}, w0};
  endmodule`;
}

/** A square of gates, each reading the one to its west and the one to its south. */
export function meshVerilog(side: number): string {
  const gate = (index: number): string => {
    const [west, south] = [
      index % side > 0 && `w${index - 1}`,
      index >= side && `w${index - side}`,
    ];
    return `NAND2_X1 g${index} (.A(${west || south || "a"}), .B(${south || west || "a"}), .Y(w${index}));`;
  };
  return `module mesh (input a, output y);
    ${lines(side * side, (index) => `wire w${index};`)}
    ${lines(side * side, gate)}
    assign y = w${side * side - 1};
  endmodule`;
}
