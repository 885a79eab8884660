// Saves whatever project is open, wherever it lives.
import { movePath, movedPath, type Move, type Project } from "@lateen/project";
import { create } from "zustand";
import { renameTabs } from "../../stores/editor";
import { openProject, showMerged, updateProject, useProject } from "../../stores/project";
import { errorMessage } from "../../ui";
import { replayJournals, writeJournal } from "./storage/journal";
import { LibraryHome, watchLibrary } from "./storage/library";
import { Syncer, type Home } from "./storage/syncer";

export interface SaveFailure {
  readonly id: string;
  readonly message: string;
  /** The project with all its unsaved edits. */
  latest(): Project;
}

interface SavingState {
  /** Edits to the open project's files are on their way. */
  readonly pending: boolean;
  /** A project that was left while it could not be saved stays here until it has been. */
  readonly failures: readonly SaveFailure[];
}

export const useSaving = create<SavingState>(() => ({ pending: false, failures: [] }));

/** The open project's, and those of projects that were left with something unsaved. */
const syncers = new Map<string, Syncer>();

const hasUnsavedFiles = (syncer: Syncer | undefined): boolean =>
  syncer?.unsaved.some((change) => change.files.length > 0) ?? false;

function showPending(): void {
  const pending = hasUnsavedFiles(syncers.get(useProject.getState().id));
  if (pending !== useSaving.getState().pending) useSaving.setState({ pending });
}

function attach(id: string, project: Project, home: Home): Syncer {
  const isOpen = (): boolean => useProject.getState().id === id;
  const syncer: Syncer = new Syncer(home, project, {
    merged(merged, moves) {
      if (!isOpen()) return;
      showMerged(merged);
      for (const move of moves) renameTabs((path) => movedPath(path, move));
    },
    settled(error) {
      const { failures } = useSaving.getState();
      const others = failures.filter((failure) => failure.id !== id);
      if (error !== undefined) {
        const failure = { id, message: errorMessage(error), latest: () => syncer.latest };
        useSaving.setState({ failures: [...others, failure] });
      } else {
        if (others.length < failures.length) useSaving.setState({ failures: others });
        if (!isOpen() && syncer.unsaved.length === 0) syncers.delete(id);
      }
      showPending();
    },
  });
  syncers.set(id, syncer);
  return syncer;
}

export function isSyncing(id: string): boolean {
  return syncers.has(id);
}

/** Opens a stored project, with any edits that were still on their way when its page closed. */
export function openFromHome(id: string, project: Project, home: Home): void {
  const syncer = syncers.get(id) ?? attach(id, project, home);
  const replayed = replayJournals(id, syncer.latest);
  syncer.edit(replayed.project);
  void syncer.sync().then((saved) => saved && replayed.forget());
  openProject(syncer.latest, id);
}

/** Saves the open project now and takes in outside edits. Resolves to whether it worked. */
export async function syncNow(): Promise<boolean> {
  return (await syncers.get(useProject.getState().id)?.sync()) ?? false;
}

/** Moves a file or folder of the open project, or throws and changes nothing. */
export async function moveInProject(move: Move, onDisk: boolean): Promise<void> {
  const { id } = useProject.getState();
  if (await syncers.get(id)?.move(move)) return;
  // Later, the disk would be given a deletion and a new file, and lose modes and links.
  if (onDisk) throw new Error("The edits before this one cannot be saved yet.");
  if (useProject.getState().id !== id) return;
  updateProject((project) => movePath(project, move.from, move.to));
  renameTabs((path) => movedPath(path, move));
}

export function startSaving(): void {
  useProject.subscribe(({ id, project }, before) => {
    // A project with an id that no home knows is a new one.
    const syncer = syncers.get(id) ?? attach(id, project, new LibraryHome(id));
    syncer.edit(project);
    if (id !== before.id) {
      void syncers.get(before.id)?.sync();
      void syncer.sync();
    }
    showPending();
  });
  watchLibrary(() => void syncNow());
  document.addEventListener("visibilitychange", () => void syncNow());

  addEventListener("pagehide", () => {
    for (const [id, { unsaved }] of syncers) writeJournal(id, unsaved);
  });
  addEventListener("pageshow", ({ persisted }) => {
    if (persisted) for (const id of syncers.keys()) writeJournal(id, []);
  });
  addEventListener("beforeunload", (event) => {
    const { failures } = useSaving.getState();
    if (failures.some(({ id }) => hasUnsavedFiles(syncers.get(id)))) event.preventDefault();
  });
}
