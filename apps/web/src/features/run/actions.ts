import { rescaleStimulus, type ClockSetting, type RunState } from "@lateen/session";
import { formatTime } from "@lateen/sim-wasm";
import { create } from "zustand";
import { forgetPrintsAfter } from "../../stores/console";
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
const FRAME_MS = 16;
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
  if (halt === "condition")
    toast(`Paused at ${formatTime(time)}`, { tone: "success", detail: until });
  if (halt !== "failure") return;
  const { message, src } = failure?.diagnostics[0] ?? {};
  toast(`Stopped at ${formatTime(time)}`, {
    tone: "danger",
    detail: message,
    action: src && { label: "Go to source", run: () => revealSource(src) },
  });
}

/** Tells how many cycles are due at a speed, carrying fractions over. The first comes at once. */
function pacer(): (speed: number) => number {
  let last = performance.now();
  let owed = 1;
  return (speed) => {
    const now = performance.now();
    // A run that falls behind does not make up for it later.
    owed = Math.min(owed + ((now - last) * speed) / 1000, 1 + speed / 4);
    last = now;
    const due = Math.floor(owed);
    owed -= due;
    return due;
  };
}

/** Publishes the rate of a run, about once a second. */
function rateMeter(): (state: RunState) => void {
  let since = { wall: performance.now(), time: useRun.getState().time };
  return ({ time, period }) => {
    const wall = performance.now();
    if (wall - since.wall < 1000 || !period) return;
    const cycles = Number((time - since.time) / period);
    if (cycles > 0) useRate.setState({ rate: (cycles * 1000) / (wall - since.wall) });
    since = { wall, time };
  };
}

/** Runs until paused or halted: at the chosen speed, or flat out towards a condition. */
export async function run(until?: string): Promise<void> {
  const own = ++loop;
  const cyclesDue = pacer();
  const measure = rateMeter();
  useRun.setState({ running: true });
  setCursor(undefined);
  try {
    while (own === loop && useRun.getState().running) {
      const speed = until === undefined ? runView.get().speed : undefined;
      const cycles = speed && cyclesDue(speed);
      if (cycles !== 0) {
        const state = await driveRun("advance", { cycles, until, milliseconds: SLICE_MS });
        if (state.halt === "condition" || state.halt === "failure") return announce(state, until);
        measure(state);
      }
      if (speed) await new Promise((resolve) => setTimeout(resolve, FRAME_MS));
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
export async function act(method: string, request?: unknown): Promise<void> {
  const state = await driveRun(method, request);
  forgetPrintsAfter(state.time);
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
