import type { Netlist } from "@lateen/netlist";
import type { CompiledDesign, CompileOptions } from "./abi";
import { Arena } from "./arena";
import { buildCircuit, type Circuit } from "./circuit/circuit";
import { findCycles } from "./circuit/components";
import { cutCycles } from "./circuit/cut-cycles";
import { allLatches, layOut, writeInitialState, type Layout } from "./circuit/layout";
import { splitCycles } from "./circuit/split-cycles";
import { entryPoints } from "./drive/entry-points";
import { Graph } from "./ir/graph";
import { Lowering } from "./lower/lower";
import { allExcept, type Enabled } from "./optimisations";
import { makePlan } from "./plan/plan";
import { stateRoots } from "./plan/roots";
import { compileProbe } from "./probe";
import { encodeModule } from "./wasm/module";

/** Compiles a netlist to a WebAssembly module, in time that follows its size. */
export function compileDesign(
  netlist: Netlist,
  { base, without, onGraph }: CompileOptions,
): CompiledDesign {
  const enabled = allExcept(without);
  const arena = new Arena(base);
  const g = new Graph(enabled, onGraph);

  const circuit = acyclicCircuit(netlist, enabled);
  const layout = layOut(netlist, circuit, arena);
  const lowered = new Lowering(g, circuit, layout, stateRoots(netlist, circuit));
  const context = { netlist, circuit, layout, arena, g, lowered };
  const plan = makePlan(context);
  const stateBytes = arena.seal();
  const control = { halt: arena.slot(32), edges: arena.slot(32) };
  const procedures = entryPoints(context, plan, control);
  const wasm = encodeModule(procedures, ["multiply", "divide", "report"], arena.segments);

  return {
    wasm,
    base,
    stateBytes,
    totalBytes: arena.seal(),
    memories: layout.memories,
    clocks: plan.clocks.map(({ net }) => net),
    events: plan.events.sites,
    oscillations: plan.oscillations,
    haltAddress: control.halt.address,
    edgesAddress: control.edges.address,
    ...stateAccess({ netlist, circuit, layout, enabled }, base, stateBytes),
  };
}

function acyclicCircuit(netlist: Netlist, enabled: Enabled): Circuit {
  const circuit = buildCircuit(netlist);
  let components = findCycles(circuit);
  if (components.cycles.length > 0 && enabled.has("split-cycles")) {
    splitCycles(circuit, components.cycles);
    components = findCycles(circuit);
  }
  cutCycles(circuit, components);
  return circuit;
}

/** A function of its own, so that these closures do not keep the graph alive. */
function stateAccess(
  design: { netlist: Netlist; circuit: Circuit; layout: Layout; enabled: Enabled },
  base: number,
  stateBytes: number,
): Pick<CompiledDesign, "initialState" | "slotOf" | "probe"> {
  const { netlist, circuit, layout } = design;
  const latches = new Map(allLatches(circuit).map(({ cell, stored }) => [cell.out, stored]));
  const cuts = new Set(circuit.loops.flatMap((loop) => loop.cuts.map(({ stored }) => stored)));
  return {
    initialState(randomBits) {
      const state = new Uint8Array(stateBytes);
      writeInitialState({ netlist, circuit, layout }, state, base, randomBits);
      return state;
    },
    slotOf: (net) => (cuts.has(net) ? undefined : layout.slots[latches.get(net) ?? net]),
    probe: (nets, probeBase) => compileProbe(design, nets, probeBase),
  };
}
