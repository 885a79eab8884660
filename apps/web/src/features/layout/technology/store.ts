/** The user's PDKs. They have a database of their own, so no project or link holds them. */
import {
  BUILT_IN,
  BUILT_IN_METALS,
  SKY130_DOWNLOAD,
  couldBePdkFile,
  downloadPinned,
} from "@lateen/layout";
import { formatBytes } from "@lateen/project";
import { openDB, type DBSchema, type IDBPDatabase } from "idb";
import { create } from "zustand";
import type { DroppedFile } from "../../../shell/feature";
import { runJob, type JobContext } from "../../../stores/jobs";
import { newProjectId } from "../../../stores/project";
import { errorMessage, pickFiles, toast, toastError } from "../../../ui";
import { addLibraries, loadChosenLibrary } from "../../timing/libraries";
import { changeChoices } from "../choices";
import { callFiles } from "../clients";
import type { StoredFile, StoredTechnology, TechnologySummary } from "../messages";

interface Schema extends DBSchema {
  technologies: { key: string; value: StoredTechnology };
}

const VERSION = 1;
/** A zip is held in memory while its few useful files are taken out. */
const MOST_ZIP_BYTES = 2 ** 30;

export const BUILT_IN_SUMMARY: TechnologySummary = { ...BUILT_IN, routingLayers: BUILT_IN_METALS };

/** `technologies` is absent until the database has been read. */
export const useTechnologies = create<{ technologies: readonly StoredTechnology[] | undefined }>(
  () => ({
    technologies: undefined,
  }),
);

async function withDatabase<T>(work: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
  const database = await openDB<Schema>("lateen-technologies", VERSION, {
    upgrade: (created) => void created.createObjectStore("technologies", { keyPath: "name" }),
  });
  return work(database).finally(() => database.close());
}

const loaded = withDatabase((database) => database.getAll("technologies"))
  // Without storage there are none yet. Adding one says so.
  .catch(() => [])
  .then((technologies) => useTechnologies.setState({ technologies }));

export async function storedTechnologies(): Promise<readonly StoredTechnology[]> {
  await loaded;
  return useTechnologies.getState().technologies ?? [];
}

async function keep(files: readonly StoredFile[], job: JobContext): Promise<void> {
  const spareLiberty = (await loadChosenLibrary())?.file;
  job.onProgress({ message: "Reading the cells" });
  const technology = {
    ...(await callFiles("inspect", { files, spareLiberty }, job)),
    id: newProjectId(),
  };
  const { name, liberty } = technology;
  const others = (await storedTechnologies()).filter((other) => other.name !== name);
  const failure = await withDatabase((database) => database.put("technologies", technology)).then(
    () => undefined,
    errorMessage,
  );
  await addLibraries([new File([liberty.content], liberty.path)]);
  useTechnologies.setState({ technologies: [...others, technology] });
  changeChoices({ technology: name });
  if (failure === undefined) {
    const detail = "It stays in this browser, and serves layout, synthesis and timing.";
    toast(`Added ${name}`, { tone: "success", detail });
  } else {
    const detail = `It could not be stored: ${failure}`;
    toast(`${name} is here for this visit only`, { tone: "warning", detail });
  }
}

/** From a folder, a zip, or loose files. */
export async function addTechnology(dropped: readonly DroppedFile[]): Promise<void> {
  const isZip = ({ path }: DroppedFile): boolean => /\.zip$/i.test(path);
  if (dropped.some((one) => isZip(one) && one.file.size > MOST_ZIP_BYTES)) {
    throw new Error(
      `It is larger than ${formatBytes(MOST_ZIP_BYTES)}. Unpack it, and drop the cell library's folder.`,
    );
  }
  const files = dropped
    .filter((one) => isZip(one) || couldBePdkFile(one.path))
    .map(({ path, file }) => ({ path, content: file }));
  await runJob("Adding the technology", (job) => keep(files, job));
}

export async function pickTechnology(kind: "folder" | "zip"): Promise<void> {
  const files = await pickFiles(kind === "zip" ? { accept: ".zip" } : { webkitdirectory: true });
  if (files.length === 0) return;
  await addTechnology(
    files.map((file) => ({ path: file.webkitRelativePath || file.name, file })),
  ).catch((error: unknown) => toastError("Could not add the technology", error));
}

/** `address` is upstream's, or that of a mirror with the same files. */
export async function downloadSky130(address: string, job: JobContext): Promise<void> {
  const files = await downloadPinned(
    { ...SKY130_DOWNLOAD, address },
    {
      signal: job.signal,
      onProgress: (message, fraction) => job.onProgress({ message, fraction }),
    },
  );
  await keep(files, job);
}

export async function removeTechnology({ name }: StoredTechnology): Promise<void> {
  const technologies = (await storedTechnologies()).filter((other) => other.name !== name);
  useTechnologies.setState({ technologies });
  await withDatabase((database) => database.delete("technologies", name)).catch((error: unknown) =>
    toastError(`Could not remove ${name}`, error),
  );
}
