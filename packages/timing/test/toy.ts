import { readGateVerilog, readLiberty } from "@lateen/gates";
import { Timer, reportTiming, type SdcFile, type Wiring } from "../src";

const timing = (pin: string, kind: string, delay: number, perLoad = 0) => {
  const table = (name: string, low: number, high: number) =>
    `${name} (by_load) { values ("${low}, ${high}"); }`;
  return `timing () { related_pin : "${pin}"; ${kind};
    ${["rise", "fall"].map((way) => table(`cell_${way}`, delay, delay + perLoad) + table(`${way}_transition`, 0.1, 0.1)).join(" ")} }`;
};
const logic = (pin: string, delay: number, sense = "positive") =>
  timing(pin, `timing_sense : ${sense}_unate`, delay);
const check = (
  type: string,
  time: number,
) => `timing () { related_pin : "CK"; timing_type : ${type};
  rise_constraint (scalar) { values ("${time}"); } fall_constraint (scalar) { values ("${time}"); } }`;
const input = (name: string, more = "") =>
  `pin (${name}) { direction : input; capacitance : 0; ${more} }`;
const output = (name: string, rule: string, arcs: string) =>
  `pin (${name}) { direction : output; function : "${rule}"; ${arcs} }`;
const launch = timing("CK", "timing_type : rising_edge", 0.2, 1);
const flipFlop = (name: string, hold: number, data = "", clock = "") => `cell (${name}) {
  ff (S, SN) { clocked_on : "CK"; next_state : "D"; } ${input("CK", `clock : true; ${clock}`)}
  ${input("D", data + check("setup_rising", 0) + check("hold_rising", hold))} ${output("Q", "S", launch)} }`;
const pair = (name: string, rule: string) =>
  `cell (${name}) { ${input("A")} ${input("B")} ${output("Y", rule, logic("A", 0.1) + logic("B", 0.1))} }`;
const thresholds = Object.entries({ input: 50, output: 50, slew_lower: 20, slew_upper: 80 })
  .map(
    ([name, share]) =>
      `${name}_threshold_pct_rise : ${share}; ${name}_threshold_pct_fall : ${share};`,
  )
  .join(" ");

/** A register takes 0.2 ns and 1 ns for each picofarad, a buffer 1 ns, and any other gate 0.1 ns. */
export const TOY_LIBERTY = `library (toy) {
delay_model : table_lookup; time_unit : "1ns"; capacitive_load_unit (1, pf); ${thresholds}
lu_table_template (by_load) { variable_1 : total_output_net_capacitance; index_1 ("0, 1"); }
${flipFlop("FF", 0)}
${flipFlop("FF_RANGE", 0.5, "rise_capacitance_range (0.1, 0.4); fall_capacitance_range (0.1, 0.4);")}
${flipFlop("FF_SLOW", 0, "", "min_pulse_width_high : 3; min_pulse_width_low : 2; min_period : 7;")}
cell (LATCH) { latch (S, SN) { enable : "CK"; data_in : "D"; } ${input("CK", "clock : true;")}
  ${input("D", check("setup_falling", 0.1) + check("hold_falling", 0))} ${output("Q", "S", launch + logic("D", 0.3))} }
cell (BUF) { ${input("A")} ${output("Y", "A", logic("A", 1))} }
cell (INV) { ${input("A")} ${output("Y", "!A", logic("A", 0.1, "negative"))} }
${pair("AND2", "A&B")} ${pair("OR2", "A|B")}
cell (MUX) { ${input("A")} ${input("B")} ${input("S")} ${output("Y", "(A&!S)|(B&S)", logic("A", 0.1) + logic("B", 0.1) + logic("S", 0.1, "non"))} }
cell (PAD) { ${input("A")} pin (P) { direction : inout; capacitance : 0; function : "A"; ${logic("A", 3)} } }
cell (BLANK) { ${input("A")} ${output("Y", "A", "")} }
}`;

export const toy = readLiberty(TOY_LIBERTY, "toy.lib");

/** Its slowest path, from u/src to u/sync_reg, takes 1.2 ns. */
export const CHIP = `module block (clk, d, q);
  input clk; input d; output q; wire a; wire b;
  FF src (.CK(clk), .D(d), .Q(a));
  BUF slow (.A(a), .Y(b));
  FF sync_reg (.CK(clk), .D(b), .Q(q));
endmodule
module top (clk, clk2, d, q, q2);
  input clk; input clk2; input [1:0] d; output q; output q2; wire a; wire b;
  block u (.clk(clk), .d(d[0]), .q(a));
  FF sync_reg (.CK(clk), .D(a), .Q(b));
  FF last (.CK(clk), .D(b), .Q(q));
  FF \\other.flat[3] (.CK(clk2), .D(q2), .Q(q2));
endmodule`;

export const top = (body: string) => `module top (clk, clk2, d, q);
  input clk; input clk2; input d; output q;\n${body}\nendmodule`;

export const gatesOf = (verilog: string) => readGateVerilog({ "top.v": verilog }, toy)!;

export function toyTimer(
  verilog: string,
  text: string,
  more: Partial<SdcFile> = {},
  wiring?: Wiring,
) {
  return new Timer(
    gatesOf(verilog),
    toy,
    { periodNs: 10, sdc: { file: "top.sdc", text, ...more } },
    wiring,
  );
}

export const toyReport = (...args: Parameters<typeof toyTimer>) =>
  reportTiming(toyTimer(...args), 10);

/** Each slack to the picosecond, by check and endpoint. */
export function toySlacks(...args: Parameters<typeof toyTimer>) {
  const { endpoints } = toyReport(...args);
  return Object.fromEntries(
    endpoints.map(({ check, endpoint, slackNs }) => [
      `${check} ${endpoint}`,
      Number(slackNs.toFixed(3)) + 0,
    ]),
  );
}

/** `count` buffers from one wire to another. */
export function buffers(from: string, to: string, count: number): string {
  const wire = (index: number) => (index === 0 ? from : index === count ? to : `${to}_${index}`);
  return Array.from(
    { length: count },
    (_, i) => `BUF ${to}_b${i} (.A(${wire(i)}), .Y(${wire(i + 1)}));`,
  ).join("\n");
}
