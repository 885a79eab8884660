/** Constraints for the netlists of `randomGates`, by what they exercise. */
const CLOCKS = `create_clock -name a -period 6 [get_ports clka]
create_clock -name b -period 9 -waveform {1 4} [get_ports clkb]
`;

const PORTS = `${CLOCKS}set half [expr 3 / 2.0]
create_clock -name outside -period 12
set_input_delay -clock a -max $half [get_ports {in[*]}]
set_input_delay -clock a -min 0.2 [get_ports {in[*]}]
set_input_delay -clock outside -clock_fall -add_delay 0.7 [get_ports {in[1] in[2]}]
set_output_delay -clock b 0.8 [all_outputs]
set_output_delay -clock b -min -rise -0.3 [get_ports {out[3]}]
set_input_transition 0.15 [get_ports {in[*]}]
set_load 0.02 [all_outputs]
set_clock_uncertainty -setup 0.25 [all_clocks]
set_clock_uncertainty -hold 0.05 [get_clocks a]
set_clock_uncertainty -from a -to b 0.4
set_clock_transition 0.1 [get_clocks a]
set_clock_latency 0.3 [get_clocks b]
set_clock_latency -source 0.1 [get_clocks a]
`;

export const RANDOM_GATE_CONSTRAINTS: Readonly<Record<string, string>> = {
  "two clocks": CLOCKS,
  ports: PORTS,
  exceptions: `${PORTS}set_false_path -from [get_clocks b] -to [get_clocks a]
set_false_path -hold -to [get_cells r1?]
set_false_path -through [get_cells g3?]
set_multicycle_path 3 -setup -from [get_cells r2*]
set_multicycle_path 2 -hold -from [get_cells r2*]
set_multicycle_path 2 -setup -start -to [get_cells r3*]
set_multicycle_path 4 -setup -from [get_ports {in[4]}] -to [get_clocks b]
set_max_delay 2.5 -from [get_cells r4*] -to [get_cells r5*]
set_case_analysis 1 [get_ports {in[6]}]
`,
};

/** Delay limits on ports with no clock, and settings that compete for one path. */
export const RIVAL_CONSTRAINTS = `${CLOCKS}set_max_delay 1.5 -from [get_ports {in[1] in[2]}] -to [all_clocks]
set_min_delay 0.5 -from [get_ports {in[2]}] -to [all_clocks]
set_max_delay 2 -to [get_ports {out[1] out[2]}]
set_multicycle_path 2 -setup -through [get_cells g1?]
set_multicycle_path 4 -setup -through [get_cells g2?]
set_input_delay -clock a 2 [get_ports {in[3] in[4]}]
set_input_delay -clock a -add_delay 1 [get_ports {in[3] in[4]}]
`;
