import type { Diagnostic } from "@lateen/netlist";
import { buildResultSchema, type BuildRequest, type BuildResult } from "@lateen/session";
import { isCancellation } from "../../rpc";
import { allFeatures } from "../../shell/registry";
import { clearConsole } from "../../stores/console";
import { NO_DESIGN, setProblems, useDesign } from "../../stores/design";
import { runJob } from "../../stores/jobs";
import { sameSources, useProject } from "../../stores/project";
import { useRun } from "../../stores/run";
import { changeRunView, runView, savedClocks, savedStimulus } from "../../stores/run-view";
import { designSandbox, inTurn, isRunLost, showRun, useSession } from "../../stores/session";
import { errorMessage } from "../../ui";

/** The pause in typing after which a build starts. */
const PAUSE_MS = 100;
/** A build still going after this long, and twice the last one's time, gives way to a newer one. */
const PATIENCE_MS = 1000;
/** Results are marked as stale if their successors take longer than this. */
const STALE_AFTER_MS = 700;
const REPLAY_MS = { afterEdit: 200, onOpening: 1500 };

const STOPPED: Diagnostic = {
  severity: "error",
  code: "stopped",
  message: "Stopped before the design’s code had finished.",
  fix: "Look for an endless loop. Your next edit builds again.",
};

/** Grows with each change, so that the result of an older state is never shown as current. */
let generation = 0;
/** The generation whose build is waiting for its turn. */
let queued: number | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let lastGood: BuildRequest | undefined;
let lastDuration = 0;

function currentRequest(): BuildRequest {
  const { files, top, verilog } = useProject.getState().project;
  const settings = allFeatures().map((feature) => [feature.id, feature.sessionSettings?.()]);
  return {
    sources: { files, top, verilog },
    bench: runView.get().bench,
    stimulus: useSession.getState().stimulus ?? savedStimulus(),
    clocks: savedClocks(),
    replayMilliseconds: lastGood ? REPLAY_MS.afterEdit : REPLAY_MS.onOpening,
    settings: Object.fromEntries(settings),
  };
}

/** Builds in the sandbox, as a job that Stop ends. Failure of any kind becomes a diagnostic. */
async function attempt(request: BuildRequest): Promise<BuildResult> {
  const sandbox = designSandbox();
  try {
    return await runJob(request.bench ? "Running the bench" : "Building", ({ signal }) => {
      signal.addEventListener("abort", () => sandbox.end());
      return sandbox.call("build", request, buildResultSchema);
    });
  } catch (error) {
    // Whatever it holds now is not what the page shows.
    sandbox.end();
    const fault = { severity: "error", code: "session", message: errorMessage(error) } as const;
    return { diagnostics: [isCancellation(error) ? STOPPED : fault] };
  }
}

/** Shows what the session now simulates, and tells whether there is such a thing. */
function showResult({ top, passes, subject = top, bench, benchTree, state }: BuildResult): boolean {
  if (!subject && !benchTree) return false;
  useDesign.setState(({ topNetlist }) => ({
    netlist: subject,
    topNetlist: top ?? topNetlist,
    bench,
    ...(top && { passes }),
  }));
  showRun(state, benchTree);
  return true;
}

async function build(wanted: number): Promise<void> {
  if (wanted !== generation) return;
  const { id } = useProject.getState();
  const request = currentRequest();
  const started = performance.now();
  clearConsole();
  const markStale = (): void => useDesign.setState(({ netlist }) => ({ stale: !!netlist }));
  const overdue = setTimeout(markStale, STALE_AFTER_MS);
  const result = await attempt(request);
  clearTimeout(overdue);
  if (useProject.getState().id !== id) return;
  // Even if it is superseded: the session has moved on to it, and the old history is gone.
  const good = showResult(result);
  if (good) {
    lastGood = request;
    lastDuration = performance.now() - started;
  }
  if (wanted !== generation) return;
  setProblems("build", result.diagnostics);
  // A bench can run though the top is broken, which leaves `topNetlist` behind.
  const { netlist, topNetlist } = useDesign.getState();
  useDesign.setState({ stale: good ? !result.top && !!topNetlist : !!netlist, building: false });
  if (good && request.bench && result.bench === undefined) changeRunView({ bench: undefined });
  if (!good && isRunLost()) await restoreLastGood(id);
}

/** The last good run went with the stopped sandbox. Repeating its build brings it back. */
async function restoreLastGood(id: string): Promise<void> {
  const request = lastGood;
  if (!request) return;
  const result = await attempt({ ...request, stimulus: currentRequest().stimulus });
  if (useProject.getState().id === id && !showResult(result)) showRun(undefined);
}

/** Ends a sandbox that an endless loop has taken, so that the newer build gets its turn. */
function unblock(wanted: number): void {
  if (wanted !== generation || wanted !== queued) return;
  if (designSandbox().busyFor > Math.max(PATIENCE_MS, 2 * lastDuration)) designSandbox().end();
  setTimeout(() => unblock(wanted), 100);
}

function scheduleBuild(delay = 0): void {
  const wanted = ++generation;
  clearTimeout(timer);
  const { held } = useDesign.getState();
  useDesign.setState({ building: !held });
  if (held) return;
  timer = setTimeout(() => {
    queued = wanted;
    unblock(wanted);
    void inTurn(() => {
      if (queued === wanted) queued = undefined;
      return build(wanted);
    });
  }, delay);
}

/** Another project gets a sandbox of its own, in which nothing of the last one's code lives on. */
function forgetProject(): void {
  if (generation > 0) designSandbox().end();
  lastGood = undefined;
  lastDuration = 0;
  useRun.setState({ running: false });
  useSession.setState({ stimulus: undefined });
  useDesign.setState(NO_DESIGN);
  showRun(undefined);
  clearConsole();
}

/** Keeps the design and the run up to date with the project, from now on. */
export function followProject(): void {
  // Started now, it loads while the project does.
  designSandbox();
  useProject.subscribe(({ id, project }, before) => {
    if (id !== before.id) {
      forgetProject();
      scheduleBuild();
    } else if (!sameSources(project, before.project)) scheduleBuild(PAUSE_MS);
  });
  useSession.subscribe(
    (now, before) => now.buildRequests !== before.buildRequests && scheduleBuild(),
  );
  useDesign.subscribe(({ held, building, problems }, before) => {
    const failed = problems.build?.some(({ severity }) => severity === "error");
    document.documentElement.dataset.build =
      building || held ? "busy" : failed ? "failed" : "ready";
    if (held !== before.held) scheduleBuild();
  });
}
