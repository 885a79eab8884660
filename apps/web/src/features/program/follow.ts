// Hands the worker what the processor's retirement port has said in the run on show.
import { findRetirementPorts, type RetirementPort } from "@lateen/isa";
import type { Netlist } from "@lateen/netlist";
import type { TraceSource } from "@lateen/waveform";
import { isCancellation } from "../../rpc";
import { useDesign } from "../../stores/design";
import { runJob } from "../../stores/jobs";
import { useRun } from "../../stores/run";
import { errorMessage } from "../../ui";
import { coalesced, useProgram, worker } from "./state";

const CYCLES_PER_READ = 4000n;

const ports = new WeakMap<Netlist, RetirementPort | undefined>();

export function portOf(netlist: Netlist | undefined): RetirementPort | undefined {
  if (netlist && !ports.has(netlist)) ports.set(netlist, findRetirementPorts(netlist)[0]);
  return netlist && ports.get(netlist);
}

/** How far the worker has seen a trace, with one program. */
let seen: { trace: TraceSource; revision: number; to: bigint; over: boolean } | undefined;

/** Catches up with the present. */
export const follow = coalesced(async () => {
  const { trace, start, time, period } = useRun.getState();
  const port = portOf(useDesign.getState().netlist);
  const { revision } = useProgram.getState().built ?? {};
  if (!trace || !port || revision === undefined) return;
  let fresh = seen?.trace !== trace || seen.revision !== revision;
  if (fresh || !seen) seen = { trace, revision, to: 0n, over: false };
  const place = seen;
  if (place.over) return;
  if (start > place.to) {
    place.over = true;
    return useProgram.setState({
      obstacle: "The start of this run has been forgotten. Reset it to follow the processor.",
    });
  }
  const probes = [...port.nets.values()].map((signal) => ({ signal }));
  try {
    await runJob("Following the processor", async ({ signal, onProgress }) => {
      while (!place.over && (fresh || place.to < time)) {
        const far = period ? place.to + CYCLES_PER_READ * period : time;
        const window = await trace.read({
          probes,
          from: place.to,
          to: far < time ? far : time,
          bucket: 1n,
        });
        const followed = await worker.call("follow", {
          window,
          names: [...port.nets.keys()],
          fresh,
        });
        [fresh, place.to, place.over] = [false, window.to, followed.closed];
        useProgram.setState({ followed, obstacle: undefined });
        onProgress({ fraction: Number(place.to) / Number(time || 1n) });
        if (signal.aborted)
          return useProgram.setState({
            obstacle: "Following was cancelled. Step to go on with it.",
          });
      }
    });
  } catch (error) {
    seen = undefined;
    if (!isCancellation(error)) useProgram.setState({ obstacle: errorMessage(error) });
  }
});
