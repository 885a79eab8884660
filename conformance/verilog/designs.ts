// An outside design under random inputs, cycle by cycle beside Icarus or Verilator.
import { mkdtempSync } from "node:fs";
import { join, resolve } from "node:path";
import { at, netName, type Netlist } from "@lateen/netlist";
import { readSources } from "@lateen/verilog";
import { filesForPeer, includeFlags } from "../../testing/verilog/peer-files";
import { openDesignFiles } from "../../apps/cli/src/frame/design";
import { Random } from "../../testing/random";
import {
  compareTraces,
  portsOf,
  runIcarus,
  runLateen,
  type PeerJob,
  type Step,
} from "../../testing/verilog/compare";
import { runVerilator } from "../../testing/verilog/verilator";

const RESET_CYCLES = 6;
const STEPS_PER_CYCLE = 3;

function stimulus(netlist: Netlist, cycles: number): Step[] {
  const random = new Random(cycles);
  const clocks = netlist.domains.map(({ clock }) => netName(netlist, clock));
  const resets = netlist.domains.flatMap(({ reset }) => reset ?? []);
  const data = portsOf(netlist, "input").filter(({ name }) => !clocks.includes(name));
  const clocksAt = (level: bigint): Step => Object.fromEntries(clocks.map((name) => [name, level]));
  return Array.from({ length: cycles }, (_, cycle): Step[] => {
    // The first cycle is out of reset, so that an asynchronous one has an edge.
    const isReset = cycle > 0 && cycle < RESET_CYCLES;
    const values = data.map(({ name, width }) => [
      name,
      cycle < RESET_CYCLES ? 0n : random.bits(width),
    ]);
    const levels = resets.map(({ signal, activeLow }) => [
      netName(netlist, signal),
      BigInt(isReset !== activeLow),
    ]);
    return [Object.fromEntries([...values, ...levels]), clocksAt(1n), clocksAt(0n)];
  }).flat();
}

/** A .v file may be SystemVerilog, or may use its keywords as names. */
function runIcarusInEitherLanguage(folder: string, job: PeerJob): ReturnType<typeof runIcarus> {
  try {
    return runIcarus(folder, { ...job, flags: ["-g2012", ...(job.flags ?? [])] });
  } catch {
    return runIcarus(folder, { ...job, flags: ["-g2005", ...(job.flags ?? [])] });
  }
}

export async function compareDesign(
  design: string,
  options: { folder: string; cycles: number; verilator: boolean },
): Promise<boolean> {
  const [paths = "", top] = design.split(":");
  try {
    const { workspace } = openDesignFiles(
      paths.split(",").map((path) => resolve(path)),
      {},
    );
    const { netlist } = await workspace.design({ name: top });
    const request = workspace.hdlRequest();
    const library = readSources({ ...request, ...request.options, synthesis: true });
    const used = filesForPeer(library, at(netlist.scopes, 0).module);
    const flags = ["-DYOSYS", ...includeFlags(library)];
    const images = Object.entries(request.files).filter(([path]) =>
      /\.(hex|mem|txt|dat)$/.test(path),
    );
    const steps = stimulus(netlist, options.cycles);
    const job = {
      files: Object.fromEntries(images.map(([path, text]) => [path.replace(/.*\//, ""), text])),
      sources: used.map((path) => resolve(path)),
      netlist,
      steps,
    };
    const folder = mkdtempSync(join(options.folder, "design-"));
    const peer = options.verilator
      ? runVerilator(folder, { ...job, flags }, join(options.folder, "runtime"))
      : runIcarusInEitherLanguage(folder, { ...job, flags });
    const { mismatches, known, changes } = compareTraces(
      netlist,
      runLateen(netlist, steps).trace,
      peer.trace,
      RESET_CYCLES * STEPS_PER_CYCLE,
    );
    const verdict = mismatches[0] ?? (changes > 0 ? "agrees" : "no output changed");
    console.log(
      `${netlist.scopes[0]?.module}: ${verdict} (${netlist.cells.length} cells, ${Math.round(100 * known)}% known, ${changes} changes)`,
    );
    return verdict === "agrees";
  } catch (error) {
    console.log(`${design}: ${String(error).split("\n").slice(0, 4).join("\n  ")}`);
    return false;
  }
}
