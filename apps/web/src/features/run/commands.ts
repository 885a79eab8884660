import {
  Crosshair,
  Hammer,
  Pause,
  Play,
  RotateCcw,
  Square,
  StepBack,
  StepForward,
  Zap,
} from "lucide-react";
import { create } from "zustand";
import type { Command } from "../../shell/feature";
import { useRun } from "../../stores/run";
import { requestBuild } from "../../stores/session";
import { pause, pulseReset, reset, run, step, stop } from "./actions";

export const useUntilForm = create(() => ({ open: false }));

const drivable = (): boolean => useRun.getState().drivable;
const running = (): boolean => useRun.getState().running;

function command(id: string, rest: Omit<Command, "id" | "group">): Command {
  return { id: `run.${id}`, group: "Run", enabled: drivable, ...rest };
}

export const RUN_COMMANDS = {
  start: command("start", {
    title: "Run",
    icon: Play,
    shortcut: "Mod+Enter",
    enabled: () => drivable() && !running(),
    run: () => run(),
  }),
  pause: command("pause", {
    title: "Pause",
    icon: Pause,
    shortcut: "Mod+Enter",
    enabled: running,
    run: pause,
  }),
  step: command("step", {
    title: "Step one cycle",
    icon: StepForward,
    shortcut: "F10",
    run: () => step(1),
  }),
  stepBack: command("stepBack", {
    title: "Step back one cycle",
    icon: StepBack,
    shortcut: "F9",
    enabled: () => drivable() && useRun.getState().time > 0n,
    run: () => step(-1),
  }),
  stepMany: command("stepMany", {
    title: "Step 100 cycles",
    shortcut: "Mod+F10",
    run: () => step(100),
  }),
  until: command("until", {
    title: "Run until…",
    icon: Crosshair,
    shortcut: "Alt+U",
    run: () => useUntilForm.setState({ open: true }),
  }),
  reset: command("reset", {
    title: "Reset to power-up",
    icon: RotateCcw,
    shortcut: "Alt+R",
    run: reset,
  }),
  pulseReset: command("pulseReset", {
    title: "Pulse the reset input",
    icon: Zap,
    shortcut: "Alt+Shift+R",
    enabled: () => drivable() && useRun.getState().hasReset,
    run: pulseReset,
  }),
  build: command("build", {
    title: "Build again",
    icon: Hammer,
    // Files are saved as they are typed, but fingers press this anyway.
    shortcut: "Mod+S",
    enabled: () => true,
    run: requestBuild,
  }),
  stop: command("stop", {
    title: "Stop",
    icon: Square,
    shortcut: "Alt+S",
    enabled: () => true,
    run: stop,
  }),
};
