import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { elaborate, toVerilog } from "@lateen/hdl-core";
import { at, netName, topPorts, type Netlist } from "@lateen/netlist";
import { decodeText } from "@lateen/text";
import { importHdl } from "@lateen/yosys";
import { runTool } from "../../testing/tools";
import { cachedBuild } from "./peers/cache";
import type { Clock, Subject } from "./subject";

type Files = Subject["verilog"];

const ONE_CLOCK: readonly Clock[] = [{ name: "clk", period: 10 }];
const THREE_CLOCKS: readonly Clock[] = [
  ...ONE_CLOCK,
  { name: "serial_clk", period: 26 },
  { name: "slow_clk", period: 250 },
];

/** The standard designs. Only the processor's Verilog is Lateen's own. */
export const CATALOGUE: Readonly<Record<string, () => Promise<Subject>>> = {
  rv32i: processor,
  sha256: () => fromVerilog("sha256", ownFile("sha256.v")),
  dsp: () => fromVerilog("dsp", ownFile("dsp.v")),
  wide: () => fromVerilog("wide", ownFile("wide.v")),
  idle: () => fromVerilog("idle", ownFile("idle.v"), { clocks: THREE_CLOCKS }),
  gates,
};

export async function processor(): Promise<Subject> {
  const { netlist } = elaborate((await import("../../examples/rv32i/computer")).default);
  return describe("rv32i", netlist, { "computer.v": toVerilog(netlist) }, {}, ONE_CLOCK);
}

/** Synthesised to two-input gates and flip-flops. Only the processor's RAM stays a memory. */
async function gates(): Promise<Subject> {
  const sources = { ...ownFile("gates.v"), ...ownFile("sha256.v"), ...(await processor()).verilog };
  const script = [
    `read_verilog ${Object.keys(sources).join(" ")}`,
    "synth -flatten -top gates -run :fine",
    "memory_map r:SIZE<=64",
    "opt -full; techmap; opt -fast; abc -g gates; opt_clean -purge; splitnets; opt_clean -purge",
    "write_verilog -noattr netlist.v",
  ].join("; ");
  const folder = cachedBuild("synthesis", { ...sources, "script.ys": script }, (cwd) => {
    runTool("yosys", ["-q", "script.ys"], cwd);
  });
  const subject = await fromVerilog("gates", readFiles([join(folder, "netlist.v")]));
  // With this optimisation, Verilator 5.006 gets the digests wrong.
  return { ...subject, verilatorFlags: ["-fno-const-bit-op-tree"] };
}

export interface VerilogOptions {
  readonly top?: string | undefined;
  readonly clocks?: readonly Clock[] | undefined;
  readonly data?: Files;
}

/** Verilog files, with the headers and memory images that lie beside them. */
export function fromPaths(paths: readonly string[], options: VerilogOptions): Promise<Subject> {
  const beside = [...new Set(paths.map((path) => dirname(path)))].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /\.(vh|svh|hex|mem)$/.test(name))
      .map((name) => join(folder, name)),
  );
  return fromVerilog(undefined, readFiles(paths), { ...options, data: readFiles(beside) });
}

async function fromVerilog(
  name: string | undefined,
  verilog: Files,
  { top = name, clocks = ONE_CLOCK, data = {} }: VerilogOptions = {},
): Promise<Subject> {
  const files = { ...verilog, ...data };
  const { netlist } = await importHdl({ sources: Object.keys(verilog), files, top });
  return describe(name ?? at(netlist.scopes, 0).module, netlist, verilog, data, clocks);
}

function describe(
  name: string,
  netlist: Netlist,
  verilog: Files,
  data: Files,
  clocks: readonly Clock[],
): Subject {
  const ports = (direction: string): string[] =>
    topPorts(netlist)
      .filter((port) => port.direction === direction)
      .map(({ net }) => netName(netlist, net));
  const [inputs, outputs] = [ports("input"), ports("output")];
  const missing = clocks.find((clock) => !inputs.includes(clock.name));
  if (missing) throw new Error(`${name} has no input ${missing.name}; name its clock with --clock`);
  if (outputs.length === 0) throw new Error(`${name} has no output by which to compare the runs`);
  return {
    name,
    netlist,
    top: at(netlist.scopes, 0).module,
    verilog,
    data,
    clocks,
    inputs,
    outputs,
  };
}

function ownFile(name: string): Files {
  return readFiles([join(import.meta.dirname, "designs", name)]);
}

function readFiles(paths: readonly string[]): Files {
  return Object.fromEntries(paths.map((path) => [basename(path), decodeText(readFileSync(path))]));
}
