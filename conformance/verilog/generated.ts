import { DesignError } from "@lateen/netlist";
import { buildHardware, readSources, type Lowered } from "@lateen/verilog";
import { Random } from "../../testing/random";
import { compareTraces, runIcarus, runLateen } from "../../testing/verilog/compare";
import { mutate } from "../../testing/verilog/mutate";
import { randomSystemVerilog } from "../../testing/verilog/random-systemverilog";
import { RESET_STEPS, randomVerilog } from "../../testing/verilog/random-verilog";

const generatorFor = (seed: number): typeof randomVerilog =>
  seed % 2 === 0 ? randomSystemVerilog : randomVerilog;

function build(text: string): Lowered {
  const library = readSources({ sources: ["top.sv"], files: { "top.sv": text }, synthesis: true });
  return buildHardware(library, { top: "top" }) as Lowered;
}

/** Icarus never ends on a few designs. Those are listed with the ones that it refuses. */
const ICARUS_TIMEOUT_MS = 10_000;

/** Every output at every step, wherever Icarus has 0 or 1. */
export function compareRandom(first: number, count: number, folder: string): boolean {
  let [agreed, refusedByPeer] = [0, 0];
  for (let seed = first; seed < first + count; seed++) {
    const { text, steps } = generatorFor(seed)(seed, 20);
    const { netlist } = build(text);
    let peer;
    try {
      peer = runIcarus(
        folder,
        { files: { "top.sv": text }, sources: ["top.sv"], netlist, steps },
        ICARUS_TIMEOUT_MS,
      );
    } catch (error) {
      console.log(`seed ${seed}: ${String(error).split("\n")[0]}`);
      refusedByPeer++;
      continue;
    }
    const { mismatches, known } = compareTraces(
      netlist,
      runLateen(netlist, steps).trace,
      peer.trace,
      RESET_STEPS,
    );
    if (mismatches.length === 0 && known > 0.5) agreed++;
    else console.log(`seed ${seed}: ${mismatches[0] ?? "too much is x"}`);
  }
  console.log(
    `${agreed} of ${count} random designs agree with Icarus, which refused ${refusedByPeer}`,
  );
  return agreed > 0 && agreed + refusedByPeer === count;
}

/** A damaged source must be built or refused with a message. */
export function fuzz(first: number, count: number): boolean {
  let [built, crashed] = [0, 0];
  for (let seed = first; seed < first + count; seed++) {
    try {
      build(mutate(generatorFor(seed)(seed, 0).text, new Random(seed)));
      built++;
    } catch (error) {
      if (!(error instanceof DesignError) && ++crashed) console.log(`seed ${seed}:`, error);
    }
  }
  console.log(`Of ${count} damaged sources, ${built} were built and ${crashed} crashed`);
  return crashed === 0;
}
