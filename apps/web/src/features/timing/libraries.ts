/** The user's Liberty files. They have a database of their own, so no project or link holds them. */
import { MOST_LIBERTY_BYTES } from "@lateen/gates";
import { formatBytes } from "@lateen/project";
import { openDB, type DBSchema, type IDBPDatabase } from "idb";
import * as v from "valibot";
import { create } from "zustand";
import { isCancellation } from "../../rpc";
import { runJob } from "../../stores/jobs";
import { loadPreference, savePreference } from "../../stores/preferences";
import { newProjectId } from "../../stores/project";
import { errorMessage, pickFiles, toast, toastError } from "../../ui";
import { countOf } from "../projects/wording";
import { callTiming } from "./client";
import { changeSettings } from "./settings";
import type { LibraryFile } from "./timing.worker";

export interface StoredLibrary extends LibraryFile {
  readonly name: string;
}

interface Schema extends DBSchema {
  libraries: { key: string; value: StoredLibrary };
}

const VERSION = 1;
const CHOICE = "timing.library";

export const useLibraries = create<{
  libraries: readonly StoredLibrary[];
  chosenName: string | undefined;
}>(() => ({
  libraries: [],
  chosenName: loadPreference(CHOICE, v.string()),
}));

async function withDatabase<T>(work: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
  const database = await openDB<Schema>("lateen-libraries", VERSION, {
    upgrade: (created) => void created.createObjectStore("libraries", { keyPath: "name" }),
  });
  return work(database).finally(() => database.close());
}

const loaded = withDatabase((database) => database.getAll("libraries")).then(
  (libraries) => useLibraries.setState({ libraries }),
  // Without storage there are none yet. Adding one says so.
  () => undefined,
);

/** Nothing stands for the illustrative library. */
export function chosenLibrary(
  { libraries, chosenName } = useLibraries.getState(),
): StoredLibrary | undefined {
  return libraries.find(({ name }) => name === chosenName);
}

export async function loadChosenLibrary(): Promise<StoredLibrary | undefined> {
  await loaded;
  return chosenLibrary();
}

export function chooseLibrary(name: string | undefined): void {
  savePreference(CHOICE, name ?? null);
  useLibraries.setState({ chosenName: name });
  changeSettings({ target: "liberty" });
}

async function copyOf(dropped: File): Promise<File> {
  if (dropped.size > MOST_LIBERTY_BYTES)
    throw new Error(`It is larger than ${formatBytes(MOST_LIBERTY_BYTES)}.`);
  // It outlasts the file on disk.
  return new File([await dropped.arrayBuffer()], dropped.name);
}

/** Adds files as one library, and says whether it did: not if two of them define one cell. */
async function addLibrary(first: File, others: readonly File[] = []): Promise<boolean> {
  const source = {
    id: newProjectId(),
    file: await copyOf(first),
    more: await Promise.all(others.map(copyOf)),
  };
  const { name, cells, repeatsCells } = await runJob(`Reading ${first.name}`, (job) =>
    callTiming("inspect", source, job),
  );
  if (repeatsCells) return false;
  const library = { ...source, name };
  await loaded;
  useLibraries.setState(({ libraries }) => ({
    libraries: [...libraries.filter((other) => other.name !== name), library],
  }));
  chooseLibrary(name);
  try {
    await withDatabase((database) => database.put("libraries", library));
    toast(`Added ${name}`, {
      tone: "success",
      detail: `Its ${countOf(cells, "cell")} stay in this browser, outside projects and links.`,
    });
  } catch (error) {
    toast(`${name} is here for this visit only`, {
      tone: "warning",
      detail: `It could not be stored: ${errorMessage(error)}`,
    });
  }
  return true;
}

/** Files that come together add up, unless they define the same cells, as two corners do. */
export async function addLibraries(files: readonly File[]): Promise<void> {
  const [first, ...others] = files;
  // A fault is reported below, with its file.
  if (first && others.length > 0 && (await addLibrary(first, others).catch(isCancellation))) return;
  for (const file of files) {
    await addLibrary(file).catch(
      (error: unknown) => isCancellation(error) || toastError(`Could not read ${file.name}`, error),
    );
  }
}

const pickLibertyFiles = (): Promise<File[]> => pickFiles({ accept: ".lib,.gz", multiple: true });

export async function pickLibraries(): Promise<void> {
  await addLibraries(await pickLibertyFiles());
}

/** Makes a library of this one and further files, such as a macro's. */
export async function extendLibrary({ name, file, more = [] }: StoredLibrary): Promise<void> {
  const added = await pickLibertyFiles();
  try {
    if (added.length > 0 && !(await addLibrary(file, [...more, ...added])))
      throw new Error("They define some of the same cells, so add them as a library of their own.");
  } catch (error) {
    if (!isCancellation(error)) toastError(`Could not add to ${name}`, error);
  }
}

export async function removeLibrary({ name }: StoredLibrary): Promise<void> {
  useLibraries.setState(({ libraries }) => ({
    libraries: libraries.filter((other) => other.name !== name),
  }));
  await withDatabase((database) => database.delete("libraries", name)).catch((error: unknown) =>
    toastError(`Could not remove ${name}`, error),
  );
}
