import { readGateVerilog, readLiberty, type Library } from "@lateen/gates";
import { DesignError, formatDiagnostic } from "@lateen/netlist";
import { expect } from "vitest";
import { Timer, reportTiming } from "../src";

/** A table that is `base + perRow * row + perColumn * column` everywhere, so sums can be done by hand. */
function plane(kind: string, template: string, base: number, perRow = 0, perColumn = 0) {
  const row = (x: number) => `"${base + perRow * x}, ${base + perRow * x + perColumn}"`;
  return `${kind} (${template}) { values (${row(0)}, ${row(1)}); }`;
}

const arc = (
  pin: string,
  rise: number,
  fall: number,
  more = "",
) => `timing () { related_pin : "${pin}"; ${more}
  ${plane("cell_rise", "delay", rise, 0.5, 10)} ${plane("cell_fall", "delay", fall, 0.5, 10)}
  ${plane("rise_transition", "delay", 0.2)} ${plane("fall_transition", "delay", 0.1)} }`;
const check = (type: string, time: number) => `timing () { related_pin : "C"; timing_type : ${type};
  ${plane("rise_constraint", "check", time)} ${plane("fall_constraint", "check", time)} }`;
const input = (name: string, more = "") =>
  `pin (${name}) { direction : input; capacitance : 0.01; ${more} }`;
const output = (name: string, logic: string, arcs: string) =>
  `pin (${name}) { direction : output; function : "${logic}"; ${arcs} }`;

/** Every delay is its base, plus half the input slew, plus 0.1 ns for each pin that it drives. */
export const PLAIN_LIBERTY = `library (plain) {
time_unit : "1ns"; capacitive_load_unit (1, pf);
lu_table_template (delay) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance; index_1 ("0, 1"); index_2 ("0, 1"); }
lu_table_template (check) { variable_1 : related_pin_transition; variable_2 : constrained_pin_transition; index_1 ("0, 1"); index_2 ("0, 1"); }
cell (INV) { area : 1; ${input("A")} ${output("Y", "!A", arc("A", 0.3, 0.2))} }
cell (AND) { area : 2; ${input("A")} ${input("B")} ${output("Y", "A B", arc("A", 0.4, 0.4) + arc("B", 0.4, 0.4))} }
cell (DFF) { area : 5; ff (S, SN) { clocked_on : "C"; next_state : "D"; clear : "!R"; }
  ${input("C")} ${input("D", check("setup_rising", 0.25) + check("hold_rising", 0.05))}
  ${input("R", check("recovery_rising", 0.15) + check("removal_rising", 0.35))}
  ${output("Q", "S", arc("C", 1, 0.8, "timing_type : rising_edge;"))} }
}`;

export const plain = readLiberty(PLAIN_LIBERTY, "plain.lib");

/** `body` is the inside of a module with the inputs clk, clk2 and a, and the output y. */
export function timerOf(body: string, sdc?: string, library: Library = plain) {
  const gates = readGateVerilog(
    { "top.v": `module top (input clk, clk2, a, output y);\n${body}\nendmodule` },
    library,
  )!;
  return new Timer(gates, library, {
    periodNs: 10,
    sdc: sdc === undefined ? undefined : { file: "top.sdc", text: sdc },
  });
}

export const timed = (body: string, sdc?: string) => reportTiming(timerOf(body, sdc), 10);

/** Each slack to the picosecond, by check and endpoint. */
export function slacks(body: string, sdc?: string) {
  const rows = timed(body, sdc).endpoints.map(({ check, endpoint, slackNs }) => [
    `${check} ${endpoint}`,
    Number(slackNs.toFixed(3)),
  ]);
  return Object.fromEntries(rows);
}

/** The error that `work` throws, as it is printed. */
export function refusal(work: () => unknown): string {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(DesignError);
    return (error as DesignError).diagnostics.map(formatDiagnostic).join("\n");
  }
  throw new Error("nothing was refused");
}

/** A register, `count` inverters and a register. */
export function chain(count: number): string {
  const inverters = Array.from(
    { length: count },
    (_, i) => `INV i${i} (.A(w${i}), .Y(w${i + 1}));`,
  );
  return `DFF first (.C(clk), .D(a), .Q(w0));\n${inverters.join("\n")}\nDFF last (.C(clk), .D(w${count}), .Q(y));`;
}
