import { runStateSchema, traceWindowSchema, type RunState, type Stimulus } from "@lateen/session";
import { FEMTOSECONDS, netlistTree, type SignalTree, type TraceSource } from "@lateen/waveform";
import type { GenericSchema } from "valibot";
import { create } from "zustand";
import { cancellation, type CallOptions } from "../rpc";
import { Sandbox } from "../sandbox/sandbox";
import { writeConsole } from "./console";
import { setProblems, useDesign } from "./design";
import { NO_RUN, useRun } from "./run";
import { NO_BENCH, linkedRun, readNets, useVerilogBench } from "./verilog-bench";

interface SessionState {
  /** Grows with each `requestBuild`. */
  readonly buildRequests: number;
  /** What the user has done to the run since the project was opened, if anything. */
  readonly stimulus: Stimulus | undefined;
}

export const useSession = create<SessionState>(() => ({ buildRequests: 0, stimulus: undefined }));

let sandbox: Sandbox | undefined;
let shown: { sandbox: Sandbox; run: number } | undefined;
let turns: Promise<unknown> = Promise.resolve();

/** The sandbox that holds the design being looked at. One that has ended is replaced. */
export function designSandbox(): Sandbox {
  if (!sandbox || sandbox.ended) sandbox = new Sandbox(writeConsole);
  return sandbox;
}

/** Whether the run on show has gone with its sandbox. */
export function isRunLost(): boolean {
  return shown?.sandbox.ended ?? false;
}

/** Builds again although no file has changed, as when a feature's `sessionSettings` have. */
export function requestBuild(): void {
  useSession.setState(({ buildRequests }) => ({ buildRequests: buildRequests + 1 }));
}

/** Builds and changes to the run take turns, so that neither works from the other's old state. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = turns.then(work);
  turns = result.catch(() => {});
  return result;
}

/** Calls the session, or one of its extensions, and checks the answer. */
export function callSession<T>(
  method: string,
  request: unknown,
  schema: GenericSchema<unknown, T>,
  options?: CallOptions,
): Promise<T> {
  return designSandbox().call(method, request, schema, options);
}

function readerOf(source: Sandbox, run: number): TraceSource["read"] {
  return async (request) => {
    const window = await source.call("read", { run, request }, traceWindowSchema);
    // A reader asks again from where an answer ends, so one that gets nowhere would never end.
    const stuck = window.to <= request.from && request.to > request.from;
    if (stuck || window.waves.length !== request.probes.length) {
      throw new Error("The sandbox sent a trace that does not answer the request.");
    }
    return window;
  };
}

/** Also publishes the run of a Verilog bench, which is what `benchTree` says it is. */
function traceOf(
  read: TraceSource["read"],
  benchTree: SignalTree | undefined,
): TraceSource | undefined {
  const { netlist } = useDesign.getState();
  const run = benchTree && linkedRun(benchTree, { read }, netlist);
  useVerilogBench.setState(run ? { run } : NO_BENCH);
  if (!netlist) return undefined;
  return {
    async info() {
      const { start, time: end } = useRun.getState();
      return { tree: netlistTree(netlist), timescale: FEMTOSECONDS, start, end };
    },
    read: run ? readNets(run, netlist) : read,
  };
}

/** Publishes the state of the run that `useDesign().netlist` belongs to. */
export function showRun(state: RunState | undefined, benchTree?: SignalTree): void {
  setProblems("run", state?.failure?.diagnostics ?? []);
  const before = useRun.getState();
  const revision = before.revision + 1;
  if (!state) {
    shown = undefined;
    useVerilogBench.setState(NO_BENCH);
    return useRun.setState({ ...NO_RUN, revision });
  }
  const { run, start, time, period, phase, inputs, clocks, hasClock, hasReset, stimulus } = state;
  const same = shown?.sandbox === sandbox && shown?.run === run;
  shown = { sandbox: designSandbox(), run };
  const trace = same ? before.trace : traceOf(readerOf(shown.sandbox, run), benchTree);
  useVerilogBench.setState({ paused: state.halt === "slice" });
  const drivable = stimulus !== undefined;
  const running = before.running && drivable;
  const facts = { start, time, period, phase, inputs, clocks, hasClock, hasReset };
  useRun.setState({ ...facts, trace, drivable, running, revision });
}

/** Makes a call that changes the run and answers with its state, and publishes that. */
export function driveRun(method: string, request?: unknown): Promise<RunState> {
  return inTurn(async () => {
    if (!shown || shown.sandbox.ended) throw cancellation();
    const state = await shown.sandbox.call(method, request, runStateSchema);
    showRun(state);
    if (state.stimulus) useSession.setState({ stimulus: state.stimulus });
    return state;
  });
}
