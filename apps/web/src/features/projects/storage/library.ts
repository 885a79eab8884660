// The projects that this browser keeps.
import {
  applyChange,
  createProject,
  diffProjects,
  followMoves,
  isEmptyChange,
  oldestFormat,
  parseStored,
  type Project,
  type ProjectChange,
} from "@lateen/project";
import { keysOf, transact, type ProjectRecord, type Transaction } from "./database";
import type { Exchanged, Home } from "./syncer";
import { addVersion, reasonToKeep } from "./versions";

export const TRASH_DAYS = 30;
const MOVES_KEPT = 100;

/** Tells other tabs, and the list in this one, that something was stored. */
const CHANNEL = "lateen.projects";
const announcer = new BroadcastChannel(CHANNEL);

export function watchLibrary(listener: () => void): () => void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.addEventListener("message", listener);
  return () => channel.close();
}

async function change<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
  const result = await transact(work);
  announcer.postMessage(null);
  return result;
}

async function read(transaction: Transaction, record: ProjectRecord): Promise<Project> {
  const store = transaction.objectStore("files");
  const range = keysOf(record.id);
  const [keys, contents] = await Promise.all([store.getAllKeys(range), store.getAll(range)]);
  const files = Object.fromEntries(keys.map(([, path], index) => [path, contents[index] ?? ""]));
  return { ...parseStored({ ...record.settings, format: record.format }), files };
}

async function write(
  transaction: Transaction,
  record: Omit<ProjectRecord, "settings" | "fileCount" | "format">,
  before: Project,
  after: Project,
): Promise<void> {
  const store = transaction.objectStore("files");
  const { files, ...settings } = after;
  for (const { path, to } of diffProjects(before, after).files) {
    await (to === null ? store.delete([record.id, path]) : store.put(to, [record.id, path]));
  }
  const fileCount = Object.keys(files).length;
  await transaction
    .objectStore("projects")
    .put({ ...record, format: oldestFormat(after), settings, fileCount });
}

/** Stores a project as a new one, under a name that no other has. */
async function create(transaction: Transaction, id: string, project: Project): Promise<Project> {
  const others = await transaction.objectStore("projects").getAll();
  const taken = new Set(
    others.filter((other) => !other.deletedAt).map((other) => other.settings.name),
  );
  let name = project.name;
  for (let n = 2; taken.has(name); n++) name = `${project.name} (${n})`;
  const now = Date.now();
  const record = { id, revision: 1, editedAt: now, openedAt: now, versions: [] };
  await write(transaction, record, createProject(), { ...project, name });
  return { ...project, name };
}

/** Where one project lives in the database. A project with no revision is not stored yet. */
export class LibraryHome implements Home {
  private readonly id: string;
  private revision: number | undefined;

  constructor(id: string, revision?: number) {
    this.id = id;
    this.revision = revision;
  }

  async exchange(base: Project, edit: ProjectChange): Promise<Exchanged> {
    const { revision, wrote, ...exchanged } = await transact((transaction) =>
      this.merge(transaction, base, edit),
    );
    this.revision = revision;
    if (wrote) announcer.postMessage(null);
    return exchanged;
  }

  private async merge(
    transaction: Transaction,
    base: Project,
    edit: ProjectChange,
  ): Promise<Exchanged & { revision: number | undefined; wrote: boolean }> {
    const record = await transaction.objectStore("projects").get(this.id);
    const edited = edit.files.length > 0 || edit.move !== undefined;
    if (!record) {
      // Deleted for good in another tab: only real work brings it back.
      if (this.revision !== undefined && !edited) return { revision: 0, wrote: false };
      const project = await create(transaction, this.id, applyChange(base, edit).project);
      return { project, moves: edit.move && [edit.move], revision: 1, wrote: true };
    }

    const current = record.revision === this.revision;
    const stored = current ? base : await read(transaction, record);
    const missed = (record.moves ?? []).filter(({ revision }) => revision > (this.revision ?? 0));
    if (isEmptyChange(edit)) {
      const project = current ? undefined : stored;
      return { project, moves: missed, revision: record.revision, wrote: false };
    }
    const followed = followMoves(edit, missed);
    const { project } = applyChange(stored, followed);
    const reason = reasonToKeep(record, followed);
    const revision = record.revision + 1;
    const versions = reason
      ? await addVersion(transaction, record, stored, reason)
      : record.versions;
    const made = followed.move ? [{ ...followed.move, revision }] : [];
    const moves = [...(record.moves ?? []), ...made].slice(-MOVES_KEPT);
    const dates = edited ? { editedAt: Date.now(), deletedAt: undefined } : {};
    await write(transaction, { ...record, ...dates, revision, versions, moves }, stored, project);
    const asAsked = current && !edit.move;
    return {
      project: asAsked ? undefined : project,
      moves: [...missed, ...made],
      revision,
      wrote: true,
    };
  }
}

function withRecord<T>(
  id: string,
  work: (transaction: Transaction, record: ProjectRecord) => Promise<T>,
): Promise<T> {
  return change(async (transaction) => {
    const record = await transaction.objectStore("projects").get(id);
    if (!record) throw new Error("The project is not in this browser's storage.");
    return work(transaction, record);
  });
}

/** Every project, deleted ones included, the last opened first. */
export async function listProjects(): Promise<ProjectRecord[]> {
  const records = await transact((transaction) => transaction.objectStore("projects").getAll());
  return records.sort((a, b) => b.openedAt - a.openedAt);
}

export function readProject(id: string): Promise<{ project: Project; home: Home }> {
  return withRecord(id, async (transaction, record) => ({
    project: await read(transaction, record),
    home: new LibraryHome(id, record.revision),
  }));
}

export async function addProject(id: string, project: Project): Promise<void> {
  await change((transaction) => create(transaction, id, project));
}

export async function markProject(
  id: string,
  dates: Partial<Pick<ProjectRecord, "openedAt" | "deletedAt">>,
): Promise<void> {
  await withRecord(id, (transaction, record) =>
    transaction.objectStore("projects").put({ ...record, ...dates }),
  );
}

export async function renameProject(id: string, name: string): Promise<void> {
  await withRecord(id, (transaction, { settings, revision, ...rest }) =>
    transaction
      .objectStore("projects")
      .put({ ...rest, settings: { ...settings, name }, revision: revision + 1 }),
  );
}

export function eraseProject(id: string): Promise<void> {
  return change(async (transaction) => {
    await transaction.objectStore("files").delete(keysOf(id));
    await transaction.objectStore("versions").delete(keysOf(id));
    await transaction.objectStore("projects").delete(id);
  });
}

export async function emptyOldTrash(): Promise<void> {
  for (const { id, deletedAt } of await listProjects()) {
    if (deletedAt && Date.now() - deletedAt > TRASH_DAYS * 86_400_000) await eraseProject(id);
  }
}

/** Keeps the project's stored state as a version. */
export function keepVersion(id: string, label: string): Promise<void> {
  return withRecord(id, async (transaction, record) => {
    const versions = await addVersion(transaction, record, await read(transaction, record), label);
    await transaction.objectStore("projects").put({ ...record, versions });
  });
}

export async function readVersion(id: string, time: number): Promise<Project> {
  const stored = await transact((transaction) =>
    transaction.objectStore("versions").get([id, time]),
  );
  return parseStored(stored, { what: "This version" });
}
