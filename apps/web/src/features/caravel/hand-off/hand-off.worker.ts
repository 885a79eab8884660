import { handOff, type CaravelSetup } from "@lateen/caravel-session";
import type { Netlist } from "@lateen/netlist";
import { serveWorker } from "../../../rpc";

const handlers = {
  write: ({ design, setup }: { design: Netlist; setup: CaravelSetup }) => handOff(design, setup),
};

export type HandOffCalls = typeof handlers;
serveWorker(handlers);
