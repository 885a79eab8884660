import type { Netlist } from "@lateen/hdl-core";
import { handOff, type CaravelSetup } from "@lateen/project";
import { serveWorker } from "../../../rpc";

const handlers = {
  write: ({ design, setup }: { design: Netlist; setup: CaravelSetup }) => handOff(design, setup),
};

export type HandOffCalls = typeof handlers;
serveWorker(handlers);
