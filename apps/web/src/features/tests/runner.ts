import type { SourceLocation } from "@lateen/netlist";
import {
  isTestFile,
  mayHaveVerilogBench,
  projectFiles,
  testEventSchema,
  type BenchId,
  type BenchOutcome,
  type TestEvent,
} from "@lateen/session";
import * as v from "valibot";
import { create } from "zustand";
import { isCancellation } from "../../rpc";
import { Sandbox } from "../../sandbox/sandbox";
import { setProblems, useDesign } from "../../stores/design";
import { runJob } from "../../stores/jobs";
import { loadPreference, savePreference } from "../../stores/preferences";
import { sameSources, useProject } from "../../stores/project";
import { errorMessage } from "../../ui";

/** The design's own results come first. */
const AFTER_BUILD_MS = 400;

export interface Bench extends BenchId {
  readonly src?: SourceLocation | undefined;
  readonly outcome?: BenchOutcome | undefined;
}

interface TestsState {
  readonly benches: readonly Bench[];
  /** `outdated` outcomes belong to files that have changed since. */
  readonly phase: "outdated" | "running" | "stopped" | "done";
  /** Why some benches could not be loaded. */
  readonly fault: string | undefined;
  readonly automatic: boolean;
}

export const useTests = create<TestsState>(() => ({
  benches: [],
  phase: "outdated",
  fault: undefined,
  automatic: loadPreference("tests.automatic", v.boolean()) ?? true,
}));

/** Benches have a sandbox to themselves, so that a slow one never holds up the design. */
let sandbox: Sandbox | undefined;
let generation = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

function abandon(): void {
  generation++;
  clearTimeout(timer);
  if (useTests.getState().phase === "running") sandbox?.end();
}

function receive(event: TestEvent): void {
  if (event.kind === "found") {
    useTests.setState({ benches: event.benches, fault: event.diagnostics[0]?.message });
    setProblems("tests", event.diagnostics);
    return;
  }
  const { index, outcome } = event;
  useTests.setState(({ benches }) => ({
    benches: benches.map((bench, at) => (at === index ? { ...bench, outcome } : bench)),
  }));
  setProblems("tests", [...(useDesign.getState().problems.tests ?? []), ...outcome.diagnostics]);
}

export async function runTests(): Promise<void> {
  abandon();
  const own = generation;
  const { files, top, verilog } = useProject.getState().project;
  if (!Object.keys(files).some(isTestFile) && !mayHaveVerilogBench(projectFiles(files))) {
    return useTests.setState({ benches: [], phase: "done", fault: undefined });
  }
  // A bench's output reaches the console when that bench is looked at.
  if (!sandbox || sandbox.ended) sandbox = new Sandbox(() => {});
  const used = sandbox;
  useTests.setState({ phase: "running", fault: undefined });
  try {
    await runJob("Running tests", ({ signal, onProgress }) => {
      signal.addEventListener("abort", () => used.end());
      return used.call("runTests", { files, top, verilog }, v.undefined(), {
        onProgress({ data, fraction }) {
          const event = v.safeParse(testEventSchema, data);
          if (event.success && own === generation) receive(event.output);
          onProgress({ fraction });
        },
      });
    });
    if (own === generation) useTests.setState({ phase: "done" });
  } catch (error) {
    const fault = isCancellation(error) ? undefined : errorMessage(error);
    if (own === generation) useTests.setState({ phase: "stopped", fault });
  }
}

/** Runs outdated tests soon, unless the design is being built or its code had to be stopped. */
function runWhenDue(): void {
  const { building, held, problems } = useDesign.getState();
  const { automatic, phase } = useTests.getState();
  const hung = problems.build?.some(({ code }) => code === "stopped");
  clearTimeout(timer);
  if (automatic && phase === "outdated" && !building && !held && !hung) {
    timer = setTimeout(runTests, AFTER_BUILD_MS);
  }
}

export function setAutomatic(automatic: boolean): void {
  savePreference("tests.automatic", automatic);
  useTests.setState({ automatic });
  runWhenDue();
}

/** Keeps the outcomes up to date with the project, from now on. */
export function followProject(): void {
  useProject.subscribe(({ id, project }, before) => {
    if (id === before.id && sameSources(project, before.project)) return;
    abandon();
    if (id !== before.id) {
      sandbox?.end();
      useTests.setState({ benches: [], fault: undefined });
    }
    useTests.setState({ phase: "outdated" });
    setProblems("tests", []);
  });
  useDesign.subscribe(({ building }, before) => building !== before.building && runWhenDue());
}
