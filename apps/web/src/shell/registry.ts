import { toastError } from "../ui";
import type { Command, Feature, Panel } from "./feature";

let registered: readonly Feature[] = [];

export function registerFeatures(features: readonly Feature[]): void {
  registered = features;
}

export function allFeatures(): readonly Feature[] {
  return registered;
}

export function allPanels(): Panel[] {
  return registered.flatMap((feature) => feature.panels ?? []);
}

export function findPanel(id: string): Panel | undefined {
  return allPanels().find((panel) => panel.id === id);
}

/** The commands that can run now. */
export function availableCommands(): Command[] {
  return registered
    .flatMap(({ commands = [] }) => (typeof commands === "function" ? commands() : commands))
    .filter((command) => command.enabled?.() ?? true);
}

/** Runs a command, if it is available, and reports its failure. */
export async function runCommand(which: Command | string): Promise<void> {
  const command =
    typeof which === "string" ? availableCommands().find(({ id }) => id === which) : which;
  try {
    await command?.run();
  } catch (error) {
    toastError(`“${command?.title}” failed`, error);
  }
}
