import { create } from "zustand";
import { useSaving } from "./saving";
import { folderIsOpen } from "./served-folder";
import { readNote, writeNote } from "./storage/local";

export const usePersistence = create<{ refused: boolean }>(() => ({ refused: false }));

async function learn(question: "persist" | "persisted"): Promise<void> {
  const kept = await navigator.storage?.[question]?.().catch(() => false);
  usePersistence.setState({ refused: !kept });
}

/** Asks the browser to keep the projects for good, and notes its answer. */
export function askForPersistence(): void {
  if (readNote("askedToPersist")) void learn("persisted");
  // Asked at the first edit, so that a mere visitor is never prompted.
  const stopAsking = useSaving.subscribe(({ pending }) => {
    if (!pending || folderIsOpen()) return;
    stopAsking();
    writeNote("askedToPersist", true);
    void learn("persist");
  });
}
