import type { GateNetlist, Library } from "@lateen/gates";
import { Random } from "../random";

/** Writes constraints for a netlist of `randomGates`. `scale` is about one gate's delay, in the library's unit. */
class Writer {
  private readonly random: Random;
  private readonly hasTree: boolean;
  /** A clock is both early and late. OpenSTA then loses the shared part's credit to any exception from it. */
  private readonly isSpread: boolean;
  private readonly clocks = ["a", "b", "outside"];
  /** A few objects are named again and again, so that exceptions compete. */
  private readonly favourites = new Map<string, string[]>();

  constructor(
    seed: number,
    private readonly netlist: GateNetlist,
    private readonly library: Library,
    private readonly scale: number,
  ) {
    this.random = new Random(seed);
    this.hasTree = netlist.wires.includes("c0");
    this.isSpread = this.hasTree || seed % 4 === 2;
  }

  write(count: number): string {
    const { random, scale } = this;
    const lines = [
      `create_clock -name a -period ${40 * scale} [get_ports clka]`,
      `create_clock -name b -period ${random.pick([40, 60, 80]) * scale} -waveform {${5 * scale} ${20 * scale}} [get_ports clkb]`,
      `create_clock -name outside -period ${80 * scale}`,
      `set_input_delay -clock ${random.pick(this.clocks)} ${this.time(5)} [get_ports in*]`,
      `set_output_delay -clock ${random.pick(this.clocks)} ${this.time(5)} [get_ports {out[0] out[1] out[2] out[3] out[4]}]`,
      ...Array.from({ length: count }, () =>
        random.chance(0.45) ? this.condition() : this.exception(),
      ),
    ];
    // OpenSTA gives credit for the shared buffers even of an ideal clock, which takes no time in them.
    if (this.hasTree) lines.push("set_propagated_clock [get_clocks {a b}]");
    return `${lines.join("\n")}\n`;
  }

  private time(most: number): string {
    return ((this.random.int(1, 100) / 100) * most * this.scale).toFixed(4);
  }

  private maybe(...options: string[]): string {
    return this.random.chance(0.5) ? "" : this.random.pick(options);
  }

  private condition(): string {
    const { random } = this;
    const [clock, real] = [random.pick(this.clocks), `[get_clocks ${random.pick(["a", "b"])}]`];
    const corners = `${this.maybe("-min", "-max")} ${this.maybe("-rise", "-fall")}`;
    const [input, output] = ["in", "out"].map((bus) => `[get_ports {${bus}[${random.int(0, 4)}]}]`);
    const delay = `-clock ${clock} ${this.maybe("-clock_fall")} -add_delay ${corners} ${this.time(8)}`;
    const [bound, factor] = random.pick([
      ["-early", 0.9],
      ["-late", 1.1],
    ] as const);
    return random.pick([
      `set_input_delay ${delay} ${input}`,
      `set_output_delay ${delay} ${output}`,
      `set_input_transition ${corners} ${this.time(1)} ${input}`,
      `set_input_transition ${random.pick([this.time(1), `-max ${2 * this.scale}`])} [get_ports clk*]`,
      `set_load ${this.maybe("-min", "-max")} ${(0.001 * random.int(1, 20)) / this.library.capacitanceUnit} ${output}`,
      `set_clock_uncertainty ${this.maybe("-setup", "-hold")} ${this.time(2)} [get_clocks ${clock}]`,
      `set_clock_uncertainty -${this.maybe("rise_", "fall_")}from ${real} -${this.maybe("rise_", "fall_")}to [get_clocks ${clock}] ${this.time(2)}`,
      `set_clock_transition ${corners} ${this.time(1)} ${real}`,
      `set_clock_latency ${corners} ${this.time(2)} [get_clocks ${clock}]`,
      `set_clock_latency -source ${this.isSpread ? this.maybe("-late") : ""} ${2 * this.scale} [get_clocks ${clock}]`,
      `set_timing_derate ${bound} ${this.maybe("-clock", "-data")} ${this.maybe("-cell_delay", "-net_delay")} ${factor}`,
      `set_clock_gating_check -setup ${this.time(1)} -hold ${this.time(1)}`,
      `set_clock_groups -asynchronous -group ${real} -group [get_clocks ${clock}]`,
      `set_case_analysis ${random.int(0, 1)} [get_ports {in[7]}]`,
      `set_disable_timing [get_cells ${this.gate("g")}]`,
    ]);
  }

  private exception(): string {
    const { random } = this;
    const point = (side: string, objects: string): string =>
      `-${random.chance(0.2) ? random.pick(["rise_", "fall_"]) : ""}${side} ${objects}`;
    const kind = random.pick(["false", "cycles", "cycles", "delay"]);
    const from = random.chance(0.6) ? point("from", this.end("in", "launch")) : "";
    // OpenSTA 2.0.17 crashes on a cell or a net that follows a pin.
    const followsPin = /get_pins|get_ports/.test(from);
    const throughs = Array.from({ length: random.pick([0, 0, 1, 1, 2]) }, (_, index) =>
      point("through", this.waypoint(followsPin && index === 0)),
    );
    // Without -to, OpenSTA checks a delay limit at outputs that drive nothing too.
    const needsEnd = kind === "delay" || (!from && throughs.length === 0);
    const path = [
      from,
      ...throughs,
      needsEnd || random.chance(0.5) ? point("to", this.end("out", "data")) : "",
    ].join(" ");
    if (kind === "false") return `set_false_path ${this.maybe("-setup", "-hold")} ${path}`;
    if (kind === "delay")
      return `set_${random.pick(["max", "min"])}_delay ${this.time(20)} ${path}`;
    return `set_multicycle_path ${random.pick(["", "-setup", "-setup", "-hold"])} ${this.maybe("-start", "-end")} ${random.int(1, 4)} ${path}`;
  }

  private gate(prefix: string): string {
    const { random, netlist } = this;
    const all = netlist.gates.map(({ name }) => name).filter((name) => name.startsWith(prefix));
    const few = this.favourites.get(prefix) ?? Array.from({ length: 5 }, () => random.pick(all));
    this.favourites.set(prefix, few);
    return random.pick(few);
  }

  private pinOf(name: string, role: "launch" | "data" | "any"): string {
    const cell = this.library.cells.get(
      this.netlist.gates.find((gate) => gate.name === name)?.type ?? "",
    );
    const pins = {
      launch: cell?.arcs.filter((arc) => arc.role === "launch").map(({ from }) => from),
      data: cell?.checks.map(({ data }) => data),
      any: [...(cell?.pins.keys() ?? [])],
    };
    return `${name}/${this.random.pick(pins[role] ?? [])}`;
  }

  private end(bus: string, role: "launch" | "data"): string {
    const { random } = this;
    return random.pick([
      ...(role === "launch" && this.isSpread
        ? []
        : [`[get_clocks ${random.pick(this.clocks)}]`, random.pick(["a", "b"])]),
      `[get_cells {${this.gate("r")} ${this.gate("r")}}]`,
      `[get_cells r${random.int(1, 3)}*]`,
      `[get_pins ${this.pinOf(this.gate("r"), role)}]`,
      `[get_ports {${bus}[${random.pick(["*", "1", "6"])}]}]`,
    ]);
  }

  private waypoint(isPin: boolean): string {
    const { random } = this;
    const pins = `[get_pins {${this.pinOf(this.gate("g"), "any")} g${random.int(1, 2)}?/*}]`;
    if (isPin) return pins;
    return random.pick([
      `[get_cells g${random.int(1, 2)}${random.int(0, 3)}*]`,
      `[get_cells {${this.gate("g")} ${this.gate("g")}}]`,
      pins,
      `[get_nets w${random.int(1, 4)}?]`,
    ]);
  }
}

/** Clocks, port delays, conditions and exceptions that overlap, for a netlist of `randomGates`. */
export function randomConstraints(
  netlist: GateNetlist,
  library: Library,
  seed: number,
  count = 25,
): string {
  const scale = library.timeUnit < 1 ? 0.02 / library.timeUnit : 0.15;
  return new Writer(seed, netlist, library, scale).write(count);
}
