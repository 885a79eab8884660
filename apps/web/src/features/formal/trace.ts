// A trace is shown as a bench's run is, so the schematic and the editor show its values too.
import type { PropertyResult } from "@lateen/formal";
import { freePath } from "@lateen/project";
import { signalsOfWitness } from "@lateen/sim-wasm";
import { isCancellation } from "../../rpc";
import { useDesign } from "../../stores/design";
import { openFile, revealSource } from "../../stores/editor";
import { runJob, type JobContext } from "../../stores/jobs";
import { showPanel } from "../../stores/layout";
import { useProject, writeFile } from "../../stores/project";
import { changeRunView } from "../../stores/run-view";
import { setCursor } from "../../stores/selection";
import { requestBuild } from "../../stores/session";
import { toast, toastError } from "../../ui";
import { showAll, showSignals } from "../waves/show";
import { nameOf } from "./presentation";
import { changeFormal, type ShownTrace } from "./settings";
import { useFormal, type Run } from "./store";
import { callQuick, loadDesign, loadPair, loadTarget } from "./subjects";

const TITLES = { counterexample: "Counterexample", cover: "Cover", induction: "Induction step" };

export function traceOf({ target }: Run, property: PropertyResult): ShownTrace | undefined {
  const { witness, state, time } = property;
  const kind = state === "failed" ? "counterexample" : state === "covered" ? "cover" : "induction";
  return witness && time !== undefined
    ? { target, kind, name: nameOf(property), witness }
    : undefined;
}

function built(): Promise<void> {
  return new Promise((resolve) => {
    const stop = useDesign.subscribe(({ building }) => {
      if (building) return;
      stop();
      resolve();
    });
  });
}

/** Has the session replay a trace. The netlist of any design but the top is made here first. */
export async function replay(trace: ShownTrace, netlist?: Run["netlist"]): Promise<boolean> {
  const { id } = useProject.getState();
  const { target, kind, name } = trace;
  try {
    const traceNetlist =
      target.kind === "top"
        ? undefined
        : (netlist ?? (await runJob("Opening the trace", (job) => loadTarget(target, job))));
    if (useProject.getState().id !== id) return false;
    useFormal.setState({ traceNetlist });
  } catch (error) {
    if (!isCancellation(error)) toastError("The trace could not be opened", error);
    return false;
  }
  changeFormal({ trace });
  changeRunView({ bench: { file: "", name: `${TITLES[kind]}: ${name}`, extension: "formal" } });
  requestBuild();
  return true;
}

/** Puts a property's trace in the waveforms, at the moment and with the signals that decide it. */
export async function showTrace(run: Run, property: PropertyResult): Promise<void> {
  const trace = traceOf(run, property);
  if (!trace || !(await replay(trace, run.outdated ? undefined : run.netlist))) return;
  const done = built();
  setCursor(property.time);
  if (property.src && run.target.kind !== "pair") revealSource(property.src, { focus: false });
  showPanel("waves");
  await done;
  const { netlist, bench } = useDesign.getState();
  if (!netlist || bench === undefined) return;
  await showSignals(signalsOfWitness(netlist, trace.witness));
  await showAll();
}

/** An induction step starts nowhere in particular, and neither gates nor the result of passes have a name to import. */
export function canSave({ kind, target }: ShownTrace): boolean {
  return kind !== "induction" && !(target.kind === "pair" && typeof target.second === "string");
}

async function benchText(
  { target, witness }: ShownTrace,
  path: string,
  job: JobContext,
): Promise<string> {
  if (target.kind === "pair") {
    const { design, ...about } = await loadPair(target, job);
    if (!design) throw new Error("Gates cannot be named in a test bench.");
    return callQuick("bench", { path, design, witness, about }, job);
  }
  if (target.kind === "top") {
    const { design, netlist: about } = await loadDesign({}, true, job.signal);
    return callQuick("bench", { path, design, witness, about }, job);
  }
  const about = await loadTarget(target, job);
  const design = { verilog: about.scopes[0]?.module ?? "", parameters: {} };
  return callQuick("bench", { path, design, witness, about, isScripted: true }, job);
}

export async function saveAsBench(trace: ShownTrace): Promise<void> {
  const { id, project } = useProject.getState();
  const path = freePath(project, `${trace.kind}.test.ts`);
  try {
    const text = await runJob("Writing the test bench", (job) => benchText(trace, path, job));
    if (useProject.getState().id !== id) return;
    writeFile(path, text);
    openFile(path, { focus: false });
    toast(`Saved as ${path}. It runs with the other tests.`);
  } catch (error) {
    if (!isCancellation(error)) toastError("The test bench could not be written", error);
  }
}
