import type { Diagnostic } from "@lateen/netlist";
import { create } from "zustand";
import { workerClient } from "../../rpc";
import type { Built, Followed, ProgramCalls, Shown } from "./program.worker";

export const worker = workerClient<ProgramCalls>(
  () => new Worker(new URL("./program.worker.ts", import.meta.url), { type: "module" }),
);

interface ProgramState {
  /** The last good build. */
  readonly built: Built | undefined;
  /** Why the files as they are now give none. */
  readonly failure: Diagnostic | undefined;
  /** The top file exports a program. */
  readonly exported: boolean;
  readonly shown: Shown | undefined;
  /** The view before the last move, beside which changes are marked. */
  readonly before: Shown | undefined;
  readonly followed: Followed | undefined;
  /** Why the processor cannot be followed. */
  readonly obstacle: string | undefined;
  /** Where the user has sent the listing and the memory. */
  readonly listingAround: bigint | undefined;
  readonly memoryAt: bigint | undefined;
  /** Ends the run that is under way. */
  readonly pause: (() => void) | undefined;
}

export const NO_PROGRAM: ProgramState = {
  built: undefined,
  failure: undefined,
  exported: false,
  shown: undefined,
  before: undefined,
  followed: undefined,
  obstacle: undefined,
  listingAround: undefined,
  memoryAt: undefined,
  pause: undefined,
};

export const useProgram = create<ProgramState>(() => NO_PROGRAM);

/** Runs `work` now, or once more after the run that is under way. Gives the end of that. */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> = Promise.resolve();
  let waiting: Promise<void> | undefined;
  return () =>
    (waiting ??= running.then(() => {
      waiting = undefined;
      const result = work();
      running = result.catch(() => {});
      return result;
    }));
}
