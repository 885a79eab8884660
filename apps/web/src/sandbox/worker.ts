// The program of the sandbox: a session, and the user's code that the session runs.
import {
  OutputBuffer,
  diagnose,
  formatLogged,
  sessionCalls,
  userFrames,
  type EventEngine,
  type HdlResult,
  type HostModule,
  type SessionHost,
} from "@lateen/session";
import * as hdlCore from "@lateen/hdl-core";
import * as memoryImages from "@lateen/memory-image";
import * as netlists from "@lateen/netlist";
import * as simWasm from "@lateen/sim-wasm";
import * as texts from "@lateen/text";
import * as lateen from "lateen";
import * as lateenNetlist from "lateen/netlist";
import * as lateenSim from "lateen/sim";
import type { BundleName, SourceFiles } from "../library";
import { Peer, type CallContext, type Handlers } from "../rpc";
import { extensions } from "./extensions";

/** Ways of loading the frame, whose thread may be the page's, or of outliving this worker. */
const WITHHELD = ["postMessage", "Worker", "BroadcastChannel", "close"];

const CONSOLE_KINDS = {
  log: "log",
  info: "log",
  debug: "log",
  warn: "warn",
  error: "error",
} as const;

function captureConsole(output: OutputBuffer): void {
  for (const [method, kind] of Object.entries(CONSOLE_KINDS)) {
    const write = (...values: unknown[]): void =>
      output.write({ kind, text: formatLogged(values), src: userFrames(new Error())[0] });
    Object.assign(console, { [method]: write });
  }
  const report = (event: Event, thrown: unknown): void => {
    event.preventDefault();
    const [problem] = diagnose(thrown);
    output.write({ kind: "error", text: `Uncaught: ${problem?.message}`, src: problem?.src });
  };
  addEventListener("error", (event) => report(event, event.error));
  addEventListener("unhandledrejection", (event) => report(event, event.reason));
}

/** The hardware libraries come as source, on first use, so that their signals have names. */
function hostModules(page: () => Peer): SessionHost["modules"] {
  const fetched = new Map<BundleName, SourceFiles>();
  const fromSource = (bundle: BundleName, file: string) => async (): Promise<HostModule> => {
    const files =
      fetched.get(bundle) ?? ((await page().call("librarySources", bundle)) as SourceFiles);
    fetched.set(bundle, files);
    return { entry: `@lateen/${bundle}/${file}`, files };
  };
  return {
    lateen: { exports: lateen },
    "lateen/sim": { exports: lateenSim },
    "lateen/netlist": { exports: lateenNetlist },
    "lateen/yosys": () =>
      Promise.reject(
        new Error("lateen/yosys is for scripts under Node. Here, use the Export panel."),
      ),
    "lateen/lib": fromSource("api", "lib.ts"),
    "lateen/isa": fromSource("api", "isa.ts"),
    "lateen/caravel": fromSource("api", "caravel.ts"),
    "@lateen/hdl-core": { exports: hdlCore },
    "@lateen/memory-image": { exports: memoryImages },
    "@lateen/text": { exports: texts },
    "@lateen/isa": fromSource("isa", "index.ts"),
    "@lateen/netlist": { exports: netlists },
    "@lateen/sim-wasm": { exports: simWasm },
    "@lateen/hdl-lib": fromSource("hdl-lib", "index.ts"),
    "@lateen/caravel-model": fromSource("caravel-model", "index.ts"),
  };
}

/** It shares this program's netlist package, so that its errors are `DesignError`s here. */
async function fetchEventEngine(page: Peer): Promise<EventEngine> {
  const module = { exports: {} };
  new Function("module", "require", (await page.call("eventEngine", undefined)) as string)(
    module,
    () => netlists,
  );
  return module.exports as EventEngine;
}

function serve(port: MessagePort): void {
  // The page never fails to take output, except by ending this worker.
  const output = new OutputBuffer((entries) => void page.call("output", entries).catch(() => {}));
  let eventEngine: EventEngine | undefined;
  const host: SessionHost = {
    loadEventEngine: async () => (eventEngine ??= await fetchEventEngine(page)),
    modules: hostModules(() => page),
    importHdl: (request) => page.call("importHdl", request) as Promise<HdlResult>,
    toGates: (netlist) => page.call("toGates", netlist) as Promise<netlists.Netlist>,
    write: (entry) => output.write(entry),
  };
  const handlers = Object.entries(sessionCalls(host, extensions)).map(([name, handle]) => [
    name,
    async (request: never, context: CallContext) => {
      try {
        return await handle(request, context);
      } finally {
        output.flush();
      }
    },
  ]);
  const page: Peer = new Peer(port, Object.fromEntries(handlers) as Handlers);
  captureConsole(output);
}

for (const name of WITHHELD) Reflect.deleteProperty(globalThis, name);
addEventListener("message", ({ ports: [port] }) => port && serve(port), { once: true });
