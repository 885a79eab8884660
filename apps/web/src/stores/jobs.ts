import { create } from "zustand";
import type { Progress } from "../rpc";

export interface Job {
  readonly id: number;
  readonly title: string;
  readonly progress: Progress;
  cancel(): void;
}

/** Has the shape of `CallOptions`, so it can be handed to a worker's `call` as it is. */
export interface JobContext {
  readonly signal: AbortSignal;
  onProgress(progress: Progress): void;
}

export const useJobs = create<{ jobs: readonly Job[] }>(() => ({ jobs: [] }));

/** Work that ends sooner than this is not shown, to keep the status bar still. */
const SHOW_AFTER_MS = 400;
let nextId = 0;

/**
 * Runs long work, shown in the status bar with its progress and a button that cancels it. Stop
 * cancels it too, and so does `signal`.
 */
export async function runJob<T>(
  title: string,
  work: (context: JobContext) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const controller = new AbortController();
  let job: Job = { id: nextId++, title, progress: {}, cancel: () => controller.abort() };
  const change = (edit: (jobs: readonly Job[]) => Job[]): void =>
    useJobs.setState(({ jobs }) => ({ jobs: edit(jobs) }));
  const timer = setTimeout(() => change((jobs) => [...jobs, job]), SHOW_AFTER_MS);
  try {
    return await work({
      signal: signal ? AbortSignal.any([signal, controller.signal]) : controller.signal,
      onProgress({ message = job.progress.message, fraction }) {
        job = { ...job, progress: { message, fraction } };
        change((jobs) => jobs.map((other) => (other.id === job.id ? job : other)));
      },
    });
  } finally {
    clearTimeout(timer);
    change((jobs) => jobs.filter((other) => other.id !== job.id));
  }
}

export function cancelJobs(): void {
  for (const job of useJobs.getState().jobs) job.cancel();
}
