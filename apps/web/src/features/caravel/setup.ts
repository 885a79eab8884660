import { NO_CARAVEL, caravelSetupSchema, type CaravelSetup } from "@lateen/caravel-session";
import { useProject, viewState } from "../../stores/project";
import { requestBuild } from "../../stores/session";

export const caravelSetup = viewState<CaravelSetup>("caravel", caravelSetupSchema, NO_CARAVEL);

export function changeSetup(change: Partial<CaravelSetup>): void {
  caravelSetup.set({ ...caravelSetup.get(), ...change });
}

/** The part of the set-up that is made in silicon. */
function silicon(): string {
  const { harness, chip, userProjectId, dll, userDefines } = caravelSetup.get();
  return harness ? JSON.stringify([chip, userProjectId, dll, userDefines]) : "";
}

/** Whoever changes the set-up: the panel, an earlier version, or an editor on disk. */
export function rebuildOnChanges(): void {
  let built = silicon();
  useProject.subscribe(({ id, project }, before) => {
    if (project.views.caravel === before.project.views.caravel) return;
    const wanted = silicon();
    if (wanted !== built && id === before.id) requestBuild();
    built = wanted;
  });
}
