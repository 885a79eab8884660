import type { Draw } from "@lateen/flow";
import { MOST_LIBERTY_BYTES } from "@lateen/gates";
import { DesignError, type Netlist } from "@lateen/netlist";
import { formatBytes } from "@lateen/project";
import { gateSources, projectFiles } from "@lateen/session";
import { BEFORE_LAYOUT, MOST_SAMPLES } from "@lateen/timing";
import { cancellation, isCancellation } from "../../rpc";
import { setProblems, useDesign } from "../../stores/design";
import { runJob, type JobContext } from "../../stores/jobs";
import { showPanel } from "../../stores/layout";
import { useProject } from "../../stores/project";
import { errorMessage, toastError } from "../../ui";
import { callTiming } from "./client";
import { loadChosenLibrary } from "./libraries";
import { clearMarks } from "./paths/show";
import { goalOf, sameGoal, settings, type Settings } from "./settings";
import { NOTHING, changeSince, sameDesign, useTiming, type Synthesised } from "./state";

/** While constraints are being typed. */
const RETIME_AFTER_MS = 400;

/** Runs a job that the panels show too, in place of any earlier one of its kind. */
async function shown<T>(
  kind: "synthesising" | "sampling",
  title: string,
  work: (job: JobContext) => Promise<T>,
): Promise<T> {
  useTiming.getState()[kind]?.cancel();
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const isCurrent = (): boolean => useTiming.getState()[kind]?.cancel === cancel;
  useTiming.setState({ [kind]: { progress: {}, cancel } });
  try {
    return await runJob(
      title,
      ({ signal, onProgress }) =>
        work({
          signal,
          onProgress(progress) {
            onProgress(progress);
            if (isCurrent()) useTiming.setState({ [kind]: { progress, cancel } });
          },
        }),
      controller.signal,
    );
  } finally {
    if (isCurrent()) useTiming.setState({ [kind]: undefined });
  }
}

/** Lists a fault under Problems, where it leads to its line, and gives its text. */
function reportFault(reporter: string, error: unknown): string {
  setProblems(reporter, error instanceof DesignError ? error.diagnostics : []);
  return errorMessage(error);
}

function buildEnded(signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const check = (): void => {
      if (useDesign.getState().building && !signal.aborted) return;
      stop();
      if (signal.aborted) reject(cancellation());
      else resolve();
    };
    const stop = useDesign.subscribe(check);
    signal.addEventListener("abort", check);
    check();
  });
}

async function mapDesign(chosen: Settings, job: JobContext): Promise<Synthesised> {
  const library = await loadChosenLibrary();
  const { target, flatten } = chosen;
  const given = useProject.getState().project;
  const files = target === "liberty" ? gateSources(projectFiles(given.files), given.top) : {};
  const mapped = await callTiming("read", { files, top: given.top.name, library }, job);
  if (mapped) return { ...mapped, project: given, target, library, flatten, sizedFor: undefined };

  await buildEnded(job.signal);
  const { topNetlist: design, stale } = useDesign.getState();
  if (!design || stale)
    throw new Error("The design does not build. Mend what Problems lists first.");
  const { project } = useProject.getState();
  const goal = goalOf(project, chosen);
  const mapping = await callTiming("map", { design, target, library, goal, flatten }, job);
  return {
    ...mapping,
    project,
    target,
    library,
    flatten,
    sizedFor: target === "liberty" ? goal : undefined,
  };
}

/** Puts gates in the panels, and times them. */
export async function showGates(synthesised: Synthesised): Promise<void> {
  useTiming.setState({
    synthesised,
    timed: undefined,
    statistics: undefined,
    timingFault: undefined,
    endpoints: {},
  });
  setProblems("synthesis", synthesised.warnings);
  await retime();
}

/** Times a mapped netlist on the wires of a SPEF file, or without one on guessed wires. */
export async function chooseSpef(spef: File | undefined): Promise<void> {
  if (spef && spef.size > MOST_LIBERTY_BYTES)
    return toastError(
      `Could not read ${spef.name}`,
      `It is larger than ${formatBytes(MOST_LIBERTY_BYTES)}.`,
    );
  // A copy, which outlasts the file on disk.
  useTiming.setState({ spef: spef && new File([await spef.arrayBuffer()], spef.name) });
  showPanel("timing");
  await retime();
}

export async function synthesise(): Promise<void> {
  useTiming.setState({ synthesisFault: undefined });
  try {
    await showGates(
      await shown("synthesising", "Synthesising", (job) => mapDesign(settings.get(), job)),
    );
  } catch (error) {
    if (!isCancellation(error))
      useTiming.setState({ synthesisFault: reportFault("synthesis", error) });
  }
}

let requests = 0;

/** Times the gates against the present constraints: the nominal chip, or one sample. */
export async function retime(sample?: Draw): Promise<void> {
  const id = ++requests;
  const { synthesised, timed, spef } = useTiming.getState();
  clearMarks();
  if (synthesised?.target !== "liberty") return setProblems("timing", []);
  const { gates, library } = synthesised;
  const goal = goalOf(useProject.getState().project, settings.get());
  const wiring = synthesised.wiring ?? (synthesised.sizedFor ? BEFORE_LAYOUT : spef);
  const isSame =
    timed?.subject.gates === gates &&
    timed.subject.wiring === wiring &&
    sameGoal(timed.subject.goal, goal);
  const subject = isSame ? timed.subject : { id, gates, library, goal, wiring };
  try {
    const report = await runJob("Timing", (job) => callTiming("time", { subject, sample }, job));
    if (id !== requests) return;
    useTiming.setState({
      timed: { subject, sample, report },
      timingFault: undefined,
      ...(!isSame && { statistics: undefined }),
    });
    setProblems("timing", report.warnings);
  } catch (error) {
    if (id !== requests) return;
    const timingFault = isCancellation(error)
      ? "Timing was cancelled."
      : reportFault("timing", error);
    useTiming.setState({ timed: undefined, statistics: undefined, timingFault });
  }
}

/** Whether the samples on show were drawn as these settings would draw them. */
export function canExtend({ global, local, seed }: Settings): boolean {
  const { statistics } = useTiming.getState();
  return (
    statistics?.seed === seed &&
    statistics.variation.global === global &&
    statistics.variation.local === local
  );
}

/** Draws samples: more of the run on show if the settings allow, or else a new run. */
export async function drawSamples(): Promise<void> {
  const { timed, statistics: earlier } = useTiming.getState();
  if (!timed) return;
  const chosen = settings.get();
  const { global, local, seed, samples } = chosen;
  const total = Math.min(
    MOST_SAMPLES,
    samples + ((canExtend(chosen) && earlier?.samples.length) || 0),
  );
  const request = { subject: timed.subject, variation: { global, local }, seed, total };
  try {
    const statistics = await shown("sampling", "Sampling chips", (job) =>
      callTiming("sample", request, job),
    );
    if (useTiming.getState().timed?.subject === timed.subject) useTiming.setState({ statistics });
  } catch (error) {
    if (!isCancellation(error)) toastError("Could not estimate the yield", error);
  }
}

export async function showYield(): Promise<void> {
  useTiming.setState({ page: "yield" });
  showPanel("timing");
  if (!useTiming.getState().timed) await synthesise();
  if (!canExtend(settings.get())) await drawSamples();
}

/** The top design's standard cells as a design of their own, from the last synthesis if it is current. */
export async function mappedDesign(source: Netlist, signal?: AbortSignal): Promise<Netlist> {
  const chosen = { ...settings.get(), target: "liberty" as const };
  const library = await loadChosenLibrary();
  const last = useTiming.getState().synthesised;
  const work = async (job: JobContext): Promise<Netlist> => {
    const isCurrent = last && !changeSince(last, useProject.getState().project, chosen, library);
    const { gates } = isCurrent ? last : await mapDesign(chosen, job);
    return callTiming("asDesign", { source, gates, library }, job);
  };
  return runJob("Synthesising", work, signal);
}

/** A netlist of the chosen library's cells, as a design to compare with `source`. */
export async function netlistAsDesign(
  source: Netlist,
  gates: File,
  job: JobContext,
): Promise<Netlist> {
  return callTiming("asDesign", { source, gates, library: await loadChosenLibrary() }, job);
}

let timer: ReturnType<typeof setTimeout> | undefined;
let lastGoal = goalOf(useProject.getState().project, settings.get());

useProject.subscribe(({ id, project }, before) => {
  const { synthesising, sampling, synthesised } = useTiming.getState();
  const [goal, earlier] = [goalOf(project, settings.get()), lastGoal];
  lastGoal = goal;
  if (id !== before.id) {
    requests++;
    synthesising?.cancel();
    sampling?.cancel();
    useTiming.setState(NOTHING);
  }
  if (id !== before.id || !sameDesign(project, before.project)) {
    // Their lines have moved.
    clearMarks();
    for (const reporter of ["synthesis", "timing"]) setProblems(reporter, []);
  }
  if (!synthesised || sameGoal(goal, earlier)) return;
  clearTimeout(timer);
  timer = setTimeout(() => void retime(), goal.periodNs === earlier.periodNs ? RETIME_AFTER_MS : 0);
});
