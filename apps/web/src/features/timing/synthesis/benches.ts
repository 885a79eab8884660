import { testEventSchema, type BenchId, type BenchOutcome } from "@lateen/session";
import * as v from "valibot";
import { create } from "zustand";
import { isCancellation } from "../../../rpc";
import { Sandbox } from "../../../sandbox/sandbox";
import { runJob } from "../../../stores/jobs";
import { sameSources, useProject } from "../../../stores/project";
import { errorMessage } from "../../../ui";
import { callTiming } from "../client";
import { loadChosenLibrary } from "../libraries";
import { settings } from "../settings";

export interface GateRun {
  readonly library: string | undefined;
  readonly benches: readonly (BenchId & { readonly outcome?: BenchOutcome })[];
  readonly isRunning: boolean;
  readonly fault?: string | undefined;
}

export const useGateRun = create<{ run: GateRun | undefined }>(() => ({ run: undefined }));

let controller = new AbortController();

export function closeGateRun(): void {
  controller.abort();
  useGateRun.setState({ run: undefined });
}

/** Runs every bench, each on the gates of its own design. */
export async function runBenchesOnGates(): Promise<void> {
  closeGateRun();
  const { signal: closed } = (controller = new AbortController());
  const library = await loadChosenLibrary();
  const { flatten } = settings.get();
  const { files, top, verilog } = useProject.getState().project;
  let run: GateRun = { library: library?.name, benches: [], isRunning: true };
  const update = (change: Partial<GateRun>): void => {
    if (!closed.aborted) useGateRun.setState({ run: (run = { ...run, ...change }) });
  };
  const receive = (data: unknown): void => {
    const { success, output: event } = v.safeParse(testEventSchema, data);
    if (!success) return;
    if (event.kind === "found")
      return update({ benches: event.benches, fault: event.diagnostics[0]?.message });
    update({
      benches: run.benches.map((bench, index) =>
        index === event.index ? { ...bench, outcome: event.outcome } : bench,
      ),
    });
  };
  update({});
  try {
    await runJob(
      "Running benches on gates",
      (job) => {
        const sandbox = new Sandbox(
          () => {},
          (design) => callTiming("substitute", { design, library, flatten }, job),
        );
        job.signal.addEventListener("abort", () => sandbox.end());
        return sandbox
          .call("runTestsOnGates", { files, top, verilog }, v.undefined(), {
            onProgress: ({ data }) => receive(data),
          })
          .finally(() => sandbox.end());
      },
      closed,
    );
    update({ isRunning: false });
  } catch (error) {
    update({ isRunning: false, fault: isCancellation(error) ? "Stopped." : errorMessage(error) });
  }
}

useProject.subscribe(
  ({ project }, before) => sameSources(project, before.project) || closeGateRun(),
);
