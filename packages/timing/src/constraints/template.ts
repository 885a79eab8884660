import type { GateNetlist, Library } from "@lateen/gates";
import { Circuit } from "../static/circuit";
import { impliedClocks } from "../static/clocks";

/** The inputs that clock a netlist's registers. */
export function clockPorts(netlist: GateNetlist, library: Library): string[] {
  return impliedClocks(new Circuit(netlist, library), 1).map(({ name }) => name);
}

/** An SDC file to start from. `timeUnit` is the library's, in nanoseconds. */
export function sdcTemplate(ports: readonly string[], periodNs: number, timeUnit: number): string {
  const escaped = ports.map((port) => port.replace(/[^\w[\]]/g, "?"));
  const names = ports.map((port) => port.replace(/\W+/g, "_"));
  const [main = "outside"] = names;
  const clocks = escaped.map(
    (port, index) => `create_clock -name ${names[index]} -period $period [get_ports {${port}}]`,
  );
  return [
    `set period ${(periodNs / timeUnit).toFixed(3).replace(/(\.\d+?)0+$/, "$1")}`,
    ...(clocks.length > 0 ? clocks : [`create_clock -name ${main} -period $period`]),
    "",
    "# The logic outside takes a fifth of the period on each side.",
    `set_input_delay [expr $period * 0.2] -clock ${main} [all_inputs -no_clocks]`,
    `set_output_delay [expr $period * 0.2] -clock ${main} [all_outputs]`,
    "",
    "# set_clock_uncertainty 0.1 [all_clocks]",
    "# set_load 0.03 [all_outputs]",
    "# set_false_path -from [get_ports rst]",
    "# set_multicycle_path 2 -setup -to [get_cells slow_reg*]\n",
  ].join("\n");
}
