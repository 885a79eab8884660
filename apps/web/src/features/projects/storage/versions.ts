import { LIMITS, oldestFormat, textOf, type Project, type ProjectChange } from "@lateen/project";
import type { ProjectRecord, Transaction, VersionInfo } from "./database";

const MAX_VERSIONS = 50;
const INTERVAL_MS = 5 * 60_000;
/** A change that takes away more characters than this is worth a version of its own. */
const LARGE_CUT = 200;

/** Why the state before a change should be kept, if it should. */
export function reasonToKeep(record: ProjectRecord, change: ProjectChange): string | undefined {
  if (change.files.length === 0) return undefined;
  const last = record.versions.at(-1);
  if (!last) return "Before the first edit";
  const added = new Set(change.files.map(({ to }) => to));
  for (const { path, from, to } of change.files) {
    // Text that turns up under another name was only moved.
    if (!from || added.has(from)) continue;
    if (to === null) return `Before deleting ${path}`;
    const [old, text] = [textOf(from), textOf(to)];
    if (old === undefined || text === undefined) return `Before replacing ${path}`;
    if (cutLength(old, text) > LARGE_CUT) return `Before a large change to ${path}`;
  }
  return Date.now() - last.time > INTERVAL_MS ? "While editing" : undefined;
}

function cutLength(from: string, to: string): number {
  const most = Math.min(from.length, to.length);
  let [start, end] = [0, 0];
  while (start < most && from[start] === to[start]) start++;
  while (start + end < most && from.at(-1 - end) === to.at(-1 - end)) end++;
  return from.length - start - end;
}

/** Stores a version, drops what no longer fits, and returns the record's new list. */
export async function addVersion(
  transaction: Transaction,
  record: ProjectRecord,
  project: Project,
  label: string,
): Promise<VersionInfo[]> {
  const store = transaction.objectStore("versions");
  const time = Math.max(Date.now(), (record.versions.at(-1)?.time ?? 0) + 1);
  const size = Object.values(project.files).reduce((sum, file) => sum + file.length, 0);
  const kept = thinned([...record.versions, { time, size, label }]);
  for (const version of record.versions) {
    if (!kept.includes(version)) await store.delete([record.id, version.time]);
  }
  await store.put({ ...project, format: oldestFormat(project) }, [record.id, time]);
  return kept;
}

/** Keeps recent versions close together and old ones far apart; the first and last stay longest. */
export function thinned(versions: readonly VersionInfo[]): VersionInfo[] {
  const kept = [...versions];
  const timeAt = (index: number): number => kept.at(index)?.time ?? 0;
  const total = (): number => kept.reduce((sum, { size }) => sum + size, 0);
  while (kept.length > MAX_VERSIONS || (kept.length > 1 && total() > LIMITS.projectBytes)) {
    const gaps = kept
      .slice(1, -1)
      .map(({ time }, before) => (timeAt(before + 2) - timeAt(before)) / (timeAt(-1) - time));
    kept.splice(gaps.indexOf(Math.min(...gaps)) + 1, 1);
  }
  return kept;
}
