// Changes that were still on their way when a page closed. IndexedDB cannot be waited for then,
// but Web Storage is synchronous.
import {
  applyChange,
  contentAt,
  parseChange,
  sameContent,
  storeChange,
  type Project,
  type ProjectChange,
} from "@lateen/project";
import { noteNames, readNote, writeNote } from "./local";

/** Each page has its own, or the last to close would write over the others'. */
const PAGE = crypto.getRandomValues(new Uint32Array(2)).join("-");

export function writeJournal(id: string, changes: readonly ProjectChange[]): void {
  writeNote(`journal.${id}\n${PAGE}`, changes.length > 0 ? changes.map(storeChange) : undefined);
}

/** The project with every page's journal applied. Call `forget` once that has been saved. */
export function replayJournals(id: string, start: Project): { project: Project; forget(): void } {
  // Pages of format 1 share one, with no page in its name.
  const names = noteNames().filter((name) => `${name}\n`.startsWith(`journal.${id}\n`));
  const journals = names.map((name) => ({ name, stored: readNote(name) }));
  return {
    project: journals.reduce((project, { stored }) => replay(project, stored), start),
    forget() {
      for (const { name, stored } of journals) {
        // A page that closed meanwhile may have written newer changes under this name.
        if (JSON.stringify(readNote(name)) === JSON.stringify(stored)) writeNote(name, undefined);
      }
    },
  };
}

function replay(start: Project, stored: unknown): Project {
  const changes = (Array.isArray(stored) ? stored : []).flatMap((each) => parseChange(each) ?? []);
  // If an earlier replay was saved but not forgotten, a file already is as the journal leaves it.
  const last = new Map(changes.flatMap(({ files }) => files.map(({ path, to }) => [path, to])));
  const isDue = ({ path }: { path: string }): boolean =>
    !sameContent(contentAt(start.files, path) ?? null, last.get(path) ?? null);
  return changes.reduce(
    (project, { files, settings }) =>
      applyChange(project, { files: files.filter(isDue), settings }).project,
    start,
  );
}
