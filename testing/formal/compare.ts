import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ProofResult } from "@lateen/formal";
import { toVerilog } from "@lateen/hdl-core";
import type { Netlist } from "@lateen/netlist";
import { runTool } from "../tools";

/** Whatever a proof claims that the true first steps, from `exploreMachine`, contradict. */
export function falseClaims(result: ProofResult, truth: ReadonlyMap<string, number>): string[] {
  return result.properties.flatMap(({ label, state, steps, reason }) => {
    const first = truth.get(label) ?? Infinity;
    const isRight = {
      proved: first === Infinity,
      bounded: first > result.depth && steps === result.depth,
      uncovered: first > result.depth,
      // PDR's trace may be longer than the shortest.
      failed: result.engines.includes("pdr") ? steps >= first : steps === first,
      covered: steps === first,
      unknown: reason === "induction" && first > result.depth,
      assumed: true,
      skipped: true,
      vacuous: false,
      pending: false,
    }[state];
    return isRight
      ? []
      : `${label} is ${state} ${reason ?? ""} at ${steps}, but is first reached at ${first}`;
  });
}

/** The first cycle, from 1, in which yosys-smtbmc and z3 can make an assertion of the exported Verilog fail. */
export function smtbmcFailure(
  netlist: Netlist,
  depth: number,
  yosys: string,
  folder: string,
): number | undefined {
  writeFileSync(join(folder, "design.v"), toVerilog(netlist));
  const script = [
    "read_verilog -sv -formal design.v; prep -auto-top; memory_nordff",
    "async2sync; chformal -assume -early; chformal -cover -remove",
    "setundef -anyseq; opt -keepdc -fast; dffunmap; write_smt2 design.smt2",
  ];
  runTool(yosys, ["-q", "-p", script.join("; ")], folder);
  // A clocked assertion reports one step after the values that it saw.
  const args = ["-s", "z3", "--unroll", "--noprogress", "-t", `${depth + 1}`, "design.smt2"];
  const { stdout } = spawnSync(`${yosys}-smtbmc`, args, { cwd: folder, encoding: "utf8" });
  if (stdout.includes("Status: PASSED")) return undefined;
  if (!stdout.includes("Assert failed")) throw new Error(`yosys-smtbmc gave no verdict: ${stdout}`);
  return Number([...stdout.matchAll(/Checking assertions in step (\d+)/g)].at(-1)?.[1]);
}
