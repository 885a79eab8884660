import type { TraceSettings } from "@lateen/formal";
import { setProblems } from "../../stores/design";
import { setGutterMarks } from "../../stores/editor";
import { useProject } from "../../stores/project";
import { changeRunView, runView } from "../../stores/run-view";
import { formalView, type ShownTrace } from "./settings";
import { sameDesign, useFormal } from "./store";

/** The trace that the waveforms are showing, if they are showing one. */
function traceOnShow(): ShownTrace | undefined {
  return runView.get().bench?.extension === "formal" ? formalView.get().trace : undefined;
}

export function traceSettings(): TraceSettings | undefined {
  const trace = traceOnShow();
  if (!trace) return undefined;
  const { witness, target, kind } = trace;
  const { traceNetlist: netlist } = useFormal.getState();
  const { top } = useProject.getState().project;
  const design = target.kind === "top" ? { top } : netlist && { netlist };
  return design && { witness, startsAnywhere: kind === "induction", design };
}

/** From now on, a change to the design ends the proofs under way and outdates the others. */
export function followProject(): void {
  useProject.subscribe(({ id, project }, before) => {
    const isOther = id !== before.id;
    if (!isOther && sameDesign(project, before.project)) return;
    for (const slot of ["properties", "equivalence"] as const) {
      const run = useFormal.getState()[slot];
      run?.cancel();
      if (run && (isOther || !run.outdated))
        useFormal.setState({ [slot]: isOther ? undefined : { ...run, outdated: true } });
    }
    useFormal.setState({ traceNetlist: undefined });
    if (
      !isOther &&
      !useFormal.getState().properties &&
      !useFormal.getState().equivalence &&
      !traceOnShow()
    )
      return;
    setGutterMarks("formal", []);
    setProblems("formal", []);
    const trace = traceOnShow();
    if (!trace || trace.target.kind === "top") return;
    // Only the top is rebuilt with each edit. The design of any other trace has to be made anew.
    if (isOther) void import("./trace").then(({ replay }) => replay(trace));
    else changeRunView({ bench: undefined });
  });
}
