// User code cannot freeze the page, but a design can still take all of a tab's memory. A project
// whose first build took its tab down opens next time without running.
import { useDesign } from "../../stores/design";
import { useProject } from "../../stores/project";
import { readNote, writeNote } from "./storage/local";

/** Drawing the first results is part of opening. */
const SETTLE_MS = 2000;

/** Whether the project's last opening never finished, in a tab that is gone. */
export async function crashedWhileOpening(id: string): Promise<boolean> {
  if (!readNote(`opening.${id}`)) return false;
  const held = (await navigator.locks?.query())?.held ?? [];
  return !held.some(({ name }) => name === `lateen.opening.${id}`);
}

export function guardOpenings(): void {
  let finish: (() => void) | undefined;
  let settling: ReturnType<typeof setTimeout> | undefined;

  function begin(id: string): void {
    finish?.();
    writeNote(`opening.${id}`, true);
    const finished = new Promise<void>((resolve) => {
      finish = () => {
        clearTimeout(settling);
        finish = settling = undefined;
        writeNote(`opening.${id}`, undefined);
        resolve();
      };
    });
    // The browser drops a lock with its tab, which tells a crash from a slow neighbour.
    navigator.locks
      ?.request(`lateen.opening.${id}`, { mode: "shared" }, () => finished)
      .catch(() => undefined);
  }

  useProject.subscribe(({ id }, before) => {
    if (id === before.id) return;
    if (before.id !== "") useDesign.setState({ held: false });
    if (!useDesign.getState().held) begin(id);
  });
  useDesign.subscribe(({ building, held }, before) => {
    if (before.held && !held) begin(useProject.getState().id);
    else if (finish && before.building && !building) settling ??= setTimeout(finish, SETTLE_MS);
  });
  addEventListener("pagehide", () => finish?.());
}
