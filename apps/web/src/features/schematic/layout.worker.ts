import type { Netlist } from "@lateen/netlist";
import { SchematicRenderer, machinesOf, type ViewRequest } from "@lateen/netlist-viewer";
import Elk from "elkjs/lib/elk-api";
import elkUrl from "elkjs/lib/elk-worker.min.js?url";
import { serveWorker, type CallContext } from "../../rpc";

// ELK takes over the messages of any worker that loads it, so it gets one of its own.
const elk = new Elk({ workerFactory: () => new Worker(elkUrl), algorithms: ["layered"] });
const renderer = new SchematicRenderer((graph) => elk.layout(graph));
let current: Netlist | undefined;

export interface DrawRequest {
  /** Absent if it is the one sent last. */
  readonly netlist?: Netlist | undefined;
  readonly view: ViewRequest;
  /** The name of a state machine to draw instead, if the netlist has it. */
  readonly machine?: string | undefined;
}

const PROGRESS_STEP = 0.05;

const handlers = {
  /** Starts the workers, so that ELK loads while the design builds. */
  prepare: () => undefined,
  async draw({ netlist = current, view, machine }: DrawRequest, { progress }: CallContext) {
    if (!netlist) throw new Error("There is no netlist to draw");
    current = netlist;
    const machines = machinesOf(netlist);
    const chosen = machines.find(({ name }) => name === machine);
    let reported = 0;
    const report = (fraction: number): void => {
      if (fraction - reported >= PROGRESS_STEP) progress({ fraction: (reported = fraction) });
    };
    const picture = await (chosen
      ? renderer.renderMachine(chosen)
      : renderer.render(netlist, view, report));
    return { picture, machines: machines.map(({ name, state }) => ({ name, state })) };
  },
};

export type LayoutCalls = typeof handlers;
serveWorker(handlers);
