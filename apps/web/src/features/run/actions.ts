import { rescaleStimulus, type ClockSetting, type RunState } from "@lateen/project";
import { formatTime } from "@lateen/sim-wasm";
import { create } from "zustand";
import { revealSource } from "../../stores/editor";
import { cancelJobs } from "../../stores/jobs";
import { useRun } from "../../stores/run";
import {
  changeRunView,
  runView,
  saveClock,
  savedStimulus,
  saveStimulus,
} from "../../stores/run-view";
import { setCursor } from "../../stores/selection";
import { designSandbox, driveRun, requestBuild, useSession } from "../../stores/session";
import { toast, toastError } from "../../ui";

/** The longest that one call simulates, which is how long a pause or a redraw may have to wait. */
const SLICE_MS = 30;
/** Far beyond a slice: a sandbox that has been busy for this long is running the user's code. */
const STUCK_MS = 1000;

/** Cycles per second, as measured over the present run. */
export const useRate = create<{ rate: number | undefined }>(() => ({ rate: undefined }));

let loop = 0;

function remember(): void {
  const { stimulus } = useSession.getState();
  if (stimulus) saveStimulus(stimulus);
}

function announce({ halt, time, failure }: RunState, until?: string): void {
  if (halt === "condition") toast(`${until} at ${formatTime(time)}`, { tone: "success" });
  if (halt !== "failure") return;
  const { message, src } = failure?.diagnostics[0] ?? {};
  toast(`Stopped at ${formatTime(time)}`, {
    tone: "danger",
    detail: message,
    action: src && { label: "Go to source", run: () => revealSource(src) },
  });
}

function nextFrame(): Promise<unknown> {
  return new Promise((resolve) => setTimeout(resolve, 16));
}

/** Runs until paused or halted: at the chosen speed, or flat out towards a condition. */
export async function run(until?: string): Promise<void> {
  const own = ++loop;
  const rateSince = { wall: performance.now(), time: useRun.getState().time };
  let lastWall = performance.now();
  // The first cycle comes at once, even at a slow speed.
  let owed = 1;
  useRun.setState({ running: true });
  setCursor(undefined);
  try {
    while (own === loop && useRun.getState().running) {
      const speed = until === undefined ? runView.get().speed : undefined;
      const now = performance.now();
      owed = speed ? Math.min(owed + ((now - lastWall) * speed) / 1000, 1 + speed / 4) : 0;
      lastWall = now;
      const cycles = speed && Math.floor(owed);
      if (cycles !== 0) {
        owed -= cycles ?? 0;
        const state = await driveRun("advance", { cycles, until, milliseconds: SLICE_MS });
        if (state.halt === "condition" || state.halt === "failure") return announce(state, until);
        if (now - rateSince.wall > 500 && state.period) {
          const done = Number((state.time - rateSince.time) / state.period);
          const wall = performance.now();
          if (done > 0)
            useRate.setState({
              rate: speed && !state.halt ? speed : (done * 1000) / (wall - rateSince.wall),
            });
          Object.assign(rateSince, { wall, time: state.time });
        }
      }
      if (speed) await nextFrame();
    }
  } catch (error) {
    toastError("The simulation stopped", error);
  } finally {
    if (own === loop) {
      useRun.setState({ running: false });
      useRate.setState({ rate: undefined });
      remember();
    }
  }
}

export function pause(): void {
  useRun.setState({ running: false });
}

/** Changes the run once, and shows its new present. */
async function act(method: string, request?: unknown): Promise<void> {
  const state = await driveRun(method, request);
  setCursor(undefined);
  announce(state);
  remember();
}

export function step(cycles: number): Promise<void> {
  pause();
  return cycles < 0 ? act("stepBack", -cycles) : act("advance", { cycles, milliseconds: 1000 });
}

export function reset(): Promise<void> {
  pause();
  return act("reset");
}

export function pulseReset(): Promise<void> {
  return act("pulseReset");
}

export function setInput(input: string, bits: bigint): Promise<void> {
  return act("setInput", { input, bits });
}

/** Repeats the run with another clock. A new main period keeps the run's length in cycles. */
export function setClock(clock: ClockSetting): void {
  const [main] = useRun.getState().clocks;
  const stimulus = useSession.getState().stimulus ?? savedStimulus();
  if (stimulus && main?.name === clock.name) {
    useSession.setState({ stimulus: rescaleStimulus(stimulus, main.period, clock.period) });
    remember();
  }
  pause();
  saveClock(clock);
  setCursor(undefined);
  requestBuild();
}

/** Ends everything that is going on, an endless loop in the user's code included. */
export function stop(): void {
  pause();
  cancelJobs();
  if (designSandbox().busyFor > STUCK_MS) {
    designSandbox().end();
    requestBuild();
  }
}

export function leaveBench(): void {
  changeRunView({ bench: undefined });
  setCursor(undefined);
  requestBuild();
}
