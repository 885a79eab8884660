import { netPath, type NetId, type Netlist } from "@lateen/netlist";
import { WaveBuilder, scopeNames, signalPath } from "@lateen/waveform";
import type { Probe, SignalId, SignalTree, TraceSource } from "@lateen/waveform";
import { create } from "zustand";
import { showPanel } from "./layout";
import { useRun } from "./run";
import { useSelection } from "./selection";

/** The run of a Verilog bench. It has signals of its own, some of which are the design's nets. */
export interface VerilogBenchRun {
  readonly tree: SignalTree;
  readonly source: Pick<TraceSource, "read">;
  /** What the path of a net has before it here, such as `bench.dut.`. */
  readonly prefix: string;
  readonly signalOfNet: ReadonlyMap<NetId, SignalId>;
  readonly netOfSignal: ReadonlyMap<SignalId, NetId>;
}

interface VerilogBenchState {
  /** Present while one is being looked at. */
  readonly run: VerilogBenchRun | undefined;
  /** It has more to run. */
  readonly paused: boolean;
  /** What "Why this value?" was asked about. A path outlasts an edit. */
  readonly question: { readonly path: string; readonly time: bigint } | undefined;
}

export const NO_BENCH: VerilogBenchState = { run: undefined, paused: false, question: undefined };

export const useVerilogBench = create<VerilogBenchState>(() => NO_BENCH);

/** Pairs the named nets of a design with the signals of its first instance in the bench. */
export function linkedRun(
  tree: SignalTree,
  source: VerilogBenchRun["source"],
  netlist: Netlist | undefined,
): VerilogBenchRun {
  const module = netlist?.scopes[0]?.module;
  const instance = tree.scopes.findIndex(({ kind }, id) => id > 0 && kind === module);
  const signalOfNet = new Map<NetId, SignalId>();
  const prefix = instance < 0 ? "" : `${scopeNames(tree, instance).join(".")}.`;
  if (netlist && instance >= 0) {
    const signals = new Map(tree.signals.map((_, id) => [signalPath(tree, id), id]));
    netlist.nets.forEach(({ width }, net) => {
      const id = signals.get(prefix + netPath(netlist, net)) ?? -1;
      const signal = tree.signals[id];
      if (signal?.width === width && signal.kind === "bits" && signal.depth === undefined)
        signalOfNet.set(net, id);
    });
  }
  return {
    tree,
    source,
    prefix,
    signalOfNet,
    netOfSignal: new Map([...signalOfNet].map(([net, id]) => [id, net])),
  };
}

/** The run by the design's nets. Those that the bench has no signal for have no value. */
export function readNets(
  { source, signalOfNet }: VerilogBenchRun,
  netlist: Netlist,
): TraceSource["read"] {
  return async (request) => {
    const probes = request.probes.flatMap((probe): Probe[] => {
      const signal = signalOfNet.get(probe.signal);
      return signal === undefined ? [] : [{ ...probe, signal }];
    });
    const window = await source.read({ ...request, probes });
    const found = [...window.waves];
    const waves = request.probes.map((probe) => {
      const wave = signalOfNet.has(probe.signal) ? found.shift() : undefined;
      return (
        wave ?? new WaveBuilder(netlist.nets[probe.signal] ?? { width: 1 }, probe, request).finish()
      );
    });
    return { ...window, waves };
  };
}

/** Asks where the x in a signal comes from, by default at the cursor. */
export function askWhyUnknown(path: string, time = useSelection.getState().cursor): void {
  const now = useRun.getState().time;
  useVerilogBench.setState({
    question: { path, time: time !== undefined && time < now ? time : now },
  });
  showPanel("why");
}
