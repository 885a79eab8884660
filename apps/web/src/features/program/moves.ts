// Stepping and running, on the simulator or along the processor's run.
import { hexOf } from "@lateen/isa";
import { isCancellation } from "../../rpc";
import { useDesign } from "../../stores/design";
import { runJob, type JobContext } from "../../stores/jobs";
import { useRun } from "../../stores/run";
import { setCursor, useSelection } from "../../stores/selection";
import { toastError } from "../../ui";
import { step as stepCycles } from "../run/actions";
import { follow, portOf } from "./follow";
import { changeSetup, programSetup } from "./setup";
import { coalesced, useProgram, worker } from "./state";

export type Direction = 1 | -1;

const FEWEST_CYCLES = 4;
const MOST_CYCLES = 4096;
/** A single step gives up on a processor that retires nothing for this long. */
const PATIENCE_CYCLES = 20_000;

/** Whether the panel follows the processor: it does if there is one, unless told otherwise. */
export function onProcessor(): boolean {
  return (
    programSetup.get().on !== "simulator" && portOf(useDesign.getState().netlist) !== undefined
  );
}

function shownTime(): bigint {
  const [{ cursor }, { time }] = [useSelection.getState(), useRun.getState()];
  return cursor !== undefined && cursor < time ? cursor : time;
}

const breakpoints = (): bigint[] => (programSetup.get().breakpoints ?? []).map(BigInt);

export function toggleBreakpoint(address: bigint): void {
  const all = new Set(programSetup.get().breakpoints);
  if (!all.delete(hexOf(address))) all.add(hexOf(address));
  changeSetup({ breakpoints: [...all] });
}

/** Brings the panel up to date. */
export const refresh = coalesced(async () => {
  if (onProcessor()) await follow();
  const { built, listingAround, memoryAt } = useProgram.getState();
  if (!built) return;
  const request = { listingAround, memoryAt: memoryAt ?? built.dataAt };
  const shown = await (onProcessor()
    ? worker.call("showProcessor", { ...request, time: shownTime() })
    : worker.call("showSimulator", request));
  useProgram.setState((state) => ({
    shown,
    before: state.shown?.count === shown.count ? state.before : state.shown,
  }));
});

/** Looks along the run, and simulates further if that is where the answer lies. */
async function moveProcessor(
  direction: Direction,
  stops: bigint[] | undefined,
  { signal }: JobContext,
): Promise<void> {
  const time = shownTime();
  let simulated = 0;
  for (let cycles = FEWEST_CYCLES; ; cycles = Math.min(2 * cycles, MOST_CYCLES)) {
    await follow();
    const found = await worker.call("findInProcessor", { time, direction, breakpoints: stops });
    if (found !== undefined || direction < 0) return setCursor(found ?? 0n);
    const { followed, obstacle } = useProgram.getState();
    if (followed?.difference) return setCursor(followed.difference.time - 1n);
    const { drivable, time: before } = useRun.getState();
    const isOver =
      obstacle || followed?.closed || followed?.halted || (!stops && simulated > PATIENCE_CYCLES);
    if (isOver || !drivable || signal.aborted) return setCursor(undefined);
    await stepCycles(cycles);
    simulated += cycles;
    if (useRun.getState().time === before || useDesign.getState().problems.run?.length) return;
  }
}

let turn: Promise<unknown> = Promise.resolve();

/** Moves take turns, so that a held key loses none. */
function move(work: () => Promise<unknown>): void {
  turn = turn.then(async () => {
    try {
      await work();
    } catch (error) {
      if (!isCancellation(error)) toastError("The program stopped", error);
    }
    useProgram.setState({ listingAround: undefined, pause: undefined });
    await refresh().catch(() => {});
  });
}

export function step(direction: Direction): void {
  if (useProgram.getState().pause) return;
  move(() =>
    onProcessor()
      ? runJob("Stepping the processor", (job) => moveProcessor(direction, undefined, job))
      : worker.call("stepSimulator", direction),
  );
}

/** To the next breakpoint either way, or as far as it goes. Asked again, it pauses. */
export function run(direction: Direction): void {
  const { pause } = useProgram.getState();
  if (pause) return pause();
  const controller = new AbortController();
  useProgram.setState({ pause: () => controller.abort() });
  const work = (job: JobContext): Promise<void> =>
    onProcessor()
      ? moveProcessor(direction, breakpoints(), job)
      : worker.call("runSimulator", { direction, breakpoints: breakpoints() }, job);
  move(() => runJob("Running the program", work, controller.signal));
}

export function restart(): void {
  useProgram.getState().pause?.();
  move(async () => (onProcessor() ? setCursor(0n) : worker.call("stepSimulator", -Infinity)));
}
