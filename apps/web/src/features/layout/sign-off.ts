/** The checks of a layout that take long, and so run when asked: is it still the design that was written? */
import { testEventSchema, type BenchOutcome } from "@lateen/session";
import * as v from "valibot";
import { create } from "zustand";
import { isCancellation } from "../../rpc";
import { Sandbox } from "../../sandbox/sandbox";
import { runJob, type JobContext } from "../../stores/jobs";
import { useProject } from "../../stores/project";
import { errorMessage } from "../../ui";
import { formalView } from "../formal/settings";
import { countOf } from "../projects/wording";
import { sameDesign } from "../timing/state";
import { callLayout } from "./clients";
import type { Finding } from "./report/checks";
import type { Result } from "./state";

interface SignOff {
  /** The layout that the findings are about. */
  readonly result?: Result;
  readonly equivalence?: Finding;
  readonly benches?: Finding;
  /** Present while it runs. */
  readonly cancel?: () => void;
}

export const useSignOff = create<SignOff>(() => ({}));

const unchecked = (note: string): Finding => ({ state: "not checked", note });

async function compare(
  { design, gates, stored: technology }: Result,
  job: JobContext,
): Promise<Finding> {
  const timeoutSeconds = formalView.get().seconds;
  const { status, note } = await callLayout(
    "compare",
    { design, gates, technology, timeoutSeconds },
    job,
  );
  const states = { pass: "passed", fail: "failed", unknown: "not checked" } as const;
  return { state: states[status], note };
}

/** A bench of a part, or of the top with other parameters, says nothing of these gates. */
function findingOfBenches(outcomes: readonly BenchOutcome[], total: number): Finding {
  const failures = outcomes.filter(({ status }) => status === "failed");
  const passed = outcomes.filter(({ status }) => status === "passed").length;
  if (failures.length > 0) {
    const cause = failures[0]?.diagnostics[0]?.message ?? "";
    return { state: "failed", note: `${failures.length} of ${outcomes.length} fail: ${cause}` };
  }
  if (total === 0) return unchecked("The project has none");
  if (passed === 0) return unchecked("None drives the top design as it was laid out");
  const others = total > passed ? `; ${countOf(total - passed, "other")} did not run on them` : "";
  return { state: "passed", note: `${passed} on the final gates${others}` };
}

async function runBenches(result: Result, job: JobContext): Promise<Finding> {
  const { design: source, gates, stored: technology } = result;
  const { project } = useProject.getState();
  if ("gates" in source) return unchecked("The project is itself a netlist of cells");
  if (!sameDesign(project, result.project))
    return unchecked("The design has changed since this layout");
  const outcomes: BenchOutcome[] = [];
  let [total, isOnGates] = [0, false];
  let fault: string | undefined;
  const receive = (data: unknown): void => {
    const { success, output: event } = v.safeParse(testEventSchema, data);
    if (!success) return;
    if (event.kind === "found")
      [total, fault] = [event.benches.length, event.diagnostics[0]?.message];
    else if (isOnGates) outcomes.push(event.outcome);
    isOnGates = false;
  };
  const sandbox = new Sandbox(
    () => {},
    async (design) => {
      const onGates = await callLayout("onGates", { design, source, gates, technology }, job);
      isOnGates ||= onGates !== undefined;
      return onGates ?? design;
    },
  );
  job.signal.addEventListener("abort", () => sandbox.end());
  const { files, top, verilog } = project;
  await sandbox
    .call("runTestsOnGates", { files, top, verilog }, v.undefined(), {
      onProgress: ({ data }) => receive(data),
    })
    .finally(() => sandbox.end());
  return fault === undefined ? findingOfBenches(outcomes, total) : unchecked(fault);
}

export async function signOff(result: Result): Promise<void> {
  useSignOff.getState().cancel?.();
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const isCurrent = (): boolean => useSignOff.getState().cancel === cancel;
  useSignOff.setState({ result, cancel }, true);
  const steps = [
    ["benches", "Running benches on the final gates", runBenches],
    ["equivalence", "Comparing the final gates with the source", compare],
  ] as const;
  for (const [name, title, check] of steps) {
    const finding = await runJob(title, (job) => check(result, job), controller.signal).catch(
      (error: unknown) =>
        unchecked(
          isCancellation(error) || controller.signal.aborted ? "Cancelled" : errorMessage(error),
        ),
    );
    if (isCurrent()) useSignOff.setState({ [name]: finding });
  }
  if (isCurrent()) useSignOff.setState({ cancel: undefined });
}

// What a bench found holds only for the bench as it was.
useProject.subscribe(({ id, project }, before) => {
  if (id !== before.id) useSignOff.getState().cancel?.();
  if (project.files !== before.project.files) useSignOff.setState({ benches: undefined });
});
