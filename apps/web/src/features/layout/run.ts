import type { GateNetlist } from "@lateen/gates";
import { STEP_TITLES } from "@lateen/layout";
import { DesignError, type Diagnostic, type Netlist } from "@lateen/netlist";
import { textOf, type Project } from "@lateen/project";
import { gateSources, projectFiles } from "@lateen/session";
import { isCancellation } from "../../rpc";
import { buildEnded, setProblems, useDesign } from "../../stores/design";
import { runJob, type JobContext } from "../../stores/jobs";
import { useProject } from "../../stores/project";
import { errorMessage } from "../../ui";
import { goalOf, sameGoal, settings as timingSettings } from "../timing/settings";
import { sameDesign } from "../timing/state";
import { choices, useUserSettings, userSettings, type Choices } from "./choices";
import { callLayout } from "./clients";
import type { RunNews, StoredTechnology, TechnologySummary } from "./messages";
import { FRESH_VIEW, useLayoutView, type Result, type Run } from "./state";
import { BUILT_IN_SUMMARY, storedTechnologies } from "./technology/store";

const REPORTER = "layout";
const BUILD_POLL_MS = 200;

function recipeOf(
  chosen: Choices,
  technology: TechnologySummary,
  users = useUserSettings.getState(),
): string {
  const { dieUm, template, tile, settings = {} } = chosen;
  return JSON.stringify([
    chosen.technology,
    dieUm,
    template,
    tile,
    settings,
    userSettings(technology, users),
  ]);
}

/** What has changed since the result, as a sentence, if anything has. */
export function useChange(): string | undefined {
  const result = useLayoutView((state) => state.result);
  const [chosen, timing, users] = [choices.use(), timingSettings.use(), useUserSettings()];
  return useProject(({ project }) => {
    if (!result) return undefined;
    if (!sameDesign(result.project, project)) return "The project has changed since this layout.";
    if (!sameGoal(result.goal, goalOf(project, timing)))
      return "The clock or the constraints have changed since this layout.";
    const isSame = result.recipe === recipeOf(chosen, result.technology, users);
    return isSame
      ? undefined
      : "The technology, the die or the settings have changed since this layout.";
  });
}

async function chosenTechnology({
  technology: name,
}: Choices): Promise<StoredTechnology | undefined> {
  const stored = (await storedTechnologies()).find((one) => one.name === name);
  if (name === undefined || stored) return stored;
  throw new Error(
    `This project is laid out in ${name}, which is not in this browser. Add it, or choose another technology.`,
  );
}

/** The project's own gates, if it is a mapped netlist, or else its design once that is built. */
async function designFor(
  technology: StoredTechnology | undefined,
  job: JobContext,
): Promise<[Netlist | GateNetlist, Project]> {
  const { project } = useProject.getState();
  const files = gateSources(projectFiles(project.files), project.top);
  const gates = await callLayout("readGates", { files, top: project.top.name, technology }, job);
  if (gates) return [gates, project];
  while (useDesign.getState().building && !job.signal.aborted) await buildEnded(BUILD_POLL_MS);
  job.signal.throwIfAborted();
  const { topNetlist, stale } = useDesign.getState();
  if (!topNetlist || stale)
    throw new Error("The design does not build. Mend what Problems lists first.");
  return [topNetlist, useProject.getState().project];
}

function templateOf(
  { files }: Project,
  { template: file }: Choices,
): { file: string; text: string } | undefined {
  if (file === undefined) return undefined;
  const text = textOf(files[file]);
  if (text === undefined)
    throw new Error(`The template ${file} is not in the project. Choose another die.`);
  return { file, text };
}

async function flow(job: JobContext, onNews: (news: RunNews) => void): Promise<Result> {
  const start = performance.now();
  const chosen = choices.get();
  const stored = await chosenTechnology(chosen);
  const technology = stored ?? BUILT_IN_SUMMARY;
  const [design, project] = await designFor(stored, job);
  const goal = goalOf(project, timingSettings.get());
  const recipe = recipeOf(chosen, technology);
  const { port1, port2: news } = new MessageChannel();
  port1.onmessage = ({ data }: MessageEvent<RunNews>) => onNews(data);
  try {
    const request = {
      design,
      technology: stored,
      goal,
      flatten: timingSettings.get().flatten,
      settings: [userSettings(technology), chosen.settings ?? {}],
      dieUm: chosen.dieUm,
      tile: chosen.tile,
      template: templateOf(project, chosen),
      news,
    };
    const finished = await callLayout("run", request, { ...job, transfer: [news] });
    return {
      ...finished,
      project,
      design,
      technology,
      stored,
      tile: chosen.tile,
      goal,
      recipe,
      seconds: (performance.now() - start) / 1000,
    };
  } finally {
    port1.close();
  }
}

function faultsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof DesignError) return error.diagnostics;
  return [{ severity: "error", code: "layout-failed", message: errorMessage(error) }];
}

/** Runs the flow in place of any run that is going on. If it is cancelled, the last result stays. */
export async function layOut(): Promise<void> {
  useLayoutView.getState().run?.cancel();
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const isCurrent = (): boolean => useLayoutView.getState().run?.cancel === cancel;
  const waiting: Run = { step: undefined, fraction: undefined, detail: undefined, cancel };
  useLayoutView.setState({
    ...FRESH_VIEW,
    run: waiting,
    frame: undefined,
    opened: undefined,
    faults: [],
  });
  try {
    const work = ({ signal, onProgress }: JobContext): Promise<Result> => {
      const show = ({ frame, ...news }: RunNews): void => {
        if (!isCurrent()) return;
        onProgress({ message: STEP_TITLES[news.step], fraction: news.fraction });
        useLayoutView.setState({ run: { ...news, cancel }, ...(frame && { frame }) });
      };
      const showLoading: JobContext["onProgress"] = ({ message, fraction = 0 }) =>
        show({ step: "synthesis", fraction, detail: message });
      return flow({ signal, onProgress: showLoading }, show);
    };
    const result = await runJob("Laying out", work, controller.signal);
    if (!isCurrent()) return;
    useLayoutView.setState({ result, page: "summary" });
    setProblems(REPORTER, [...result.problems, ...result.warnings.filter(({ src }) => src)]);
  } catch (error) {
    if (!isCurrent() || isCancellation(error) || controller.signal.aborted) return;
    useLayoutView.setState({ faults: faultsOf(error) });
    setProblems(REPORTER, faultsOf(error));
  } finally {
    if (isCurrent()) {
      const { opened, picked } = useLayoutView.getState();
      useLayoutView.setState({ run: undefined, frame: undefined, picked: opened && picked });
    }
  }
}

useProject.subscribe(({ id, project }, before) => {
  if (id !== before.id) {
    useLayoutView.getState().run?.cancel();
    useLayoutView.setState({ ...FRESH_VIEW, result: undefined, opened: undefined, faults: [] });
  }
  if (id !== before.id || !sameDesign(project, before.project)) setProblems(REPORTER, []);
});
