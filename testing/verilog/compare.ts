import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { spawnSync } from "node:child_process";
import { at, netName, topPorts, type Netlist } from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";

/** Inputs that change at one instant. Keep clocks apart from data, or Verilog races. */
export type Step = Readonly<Record<string, bigint>>;

/** After each step, every output's bits as text, most significant first. */
export type Trace = readonly (readonly string[])[];

export interface PeerJob {
  readonly files: Readonly<Record<string, string>>;
  readonly sources: readonly string[];
  /** Gives the top module's name and ports. */
  readonly netlist: Netlist;
  readonly steps: readonly Step[];
  /** Verilog text such as `#(.WIDTH(8))`. */
  readonly parameters?: string;
  readonly flags?: readonly string[];
}

export function portsOf(netlist: Netlist, direction: "input" | "output") {
  return topPorts(netlist)
    .filter((port) => port.direction === direction)
    .map(({ net }) => ({ net, name: netName(netlist, net), width: at(netlist.nets, net).width }));
}

/** Writes the sources, the stimulus and a bench that prints one marked line for each step. */
export function writeBench(folder: string, job: PeerJob): void {
  const [inputs, outputs] = [portsOf(job.netlist, "input"), portsOf(job.netlist, "output")];
  const width = inputs.reduce((sum, port) => sum + port.width, 0);
  const state: Record<string, bigint> = {};
  const vectors = job.steps.map((step) => {
    Object.assign(state, step);
    const bits = inputs.reduce((all, p) => (all << BigInt(p.width)) | (state[p.name] ?? 0n), 0n);
    return bits.toString(16);
  });
  const names = (ports: typeof inputs): string => ports.map(({ net }) => `p${net}`).join(", ");
  const bench = [
    "`timescale 1ns/1ps",
    "module lateen_bench;",
    ...inputs.map(({ net, width }) => `reg [${width - 1}:0] p${net} = 0;`),
    ...outputs.map(({ net, width }) => `wire [${width - 1}:0] p${net};`),
    `reg [${width - 1}:0] vectors [0:${vectors.length - 1}];`,
    `${at(job.netlist.scopes, 0).module} ${job.parameters ?? ""} dut(`,
    [...inputs, ...outputs].map(({ net, name }) => `.\\${name} (p${net})`).join(", "),
    `); integer i; initial begin $readmemh("vectors.hex", vectors); #100;`,
    `for (i = 0; i < ${vectors.length}; i = i + 1) begin {${names(inputs)}} = vectors[i]; #100;`,
    `$display("@${outputs.map(() => "%b").join(" ")}", ${names(outputs)}); end $finish; end`,
    "endmodule",
  ];
  const files = {
    ...job.files,
    "bench.v": bench.join("\n"),
    "vectors.hex": `${vectors.join("\n")}\n`,
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

export function runTool(
  folder: string,
  tool: string,
  args: readonly string[],
  timeout?: number,
): string {
  const result = spawnSync(tool, args, {
    cwd: folder,
    timeout,
    killSignal: "SIGKILL",
    encoding: "utf8",
    maxBuffer: 1 << 29,
  });
  if (result.status === 0) return result.stdout;
  throw new Error(`${tool} failed: ${result.error?.message ?? result.stderr + result.stdout}`);
}

export function parseTrace(output: string): { trace: Trace; printed: string } {
  const lines = output.split("\n");
  const trace = lines
    .filter((line) => line.startsWith("@"))
    .map((line) => line.slice(1).split(" "));
  const printed = lines.filter((line) => !/^@|\$finish/.test(line)).join("\n");
  return { trace, printed };
}

export function runIcarus(
  folder: string,
  job: PeerJob,
  timeoutMs?: number,
): { trace: Trace; printed: string } {
  writeBench(folder, job);
  const flags = job.flags ?? ["-g2012"];
  runTool(folder, "iverilog", [
    ...flags,
    "-DSYNTHESIS",
    "-s",
    "lateen_bench",
    "bench.v",
    ...job.sources,
  ]);
  return parseTrace(runTool(folder, "vvp", ["-n", "a.out"], timeoutMs));
}

export function runLateen(
  netlist: Netlist,
  steps: readonly Step[],
): { trace: Trace; printed: string } {
  let printed = "";
  const simulator = new Simulator(netlist, {
    clocks: false,
    onPrint: (line) => (printed += line),
  });
  const outputs = portsOf(netlist, "output");
  const trace = steps.map((step) => {
    simulator.setAll(Object.entries(step));
    return outputs.map(({ net, width }) =>
      simulator.getBits({ net }).toString(2).padStart(width, "0"),
    );
  });
  return { trace, printed };
}

export interface Comparison {
  /** The first difference of each output. */
  readonly mismatches: readonly string[];
  /** The share of bits that the peer knew, and that were therefore compared. */
  readonly known: number;
  /** How often an output of the peer changed: a design that sat still proves nothing. */
  readonly changes: number;
}

/** Compares from step `from` on, wherever the peer has 0 or 1. */
export function compareTraces(netlist: Netlist, ours: Trace, peer: Trace, from = 0): Comparison {
  if (ours.length !== peer.length)
    throw new Error(`the peer ran ${peer.length} of ${ours.length} steps`);
  const mismatches = new Map<string, string>();
  let [known, total, changes] = [0, 0, 0];
  for (const [column, { name }] of portsOf(netlist, "output").entries()) {
    for (let step = from; step < peer.length; step++) {
      const [expected, actual] = [peer[step]![column]!, ours[step]![column]!];
      if (step > from && expected !== peer[step - 1]![column]) changes++;
      total += expected.length;
      known += expected.replace(/[xz]/g, "").length;
      if (expected === actual || mismatches.has(name)) continue;
      if (new RegExp(`^${expected.replace(/[xz]/g, ".")}$`).test(actual)) continue;
      mismatches.set(name, `${name} at step ${step}: ${actual}, but the peer has ${expected}`);
    }
  }
  return { mismatches: [...mismatches.values()], known: known / total, changes };
}
