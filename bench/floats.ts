// Area and delay of the floating-point units beside Berkeley HardFloat's, through one synthesis.
// Usage: npm run bench:floats -- HARDFLOAT_SOURCE LIBERTY [--format float32] [--only REGEXP]
// HardFloat computes in a recoded format, so its own converters give both sides IEEE 754 ports.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { runGateFlow } from "@lateen/flow";
import { readLibertyFile } from "@lateen/gates";
import { elaborate, signed, type Design } from "@lateen/hdl-core";
import * as lib from "@lateen/hdl-lib";
import type { Netlist } from "@lateen/netlist";
import { importHdl } from "@lateen/yosys";

const { values, positionals } = parseArgs({
  options: {
    format: { type: "string", default: "float32" },
    only: { type: "string", default: "" },
  },
  allowPositionals: true,
});
const [source, liberty] = positionals;
const format = [lib.float16, lib.bfloat16, lib.float32, lib.float64][
  ["float16", "bfloat16", "float32", "float64"].indexOf(values.format)
];
if (!source || !liberty || !format) throw new Error("Name HardFloat's source and a Liberty file.");

const library = readLibertyFile(readFileSync(liberty), liberty);
const widths = `${format.exponentWidth}, ${format.precision}`;
const { width } = format;
const COMBINATIONAL = { depth: 0 };
/** One rank, between unpacking and rounding, as HardFloat has it. */
const ITERATIVE = { depth: 1, iterative: true };

const recoded = (instance: string): string => `${instance}\nrecFNToFN#(${widths}) back(rec, out);`;
const divider = (root: number): string =>
  recoded(`divSqrtRecFN_small#(${widths}, 0) unit(!rst, clk, 1'b1, ready, valid, 1'b${root},
    ra, ${root ? 0 : "rb"}, mode, done, , rec, flags);`);

const UNITS: Record<string, readonly [ours: Design, theirs: string]> = {
  add: [
    lib.FloatAdd(format, COMBINATIONAL),
    recoded(`addRecFN#(${widths}) unit(1'b1, 1'b0, ra, rb, mode, rec, flags);`),
  ],
  multiply: [
    lib.FloatMultiply(format, COMBINATIONAL),
    recoded(`mulRecFN#(${widths}) unit(1'b1, ra, rb, mode, rec, flags);`),
  ],
  multiplyAdd: [
    lib.FloatMultiplyAdd(format, COMBINATIONAL),
    recoded(`mulAddRecFN#(${widths}) unit(1'b1, 2'b0, ra, rb, rc, mode, rec, flags);`),
  ],
  divide: [lib.FloatDivide(format, ITERATIVE), divider(0)],
  squareRoot: [lib.FloatSquareRoot(format, ITERATIVE), divider(1)],
  compare: [
    lib.FloatCompare(format, COMBINATIONAL),
    `compareRecFN#(${widths}) unit(ra, rb, valid, out[0], out[1], out[2], out[3], flags);`,
  ],
  toInteger: [
    lib.FloatToInteger(format, signed(width), COMBINATIONAL),
    `recFNToIN#(${widths}, ${width}) unit(1'b1, ra, mode, 1'b1, out, flags[2:0]);`,
  ],
  fromInteger: [
    lib.IntegerToFloat(signed(width), format, COMBINATIONAL),
    recoded(`iNToRecFN#(${width}, ${widths}) unit(1'b1, 1'b1, a, mode, rec, flags);`),
  ],
};

function hardFloat(body: string): Promise<{ netlist: Netlist }> {
  const files: Record<string, string> = {};
  for (const folder of [source as string, join(source as string, "RISCV")]) {
    for (const name of readdirSync(folder).filter((file) => /\.vi?$/.test(file))) {
      files[name] = readFileSync(join(folder, name), "utf8");
    }
  }
  const operands = ["a", "b", "c"].map(
    (name) => `fNToRecFN#(${widths}) in_${name}(${name}, r${name});`,
  );
  files["top.v"] =
    `module top(input clk, rst, valid, input [${width - 1}:0] a, b, c, input [2:0] rounding,
      output ready, done, output [${width - 1}:0] out, output [4:0] flags);
    wire [${width}:0] ra, rb, rc, rec;
    // Leaves out rounding to odd, which ours does not have.
    wire [2:0] mode = rounding[2] ? 3'd4 : rounding;
    ${[...operands, body].join("\n")}
  endmodule`;
  const sources = Object.keys(files).filter((name) => name.endsWith(".v"));
  return importHdl({ files, sources, top: "top" });
}

/** Long enough that nothing is sized up to meet it. */
const PERIOD_NS = 100;

/** The longest path is taken from any port or register to any other. */
async function measure(design: Netlist): Promise<{ area: number; delay: number }> {
  const hasClock = design.nets.some(({ name, scope }) => scope === 0 && name === "clk");
  const text = `create_clock -name clock -period ${PERIOD_NS} ${hasClock ? "[get_ports clk]" : ""}
    set_input_delay 0 -clock clock [all_inputs -no_clocks]
    set_output_delay 0 -clock clock [all_outputs]`;
  const goal = { sdc: { file: "ports.sdc", text } };
  const request = { target: "liberty", design, flatten: true, library, goal } as const;
  const { modules, timing } = await runGateFlow({ ...request, time: { paths: 1 } });
  return { area: modules[0]?.area ?? NaN, delay: PERIOD_NS - (timing.worstSetupSlackNs ?? NaN) };
}

console.log("unit | area | HardFloat | ratio | delay, ns | HardFloat | ratio");
for (const [name, [design, body]] of Object.entries(UNITS)) {
  if (!new RegExp(values.only).test(name)) continue;
  const ours = await measure(elaborate(design).netlist);
  const theirs = await measure((await hardFloat(body)).netlist);
  const beside = (key: "area" | "delay", digits: number): string[] => [
    ...[ours, theirs].map((one) => one[key].toFixed(digits)),
    (ours[key] / theirs[key]).toFixed(2),
  ];
  console.log([name, ...beside("area", 0), ...beside("delay", 2)].join(" | "));
}
