import {
  describeEngines,
  describeEquivalence,
  describeProof,
  type ProofOptions,
  type ProofProgress,
  type ProofResult,
} from "@lateen/formal";
import { DesignError, type Diagnostic, type Netlist } from "@lateen/netlist";
import { textFiles } from "@lateen/project";
import { isCancellation } from "../../rpc";
import { runJob, type JobContext } from "../../stores/jobs";
import { useProject } from "../../stores/project";
import { errorMessage } from "../../ui";
import { showFindings } from "./marks";
import { formalView, type FormalSettings, type Target } from "./settings";
import { useFormal, type Outcome, type Run, type RunSlot } from "./store";
import { callFormal, loadDesign, loadPair } from "./subjects";
import { showTrace } from "./trace";

interface Finished extends Partial<Outcome> {
  readonly result: ProofResult;
  readonly netlist: Netlist;
}

function optionsOf({ method, depth, seconds, multiclock }: FormalSettings): ProofOptions {
  const how: ProofOptions =
    method === "bmc" || method === "cover" ? { mode: method } : { mode: "prove", engine: method };
  return {
    ...how,
    depth,
    timeoutSeconds: seconds,
    multiclock: multiclock || undefined,
    withCovers: true,
  };
}

async function work(target: Target, job: JobContext): Promise<Finished> {
  const settings = formalView.get();
  const options = optionsOf(settings);
  if (target.kind === "top") {
    const { netlist, warnings } = await loadDesign({}, true, job.signal);
    const result = await callFormal("prove", { netlist, options }, job);
    const undriven = warnings.filter(({ code }) => code === "undriven");
    return { result, netlist, warnings: [...undriven, ...result.warnings] };
  }
  if (target.kind === "sby") {
    const files = textFiles(useProject.getState().project.files);
    const result = await callFormal("runSby", { ...target, files, seconds: settings.seconds }, job);
    const { netlist, askedEngines, asExpected, expect, mode, depth } = result;
    const asked =
      askedEngines.length > 0 ? [`It ran in place of: ${askedEngines.join("; ")}.`] : [];
    const expected = `The task (mode ${mode}, depth ${depth}) expects ${expect.join(" or ")}, which this is${asExpected ? "" : " not"}.`;
    return { result, netlist, notes: [...asked, expected] };
  }
  const pair = await loadPair(target, job);
  const result = await callFormal(
    "compare",
    { ...pair, options: { ...options, ...pair.options } },
    job,
  );
  const { miter, difference } = result;
  return { result, netlist: miter.netlist, sentence: describeEquivalence(result), difference };
}

export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof DesignError) return error.diagnostics;
  return [{ severity: "error", code: "formal", message: errorMessage(error) }];
}

/** Runs a page's proof, in place of any that it is running, and opens the first counterexample. */
export async function startRun(slot: RunSlot): Promise<void> {
  useFormal.getState()[slot]?.cancel();
  const settings = formalView.get();
  const { files } = useProject.getState().project;
  const isGone = settings.target.kind === "sby" && !Object.hasOwn(files, settings.target.file);
  const target: Target =
    slot === "equivalence" ? settings.pair : isGone ? { kind: "top" } : settings.target;
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const update = (change: Partial<Run>): void => {
    const run = useFormal.getState()[slot];
    if (run?.cancel === cancel) useFormal.setState({ [slot]: { ...run, ...change } });
    showFindings();
  };
  const progress = { message: "Building the design" };
  const begun: Run = {
    target,
    phase: "running",
    outdated: false,
    progress,
    properties: [],
    stepping: "cycle",
    errors: [],
    cancel,
  };
  useFormal.setState({ [slot]: begun });
  showFindings();
  try {
    const title = slot === "equivalence" ? "Comparing" : "Proving";
    const { result, netlist, ...words } = await runJob(
      title,
      (job) =>
        work(target, {
          signal: job.signal,
          onProgress({ message, fraction, data }) {
            job.onProgress({ message, fraction });
            const found = data as ProofProgress | undefined;
            if (found) update({ properties: found.properties, stepping: found.stepping });
            if (message) update({ progress: { message, fraction } });
          },
        }),
      controller.signal,
    );
    const { status, seconds, warnings, properties, stepping } = result;
    const sentence = describeProof(result);
    const outcome = {
      status,
      sentence,
      engine: describeEngines(result),
      seconds,
      warnings,
      notes: [],
      ...words,
    };
    update({ phase: "done", outcome, properties, stepping, netlist });
    const [first] = properties
      .filter(({ state }) => state === "failed")
      .sort((a, b) => a.steps - b.steps);
    const run = useFormal.getState()[slot];
    if (first && run?.cancel === cancel && !run.outdated) await showTrace(run, first);
  } catch (error) {
    update(
      isCancellation(error)
        ? { phase: "cancelled" }
        : { phase: "broken", errors: diagnosticsOf(error) },
    );
  }
}
