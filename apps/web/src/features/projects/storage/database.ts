import type { FileContent, Move, ProjectSettings } from "@lateen/project";
import { openDB, type DBSchema, type IDBPDatabase, type IDBPTransaction } from "idb";

/** All of a stored project but its files, so that a list of projects loads no file. */
export interface ProjectRecord {
  readonly id: string;
  /** The oldest that holds it. A page of an older release refuses it, and works on with the rest. */
  readonly format: number;
  readonly settings: ProjectSettings;
  readonly fileCount: number;
  /** Grows with each save, which tells a tab that another has saved since. */
  readonly revision: number;
  readonly editedAt: number;
  readonly openedAt: number;
  readonly deletedAt?: number | undefined;
  /** The latest, each with the revision that it led to, for tabs that have yet to follow. */
  readonly moves?: readonly (Move & { readonly revision: number })[] | undefined;
  /** Oldest first. */
  readonly versions: readonly VersionInfo[];
}

export interface VersionInfo {
  readonly time: number;
  readonly size: number;
  readonly label: string;
}

interface Schema extends DBSchema {
  projects: { key: string; value: ProjectRecord };
  /** One entry for each file, so that a keystroke saves one file. */
  files: { key: [project: string, path: string]; value: FileContent };
  /** Whole projects, each with its `format`. */
  versions: { key: [project: string, time: number]; value: unknown };
}

/** The version of the stores alone. Raising it would stop every tab of an older release saving. */
const LAYOUT_VERSION = 1;
const STORES = ["projects", "files", "versions"] as const;
export type Transaction = IDBPTransaction<Schema, typeof STORES, "readwrite">;

let connection: Promise<IDBPDatabase<Schema>> | undefined;

/** A browser may close the connection at any time, and the next use then opens another. */
async function connect(): Promise<IDBPDatabase<Schema>> {
  const forget = (): void => (connection = undefined);
  connection ??= openDB<Schema>("lateen", LAYOUT_VERSION, {
    upgrade(database) {
      database.createObjectStore("projects", { keyPath: "id" });
      database.createObjectStore("files");
      database.createObjectStore("versions");
    },
    blocking(_from, _to, event) {
      (event.target as IDBDatabase).close();
      forget();
    },
    terminated: forget,
  });
  connection.catch(forget);
  return connection;
}

/** Runs `work` with no other tab in between. Either all of it is stored or none is. */
export async function transact<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
  try {
    const transaction = (await connect()).transaction(STORES, "readwrite");
    const working = work(transaction).catch((error: unknown) => {
      if (!transaction.error) transaction.abort();
      throw error;
    });
    const [result, commit] = await Promise.allSettled([working, transaction.done]);
    if (result.status === "rejected") throw transaction.error ?? result.reason;
    if (commit.status === "rejected") throw commit.reason;
    return result.value;
  } catch (error) {
    throw explained(error);
  }
}

function explained(error: unknown): unknown {
  // A browser without IndexedDB fails with a TypeError or a ReferenceError.
  if (!(error instanceof DOMException) && globalThis.indexedDB) return error;
  const causes: Record<string, string> = {
    QuotaExceededError:
      "This browser's storage is full. Free some, or delete old projects for good.",
    VersionError: "A newer version of Lateen has stored projects here. Update this page.",
  };
  const unavailable = "This browser's storage is unavailable; it may be blocked for this site.";
  return new Error(causes[(error as Error).name] ?? unavailable, { cause: error });
}

/** The keys of one project in `files` or `versions`. An array sorts after any other key. */
export function keysOf(id: string): IDBKeyRange {
  return IDBKeyRange.bound([id], [id, []]);
}
